"""Make one pass over a source's units, which a dead or refusing unit cannot hold up."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from math import ceil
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

PROBE_ROUND_S = 1.5  # in which all silent units are to be probed, however many there are
PATIENT_PROBE_EVERY = 20


class Scanner:
    """Send the planned requests, and learn which units are silent and what they refuse."""

    def __init__(self, config: ModbusSourceConfig, on_fault: Callable[[str], None]) -> None:
        self.link = Link(config)
        self.units: defaultdict[int, Unit] = defaultdict(Unit)
        self.schedule = Schedule(config, (), ())
        self.errors = 0
        self.failures: dict[Span, str] = {}  # requests whose latest reply was bad
        self.learned = False  # the last scan changed the plan
        self.resumed = False  # in the last scan, a unit answered again after a fault
        self._config = config
        self._on_fault = on_fault
        self._taps: Sequence[Tap[ModbusSignal]] = ()
        self._scanning = self.schedule
        self._lost_time = False  # this scan has waited a full time-out in vain
        self._probed_s = 0.0  # when a scan last had the chance to probe
        self._patient_at_s = 0.0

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
        self.learned = self.resumed = self._lost_time = False
        replies: dict[Span, Reply] = {}
        try:
            is_troubled = any(unit.silences or unit.refused for unit in self.units.values())
            if is_troubled:
                await self._probe_silent_units(schedule, replies)
            self._probed_s = monotonic()
            for number, requests in schedule.requests.items():
                unit, good_s = self.units[number], None
                for request in requests:
                    reply = replies.get(request)
                    if reply or (not unit.silences and (reply := await self._read(request))):
                        replies[request], good_s = reply, reply.time_s
                    for group in schedule.completed_by[request]:
                        group.deliver(replies)
                # Only now, since a scan that the link cuts short may have delivered nothing.
                unit.good_s = good_s or unit.good_s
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

    async def _probe_silent_units(self, schedule: Schedule, replies: dict[Span, Reply]) -> None:
        """Try the silent units that are due, longest overdue first, and add their replies.

        So that the other units are not held up, it ends after this scan's share of a round's
        failures. If all are silent, it ends when one answers.
        """
        now_s = monotonic()
        silent = sorted(
            (unit.probe_at_s, requests[0] if requests else next(iter(unit.refused)))
            for number, requests in schedule.requests.items()
            if (unit := self.units[number]).silences
        )
        all_silent = len(silent) == len(schedule.requests)
        share = 1.0 if all_silent else (now_s - self._probed_s) / PROBE_ROUND_S
        most_errors = self.errors + max(1, ceil(share * len(silent)))
        for due_s, request in silent:
            if due_s > now_s or self.errors >= most_errors or (all_silent and self.resumed):
                return
            if reply := await self._read(request):
                replies[request] = reply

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
        timeout_s, answered_s = self._timeout_s(request.unit), self.link.answered_s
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
        if reply is None:
            if self.link.answered_s != answered_s:
                unit.is_resynchronising(self.link.reply_s)
                self.resumed = True
            return None
        if unit.silences:
            self.resumed = True
        unit.gave_data(self.link.reply_s)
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
        if unit.reply_s is None and self._takes_patient_probe(unit):
            return link.timeout_s
        others_reply_s = [other.reply_s or 0.0 for other in self._others(number)]
        short_s = unit.short_timeout_s(max(others_reply_s, default=0.0))
        if not others_reply_s:  # only silent units wait, so each may have its share of a round
            units = len(self.schedule.requests)
            short_s = max(short_s, PROBE_ROUND_S / units) if units > 1 else link.timeout_s
        return min(link.timeout_s, short_s)

    def _takes_patient_probe(self, unit: Unit) -> bool:
        """Return whether a unit that never answered now gets the full time-out, in case it is slow.

        Only one unit in a round does.
        """
        unit.short_probes += 1
        if unit.short_probes < PATIENT_PROBE_EVERY or monotonic() < self._patient_at_s:
            return False
        unit.short_probes, self._patient_at_s = 0, monotonic() + PROBE_ROUND_S
        return True

    def _others(self, number: int) -> list[Unit]:
        """Return the other units that are answering."""
        units = (self.units[other] for other in self.schedule.requests if other != number)
        return [unit for unit in units if unit.reply_s is not None and not unit.silences]
