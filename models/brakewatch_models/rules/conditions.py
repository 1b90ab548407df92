"""Check the maker's operating conditions: speeds, ambient temperature and the coil's on-time."""

import math
from collections import deque

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.events import Booking
from brakewatch_models.rules.needs import Need, Needs, parameter, signal
from brakewatch_models.rules.rule import AlarmRule, Notice, Stages
from brakewatch_models.saved import Memory
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.phases import Phase
from brakewatch_models.state.reports import Commanded, Resumed

_ON_TIME_WINDOW_S = 600.0
_ON_TIME_HYSTERESIS = 0.02
_AMBIENT_HYSTERESIS_K = 1.0
_SPEED_HYSTERESIS = 0.02


class OverspeedRule(AlarmRule):
    """Compare the speed with `max_rpm`."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        # A machine that runs right at the limit must not trip on the signal's noise.
        top_rpm = (self.brake.device.max_rpm or math.nan) + self.brake.standstill_rpm / 2
        self._range_rpm = self.limit(Signal.SPEED, -top_rpm, top_rpm, _SPEED_HYSTERESIS * top_rpm)
        self._timer = self.delay(Alarm.OVERSPEED, self.brake.thresholds.overspeed_delay_s)

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs the speed and its limit."""
        limit = parameter(brake.device.max_rpm, "max_rpm")
        return {Alarm.OVERSPEED: [signal(brake, Signal.SPEED), limit]}

    def evaluate(self, sample: Sample) -> None:
        """Check the speed."""
        speed_rpm = sample.speed_rpm
        if speed_rpm is not None and self._timer.trips(
            self._range_rpm.verdict(speed_rpm), self.state.step_s
        ):
            self.raise_(
                Alarm.OVERSPEED,
                f"The shaft turns at {abs(speed_rpm):.0f} rpm;"
                f" the limit is {self.brake.device.max_rpm:g} rpm.",
            )


class EngageSpeedRule(AlarmRule):
    """Compare the speed at which a tooth clutch engages with the limit for its teeth."""

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs a tooth clutch, the speed and its limit."""
        is_tooth_clutch = brake.device.kind == "tooth_clutch"
        return {
            Alarm.ENGAGE_SPEED_EXCEEDED: [
                Need(is_tooth_clutch, "only for tooth clutches", suppliable=False),
                signal(brake, Signal.SPEED),
                parameter(brake.engage_limit_rpm, f"engage_rpm_{brake.teeth or 'nf'}"),
            ]
        }

    def take(self, notice: Notice) -> None:
        """Check the speed of a booking."""
        limit_rpm = self.brake.engage_limit_rpm or math.inf
        if isinstance(notice, Booking) and (speed_rpm := abs(notice.speed_rpm or 0)) > limit_rpm:
            self.raise_(
                Alarm.ENGAGE_SPEED_EXCEEDED,
                f"It engaged at {speed_rpm:.0f} rpm; the limit is {limit_rpm:g} rpm.",
            )


class AmbientRule(AlarmRule):
    """Compare the ambient temperature with the maker's range."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        limits, device = self.brake.thresholds, self.brake.device
        low_c = limits.ambient_min_c
        if low_c is None:
            is_bxl_n = device.model.startswith("BXL") and "N" in device.model
            low_c = 0.0 if is_bxl_n or device.kind == "tooth_clutch" else -10.0
        self._range_c = self.limit(
            Signal.AMBIENT, low_c, limits.ambient_max_c, _AMBIENT_HYSTERESIS_K
        )
        self._timer = self.delay(Alarm.AMBIENT, limits.temperature_delay_s)

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs the temperature."""
        return {Alarm.AMBIENT: [signal(brake, Signal.AMBIENT)]}

    def evaluate(self, sample: Sample) -> None:
        """Check the temperature."""
        now_c, range_c = sample.ambient_c, self._range_c
        if now_c is not None and self._timer.trips(range_c.verdict(now_c), self.state.step_s):
            self.raise_(
                Alarm.AMBIENT,
                f"It is {now_c:.1f} °C; the range is {range_c.low:g} to {range_c.high:g} °C.",
            )


class OnTimeRule(AlarmRule):
    """Compare the coil's share of on-time in the last ten minutes with the maker's limit."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        self._on_stretches: deque[list[float]] = deque()  # from and until
        self._is_on = False
        self._watched_since_s = math.inf

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs a coil that is not rated for continuous duty."""
        share = brake.device.max_energized_share
        return {
            Alarm.ENERGIZED_TOO_LONG: [
                Need(share != 1, "the coil may be on all the time", suppliable=False),
                parameter(share, "max_energized_share"),
            ]
        }

    def take(self, notice: Notice) -> None:
        """Begin or end a stretch of on-time. One that a gap has cut ends at its last review."""
        now_s = self.timers.now_s
        if isinstance(notice, Resumed):
            self._watched_since_s, self._is_on = now_s, bool(notice.sample.command)
        elif isinstance(notice, Commanded):
            if self._is_on:
                self._on_stretches[-1][1] = now_s
            self._is_on = notice.closed == self.brake.closes_when_on
        else:
            return
        if self._is_on:
            self._on_stretches.append([now_s, now_s])

    def review(self) -> None:
        """Add up the on-time. The alarm ends only if the time that was not seen cannot matter."""
        if self.state.phase is Phase.UNKNOWN:
            return
        now_s, limit = self.signals.history.latest_s, self.brake.device.max_energized_share or 1.0
        start_s, stretches = now_s - _ON_TIME_WINDOW_S, self._on_stretches
        if self._is_on:
            stretches[-1][1] = now_s
        while stretches and stretches[0][1] < start_s:
            stretches.popleft()
        on_s = sum(until_s - max(from_s, start_s) for from_s, until_s in stretches)
        share = on_s / _ON_TIME_WINDOW_S
        unwatched_share = max(0.0, self._watched_since_s - start_s) / _ON_TIME_WINDOW_S
        if share > limit:
            self.raise_(
                Alarm.ENERGIZED_TOO_LONG,
                f"The coil was on for {share:.1%} of ten minutes; the limit is {limit:.0%}.",
            )
        elif share + unwatched_share < limit - _ON_TIME_HYSTERESIS:
            self.board.clear(Alarm.ENERGIZED_TOO_LONG)
