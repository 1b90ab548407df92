"""Simulate a load's inertia under the torques of brake, load and drive."""

import math

from brakewatch_models.brake import Brake
from brakewatch_models.physics import RAD_S_PER_RPM


class Shaft:
    """Follow a shaft's speed, which for a clutch is the slip.

    Each motion returns the angle turned, which times the brake's torque is its work.
    """

    def __init__(self, brake: Brake, inertia_kgm2: float) -> None:
        self._inertia_kgm2 = inertia_kgm2
        self._is_clutch = brake.device.kind != "brake"
        self._load_hangs = brake.load == "gravity" and not self._is_clutch
        self.set_load(brake.load_torque_nm)
        self._runaway_rad_s = 3 * brake.speed_rpm * RAD_S_PER_RPM
        self._driven_rad_s = 0.0
        self.speed_rad_s = 0.0

    def set_load(self, load_nm: float) -> None:
        """Change the torque of the load, whether that is a weight or friction."""
        self.load_nm = load_nm
        self._weight_nm = load_nm if self._load_hangs else 0.0
        self._drag_nm = load_nm - self._weight_nm

    def motor_torque_nm(self, from_rad_s: float, brake_nm: float, step_s: float) -> float:
        """Return the torque that it took to drive the shaft from that speed to its present one."""
        mean_rad_s = (from_rad_s + self.speed_rad_s) / 2
        friction_nm = math.copysign(self._drag_nm + brake_nm, mean_rad_s) if mean_rad_s else 0.0
        acceleration = (self.speed_rad_s - from_rad_s) / step_s
        return self._inertia_kgm2 * acceleration + self._weight_nm + friction_nm

    def is_held(self, brake_nm: float) -> bool:
        """Return whether the shaft is at rest, and this torque is enough to keep it so."""
        return self.speed_rad_s == 0 and self._weight_nm <= brake_nm

    def drive(self, to_rad_s: float, step_s: float) -> float:
        """Bring the shaft to this speed against any brake, and return the angle in radians."""
        self._driven_rad_s = to_rad_s
        return self._reach(to_rad_s, step_s)

    def coast(self, brake_nm: float, step_s: float) -> float:
        """Let brake and load act for one step, and return the angle turned in radians."""
        speed = self.speed_rad_s
        if self.is_held(brake_nm):
            return 0.0
        direction, acceleration = self._direction(), self._acceleration(brake_nm)
        reached = speed + acceleration * step_s
        if reached * direction <= 0:
            return self._reach(0.0, -speed / acceleration)
        # Slip is greatest with the driven side at rest.
        limit = abs(self._driven_rad_s) if self._is_clutch else max(self._runaway_rad_s, abs(speed))
        return self._reach(direction * min(abs(reached), limit), step_s)

    def rests_in_s(self, brake_nm: float) -> float:
        """Return how long this torque takes to stop the shaft, or infinity if it does not."""
        acceleration = self._acceleration(brake_nm)
        is_slowing = acceleration * self.speed_rad_s < 0
        return -self.speed_rad_s / acceleration if is_slowing else math.inf

    def _direction(self) -> float:
        return math.copysign(1.0, self.speed_rad_s) if self.speed_rad_s else -1.0

    def _acceleration(self, brake_nm: float) -> float:
        # A clutch's load drags the driven side back, and so adds to the slip.
        against_nm = brake_nm - self._drag_nm if self._is_clutch else brake_nm + self._drag_nm
        return -(self._direction() * against_nm + self._weight_nm) / self._inertia_kgm2

    def _reach(self, speed_rad_s: float, duration_s: float) -> float:
        angle_rad = abs(self.speed_rad_s + speed_rad_s) / 2 * duration_s
        self.speed_rad_s = speed_rad_s
        return angle_rad
