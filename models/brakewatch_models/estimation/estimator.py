"""From a finished engagement, or a stretch of forced slip, to a booking that lacks its date."""

from brakewatch_models.brake import Brake
from brakewatch_models.estimation.nominal import estimate_without_speed
from brakewatch_models.estimation.stop_energy import measure
from brakewatch_models.events import Booking, Method
from brakewatch_models.state.reports import Engagement, ForcedSlip


def estimate_engagement(brake: Brake, engagement: Engagement) -> Booking:
    """Return the energy, the torque and the other results of one engagement."""
    onset, samples, to_rest, seen_to_end = engagement
    points = [(one.time_s, one.speed_rpm) for one in samples if one.speed_rpm is not None]
    if not points or points[0][0] > onset.latest_s:
        return estimate_without_speed(brake, onset, samples)
    measured = measure(brake, onset, points, to_rest=to_rest)
    is_stop = measured.method is not Method.NO_SLIP
    return Booking(
        0.0,
        measured.method,
        measured.energy_j,
        stops=int(is_stop),
        estimated=is_stop and (not seen_to_end or measured.method is Method.LAST_KNOWN_SPEED),
        speed_rpm=measured.speed_rpm,
        torque_nm=measured.torque_nm,
        braking_time_s=measured.braking_time_s if seen_to_end else None,
        angle_deg=measured.angle_deg if seen_to_end else None,
    )


def estimate_slip(brake: Brake, slip: ForcedSlip) -> Booking:
    """Return the brake's torque times the angle turned."""
    return Booking(
        0.0,
        Method.FORCED_SLIP,
        brake.torque_nm * slip.angle_rad,
        operations=0,
        estimated=not slip.measured,
        speed_rpm=slip.top_rpm,
        braking_time_s=slip.duration_s,
    )
