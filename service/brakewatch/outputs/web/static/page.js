// Keeps the open page current. Each [data-live] element fetches its content again and is changed
// only where that differs, so that typing, focus, selections and open details all survive.
"use strict";

const GRACE_MS = 4000;

// Decides whether a node that the server no longer sends may go.
function retire(node) {
  if (node.nodeType !== Node.ELEMENT_NODE) return node.remove();
  if (node.hasAttribute("data-keep")) return;
  const typedIn = [...node.querySelectorAll("input[name=note]")].some((input) => input.value);
  if (typedIn || node.querySelector("input:focus")) node.classList.add("gone");
  else node.remove();
}

// A waveform is saved a moment after its stop or alarm, so even a held list must take it in.
function addWaveforms(held, fresh) {
  for (const entry of held.querySelectorAll("details[id]")) {
    const twin = fresh.querySelector(`#${entry.id}`);
    if (twin?.querySelector("figure") && !entry.querySelector("figure")) updateChildren(entry, twin);
  }
}

function update(node, fresh) {
  if (node.nodeType !== Node.ELEMENT_NODE) {
    if (node.nodeValue !== fresh.nodeValue) node.nodeValue = fresh.nodeValue;
    return;
  }
  if (node.matches("input, select, textarea") && node.name === fresh.name) return;
  if (node.matches("[data-hold]") && node.querySelector("details[open]")) return addWaveforms(node, fresh);
  if (node.isEqualNode(fresh)) return;
  for (const name of node.getAttributeNames()) {
    if (name !== "open" && !fresh.hasAttribute(name)) node.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  updateChildren(node, fresh);
}

// Children are matched by tag and id, and those without an id by their order.
function updateChildren(parent, fresh) {
  const keyOf = (node) => `${node.nodeName}#${node.id ?? ""}`;
  const waiting = new Map();
  for (const child of parent.childNodes) {
    if (!waiting.has(keyOf(child))) waiting.set(keyOf(child), []);
    waiting.get(keyOf(child)).push(child);
  }
  const pairs = [...fresh.childNodes].map((child) => [waiting.get(keyOf(child))?.shift(), child]);
  const unwanted = new Set([...waiting.values()].flat());
  unwanted.forEach(retire);
  // Moving an element would close its drop-down, so those that are in order stay where they are.
  let place = parent.firstChild;
  for (const [old, child] of pairs) {
    const node = old ?? child;
    if (old) update(old, child);
    const skippable = () => unwanted.has(place) || (old?.nodeType === Node.ELEMENT_NODE && place.nodeType === Node.TEXT_NODE);
    while (place && place !== node && skippable()) place = place.nextSibling;
    if (node === place) place = place.nextSibling;
    else parent.insertBefore(node, place);
  }
}

function show(region, html) {
  const fresh = document.createElement("template");
  fresh.innerHTML = html;
  const focused = document.activeElement;
  updateChildren(region, fresh.content);
  if (focused?.isConnected && focused !== document.activeElement) focused.focus({ preventScroll: true });
}

function showStale(reason) {
  const text = document.getElementById("stale-reason");
  if (text.textContent !== reason) text.textContent = reason;
  document.getElementById("stale").hidden = !reason;
  document.body.classList.toggle("stale", Boolean(reason));
}

// The server writes times in the zone of this cookie. Returns whether the page has another zone.
function reportZone() {
  const name = Intl.DateTimeFormat().resolvedOptions().timeZone ?? "";
  const cookie = `brakewatch-zone=${name}:${-new Date().getTimezoneOffset()}`;
  const known = document.cookie.split("; ").includes(cookie);
  document.cookie = `${cookie}; path=/; max-age=31536000; samesite=lax`;
  return !known;
}

const zoneChanged = reportZone();

function keepCurrent(region) {
  const everyMs = 1000 * region.dataset.everyS;
  let answeredAt = Date.now();
  let refusal = "";
  let asking = false;

  // By the wall clock, which unlike a timer goes on while a tablet sleeps.
  function checkAge() {
    if (!("vital" in region.dataset)) return;
    const silent = Date.now() - answeredAt > everyMs + GRACE_MS;
    const since = new Date(answeredAt).toLocaleString("sv"); // ISO order, like the page's dates
    showStale(refusal || (silent ? `brakewatch has not answered since ${since}.` : ""));
  }

  async function ask() {
    if (asking || document.hidden) return;
    asking = true;
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), 2 * GRACE_MS);
    try {
      const response = await fetch(region.dataset.live, { redirect: "manual", signal: timeout.signal });
      if (response.ok) {
        show(region, await response.text());
        answeredAt = Date.now();
        refusal = "";
      } else if (response.type === "opaqueredirect") {
        refusal = "Your sign-in has ended: reload the page.";
      } else if (response.status === 404) {
        refusal = "This brake is no longer configured.";
      }
    } catch {
      // No answer. Its age is checked below, so that one lost packet raises no banner.
    }
    clearTimeout(timer);
    asking = false;
    checkAge();
  }

  if (zoneChanged) ask();
  setInterval(ask, everyMs);
  setInterval(checkAge, 1000);
  document.addEventListener("visibilitychange", ask);
}

document.querySelectorAll("[data-live]").forEach(keepCurrent);

const printButton = document.getElementById("print");
if (printButton) {
  printButton.hidden = false;
  printButton.addEventListener("click", () => window.print());
}
