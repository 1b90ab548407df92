"""Serve the pages of the brakes. `?part=` gets only the part that an open page renews."""

from aiohttp import web

from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.web import alarm_list, overview, queries, rendering
from brakewatch.outputs.web.alarm_list import ListedAlarm, ShownAlarms
from brakewatch.outputs.web.history_view import HistoryView
from brakewatch.outputs.web.page_values import page_values
from brakewatch.outputs.web.refusals import find_brake
from brakewatch.outputs.web.sessions import Requester
from brakewatch.outputs.web.work_fields import offered_work
from brakewatch.outputs.web.worker import Worker
from brakewatch_models import coverage
from brakewatch_models.brake import Brake


class Pages:
    """These handlers render the HTML pages from the latest snapshot."""

    def __init__(
        self, context: OutputContext, reader: Worker, history: HistoryView, shown: ShownAlarms
    ) -> None:
        self._feed = context.feed
        self._reader = reader
        self._history = history
        self._shown = shown

    async def overview(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with the list of brakes, filtered and paged as the query asks."""
        snapshot = self._feed.snapshot
        listing = overview.listing(snapshot, request.query)
        values = page_values(request, requester, snapshot) | {
            "listing": listing,
            "link": listing.link,
            "here": listing.link(),
        }
        template = "overview_now.html" if "part" in request.query else "overview.html"
        if listing.page.number:
            return rendering.page(template, **values)
        return rendering.html(await self._reader.run(lambda: rendering.render(template, **values)))

    async def brake(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with one brake's state and history. Raises HttpError if there is no such brake."""
        snapshot, name = self._feed.snapshot, request.match_info["name"]
        status = find_brake(snapshot, name)
        values = page_values(request, requester, snapshot)
        waiting = alarm_list.unacknowledged(ListedAlarm(name, state) for state in status.alarms)
        values |= {
            "status": status,
            "here": rendering.brake_url(name),
            "waiting": waiting,
            "shown": self._shown.remember(waiting) if values["may_operate"] and waiting else "",
        }
        if request.query.get("part") == "now":
            return rendering.page("brake_now.html", **values)
        history = await self._reader.run(lambda: self._history.render(status, values))
        if "part" in request.query:
            return rendering.html(history)
        return rendering.page(
            "brake.html",
            history=history,
            rules_off=_rules_off(status.brake),
            offered_work=offered_work(status.brake),
            **values,
        )

    async def stops(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with one page of a brake's stops from the ledger, newest first."""
        snapshot, name = self._feed.snapshot, request.match_info["name"]
        status, before_id = find_brake(snapshot, name), queries.before_id(request.query)
        link = queries.PageLink(f"{rendering.brake_url(name)}/stops", request.query, ("before",))
        return rendering.page(
            "stops_now.html" if "part" in request.query else "stops.html",
            status=status,
            link=link,
            here=link(),
            stops=await self._reader.run(lambda: self._history.stops(name, before_id)),
            **page_values(request, requester, snapshot),
        )


def _rules_off(brake: Brake) -> dict[str, list[str]]:
    """Return the titles of the alarms that are off for this brake, grouped by the reason."""
    titles: dict[str, list[str]] = {}
    for rule in coverage.rules(brake):
        if not rule.on:
            titles.setdefault(rule.why_off, []).append(rule.alarm.value.title)
    return titles
