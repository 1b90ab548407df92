"""Made-up trips of the makers' hoist, most as readings by the time within one trip."""

from math import exp

from brakewatch.simulator.machine import Machine
from brakewatch.simulator.programme import Cycle, Ending
from brakewatch_models.signals import Signal
from tests.support.brakes import WITH_SPEED, make_brake

BRAKE = make_brake(inertia_kgm2=0.06)
RATED_A = BRAKE.coil.expected_current_a
FULL_RPM, LOW_RPM = 1800, 90
OPEN_S, CLOSE_S, TRIP_S = 2.0, 5.0, 10.0
STOP_S = BRAKE.braking_time_s(FULL_RPM)
PARKED_AFTER_S = 3.2


def command(at_s):
    return OPEN_S <= at_s < CLOSE_S


def ramp(at_s):
    return max(0, FULL_RPM * min(1, at_s - OPEN_S - 0.2))


def braked(at_s):
    return ramp(at_s) * min(1, max(0, 1 - (at_s - CLOSE_S - 0.03) / STOP_S))


def output_frequency(at_s):
    if not OPEN_S - 0.4 < at_s < CLOSE_S + 0.5:
        return 0
    return max(LOW_RPM, min(ramp(at_s), FULL_RPM * (CLOSE_S - 0.1 - at_s)))


def cut_off(at_s):
    return ramp(at_s) * command(at_s)


def trips(count=1, poll_s=0.02, **changes):
    signals = {
        "command": command,
        "switch": lambda at_s: command(at_s - 0.05),
        "coil_current": lambda at_s: RATED_A * command(at_s - 0.02),
        "speed": braked,
    }
    times_s = [round(step * poll_s, 4) for step in range(int(count * TRIP_S / poll_s))]
    return {
        Signal(name): {time_s: read(time_s % TRIP_S) for time_s in times_s}
        for name, read in (signals | changes).items()
        if read
    }


def through_instrument(series, filter_s=0.0, delay_s=0.0, update_s=0.0, offset=0.0):
    filtered, shown, value, last_s, due_s, held = {}, {}, 0.0, 0.0, 0.0, 0.0
    for time_s, true in series.items():
        value += (true - value) * (1 - exp((last_s - time_s) / filter_s) if filter_s else 1)
        filtered[time_s], last_s = value, time_s
        if time_s >= due_s:
            earlier = (old for s, old in reversed(filtered.items()) if s <= time_s - delay_s)
            held, due_s = next(earlier, 0.0), time_s + update_s
        shown[time_s] = held + offset
    return shown


def parking_machines(start_s):
    """Two machines that make one short trip, by where their speed is from."""
    cycle = Cycle(FULL_RPM, rest_s=0.7, run_s=0.1, ramp_s=0.2, ending=Ending.PARK)
    return {
        name: Machine(make_brake(signals=WITH_SPEED, speed_from=name), [cycle], start_s=start_s)
        for name in ("drive", "shaft")
    }
