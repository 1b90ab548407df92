"""A made-up past for the plant: what its PLCs would have read, and what a technician did."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random
from typing import NamedTuple

from brakewatch.simulator.machine import COUNTER_MODULUS, Machine, poll
from brakewatch.simulator.programme import Cycle, Ending
from brakewatch.simulator.rigs import CONVEYOR, CRANE, HOIST, SERVO, Rig
from brakewatch_models.commands import Maintain
from brakewatch_models.events import Work
from brakewatch_models.signals import Sample

DAY_S = 86400.0
DAYS = 120
_POLL_S = 0.02
_AFTERMATH_S = 0.6
_SPECIMENS = 2  # cycles are simulated once for each, and then played at other times
_FEELER_MM = 0.05
_READING_EVERY_DAYS = 12


class _Past(NamedTuple):
    cycles_a_day: int
    used_share: float = 0.0  # of E_T, before supervision began
    emergency_every_days: int | None = None  # for a brake that otherwise parks
    wear_j_per_mm: float | None = None


_PASTS = {
    HOIST.name: _Past(4, used_share=0.35),
    CRANE.name: _Past(6, wear_j_per_mm=5e6),
    SERVO.name: _Past(1, emergency_every_days=4),
    CONVEYOR.name: _Past(4, used_share=0.74),
}


class _Take(NamedTuple):
    samples: list[Sample]
    energy_j: float


class SimulatedDay(NamedTuple):
    """Nothing changes between one run of samples and the next."""

    runs: list[list[Sample]]
    end_s: float
    work: list[Maintain]  # done at its end


def days(rig: Rig, end_s: float) -> Iterator[SimulatedDay]:
    """The first holds only the commissioning. By the last, the counter has come round to 0."""
    past, random, device = _PASTS[rig.name], Random(rig.name), rig.brake().device
    routine = _takes(rig, rig.cycles[0].ending, random)
    emergencies = _takes(rig, Ending.BRAKE, random) if past.emergency_every_days else []
    count, start_s = -DAYS * past.cycles_a_day, end_s - DAYS * DAY_S
    first = Maintain(Work.REPLACED, note="Simulated: fitted new")
    if past.used_share and device.total_energy_j:
        used_j = past.used_share * device.total_energy_j
        first = Maintain(Work.USED, energy_j=used_j, note="Simulated: wear before supervision")
    yield SimulatedDay([_played(routine[0].samples[:1], start_s, count)], start_s + 1, [first])

    nominal_mm, max_mm = device.air_gap_mm or 0.0, device.air_gap_max_mm or 0.0
    gap_mm = nominal_mm
    for day in range(1, DAYS + 1):
        takes = random.choices(routine, k=past.cycles_a_day)
        if past.emergency_every_days and day % past.emergency_every_days == 1:
            takes[0] = random.choice(emergencies)
        runs = []
        for take, hour in zip(takes, sorted(random.sample(range(1, 22), len(takes))), strict=True):
            at_s = start_s + (day - 1) * DAY_S + (hour + random.random() / 2) * 3600
            runs.append(_played(take.samples, at_s, count))
            count += 1
        work = []
        if past.wear_j_per_mm:
            gap_mm += sum(take.energy_j for take in takes) / past.wear_j_per_mm
            if day % _READING_EVERY_DAYS == _READING_EVERY_DAYS // 2:
                read_mm = round(round(gap_mm / _FEELER_MM) * _FEELER_MM, 2)
                work.append(Maintain(Work.MEASURED, read_mm, note="Simulated: feeler gauge"))
                if read_mm > max_mm - 2.5 * _FEELER_MM:
                    work.append(Maintain(Work.ADJUSTED, nominal_mm, note="Simulated: gap reset"))
                    gap_mm = nominal_mm
        yield SimulatedDay(runs, start_s + day * DAY_S, work)


def _takes(rig: Rig, ending: Ending, random: Random) -> list[_Take]:
    brake, takes = rig.brake(), []
    for seed in range(_SPECIMENS):
        condition = replace(
            rig.condition, torque_share=random.uniform(0.95, 1.08), coil_c=random.uniform(30, 80)
        )
        for speed_rpm in (brake.speed_rpm, -brake.speed_rpm):
            cycle = Cycle(speed_rpm, rest_s=0.1, run_s=0.4, ramp_s=0.3, ending=ending)
            machine = Machine(brake, [cycle], condition, seed=seed)
            samples = list(poll(machine, _POLL_S, aftermath_s=_AFTERMATH_S, seed=seed))
            takes.append(_Take(samples, machine.truth.energy_j))
    return takes


def _played(samples: list[Sample], start_s: float, count: int) -> list[Sample]:
    played = [Sample(start_s + sample.time_s, *sample[1:]) for sample in samples]
    for at, sample in enumerate(played):
        if sample.counter is not None:
            played[at] = sample._replace(counter=(sample.counter + count) % COUNTER_MODULUS)
    return played
