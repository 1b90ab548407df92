"""Serve the overview and a brake's page. `?part=` gets only the part that an open page renews."""

import secrets
import time
from typing import Any

from aiohttp import web

from brakewatch.access.users import Role
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.web import overview, rendering
from brakewatch.outputs.web.forms import offered_work
from brakewatch.outputs.web.history_view import HistoryView
from brakewatch.outputs.web.refusals import find_brake
from brakewatch.outputs.web.sessions import Requester
from brakewatch.outputs.web.worker import Worker
from brakewatch.snapshot import SERVICE, Snapshot
from brakewatch_models import coverage
from brakewatch_models.brake import Brake


class Pages:
    """These handlers render the HTML pages from the latest snapshot."""

    def __init__(self, context: OutputContext, reader: Worker) -> None:
        self._feed = context.feed
        self._reader = reader
        self._history = HistoryView(context.data_dir)

    async def overview(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with the list of brakes, filtered and paged as the query asks."""
        snapshot = self._feed.snapshot
        listing = overview.listing(snapshot, request.query)
        values = _common(request, requester, snapshot, SERVICE) | {
            "listing": listing,
            "here": listing.url(),
        }
        template = "overview_now.html" if "part" in request.query else "overview.html"
        if len(listing.rows) <= overview.PAGE_ROWS:
            return rendering.page(template, **values)
        return rendering.html(await self._reader.run(lambda: rendering.render(template, **values)))

    async def brake(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with one brake's state and history. Raises HttpError if there is no such brake."""
        snapshot, name = self._feed.snapshot, request.match_info["name"]
        status = find_brake(snapshot, name)
        values = _common(request, requester, snapshot, name) | {
            "status": status,
            "here": rendering.brake_url(name),
        }
        if request.query.get("part") == "now":
            return rendering.page("brake_now.html", **values)
        history = await self._reader.run(lambda: self._history.render(status))
        if "part" in request.query:
            return rendering.html(history)
        return rendering.page(
            "brake.html",
            history=history,
            rules_off=_rules_off(status.brake),
            offered_work=offered_work(status.brake),
            **values,
        )


def _rules_off(brake: Brake) -> dict[str, list[str]]:
    """Return the titles of the alarms that are off for this brake, grouped by the reason."""
    titles: dict[str, list[str]] = {}
    for rule in coverage.rules(brake):
        if not rule.on:
            titles.setdefault(rule.why_off, []).append(rule.alarm.value.title)
    return titles


def _common(
    request: web.Request, requester: Requester, snapshot: Snapshot, brake: str
) -> dict[str, Any]:
    session, outcome = requester.session, None
    if session and "part" not in request.query:
        outcome, session.outcome = session.outcome, None
    return {
        "bare": False,
        "snapshot": snapshot,
        "supervising": snapshot.is_fresh(time.monotonic()),
        "by_urgency": overview.by_urgency,
        "session": session,
        "may_operate": bool(session and session.user.role.covers(Role.OPERATOR)),
        "may_maintain": bool(session and session.user.role.covers(Role.MAINTENANCE)),
        "once": secrets.token_urlsafe(12),
        "outcome": outcome if outcome and outcome.brake == brake else None,
    }
