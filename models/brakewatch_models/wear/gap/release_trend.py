"""Takes the coil's temperature and supply out of the release times, and finds their trend.

The logarithm of the release time is the sum of three parts:

- the trend, which follows the gap. It is smooth over the operations, and starts again at each
  adjustment;
- a slope times the logarithm of the settled current. The slope is steeper at longer times, because
  the magnet then has less to spare. The voltage, where it is read, has a slope of its own;
- the supply's drift over days, which acts more strongly than the current shows;
- noise.

This is a Gaussian process regression. Brakes wear out in a thousand operations or in a million, so
it is made for several degrees of smoothness, and the likeliest is kept. A long, smooth past would
hide that the brake has just begun to drag, so the newest times are tested for a surge. And a long
rest would flatten the wear before it, so each stretch between two readings may rise on its own.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from brakewatch_models.saved import ReleaseGroup

Array = NDArray[np.float64]

USUAL_CURRENT_SLOPE = -0.7
# What is believed of each slope before any release: its mean and its standard deviation.
_SLOPES = np.array(
    [
        (USUAL_CURRENT_SLOPE, 0.3),  # of the current
        (-2.0, 1.0),  # of the current times the time
        (-0.6, 0.3),  # of the voltage
    ]
)
_TREND_DEVIATION = 0.25
_WORN_DEVIATION = 0.25  # of the rise from the nominal gap to the largest
_TREND_LENGTHS = 200.0 * 3.0 ** np.arange(10)  # in operations
_UNEXPLAINED_ERROR = 0.012  # of any group, however many releases it has
_SUPPLY_DRIFT, _READ_SUPPLY_DRIFT = 0.008, 0.004  # standard deviations
_DRIFT_S = 4 * 86400.0
_SURGE_GROUPS = np.array([2, 3, 5, 8, 13])  # how many of the newest a surge may have lasted
_SURGE_DEVIATIONS = 2.5
_SURGE_DEVIATION = 0.06  # of the rise in a surge


class WornStretch(NamedTuple):
    """Between these counts of operations the readings show wear, at a rate that may be its own."""

    interval: int
    first_operation: int
    last_operation: int
    worn_share: float  # of the way from the nominal gap to the largest


class Trend(NamedTuple):
    """The logarithm of the corrected release time at some moments, and the slope of the current."""

    levels: Array
    covariance: Array
    current_slope: float  # at the newest group


def fit_trend(
    groups: Sequence[ReleaseGroup],
    intervals: Sequence[int],
    stretches: Sequence[WornStretch],
    asked: Sequence[tuple[int, float]],
) -> Trend:
    """Return the trend at each of the `asked` pairs of an interval and a count of operations.

    `intervals` numbers, for each group, the interval between two adjustments that it lies in.
    """
    first, last, _, age_s, log_time, error, log_current, log_voltage = np.array(groups, float).T
    time, current = log_time - log_time.mean(), log_current - log_current.mean()
    terms = np.stack([current, current * time, log_voltage - log_voltage.mean()], axis=1)
    slope_means, slope_variances = _SLOPES[:, 0], _SLOPES[:, 1] ** 2
    rest = time - terms @ slope_means
    others = (terms * slope_variances) @ terms.T + np.diag(error**2 + _UNEXPLAINED_ERROR**2)
    others += _supply_drift(age_s, is_read=bool(np.ptp(log_voltage)))

    count = len(groups)
    places = np.array([*zip(intervals, (first + last) / 2, strict=True), *asked], float)
    is_same_interval = places[:, :1] == places[:, 0]
    distances = np.abs(places[:, 1:] - places[:, 1])
    widths = last - first + 1
    worn = np.zeros_like(distances)
    for interval, first_operation, last_operation, worn_share in stretches:
        passed = np.interp(places[:, 1], (first_operation, last_operation), (0.0, 1.0))
        rise = _WORN_DEVIATION * worn_share * passed * (places[:, 0] == interval)
        worn += np.outer(rise, rise)

    def covariances(length: float) -> tuple[Array, Array]:
        scaled = math.sqrt(3) * distances / length
        trend = worn + is_same_interval * (1 + _TREND_DEVIATION**2 * (1 + scaled) * np.exp(-scaled))
        # The mean over a long group is not quite the trend at its middle.
        smear = _TREND_DEVIATION**2 * np.minimum(1.0, widths / length) ** 3 / 16
        return trend, trend[:count, :count] + others + np.diag(smear)

    def misfit(candidate: tuple[Array, Array]) -> float:
        observed = candidate[1]
        return float(rest @ np.linalg.solve(observed, rest) + np.linalg.slogdet(observed)[1])

    span = last[-1] - first[0] + _TREND_LENGTHS[0]
    lengths = _TREND_LENGTHS[30 * span > _TREND_LENGTHS]
    trend, observed = min(map(covariances, lengths), key=misfit)
    if (surge := _surge(places, count, rest, observed)) is not None:
        trend, observed = trend + surge, observed + surge[:count, :count]
    cross = trend[count:, :count]
    solved = np.linalg.solve(observed, np.column_stack([rest, cross.T]))
    slopes = slope_means + slope_variances * (terms.T @ solved[:, 0])
    return Trend(
        log_time.mean() + cross @ solved[:, 0],
        trend[count:, count:] - cross @ solved[:, 1:],
        float(slopes[0] + slopes[1] * time[-1]),
    )


def _supply_drift(ages_s: Array, *, is_read: bool) -> Array:
    """Return the covariance of the drift, which averages out in a group that took long."""
    durations_s = np.diff(ages_s, prepend=ages_s[0]).clip(0.0)
    drift = (_READ_SUPPLY_DRIFT if is_read else _SUPPLY_DRIFT) / np.sqrt(
        1 + durations_s / _DRIFT_S / 2
    )
    covariance: Array = np.outer(drift, drift) * np.exp(
        -np.abs(ages_s[:, None] - ages_s) / _DRIFT_S
    )
    return covariance


def _surge(places: Array, count: int, rest: Array, observed: Array) -> Array | None:
    """Return the covariance of a straight rise through the newest groups, if they show one."""
    intervals, operations = places.T
    newest = count - 1
    starts = operations[newest - _SURGE_GROUPS[count > _SURGE_GROUPS]]
    starts = starts[starts < operations[newest]]
    if not len(starts):
        return None
    rises = np.maximum(0.0, operations[:, None] - starts) / (operations[newest] - starts)
    rises *= (intervals == intervals[newest])[:, None]
    weighted = np.linalg.solve(observed, rises[:count])
    deviations = rest @ weighted / np.sqrt(np.sum(rises[:count] * weighted, axis=0))
    if deviations.max() < _SURGE_DEVIATIONS:
        return None
    rise = _SURGE_DEVIATION * rises[:, deviations.argmax()]
    return np.outer(rise, rise)
