"""Divide a stop's deceleration between the brake and the load.

The readings give the sum of the two well, and the load alone only from the moment before the brake
grips. The rest comes from earlier stops: the brake's torque changes little from one to the next.
Several views of the load are followed side by side, each with its own baseline for the torque: that
the load is always the same, at one of a few levels, or that it varies up to its configured limit.
Each stop moves weight to the views that foresaw it.

All torques here are shares of the rated torque of the brakes on the shaft.
"""

import math
from typing import NamedTuple

import numpy as np

from brakewatch_models.estimation.shaft_model import Vector
from brakewatch_models.saved import TorqueBaseline

MEAN_SPEED_SHARE = 0.7  # of the first speed of a stop, when weighted by the energy
_LEVELS = 8
_LEVEL_SHARES = np.linspace(0.04, 1.0, _LEVELS)
_VIEWS = np.vstack([np.eye(_LEVELS), np.full(_LEVELS, 1 / _LEVELS)])  # the chance of each level
_FIRST_WEIGHTS = np.array([*[0.1 / (_LEVELS - 1)] * (_LEVELS - 1), 0.45, 0.45])
_NORMAL_STEPS = np.linspace(-2.1, 2.1, _LEVELS)
_NORMAL = np.tile(np.exp(-(_NORMAL_STEPS**2) / 2) / 4.12, (len(_VIEWS), 1))
_FORGETTING = 0.03  # the share of the first weights that returns at each stop
_USUAL_TORQUE, _TORQUE_DEVIATION = 1.08, 0.2  # at low speed
_SCATTER, _DRIFT = 0.03, 0.012  # from stop to stop
_JUMP_CHANCE, _JUMP_DEVIATION = 0.01, 0.35  # as when oil reaches the lining
_USUAL_FALL, _FALL_DEVIATION = 0.04, 0.03  # with speed: for each factor e above 100 rpm
_CHANCES = np.array([1 - _JUMP_CHANCE, _JUMP_CHANCE])[:, None, None]
_JUMP_VARIANCES = np.array([0.0, _JUMP_DEVIATION**2])[:, None, None]


class LoadBelief(NamedTuple):
    """This says what is known of the load before a stop's readings."""

    size: float  # as measured, or else its upper limit
    deviation: float | None  # of a measured one
    helps_chance: float  # that it helps the stop, and does not hinder it

    @property
    def mean(self) -> float:
        """Return the expected load, positive where it helps."""
        size = self.size if self.deviation is not None else 0.7 * self.size
        return size * (2 * self.helps_chance - 1)

    @property
    def spread(self) -> float:
        """Return a standard deviation that leaves a fit free within all that is believed."""
        doubt = self.size if 0 < self.helps_chance < 1 else 0.0
        return doubt + (0.5 * self.size + 0.05 if self.deviation is None else self.deviation)


class Evidence(NamedTuple):
    """This is what the readings say of load l and brake b, as a quadratic log-likelihood."""

    ll: float  # the three precisions
    lb: float
    bb: float
    load_pull: float  # the precisions times the most likely values
    brake_pull: float

    def blurred(self, deviation: float) -> "Evidence":
        """Return the evidence with this much more doubt of the division, and none of the sum."""
        along_l, along_b = self.ll - self.lb, self.lb - self.bb
        share = 1 / (deviation**-2 + max(0.0, along_l - along_b))
        pull = share * (self.load_pull - self.brake_pull)
        return Evidence(
            self.ll - share * along_l**2,
            self.lb - share * along_l * along_b,
            self.bb - share * along_b**2,
            self.load_pull - along_l * pull,
            self.brake_pull - along_b * pull,
        )


class Division(NamedTuple):
    """These are the brake's and the load's torque in one stop."""

    load: float
    brake: float
    load_deviation: float
    brake_deviation: float
    helps_chance: float
    baseline: TorqueBaseline  # with this stop taken in


def friction_share(speed_rpm: float, fall: float = _USUAL_FALL) -> float:
    """Return the mean torque of a stop from this speed, as a share of that at low speed."""
    return max(0.5, 1 - fall * math.log1p(MEAN_SPEED_SHARE * speed_rpm / 100))


def expected_torque(baseline: TorqueBaseline | None, speed_rpm: float) -> tuple[float, float]:
    """Return the torque that a stop from this speed should have, and its standard deviation."""
    mean, deviation = _USUAL_TORQUE, _TORQUE_DEVIATION
    if baseline is not None:
        mean, deviation = baseline.torque, math.hypot(baseline.deviation, _SCATTER)
    return mean * friction_share(speed_rpm), deviation


def divide(
    evidence: Evidence, belief: LoadBelief, baseline: TorqueBaseline | None, speed_rpm: float
) -> Division:
    """Return the most likely torques, from the readings, the belief and the earlier stops."""
    if baseline is None:
        ones = np.ones(len(_VIEWS))
        views = np.array([_FIRST_WEIGHTS, _USUAL_TORQUE * ones, _TORQUE_DEVIATION**2 * ones])
        usual_rpm = speed_rpm
    else:
        views, usual_rpm = np.array(baseline.views).reshape(3, -1), baseline.speed_rpm
    weights = (1 - _FORGETTING) * views[0] + _FORGETTING * _FIRST_WEIGHTS
    loads, chances = _candidates(belief)
    share = friction_share(speed_rpm)
    scatter = _SCATTER**2 + (_FALL_DEVIATION * math.log((speed_rpm + 150) / (usual_rpm + 150))) ** 2
    # The axes are: whether the torque has jumped, the view, and the load.
    usual = (share * views[1])[:, None]
    unsure = (share**2 * views[2] + _DRIFT**2)[:, None] + _JUMP_VARIANCES
    prior_precision = 1 / (unsure + scatter)
    variance = 1 / (evidence.bb + prior_precision)
    pull = evidence.brake_pull - evidence.lb * loads + usual * prior_precision
    brakes = pull * variance
    fit = loads * (2 * evidence.load_pull - evidence.ll * loads) + pull * brakes
    fit -= usual * usual * prior_precision
    odds = np.exp((fit - fit.max()) / 2) + 1e-200
    odds *= np.sqrt(prior_precision * variance) * _CHANCES * (weights[:, None] * chances)
    odds /= odds.sum()

    gain = unsure * prior_precision
    baselines = usual + gain * (brakes - usual)
    squares = baselines * baselines + (gain * scatter + gain * gain * variance)
    weights = odds.sum(axis=(0, 2)) + 1e-290
    means = (odds * baselines).sum(axis=(0, 2)) / weights
    variances = np.maximum((odds * squares).sum(axis=(0, 2)) / weights - means * means, 1e-6)
    load, load_deviation = _moments(odds.sum(axis=(0, 1)), loads, 0.0)
    brake, brake_deviation = _moments(odds, brakes, variance)
    mean, deviation = _moments(weights, means, variances)
    kept = np.concatenate([weights, means / share, variances / share**2]).round(6).tolist()
    usual_rpm += 0.3 * (speed_rpm - usual_rpm)
    helps_chance = belief.helps_chance
    if 0 < helps_chance < 1:
        helps_chance = float(odds[..., :_LEVELS].sum())
    baseline = TorqueBaseline(mean / share, deviation / share, usual_rpm, tuple(kept))
    return Division(load, brake, load_deviation, brake_deviation, helps_chance, baseline)


def _candidates(belief: LoadBelief) -> tuple[Vector, Vector]:
    """Return the loads that are tried, and the chance of each in each view."""
    sizes, chances = belief.size * _LEVEL_SHARES, _VIEWS
    if belief.deviation is not None:
        sizes, chances = belief.size + belief.deviation * _NORMAL_STEPS, _NORMAL
    if (helps := belief.helps_chance) in (0, 1):
        return sizes if helps else -sizes, chances
    return np.concatenate([sizes, -sizes]), np.hstack([helps * chances, (1 - helps) * chances])


def _moments(weights: Vector, means: Vector, variances: Vector | float) -> tuple[float, float]:
    mean = float(np.vdot(weights, means))
    square = float(np.vdot(weights, means * means + variances))
    return mean, math.sqrt(max(square - mean * mean, 0.0))
