"""Estimate the wear of one part of a unit while it grips together with another."""

from brakewatch_models import physics
from brakewatch_models.brake import Brake
from brakewatch_models.estimation.nominal import expects_stops
from brakewatch_models.events import Booking, Method
from brakewatch_models.state.reports import Overlap

_LONGEST_SHARE = 2.0  # the overlap's length rests on catalogue times


def estimate_overlap(brake: Brake, overlap: Overlap, share: float = 1.0) -> Booking:
    """Return this share of the work against the other part, which adds to the engagement's own.

    Without a speed, the part that closed last is taken to slip, and only in a changeover: two
    coils that stay on are more likely to belong to a machine that stands.
    """
    speed_rpm = brake.speed_rpm if overlap.speed_rpm is None else overlap.speed_rpm
    torque_nm = min(brake.torque_nm, overlap.other_torque_nm)
    has_lining = brake.device.kind != "tooth_clutch"
    power_w = share * physics.slip_energy_j(torque_nm, speed_rpm, 1.0) if has_lining else 0.0
    has_slipped = overlap.speed_rpm is not None or (
        overlap.closed_last and overlap.is_changeover and expects_stops(brake)
    )
    return Booking(
        0.0,
        Method.FORCED_SLIP,
        power_w * overlap.duration_s if has_slipped else 0.0,
        operations=0,
        estimated=True,
        speed_rpm=speed_rpm if has_slipped else None,
        braking_time_s=overlap.duration_s,
        energy_low_j=0.0,
        energy_high_j=power_w * (_LONGEST_SHARE * overlap.duration_s + brake.full_rise_s),
    )
