"""Simulate one brake with its load and its PLC. No clock is read: time is an argument.

Its truth is the integral of torque times slip, and owes nothing to the makers' energy formula.
"""

import math
from collections.abc import Iterable, Iterator
from random import Random
from typing import NamedTuple

from brakewatch.simulator.condition import Condition
from brakewatch.simulator.magnet import Magnet
from brakewatch.simulator.programme import Cycle, phases
from brakewatch.simulator.shaft import Shaft
from brakewatch_models.brake import Brake
from brakewatch_models.physics import RAD_S_PER_RPM
from brakewatch_models.signals import FIELD_INDEX, Sample

STEP_S = 0.0005
UNPUBLISHED_RISE_S = 0.004
RIPPLE_HZ = 100.3  # rectified mains, not quite in step with anyone's polls
COUNTER_MODULUS = 2**16


class Truth(NamedTuple):
    """The truth is what a machine has really done, against which estimates are compared."""

    operations: int
    stops: int
    energy_j: float


class Machine:
    """Simulate a brake, its shaft and the PLC that works them through the given cycles.

    It starts closed and at rest, and stays so after its last cycle. `condition` may be replaced at
    any time, to bring on a fault. It is not safe across threads.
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
        self.condition = condition or Condition()
        self.time_s = start_s
        self._random = Random(seed)
        self._wired = [FIELD_INDEX[signal] for signal in brake.signals]
        # Makers time the rise to about 80% of the torque.
        self._full_rise_s = (brake.torque_rise_s or UNPUBLISHED_RISE_S) / 0.8
        self._magnet = Magnet(brake, self.condition, on=brake.closes_when_on)
        self._shaft = Shaft(brake)
        self._phases = phases(brake, cycles)
        self._phase = next(self._phases)
        self._phase_ends_s = start_s + self._phase.duration_s
        self._counter_start = counter
        self._closing_commands = self._operations = self._stops = 0
        self._energy_j = 0.0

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

    def advance(self, time_s: float) -> None:
        """Run the simulation up to this time. An earlier time changes nothing."""
        while self.time_s < time_s:
            self._step(time_s)
            while self._phase_is_over():
                self._begin_next_phase()

    def sample(self, time_s: float) -> Sample:
        """Advance to this time, and return what the PLC reads. An absent signal is None."""
        self.advance(time_s)
        condition, magnet, gauss = self.condition, self._magnet, self._random.gauss
        ripple = 1 + condition.ripple_share * math.sin(math.tau * RIPPLE_HZ * time_s)
        current = max(0.0, magnet.current * ripple + gauss(0, condition.current_noise_share))
        speed_rpm = self._shaft.speed_rad_s / RAD_S_PER_RPM
        bounces = self.time_s - magnet.moved_s < condition.bounce_s
        count = self._closing_commands if condition.counts_commands else self._operations
        readings = Sample(
            time_s,
            coil_current_a=current * magnet.rated_current_a,
            speed_rpm=speed_rpm + gauss(0, condition.speed_noise_rpm),
            command=self._phase.wants_open != self.brake.closes_when_on,
            switch=self._random.random() < 0.5 if bounces else magnet.pulled_in,
            moving=abs(speed_rpm) > self.brake.standstill_rpm,
            wear_switch=condition.worn,
            counter=(self._counter_start + count) % COUNTER_MODULUS,
            coil_voltage_v=magnet.voltage * magnet.rated_voltage_v,
            ambient_c=condition.ambient_c,
        )
        fields = list(Sample(time_s))
        for index in self._wired:
            fields[index] = readings[index]
        return Sample._make(fields)

    def _step(self, limit_s: float) -> None:
        """Advance by a small step while forces change, and otherwise by one exact leap."""
        start_s, condition, magnet = self.time_s, self.condition, self._magnet
        supply_holds_s = magnet.apply_supply(start_s, condition, supplied=self._phase.supplied)
        end_s = min(limit_s, supply_holds_s, self._phase_ends_s)
        if self._forces_change():
            end_s = min(end_s, start_s + STEP_S)
        torque_nm = self._torque_nm((start_s + end_s) / 2)
        self._energy_j += torque_nm * self._turn(torque_nm, end_s - start_s)
        was_closed = self.closed
        magnet.step(end_s - start_s, end_s, condition)
        self.time_s = end_s
        if self.closed and not was_closed:
            self._count_engagement()

    def _forces_change(self) -> bool:
        if self._magnet.is_about_to_move(self.condition):
            return True
        if self.closed and self.time_s < self._magnet.moved_s + self._full_rise_s:
            return True
        return self._phase.drive_rpm is None and not self._is_held()

    def _is_held(self) -> bool:
        return self._shaft.is_held(self._torque_nm(self.time_s))

    def _torque_nm(self, time_s: float) -> float:
        if not self.closed:
            return 0.0
        risen = min(1.0, (time_s - self._magnet.moved_s) / self._full_rise_s)
        return self.brake.torque_nm * self.condition.torque_share * risen

    def _turn(self, torque_nm: float, step_s: float) -> float:
        shaft = self._shaft
        if self.closed and self.brake.device.kind == "tooth_clutch":
            shaft.speed_rad_s = 0.0
            return 0.0
        if self._phase.drive_rpm is None:
            return shaft.coast(torque_nm, step_s)
        short_rad_s = self._phase.drive_rpm * RAD_S_PER_RPM - shaft.speed_rad_s
        share = step_s / (self._phase_ends_s - self.time_s)
        return shaft.drive(shaft.speed_rad_s + short_rad_s * share, step_s)

    def _count_engagement(self) -> None:
        self._operations += 1
        if abs(self._shaft.speed_rad_s) > self.brake.standstill_rpm * RAD_S_PER_RPM:
            self._stops += 1

    def _phase_is_over(self) -> bool:
        if self.time_s >= self._phase_ends_s:
            return True
        return self._phase.ends_at_standstill and self.closed and self._is_held()

    def _begin_next_phase(self) -> None:
        wanted_open = self._phase.wants_open
        self._phase = phase = next(self._phases)
        self._phase_ends_s = self.time_s + phase.duration_s
        self._closing_commands += wanted_open and not phase.wants_open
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
