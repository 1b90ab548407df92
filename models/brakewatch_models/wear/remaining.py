"""How much is left until the next work, from the booked energy and the service record."""

import math
from typing import NamedTuple

from brakewatch_models.device import Device
from brakewatch_models.status import DueAction
from brakewatch_models.wear.service_record import FittedBrake, GapReading, Interval

LEAST_GROWTH_MM = 0.05  # one blade of a feeler gauge
_DIGITS = 9  # so that 0.8 - 0.7 is 0.1


class Remaining(NamedTuple):
    """What is left until the next work. None is unknown."""

    due_action: DueAction | None = None
    remaining_ratio: float | None = None
    remaining_energy_j: float | None = None
    ratio_at_most: float | None = None  # a reading bounds it even while the rate is unknown
    air_gap_mm: float | None = None
    rotor_mm: float | None = None
    adjustments_left: int | None = None
    needs_reading: bool = False


class EnergyWear:
    """The model for a maker who publishes E_T, for the life or the interval between adjustments."""

    def __init__(self, device: Device, fitted: FittedBrake) -> None:
        self._total_j = device.total_energy_j
        self._interval = fitted.intervals[-1]
        self._action: DueAction | None = None
        if device.kind != "tooth_clutch":
            self._action = DueAction.ADJUST_GAP if device.adjustable else DueAction.REPLACE

    def at(self, lifetime_j: float) -> Remaining:
        """Return what is left once this much energy has been booked in all."""
        if self._total_j is None or self._action is None:
            return Remaining(self._action)
        remaining_j = max(0.0, self._total_j - (lifetime_j - self._interval.start_j))
        ratio = remaining_j / self._total_j
        return Remaining(self._action, ratio, remaining_j, ratio)


class GapWear:
    """For a maker who publishes the largest gap: joules per millimetre are learned from readings.

    What the gap gains the rotor loses, so between two adjustments their sum stays the same.
    """

    def __init__(
        self, device: Device, fitted: FittedBrake, nominal_mm: float, max_mm: float
    ) -> None:
        self._device = device
        self._nominal_mm, self._max_mm = nominal_mm, max_mm
        self._interval = fitted.intervals[-1]
        self._j_per_mm = self._learn(fitted.intervals)
        self._sum_mm = self._rotor_plus_gap_mm(fitted.intervals)

    def at(self, lifetime_j: float) -> Remaining:
        """Return the gap, and what is left, once this much energy has been booked in all."""
        span_mm = self._max_mm - self._nominal_mm
        action, limit_mm, adjustments_left = DueAction.ADJUST_GAP, self._max_mm, None
        if self._sum_mm is not None and self._device.rotor_min_mm is not None:
            worn_out_mm = round(self._sum_mm - self._device.rotor_min_mm, _DIGITS)
            adjustments_left = max(0, math.ceil(round((worn_out_mm - limit_mm) / span_mm, 6)))
            if not adjustments_left:
                action, limit_mm = DueAction.REPLACE, worn_out_mm

        gap_mm = self._gap_mm(self._interval, lifetime_j)
        if gap_mm is None:
            return Remaining(action, adjustments_left=adjustments_left, needs_reading=True)
        rotor_mm = None if self._sum_mm is None else round(self._sum_mm - gap_mm, _DIGITS)
        if rotor_mm is not None and rotor_mm <= (self._device.rotor_min_mm or 0.0):
            action, adjustments_left = DueAction.REPLACE, 0
        left_mm = max(0.0, round(limit_mm - gap_mm, _DIGITS))
        ratio = min(1.0, round(left_mm / span_mm, _DIGITS))
        if self._j_per_mm is None and left_mm:
            return Remaining(action, None, None, ratio, gap_mm, rotor_mm, adjustments_left, True)
        remaining_j = left_mm * (self._j_per_mm or 0.0)
        return Remaining(action, ratio, remaining_j, ratio, gap_mm, rotor_mm, adjustments_left)

    def _known_gaps(self, interval: Interval) -> list[GapReading]:
        start = (interval.start_j, interval.start_mm or self._nominal_mm)
        return [start, *interval.readings] if interval.start_is_known else interval.readings

    def _learn(self, intervals: list[Interval]) -> float | None:
        """Count each interval from its first known gap to its last, so roundings do not add up."""
        energy_j = growth_mm = 0.0
        for gaps in filter(None, map(self._known_gaps, intervals)):
            (first_j, first_mm), (last_j, last_mm) = gaps[0], gaps[-1]
            if round(last_mm - first_mm, _DIGITS) >= LEAST_GROWTH_MM and last_j > first_j:
                energy_j += last_j - first_j
                growth_mm += last_mm - first_mm
        if growth_mm:
            return energy_j / growth_mm
        total_j = self._device.total_energy_j
        return None if total_j is None else total_j / (self._max_mm - self._nominal_mm)

    def _gap_mm(self, interval: Interval, lifetime_j: float) -> float | None:
        """Extrapolate the gap; without a rate, return the last known one."""
        gaps = self._known_gaps(interval)
        if self._j_per_mm is None:
            has_reading = interval.readings or (gaps and lifetime_j <= interval.start_j)
            return gaps[-1][1] if has_reading else None
        known_j, known_mm = gaps[-1] if gaps else (interval.start_j, self._nominal_mm)
        return round(known_mm + (lifetime_j - known_j) / self._j_per_mm, _DIGITS)

    def _rotor_plus_gap_mm(self, intervals: list[Interval]) -> float | None:
        """Take a rotor that nobody has measured to have been new when the record began."""
        rotor_mm, sum_mm = self._device.rotor_new_mm, None
        for interval in intervals:
            start_mm = interval.start_mm or self._nominal_mm
            sum_mm = None if rotor_mm is None else rotor_mm + start_mm
            if interval.rotor is not None:
                sum_mm = interval.rotor[0] + (interval.rotor[1] or start_mm)
            if sum_mm is not None and interval.end_j is not None:
                # An adjustment at an unknown gap is taken to have been due.
                gaps = self._known_gaps(interval)
                is_known = self._j_per_mm is not None or (gaps and gaps[-1][0] >= interval.end_j)
                end_mm = self._gap_mm(interval, interval.end_j) if is_known else None
                rotor_mm = sum_mm - (end_mm or max([self._max_mm, *(mm for _, mm in gaps)]))
        return sum_mm


def wear_model(device: Device, fitted: FittedBrake) -> EnergyWear | GapWear:
    """Return the model that fits what the maker publishes."""
    if device.adjustable and device.air_gap_mm and device.air_gap_max_mm:
        return GapWear(device, fitted, device.air_gap_mm, device.air_gap_max_mm)
    return EnergyWear(device, fitted)
