"""Turn a machine's true current, speed and torques into the numbers that its PLC holds."""

import math
from random import Random

from brakewatch.simulator.channel import LowPass, Ticker
from brakewatch.simulator.condition import Condition, Instruments

RIPPLE_HZ = 100.3  # rectified mains, not quite in step with anyone's polls


class CurrentTransducer:
    """Measure the coil's current with a lag, a zero offset, ripple and noise."""

    def __init__(
        self, time_s: float, current: float, instruments: Instruments, random: Random
    ) -> None:
        self.channel = LowPass(time_s, current, instruments.current_filter_s)
        self._offset, self._random = instruments.current_offset_share, random
        self._ripple_left = 1 / math.hypot(1, math.tau * RIPPLE_HZ * instruments.current_filter_s)

    def read(self, time_s: float, condition: Condition) -> float:
        """Return the reading, as a share of the rated current."""
        ripple = condition.ripple_share * math.sin(math.tau * RIPPLE_HZ * time_s)
        noise = self._random.gauss(0, condition.current_noise_share)
        return self.channel.output(time_s) * (1 + self._ripple_left * ripple) + self._offset + noise


class DriveReport:
    """Report speed and motor torque as a drive does: filtered, late, and only now and then."""

    def __init__(
        self, time_s: float, rated_nm: float, instruments: Instruments, random: Random
    ) -> None:
        self._rated_nm, self._instruments, self._random = rated_nm, instruments, random
        memory_s = instruments.speed_delay_s + instruments.speed_update_s
        self.speed = LowPass(time_s, 0.0, instruments.speed_filter_s, memory_s)
        self.torque = LowPass(time_s, 0.0, instruments.speed_filter_s, memory_s)
        self._updates = Ticker(instruments.speed_update_s, random)
        self._updated_s, self._held = -math.inf, (0.0, 0.0)

    def read(self, time_s: float, condition: Condition) -> tuple[float, float]:
        """Return the speed in rpm and the torque in N·m."""
        updated_s = self._updates.latest_s(time_s)
        if updated_s != self._updated_s:
            self._updated_s = updated_s
            self._held = self._measure(updated_s - self._instruments.speed_delay_s, condition)
        return self._held

    def _measure(self, time_s: float, condition: Condition) -> tuple[float, float]:
        gauss, instruments = self._random.gauss, self._instruments
        speed_rpm = self.speed.output(time_s) + gauss(0, condition.speed_noise_rpm)
        if step_rpm := instruments.speed_step_rpm:
            speed_rpm = round(speed_rpm / step_rpm) * step_rpm
        noise_nm = gauss(0, condition.torque_noise_share * self._rated_nm)
        return (
            abs(speed_rpm) if instruments.unsigned_speed else speed_rpm,
            self.torque.output(time_s) + noise_nm,
        )
