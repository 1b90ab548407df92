"""Find the samples that a paused PLC or a caching gateway only repeats."""

import math

from brakewatch_models.brake import Brake

_LONGEST_PERIOD_S = 5.0  # until the heartbeat has shown its own
_CHANGES_TO_LEARN = 4
_MARGIN = 1.5
_FORGETTING = 0.02  # of the difference, for each change


class Heartbeat:
    """Learn how long the heartbeat usually stands, which may be one scan or a few seconds."""

    def __init__(self, brake: Brake) -> None:
        self._poll_s = brake.poll_s
        self._value: float | None = None
        self._changed_s = -math.inf
        self._changes = 0
        self._period_s = 0.0
        self._stale_in_a_row = 0

    def is_stale(self, time_s: float, value: float | None) -> bool:
        """Take a reading, and return whether it has stood for longer than it usually does."""
        if value is None or math.isnan(value):
            self._value = None  # that is a lost signal, and says nothing of the others
            return False
        stood_s = time_s - self._changed_s
        limit_s = _LONGEST_PERIOD_S
        if self._changes >= _CHANGES_TO_LEARN:
            limit_s = _MARGIN * (self._period_s + self._poll_s)
        if value == self._value:
            return stood_s > limit_s
        if self._value is not None:
            self._learn(stood_s, was_stale=stood_s > limit_s)
        self._value, self._changed_s = value, time_s
        return False

    def _learn(self, stood_s: float, *, was_stale: bool) -> None:
        """Follow the longest usual interval. Only pause after pause is a new, slower rhythm."""
        self._stale_in_a_row = self._stale_in_a_row + 1 if was_stale else 0
        if stood_s <= _LONGEST_PERIOD_S and self._stale_in_a_row not in (1, 2):
            self._changes += 1
            self._period_s = max(stood_s, self._period_s + _FORGETTING * (stood_s - self._period_s))
