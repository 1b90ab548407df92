"""Compute the inertia and the load torque that a hoist or a conveyor puts on its brake's shaft."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from brakewatch_models import physics
from brakewatch_models.brake import Load

_GRAVITY_M_S2 = 9.80665


class ShaftLoad(NamedTuple):
    """This is what the brake's shaft feels, in a stop in the worse direction."""

    motor_kgm2: float
    drum_kgm2: float
    masses_kgm2: float
    load_torque_nm: float
    load: Load

    @property
    def inertia_kgm2(self) -> float:
        """Return the sum of the three inertias."""
        return self.motor_kgm2 + self.drum_kgm2 + self.masses_kgm2


@dataclass(frozen=True, slots=True)
class DriveTrain:
    """A motor turns a drum through a gear, and the drum moves a mass with a rope or a belt."""

    motor_inertia_kgm2: float
    ratio: float  # turns of the motor for one of the drum
    drum_diameter_m: float
    mass_kg: float
    reeving: float = 1.0  # the rope's speed at the drum over the load's
    efficiency: float = 1.0  # between the brake's shaft and the load
    drum_inertia_kgm2: float = 0.0
    counterweight_kg: float = 0.0
    belt_mass_kg: float = 0.0  # it moves and rubs, but its two runs balance each other
    incline_deg: float = 90.0
    friction: float = 0.0  # the resistance over the weight that bears on the track
    brake_on_drum: bool = False

    def at_brake(self) -> ShaftLoad:
        """Return the load on the brake's shaft.

        In a stop the load drives the brake, so the losses on the way lessen what arrives.
        """
        drum_turns = 1.0 if self.brake_on_drum else 1 / self.ratio  # for one of the brake
        arm_m = self.drum_diameter_m / 2 / self.reeving * drum_turns
        moving_kg = self.mass_kg + self.counterweight_kg + self.belt_mass_kg
        incline = math.radians(self.incline_deg)
        pulling_n = _GRAVITY_M_S2 * abs(self.mass_kg - self.counterweight_kg) * math.sin(incline)
        resisting_n = _GRAVITY_M_S2 * moving_kg * self.friction * math.cos(incline)
        return ShaftLoad(
            self.motor_inertia_kgm2 * (self.ratio * drum_turns) ** 2,
            self.drum_inertia_kgm2
            * drum_turns**2
            * (1.0 if self.brake_on_drum else self.efficiency),
            moving_kg * arm_m**2 * self.efficiency,
            abs(pulling_n - resisting_n) * arm_m * self.efficiency,
            "gravity" if pulling_n > resisting_n else "friction",
        )

    def brake_rpm(self, motor_rpm: float) -> float:
        """Return the speed of the brake's shaft at this speed of the motor."""
        return motor_rpm / self.ratio if self.brake_on_drum else motor_rpm

    def load_speed_m_s(self, motor_rpm: float) -> float:
        """Return the speed of the load at this speed of the motor."""
        drum_rad_s = motor_rpm * physics.RAD_S_PER_RPM / self.ratio
        return drum_rad_s * self.drum_diameter_m / 2 / self.reeving
