"""Check that a shaft under a closed brake slows, as far as a late signal can show it."""

import math
from collections.abc import Sequence
from itertools import pairwise

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.conditioning.history import KEPT_S
from brakewatch_models.conditioning.speed_readings import SpeedReading, fresh_speeds

_LEAST_SHARE = 0.1  # of the slowing that the rated torque would give
_PROVABLE_STANDSTILLS = 5  # a smaller expected drop than this drowns in the signal's noise
_CHECKS_IN_A_WINDOW = 6
_LATE_PERIODS = 2.0  # after such a gap, a reply may hold a speed from its beginning


class DecelerationCheck:
    """Compare the mean speeds of the two halves of a sliding window.

    Behind a filter the true speed is y + τ·dy/dt. The check fails only if the shaft does not slow
    either with no filter or with the slowest, so it holds before the filter has been learned.
    The readings must also be more than what such a filter leaves of the earlier ones.
    """

    def __init__(self, brake: Brake, signals: Conditioner) -> None:
        self._brake = brake
        self._signals = signals
        self._from_s = self._due_s = 0.0
        self._least_rpm_s, self._window_s = 0.0, brake.thresholds.slip_delay_s
        if brake.device.kind != "tooth_clutch":
            rated_rpm_s = brake.speed_rpm / brake.braking_time_s(-brake.speed_rpm)
            provable_s = _PROVABLE_STANDSTILLS * brake.standstill_rpm / rated_rpm_s
            self._least_rpm_s = _LEAST_SHARE * rated_rpm_s
            self._window_s = max(self._window_s, provable_s)

    def restart(self, from_s: float) -> None:
        """Look only at the readings from this time on."""
        self._from_s, self._due_s = from_s, from_s + self._window_s

    def failed_readings(self) -> list[SpeedReading]:
        """Return the window that has just shown too little slowing, or nothing."""
        signals, brake = self._signals, self._brake
        if not signals.timers.reached(self._due_s):
            return []
        now_s, period_s = signals.timers.now_s, signals.timing.speed_period_bound_s
        self._due_s = now_s + self._window_s / _CHECKS_IN_A_WINDOW
        signals.timers.reached(self._due_s)
        readings = self._timely_readings(now_s - self._window_s - 4 * period_s, period_s)
        half_s = self._window_s / 2 - brake.poll_s / 2
        second = _last_stretch(readings, half_s)
        first = _last_stretch(readings[: len(readings) - len(second) + 1], half_s)
        if not first or min(abs(one.speed_rpm) for one in second) <= brake.still_rpm:
            return []
        least_drop_rpm = self._least_rpm_s * (second[-1].time_s - first[0].time_s) / 2
        for filter_s in (0.0, signals.timing.speed_filter_bound_s):
            before_rpm, after_rpm = _mean_rpm(first, filter_s), _mean_rpm(second, filter_s)
            if after_rpm <= brake.still_rpm or before_rpm - after_rpm > least_drop_rpm > 0:
                return []
        return first + second[1:] if self._is_proof(second[-1]) else []

    def _timely_readings(self, from_s: float, period_s: float) -> list[SpeedReading]:
        """Return the readings without those of late replies, unless most are late."""
        brake, samples = self._brake, self._signals.history.between(max(self._from_s, from_s))
        late_s = _LATE_PERIODS * self._signals.timing.renewal_s
        timely = samples[:1] + [now for then, now in pairwise(samples) if now[0] - then[0] < late_s]
        samples = timely if 2 * len(timely) >= len(samples) else samples
        return fresh_speeds(samples, brake.poll_s, period_s, brake.standstill_rpm)

    def _is_proof(self, last: SpeedReading) -> bool:
        """Return whether neither a filter's decay nor a pause of the PLC explains this reading."""
        signals, brake = self._signals, self._brake
        period_s, filter_s = signals.timing.speed_period_s, signals.timing.speed_filter_bound_s
        earlier = self._timely_readings(last.time_s - KEPT_S, period_s)
        last_rpm = abs(last.speed_rpm)
        recent = [abs(it[1]) for it in earlier if it.time_s > last.time_s - brake.lost_after_s]
        has_frozen = len(recent) > 1 and recent[-1] == recent[-2] == min(recent)
        if has_frozen and max(recent) > last_rpm + brake.standstill_rpm:
            return False
        # Older readings could only prove that the shaft turned in the stop itself.
        from_s = last.time_s - self._window_s - 2 * (filter_s + period_s)
        return any(
            last_rpm - brake.standstill_rpm
            > abs(speed_rpm) * math.exp(-(last.time_s - time_s - period_s) / filter_s)
            for time_s, speed_rpm, _ in earlier
            if speed_rpm and time_s >= from_s
        )


def _last_stretch(readings: list[SpeedReading], least_s: float) -> list[SpeedReading]:
    """Return the fewest last readings that span this time, or none if all of them do not."""
    for at in range(len(readings) - 2, -1, -1):
        if readings[-1].time_s - readings[at].time_s >= max(least_s, 1e-6):
            return readings[at:]
    return []


def _mean_rpm(readings: Sequence[SpeedReading], filter_s: float) -> float:
    area = sum((b[0] - a[0]) * (abs(a[1]) + abs(b[1])) / 2 for a, b in pairwise(readings))
    area += filter_s * (abs(readings[-1].speed_rpm) - abs(readings[0].speed_rpm))
    return area / (readings[-1].time_s - readings[0].time_s)
