"""Check that the signals can be read."""

import math

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.rules.needs import Needs, signal
from brakewatch_models.rules.rule import AlarmRule, Stages
from brakewatch_models.saved import Memory
from brakewatch_models.signals import SIGNAL_TABLE, Sample, Signal

_RECOVERY_S = 1.0  # of good samples before an alarm ends, so that a flapping link is one alarm
_ALARMS = {
    name: Alarm.SIGNAL_LOST if row.essential else Alarm.SENSOR_LOST
    for name, row in SIGNAL_TABLE.items()
}
_EXTRAS = [name for name, row in SIGNAL_TABLE.items() if not row.essential]


class SignalLossRule(AlarmRule):
    """Raise `signal_lost` for silence or an essential signal, and `sensor_lost` for any other."""

    needs_command = False

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        # Of the alarms that are active: since when their signals have been read again.
        self._good_since_s = dict.fromkeys(self.board.active & self.alarms_on, math.inf)

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that only `sensor_lost` needs anything: a signal that it applies to."""
        return {Alarm.SIGNAL_LOST: [], Alarm.SENSOR_LOST: [signal(brake, *_EXTRAS)]}

    def evaluate(self, sample: Sample) -> None:
        """Raise an alarm for a gap or an outage, and end it after a second without one."""
        signals = self.signals
        if signals.gap_s > signals.lost_after_s:
            self._raise(Alarm.SIGNAL_LOST, "sample", signals.gap_s)
        if signals.outages_s:
            self._raise_for_outages()
        if self._good_since_s:
            for alarm in self._good_since_s.keys() - map(_ALARMS.get, signals.bad):
                since_s = self._good_since_s[alarm] = min(self._good_since_s[alarm], sample.time_s)
                if self.timers.reached(since_s + _RECOVERY_S):
                    self.board.clear(alarm)
                    del self._good_since_s[alarm]

    def review(self) -> None:
        """Raise `signal_lost` once no sample has come for too long."""
        if (silent_s := self.signals.silent_for_s(self.clock.now_s)) is not None:
            self._raise(Alarm.SIGNAL_LOST, "sample", silent_s)

    def _raise_for_outages(self) -> None:
        outages_s = self.signals.outages_s
        for alarm in (Alarm.SIGNAL_LOST, Alarm.SENSOR_LOST):
            if lost := [name for name in outages_s if _ALARMS[name] is alarm]:
                self._raise(alarm, f"reading of {', '.join(lost)}", outages_s[lost[0]])
                if Signal.COMMAND in lost:
                    return  # a PLC that has stopped is one cause, and gets one alarm

    def _raise(self, alarm: Alarm, what: str, duration_s: float) -> None:
        self._good_since_s[alarm] = math.inf
        limit_s = self.signals.lost_after_s
        self.raise_(alarm, f"No good {what} for {duration_s:.1f} s; the limit is {limit_s:g} s.")
