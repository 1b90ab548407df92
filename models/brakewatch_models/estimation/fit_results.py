"""Find what a fit says of the torques, the speed and the instrument, and with how much doubt."""

import math
from dataclasses import replace

from brakewatch_models.conditioning.timing import UNKNOWN_LAG
from brakewatch_models.estimation.least_squares import Fit
from brakewatch_models.estimation.load_inference import Division, Evidence
from brakewatch_models.estimation.shaft_model import (
    BRAKE,
    DELAY,
    FILTER,
    FREE,
    LOAD,
    ONSET,
    RAMP,
    RISE,
    SPEED,
    Motion,
)
from brakewatch_models.estimation.stop_fit import GOOD_MISFIT
from brakewatch_models.saved import SpeedLag

_LAG_DOUBT_GROWTH = 1.15


def torque_evidence(fit: Fit, rated_rpm_s: float, most_load: float) -> Evidence:
    """Return what the readings alone say of load and brake, as shares of the rated torque."""
    rated, covariance, prior = rated_rpm_s, fit.covariance, fit.prior
    (ll, lb), (_, bb) = (covariance[LOAD : BRAKE + 1, LOAD : BRAKE + 1] / rated**2).tolist()
    determinant = max(ll * bb - lb * lb, 1e-18)
    ll, lb, bb = bb / determinant, -lb / determinant, ll / determinant
    load, brake = fit.motion.x[LOAD] / rated, fit.motion.x[BRAKE] / rated
    load_prior, brake_prior = (prior.precision[i, i] * rated**2 for i in (LOAD, BRAKE))
    terms = (
        max(0.0, ll - load_prior),
        lb,
        max(0.0, bb - brake_prior),
        ll * load + lb * brake - load_prior * prior.means[LOAD] / rated,
        lb * load + bb * brake - brake_prior * prior.means[BRAKE] / rated,
    )
    # A load that shows less than it may be could still have been held by the drive.
    blur = 0.02 + 0.1 * abs(load) + 0.2 * max(0.0, most_load - abs(load))
    trust = 1 / max(1.0, fit.misfit)
    return Evidence(*(trust * float(term) for term in terms)).blurred(blur)


def motion_with_torques(fit: Fit, division: Division, rated_rpm_s: float) -> Motion:
    """Return the fit's motion for these torques, with the other parameters following them."""
    x, covariance = fit.motion.x, fit.covariance
    (ll, lb), (_, bb) = covariance[LOAD : BRAKE + 1, LOAD : BRAKE + 1].tolist()
    load = division.load * rated_rpm_s - x[LOAD]
    brake = division.brake * rated_rpm_s - x[BRAKE]
    determinant = max(ll * bb - lb * lb, 1e-18)
    steps = covariance[LOAD] * ((bb * load - lb * brake) / determinant)
    steps += covariance[BRAKE] * ((ll * brake - lb * load) / determinant)
    return fit.motion.with_parameters((steps + x).tolist())


def speed_error_rpm(fit: Fit, time_s: float) -> float:
    """Return the deviation of the speed at this time, were there no brake."""
    motion, x = fit.motion, fit.motion.x
    if motion.rest_s <= motion.free_s:
        return 0.0
    free_for_s = max(0.0, time_s - motion.free_s)
    slopes = [0.0] * len(x)
    slopes[SPEED], slopes[RAMP] = 1.0, motion.free_s - motion.start_s
    slopes[FREE] = slopes[DELAY] = x[RAMP]
    if free_for_s:
        slopes[FREE] += x[LOAD]
        slopes[ONSET], slopes[RISE] = -x[LOAD], -x[LOAD] / 2
    variance = float(fit.covariance.dot(slopes).dot(slopes))
    return math.sqrt(max(0.0, variance) * max(1.0, fit.misfit))


def learned_lag(fit: Fit) -> SpeedLag | None:
    """Return the fit's filter and delay, with enough doubt that they can go on changing."""
    if fit.misfit > GOOD_MISFIT:
        return None
    (filter_var, covariance), (_, delay_var) = fit.covariance[FILTER:, FILTER:].tolist()
    filter_s, delay_s = fit.motion.x[FILTER], fit.motion.x[DELAY]
    if filter_s < 0:  # the fit has then found only their sum, and no sign of a filter
        sum_var = filter_var + delay_var + 2 * covariance
        filter_s, delay_s, filter_var = 0.0, delay_s + filter_s, min(filter_var, 0.01**2)
        delay_var, covariance = max(sum_var, 0.0) + filter_var, -filter_var
    growth = min(_LAG_DOUBT_GROWTH, max(1.0, UNKNOWN_LAG.delay_variance / delay_var))
    return SpeedLag(
        filter_s,
        delay_s,
        growth * filter_var + (0.002 + 0.01 * filter_s) ** 2,
        growth * delay_var + 0.002**2,
        growth * covariance,
    )


def learned_filter(fit: Fit, known: SpeedLag) -> SpeedLag | None:
    """Return the known lag with the fit's filter. A stop that a drive made shows no delay."""
    lag = learned_lag(fit)
    if lag is None or known.filter_variance < lag.filter_variance or known.covariance:
        return None
    return replace(known, filter_s=lag.filter_s, filter_variance=lag.filter_variance)


def let_go_error_s(fit: Fit) -> float:
    """Return the deviation of `free_s`, the time at which the signal shows the drive's change."""
    variance = sum(fit.covariance[i, j] for i in (FREE, DELAY) for j in (FREE, DELAY))
    return math.sqrt(max(0.0, variance) * max(1.0, fit.misfit))
