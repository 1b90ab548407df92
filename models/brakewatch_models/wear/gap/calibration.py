"""Turns the corrected release time into an air gap, by the gaps that people have measured.

The logarithm of the time rises with the gap, and ever more steeply, since at some gap the magnet no
longer pulls in. The curve has an offset, a rise and a bend. Two known gaps give the first two. The
bend is taken to be a usual one until more readings show it, and its doubt widens the range.

Gaps are counted here from 0, the nominal one, to 1, the largest.
"""

import math
from typing import NamedTuple

import numpy as np

from brakewatch_models.wear.gap.release_trend import Array

# What is believed before any reading: a mean and a standard deviation.
_LOG_RISE = (math.log(0.22), 0.6)
_BEND = (0.3, 0.45)
_LEAST_GAP, _MOST_GAP = -0.5, 2.0
_STEPS = 8
_OUTLIER_DEVIATIONS = 2.7
_FEWEST_TO_FIND_OUTLIER = 4


class Curve(NamedTuple):
    """The logarithm of the release time as a function of the gap."""

    offset: float
    log_rise: float
    bend: float

    def level(self, gap: Array) -> Array:
        """Return the logarithm of the time at these gaps."""
        return self.offset + math.exp(self.log_rise) * np.expm1(self._bend * gap) / self._bend

    def steepness(self, gap: Array) -> Array:
        """Return the derivative of `level`."""
        return np.exp(self.log_rise + self._bend * gap)

    def gap(self, level: float) -> float:
        """Return the gap at which the time has this logarithm."""
        least, most = self.level(np.array([_LEAST_GAP, _MOST_GAP]))
        risen = (min(max(level, least), most) - self.offset) / math.exp(self.log_rise)
        return math.log1p(self._bend * risen) / self._bend

    @property
    def _bend(self) -> float:
        return self.bend or 1e-9


class Calibrated(NamedTuple):
    """The present gap with its standard deviation, and the curve that gave it."""

    gap: float
    deviation: float
    curve: Curve


def calibrate(gaps: Array, gap_errors: Array, levels: Array, covariance: Array) -> Calibrated:
    """Return the gap at the last of the `levels`. Each of the others belongs to a known gap.

    One known gap that contradicts several others is left out, as a slip of the pen.
    """
    result, misfits = _fit(gaps, gap_errors, levels, covariance)
    worst = int(misfits.argmax())
    if len(gaps) < _FEWEST_TO_FIND_OUTLIER or misfits[worst] < _OUTLIER_DEVIATIONS:
        return result
    doubted = gap_errors.copy()
    doubted[worst] = _MOST_GAP
    return _fit(gaps, doubted, levels, covariance)[0]


def _fit(
    gaps: Array, gap_errors: Array, levels: Array, covariance: Array
) -> tuple[Calibrated, Array]:
    """Fit the curve and the present gap together. Also return each known gap's misfit."""
    believed = np.array([0.0, _LOG_RISE[0], _BEND[0], 0.5])
    belief = np.diag([0.0, _LOG_RISE[1] ** -2, _BEND[1] ** -2, _MOST_GAP**-2 / 25])
    curve = Curve(float(np.mean(levels[:-1] - Curve(*believed[:3]).level(gaps))), *believed[1:3])
    present = curve.gap(levels[-1])
    for _ in range(_STEPS):
        every = np.append(gaps, present)
        expected, steepness = curve.level(every), curve.steepness(every)
        by_bend = (curve._replace(bend=curve.bend + 1e-4).level(every) - expected) / 1e-4
        by_gap = np.append(np.zeros(len(gaps)), steepness[-1])
        terms = np.stack([np.ones(len(every)), expected - curve.offset, by_bend, by_gap], axis=1)
        weights = np.linalg.inv(covariance + np.diag((steepness * np.append(gap_errors, 0)) ** 2))
        doubt = np.linalg.inv(terms.T @ weights @ terms + belief)
        values = np.array([*curve, present])
        step = doubt @ (terms.T @ weights @ (levels - expected) + belief @ (believed - values))
        values += step / max(1.0, 2 * np.abs(step).max())
        curve = Curve(*map(float, values[:3]))
        present = min(max(float(values[3]), _LEAST_GAP), _MOST_GAP)
        if np.abs(step).max() < 0.005:
            break
    # This is each residual as if its own reading had been left out of the fit.
    free = weights - weights @ terms @ doubt @ terms.T @ weights
    misfits = np.abs(weights @ (levels - expected)) / np.sqrt(np.maximum(np.diag(free), 1e-9))
    return Calibrated(present, math.sqrt(doubt[3, 3]), curve), misfits[:-1]
