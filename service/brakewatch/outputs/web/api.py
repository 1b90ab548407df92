"""Serve what programs use: the JSON API, /metrics and /healthz."""

import asyncio
import json
import time
from collections.abc import Callable
from datetime import UTC
from typing import Any

from aiohttp import web

from brakewatch import wording
from brakewatch.access.users import User
from brakewatch.dates import iso_time
from brakewatch.ledger.history import History
from brakewatch.outputs import metrics
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.documents import (
    Document,
    alarm_document,
    alarm_event_document,
    booking_document,
    brake_document,
    entry_document,
    plant_document,
)
from brakewatch.outputs.web import alarm_list, queries
from brakewatch.outputs.web.command_handlers import (
    CommandHandlers,
    Fields,
    alarm_command,
    bulk_fields,
    maintain_command,
)
from brakewatch.outputs.web.history_view import find_alarm_events
from brakewatch.outputs.web.refusals import HttpError, find_brake
from brakewatch.outputs.web.sessions import Requester
from brakewatch.outputs.web.worker import Worker
from brakewatch.snapshot import SERVICE, Snapshot
from brakewatch_models.alarms import Alarm
from brakewatch_models.commands import Command
from brakewatch_models.status import BrakeStatus

_BRAKES_PER_TURN = 10  # about a millisecond, after which the poll loop can have the interpreter


class Api:
    """These handlers answer programs. Each raises one of `REFUSALS` to turn a request down."""

    def __init__(self, context: OutputContext, commands: CommandHandlers, reader: Worker) -> None:
        self._context = context
        self._commands = commands
        self._reader = reader
        self._members: dict[str, tuple[BrakeStatus, bytes]] = {}

    async def health(self, request: web.Request) -> web.Response:
        """Answer /healthz with 200 while supervision runs, or else 503.

        A failed disk leaves this at 200: a restart would lose the backlog that is in memory.
        """
        snapshot = self._context.feed.snapshot
        supervising = snapshot.is_fresh(time.monotonic())
        storage_failed = any(
            state.active and state.alarm is Alarm.STORAGE_FAILED
            for state in snapshot.service_alarms
        )
        return web.json_response(
            {"supervising": supervising, "storage_failed": storage_failed},
            status=200 if supervising else 503,
        )

    async def scrape(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer /metrics in Prometheus's text format."""
        body = metrics.render(self._context.feed.snapshot)
        return web.Response(body=body, headers={"Content-Type": metrics.CONTENT_TYPE})

    async def plant(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with the whole plant's document, encoding only the brakes that have changed."""
        snapshot = self._current()
        members = {}
        for number, (name, status) in enumerate(snapshot.brakes.items(), start=1):
            member = self._members.get(name)
            if member is None or member[0] is not status:
                member = (status, json.dumps({name: brake_document(status)})[1:-1].encode())
            members[name] = member
            if number % _BRAKES_PER_TURN == 0:
                await asyncio.sleep(0)
        self._members = members
        rest = plant_document(snapshot._replace(brakes={}))
        del rest["brakes"]
        brakes = b", ".join(text for _, text in members.values())
        body = b'{"brakes": {%b}, %b' % (brakes, json.dumps(rest)[1:].encode())
        return web.Response(body=body, content_type="application/json")

    async def brake(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with one brake's document, or 503 if supervision has stopped."""
        status = find_brake(self._current(), request.match_info["name"])
        return web.json_response(brake_document(status))

    async def stops(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with a brake's latest stops from the ledger, up to the query's `limit`."""
        limit, before_id = queries.limit(request.query), queries.before_id(request.query)
        name = self._brake_name(request)

        def read(history: History) -> Document:
            stops = history.bookings(name, limit + 1, stops_only=True, before_id=before_id)
            return {
                "stops": [booking_document(stop.booking) for stop in stops[:limit]],
                "before": stops[limit - 1].id if stops[limit:] else None,
            }

        return await self._from_ledger(read)

    async def service_record(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with a brake's maintenance entries from the ledger."""
        name = self._brake_name(request)

        def read(history: History) -> Document:
            return {
                "maintenance": [entry_document(entry) for entry in history.service_record(name)]
            }

        return await self._from_ledger(read)

    async def maintain(self, request: web.Request, requester: Requester) -> web.Response:
        """Record the maintenance in the JSON body, and answer with the brake's new document."""
        user = _named(requester)
        return await self._carry_out(request, maintain_command(await _read_json(request)), user)

    async def act_on_alarm(self, request: web.Request, requester: Requester) -> web.Response:
        """Acknowledge, comment on, shelve or unshelve an alarm, and answer with the new state."""
        user, path = _named(requester), request.match_info
        command = alarm_command(path["alarm"], path["action"], await _read_json(request))
        return await self._carry_out(request, command, user)

    async def alarms(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with the plant's standing alarms that the query selects, most urgent first."""
        listed = alarm_list.select(self._current(), request.query)
        alarms = [{"brake": one.brake or None, **alarm_document(one.state)} for one in listed]
        return web.json_response({"alarms": alarms})

    async def alarm_history(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with the plant's alarm events that the query selects, newest first."""
        snapshot, limit = self._context.feed.snapshot, queries.limit(request.query)

        def read(history: History) -> Document:
            wording.ZONE.set(UTC)  # the API's dates are in UTC, wherever it is asked from
            events = find_alarm_events(history, snapshot, request.query, limit + 1)
            return {
                "events": [alarm_event_document(event) for event in events[:limit]],
                "before": events[limit - 1].id if events[limit:] else None,
            }

        return await self._from_ledger(read)

    async def acknowledge_all(self, request: web.Request, requester: Requester) -> web.Response:
        """Acknowledge every waiting alarm that the JSON body selects, and answer how many."""
        user, fields = _named(requester), bulk_fields(await _read_json(request))
        waiting = alarm_list.unacknowledged(alarm_list.select(self._current(), fields))
        number = await self._commands.acknowledge_all(waiting, fields["note"], user)
        return web.json_response({"acknowledged": number})

    async def _carry_out(self, request: web.Request, command: Command, user: User) -> web.Response:
        name = request.match_info.get("name", SERVICE)
        if name != SERVICE:
            find_brake(self._context.feed.snapshot, name)
        await self._commands.submit(name, command, user, request.headers.get("Idempotency-Key", ""))
        snapshot = self._context.feed.snapshot
        if name == SERVICE:
            return web.json_response(plant_document(snapshot._replace(brakes={}))["service"])
        return web.json_response(brake_document(find_brake(snapshot, name)))

    def _brake_name(self, request: web.Request) -> str:
        return find_brake(self._context.feed.snapshot, request.match_info["name"]).brake.name

    async def _from_ledger(self, read: Callable[[History], Document]) -> web.Response:
        def work() -> str:
            with History(self._context.data_dir) as history:
                # In pieces, where dumps would hold the interpreter for the whole of it.
                return "".join(json.JSONEncoder().iterencode(read(history)))

        return web.json_response(text=await self._reader.run(work))

    def _current(self) -> Snapshot:
        snapshot = self._context.feed.snapshot
        if not snapshot.is_fresh(time.monotonic()):
            raise HttpError(
                503, f"Supervision stopped at {iso_time(snapshot.unix_s)}. See the daemon's log."
            )
        return snapshot


def _named(requester: Requester) -> User:
    if requester.user is None:
        raise HttpError(401, "A change takes a named user. Add one with `brakewatch user add`.")
    return requester.user


async def _read_json(request: web.Request) -> Fields:
    # No other site can make a browser send this type, so requiring it also stops forged requests.
    if request.content_type != "application/json":
        raise HttpError(415, "Send the header Content-Type: application/json.")
    try:
        fields: Any = json.loads(await request.read() or b"{}")
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise HttpError(400, 'Send one JSON object, such as {"note": "checked"}.')
    return fields
