"""Chromium against `brakewatch run` on a simulated plant."""

import csv
import json
import re
from random import Random

import pytest
from playwright.sync_api import expect, sync_playwright

from brakewatch.simulator.programme import Cycle
from brakewatch.simulator.rigs import CRANE, HOIST
from tests.outputs.web.sites import PASSWORD, real_site, site_with_dead_plc
from tests.support.daemon import daemon_process
from tests.support.peers import program

MARKUP = '<img src=x onerror="document.title=1"><b>bold</b> & "quoted"'
RESTING = (Cycle(1450, rest_s=3600),)
LONGEST_NAME = "W" * 64
LISTS = ("/", "/alarms", "/alarms/history", "/export", "/brakes/hoist/stops")
RIGS = [
    CRANE._replace(cycles=RESTING),
    HOIST._replace(cycles=(Cycle(1200, rest_s=0.5, run_s=0.4),)),
    HOIST._replace(name="winch", cycles=RESTING),
    HOIST._replace(name="worn", cycles=RESTING),
    HOIST._replace(name=LONGEST_NAME, cycles=RESTING),
]


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with real_site(tmp_path_factory.mktemp("site"), RIGS) as running:
        yield running


@pytest.fixture
def page(browser, site):
    """Fails its test on a script error, a breach of the content policy, or any other host."""
    faults = []
    with browser.new_context(base_url=site.url) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
        page.on("request", lambda one: "//127.0.0.1:" in one.url or faults.append(one.url))
        yield page
    assert not faults


def sign_in(page, path, name="maintenance", password=PASSWORD):
    page.goto(path)
    page.get_by_role("link", name="Sign in", exact=True).click()
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_load_state()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def record_by_api(page, brake, **fields):
    assert page.request.post(f"/api/v1/brakes/{brake}/maintenance", data=fields).ok


def joules(text):
    number, unit = text.split()
    return float(number) * {"J": 1, "kJ": 1e3, "MJ": 1e6}[unit]


def wait_for_renewal(page):
    shown = page.locator(".as-of")
    expect(shown).not_to_have_text(shown.inner_text())


def test_the_overview_moves_a_troubled_brake_up_by_itself_and_keeps_the_focus(page):
    sign_in(page, "/")
    rows, link = page.locator("tbody tr"), page.get_by_role("link", name="worn")
    expect(rows.last).to_contain_text("Measure air gap")
    expect(rows.last.locator("[data-label='Life left']")).to_have_text("unknown")
    link.focus()
    record_by_api(page, "worn", work="used", energy_j=90e6)
    expect(rows.first).to_contain_text(
        re.compile("worn.*Failure.*Life exhausted.*Replace now", re.S)
    )
    expect(rows.first.get_by_role("img", name="Failure")).to_be_visible()
    expect(link).to_be_focused()
    expect(page.locator("footer")).to_contain_text("no safety function")
    page.get_by_role("link", name=re.compile(r"1\s*Failure")).click()
    expect(rows).to_have_count(1)


def test_a_brakes_page_shows_its_stops_and_an_open_one_stays_open(page, site):
    page.goto("/")
    page.get_by_role("link", name="hoist").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("hoist")
    stop = page.locator("#stops details").first
    expect(stop.locator("summary")).to_contain_text(re.compile(r"\d J.*rpm.*speed", re.S))
    stop.locator("summary").click()
    opened = stop.get_attribute("id")
    for heading in ("Speed, rpm", "Coil current, A", "Switch"):
        expect(stop.get_by_role("img", name=heading)).to_be_visible()
    trends = page.locator("#trends")
    expect(trends).not_to_have_text(trends.text_content())
    expect(stop).to_have_id(opened)
    expect(stop).to_have_attribute("open", "")
    expect(trends.get_by_role("img", name="Switching time").first).to_be_visible()
    expect(page.locator("#setup")).to_contain_text("Needs the signal coil_voltage")


def test_a_stop_that_was_opened_before_its_waveform_was_saved_gets_it(page):
    page.goto("/brakes/hoist")
    stop = page.locator("#stops details").first
    stop.evaluate("stop => { stop.open = true; stop.querySelector('figure')?.remove(); }")
    opened = stop.get_attribute("id")
    expect(stop.get_by_role("img", name="Speed, rpm")).to_be_visible()
    expect(stop).to_have_id(opened)


def test_signing_in_and_out(page):
    sign_in(page, "/brakes/crane", "viewer", "not the password")
    expect(page.get_by_role("alert")).to_have_text("The name or the password is wrong.")
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    expect(page.locator("#record")).to_contain_text("This takes the role maintenance")
    press(page, "Sign out")
    expect(page.get_by_role("link", name="Sign in", exact=True)).to_be_visible()


def test_acknowledging_and_shelving_with_a_note_that_outlasts_a_renewal(page, site):
    sign_in(page, "/brakes/winch")
    record_by_api(page, "winch", work="used", energy_j=80e6)
    alarm = page.locator("#alarm-life_low")
    expect(alarm).to_contain_text(re.compile("Unacknowledged.*Order a spare", re.S))
    note = alarm.get_by_role("textbox")
    note.fill(MARKUP)
    alarm.get_by_role("combobox").select_option(label="8 h")
    note.focus()
    wait_for_renewal(page)
    expect(note).to_be_focused()
    expect(alarm.get_by_role("combobox")).to_have_value("28800")
    press(page, "Acknowledge")
    expect(alarm.locator("q")).to_have_text(MARKUP)
    (state,) = site.daemon.brakes()["winch"]["alarms"]
    assert (state["acknowledged"], state["user"], state["note"]) == (True, "maintenance", MARKUP)
    press(page, "Shelve")
    expect(alarm).to_contain_text("Shelved until")
    press(page, "Unshelve")
    expect(page.locator("#alarm-history summary").first).to_contain_text("unshelved by maintenance")

    note.fill("half a sente")
    record_by_api(page, "winch", work="undo")
    expect(alarm.get_by_role("heading", name="no longer standing")).to_be_visible()
    expect(note).to_have_value("half a sente")


def test_recording_a_reading_and_undoing_it(page, site):
    sign_in(page, "/brakes/crane")
    gap, note = page.locator("[name=gap_mm]"), page.locator("#record").get_by_label("Note")
    gap.fill("5")
    note.fill(MARKUP)
    press(page, "Record")
    expect(page.locator("#record").get_by_role("alert")).to_contain_text("Did you mean 0.5?")
    expect(gap).to_have_value("5")
    expect(note).to_have_value(MARKUP)
    gap.fill("0,5")
    press(page, "Record")
    page.reload()
    entries = page.locator("#service tbody tr")
    expect(entries).to_have_count(1)
    expect(entries).to_contain_text("Measured: air gap 0.50 mm")
    expect(entries.locator(".note")).to_have_text(MARKUP)
    expect(page.locator("main img")).to_have_count(0)
    assert site.daemon.brakes()["crane"]["air_gap_mm"] == 0.5

    page.get_by_label("Inspected").check()
    expect(gap).to_be_hidden()
    press(page, "Record")
    press(page, "Undo, entry 1")
    expect(page.get_by_role("heading")).to_have_text("Undo entry 1 of crane?")
    press(page, "Undo this entry")
    expect(entries.last).to_contain_text("undone by entry 3")
    assert len(json.loads(site.daemon.get("/api/v1/brakes/crane/maintenance"))["maintenance"]) == 3


def test_a_correction_shows_before_and_after_and_can_be_undone(page, site):
    sign_in(page, "/brakes/hoist")
    expect(page.locator("#stops details").first).to_be_visible()
    page.get_by_label("Correct the wear").check()
    page.get_by_label("Factor").fill("1000")
    press(page, "Record")
    expect(page.locator("#record").get_by_role("alert")).to_contain_text("give the reason")
    page.locator("#record").get_by_label("Note").fill("Inertia was too low")
    press(page, "Record")
    before_j, after_j = map(joules, page.locator(".change dd").all_inner_texts())
    assert after_j == pytest.approx(1000 * before_j, rel=0.01)
    assert site.daemon.brakes()["hoist"]["energy_j"] < after_j / 10
    press(page, "Correct the wear")
    entry = page.locator("#service tbody tr").last
    expect(entry).to_contain_text(re.compile("multiplied by 1000.*before,.*after", re.S))
    assert site.daemon.brakes()["hoist"]["energy_j"] > 0.99 * after_j
    press(page, "Undo, entry 1")
    press(page, "Undo this entry")
    hoist = site.daemon.brakes()["hoist"]
    assert hoist["energy_j"] == pytest.approx(hoist["lifetime_energy_j"])


def test_stops_are_exported_for_a_range_of_dates(page):
    def download(first, last):
        page.get_by_label("From").fill(first)
        page.get_by_label("To", exact=True).fill(last)
        with page.expect_download() as waiting:
            page.get_by_role("button", name="Download").click()
        assert waiting.value.suggested_filename == f"hoist_stops_{first}_{last}.csv"
        with waiting.value.path().open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file, delimiter=";"))

    page.goto("/brakes/hoist")
    page.get_by_role("link", name="Export stops").click()
    page.get_by_label("Numbers").select_option("comma")
    rows = download("2020-01-01", "2999-01-01")
    assert {row["brake"] for row in rows} == {"hoist"}
    assert sum(float(row["energy_j"].replace(",", ".")) for row in rows) > 0
    assert download("2020-01-01", "2020-01-31") == []


def test_a_dead_plcs_alarms_are_filtered_and_acknowledged_together(page, tmp_path):
    areas = {f"crane{number}": "Quay" if number > 2 else "Yard" for number in range(1, 61)}
    with site_with_dead_plc(tmp_path, areas) as own:
        sign_in(page, f"{own.url}/alarms", "operator")
        brakes = page.locator("tbody .whose a")
        expect(brakes).to_have_text(list(areas)[:50])
        press(page, "Acknowledge Signal lost of crane10")
        expect(page.get_by_role("status")).to_have_text("Acknowledged 1 alarm.")
        page.get_by_label("Area").select_option("Quay")
        press(page, "Filter")
        page.get_by_label("Note on all alarms").fill(MARKUP)
        wait_for_renewal(page)
        press(page, "Acknowledge all 57")
        expect(page.get_by_role("status")).to_have_text("Acknowledged 57 alarms.")
        alarms = {name: brake["alarms"][0] for name, brake in own.daemon.brakes().items()}
        assert [name for name in areas if not alarms[name]["acknowledged"]] == ["crane1", "crane2"]
        assert (alarms["crane60"]["user"], alarms["crane60"]["note"]) == ("operator", MARKUP)

        page.get_by_role("link", name="History").click()
        events = page.locator("#events summary")
        expect(events.first.locator("q")).to_have_text(MARKUP)
        for _ in range(2):
            page.get_by_role("link", name="Older").click()
            page.wait_for_load_state()
        expect(events).to_have_count(60 + 58 - 100)


def test_times_are_in_the_browsers_zone(browser, site):
    with browser.new_context(timezone_id="Asia/Kathmandu") as context:
        page = context.new_page()
        page.goto(f"{site.url}/brakes/hoist")
        expect(page.locator(".as-of")).to_contain_text("UTC+05:45")


@pytest.mark.parametrize("width", [320, 820, 1024])
def test_nothing_is_wider_than_the_screen(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    sign_in(page, "/")
    record_by_api(page, LONGEST_NAME, work="used", energy_j=40e6, note="W" * 1000)
    for path in (*LISTS, "/brakes/hoist", "/brakes/crane", f"/brakes/{LONGEST_NAME}"):
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") == width, path


def test_a_renewed_region_equals_a_fresh_one_whatever_it_held_before(page):
    random = Random(3)

    def markup(depth):
        ids = iter(random.sample("abcdef", 6))
        nodes = []
        for tag in random.choices(["", "b", "div", "span"], k=random.randrange(6) if depth else 0):
            attribute = random.choice(
                ["", f' id="{next(ids)}"', f' class="c{random.randrange(2)}"']
            )
            element = f"<{tag}{attribute}>{markup(depth - 1)}</{tag}>"
            nodes.append(element if tag else random.choice("xy "))
        return "".join(nodes)

    contents = [markup(3) for _ in range(300)]
    page.goto("/sign-in")
    renew = """contents => {
        const region = document.createElement("div");
        return contents.map(html => { show(region, html); return region.innerHTML; });
    }"""
    assert page.evaluate(renew, contents) == contents


def test_printed_it_is_a_report_without_controls(page):
    sign_in(page, "/brakes/hoist")
    page.emulate_media(media="print")
    for words in ("Inspection report", "Signature", "no safety function"):
        expect(page.get_by_text(words)).to_be_visible()
    expect(page.get_by_role("button")).to_have_count(0)
    head = page.locator(".running-head")
    expect(head).to_contain_text("hoist")
    expect(head).to_have_css("display", "table-header-group")  # which repeats on every sheet


def test_the_page_says_when_the_daemon_is_gone_and_recovers_when_it_is_back(page, tmp_path):
    banner = page.get_by_text("This page is out of date.")
    with real_site(tmp_path, RIGS[:1]) as own:
        page.goto(own.url)
        expect(banner).to_be_hidden()
        own.daemon.stop(kill=True)
        expect(banner).to_be_visible()
        same_port = {"BRAKEWATCH_HTTP__LISTEN": own.daemon.addresses["http"]}
        with daemon_process(own.config_path, env=same_port):
            expect(banner).to_be_hidden()
