"""Serve the plant's alarm list and alarm history."""

from collections import Counter

from aiohttp import web

from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.web import alarm_list, queries, rendering
from brakewatch.outputs.web.alarm_list import ShownAlarms
from brakewatch.outputs.web.history_view import HistoryView
from brakewatch.outputs.web.page_values import page_values
from brakewatch.outputs.web.sessions import Requester
from brakewatch.outputs.web.standing_alarms import waits_for_reset
from brakewatch.outputs.web.worker import Worker


class AlarmPages:
    """These handlers list alarms across all brakes. Each raises InputError for a bad filter."""

    def __init__(
        self, context: OutputContext, reader: Worker, history: HistoryView, shown: ShownAlarms
    ) -> None:
        self._feed = context.feed
        self._reader = reader
        self._history = history
        self._shown = shown

    async def standing(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with the alarms that are active, unacknowledged or shelved."""
        snapshot = self._feed.snapshot
        link = queries.PageLink("/alarms", request.query, (*queries.FILTER_KEYS, "state", "page"))
        listed = alarm_list.select(snapshot, link.query)
        waiting = alarm_list.unacknowledged(listed)
        values = page_values(request, requester, snapshot)
        values |= {
            "link": link,
            "here": link(),
            "page": queries.Page(listed, link.query["page"]),
            "counts": Counter(one.state.alarm for one in listed),
            "active": {one.state.alarm for one in listed if one.state.active},
            "waiting": {(one.brake, one.state.alarm): index for index, one in enumerate(waiting)},
            "resets": sum(waits_for_reset(one.state) for one in waiting),
            "shown": self._shown.remember(waiting) if values["may_operate"] else "",
        }
        if "part" in request.query:
            template = "alarm_list_now.html"
        else:
            template, values["choices"] = "alarm_list.html", queries.choices(snapshot)
        if values["page"].number:
            return rendering.page(template, **values)
        return rendering.html(await self._reader.run(lambda: rendering.render(template, **values)))

    async def history(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with one page of alarm events from the ledger, newest first."""
        snapshot = self._feed.snapshot
        link = queries.PageLink(
            "/alarms/history", request.query, (*queries.FILTER_KEYS, "from", "to", "before")
        )
        values = page_values(request, requester, snapshot) | {"link": link, "here": link()}
        values["events"] = await self._reader.run(
            lambda: self._history.alarm_events(snapshot, link.query)
        )
        if "part" in request.query:
            return rendering.page("alarm_history_now.html", **values)
        return rendering.page("alarm_history.html", choices=queries.choices(snapshot), **values)
