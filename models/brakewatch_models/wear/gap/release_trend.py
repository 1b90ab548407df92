"""Takes the coil's temperature and supply out of the release times, and finds their trend.

The logarithm of the release time is the sum of three parts:

- the trend, which follows the gap. It is smooth over the operations, and starts again at each
  adjustment;
- a slope times the logarithm of the settled current. The slope is steeper at longer times, because
  the magnet then has less to spare. The voltage, where it is read, has a slope of its own;
- noise.

This is a Gaussian process regression. Brakes wear out in a thousand operations or in a million, so
it is made for several degrees of smoothness, and the likeliest is kept.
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
_TREND_LENGTHS = 200.0 * 3.0 ** np.arange(10)  # in operations
_UNEXPLAINED_ERROR = 0.012  # of any group, however many releases it has


class Trend(NamedTuple):
    """The logarithm of the corrected release time at some moments, and the slope of the current."""

    levels: Array
    covariance: Array
    current_slope: float  # at the newest group


def fit_trend(
    groups: Sequence[ReleaseGroup], intervals: Sequence[int], asked: Sequence[tuple[int, float]]
) -> Trend:
    """Return the trend at each of the `asked` pairs of an interval and a count of operations.

    `intervals` numbers, for each group, the interval between two adjustments that it lies in.
    """
    first, last, _, _, log_time, error, log_current, log_voltage = np.array(groups, float).T
    time, current = log_time - log_time.mean(), log_current - log_current.mean()
    terms = np.stack([current, current * time, log_voltage - log_voltage.mean()], axis=1)
    slope_means, slope_variances = _SLOPES[:, 0], _SLOPES[:, 1] ** 2
    rest = time - terms @ slope_means
    others = (terms * slope_variances) @ terms.T + np.diag(error**2 + _UNEXPLAINED_ERROR**2)

    count = len(groups)
    places = np.array([*zip(intervals, (first + last) / 2, strict=True), *asked], float)
    is_same_interval = places[:, :1] == places[:, 0]
    distances = np.abs(places[:, 1:] - places[:, 1])
    widths = last - first + 1

    def covariances(length: float) -> tuple[Array, Array]:
        scaled = math.sqrt(3) * distances / length
        trend = is_same_interval * (1 + _TREND_DEVIATION**2 * (1 + scaled) * np.exp(-scaled))
        # The mean over a long group is not quite the trend at its middle.
        smear = _TREND_DEVIATION**2 * np.minimum(1.0, widths / length) ** 3 / 16
        return trend, trend[:count, :count] + others + np.diag(smear)

    def misfit(candidate: tuple[Array, Array]) -> float:
        observed = candidate[1]
        return float(rest @ np.linalg.solve(observed, rest) + np.linalg.slogdet(observed)[1])

    span = last[-1] - first[0] + _TREND_LENGTHS[0]
    lengths = _TREND_LENGTHS[30 * span > _TREND_LENGTHS]
    trend, observed = min(map(covariances, lengths), key=misfit)
    cross = trend[count:, :count]
    solved = np.linalg.solve(observed, np.column_stack([rest, cross.T]))
    slopes = slope_means + slope_variances * (terms.T @ solved[:, 0])
    return Trend(
        log_time.mean() + cross @ solved[:, 0],
        trend[count:, count:] - cross @ solved[:, 1:],
        float(slopes[0] + slopes[1] * time[-1]),
    )
