"""Simulate the plant's history: what its PLCs would have read, and what a technician did."""

import math
from collections.abc import Iterator
from dataclasses import replace
from random import Random
from typing import NamedTuple

from brakewatch.simulator.coil_cycle import poll_coil_cycle
from brakewatch.simulator.machine import COUNTER_MODULUS, Machine, poll
from brakewatch.simulator.programme import Cycle, Ending
from brakewatch.simulator.rigs import CONVEYOR, CRANE, HOIST_BEHIND_DRIVE, SERVO, Rig
from brakewatch_models.commands import Maintain
from brakewatch_models.events import Work
from brakewatch_models.signals import Sample

DAY_S = 86400.0
DAYS = 120
_POLL_S = 0.02
_AFTERMATH_S = 0.6
_SPECIMENS = 2  # cycles are simulated once for each, and then repeated at other times
_FEELER_MM = 0.05
_READING_EVERY_DAYS = 12
_DRAGS_FROM_DAY = 96  # from then on the gap grows without booked energy, and nobody measures


class _Usage(NamedTuple):
    cycles_a_day: int
    used_share: float = 0.0  # of E_T, before supervision began
    emergency_every_days: int | None = None  # for a brake that otherwise parks
    wear_j_per_mm: float | None = None


_USAGES = {
    HOIST_BEHIND_DRIVE.name: _Usage(2, used_share=0.35),
    CRANE.name: _Usage(6, wear_j_per_mm=5.8e6),
    SERVO.name: _Usage(1, emergency_every_days=4),
    CONVEYOR.name: _Usage(4, used_share=0.74),
}


class _RecordedCycle(NamedTuple):
    samples: list[Sample]
    energy_j: float


class SimulatedDay(NamedTuple):
    """A simulated day has a run of samples for each cycle, and the work done at its end.

    Nothing changes between one run of samples and the next.
    """

    runs: list[list[Sample]]
    end_s: float
    work: list[Maintain]  # done at its end


def days(rig: Rig, end_s: float) -> Iterator[SimulatedDay]:
    """Yield the rig's simulated days, the last of which ends at `end_s`.

    The first holds only the commissioning. By the last, the counter has come round to 0, where the
    live machine starts.
    """
    usage, random, device = _USAGES[rig.name], Random(rig.name), rig.brake().device
    routine = _record_cycles(rig, rig.cycles[0].ending, random)
    emergencies = _record_cycles(rig, Ending.BRAKE, random) if usage.emergency_every_days else []
    count, start_s = -DAYS * usage.cycles_a_day, end_s - DAYS * DAY_S
    first = Maintain(Work.REPLACED, note="Simulated: fitted new")
    if usage.used_share and device.total_energy_j:
        used_j = usage.used_share * device.total_energy_j
        first = Maintain(Work.USED, energy_j=used_j, note="Simulated: wear before supervision")
    yield SimulatedDay([_shifted(routine[0].samples[:1], start_s, count)], start_s + 1, [first])

    gap = _WearingGap(rig, usage, random) if usage.wear_j_per_mm else None
    for day in range(1, DAYS + 1):
        recordings = random.choices(routine, k=usage.cycles_a_day)
        if usage.emergency_every_days and day % usage.emergency_every_days == 1:
            recordings[0] = random.choice(emergencies)
        runs = []
        for recording, hour in zip(
            recordings, sorted(random.sample(range(1, 22), len(recordings))), strict=True
        ):
            at_s = start_s + (day - 1) * DAY_S + (hour + random.random() / 2) * 3600
            if gap is None:
                runs.append(_shifted(recording.samples, at_s, count))
            else:
                runs.append(gap.operate(at_s, day, recording.energy_j, cycles_left=-count))
            count += 1
        yield SimulatedDay(runs, start_s + day * DAY_S, gap.work(day) if gap else [])


class _WearingGap:
    """Simulate a brake whose gap grows, so that each of its releases takes a time of its own."""

    def __init__(self, rig: Rig, usage: _Usage, random: Random) -> None:
        self._brake, self._condition, self._random = rig.brake(), rig.condition, random
        self._j_per_mm = usage.wear_j_per_mm or math.inf
        self._mm = self._nominal_mm = self._brake.device.air_gap_mm or 0.0

    def operate(self, at_s: float, day: int, energy_j: float, cycles_left: int) -> list[Sample]:
        """Return the samples of one cycle. The last leaves the gap as the live machine has it."""
        condition, random = self._condition, self._random
        if day < _DRAGS_FROM_DAY:
            self._mm += energy_j / self._j_per_mm
        else:
            self._mm += (condition.air_gap_share * self._nominal_mm - self._mm) / cycles_left
        condition = replace(
            condition,
            air_gap_share=self._mm / self._nominal_mm,
            coil_c=random.uniform(30, 80),
            supply_share=random.uniform(0.98, 1.02),
        )
        return list(poll_coil_cycle(self._brake, condition, at_s, random))

    def work(self, day: int) -> list[Maintain]:
        """Return the reading and the adjustment that a technician makes on this day, if any."""
        if day % _READING_EVERY_DAYS != _READING_EVERY_DAYS // 2 or day >= _DRAGS_FROM_DAY:
            return []
        read_mm = round(round(self._mm / _FEELER_MM) * _FEELER_MM, 2)
        work = [Maintain(Work.MEASURED, read_mm, note="Simulated: feeler gauge")]
        if read_mm > (self._brake.device.air_gap_max_mm or 0.0) - 2.5 * _FEELER_MM:
            self._mm = self._nominal_mm
            work.append(Maintain(Work.ADJUSTED, self._mm, note="Simulated: gap reset"))
        return work


def _record_cycles(rig: Rig, ending: Ending, random: Random) -> list[_RecordedCycle]:
    brake, recordings = rig.brake(), []
    # A filtered speed needs time to arrive at the run's, and to die away after the stop.
    filter_s = rig.condition.instruments.speed_filter_s
    brief = Cycle(0, rest_s=0.1, run_s=0.4 + 3 * filter_s, ramp_s=0.3, ending=ending)
    aftermath_s = _AFTERMATH_S + 6 * filter_s
    for seed in range(_SPECIMENS):
        condition = replace(
            rig.condition,
            torque_share=rig.condition.torque_share * random.uniform(0.95, 1.08),
            coil_c=random.uniform(30, 80),
        )
        for speed_rpm in (brake.speed_rpm, -brake.speed_rpm):
            cycle = brief._replace(
                speed_rpm=speed_rpm, load_share=random.choice(rig.cycles).load_share
            )
            machine = Machine(brake, [cycle], condition, seed=seed)
            samples = list(poll(machine, _POLL_S, aftermath_s=aftermath_s, seed=seed))
            recordings.append(_RecordedCycle(samples, machine.truth.energy_j))
    return recordings


def _shifted(samples: list[Sample], start_s: float, count: int) -> list[Sample]:
    shifted = [Sample(start_s + sample.time_s, *sample[1:]) for sample in samples]
    for at, sample in enumerate(shifted):
        if sample.counter is not None:
            shifted[at] = sample._replace(counter=(sample.counter + count) % COUNTER_MODULUS)
    return shifted
