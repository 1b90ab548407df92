"""Fit the shaft's model to readings: least squares with a prior, and proof against outliers."""

import math
from typing import NamedTuple

import numpy as np

from brakewatch_models.estimation.shaft_model import PARAMETERS, Motion, Vector

_OUTLIER_VARIANCES = 8.0  # Student's t: a reading further off than this counts ever less
_MOST_STEPS = 25
_SMALL_GAIN = 3.0  # of the cost, which is a sum of squared standard deviations
_SHORTEST_STEP = 0.05
_UNCHECKED_STEP_SHARE = 0.3  # of the braking time, by which the last step may move the end


class Prior:
    """A prior is what is believed of the parameters beforehand, as a normal distribution."""

    def __init__(self, means: list[float], deviations: list[float]) -> None:
        self.means = np.array(means)
        self.precision = np.diag([1 / (deviation * deviation) for deviation in deviations])

    def set_pair(self, first: int, first_var: float, second_var: float, covariance: float) -> None:
        """Make this parameter and the next one depend on each other."""
        determinant, precision = first_var * second_var - covariance**2, self.precision
        precision[first, first] = second_var / determinant
        precision[first + 1, first + 1] = first_var / determinant
        precision[first, first + 1] = precision[first + 1, first] = -covariance / determinant


class Readings(NamedTuple):
    """These are the speeds of one stop, in the direction of travel."""

    times_s: Vector
    speeds_rpm: Vector
    weights: Vector  # one over the variance of each


class Fit(NamedTuple):
    """This is the motion that explains the readings best."""

    motion: Motion
    covariance: Vector
    prior: Prior
    cost: float
    misfit: float  # the cost for each reading; about 1 or less where the model holds


def fit_motion(readings: Readings, prior: Prior, guess: list[float], braking_s: float) -> Fit:
    """Return the best motion near the guess, by Gauss-Newton steps that must lower the cost."""
    times_s, speeds_rpm, weights = readings
    start_s = float(times_s[0])
    best, best_cost = np.array(guess), math.inf
    step, length = np.zeros(PARAMETERS), 0.0
    covariance, motion = prior.precision, Motion(guess, start_s, braking_s)
    for _ in range(_MOST_STEPS):
        trial = best + length * step
        tried = motion.with_parameters(trial.tolist()) if length else motion
        rows = tried.readings(times_s)
        errors, slopes = speeds_rpm - rows[PARAMETERS], rows[:PARAMETERS]
        damping = 1 + errors * errors * weights / _OUTLIER_VARIANCES
        pull = prior.precision.dot(offset := prior.means - trial)
        cost = _OUTLIER_VARIANCES * sum(map(math.log, damping.tolist())) + float(pull.dot(offset))
        if not cost < best_cost:
            if (length := length / 3) < _SHORTEST_STEP:
                break
            continue
        weighted = slopes * (weights / damping)
        gradient = weighted.dot(errors) + pull
        covariance = np.linalg.inv(weighted.dot(slopes.T) + prior.precision)
        best, best_cost, step, length = trial, cost, covariance.dot(gradient), 1.0
        motion = tried
        if (gain := float(step.dot(gradient))) < _SMALL_GAIN:
            # Where few readings leave a parameter free, a small gain can still mean a long step.
            last = motion.with_parameters((best + step).tolist())
            if abs(last.rest_s - motion.rest_s) < _UNCHECKED_STEP_SHARE * braking_s:
                motion, best_cost = last, cost - gain
            break
    return Fit(motion, covariance, prior, best_cost, best_cost / (len(times_s) + 2))
