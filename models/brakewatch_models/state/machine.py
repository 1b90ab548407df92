"""Run the state machine of `phases`: hear the witnesses, and report what has happened."""

import math
from dataclasses import replace

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.saved import Memory
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.armature import Armature
from brakewatch_models.state.phases import FORCED_SLIP_PHASES, TRANSITIONS, Phase, Trigger
from brakewatch_models.state.reports import (
    Commanded,
    Engagement,
    Onset,
    Report,
    Resumed,
    Run,
    SwitchConflict,
    Switching,
)
from brakewatch_models.state.shaft import ContactWitness, ShaftWitness
from brakewatch_models.state.speed_witness import SpeedWitness

_BEFORE_STOP_S = 0.3
_LONGEST_RUN_UP_S = 15.0
_COMMANDS = {True: Trigger.COMMANDED_CLOSED, False: Trigger.COMMANDED_OPEN}
_POSITIONS = {True: Trigger.CLOSED, False: Trigger.OPENED}
_SHAFT_UNSEEN = frozenset({Trigger.OPENED, Trigger.SHAFT_LOST, Trigger.COMMAND_LOST})


class BrakeState:
    """This is the phase that one brake is in, and the witnesses that it follows from."""

    def __init__(self, brake: Brake, signals: Conditioner, memory: Memory, away_s: float) -> None:
        self._brake = brake
        self._signals = signals
        self.phase = Phase.UNKNOWN
        known = replace(memory.witnesses)
        if Signal.SWITCH not in brake.signals:
            known.switch_stuck_at, known.switch_overruled_by = None, ""
        self.armature = Armature(brake, signals, known)
        self.shaft = _shaft_witness(brake, self.armature, signals)
        self.step_s = 0.0  # since the command was read before the latest sample
        self.is_blind = True  # the phase is UNKNOWN
        self._unsupervised_s = memory.unsupervised_s + away_s
        self._blind_since_s = signals.command_read_s
        self._shows_runs = {Signal.SPEED, Signal.MOTOR_TORQUE} <= brake.signals
        self._run_from_s = self._stop_from_s = math.inf
        self._stop: tuple[Onset, SwitchConflict | None] | None = None
        self._reports: list[Report] = []

    @property
    def needed_from_s(self) -> float:
        """Return the time of the oldest sample that a run or a stop under way needs."""
        return min(self._run_from_s, self._stop_from_s)

    def observe(self, sample: Sample) -> list[Report]:
        """Take a valid sample that has a command, and return what it has shown."""
        armature, self._reports = self.armature, []
        was_closed, was_in_conflict = armature.closed, armature.in_conflict and armature.is_overdue
        previous_s = sample.time_s if self.is_blind else self._signals.command_read_s
        self.step_s = sample.time_s - previous_s
        if self.is_blind:
            self._unsupervised_s, self.is_blind = self.unsupervised_s(sample.time_s), False
        is_new_command = armature.follow_command(sample, previous_s)
        if self._shows_runs:
            self._follow_run(sample.time_s, previous_s, is_new_command)
        movement = armature.follow_position(sample, previous_s)
        closed, commanded_closed = bool(armature.closed), bool(armature.commanded_closed)
        if closed != was_closed:
            self._fire(_POSITIONS[closed])
        if was_closed is None:
            self._reports.append(Resumed(sample, closed, commanded_closed))
        elif movement is not None:
            self._report_movement(movement)
        elif is_new_command and commanded_closed and was_closed and was_in_conflict:
            self._end_release_in_conflict()
        self._fire(_COMMANDS[commanded_closed])
        if closed:
            self._follow_shaft(sample)
        if is_new_command:
            self._reports.append(Commanded(commanded_closed, bool(was_closed)))
        return self._reports

    def lose_shaft(self, last_s: float) -> list[Report]:
        """End the stop or the slip that is under way, whose last sample is of this time."""
        self._reports = []
        self._fire(Trigger.SHAFT_LOST, last_s)
        self._signals.timers.evaluate_next()
        return self._reports

    def lose_command(self) -> None:
        """Go to UNKNOWN, after `lose_shaft`. The next sample shows a state and not an edge."""
        self._fire(Trigger.COMMAND_LOST)
        self.armature.forget()
        self.is_blind, self._blind_since_s = True, self._signals.command_read_s
        self._run_from_s = math.inf

    def unsupervised_s(self, now_s: float) -> float:
        """Return the total time in which the command was not read, downtime included."""
        blind_s = max(0.0, now_s - self._blind_since_s) if self.is_blind else 0.0
        return self._unsupervised_s + blind_s

    def save(self, memory: Memory) -> None:
        """Write what is known of the witnesses."""
        memory.witnesses = replace(self.armature.known)

    def _fire(self, trigger: Trigger, until_s: float = math.inf) -> None:
        if (phase := TRANSITIONS[self.phase].get(trigger)) is None:
            return
        if self._stop is not None:
            (onset, conflict), self._stop = self._stop, None
            samples = self._signals.history.between(self._stop_from_s, until_s)
            self._reports.append(
                self.shaft.end_stop(onset, samples, trigger)._replace(conflict=conflict)
            )
            self._stop_from_s = math.inf
        if self.phase in FORCED_SLIP_PHASES and phase not in FORCED_SLIP_PHASES:
            self._report_slip(trigger)
        if trigger in _SHAFT_UNSEEN:
            self.shaft.forget()
        self.phase = phase

    def _follow_shaft(self, sample: Sample) -> None:
        if trigger := self.shaft.observe(self.phase, sample, self.step_s):
            self._fire(trigger)
            self._fire(_COMMANDS[bool(self.armature.commanded_closed)])
            self._signals.timers.evaluate_next()
        if self.phase in FORCED_SLIP_PHASES:
            self._signals.timers.evaluate_next()  # these phases are transient
            self._report_slip(None)

    def _report_slip(self, ended_by: Trigger | None) -> None:
        driven, in_conflict = self.phase is not Phase.SLIPPING, self.armature.in_conflict
        slips = self.shaft.take_slip(ended_by)
        if ended_by is Trigger.OPENED and self.armature.known.switch_overruled_by:
            return  # it was open all the time
        for slip in slips:
            provisional = in_conflict or ended_by is Trigger.MAY_HAVE_CLOSED
            self._reports.append(slip._replace(driven=driven, provisional=provisional))

    def _follow_run(self, time_s: float, previous_s: float, is_new_command: bool) -> None:
        commanded_closed = self.armature.commanded_closed
        if self._run_from_s < time_s and (
            commanded_closed or self._signals.timers.reached(self._run_from_s + _LONGEST_RUN_UP_S)
        ):
            until_s = previous_s - self._signals.timing.renewal_s
            self._reports.append(Run(self._signals.history.between(self._run_from_s, until_s)))
            self._run_from_s = math.inf
        elif is_new_command and not commanded_closed:
            self._run_from_s = time_s

    def _report_movement(self, movement: Switching) -> None:
        armature = self.armature
        if not (movement.closed and movement.is_new):
            self._reports.append(movement)
            return
        onset, known = armature.onset(), armature.known
        self._reports.append(movement._replace(uncommanded=onset.uncommanded))
        is_unproven = known.switch_stuck_at is not None and not known.switch_overruled_by
        self._begin_stop(onset, SwitchConflict.CLOSING if is_unproven else None)

    def _end_release_in_conflict(self) -> None:
        """Follow the stop that the brake will now make, if it was open in spite of its switch."""
        if self.phase is Phase.DRAGGING or not self._brake.sees_slip:
            self._fire(Trigger.MAY_HAVE_CLOSED)
            self._begin_stop(self.armature.onset(), SwitchConflict.OPENING)

    def _begin_stop(self, onset: Onset, conflict: SwitchConflict | None) -> None:
        history, period_s = self._signals.history, self._signals.timing.speed_period_s
        before_s = max(_BEFORE_STOP_S, 2.5 * period_s) + max(0.0, 2 * onset.cause_error_s - 0.05)
        from_s = onset.cause_s - before_s
        samples = history.between(from_s)
        if not samples or samples[0].time_s > onset.cause_s:  # it fell between two late samples
            from_s -= self._brake.lost_after_s
            samples = history.between(from_s)
        if self.shaft.begin_stop(onset, samples):
            self._stop, self._stop_from_s = (onset, conflict), from_s
        else:
            self._reports.append(Engagement(onset, samples, conflict=conflict))


def _shaft_witness(brake: Brake, armature: Armature, signals: Conditioner) -> ShaftWitness:
    if Signal.SPEED in brake.signals:
        return SpeedWitness(brake, armature, signals)
    if brake.sees_slip:
        return ContactWitness(brake, armature, signals)
    return ShaftWitness(brake, armature)
