"""Whether a shaft under a closed brake slows down at all."""

import math

from brakewatch_models.brake import Brake

_LEAST_SHARE = 0.1  # of the slowing that the rated torque would give
_PROVABLE_STANDSTILLS = 5  # a smaller expected drop than this drowns in the signal's noise


class DecelerationCheck:
    """Compares the speeds at the two ends of each stretch of time."""

    def __init__(self, brake: Brake) -> None:
        self._brake = brake
        self._from_s = -math.inf
        self._window_s = self._least_rpm_s = 0.0
        self.since_s = math.inf  # where the stretch that is being checked began
        self.since_rpm = 0.0

    def restart(self, from_s: float) -> None:
        """Begin the first stretch with the first reading from this time on."""
        self._from_s, self.since_s = from_s, math.inf

    def fails(self, time_s: float, speed_rpm: float) -> bool:
        """Take a reading, and return whether it ends a stretch with too little slowing."""
        if time_s < self._from_s:
            return False
        if self.since_s != math.inf:
            if time_s < self.since_s + self._window_s:
                return False
            if self.since_rpm - abs(speed_rpm) < self._least_rpm_s * (time_s - self.since_s):
                return True
        self._begin_stretch(time_s, speed_rpm)
        return False

    def _begin_stretch(self, time_s: float, speed_rpm: float) -> None:
        brake = self._brake
        self.since_s, self.since_rpm = time_s, abs(speed_rpm)
        if brake.device.kind == "tooth_clutch":
            self._window_s, self._least_rpm_s = brake.thresholds.slip_delay_s, math.inf
            return
        rated_rpm_s = abs(speed_rpm) / brake.braking_time_s(speed_rpm)
        provable_s = _PROVABLE_STANDSTILLS * brake.standstill_rpm / rated_rpm_s
        self._window_s = max(brake.thresholds.slip_delay_s, provable_s)
        self._least_rpm_s = _LEAST_SHARE * rated_rpm_s
