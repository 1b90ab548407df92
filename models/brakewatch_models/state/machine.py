"""Runs the state machine of `phases`: it hears the witnesses, and reports what has happened."""

import math

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.armature import Armature
from brakewatch_models.state.phases import (
    FORCED_SLIP_PHASES,
    TRANSIENT_PHASES,
    TRANSITIONS,
    Phase,
    Trigger,
)
from brakewatch_models.state.reports import (
    Commanded,
    Engagement,
    Onset,
    Report,
    Resumed,
    Switching,
)
from brakewatch_models.state.shaft import ContactWitness, ShaftWitness
from brakewatch_models.state.speed_witness import SpeedWitness

BEFORE_STOP_S = 0.3
_COMMANDS = {True: Trigger.COMMANDED_CLOSED, False: Trigger.COMMANDED_OPEN}
_POSITIONS = {True: Trigger.CLOSED, False: Trigger.OPENED}
_SHAFT_UNSEEN = frozenset({Trigger.OPENED, Trigger.SHAFT_LOST, Trigger.COMMAND_LOST})


class BrakeState:
    """The phase that one brake is in, and the witnesses that it follows from."""

    def __init__(self, brake: Brake, signals: Conditioner, unsupervised_s: float) -> None:
        self._brake = brake
        self._signals = signals
        self.phase = Phase.UNKNOWN
        self.armature = Armature(brake, signals)
        self.shaft = _shaft_witness(brake, self.armature, signals)
        self.step_s = 0.0  # since the command was read before the latest sample
        self.stop_from_s = math.inf  # where the samples of the stop under way begin
        self.is_blind = True  # the phase is UNKNOWN
        self._unsupervised_s = unsupervised_s
        self._blind_since_s = signals.command_read_s
        self._stop: Onset | None = None
        self._reports: list[Report] = []

    def observe(self, sample: Sample) -> list[Report]:
        """Take a valid sample that has a command, and return what it has shown."""
        armature, self._reports = self.armature, []
        was_closed = armature.closed
        previous_s = sample.time_s if was_closed is None else self._signals.command_read_s
        self.step_s = sample.time_s - previous_s
        if self.is_blind:
            self._unsupervised_s, self.is_blind = self.unsupervised_s(sample.time_s), False
        is_new_command = armature.follow_command(sample, previous_s)
        moved = armature.follow_position(sample, previous_s)
        closed, commanded_closed = bool(armature.closed), bool(armature.commanded_closed)
        if closed != was_closed:
            self._fire(_POSITIONS[closed])
            if was_closed is None:
                self._reports.append(Resumed(sample, closed, commanded_closed))
            elif moved:
                self._report_movement(closed)
        self._fire(_COMMANDS[commanded_closed])
        if closed and (trigger := self.shaft.observe(self.phase, sample, self.step_s)):
            self._fire(trigger)
            self._fire(_COMMANDS[commanded_closed])
        if self.phase in TRANSIENT_PHASES or self.shaft.turning:
            self._signals.timers.evaluate_next()
            if self.phase in FORCED_SLIP_PHASES:
                self._reports += self.shaft.take_slip(None)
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

    def unsupervised_s(self, now_s: float) -> float:
        """Return the total time in which the command was not read, downtime included."""
        return self._unsupervised_s + (
            max(0.0, now_s - self._blind_since_s) if self.is_blind else 0
        )

    def _fire(self, trigger: Trigger, until_s: float = math.inf) -> None:
        if (phase := TRANSITIONS[self.phase].get(trigger)) is None:
            return
        if self._stop is not None:
            samples = self._signals.history.between(self.stop_from_s, until_s)
            self._reports.append(self.shaft.end_stop(self._stop, samples, trigger))
            self._stop, self.stop_from_s = None, math.inf
        if self.phase in FORCED_SLIP_PHASES and phase not in FORCED_SLIP_PHASES:
            self._reports += self.shaft.take_slip(trigger)
        if trigger in _SHAFT_UNSEEN:
            self.shaft.forget()
        self.phase = phase

    def _report_movement(self, closed: bool) -> None:
        armature, history = self.armature, self._signals.history
        switching = Switching(closed, armature.switching_time_s, armature.resolution_s)
        if not closed:
            self._reports.append(switching)
            return
        onset = armature.onset()
        self._reports.append(switching._replace(uncommanded=onset.uncommanded))
        from_s = onset.cause_s - max(BEFORE_STOP_S, 2.5 * self._brake.poll_s)
        if not history.between(from_s, onset.cause_s):  # it fell between two late samples
            from_s -= self._brake.lost_after_s
        samples = history.between(from_s)
        if self.shaft.begin_stop(onset, samples):
            self._stop, self.stop_from_s = onset, from_s
        else:
            self._reports.append(Engagement(onset, samples))


def _shaft_witness(brake: Brake, armature: Armature, signals: Conditioner) -> ShaftWitness:
    if Signal.SPEED in brake.signals:
        return SpeedWitness(brake, armature, signals)
    return (ContactWitness if brake.sees_slip else ShaftWitness)(brake, armature)
