"""Turns the state's reports into bookings: each engagement once, whether it was seen or missed."""

import math
from typing import NamedTuple

from brakewatch_models.brake import Brake
from brakewatch_models.clock import Clock
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.estimation.estimator import estimate_engagement, estimate_slip
from brakewatch_models.estimation.nominal import estimate_counted, estimate_unseen
from brakewatch_models.events import Booking
from brakewatch_models.outbox import Change, Outbox
from brakewatch_models.saved import LastOpen, Memory, SavedUsage
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.machine import BrakeState
from brakewatch_models.state.phases import Phase
from brakewatch_models.state.reports import (
    Commanded,
    Engagement,
    ForcedSlip,
    Report,
    Resumed,
    Switching,
)
from brakewatch_models.wear.counter import CounterCheck

_SPEED_WORTH_SAVING = 0.05  # of `speed_rpm`: the saved speed prices a stop that a crash hides


class Booked(NamedTuple):
    """A booking, and how many seconds ago its heat may have arisen."""

    booking: Booking
    ago_s: float = 0.0


class Bookkeeper:
    """Has each report estimated and dated, and finds the operations that were missed."""

    def __init__(
        self,
        brake: Brake,
        clock: Clock,
        outbox: Outbox,
        signals: Conditioner,
        state: BrakeState,
        memory: Memory,
        usage: SavedUsage,
    ) -> None:
        self._brake = brake
        self._clock = clock
        self._outbox = outbox
        self._signals = signals
        self._state = state
        self._usage = usage
        self._counter = CounterCheck(brake, memory.counter)
        self._counter_was_read = False
        self._last_open = memory.last_open
        self._saved_open: LastOpen | None = None
        self._release_time_s: float | None = None
        self._closing = Switching(True, None, 0.0)

    def take(self, report: Report) -> Booked | None:
        """Take a report of the brake state, and return what it adds to the ledger, if anything."""
        match report:
            case Commanded(closed=True, was_closed=True):
                self._counter.saw_engagement()  # the PLC counts it, though the brake never opened
            case Switching():
                self._note_switching(report)
            case Engagement():
                return Booked(
                    estimate_engagement(self._brake, report)._replace(
                        unix_s=self._clock.unix_at(report.onset.likely_s),
                        engage_time_s=self._closing.time_s,
                        release_time_s=self._release_time_s,
                        resolution_s=self._closing.resolution_s,
                    )
                )
            case ForcedSlip() if self._brake.device.kind != "tooth_clutch":
                booking = estimate_slip(self._brake, report)
                return Booked(booking._replace(unix_s=self._clock.unix_at(report.end_s)))
            case Resumed():
                return self._resume(report)
        return None

    def check_counter(self, value: float | None) -> Booked | None:
        """Take the PLC's count, and return the operations that it proves were missed, if any."""
        age_s, state, counter = self._clock.age_s, self._state, self._counter
        if self._counter_was_read:
            counter.stood_until(age_s - state.step_s)  # skipped samples had the same count
        self._counter_was_read = value is not None
        if value is None:
            return None
        if counter.read(value, age_s):
            self._outbox.changed(Change.SAVE)
        if state.phase is Phase.ENGAGING:
            return None  # the PLC may have counted an engagement that is yet to be seen
        if not (missed := counter.take_missed(self._signals.timers)):
            return None
        booking = estimate_counted(self._brake, self._usage, missed)
        return Booked(booking._replace(unix_s=self._clock.unix_s), age_s - counter.even_age_s)

    def interrupt(self) -> None:
        """Note how the brake was left, since whatever the next sample shows was missed."""
        self._last_open = self._open_state(self._signals.command_read_s)
        self._release_time_s, self._counter_was_read = None, False
        self._outbox.changed(Change.SAVE)

    def review(self) -> None:
        """Keep what is saved of an open brake near the truth."""
        if self._state.armature.closed is False and (last := self._open_state()) is not None:
            saved, worth_rpm = self._saved_open, _SPEED_WORTH_SAVING * self._brake.speed_rpm
            if (
                saved is None
                or saved.moving != last.moving
                or abs((saved.speed_rpm or 0.0) - (last.speed_rpm or 0.0)) > worth_rpm
            ):
                self._outbox.changed(Change.SAVE)

    def save(self, memory: Memory) -> None:
        """Write what a restart needs to find the operations that it will miss."""
        memory.last_open = self._saved_open = self._open_state()
        memory.counter = self._counter.save() if Signal.COUNTER in self._brake.signals else None
        if memory.counter is not None and self._state.shaft.stop_rpm is not None:
            memory.counter.unseen += 1  # after a crash, `last_open` would count it again

    def _note_switching(self, switching: Switching) -> None:
        if switching.closed:
            self._closing = switching
            self._counter.saw_engagement()
        else:
            self._release_time_s = switching.time_s
        # With a speed, what a crash could hide is saved by `review` once the shaft turns.
        worth_saving = not (switching.closed or Signal.SPEED in self._brake.signals)
        self._outbox.changed(Change.SAVE if worth_saving else Change.SHOW)

    def _resume(self, resumed: Resumed) -> Booked | None:
        last, self._last_open = self._last_open, None
        self._outbox.changed(Change.SAVE)
        if last is None or not (resumed.closed or last.stopping):
            return None
        uncommanded = not resumed.commanded_closed
        booking = estimate_unseen(self._brake, last, resumed.sample, uncommanded=uncommanded)
        self._counter.saw_engagement()
        return Booked(booking._replace(unix_s=self._clock.unix_s), self._clock.age_s - last.age_s)

    def _open_state(self, until_s: float = math.inf) -> LastOpen | None:
        """Count a stop that is not booked yet as open, so that a crash cannot lose it."""
        closed, stop_rpm = self._state.armature.closed, self._state.shaft.stop_rpm
        if closed is None:
            return self._last_open
        if closed:
            return None if stop_rpm is None else LastOpen(self._clock.age_s, stop_rpm, None, True)
        history = self._signals.history
        if (last := history.latest) is None or last.command is None or last.time_s > until_s:
            kept = reversed(history.between(-math.inf, until_s))
            read = (one for one in kept if one.command is not None)
            last = next(read, Sample(self._signals.command_read_s))
        age_s = self._clock.age_s - (self._clock.now_s - last.time_s)
        return LastOpen(age_s, last.speed_rpm, last.moving)
