"""The nominal estimator: the makers' formula, for engagements whose speeds were not seen."""

from collections.abc import Sequence

from brakewatch_models.brake import Brake
from brakewatch_models.events import Booking, Method
from brakewatch_models.saved import LastOpen, SavedUsage
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.reports import Onset


def expects_stops(brake: Brake) -> bool:
    """Return whether an ordinary engagement is at speed, for want of a speed signal."""
    return brake.device.use != "holding" if brake.stops_at_speed is None else brake.stops_at_speed


def estimate_without_speed(brake: Brake, onset: Onset, samples: Sequence[Sample]) -> Booking:
    """Return the booking for an engagement that was seen, but not its speed."""
    moving = _was_moving(brake, onset, samples)
    booking = _from_configured_speed(brake, moving=moving, uncommanded=onset.uncommanded)
    is_lost = Signal.SPEED in brake.signals or (Signal.MOVING in brake.signals and moving is None)
    return booking._replace(estimated=is_lost)


def estimate_unseen(brake: Brake, last: LastOpen, sample: Sample, *, uncommanded: bool) -> Booking:
    """Return a stop from the last known speed, or from the present one if that is higher."""
    if last.speed_rpm is None:
        moving = True if sample.moving and last.moving is not None else last.moving
        booking = _from_configured_speed(brake, moving=moving, uncommanded=uncommanded)
        return booking._replace(estimated=True)
    speed_rpm = max(last.speed_rpm, sample.speed_rpm or 0.0, key=abs)
    if abs(speed_rpm) <= brake.standstill_rpm or brake.device.kind == "tooth_clutch":
        return Booking(0.0, Method.NO_SLIP, 0.0, estimated=True)
    energy_j = brake.stop_energy_j(speed_rpm)
    return Booking(0.0, Method.LAST_KNOWN_SPEED, energy_j, 1, 1, True, speed_rpm)


def estimate_counted(brake: Brake, usage: SavedUsage, operations: int) -> Booking:
    """Return operations that only the PLC counted, at the recent mean energy if there is one."""
    if usage.operations:
        each_j, stop_share = usage.mean_operation_j, usage.stop_share
    else:
        typical = _from_configured_speed(brake, moving=None, uncommanded=False)
        each_j, stop_share = typical.energy_j, typical.stops
    stops = round(operations * stop_share)
    energy_j = operations * each_j if stops else 0.0
    return Booking(0.0, Method.COUNTER, energy_j, operations, stops, estimated=True)


def _from_configured_speed(brake: Brake, *, moving: bool | None, uncommanded: bool) -> Booking:
    at_speed = (expects_stops(brake) or uncommanded) if moving is None else moving
    if not at_speed or brake.device.kind == "tooth_clutch":
        return Booking(0.0, Method.NO_SLIP, 0.0)
    return Booking(
        0.0, Method.CONFIGURED_SPEED, brake.nominal_energy_j, stops=1, speed_rpm=brake.speed_rpm
    )


def _was_moving(brake: Brake, onset: Onset, samples: Sequence[Sample]) -> bool | None:
    """Return what `moving` said at the cause of an engagement.

    A run contact drops together with the command. For a brake that makes the stops, the sample
    before therefore counts too. For one that parks, that would turn each parking into a stop.
    """
    if Signal.MOVING not in brake.signals:
        return None
    before = after = None
    for sample in reversed(samples):
        if sample.time_s <= onset.cause_s:
            before = sample.moving
            break
        after = sample.moving
    if after is None or (before and (expects_stops(brake) or onset.uncommanded)):
        return before
    return after
