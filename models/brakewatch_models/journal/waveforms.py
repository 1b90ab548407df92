"""Cut the waveforms of stops and alarms from the history, once their last sample has come."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from brakewatch_models.alarms import Alarm
from brakewatch_models.clock import Clock
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.events import AlarmWaveform, Event, StopWaveform, Waveform
from brakewatch_models.outbox import Change, Outbox
from brakewatch_models.state.reports import Engagement

MAX_WAVEFORM_SAMPLES = 200
_AFTER_ONSET_S = 0.3
_BEFORE_ALARM_S = 2.0
_AFTER_ALARM_S = 1.0


class _Wanted(NamedTuple):
    from_s: float
    origin_s: float
    until_s: float
    event: Callable[[Waveform], Event]


class WaveformRecorder:
    """Hold the waveforms that are wanted, and report each after its last sample has come."""

    def __init__(self, signals: Conditioner, clock: Clock, outbox: Outbox) -> None:
        self._signals = signals
        self._clock = clock
        self._outbox = outbox
        self._waiting: list[_Wanted] = []

    @property
    def needed_from_s(self) -> float:
        """Return the time of the oldest sample that a waiting waveform needs."""
        return min((wanted.from_s for wanted in self._waiting), default=math.inf)

    def record_stop(self, unix_s: float, stop: Engagement) -> None:
        """Ask for the waveform of the stop that has just been booked with this date."""
        from_s, onset_s = math.nextafter(stop.samples[0].time_s, -math.inf), stop.onset.likely_s
        until_s = max(self._signals.history.latest_s, onset_s + _AFTER_ONSET_S)
        self._waiting.append(_Wanted(from_s, onset_s, until_s, partial(StopWaveform, unix_s)))

    def record_alarm(self, alarm: Alarm) -> None:
        """Ask for the waveform of the alarm that has just been raised."""
        now_s = self._clock.now_s
        event = partial(AlarmWaveform, alarm)
        self._waiting.append(_Wanted(now_s - _BEFORE_ALARM_S, now_s, now_s + _AFTER_ALARM_S, event))

    def report(self, now_s: float) -> None:
        """Report the waveforms that have ended by this time."""
        waiting, self._waiting = self._waiting, []
        for wanted in waiting:
            if wanted.until_s > now_s:
                self._waiting.append(wanted)
            elif samples := self._signals.history.between(wanted.from_s, wanted.until_s):
                step = -(-len(samples) // MAX_WAVEFORM_SAMPLES)
                thinned = tuple(samples[(len(samples) - 1) % step :: step])
                self._outbox.put(wanted.event(Waveform(wanted.origin_s, thinned)), Change.JOURNAL)
