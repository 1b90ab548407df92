"""Find which readings can be believed."""

import math

from brakewatch_models.brake import Brake
from brakewatch_models.physics import RAD_S_PER_RPM
from brakewatch_models.signals import FIELD_INDEX, SIGNAL_TABLE, Range, Sample, Signal

_LONGEST_DROPOUT_S = 0.6
_MOST_TORQUES = 4  # times the brake's, for a drive and a load together
_BEYOND_SPEED_SHARE = 1.1


def valid_ranges(brake: Brake) -> dict[Signal, Range]:
    """Return the range in which each signal can be a true reading of this brake."""
    return {signal: row.valid(brake) for signal, row in SIGNAL_TABLE.items()}


class Validator:
    """Replace by None each reading that no working instrument on this brake could give."""

    def __init__(self, brake: Brake) -> None:
        self._brake = brake
        self._ranges = [
            (FIELD_INDEX[signal], low, high)
            for signal, (low, high) in valid_ranges(brake).items()
            if signal in brake.signals
        ]
        self._absent = len(Signal) - len(self._ranges)
        inertia_kgm2 = max(brake.inertia_kgm2, 1e-12)
        self._most_rpm_s = _MOST_TORQUES * brake.shaft_torque_nm / inertia_kgm2 / RAD_S_PER_RPM
        self._beyond_rpm = _BEYOND_SPEED_SHARE * brake.speed_rpm
        self.jump_limits_rpm = (-self._beyond_rpm, self._beyond_rpm)
        self._jumped_to_rpm: float | None = None
        self._fell_s, self._fell_from_rpm = -math.inf, 0.0

    def validate(self, sample: Sample, last: Sample | None) -> Sample:
        """Return the sample without its invalid readings and the signals that are not wired."""
        for index, low, high in self._ranges:
            value = sample[index]
            if value is None or not low <= value <= high:
                sample = self._within_ranges(sample)
                break
        else:
            if sample.count(None) != self._absent:
                sample = self._within_ranges(sample)
        if (speed_rpm := sample.speed_rpm) is None or self._ends_dropout(sample, speed_rpm, last):
            return sample
        if self._is_jump(sample, speed_rpm, last):
            return sample._replace(speed_rpm=None)
        return sample

    def _within_ranges(self, sample: Sample) -> Sample:
        fields = list(Sample(sample.time_s))
        for index, low, high in self._ranges:
            if (value := sample[index]) is not None and low <= value <= high:
                fields[index] = value
        return Sample._make(fields)

    def _ends_dropout(self, sample: Sample, speed_rpm: float, last: Sample | None) -> bool:
        """Find the return from a false zero, which would look like a jump from standstill."""
        if speed_rpm == 0 and last is not None and last.speed_rpm:
            self._fell_s, self._fell_from_rpm = sample.time_s, last.speed_rpm
        elif sample.time_s - self._fell_s < _LONGEST_DROPOUT_S:
            return 0 < speed_rpm / self._fell_from_rpm < 1.2
        return False

    def _is_jump(self, sample: Sample, speed_rpm: float, last: Sample | None) -> bool:
        """Find a fault code that a PLC has scaled: it comes at once, and then stands still."""
        brake = self._brake
        if (jumped_rpm := self._jumped_to_rpm) is not None:
            if abs(speed_rpm - jumped_rpm) <= brake.standstill_rpm / 2:
                return True
            self._jumped_to_rpm = None
            if abs(speed_rpm - jumped_rpm) < 0.5 * brake.speed_rpm:
                return False  # it moves, so it is a speed
        # Under a closed brake, such a speed is doubted until it moves, unless we saw it build up.
        seen_rpm = abs(last.speed_rpm or 0.0) if last else 0.0
        if (
            sample.command == brake.closes_when_on
            and seen_rpm <= brake.standstill_rpm
            and abs(speed_rpm) > self._beyond_rpm
        ):
            self._jumped_to_rpm = speed_rpm
            return True
        if last is None or (last_rpm := last.speed_rpm) is None:
            return False
        step_rpm = abs(speed_rpm - last_rpm)
        if step_rpm <= self._most_rpm_s * max(sample.time_s - last.time_s, brake.poll_s):
            return False
        # The inertia may be a guess, so only a jump that is odd in a second way counts.
        from_holding = (
            sample.command == last.command == brake.closes_when_on
            and abs(last_rpm) <= brake.standstill_rpm
            and step_rpm > 0.1 * brake.speed_rpm + 2 * brake.standstill_rpm
        )
        beyond_speed = (
            max(abs(speed_rpm), step_rpm) > self._beyond_rpm
            and step_rpm > 0.5 * brake.speed_rpm
            and (abs(speed_rpm) > abs(last_rpm) or speed_rpm * last_rpm < 0)
        )
        if abs(speed_rpm) > brake.standstill_rpm and (from_holding or beyond_speed):
            self._jumped_to_rpm = speed_rpm
        return self._jumped_to_rpm is not None
