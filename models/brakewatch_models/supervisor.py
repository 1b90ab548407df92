"""Supervise one brake: samples, time and commands go in; events and a status come out.

It only calls the stages in their order: conditioning, brake state, estimation, wear and rules.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from dataclasses import replace

from brakewatch_models import duty
from brakewatch_models.alarm_board import AlarmBoard
from brakewatch_models.brake import Brake
from brakewatch_models.clock import Clock, certain_downtime_s
from brakewatch_models.commands import Command, Maintain, check_note
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.conditioning.scan_buffer import Inlet
from brakewatch_models.events import Event, ServiceEntry, Work
from brakewatch_models.journal.waveforms import WaveformRecorder
from brakewatch_models.measurements.measurement import HeldTorque, Measurement, SensedGap
from brakewatch_models.measurements.meters import meters_for
from brakewatch_models.outbox import Change, Outbox
from brakewatch_models.rules.rule import Stages
from brakewatch_models.rules.rule_set import RuleSet
from brakewatch_models.saved import Memory, Saved
from brakewatch_models.signals import Instant, Sample, Signal
from brakewatch_models.state.grips import UnitGrips as UnitGrips
from brakewatch_models.state.machine import BrakeState
from brakewatch_models.state.overlap import OverlapWitness
from brakewatch_models.state.reports import Engagement, Report
from brakewatch_models.status import BrakeStatus, State
from brakewatch_models.wear.bookkeeper import Booked, Bookkeeper
from brakewatch_models.wear.counter import after_unknown_downtime
from brakewatch_models.wear.entry_drafts import Tallies
from brakewatch_models.wear.life import Life
from brakewatch_models.wear.service_record import Undone
from brakewatch_models.wear.settings import describe_changes, settings_of

_CHANGES_MEMORY = (Work.ADJUSTED, Work.REPLACED, Work.CORRECTED, Work.ACCEPTED, Work.REJECTED)
# For a caller that never ticks. After a tick it waits so long that its timer is never the next.
_REVIEW_S, _REVIEW_AFTER_TICK_S = 1.25, 2.5


class Supervisor:
    """Keep all that is known of one brake. It does no I/O, and learns the time from its caller."""

    def __init__(
        self,
        brake: Brake,
        now: Instant,
        saved: Saved | None = None,
        *,
        grace_s: float = 0.0,
        on_change: Callable[[Change], None] | None = None,
        scales: Mapping[Signal, float] | None = None,
        unit: UnitGrips | None = None,
    ) -> None:
        """Begin, or go on from what was saved. `grace_s` allows for a slow first connection.

        `scales` are those that the source applies, and only serve to record a change of one.
        The supervisors of a clutch and brake unit's parts share one `unit`.
        """
        self._unit = unit
        self.brake = brake  # as it is configured, whatever pace its source has
        self._grace_s = grace_s
        self._outbox = Outbox(on_change)
        saved = saved or Saved(Memory(*now))
        self._settings = saved.memory.settings | settings_of(brake, scales or {})
        self._start(brake, now, saved)
        if describe_changes(saved.memory.settings, self._settings):
            self._enter(self._life.draft_change(saved.memory, self._settings))

    def follow_pace(self, sampling_s: float, delivery_delay_s: float) -> None:
        """Go on with samples that are this far apart, and that come up to this late.

        A source calls this once it knows what its PLC grants. No wear and no alarm is lost.
        """
        poll_s, old = max(self.brake.poll_s, sampling_s), self._paced_brake
        new = replace(self.brake, poll_s=poll_s, delivery_delay_s=delivery_delay_s)
        if (new.poll_s, new.lost_after_s) != (old.poll_s, old.lost_after_s):
            self.finish()
            saved = self.save()
            self._start(new, Instant(saved.memory.monotonic_s, saved.memory.unix_s), saved)

    @property
    def lost_after_s(self) -> float:
        """Return for how long a signal may be bad or silent, at its source's present pace."""
        return self._paced_brake.lost_after_s

    def _start(self, brake: Brake, now: Instant, saved: Saved) -> None:
        memory, outbox, grace_s = saved.memory, self._outbox, self._grace_s
        then = Instant(memory.monotonic_s, memory.unix_s)
        self._clock = clock = Clock.resume(memory, now)
        away_s = max(0.0, clock.age_s - memory.age_s)
        if memory.counter is not None and abs(now.unix_s - then.unix_s - away_s) > 1:
            memory = replace(memory, counter=after_unknown_downtime(memory.counter))
        self._paced_brake = brake
        self._signals = signals = Conditioner(brake, memory.timing, clock.now_s, grace_s)
        self._waveforms = WaveformRecorder(signals, clock, outbox)
        self._state = state = BrakeState(brake, signals, memory, away_s)
        self._meters = meters_for(brake, signals, state)
        self._overlap = self._unit and OverlapWitness(brake, signals, state, self._unit)
        self._life = life = Life(brake, clock, saved, clock.now_s - certain_downtime_s(then, now))
        self._books = Bookkeeper(
            brake,
            clock,
            outbox,
            signals,
            state,
            memory,
            life.usage.recent,
            life.lifetime.operations,
        )
        self._board = AlarmBoard(clock, outbox, memory.alarms, self._waveforms.record_alarm)
        self._rules = RuleSet(
            Stages(brake, clock, signals, state, self._books, life, self._board), memory
        )
        self._has_counter = Signal.COUNTER in brake.signals
        self.inlet = Inlet(self.observe, signals.attach)  # like `observe`, for a scan buffer
        self._review()

    def observe(self, sample: Sample, steady: bool = False) -> None:
        """Take a sample. One that is older than the one before it is ignored.

        `steady` vouches that nothing was missed since that one, however long ago it was.
        """
        if (valid := self._signals.accept(sample, steady)) is not None:
            self._evaluate(valid)

    def skip_idle(self, samples: Iterator[Sample], until_s: float) -> Sample | None:
        """Take the samples before this time that need no evaluation, and return the next other.

        This is quicker than `observe` for a recording. Give that the returned sample.
        """
        return self._signals.skip_idle(samples, until_s)

    def join(self, lane: object) -> None:
        """Do nothing. This is kept for older programs."""

    def samples_lost_at_s(self) -> float:
        """Return when `tick` would find that the samples have ended, unless another comes."""
        if self._state.is_blind:
            return math.inf
        return self._signals.catch_up() + self.lost_after_s

    def tick(self, now: Instant) -> None:
        """Let time pass, about once a second: samples that do not come cannot tell of it."""
        self._clock.set(now)
        self._catch_up()
        if self._clock.now_s > self.samples_lost_at_s():
            self._signals.note_silence()
            self._lose_command(self._clock.now_s)
        self._review(_REVIEW_AFTER_TICK_S)
        self._signals.deadband.follow_timers()

    def execute(
        self,
        command: Command,
        user: str,
        now: Instant,
        recorded_model: str | None = None,
        tallies: Tallies | None = None,
    ) -> None:
        """Carry out a person's command. Raises InputError, and then has changed nothing.

        `recorded_model` is the one that the wear so far was booked against, if that is another.
        `tallies` say what had been booked by each of the command's `dates_unix_s`.
        """
        check_note(command.note)
        self._clock.set(now)
        self._catch_up()
        self._signals.timers.evaluate_next()
        self._signals.deadband.follow_timers()
        if isinstance(command, Maintain):
            self._maintain(self._life.draft(command, user, tallies or {}), recorded_model)
        else:
            self._board.execute(command, user)

    def finish(self) -> None:
        """Book a stop that is under way as an estimate, because no more samples will come."""
        self._pass_on(self._state.lose_shaft(self._catch_up()))
        if self._overlap:
            self._pass_on(self._overlap.finish())
        self._book(self._books.finish())
        self._waveforms.report(math.inf)
        self._signals.deadband.follow_timers()

    def take_events(self) -> list[Event]:
        """Return the events since the last call."""
        return self._outbox.take()

    def save(self) -> Saved:
        """Return the state. It holds all events so far, so store the two in one transaction."""
        clock, life, now_s = self._clock, self._life, self._catch_up()
        memory = Memory(now_s, clock.unix_s, clock.age_s, self._state.unsupervised_s(now_s))
        memory.alarms, memory.heat = self._board.save(), life.heat.save(now_s)
        memory.usage, memory.dates, memory.settings = life.usage.save(), clock.dates, self._settings
        memory.gap, memory.brake_test = life.gap.saved, life.brake_test
        memory.timing = self._signals.timing.saved
        self._state.save(memory)
        self._books.save(memory)
        self._rules.save(memory)
        return Saved(memory, life.lifetime, life.record, life.last_stop, life.margins)

    def status(self) -> BrakeStatus:
        """Return what is known of the brake now."""
        now_s, clock, board, life = self._catch_up(), self._clock, self._board, self._life
        history, armature = self._signals.history, self._state.armature
        closed = armature.closed if armature.sensed is None else armature.sensed
        is_read = now_s - history.latest_s <= self.lost_after_s
        state = State.ENGAGED if closed else State.RELEASED
        if closed is None or self._signals.is_lost(self.brake.position_signal):
            state = State.UNKNOWN
        return BrakeStatus(
            self._paced_brake,
            clock.unix_s,
            state,
            board.health,
            False if board.blocks_start else (None if state is State.UNKNOWN else True),
            life.fitted,
            life.lifetime,
            life.forecast(),
            life.heat.duty_ratio(now_s),
            None if closed is None else life.heat.stops_per_minute(now_s),
            duty.allowed_per_minute(self.brake.device, life.typical_stop_j),
            life.heat.cooldown_remaining_s(now_s),
            max(0.0, self._state.unsupervised_s(now_s) - clock.false_downtime_s),
            board.standing,
            (is_read and history.latest) or Sample(now_s),
            clock.unix_at(history.latest_s) if history.latest else None,
            life.last_stop,
            life.energy_low_j,
            life.energy_high_j + self._books.unbooked_j,
            self._signals.timing.published(),
            self._books.identified_inertia_kgm2,
            life.last_proof,
            self._books.held_operations,
        )

    def _maintain(self, entry: ServiceEntry, recorded_model: str | None) -> None:
        if (former_model := recorded_model or self.brake.device.model) != entry.model:
            entry = entry._replace(former_model=former_model)
        if entry.work in _CHANGES_MEMORY:
            entry = entry._replace(memory_before=deepcopy(self.save().memory))
        if entry.work in (Work.ACCEPTED, Work.REJECTED):
            entry, booked = self._books.decide_count(entry)
            self._book(booked)
        self._enter(entry)

    def _enter(self, entry: ServiceEntry) -> None:
        self._outbox.put(entry := self._life.enter(entry), Change.URGENT)
        if entry.work is Work.REPLACED:
            self._books.forget_torque()
        self._rules.take(entry)
        if entry.work is Work.UNDO:
            self._books.restore(undone := Undone(self._life.record))
            self._rules.take(undone)
        self._rules.review()

    def _evaluate(self, sample: Sample) -> None:
        signals, state, time_s = self._signals, self._state, sample.time_s
        if time_s > self._clock.now_s:
            self._clock.now_s = time_s
        if not state.is_blind and time_s - signals.command_read_s > signals.lost_after_s:
            self._lose_command(math.nextafter(time_s, -math.inf))
        if sample.command is not None:
            reports = state.observe(sample)
            for meter in self._meters:
                if (measurement := meter.observe(sample, reports)) is not None:
                    self._measure(measurement)
            if self._overlap:
                reports = self._overlap.observe(sample, reports)
            if reports:
                self._pass_on(reports)
            if self._has_counter:
                self._book(self._books.check_counter(sample.counter))
        self._rules.evaluate(sample)
        if signals.timers.reached(self._review_due_s):
            self._review()
        signals.deadband.follow(sample)

    def _pass_on(self, reports: list[Report]) -> None:
        for report in reports:
            self._rules.take(report)
            if booked := self._books.take(report):
                self._book(booked)
                if isinstance(report, Engagement) and booked[-1].booking.stops:
                    self._waveforms.record_stop(booked[-1].booking.unix_s, report)

    def _measure(self, measurement: Measurement) -> None:
        self._life.measure(measurement)
        self._rules.take(measurement)
        if isinstance(measurement, SensedGap | HeldTorque):  # any other has a booking to follow
            self._outbox.changed(Change.SAVE)

    def _book(self, booked: list[Booked]) -> None:
        for booking, ago_s, estimate in booked:
            self._outbox.put(booking)
            self._life.add(booking, ago_s)
            self._rules.take(booking)
            if estimate is not None:
                self._rules.take(estimate)

    def _lose_command(self, last_s: float) -> None:
        self._pass_on(self._state.lose_shaft(last_s))
        self._books.interrupt()
        self._state.lose_command()

    def _review(self, next_in_s: float = _REVIEW_S) -> None:
        self._review_due_s = self._clock.now_s + next_in_s
        self._signals.timers.reached(self._review_due_s)
        self._board.end_expired_shelving()
        self._rules.review()
        self._books.review()
        self._waveforms.report(self._clock.now_s)
        self._signals.history.trim(min(self._state.needed_from_s, self._waveforms.needed_from_s))

    def _catch_up(self) -> float:
        """Move the clock on to the newest sample, which may have been skipped, and return it."""
        self._clock.now_s = now_s = max(self._clock.now_s, self._signals.catch_up())
        return now_s
