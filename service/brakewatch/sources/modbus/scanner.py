"""Make one pass over a source's units, which a dead or refusing unit cannot hold up."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from time import monotonic

from brakewatch.config.modbus_source import ModbusSignal, ModbusSourceConfig, from_reference
from brakewatch.sources.modbus.brake_group import Reply
from brakewatch.sources.modbus.errors import (
    DroppedError,
    IllegalAddressError,
    ReadError,
    SilentError,
)
from brakewatch.sources.modbus.link import Link
from brakewatch.sources.modbus.plan import Span
from brakewatch.sources.modbus.schedule import Schedule
from brakewatch.sources.modbus.units import Unit
from brakewatch.sources.source import Tap


class Scanner:
    """Send the planned requests, and learn which units are silent and what they refuse."""

    def __init__(self, config: ModbusSourceConfig, on_fault: Callable[[str], None]) -> None:
        self.link = Link(config)
        self.units: defaultdict[int, Unit] = defaultdict(Unit)
        self.schedule = Schedule(config, (), ())
        self.errors = 0
        self.failures: dict[Span, str] = {}  # requests whose latest reply was bad
        self.learned = False  # the last scan changed the plan
        self._config = config
        self._on_fault = on_fault
        self._taps: Sequence[Tap[ModbusSignal]] = ()
        self._scanning = self.schedule
        self._lost_time = False  # this scan has waited a full time-out in vain

    def set_taps(self, taps: Sequence[Tap[ModbusSignal]]) -> None:
        """Replace the brakes to be read, and plan their requests for the next scan."""
        self._taps = taps
        self._scanning.hand_over(taps)
        self._replan()

    async def scan(self) -> dict[Span, Reply]:
        """Send each request once, and return the replies. Raises LinkDownError.

        Each brake's sample is delivered as soon as it is complete.
        """
        schedule = self._scanning = self.schedule
        self.learned = self._lost_time = False
        replies: dict[Span, Reply] = {}
        try:
            is_troubled = any(unit.silences or unit.refused for unit in self.units.values())
            if is_troubled:
                await self._probe_silent_units(schedule)
            for number, requests in schedule.requests.items():
                unit = self.units[number]
                for request in requests:
                    if not unit.silences and (reply := await self._read(request)):
                        replies[request] = reply
                    for group in schedule.completed_by[request]:
                        group.deliver(replies)
            if is_troubled:
                await self._retry_refused(schedule)
        finally:
            if self.learned:
                self._replan()
        return replies

    def problem_at(self, span: Span) -> str:
        """Return why a signal at these addresses is not being read, or nothing if it is."""
        unit = self.units[span.unit]
        if unit.problem or span in self.schedule.plan:
            return unit.problem or self.failures.get(self.schedule.plan[span], "")
        reason = next((why for read, why in unit.refused.items() if span.covers(read)), "")
        meant = from_reference(str(span.start))
        if meant and meant.startswith(span.table):
            return f'{reason}; if {span.start} is a manual\'s number, write "{meant}"'
        return f"{reason}; check the table and the address, which counts from 0"

    def problems(self) -> list[str]:
        """Return each present problem once: silent units, bad replies and refused addresses."""
        silent = [self.units[number].problem for number in self.schedule.requests]
        found = [*silent, *self.failures.values(), *map(self.problem_at, self.schedule.missing)]
        return list(dict.fromkeys(filter(None, found)))

    def _replan(self) -> None:
        refused = [read for unit in self.units.values() for read in unit.refused]
        known = set(self.schedule.missing)
        self.schedule = Schedule(self._config, self._taps, refused)
        self.failures = {}
        for span in self.schedule.missing:
            if span not in known:
                self._on_fault(self.problem_at(span))

    async def _probe_silent_units(self, schedule: Schedule) -> None:
        """Try the silent units that are due, longest overdue first, until one fails."""
        now_s = monotonic()
        due = [
            (unit.probe_at_s, requests[0] if requests else next(iter(unit.refused)))
            for number, requests in schedule.requests.items()
            if (unit := self.units[number]).silences and unit.probe_at_s <= now_s
        ]
        for _, request in sorted(due):
            await self._read(request)
            if self.units[request.unit].silences:
                return

    async def _retry_refused(self, schedule: Schedule) -> None:
        for number in schedule.requests:
            unit = self.units[number]
            if unit.silences or not unit.refused:
                continue
            read = unit.take_retry(schedule.missing, monotonic())
            if read is not None and await self._read(read):
                unit.refused.clear()  # its map has changed, so all is learned again
                self.learned = True

    async def _read(self, request: Span) -> Reply | None:
        unit = self.units[request.unit]
        timeout_s = self._timeout_s(request.unit)
        try:
            reply = await self.link.read(request, timeout_s)
        except DroppedError as error:
            # Some devices hang up on a unit id that they lack, which must not stop the others.
            if len(self.schedule.requests) > 1:
                unit.was_silent(f"unit {request.unit}: {error}", monotonic(), alone=False)
            raise
        except ReadError as error:
            self._lost_time |= isinstance(error, SilentError) and timeout_s == self.link.timeout_s
            self._failed(request, error)
            return None
        unit.gave_data(reply.time_s, self.link.reply_s)
        if self.failures:
            self.failures.pop(request, None)
        return reply

    def _failed(self, request: Span, error: ReadError) -> None:
        unit, problem = self.units[request.unit], str(error)
        self.errors += 1
        if isinstance(error, SilentError):
            unit.was_silent(problem, monotonic(), alone=not self._others(request.unit))
            self._on_fault(problem)
            return
        unit.answered()
        if not isinstance(error, IllegalAddressError):
            if request in self.schedule.completed_by:
                self.failures[request] = problem
            self._on_fault(problem)
        elif request not in unit.refused:
            unit.refuse(request, problem, monotonic())
            self.learned = True
        elif request in self.schedule.missing:
            self._on_fault(self.problem_at(request))

    def _timeout_s(self, number: int) -> float:
        """Return how long to wait for this unit's reply.

        The wait is short for a probe, and once a scan has lost time, if other units are waiting.
        """
        unit, link = self.units[number], self.link
        if not unit.silences and not self._lost_time:
            return link.timeout_s
        if unit.silences and number in link.slow_units:
            link.slow_units.discard(number)
            return link.timeout_s
        if not (others := self._others(number)):
            return link.timeout_s
        slowest_s = max(other.reply_s or 0.0 for other in others)
        return min(link.timeout_s, unit.short_timeout_s(slowest_s))

    def _others(self, number: int) -> list[Unit]:
        """Return the other units that are answering."""
        units = (self.units[other] for other in self.schedule.requests if other != number)
        return [unit for unit in units if unit.reply_s is not None and not unit.silences]
