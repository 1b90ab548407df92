"""Poll one Modbus link at a fixed period, and reconnect for ever."""

import asyncio
from collections.abc import Sequence
from operator import sub
from time import monotonic

import structlog

from brakewatch.config.modbus_source import ModbusSignal, ModbusSourceConfig
from brakewatch.snapshot import SourceStatus
from brakewatch.sources.modbus.errors import LinkDownError
from brakewatch.sources.modbus.fault_log import FaultLog
from brakewatch.sources.modbus.poll_timer import PollTimer
from brakewatch.sources.modbus.scanner import Scanner
from brakewatch.sources.source import Tap

RECONNECT_WAITS_S = (0.0, 0.1, 0.2, 0.5, 1.0)
FAULT_ENDS_AFTER_S = 30.0
OVERLOAD_LOG_EVERY_S = 600.0
_REVIEW_EVERY_S = 1.0
_PROBLEMS_SHOWN = 3


class ModbusSource:
    """Deliver the samples of the brakes on one Modbus link, and report the link's health."""

    def __init__(self, name: str, config: ModbusSourceConfig) -> None:
        self._log = structlog.get_logger(source=name)
        self._timer = PollTimer(config.poll_ms / 1000)
        self._down_after_s = max(1.0, 5 * self._timer.period_s)
        self._faults = FaultLog(self._log, max(FAULT_ENDS_AFTER_S, self._down_after_s))
        self._scanner = Scanner(config, self._faults.note)
        self._link_problem = ""
        self._link_errors = 0
        self._link_errors_in_a_row = 0
        self._problem = ""
        self._reading = False  # the last scan brought data
        self._reported_up = False
        self._review_at_s = self._log_overload_at_s = 0.0
        self._reviewed = (0, 0, 0)  # scans made, scans skipped and errors

    def set_taps(self, taps: Sequence[Tap[ModbusSignal]]) -> None:
        """Replace the brakes to be read. This may be called while the source runs."""
        self._scanner.set_taps(taps)

    async def run(self) -> None:
        """Poll until cancelled, and then close the link."""
        self._timer.due_s = monotonic()
        try:
            while True:
                wait_s = await self._scan()
                await asyncio.sleep(wait_s)
        finally:
            self._scanner.link.close()

    def status(self) -> SourceStatus:
        """Return whether the source and its units are up, its counters and its problem."""
        scanner, timer = self._scanner, self._timer
        since_s = monotonic() - self._down_after_s
        units_up = {
            unit: scanner.units[unit].good_s > since_s for unit in scanner.schedule.requests
        }
        return SourceStatus(
            up=any(units_up.values()),
            scans=timer.scans,
            scans_late=timer.skipped,
            errors=scanner.errors + self._link_errors,
            problem=self._problem if units_up else "no brake takes a signal from it",
            units_up=units_up,
            lateness_counts=tuple(timer.lateness_counts),
            worst_lateness_s=timer.worst_lateness_s,
        )

    async def _scan(self) -> float:
        """Make one scan, and return how long to wait until the next."""
        scanner, timer = self._scanner, self._timer
        lateness_s = timer.begin(monotonic())
        errors = scanner.errors
        try:
            replies = await scanner.scan()
        except LinkDownError as error:
            return self._lose_link(str(error))
        if replies:
            timer.count(lateness_s if self._reading else 0.0)  # an outage is no overload
        self._reading = bool(replies)
        if replies or scanner.errors > errors:
            self._link_problem, self._link_errors_in_a_row = "", 0
        now_s = monotonic()
        if scanner.errors > errors or now_s >= self._review_at_s or self._recovered():
            self._review(now_s)
        if scanner.learned:
            timer.due_s = now_s  # the search for a hole must not take a poll for each step
        elif scanner.resumed:
            # This scan may have been late, and some devices ignore a request that follows too soon.
            timer.due_s = now_s + timer.period_s
        return timer.due_s - now_s

    def _recovered(self) -> bool:
        return self._reading and not self._reported_up

    def _lose_link(self, problem: str) -> float:
        wait_s = RECONNECT_WAITS_S[min(self._link_errors_in_a_row, len(RECONNECT_WAITS_S) - 1)]
        self._link_problem, self._reading = problem, False
        self._link_errors += 1
        self._link_errors_in_a_row += 1
        self._faults.note(problem)
        self._review(monotonic())
        self._timer.due_s = monotonic() + wait_s
        return wait_s

    def _review(self, now_s: float) -> None:
        problems = [self._link_problem] if self._link_problem else self._scanner.problems()
        more = len(problems) - _PROBLEMS_SHOWN
        self._problem = ". ".join(problems[:_PROBLEMS_SHOWN] + [f"And {more} more"] * (more > 0))
        self._faults.sweep(problems)
        if (up := self.status().up) != self._reported_up:
            self._reported_up = up
            self._log.info("source up" if up else "source down")
        if now_s >= self._review_at_s:
            self._review_at_s = now_s + _REVIEW_EVERY_S
            self._log_overload(now_s)

    def _log_overload(self, now_s: float) -> None:
        timer = self._timer
        before, self._reviewed = self._reviewed, (timer.scans, timer.skipped, self._scanner.errors)
        made, skipped, errors = map(sub, self._reviewed, before)
        # Time lost to a fault is no overload, and that fault has its own line.
        if skipped > made / 10 and not errors and now_s >= self._log_overload_at_s:
            self._log_overload_at_s = now_s + OVERLOAD_LOG_EVERY_S
            self._log.warning(
                "scans skipped",
                skipped=skipped,
                made=made,
                skipped_total=timer.skipped,
                fix="raise poll_ms; `brakewatch check --connect` shows what the link can hold",
            )
