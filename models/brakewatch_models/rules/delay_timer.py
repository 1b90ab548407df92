"""Provide the delay and the hysteresis that keep an alarm from chattering."""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from brakewatch_models.alarm_board import AlarmBoard
from brakewatch_models.alarms import Alarm
from brakewatch_models.conditioning.timers import Timers

_CLEAR_AFTER_S = 0.5
# A delay is often a whole number of polls. Their jitter must not cost one more.
_JITTER_SHARE = 0.01


class Verdict(Enum):
    """A verdict is what one sample says of one alarm."""

    BAD = auto()
    GOOD = auto()  # seen to work properly
    NEITHER = auto()  # no symptom, and no proof either: inside the hysteresis, or switched off


BAD, GOOD, NEITHER = Verdict


class AlarmLimit(NamedTuple):
    """This is the range that a value must keep to, and the narrower one that ends its alarm."""

    low: float
    high: float
    good_low: float
    good_high: float
    ask: Callable[[], None] = lambda: None  # has the next crossing evaluated

    def verdict(self, value: float) -> Verdict:
        """Return what this value says."""
        self.ask()
        if self.good_low <= value <= self.good_high:
            return GOOD
        return NEITHER if self.low <= value <= self.high else BAD


class DelayTimer:
    """Bad time counts up and other time counts down, so ripple neither trips nor hides a fault.

    A sample that says nothing is simply not shown to it, and the alarm keeps its state.
    """

    __slots__ = ("_alarm", "_bad_s", "_board", "_delay_s", "_good_s", "_timers", "_was_bad")

    def __init__(self, board: AlarmBoard, timers: Timers, alarm: Alarm, delay_s: float) -> None:
        self._board = board
        self._timers = timers
        self._alarm = alarm
        self._delay_s = delay_s
        self._bad_s = delay_s if board.state(alarm).symptom else 0.0
        self._good_s = 0.0
        self._was_bad = False

    def trips(self, verdict: Verdict, step_s: float) -> bool:
        """Count one step, and return whether the alarm must now be raised."""
        board, alarm = self._board, self._alarm
        if verdict is BAD:
            if self._was_bad:
                self._bad_s = min(self._bad_s + step_s, self._delay_s)
            self._was_bad, self._good_s = True, 0.0
            if self._bad_s < self._delay_s:
                self._timers.evaluate_next()
            has_lasted = self._bad_s >= (1 - _JITTER_SHARE) * self._delay_s
            return has_lasted and not board.state(alarm).symptom
        self._was_bad = False
        if self._bad_s or alarm in board.active:
            self._recover(verdict, step_s)
        return False

    def _recover(self, verdict: Verdict, step_s: float) -> None:
        self._bad_s = max(0.0, self._bad_s - step_s)
        self._good_s = self._good_s + step_s if verdict is GOOD else 0.0
        if not self._bad_s and verdict is NEITHER:
            self._board.symptom_gone(self._alarm)
        elif not self._bad_s and self._good_s >= _CLEAR_AFTER_S:
            self._board.clear(self._alarm)
        else:
            self._timers.evaluate_next()
