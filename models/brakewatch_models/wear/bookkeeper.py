"""Turn the state's reports into bookings: each engagement once, whether it was seen or missed."""

import math
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from brakewatch_models.brake import Brake
from brakewatch_models.clock import Clock
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.conditioning.drive_torque import identify_inertia_kgm2
from brakewatch_models.conditioning.speed_readings import fresh_speeds
from brakewatch_models.errors import InputError
from brakewatch_models.estimation.estimate import Estimate
from brakewatch_models.estimation.estimator import estimate_engagement, estimate_slip
from brakewatch_models.estimation.nominal import estimate_counted, estimate_unseen, no_slip
from brakewatch_models.estimation.overlap import estimate_overlap
from brakewatch_models.events import Booking, Method, Period, ServiceEntry, Tally, Work
from brakewatch_models.outbox import Change, Outbox
from brakewatch_models.saved import LastOpen, Memory, SavedStops, SavedUsage
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.machine import BrakeState
from brakewatch_models.state.phases import Phase
from brakewatch_models.state.reports import (
    Commanded,
    Engagement,
    ForcedSlip,
    Overlap,
    Report,
    Resumed,
    Run,
    SwitchConflict,
    Switching,
)
from brakewatch_models.wear.counter import CounterCheck
from brakewatch_models.wear.provisional import ProvisionalSlip
from brakewatch_models.wear.service_record import Undone

_SPEED_WORTH_SAVING = 0.05  # of `speed_rpm`: the saved speed prices a stop that a crash hides
_KEPT_INERTIAS = 5
_WORKING_TORQUE_SHARE = 0.45
_FROM_SPEEDS = (Method.MEASURED, Method.RATED_TORQUE, Method.DRIVE_ASSISTED)


class Booked(NamedTuple):
    """This is a booking, with what else was found in making it."""

    booking: Booking
    ago_s: float = 0.0  # how long ago its heat may have arisen
    estimate: Estimate | None = None


class Bookkeeper:
    """Have each report estimated and dated, and find the operations that were missed."""

    def __init__(
        self,
        brake: Brake,
        clock: Clock,
        outbox: Outbox,
        signals: Conditioner,
        state: BrakeState,
        memory: Memory,
        usage: SavedUsage,
        operations: int,
    ) -> None:
        self._brake = brake
        self._clock = clock
        self._outbox = outbox
        self._signals = signals
        self._state = state
        self._usage = usage
        self.counter = CounterCheck(brake, memory.counter, operations / max(clock.age_s, 3600.0))
        self._counter_was_read = False
        self._last_open = memory.last_open
        self._saved_open: LastOpen | None = None
        self._release_time_s: float | None = None
        self._closing = Switching(True, None, 0.0)
        self._provisional = ProvisionalSlip(memory.provisional_j)
        configured = (brake.inertia_kgm2, brake.shaft_torque_nm, brake.load_torque_nm)
        self.learned = memory.stops
        if self.learned.configured != configured:
            self.learned = SavedStops(configured=configured)

    @property
    def provisional_j(self) -> float:
        """Return the energy of slip that is neither booked nor disproved."""
        return self._provisional.energy_j

    @property
    def held_operations(self) -> int:
        """Return the operations that the PLC counted, and that a person must accept or reject."""
        return 0 if self.counter.held is None else self.counter.held.operations

    @property
    def unbooked_j(self) -> float:
        """Return the most energy that is held back, which widens the range of the total."""
        if not (operations := self.held_operations):
            return self.provisional_j
        booking, _ = estimate_counted(self._brake, self._usage, operations, 0.0)
        return self.provisional_j + booking.energy_j

    @property
    def identified_inertia_kgm2(self) -> float | None:
        """Return the inertia that the latest run-ups show, if any has."""
        return median(self.learned.inertias_kgm2) if self.learned.inertias_kgm2 else None

    def take(self, report: Report) -> list[Booked]:
        """Take a report of the brake state, and return what it adds to the ledger."""
        match report:
            case Commanded(closed=True, was_closed=True):
                self._count_engagement()  # the PLC counts it, though the brake never opened
                if self._state.shaft.stop_rpm is None:
                    return self._settle(None)
            case Switching():
                self._note_switching(report)
                # A switch that moves late was right all along.
                return self._settle(self._state.armature.known.switch_stuck_at is None or None)
            case Run():
                self._identify_inertia(report)
            case Engagement():
                return self._book_engagement(report)
            case ForcedSlip() if self._brake.device.kind != "tooth_clutch":
                return self._book_slip(report)
            case Overlap():
                wear = estimate_overlap(self._brake, report, 1 - report.reported_share)
                if wear.energy_high_j:
                    return [Booked(wear._replace(unix_s=self._clock.unix_at(report.end_s)))]
            case Resumed():
                return self._settle(None) + self._resume(report)
        return []

    def finish(self) -> list[Booked]:
        """Return the slip that is still in doubt, as a range."""
        return self._settle(None)

    def decide_count(self, entry: ServiceEntry) -> tuple[ServiceEntry, list[Booked]]:
        """Accept or reject the held operations, and return the whole entry and what it books.

        Raises InputError if none are held.
        """
        if self.counter.held is None:
            raise InputError("No step of the PLC's counter is waiting to be accepted or rejected.")
        operations = entry.held_operations or self.held_operations
        if entry.work is Work.ACCEPTED and not operations:
            raise InputError(
                "The counter does not show how many operations were missed. Give their number"
                " (--operations), or record `rejected`."
            )
        self.counter.release()
        entry = entry._replace(held_operations=operations)
        if entry.work is Work.REJECTED:
            return entry, []
        booking = self._counted(operations)
        end = Tally(entry.lifetime.plus(booking.totals), entry.margins.plus(booking.margins))
        return entry._replace(period=Period(entry.tally, end)), [Booked(booking, math.inf)]

    def forget_torque(self) -> None:
        """Begin the torque's baseline again, for a new brake."""
        self.learned = replace(self.learned, baseline=None)

    def restore(self, undone: Undone) -> None:
        """Bring back the torque's baseline or the held operations that an entry had removed."""
        before = undone.memory_before(Work.REPLACED)
        if before is not None and before.stops.configured == self.learned.configured:
            self.learned = replace(self.learned, baseline=before.stops.baseline)
        before = undone.memory_before(Work.ACCEPTED, Work.REJECTED)
        if before is not None and before.counter is not None and before.counter.held is not None:
            operations = before.counter.held.operations
            finding = f"Entry {undone.entry.number} was undone, so {operations:,} operations wait."
            self.counter.hold(operations, finding)

    def check_counter(self, value: float | None) -> list[Booked]:
        """Take the PLC's count, and return the operations that it proves were missed, if any."""
        age_s, state, counter = self._clock.age_s, self._state, self.counter
        self._note_counter_stood(age_s - state.step_s)
        self._counter_was_read = value is not None
        if value is None:
            return []
        if counter.read(value, age_s):
            self._outbox.changed(Change.SAVE)
        if state.phase is Phase.ENGAGING:
            return []  # the PLC may have counted an engagement that is yet to be seen
        if not (missed := counter.take_missed(self._signals.timers)):
            return []
        return [Booked(self._counted(missed), age_s - counter.even_age_s)]

    def interrupt(self) -> None:
        """Note how the brake was left, since whatever the next sample shows was missed."""
        clock, read_s = self._clock, self._signals.command_read_s
        self._last_open = self._open_state(read_s)
        self._note_counter_stood(clock.age_s - (clock.now_s - read_s))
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
        memory.stops, memory.provisional_j = self.learned, self.provisional_j
        memory.counter = self.counter.save() if Signal.COUNTER in self._brake.signals else None
        if memory.counter is not None and self._state.shaft.stop_rpm is not None:
            memory.counter.unseen += 1  # after a crash, `last_open` would count it again

    def _counted(self, operations: int) -> Booking:
        booking, self.counter.stop_fraction = estimate_counted(
            self._brake, self._usage, operations, self.counter.stop_fraction
        )
        return booking._replace(unix_s=self._clock.unix_s)

    def _count_engagement(self) -> None:
        self._note_counter_stood(self._clock.age_s - self._state.step_s)
        self.counter.saw_engagement(self._clock.age_s)

    def _note_counter_stood(self, until_age_s: float) -> None:
        if self._counter_was_read:  # the samples that were skipped had the same count
            self.counter.stood_until(until_age_s)

    def _identify_inertia(self, run: Run) -> None:
        brake, period_s = self._brake, self._signals.timing.speed_period_s
        speeds = fresh_speeds(run.samples, brake.poll_s, period_s, brake.standstill_rpm)
        found_kgm2 = identify_inertia_kgm2(run.samples, speeds, brake.still_rpm)
        if found_kgm2 is not None and self._brake.device.kind == "brake":
            inertias = (*self.learned.inertias_kgm2, found_kgm2)[-_KEPT_INERTIAS:]
            self.learned = replace(self.learned, inertias_kgm2=inertias)

    def _book_engagement(self, engagement: Engagement) -> list[Booked]:
        timing = self._signals.timing
        if Signal.SPEED in self._brake.signals:
            timing.learn_speed(engagement.samples)
        estimate = estimate_engagement(
            self._brake, engagement, timing.speed_instrument, self.learned
        )
        settled: list[Booked] = []
        if engagement.conflict is not None:
            estimate, settled = self._weigh_conflict(engagement.conflict, estimate)
        if engagement.is_opposed:
            estimate = Estimate(estimate.booking._replace(torque_nm=None), self.learned)
        self.learned = estimate.learned
        if estimate.lag is not None:
            timing.learn_speed_lag(estimate.lag)
        booking = estimate.booking._replace(
            unix_s=self._clock.unix_at(engagement.onset.likely_s),
            engage_time_s=self._closing.time_s,
            release_time_s=self._release_time_s,
            resolution_s=self._closing.resolution_s or None,
        )
        self._closing = self._closing._replace(time_s=None)
        return [*settled, Booked(booking, 0.0, estimate)]

    def _weigh_conflict(
        self, conflict: SwitchConflict, estimate: Estimate
    ) -> tuple[Estimate, list[Booked]]:
        """Let a stop decide between the brake and its switch. What stays open becomes a range."""
        armature, booking = self._state.armature, estimate.booking
        has_braked = (booking.torque_nm or 0.0) > _WORKING_TORQUE_SHARE * self._brake.torque_nm
        if has_braked and estimate.shows_onset:
            armature.overrule_switch("the stop that it made")
            return estimate, self._settle(False)
        is_jammed = conflict is SwitchConflict.OPENING and estimate.shows_onset is False
        # A shaft that came to rest under a jammed brake wore it too.
        is_wear = has_braked or (
            conflict is SwitchConflict.OPENING and booking.method in _FROM_SPEEDS
        )
        # Where no speed can tell, a brake whose coil was switched has most likely closed.
        is_wear = is_wear or (
            conflict is SwitchConflict.CLOSING and booking.method is Method.CONFIGURED_SPEED
        )
        if booking.stops and not (is_wear or not armature.known.switch_has_moved):
            booking = no_slip(booking.energy_high_j or 0.0)
        booking = booking._replace(estimated=True, torque_nm=None, energy_low_j=0.0)
        return Estimate(booking, self.learned), self._settle(is_jammed or None)

    def _book_slip(self, slip: ForcedSlip) -> list[Booked]:
        booking = estimate_slip(self._brake, slip, self.learned)
        booking = booking._replace(unix_s=self._clock.unix_at(slip.end_s))
        if slip.provisional:
            self._provisional.add(booking)
            self._outbox.changed(Change.SAVE)
            return []
        return [*self._settle(True), Booked(booking)]

    def _settle(self, happened: bool | None) -> list[Booked]:
        if not self._provisional.energy_j:
            return []
        if self._state.armature.known.switch_overruled_by:
            happened = False
        now_unix_s = self._clock.unix_s
        return [Booked(it._replace(unix_s=now_unix_s)) for it in self._provisional.settle(happened)]

    def _note_switching(self, switching: Switching) -> None:
        if switching.closed:
            self._closing = switching
            if switching.is_new:
                self._count_engagement()
        else:
            self._release_time_s = switching.time_s
        # With a speed, what a crash could hide is saved by `review` once the shaft turns.
        worth_saving = not (switching.closed or Signal.SPEED in self._brake.signals)
        self._outbox.changed(Change.SAVE if worth_saving else Change.SHOW)

    def _resume(self, resumed: Resumed) -> list[Booked]:
        last, self._last_open = self._last_open, None
        self._outbox.changed(Change.SAVE)
        if last is None or not (resumed.closed or last.stopping):
            return []
        uncommanded = not resumed.commanded_closed
        booking = estimate_unseen(self._brake, last, resumed.sample, uncommanded=uncommanded)
        self._count_engagement()
        return [Booked(booking._replace(unix_s=self._clock.unix_s), self._clock.age_s - last.age_s)]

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
