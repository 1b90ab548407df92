"""Find switching times that grow, which shows only over several operations."""

import math
from dataclasses import replace
from statistics import median

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.events import ServiceEntry, Work
from brakewatch_models.measurements.measurement import PullIn
from brakewatch_models.rules.needs import Needs, position, signal
from brakewatch_models.rules.rule import AlarmRule, Notice, Stages
from brakewatch_models.saved import Memory, SavedTimes
from brakewatch_models.signals import Signal
from brakewatch_models.state.reports import Switching
from brakewatch_models.wear.service_record import Undone

_TIMES_IN_MEDIAN = 5
_SLOW_HYSTERESIS = 0.9
_COARSEST_PERIODS = 2.5
_ALARMS = {True: Alarm.SLOW_ENGAGE, False: Alarm.SLOW_RELEASE}  # by whether the movement closes


class SwitchingTimeRule(AlarmRule):
    """Hold the recent switching times against those after the last service."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        self._times = {
            Alarm.SLOW_RELEASE: memory.release_times,
            Alarm.SLOW_ENGAGE: memory.engage_times,
        }
        self._likely_s = {
            Alarm.SLOW_RELEASE: self.brake.likely_release_s,
            Alarm.SLOW_ENGAGE: self.brake.likely_engage_s,
        }
        self._current_a: float | None = None  # the coil's, as it last settled

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that these need the micro-switch, though the current's dip can time a pull-in."""
        drop_out, pull_in = [signal(brake, Signal.SWITCH)], [position(brake)]
        release, engage = (drop_out, pull_in) if brake.closes_when_on else (pull_in, drop_out)
        return {Alarm.SLOW_RELEASE: release, Alarm.SLOW_ENGAGE: engage}

    def take(self, notice: Notice) -> None:
        """Check a measured switching time, and begin again after an adjustment or a replacement."""
        closes_when_on = self.brake.closes_when_on
        if isinstance(notice, PullIn):
            alarm = _ALARMS[closes_when_on]
            self._check(alarm, self._corrected_s(alarm, notice), notice.resolution_s)
        elif isinstance(notice, Switching):
            if notice.time_s is not None and notice.closed != closes_when_on:
                self._check(_ALARMS[notice.closed], notice.time_s, notice.resolution_s)
        elif isinstance(notice, ServiceEntry) and notice.work in (Work.ADJUSTED, Work.REPLACED):
            for alarm in self._times:
                self._times[alarm] = SavedTimes()
                self.board.clear(alarm)
        elif isinstance(notice, Undone) and (
            before := notice.memory_before(Work.ADJUSTED, Work.REPLACED)
        ):
            self._times[Alarm.SLOW_RELEASE] = before.release_times
            self._times[Alarm.SLOW_ENGAGE] = before.engage_times
            for alarm in self.alarms_on:
                self.board.reinstate(alarm, before.alarms)

    def save(self, memory: Memory) -> None:
        """Write the times."""
        memory.release_times = self._times[Alarm.SLOW_RELEASE]
        memory.engage_times = self._times[Alarm.SLOW_ENGAGE]

    def _corrected_s(self, alarm: Alarm, pull_in: PullIn) -> float:
        """Return the time as it would be with the coil as warm as after the last service."""
        if pull_in.current_a is not None:
            self._current_a = pull_in.current_a
        if self._current_a is None:
            return pull_in.time_s
        times = self._times[alarm]
        if times.current_a is None:
            self._times[alarm] = times = replace(times, current_a=round(self._current_a, 4))
        log_share = math.log(self._current_a / (times.current_a or self._current_a))
        return pull_in.time_s * math.exp(-min(0.0, self.life.gap.current_slope) * log_share)

    def _check(self, alarm: Alarm, time_s: float, resolution_s: float) -> None:
        if resolution_s > _COARSEST_PERIODS * self.signals.timing.renewal_bound_s:
            return  # a late reply has hidden this time
        before = self._times[alarm]
        self._times[alarm] = times = replace(
            before,
            recent_s=(*before.recent_s, round(time_s, 4))[-_TIMES_IN_MEDIAN:],
            resolutions_s=(*before.resolutions_s, round(resolution_s, 4))[-_TIMES_IN_MEDIAN:],
        )
        if len(times.recent_s) < _TIMES_IN_MEDIAN:
            return
        now_s = median(times.recent_s)
        resolution_s = max(median(times.resolutions_s), self.brake.poll_s)
        if times.serviced_s is None:
            times.serviced_s, times.serviced_resolution_s = now_s, resolution_s
        # No time at all, where the poll should show one, means that a gateway holds the signals.
        if 0 in times.recent_s and self.brake.poll_s < self._likely_s[alarm]:
            period_s = min((time_s for time_s in times.recent_s if time_s), default=0.0)
            times.serviced_resolution_s = max(times.serviced_resolution_s, period_s)
        # Sampling alone can move each of the two times by its own resolution.
        noise_s = 1.05 * (resolution_s + times.serviced_resolution_s)
        ratio = self.brake.thresholds.slow_switching_ratio
        limit_s = max(ratio * times.serviced_s, times.serviced_s + noise_s)
        if now_s >= limit_s:
            corrected = ", corrected for the coil's current," if times.current_a else ""
            self.raise_(
                alarm,
                f"It takes {now_s * 1000:.0f} ms{corrected} against {times.serviced_s * 1000:.0f}"
                f" ms when last serviced; the limit is {limit_s * 1000:.0f} ms.",
            )
        elif now_s <= max(_SLOW_HYSTERESIS * limit_s - resolution_s, times.serviced_s):
            self.board.clear(alarm)
