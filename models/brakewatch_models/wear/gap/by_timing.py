"""The air gap from the release time, or the reason why there is none.

It is a function of the logged release times and the standing entries of the service record. So an
entry that is undone, or made for an earlier date, needs no special care.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from brakewatch_models.brake import Brake
from brakewatch_models.saved import ReleaseGroup
from brakewatch_models.signals import Signal
from brakewatch_models.status import GapSource
from brakewatch_models.wear.gap.calibration import Curve, calibrate
from brakewatch_models.wear.gap.estimate import BLADE_MM, RECENT_S, GapEstimate, Growth
from brakewatch_models.wear.gap.known_gaps import KnownGap, KnownGaps
from brakewatch_models.wear.gap.release_trend import (
    USUAL_CURRENT_SLOPE,
    Array,
    WornStretch,
    fit_trend,
)

_LEAST_SPREAD_MM = 2 * BLADE_MM - 1e-9
_NEWEST_GAPS = 6
_OPERATIONS_BEFORE_LOG = 50  # a gap that was known earlier than this has no release time
_WORST_LEVEL_ERROR = 0.05
_RANGE_DEVIATIONS = 1.645
# Standard deviations of what moves the time besides gap and current, as shares of the time.
_SUPPLY_DRIFT, _READ_SUPPLY_DRIFT = 0.012, 0.006  # what the trend takes for wear
_DRIFT_S = 10 * 86400.0
_SWITCH_SETTING = 0.01  # from one adjustment to the next
_ANY_TWO_MOMENTS = 0.005

_NEEDS_READINGS = (
    "The release time gives no air gap until two gap readings are 0.1 mm or more apart,"
    " with timed releases around each."
)
_NEEDS_RELEASES = "The release time gives no air gap until more releases have been timed."
_DOES_NOT_RISE = (
    "The release time gives no air gap, because it has not grown measurably with the readings."
)


class TimedGap(NamedTuple):
    """The gap or else a note on why there is none, and how the time follows the current."""

    estimate: GapEstimate | None = None
    note: str | None = None
    current_slope: float = USUAL_CURRENT_SLOPE
    rise_margins: float = 0.0  # over the last known gap; at 1, the range begins at that gap


def calibrating_gaps(known: KnownGaps, groups: Sequence[ReleaseGroup]) -> list[KnownGap]:
    """Return the known gaps to calibrate with: the newest, the smallest and the largest."""
    from_operation = groups[0].first_operation - _OPERATIONS_BEFORE_LOG
    gaps = [gap for gap in known.gaps if gap.operation >= from_operation]
    extremes = [pick(reversed(gaps), key=lambda gap: gap.mm) for pick in (min, max) if gaps]
    return sorted({*extremes, *gaps[-_NEWEST_GAPS:]})


def gap_by_timing(brake: Brake, logged: Sequence[ReleaseGroup], known: KnownGaps) -> TimedGap:
    """Return what the release times say of the gap of a brake whose limits are published."""
    groups = [
        group
        for group in logged
        if group.first_operation >= known.fitted_operation
        and known.interval_of(group.first_operation) == known.interval_of(group.last_operation)
    ]
    if not groups:
        return TimedGap(note=_NEEDS_RELEASES if _are_spread(known.gaps) else _NEEDS_READINGS)
    gaps = calibrating_gaps(known, groups)
    intervals = [known.interval_of(group.first_operation) for group in groups]
    marks = _growth_marks(groups, intervals)
    earlier = [groups[at] for at in marks]
    asked = [
        *((gap.interval, gap.operation) for gap in gaps),
        (intervals[-1], groups[-1].last_operation),
        *((intervals[at], _middle_operation(groups[at])) for at in marks),
    ]
    nominal_mm = brake.device.air_gap_mm or 0.0
    span_mm = (brake.device.air_gap_max_mm or 0.0) - nominal_mm
    stretches = [
        WornStretch(first.interval, first.operation, last.operation, (last.mm - first.mm) / span_mm)
        for first, last in pairwise(gaps)
        if first.interval == last.interval and first.operation < last.operation
    ]
    trend = fit_trend(groups, intervals, stretches, asked)
    is_timed = np.diag(trend.covariance) < _WORST_LEVEL_ERROR**2
    used = [*np.flatnonzero(is_timed[: len(gaps)]), len(gaps)]
    earlier_levels = trend.levels[len(gaps) + 1 :]
    gaps = [gaps[at] for at in used[:-1]]
    if not _are_spread(gaps):
        return TimedGap(None, _NEEDS_READINGS, trend.current_slope)
    if intervals[-1] != len(known.settings):
        return TimedGap(None, _NEEDS_RELEASES, trend.current_slope)
    levels, covariance = trend.levels[used], trend.covariance[np.ix_(used, used)]
    if not _rises(gaps, levels, covariance):
        return TimedGap(None, _DOES_NOT_RISE, trend.current_slope)

    moments = [*((gap.interval, gap.age_s) for gap in gaps), (intervals[-1], groups[-1].age_s)]
    present, deviation, curve = calibrate(
        np.array([(gap.mm - nominal_mm) / span_mm for gap in gaps]),
        np.array([gap.error_mm / span_mm for gap in gaps]),
        levels,
        covariance + _drift(brake, np.array(moments)),
    )
    gap_mm, margin_mm = nominal_mm + span_mm * present, _RANGE_DEVIATIONS * span_mm * deviation
    estimate = GapEstimate(
        round(gap_mm, 3),
        round(max(0.0, gap_mm - margin_mm), 3),
        round(gap_mm + margin_mm, 3),
        GapSource.TIMING,
        _growth(curve, span_mm, levels[-1], earlier_levels, earlier),
    )
    return TimedGap(estimate, None, trend.current_slope, (gap_mm - max(known.gaps).mm) / margin_mm)


def _middle_operation(group: ReleaseGroup) -> int:
    return (group.first_operation + group.last_operation) // 2


def _are_spread(gaps: Sequence[KnownGap]) -> bool:
    return len(gaps) > 1 and float(np.ptp([gap.mm for gap in gaps])) >= _LEAST_SPREAD_MM


def _rises(gaps: Sequence[KnownGap], levels: Array, covariance: Array) -> bool:
    """Return whether the larger gaps have longer times, by more than the times' own error."""
    contrast = np.array([gap.mm for gap in gaps])
    contrast = np.append(contrast - contrast.mean(), 0.0)
    return bool(contrast @ levels > math.sqrt(max(0.0, contrast @ covariance @ contrast)))


def _drift(brake: Brake, moments: Array) -> Array:
    """Return the covariance of the slow errors, which no number of releases averages out."""
    intervals, ages_s = moments.T
    supply = _READ_SUPPLY_DRIFT if Signal.COIL_VOLTAGE in brake.signals else _SUPPLY_DRIFT
    drift: Array = supply**2 * np.exp(-np.abs(ages_s[:, None] - ages_s) / _DRIFT_S)
    drift += _SWITCH_SETTING**2 * (intervals[:, None] == intervals)
    return drift + _ANY_TWO_MOMENTS**2 * np.eye(len(moments))


def _growth_marks(groups: Sequence[ReleaseGroup], intervals: list[int]) -> list[int]:
    """Return the groups of a month ago, of the interval's start, and at the ends of the last."""
    start = intervals.index(intervals[-1])
    old = (at for at, group in enumerate(groups) if group.age_s <= groups[-1].age_s - RECENT_S)
    marks = [max([start, *old]), start]
    return [*marks, intervals.index(intervals[start - 1]), start - 1] if start else marks


def _growth(
    curve: Curve, span_mm: float, level: float, earlier_levels: Array, earlier: list[ReleaseGroup]
) -> Growth | None:
    """Return the most recent growth that is large enough to give a rate."""
    now, month_ago, start, *before = (span_mm * curve.gap(it) for it in (level, *earlier_levels))
    growths_mm = [now - month_ago, now - start]
    if before:
        growths_mm.append(now - start + before[1] - before[0])
    growths = (
        Growth(float(mm), group.age_s, _middle_operation(group))
        for mm, group in zip(growths_mm, earlier, strict=False)
    )
    return next((growth for growth in growths if growth.mm >= BLADE_MM), None)
