"""Estimate the energy, range, torque and load of a finished engagement, or of forced slip.

What is learned on the way is returned, and nothing is kept.
"""

import math

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.speed_readings import fresh_speeds
from brakewatch_models.conditioning.timing import SpeedInstrument
from brakewatch_models.estimation import nominal
from brakewatch_models.estimation.estimate import Estimate
from brakewatch_models.estimation.load_inference import (
    MEAN_SPEED_SHARE,
    expected_torque,
)
from brakewatch_models.estimation.turning_stop import TurningStop
from brakewatch_models.events import Booking, Method
from brakewatch_models.saved import SavedStops
from brakewatch_models.state.reports import Engagement, ForcedSlip


def estimate_engagement(
    brake: Brake, engagement: Engagement, instrument: SpeedInstrument, learned: SavedStops
) -> Estimate:
    """Return the estimate, given what is known of the speed signal and the earlier stops."""
    onset, period_s = engagement.onset, instrument.period_s
    readings = fresh_speeds(engagement.samples, brake.poll_s, period_s, brake.standstill_rpm)
    if not readings or readings[0].time_s > onset.latest_s:
        return Estimate(nominal.estimate_without_speed(brake, engagement), learned)
    from_s = onset.cause_s - 2 * onset.cause_error_s - 1.5 * max(period_s, brake.poll_s)
    before = [one for one in readings if one.time_s <= onset.cause_s] or readings[:1]
    late = [one.speed_rpm for one in readings if one.time_s >= min(from_s, before[-1].time_s)]
    if max(map(abs, late)) <= brake.still_rpm:
        return Estimate(nominal.no_slip()._replace(speed_rpm=0.0), learned)
    return TurningStop(
        brake, engagement, readings, math.copysign(1, sum(late)), instrument, learned
    ).estimate()


def estimate_slip(brake: Brake, slip: ForcedSlip, learned: SavedStops) -> Booking:
    """Return the brake's torque times the angle turned."""
    torque, deviation = 1.0, 0.25
    if learned.baseline is not None:
        torque, deviation = expected_torque(learned.baseline, abs(slip.top_rpm) / MEAN_SPEED_SHARE)
    # A brake that slips under its load has less torque than it should.
    low = 0.0 if not (slip.measured and slip.driven) else max(0.0, torque - 2 * deviation)
    rated_j = brake.torque_nm * slip.angle_rad
    return Booking(
        0.0,
        Method.FORCED_SLIP,
        torque * rated_j,
        operations=0,
        estimated=not slip.measured,
        speed_rpm=slip.top_rpm,
        braking_time_s=slip.duration_s,
        energy_low_j=low * rated_j,
        energy_high_j=(torque + 2 * deviation) * rated_j,
    )
