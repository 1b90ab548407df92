"""What shows only over several operations: a weak torque, and slower switching."""

from statistics import median

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.events import Booking, ServiceEntry, Work
from brakewatch_models.rules.needs import Needs, lining, signal
from brakewatch_models.rules.rule import AlarmRule, Notice, Stages
from brakewatch_models.saved import Memory, SavedTimes
from brakewatch_models.signals import Signal
from brakewatch_models.state.reports import Switching

_TIMES_IN_MEDIAN = 5
_STOPS_IN_A_ROW = 2
_SLOW_HYSTERESIS = 0.9
_TORQUE_HYSTERESIS = 0.03


class TorqueRule(AlarmRule):
    """Holds the torque of each measured stop against the rated one."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        self._weak_stops = memory.weak_stops  # in a row; negative for good ones in a row

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs a lining and the speed."""
        return {Alarm.TORQUE_LOW: [lining(brake), signal(brake, Signal.SPEED)]}

    def take(self, notice: Notice) -> None:
        """Check a booking's torque, and begin again with a new brake."""
        if isinstance(notice, Booking) and notice.torque_nm is not None:
            self._check(notice.torque_nm)
        elif isinstance(notice, ServiceEntry) and notice.work is Work.REPLACED:
            self._weak_stops = 0
            self.board.clear(Alarm.TORQUE_LOW)

    def save(self, memory: Memory) -> None:
        """Write how many weak or good stops came in a row."""
        memory.weak_stops = self._weak_stops

    def _check(self, torque_nm: float) -> None:
        rated_nm, limit = self.brake.torque_nm, self.brake.thresholds.torque_low_ratio
        ratio = torque_nm / rated_nm
        if ratio < limit:
            self._weak_stops = max(self._weak_stops, 0) + 1
        elif ratio >= limit + _TORQUE_HYSTERESIS:
            self._weak_stops = min(self._weak_stops, 0) - 1
        else:
            self._weak_stops = 0
        if self._weak_stops >= _STOPS_IN_A_ROW:
            self.raise_(
                Alarm.TORQUE_LOW,
                f"The torque was {torque_nm:.3g} N·m, {ratio:.0%} of the rated"
                f" {rated_nm:g} N·m; the least is {limit:.0%}.",
            )
        elif self._weak_stops <= -_STOPS_IN_A_ROW:
            self.board.clear(Alarm.TORQUE_LOW)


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
        """Return that these need the micro-switch."""
        switch = [signal(brake, Signal.SWITCH)]
        return {Alarm.SLOW_RELEASE: switch, Alarm.SLOW_ENGAGE: switch}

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
