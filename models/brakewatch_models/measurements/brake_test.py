"""Recognise a brake test: the drive pushes against the closed brake, and lets go again.

A push that ends in a release is the start of a run, and one in which the shaft turns proves
nothing. Neither is reported.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, median_low

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.measurements.measurement import HeldTorque, Meter
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.machine import BrakeState
from brakewatch_models.state.phases import Phase
from brakewatch_models.state.reports import Report, Resumed

# A push must exceed both, since a drive takes up its load against the brake before each lift.
_LEAST_RATED_SHARE, _LEAST_LOAD_SHARE = 0.3, 1.15
_HELD_FOR_S = 0.5
_READ_EVERY_S = 0.1
_CREEP_SHARE = 0.25  # of the standstill speed, in the mean over a push


@dataclass(slots=True)
class _Push:
    began_s: float
    rest_rpm: float  # what the speed signal read before it
    held_nm: float = 0.0
    rpm_sum: float = 0.0
    readings: int = 0
    read_s: float = -math.inf
    ended_s: float | None = None


class BrakeTestMeter(Meter):
    """Report the highest torque that the brake held for half a second of a test."""

    def __init__(self, brake: Brake, signals: Conditioner, state: BrakeState) -> None:
        super().__init__(brake, signals, state)
        self._least_nm = max(
            _LEAST_RATED_SHARE * brake.shaft_torque_nm, _LEAST_LOAD_SHARE * brake.load_torque_nm
        )
        signals.deadband.add_limits(Signal.MOTOR_TORQUE, -self._least_nm, self._least_nm)
        self._was_idle = False  # a filtered torque that is only dying away is no push
        self._push: _Push | None = None

    @staticmethod
    def applies_to(brake: Brake) -> bool:
        """Return whether signals show both the push and the shaft; a drive's frequency does not."""
        by_frequency = Signal.SPEED in brake.signals and brake.speed_from == "drive"
        sees_shaft = brake.sees_slip and not by_frequency
        return brake.device.kind == "brake" and Signal.MOTOR_TORQUE in brake.signals and sees_shaft

    def observe(self, sample: Sample, reports: Sequence[Report]) -> HeldTorque | None:
        """Take a sample, and return a test once the shaft is known to have stayed still."""
        state, push, motor_nm = self._state, self._push, sample.motor_torque_nm
        is_holding = state.phase is Phase.HOLDING and state.shaft.turning is False
        if motor_nm is None or not is_holding or any(isinstance(it, Resumed) for it in reports):
            self._was_idle, self._push = False, None
            is_next_run = state.phase in (Phase.RELEASING, Phase.RELEASED)
            return self._result(push) if push and push.ended_s and is_next_run else None
        if abs(motor_nm) >= self._least_nm:
            if push is None and self._was_idle:
                push = self._push = _Push(sample.time_s, self._mean_rpm(sample.time_s - 1.0))
            if push is not None:
                self._follow(push, sample.time_s)
            return None
        self._was_idle = True
        if push is None:
            return None
        push.ended_s = push.ended_s or sample.time_s
        timing = self._signals.timing
        if not self._timers.reached(
            push.ended_s + timing.speed_delay_bound_s + timing.speed_period_s
        ):
            return None
        self._push = None
        return self._result(push)

    def _follow(self, push: _Push, time_s: float) -> None:
        if push.ended_s is not None:
            push.began_s, push.ended_s = time_s, None
        if self._timers.reached(push.read_s + _READ_EVERY_S):
            push.rpm_sum += self._mean_rpm(max(push.read_s, push.began_s - _READ_EVERY_S))
            push.readings += 1
            push.read_s = time_s
            self._timers.reached(time_s + _READ_EVERY_S)
            if time_s - push.began_s >= _HELD_FOR_S:
                samples = self._signals.history.between(time_s - _HELD_FOR_S - self._brake.poll_s)
                push.held_nm = max(push.held_nm, median_low(map(self._on_brake_nm, samples)))

    def _result(self, push: _Push) -> HeldTorque | None:
        creep_rpm = abs(push.rpm_sum / push.readings - push.rest_rpm)
        if push.held_nm <= 0 or creep_rpm > _CREEP_SHARE * self._brake.standstill_rpm:
            return None
        return HeldTorque(push.held_nm / self._brake.brakes_on_shaft)

    def _on_brake_nm(self, sample: Sample) -> float:
        """Return the least torque on the brakes: the load may take some of the motor's."""
        brake, motor_nm, load_nm = self._brake, sample.motor_torque_nm or 0.0, sample.load_torque_nm
        if brake.load == "gravity" and motor_nm < 0:
            return abs(load_nm or 0.0) - motor_nm
        return abs(motor_nm) - (brake.load_torque_nm if load_nm is None else abs(load_nm))

    def _mean_rpm(self, after_s: float) -> float:
        speeds_rpm = [it.speed_rpm or 0.0 for it in self._signals.history.between(after_s)]
        return fmean(speeds_rpm or [0.0])
