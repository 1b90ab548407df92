"""Switching times that grow, which shows only over several operations."""

from statistics import median

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.events import ServiceEntry, Work
from brakewatch_models.rules.needs import Needs, position, signal
from brakewatch_models.rules.rule import AlarmRule, Notice, Stages
from brakewatch_models.saved import Memory, SavedTimes
from brakewatch_models.signals import Signal
from brakewatch_models.state.reports import Switching

_TIMES_IN_MEDIAN = 5
_SLOW_HYSTERESIS = 0.9


class SwitchingTimeRule(AlarmRule):
    """Holds the recent switching times against those after the last service."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        self._times = {
            Alarm.SLOW_RELEASE: memory.release_times,
            Alarm.SLOW_ENGAGE: memory.engage_times,
        }

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that these need the micro-switch, though the current's dip can time a pull-in."""
        drop_out, pull_in = [signal(brake, Signal.SWITCH)], [position(brake)]
        release, engage = (drop_out, pull_in) if brake.closes_when_on else (pull_in, drop_out)
        return {Alarm.SLOW_RELEASE: release, Alarm.SLOW_ENGAGE: engage}

    def take(self, notice: Notice) -> None:
        """Check a measured switching time, and begin again after an adjustment or a replacement."""
        if isinstance(notice, Switching) and notice.time_s is not None:
            alarm = Alarm.SLOW_ENGAGE if notice.closed else Alarm.SLOW_RELEASE
            self._check(alarm, notice.time_s, notice.resolution_s)
        elif isinstance(notice, ServiceEntry) and notice.work in (Work.ADJUSTED, Work.REPLACED):
            for alarm in self._times:
                self._times[alarm] = SavedTimes()
                self.board.clear(alarm)

    def save(self, memory: Memory) -> None:
        """Write the times."""
        memory.release_times = self._times[Alarm.SLOW_RELEASE]
        memory.engage_times = self._times[Alarm.SLOW_ENGAGE]

    def _check(self, alarm: Alarm, time_s: float, resolution_s: float) -> None:
        before = self._times[alarm]
        self._times[alarm] = times = SavedTimes(
            before.serviced_s,
            before.serviced_resolution_s,
            (*before.recent_s, round(time_s, 4))[-_TIMES_IN_MEDIAN:],
            (*before.resolutions_s, round(resolution_s, 4))[-_TIMES_IN_MEDIAN:],
        )
        if len(times.recent_s) < _TIMES_IN_MEDIAN:
            return
        now_s = median(times.recent_s)
        resolution_s = max(median(times.resolutions_s), self.brake.poll_s)
        if times.serviced_s is None:
            times.serviced_s, times.serviced_resolution_s = now_s, resolution_s
        # Sampling alone can move each of the two times by its own resolution.
        noise_s = 1.05 * (resolution_s + times.serviced_resolution_s)
        ratio = self.brake.thresholds.slow_switching_ratio
        limit_s = max(ratio * times.serviced_s, times.serviced_s + noise_s)
        if now_s >= limit_s:
            self.raise_(
                alarm,
                f"It takes {now_s * 1000:.0f} ms against {times.serviced_s * 1000:.0f} ms when last"
                f" serviced; the limit is {limit_s * 1000:.0f} ms.",
            )
        elif now_s <= max(_SLOW_HYSTERESIS * limit_s - resolution_s, times.serviced_s):
            self.board.clear(alarm)
