"""One simulated lift and lowering, computed once, which every benchmark brake plays in a loop."""

import struct
import sys
from typing import NamedTuple

from brakewatch.simulator.machine import Machine
from brakewatch.simulator.programme import Cycle
from brakewatch.simulator.registers import encode
from brakewatch.simulator.rigs import HOIST

TICK_S = 0.001
CYCLE_S = 4.0
LOOP_S = 2 * CYCLE_S
LOOP_TICKS = round(LOOP_S / TICK_S)
BRAKES_PER_PLC = 100
MOST_PROBES = 10
_ODD_TICKS = 19
# A probe's coil draws too much for this part of each cycle, which leaves its stops as they are.
FAULT_BEGINS_S, FAULT_ENDS_S = 1.2, 2.2

# Light enough to stay under the duty warning with a stop every cycle.
RIG = HOIST._replace(keys={**HOIST.keys, "inertia_kgm2": 0.02})


class Schedule(NamedTuple):
    """Brakes begin at even intervals within the first cycle, play whole loops, and then rest."""

    brakes: int
    loops: int
    start_s: float  # on the monotonic clock, which all processes share
    working_every: int = 1  # the other brakes only hold, unless they are probes

    @property
    def end_s(self):
        return self.start_s + CYCLE_S + self.loops * LOOP_S

    @property
    def measured_s(self):
        """From when every brake is at work until the last loop, which is kept for HTTP's alarms."""
        return self.start_s + CYCLE_S, self.end_s - LOOP_S

    @property
    def probes(self):
        """The brakes that raise an alarm in each cycle."""
        return range(0, self.brakes, -(-self.brakes // MOST_PROBES))

    @property
    def working(self):
        return {*range(0, self.brakes, self.working_every), *self.probes}

    def delay_ticks(self, brake):
        """The odd ticks keep the probes' faults from all falling at one point between polls."""
        return brake * (LOOP_TICKS // 2 - _ODD_TICKS) // self.brakes + brake % _ODD_TICKS

    def fault_times_s(self, brake):
        first_s = self.start_s + self.delay_ticks(brake) * TICK_S + FAULT_BEGINS_S
        return [first_s + cycle * CYCLE_S for cycle in range(2 * self.loops)]


class Recording(NamedTuple):
    healthy: list  # a Sample for each tick of the loop
    faulty: list
    stops: int
    energy_j: float


def brake_name(index):
    return f"b{index:04}"


def record():
    samples, stops, energy_j = [], 0, 0.0
    for speed_rpm in (1800, -1800):
        machine = Machine(RIG.brake(), [Cycle(speed_rpm, rest_s=0.5, run_s=2.0)], RIG.condition)
        samples += [machine.sample(tick * TICK_S) for tick in range(LOOP_TICKS // 2)]
        assert machine.finished, "the cycle must come to rest within its time"
        stops, energy_j = stops + machine.truth.stops, energy_j + machine.truth.energy_j
    faulty = [
        sample._replace(coil_current_a=2 * sample.coil_current_a)
        if FAULT_BEGINS_S <= sample.time_s < FAULT_ENDS_S
        else sample
        for sample in samples
    ]
    return Recording(samples, faulty, stops, energy_j)


def register_bytes(sample):
    return struct.pack(">3H", *encode(sample))


class Player:
    """Plays a recording in whatever form `convert` gives its samples."""

    def __init__(self, recording, brakes, convert):
        self._healthy = [convert(sample) for sample in recording.healthy]
        self._faulty = [convert(sample) for sample in recording.faulty]
        self.follow(Schedule(brakes, loops=0, start_s=0.0))

    def follow(self, schedule):
        self.schedule, working, never = schedule, schedule.working, sys.maxsize
        self._tracks = [
            (
                self._faulty if brake in schedule.probes else self._healthy,
                schedule.delay_ticks(brake) if brake in working else never,
            )
            for brake in range(schedule.brakes)
        ]

    def frames(self, first, end, now_s):
        tick = int((now_s - self.schedule.start_s) / TICK_S)
        last_tick = self.schedule.loops * LOOP_TICKS
        return [
            track[(tick - delay) % LOOP_TICKS if 0 <= tick - delay < last_tick else 0]
            for track, delay in self._tracks[first:end]
        ]
