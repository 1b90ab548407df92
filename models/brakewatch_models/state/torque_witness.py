"""Find what the motor's torque says of a brake whose shaft turns."""

import math

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.conditioning.drive_torque import steady_torque

_WINDOW_S = 0.2
_USUAL_FILTER_S, _SETTLING_FILTERS = 0.1, 2
_WEAKEST_SHARE = 0.55  # of the rated torque, for a closed brake at speed
_CLEAR_SHARE = 0.25  # of the rated torque, beyond what the load can explain
_INERTIA_DOUBT = 0.3


def motor_feels_brake(brake: Brake, signals: Conditioner) -> bool | None:
    """Return whether the motor works against the brake, or None if its torque does not tell."""
    timing = signals.timing
    window_s = max(_WINDOW_S, 2.5 * timing.speed_period_s)
    # The torque passes a filter too, so the shaft must have turned for a while.
    filter_s = timing.speed_lag.filter_s + math.sqrt(timing.speed_lag.filter_variance)
    from_s = signals.history.latest_s - window_s
    turned = signals.history.between(from_s - _SETTLING_FILTERS * max(filter_s, _USUAL_FILTER_S))
    samples = [sample for sample in turned if sample.time_s > from_s]
    speeds_rpm = [abs(sample.speed_rpm or 0.0) for sample in turned]
    if brake.device.kind != "brake" or min(speeds_rpm) <= brake.still_rpm:
        return None
    # A speed that fell may be what a filter has left of the run before, and hide a fresh start.
    if (
        speeds_rpm[-1] < speeds_rpm[-len(samples)] - brake.still_rpm / 2
        or min(speeds_rpm) < speeds_rpm[0] - brake.still_rpm
    ):
        return None
    if (steady := steady_torque(samples, brake.inertia_kgm2)) is None:
        return None
    load_nm, rated_nm = brake.load_torque_nm, brake.torque_nm
    resisting_nm = steady.motor_nm - steady.accelerating_nm
    uncertainty_nm = _INERTIA_DOUBT * abs(steady.accelerating_nm)
    may_lower = may_lift = True
    if steady.speed_rpm < 0:
        resisting_nm, may_lift = -resisting_nm, brake.load != "gravity"
    elif timing.saved.speed_is_signed:
        may_lower = False
    else:  # the torque may have the true sign, or that of the signal
        resisting_nm, uncertainty_nm = abs(steady.motor_nm), abs(steady.accelerating_nm)
    driving_nm = load_nm if may_lower and brake.load == "gravity" else 0.0
    if resisting_nm + uncertainty_nm < _WEAKEST_SHARE * rated_nm - driving_nm:
        return False
    return resisting_nm - uncertainty_nm > load_nm * may_lift + _CLEAR_SHARE * rated_nm or None
