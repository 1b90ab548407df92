"""This is the nominal estimator: the makers' formula, for engagements whose speeds were not seen.

It books the worse case for what is not known, and the range reaches down to the better one.
"""

from collections.abc import Sequence

from brakewatch_models import physics
from brakewatch_models.brake import Brake
from brakewatch_models.estimation.load_belief import load_belief
from brakewatch_models.estimation.load_inference import LoadBelief, friction_share
from brakewatch_models.events import Booking, Method
from brakewatch_models.saved import LastOpen, SavedUsage
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.onset import RELAY_S
from brakewatch_models.state.reports import Engagement, Onset

_WEAKEST, _STRONGEST, _STEEPEST_FALL = 0.9, 1.3, 0.08  # of a healthy brake's torque
_SLOWEST_SHARE = 0.3  # of `speed_rpm`, for a shaft that is only known to have turned
_SPEED_ERROR_SHARE = 0.02
_LONGEST_FREE = 1.25  # times the catalogue's time until the brake grips


def expects_stops(brake: Brake) -> bool:
    """Return whether an ordinary engagement is at speed, for want of a speed signal."""
    return brake.device.use != "holding" if brake.stops_at_speed is None else brake.stops_at_speed


def no_slip(most_j: float = 0.0, *, estimated: bool = False) -> Booking:
    """Return an operation that books no energy, though it may have taken up to this much."""
    return Booking(
        0.0, Method.NO_SLIP, 0.0, 1, 0, estimated, energy_low_j=0.0, energy_high_j=most_j
    )


def stop_by_formula(
    brake: Brake,
    method: Method,
    speeds_rpm: tuple[float, float, float],
    belief: LoadBelief,
    inertia_kgm2: float,
) -> Booking:
    """Return a stop from the lowest, the booked and the highest speed that it may have had."""
    low_rpm, speed_rpm, high_rpm = speeds_rpm
    error = 2 * (belief.deviation or 0.0)
    lightest = 0.0 if belief.deviation is None else belief.size
    booked = belief.size
    worst, best = lightest - error, belief.size + error
    if belief.helps_chance < 1:
        booked, worst = -belief.size, -belief.size - error
    if belief.helps_chance == 0:
        best = error - lightest
    rated_rpm_s = brake.shaft_torque_nm / inertia_kgm2 / physics.RAD_S_PER_RPM
    free_rpm = rated_rpm_s * (brake.likely_engage_s + RELAY_S + brake.full_rise_s / 2)

    def energy_j(from_rpm: float, torque: float, load: float) -> float:
        whole_j = physics.kinetic_energy_j(inertia_kgm2, max(0.0, from_rpm))
        return whole_j * torque / max(torque + load, 0.1 * torque) / brake.brakes_on_shaft

    # Until the brake grips, the load alone changes the speed.
    weakest = _WEAKEST * friction_share(speed_rpm, _STEEPEST_FALL)
    low_j = energy_j(
        low_rpm - best * _LONGEST_FREE * free_rpm, weakest if best > 0 else _STRONGEST, best
    )
    high_j = energy_j(
        high_rpm - worst * _LONGEST_FREE * free_rpm, weakest if worst < 0 else _STRONGEST, worst
    )
    # The makers' formula leaves that change out. It counts where more is known than the data sheet.
    is_known = method is Method.LAST_KNOWN_SPEED and brake.speed_from == "drive"
    change_rpm = booked * free_rpm if is_known or belief.deviation is not None else 0.0
    booked_j = energy_j(speed_rpm - change_rpm, 1.0, booked)
    return Booking(
        0.0,
        method,
        booked_j,
        stops=1,
        speed_rpm=speed_rpm,
        energy_low_j=min(low_j, booked_j),
        energy_high_j=max(high_j, booked_j),
        load_torque_nm=None if belief.deviation is None else belief.size * brake.shaft_torque_nm,
    )


def estimate_without_speed(brake: Brake, engagement: Engagement) -> Booking:
    """Return the booking for an engagement that was seen, but not its speed."""
    onset, samples = engagement.onset, engagement.samples
    moving = _was_moving(brake, onset, samples)
    is_lost = Signal.SPEED in brake.signals or (Signal.MOVING in brake.signals and moving is None)
    if onset.by_hand:
        moving = any(sample.moving for sample in samples)
    belief, _ = load_belief(brake, brake.inertia_kgm2, onset, samples, 0.5)
    booking = _from_configured_speed(brake, belief, moving=moving, uncommanded=onset.uncommanded)
    return booking._replace(estimated=is_lost)


def estimate_unseen(brake: Brake, last: LastOpen, sample: Sample, *, uncommanded: bool) -> Booking:
    """Return a stop from the last known speed, or from the present one if that is higher."""
    if last.speed_rpm is None:
        moving = True if sample.moving and last.moving is not None else last.moving
        belief = _configured_load(brake, 0.5)
        booking = _from_configured_speed(brake, belief, moving=moving, uncommanded=uncommanded)
        return booking._replace(estimated=True)
    signed_rpm = max(last.speed_rpm, sample.speed_rpm or 0.0, key=abs)
    speed_rpm = abs(signed_rpm)
    if brake.device.kind == "tooth_clutch":
        return no_slip(estimated=True)
    if speed_rpm <= brake.still_rpm:
        return no_slip(0.0 if last.stopping else brake.nominal_energy_j, estimated=True)
    # Unless the stop had begun, the drive had time to change the speed.
    speeds_rpm = (0.0, speed_rpm, max(speed_rpm, brake.speed_rpm))
    if last.stopping:
        speeds_rpm = (0.9 * speed_rpm, speed_rpm, 1.1 * speed_rpm)
    belief = _configured_load(brake, float(signed_rpm > 0))
    booking = stop_by_formula(
        brake, Method.LAST_KNOWN_SPEED, speeds_rpm, belief, brake.inertia_kgm2
    )
    return booking._replace(estimated=True, speed_rpm=signed_rpm)


def estimate_counted(
    brake: Brake, usage: SavedUsage, operations: int, stop_fraction: float
) -> tuple[Booking, float]:
    """Return operations that only the PLC counted, at the recent mean energy if there is one.

    Stops are whole, so the fraction that rounding leaves goes on from one call to the next.
    """
    if usage.operations:
        each_j, stop_share = usage.mean_operation_j, usage.stop_share
    else:
        belief = _configured_load(brake, 0.5)
        typical = _from_configured_speed(brake, belief, moving=None, uncommanded=False)
        each_j, stop_share = typical.energy_j, typical.stops
    exact_stops = operations * stop_share + stop_fraction
    stops, energy_j = max(0, min(operations, round(exact_stops))), operations * each_j
    most_j = operations * (max(each_j, brake.nominal_energy_j) if stop_share else 0.0)
    booking = Booking(0.0, Method.COUNTER, energy_j, operations, stops, estimated=True)
    booking = booking._replace(energy_low_j=0.0, energy_high_j=max(most_j, energy_j))
    return booking, exact_stops - stops


def _configured_load(brake: Brake, forward_chance: float) -> LoadBelief:
    helps_chance = forward_chance if brake.load == "gravity" else 1.0
    size = brake.load_torque_nm / brake.shaft_torque_nm
    return LoadBelief(size, None, helps_chance * (brake.device.kind == "brake"))


def _from_configured_speed(
    brake: Brake, belief: LoadBelief, *, moving: bool | None, uncommanded: bool
) -> Booking:
    at_speed = (expects_stops(brake) or uncommanded) if moving is None else moving
    if not at_speed or brake.device.kind == "tooth_clutch":
        return no_slip()
    speed_rpm = brake.speed_rpm
    low_rpm = _SLOWEST_SHARE * speed_rpm if moving or brake.stops_at_speed else 0.0
    speeds_rpm = (low_rpm, speed_rpm, (1 + _SPEED_ERROR_SHARE) * speed_rpm)
    return stop_by_formula(brake, Method.CONFIGURED_SPEED, speeds_rpm, belief, brake.inertia_kgm2)


def _was_moving(brake: Brake, onset: Onset, samples: Sequence[Sample]) -> bool | None:
    """Return what `moving` said at the cause of an engagement.

    A run contact drops together with the command. For a brake that makes the stops, the sample
    before therefore counts too. For one that parks, that would turn each parking into a stop.
    """
    if Signal.MOVING not in brake.signals:
        return None
    before = after = None
    for sample in reversed(samples):
        is_earlier = onset.uncommanded and sample.time_s <= onset.cause_s
        if is_earlier or sample.command != samples[-1].command:
            before = sample.moving
            break
        after = sample.moving
    if after is None or (before and (expects_stops(brake) or onset.uncommanded)):
        return before
    return after
