"""Find what the motor's torque and the speed together say of the load and the inertia."""

from collections.abc import Sequence
from statistics import fmean, median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from brakewatch_models.conditioning.speed_readings import SpeedReading
from brakewatch_models.physics import RAD_S_PER_RPM
from brakewatch_models.signals import Sample

_LEAST_READINGS, _LEAST_RISING = 10, 4
_MOST_READINGS = 400
_LARGEST_ERROR_SHARE = 0.04
_TRIED_FILTERS_S = (0.1, 0.25, 0.5)


class SteadyTorque(NamedTuple):
    """These are the means over a short stretch of running."""

    motor_nm: float
    accelerating_nm: float  # what the change of speed took, signed like the speed signal
    speed_rpm: float


def steady_torque(samples: Sequence[Sample], inertia_kgm2: float) -> SteadyTorque | None:
    """Return the means over these samples, or None if too few of them have the torque."""
    read = [
        (sample.time_s, sample.motor_torque_nm, sample.speed_rpm or 0.0)
        for sample in samples
        if sample.motor_torque_nm is not None and sample.speed_rpm != 0
    ]
    if len(read) < 2 or read[0][0] == read[-1][0]:
        return None
    half = len(read) // 2
    early_s, early_rpm, late_s, late_rpm = (
        median(one[field] for one in part)
        for part in (read[:half], read[half:])
        for field in (0, 2)
    )
    slope_rpm_s = (late_rpm - early_rpm) / max(late_s - early_s, 1e-3)
    motor_nm = fmean(one[1] for one in read)
    return SteadyTorque(motor_nm, inertia_kgm2 * slope_rpm_s * RAD_S_PER_RPM, late_rpm)


def identify_inertia_kgm2(
    samples: Sequence[Sample], speeds: Sequence[SpeedReading], standstill_rpm: float
) -> float | None:
    """Return the inertia that one run and its fresh speeds show, or None if it is not clear.

    The motor's impulse equals J·ω plus the load's impulse. That needs a run-up and some running at
    another acceleration. The torque itself is a further term, which takes up a lag between the two.
    So is a decay, which is what a filter makes of the load's first step.
    """
    read = [(one[0], one.motor_torque_nm) for one in samples if one.motor_torque_nm is not None]
    top_rpm = max((one.speed_rpm for one in speeds), key=abs, default=0.0)
    if abs(top_rpm) < 10 * standstill_rpm or len(read) < _LEAST_READINGS:
        return None
    running = [one for one in speeds if one.speed_rpm / top_rpm > 0.1]
    at_s, speeds_rpm, _ = np.array(running[:: 1 + len(running) // _MOST_READINGS]).T
    shares = speeds_rpm / top_rpm
    if len(at_s) < _LEAST_READINGS or shares.min() > 0.6 or (shares < 0.9).sum() < _LEAST_RISING:
        return None
    times_s, torques_nm = np.array(read).T
    steps_nms = np.diff(times_s, prepend=times_s[0]) * (torques_nm + np.roll(torques_nm, 1)) / 2
    since_s, impulses_nms = at_s - times_s[0], np.interp(at_s, times_s, np.cumsum(steps_nms))
    torques_nm = np.interp(at_s, times_s, torques_nm)
    terms = [speeds_rpm * RAD_S_PER_RPM, since_s, torques_nm, np.ones(len(at_s))]
    fits = [
        _first_factor(np.stack([*terms, np.exp(-since_s / filter_s)], axis=1), impulses_nms)
        for filter_s in _TRIED_FILTERS_S
    ]
    least_nms, inertia_kgm2, error_kgm2 = min(fits)
    # Filters that explain the run about as well must agree.
    error_kgm2 += max(abs(it - inertia_kgm2) for nms, it, _ in fits if nms <= 1.3 * least_nms) / 2
    return inertia_kgm2 if error_kgm2 < _LARGEST_ERROR_SHARE * inertia_kgm2 else None


def _first_factor(
    terms: NDArray[np.float64], impulses_nms: NDArray[np.float64]
) -> tuple[float, float, float]:
    """Return the scatter of a linear fit, the size of its first factor, and that one's error."""
    inverse, (count, unknowns) = np.linalg.pinv(terms), terms.shape
    factors = inverse @ impulses_nms
    errors_nms = terms @ factors - impulses_nms
    scatter_nms = float(np.linalg.norm(errors_nms) / np.sqrt(count - unknowns))
    # The errors of an integral depend on each other, so they average out less than others would.
    error = scatter_nms * float(np.linalg.norm(inverse[0]) * np.sqrt(count / 4))
    # A short run-up can rest on one reading, which then fits by itself. Leaving it out shows that.
    leverages = np.minimum((terms * inverse.T).sum(axis=1), 1 - 1e-9)
    error = max(error, float(np.abs(inverse[0] * errors_nms / (1 - leverages)).max()))
    return scatter_nms, abs(float(factors[0])), error
