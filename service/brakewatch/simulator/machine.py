"""Simulate one brake with its load and its PLC. No clock is read: time is an argument.

Its truth is the integral of torque times slip, and owes nothing to the makers' energy formula.
"""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from brakewatch.simulator.channel import Ticker
from brakewatch.simulator.condition import Condition
from brakewatch.simulator.lining import Lining
from brakewatch.simulator.magnet import Magnet
from brakewatch.simulator.programme import Cycle, Ending, phases
from brakewatch.simulator.sensors import CurrentTransducer, DriveReport
from brakewatch.simulator.shaft import Shaft
from brakewatch_models.brake import Brake
from brakewatch_models.physics import RAD_S_PER_RPM
from brakewatch_models.signals import FIELD_INDEX, Sample

RISING_STEP_S = 0.0005  # while the torque rises
SLIDING_STEP_S = 0.0025
TURNING_RPM = 10.0  # above this the `moving` contact is made, and an engagement is a stop
COUNTER_MODULUS = 2**16
_PAST_REST_S = 1e-6
_ENGAGEMENTS_KEPT = 1000


class Truth(NamedTuple):
    """The truth is what a machine has really done, against which estimates are compared."""

    operations: int
    stops: int
    energy_j: float


@dataclass(slots=True)
class TrueEngagement:
    """This is what one brake really did from closing until the shaft was at rest."""

    time_s: float  # at which the torque began
    speed_rpm: float  # at that time, signed
    load_torque_nm: float
    ending: Ending
    energy_j: float = 0.0
    angle_rad: float = 0.0

    @property
    def torque_nm(self) -> float:
        """Return the mean torque over the angle slipped, or 0 if there was no slip."""
        return self.energy_j / self.angle_rad if self.angle_rad else 0.0


class Machine:
    """Simulate a brake, its shaft and the PLC that works them through the given cycles.

    It starts closed and at rest, and stays so after its last cycle. `condition` may be replaced at
    any time, to bring on a fault. All the brakes on its shaft are in that one condition, and the
    truth is one brake's share. It is not safe across threads.
    """

    def __init__(
        self,
        brake: Brake,
        cycles: Iterable[Cycle],
        condition: Condition | None = None,
        *,
        seed: int = 0,
        start_s: float = 0.0,
        counter: int = 0,
    ) -> None:
        self.brake = brake
        self.condition = condition = condition or Condition()
        self.time_s = start_s
        self.engagements: deque[TrueEngagement] = deque(maxlen=_ENGAGEMENTS_KEPT)  # the latest
        self._magnet = Magnet(brake, condition, on=brake.closes_when_on)
        # With random numbers of its own, the truth does not depend on the polls.
        self._lining = Lining(brake, Random(f"lining {seed}"))
        self._shaft = Shaft(brake, brake.inertia_kgm2 * condition.inertia_share)
        self._phases = phases(brake, cycles)
        self._phase = next(self._phases)
        self._phase_ends_s = start_s + self._phase.duration_s
        self._cycle = Cycle(0.0)
        self._engaging: TrueEngagement | None = None
        self._counter_start = counter
        self._closing_commands = self._operations = self._stops = 0
        self._energy_j = 0.0

        self._random = random = Random(seed)
        self._instruments = instruments = condition.instruments
        self._wired = [FIELD_INDEX[signal] for signal in brake.signals]
        self._transducer = CurrentTransducer(start_s, self._magnet.current, instruments, random)
        self._drive = DriveReport(start_s, brake.torque_nm, instruments, random)
        self._gateway = Ticker(instruments.gateway_s, random)
        self._standing = self._read()  # what a gateway or a paused PLC goes on showing
        self._showed_false_zero = False

    @property
    def truth(self) -> Truth:
        """Return the true operations, stops and friction energy so far."""
        return Truth(self._operations, self._stops, self._energy_j)

    @property
    def finished(self) -> bool:
        """Return whether the last cycle has come to rest."""
        return self._phase_ends_s == math.inf

    @property
    def closed(self) -> bool:
        """Return whether the armature is in the position in which the brake gives torque."""
        return self._magnet.pulled_in == self.brake.closes_when_on

    @property
    def commanded_open(self) -> bool:
        """Return whether the PLC tells the brake to be open."""
        return self._phase.wants_open

    @property
    def speed_rpm(self) -> float:
        """Return the shaft's true speed."""
        return self._shaft.speed_rad_s / RAD_S_PER_RPM

    def advance(self, time_s: float) -> None:
        """Run the simulation up to this time. An earlier time changes nothing."""
        renewed_s = self._renewed_s(time_s)
        if self.time_s <= renewed_s < time_s and renewed_s > self._standing.time_s:
            self._run_to(renewed_s)
            self._standing = self._read()
        self._run_to(time_s)

    def sample(self, time_s: float) -> Sample:
        """Advance to this time, and return what a poll reads. An absent signal is None."""
        self.advance(time_s)
        readings = self._standing if self._renewed_s(time_s) < time_s else self._read()
        chance = 0.0 if self._showed_false_zero else self._instruments.false_zero_chance
        self._showed_false_zero = self._random.random() < chance
        if self._showed_false_zero:
            readings = readings._replace(speed_rpm=0.0)
        fields = list(Sample(time_s))
        for index in self._wired:
            fields[index] = readings[index]
        return Sample._make(fields)

    def _renewed_s(self, time_s: float) -> float:
        """Return when the values were read that a poll gets at this time."""
        time_s = self._gateway.latest_s(time_s)
        for from_s, to_s in self._instruments.pauses:
            if from_s <= time_s < to_s:
                return from_s
        return time_s

    def _read(self) -> Sample:
        time_s, condition, magnet, random = self.time_s, self.condition, self._magnet, self._random
        switch = condition.switch_stuck_at
        if switch is None:
            bounces = time_s - magnet.moved_s < condition.bounce_s
            switch = random.random() < 0.5 if bounces else magnet.pulled_in
        count = self._closing_commands if condition.counts_commands else self._operations
        speed_rpm, motor_torque_nm = self._drive.read(time_s, condition)
        load_noise_nm = random.gauss(0, condition.torque_noise_share * self.brake.torque_nm)
        return Sample(
            time_s,
            coil_current_a=self._transducer.read(time_s, condition) * magnet.rated_current_a,
            speed_rpm=speed_rpm,
            command=self._phase.wants_open != self.brake.closes_when_on,
            switch=switch,
            moving=abs(self.speed_rpm) > TURNING_RPM,
            wear_switch=condition.worn,
            counter=(self._counter_start + count) % COUNTER_MODULUS,
            coil_voltage_v=magnet.voltage * magnet.rated_voltage_v,
            ambient_c=condition.ambient_c,
            heartbeat=int(time_s / self._instruments.heartbeat_s) % COUNTER_MODULUS,
            reverse=self.speed_rpm < -TURNING_RPM,
            motor_torque_nm=motor_torque_nm,
            load_torque_nm=self._shaft.load_nm + load_noise_nm,
            air_gap_mm=magnet.open_gap_mm,
        )

    def _run_to(self, time_s: float) -> None:
        while True:
            while self._phase_is_over():
                self._begin_next_phase()
            if self.time_s >= time_s:
                return
            self._step(time_s)

    def _step(self, limit_s: float) -> None:
        """Advance by a small step while forces change, and otherwise by one exact leap."""
        start_s, magnet, shaft = self.time_s, self._magnet, self._shaft
        magnet_until_s = magnet.apply_supply(start_s, self.condition, supplied=self._phase.supplied)
        end_s = min(limit_s, magnet_until_s, self._phase_ends_s, start_s + self._longest_step_s())
        step_s, was_closed = end_s - start_s, self.closed
        from_current, from_rad_s, from_rpm = magnet.current, shaft.speed_rad_s, self._shown_rpm()

        torque_nm = self._torque_nm((start_s + end_s) / 2)
        all_brakes_nm = torque_nm * self.brake.brakes_on_shaft
        self._add_work(torque_nm, self._turn(all_brakes_nm, step_s))
        magnet.step(step_s, end_s)
        self.time_s = end_s

        is_driven = self._phase.drive_rpm is not None
        motor_nm = shaft.motor_torque_nm(from_rad_s, all_brakes_nm, step_s) if is_driven else 0.0
        self._drive.torque.feed(end_s, motor_nm, motor_nm)
        self._drive.speed.feed(end_s, from_rpm, self._shown_rpm())
        self._transducer.channel.feed(end_s, from_current, magnet.current)
        if self.closed and not was_closed:
            self._count_engagement()

    def _longest_step_s(self) -> float:
        drive_rpm, turns = self._phase.drive_rpm, self._shaft.speed_rad_s != 0
        if self.closed and self.time_s < self._magnet.moved_s + self._lining.full_rise_s:
            longest_s = RISING_STEP_S
        elif drive_rpm is None and not self._is_held():
            # The step ends with the stop, so that the next cycle's start owes nothing to the polls.
            all_brakes_nm = self.brake.brakes_on_shaft * self._torque_nm(self.time_s)
            longest_s = min(SLIDING_STEP_S, self._shaft.rests_in_s(all_brakes_nm) + _PAST_REST_S)
        elif (turns or drive_rpm) and (self.closed or self._frequency_changes()):
            longest_s = SLIDING_STEP_S
        else:
            longest_s = math.inf
        if self._instruments.current_filter_s:
            return min(longest_s, max(RISING_STEP_S, self._magnet.straight_for_s()))
        return longest_s

    def _frequency_changes(self) -> bool:
        """Return whether a reported frequency ramps. It has a corner, which no leap may cross."""
        to_rad_s = (self._phase.drive_rpm or 0.0) * RAD_S_PER_RPM
        return self.brake.speed_from == "drive" and self._shaft.speed_rad_s != to_rad_s

    def _shown_rpm(self) -> float:
        """Return what the speed signal measures: the shaft, or else the drive's frequency."""
        if self.brake.speed_from == "shaft":
            return self.speed_rpm
        if self._phase.drive_rpm is None:
            return 0.0
        lowest_rpm = self._instruments.lowest_frequency_share * self.brake.speed_rpm
        return math.copysign(max(abs(self.speed_rpm), lowest_rpm), self._cycle.speed_rpm)

    def _is_held(self) -> bool:
        at_rest = self._shaft.speed_rad_s == 0
        brakes = self.brake.brakes_on_shaft
        return at_rest and self._shaft.is_held(brakes * self._torque_nm(self.time_s))

    def _torque_nm(self, time_s: float) -> float:
        if not self.closed:
            return 0.0
        return self._lining.torque_nm(time_s - self._magnet.moved_s, self.speed_rpm, self.condition)

    def _turn(self, torque_nm: float, step_s: float) -> float:
        shaft = self._shaft
        if self.closed and self.brake.device.kind == "tooth_clutch":
            shaft.speed_rad_s = 0.0
            return 0.0
        if self._phase.drive_rpm is None:
            return shaft.coast(torque_nm, step_s)
        to_rad_s = self._phase.drive_rpm * RAD_S_PER_RPM
        share_left = 1 - step_s / (self._phase_ends_s - self.time_s)
        return shaft.drive(to_rad_s + (shaft.speed_rad_s - to_rad_s) * share_left, step_s)

    def _add_work(self, torque_nm: float, angle_rad: float) -> None:
        self._energy_j += torque_nm * angle_rad
        if self._engaging and self.closed:
            self._engaging.energy_j += torque_nm * angle_rad
            self._engaging.angle_rad += angle_rad
        if self._engaging and (not self.closed or self._is_held()):
            self._engaging = None

    def _count_engagement(self) -> None:
        self._operations += 1
        self._stops += abs(self.speed_rpm) > TURNING_RPM
        self._lining.engage(self.condition)
        load_nm = self._shaft.load_nm
        self._engaging = TrueEngagement(self.time_s, self.speed_rpm, load_nm, self._cycle.ending)
        self.engagements.append(self._engaging)

    def _phase_is_over(self) -> bool:
        if self.time_s >= self._phase_ends_s:
            return True
        return self._phase.ends_at_standstill and self.closed and self._is_held()

    def _begin_next_phase(self) -> None:
        wanted_open = self._phase.wants_open
        self._phase = phase = next(self._phases)
        self._phase_ends_s = self.time_s + phase.duration_s
        self._closing_commands += wanted_open and not phase.wants_open
        if phase.begins:
            self._cycle = phase.begins
            self._shaft.set_load(phase.begins.load_share * self.brake.load_torque_nm)
        on = phase.wants_open != self.brake.closes_when_on
        self._magnet.set_command(on, self.time_s, self.condition)


def poll(
    machine: Machine,
    poll_s: float,
    *,
    until_s: float | None = None,
    aftermath_s: float = 2.0,
    jitter_share: float = 0.2,
    seed: int = 0,
) -> Iterator[Sample]:
    """Yield a sample each `poll_s` from now on, late by up to `jitter_share` of that period.

    Without `until_s`, they end `aftermath_s` after the machine's last cycle.
    """
    random = Random(seed)
    due_s = machine.time_s + poll_s
    while until_s is None or due_s < until_s:
        yield machine.sample(due_s + random.uniform(0, jitter_share * poll_s))
        due_s += poll_s
        if until_s is None and machine.finished:
            until_s = due_s + aftermath_s
