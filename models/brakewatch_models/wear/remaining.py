"""How much is left until the next work, from the service record, the energy and the gap."""

import math
from typing import NamedTuple

from brakewatch_models.device import Device
from brakewatch_models.status import DueAction, GapSource
from brakewatch_models.wear.gap.comparison import BookedGap, Comparison, compare
from brakewatch_models.wear.gap.estimate import BLADE_MM, GapEstimate, Measured
from brakewatch_models.wear.service_record import FittedBrake, GapReading, Interval

_READING_MARGIN_MM = 0.03
_RATE_MARGIN = 0.5  # a lining's wear for a joule changes with its temperature and its age
_HYSTERESIS = 0.1  # of an interval, since a measured gap can also fall
_EARLIER_IN_DOUBT = 1.5  # no more, or a wide range alone would warn of a half-worn brake
_NEAR_WARNING = 2.0  # times the warning's ratio: from here, proof of wear could come too late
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
    comparison: Comparison = Comparison()
    left_mm: float | None = None
    blocking_ratio: float | None = None  # without what only timing says, which never blocks a start
    timed_ratio_at_least: float | None = None  # at the high end of the range from timing
    is_measured: bool = False  # timing or a sensor has a part in it
    may_be_scatter: bool = False  # timing has not proved wear since the last known gap

    def warns(self, limit_ratio: float, *, is_standing: bool) -> bool:
        """Return whether little is left. A range from timing that nears the limit warns sooner.

        Timing that has proved no wear warns only at the limit, unless the booked gap is near it.
        """
        if is_standing and self.is_measured:
            return self._keeps_warning(limit_ratio)
        if self.may_be_scatter and (self.blocking_ratio or 0.0) > _NEAR_WARNING * limit_ratio:
            limit_ratio = 0.0
        elif _is_at_most(self.timed_ratio_at_least, limit_ratio / 2):
            limit_ratio *= _EARLIER_IN_DOUBT
        return _is_at_most(self.ratio_at_most, limit_ratio)

    def _keeps_warning(self, limit_ratio: float) -> bool:
        """Return true until the gap is clearly smaller, and with timing its whole range is."""
        is_timed = self.comparison.by_timing_mm is not None
        if is_timed and (self.timed_ratio_at_least or 0.0) <= _EARLIER_IN_DOUBT * limit_ratio:
            return True
        return _is_at_most(self.ratio_at_most, limit_ratio + _HYSTERESIS)

    def is_due(self, *, is_standing: bool) -> bool:
        """Return whether nothing is left, by more than timing alone."""
        is_sensed = self.is_measured and self.comparison.by_timing_mm is None
        margin = _HYSTERESIS / 2 if is_standing and is_sensed else 0.0
        return _is_at_most(self.blocking_ratio, margin)

    @property
    def measurement_in_words(self) -> str:
        """Return a sentence on a measured gap, with a space before it, or else nothing."""
        gap = self.comparison.followed
        if gap is None or gap.source not in (GapSource.TIMING, GapSource.SENSOR):
            return ""
        if gap.source is GapSource.SENSOR:
            return " The gap is from the sensor."
        up_to = "" if gap.high_mm is None else f", and may be up to {gap.high_mm:.2f} mm"
        return f" The gap is from the release time{up_to}."


def _is_at_most(ratio: float | None, limit: float) -> bool:
    return ratio is not None and ratio <= limit


class EnergyWear:
    """The model for a maker who publishes E_T, for the life or the interval between adjustments."""

    def __init__(self, device: Device, fitted: FittedBrake) -> None:
        self._device = device
        self._total_j = device.total_energy_j
        self._interval = fitted.intervals[-1]
        self._action: DueAction | None = None
        if device.kind != "tooth_clutch":
            self._action = DueAction.ADJUST_GAP if device.adjustable else DueAction.REPLACE

    def at(self, lifetime_j: float, measured: Measured) -> Remaining:
        """Return what is left once this much energy has been booked in all."""
        comparison = compare(None, measured)
        gap_mm = comparison.followed.mm if comparison.followed else None
        ratio = remaining_j = left_mm = None
        if self._total_j is not None and self._action is not None:
            remaining_j = max(0.0, self._total_j - (lifetime_j - self._interval.start_j))
            ratio = remaining_j / self._total_j
        nominal_mm, max_mm = self._device.air_gap_mm or 0.0, self._device.air_gap_max_mm
        if gap_mm is not None and max_mm is not None and max_mm > nominal_mm:
            left_mm = max(0.0, round(max_mm - gap_mm, _DIGITS))
            ratio = min(1.0 if ratio is None else ratio, left_mm / (max_mm - nominal_mm))
            remaining_j = self._total_j and ratio * self._total_j
        return Remaining(
            self._action,
            ratio,
            remaining_j,
            ratio,
            gap_mm,
            comparison=comparison,
            left_mm=left_mm,
            blocking_ratio=ratio,
            is_measured=left_mm is not None,
        )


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

    def at(self, lifetime_j: float, measured: Measured) -> Remaining:
        """Return the gap, and what is left, once this much energy has been booked in all."""
        span_mm = self._max_mm - self._nominal_mm
        action, limit_mm, adjustments_left = DueAction.ADJUST_GAP, self._max_mm, None
        if self._sum_mm is not None and self._device.rotor_min_mm is not None:
            worn_out_mm = round(self._sum_mm - self._device.rotor_min_mm, _DIGITS)
            adjustments_left = max(0, math.ceil(round((worn_out_mm - limit_mm) / span_mm, 6)))
            if not adjustments_left:
                action, limit_mm = DueAction.REPLACE, worn_out_mm

        def ratio_at(gap_mm: float | None) -> float | None:
            if gap_mm is None:
                return None
            return min(1.0, round(max(0.0, limit_mm - gap_mm) / span_mm, _DIGITS))

        comparison = compare(self._booked_gap(lifetime_j), measured)
        if (gap := comparison.followed) is None:
            read_mm = self._interval.rotor[0] if self._interval.rotor else None
            left = Remaining(action, rotor_mm=read_mm, comparison=comparison)
            if read_mm is None or read_mm > (self._device.rotor_min_mm or 0.0):
                return left._replace(adjustments_left=adjustments_left, needs_reading=True)
            return Remaining(DueAction.REPLACE, 0.0, 0.0, 0.0, None, read_mm, 0, blocking_ratio=0.0)
        rotor_mm = None if self._sum_mm is None else round(self._sum_mm - gap.mm, _DIGITS)
        # Timing alone must not turn an adjustment that is due into a replacement that is not.
        sure_mm = comparison.blocking_mm
        sure_rotor_mm = round((self._sum_mm or math.inf) - (sure_mm or 0.0), _DIGITS)
        if sure_rotor_mm <= (self._device.rotor_min_mm or 0.0):
            action, adjustments_left = DueAction.REPLACE, 0
        left_mm = max(0.0, round(limit_mm - gap.mm, _DIGITS))
        has_rate = self._j_per_mm is not None or not left_mm
        timed = measured.estimate if comparison.by_timing_mm is not None else None
        is_known = has_rate or measured.estimate is not None
        return Remaining(
            action,
            ratio_at(gap.mm) if is_known else None,
            left_mm * (self._j_per_mm or 0.0) if has_rate else None,
            ratio_at(gap.mm),
            gap.mm,
            rotor_mm,
            adjustments_left,
            not is_known,
            comparison,
            left_mm,
            ratio_at(sure_mm),
            ratio_at(timed.high_mm if timed else None),
            measured.estimate is not None,
            timed is not None and timed.may_be_scatter,
        )

    def _booked_gap(self, lifetime_j: float) -> BookedGap | None:
        if (gap_mm := self._gap_mm(self._interval, lifetime_j)) is None:
            return None
        if not (gaps := self._known_gaps(self._interval)):  # it was found in service, at any gap
            low_mm = round(gap_mm - _RATE_MARGIN * (gap_mm - self._nominal_mm), 3)
            return BookedGap(GapEstimate(gap_mm, low_mm, None, GapSource.ENERGY), None, False)
        known_j, known_mm = gaps[-1]
        covers_energy = self._j_per_mm is not None or lifetime_j <= known_j
        margin_mm = _READING_MARGIN_MM + _RATE_MARGIN * abs(gap_mm - known_mm)
        estimate = GapEstimate(
            gap_mm,
            round(gap_mm - margin_mm, 3),
            round(gap_mm + margin_mm, 3) if covers_energy else None,
            GapSource.READING if gap_mm == known_mm else GapSource.ENERGY,
        )
        return BookedGap(estimate, known_mm, covers_energy)

    def _known_gaps(self, interval: Interval) -> list[GapReading]:
        start = (interval.start_j, interval.start_mm or self._nominal_mm)
        return [start, *interval.readings] if interval.start_is_known else interval.readings

    def _learn(self, intervals: list[Interval]) -> float | None:
        """Count each interval from its first known gap to its last, so roundings do not add up."""
        energy_j = growth_mm = 0.0
        for gaps in filter(None, map(self._known_gaps, intervals)):
            (first_j, first_mm), (last_j, last_mm) = gaps[0], gaps[-1]
            if round(last_mm - first_mm, _DIGITS) >= BLADE_MM and last_j > first_j:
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
                gap_then_mm = interval.rotor[1] or self._gap_mm(interval, interval.rotor_at_j)
                sum_mm = interval.rotor[0] + (gap_then_mm or start_mm)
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
