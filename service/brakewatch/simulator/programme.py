"""Describe what a machine's PLC does: cycles of rest, run and stop, spelt out as phases."""

import math
from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

from brakewatch_models.brake import Brake

UNPUBLISHED_DELAY_S = 0.03


class Ending(StrEnum):
    """An ending is the way in which a cycle's run comes to a stop."""

    BRAKE = "brake"  # the drive lets go, and the brake stops the load
    PARK = "park"  # the drive stops the load, and the brake closes at standstill
    ASSIST = "assist"  # the drive brakes hard while the brake closes
    POWER_LOSS = "power_loss"  # coil and drive lose their supply; the command stays


class Cycle(NamedTuple):
    """In one cycle a machine rests, accelerates, runs and stops."""

    speed_rpm: float  # signed; positive lifts a gravity load
    rest_s: float = 1.0  # before the run
    run_s: float = 1.0  # at full speed
    ramp_s: float = 0.4
    ending: Ending = Ending.BRAKE


class Phase(NamedTuple):
    """A phase is a part of a cycle in which the commands to brake and drive stay the same."""

    duration_s: float
    wants_open: bool
    drive_rpm: float | None = None  # reached by the phase's end. None: the drive is off
    supplied: bool = True
    ends_at_standstill: bool = False


def up_and_down(cycle: Cycle) -> Iterator[Cycle]:
    """Yield the cycle for ever, in alternate directions."""
    while True:
        yield cycle
        yield cycle._replace(speed_rpm=-cycle.speed_rpm)


def phases(brake: Brake, cycles: Iterable[Cycle]) -> Iterator[Phase]:
    """Yield the phases of each cycle, and then an endless rest.

    Each cycle is taken from `cycles` only once the one before it has come to rest.
    """
    opening_s = 2.5 * (brake.release_s or UNPUBLISHED_DELAY_S) + 0.1
    for cycle in cycles:
        yield Phase(cycle.rest_s, wants_open=False)
        yield Phase(opening_s, wants_open=True, drive_rpm=0.0)
        yield Phase(cycle.ramp_s, wants_open=True, drive_rpm=cycle.speed_rpm)
        yield Phase(cycle.run_s, wants_open=True, drive_rpm=cycle.speed_rpm)
        yield from _ending(brake, cycle)
    yield Phase(math.inf, wants_open=False)


def _ending(brake: Brake, cycle: Cycle) -> Iterator[Phase]:
    closing_s = 2 * (brake.engage_s or UNPUBLISHED_DELAY_S) + 1.25 * brake.torque_rise_s + 0.1
    braking_s = brake.braking_time_s(cycle.speed_rpm)
    patience_s = closing_s + 10 * braking_s + 2
    match cycle.ending:
        case Ending.BRAKE:
            yield Phase(patience_s, wants_open=False, ends_at_standstill=True)
        case Ending.PARK:
            yield Phase(cycle.ramp_s, wants_open=True, drive_rpm=0.0)
            yield Phase(0.2, wants_open=True, drive_rpm=0.0)
            yield Phase(closing_s, wants_open=False, drive_rpm=0.0)
        case Ending.ASSIST:
            yield Phase(braking_s / 2.5, wants_open=False, drive_rpm=0.0)
            yield Phase(closing_s, wants_open=False, drive_rpm=0.0)
        case Ending.POWER_LOSS:
            yield Phase(patience_s, wants_open=True, supplied=False, ends_at_standstill=True)
            yield Phase(0.2, wants_open=True, supplied=False)
