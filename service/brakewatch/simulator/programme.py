"""Describe what a machine's PLC does: cycles of rest, run and stop, spelt out as phases."""

import math
from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

from brakewatch.simulator.magnet import drop_out_s, pull_in_s
from brakewatch_models.brake import Brake
from brakewatch_models.physics import RAD_S_PER_RPM

_AGAINST_BRAKE_S = 0.45  # a drive without an encoder builds up its torque for this long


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
    load_share: float = 1.0  # of `load_torque_nm`, from the end of the rest on


class CyclePhase(NamedTuple):
    """A phase is a part of a cycle in which the commands to brake and drive stay the same."""

    duration_s: float
    wants_open: bool
    drive_rpm: float | None = None  # reached by the phase's end. None: the drive is off
    supplied: bool = True
    ends_at_standstill: bool = False
    begins: Cycle | None = None  # set on the first phase after a cycle's rest


def up_and_down(cycle: Cycle) -> Iterator[Cycle]:
    """Yield the cycle for ever, in alternate directions."""
    while True:
        yield cycle
        yield cycle._replace(speed_rpm=-cycle.speed_rpm)


def inch(speed_rpm: float, load_share: float = 1.0) -> Cycle:
    """Return a jog, which the brake stops at this speed of the run-up, with the coil unsettled."""
    return Cycle(speed_rpm, rest_s=0.4, run_s=0.0, ramp_s=0.12, load_share=load_share)


def phases(brake: Brake, cycles: Iterable[Cycle]) -> Iterator[CyclePhase]:
    """Yield the phases of each cycle, and then an endless rest.

    Each cycle is taken from `cycles` only once the one before it has come to rest.
    """
    release_s, engage_s = pull_in_s(brake), drop_out_s(brake)
    if brake.closes_when_on:
        release_s, engage_s = engage_s, release_s
    against_brake_s = _AGAINST_BRAKE_S if brake.speed_from == "drive" else 0.0
    closing_s = 2 * engage_s + 1.25 * brake.torque_rise_s + 0.1 + against_brake_s
    for cycle in cycles:
        yield CyclePhase(cycle.rest_s, wants_open=False)
        yield CyclePhase(against_brake_s, wants_open=False, drive_rpm=0.0, begins=cycle)
        yield CyclePhase(2.5 * release_s + 0.1, wants_open=True, drive_rpm=0.0)
        yield CyclePhase(cycle.ramp_s, wants_open=True, drive_rpm=cycle.speed_rpm)
        yield CyclePhase(cycle.run_s, wants_open=True, drive_rpm=cycle.speed_rpm)
        yield from _ending(brake, cycle, closing_s)
    yield CyclePhase(math.inf, wants_open=False)


def _ending(brake: Brake, cycle: Cycle, closing_s: float) -> Iterator[CyclePhase]:
    momentum_nms = brake.inertia_kgm2 * abs(cycle.speed_rpm) * RAD_S_PER_RPM
    braking_s = momentum_nms / (brake.brakes_on_shaft * brake.torque_nm)
    patience_s = closing_s + 20 * braking_s + 2
    match cycle.ending:
        case Ending.BRAKE:
            yield CyclePhase(patience_s, wants_open=False, ends_at_standstill=True)
        case Ending.PARK:
            yield CyclePhase(cycle.ramp_s, wants_open=True, drive_rpm=0.0)
            yield CyclePhase(0.2, wants_open=True, drive_rpm=0.0)
            yield CyclePhase(closing_s, wants_open=False, drive_rpm=0.0)
        case Ending.ASSIST:
            yield CyclePhase(braking_s / 2.5, wants_open=False, drive_rpm=0.0)
            yield CyclePhase(closing_s, wants_open=False, drive_rpm=0.0)
        case Ending.POWER_LOSS:
            yield CyclePhase(patience_s, wants_open=True, supplied=False, ends_at_standstill=True)
            yield CyclePhase(0.2, wants_open=True, supplied=False)
