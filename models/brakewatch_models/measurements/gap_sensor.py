"""Read the air gap from a sensor. There is a gap only while the armature has dropped out."""

import math
from collections import deque
from collections.abc import Sequence
from statistics import median

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.measurements.measurement import Meter, SensedGap
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.machine import BrakeState
from brakewatch_models.state.reports import Report

_SETTLING_S = 0.25
_READ_EVERY_S, _FIRST_READ_EVERY_S = 1.0, 0.05
_READINGS_IN_MEDIAN = 5
_STEP_MM = 0.01
_LEAST_SHARE = 0.5  # of the nominal gap; less is a sensor that is dead or has no zero


class GapSensorMeter(Meter):
    """Report the median of the latest readings whenever it has moved by a step."""

    def __init__(self, brake: Brake, signals: Conditioner, state: BrakeState) -> None:
        super().__init__(brake, signals, state)
        self._readings_mm: deque[float] = deque(maxlen=_READINGS_IN_MEDIAN)
        self._due_s = -math.inf
        self._reported: SensedGap | None = None
        self._least_mm = _LEAST_SHARE * (brake.device.air_gap_mm or 2 * _STEP_MM)

    @staticmethod
    def applies_to(brake: Brake) -> bool:
        """Return whether the brake has the sensor."""
        return Signal.AIR_GAP in brake.signals

    def observe(self, sample: Sample, reports: Sequence[Report]) -> SensedGap | None:
        """Take a sample, and return the gap if it has changed."""
        armature, readings_mm = self._state.armature, self._readings_mm
        if self._signals.is_lost(Signal.AIR_GAP):
            readings_mm.clear()
            return self._report(None)
        if sample.command or armature.closed == self._brake.closes_when_on:
            return None
        due_s = max(self._due_s, armature.edge_s + _SETTLING_S)
        if not self._timers.reached(due_s) or sample.air_gap_mm is None:
            return None
        readings_mm.append(sample.air_gap_mm)
        is_full = len(readings_mm) == _READINGS_IN_MEDIAN
        self._due_s = sample.time_s + (_READ_EVERY_S if is_full else _FIRST_READ_EVERY_S)
        self._timers.reached(self._due_s)
        if not is_full:
            return None
        gap_mm = median(readings_mm)
        return self._report(gap_mm if gap_mm >= self._least_mm else None)

    def _report(self, gap_mm: float | None) -> SensedGap | None:
        if self._reported is not None:
            before_mm = self._reported.gap_mm
            if abs((gap_mm or 0.0) - (before_mm or 0.0)) < 0.75 * _STEP_MM:
                return None
        self._reported = SensedGap(gap_mm and round(gap_mm, 2))
        return self._reported
