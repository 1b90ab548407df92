"""Make whole samples for a brake whose signals come from several sources.

Sources lag real time by different amounts, so a sample waits until every other source has reported
past it. Otherwise a quick command beside a late switch would look like a brake that fails to open.
"""

import math
from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from operator import itemgetter
from typing import Any, Protocol

from brakewatch_models.signals import BOOLEAN_SIGNALS, FIELD_INDEX, Sample, Signal

# Both are shares of the time after which a signal counts as lost, which is five polls at least.
_MAX_SKEW_SHARE = 0.6  # the rest is left for the healthy source's own delay
_MAX_HOLD_SHARE = 0.3  # a longer gap between two samples is an outage, and nothing is held over it
_SLOW_SAMPLING_S = 0.15  # beside fresh values, one that is held for longer can look like a fault
_BOOLEANS = itemgetter(*(FIELD_INDEX[signal] for signal in BOOLEAN_SIGNALS))


class PacedReceiver(Protocol):
    """The receiver of a merger's samples is the brake's supervisor."""

    @property
    def lost_after_s(self) -> float:
        """Return for how long a signal may be silent before it counts as lost."""

    def observe(self, sample: Sample) -> None:
        """Take a whole sample."""

    def follow_pace(self, sampling_s: float, delivery_delay_s: float) -> None:
        """Take the time between samples, and how late they can come."""


class _Part:
    def __init__(self, signals: frozenset[Signal]) -> None:
        self.fields = [FIELD_INDEX[signal] for signal in signals]
        self.waiting: deque[Sample] = deque()
        self.current = Sample(-math.inf)
        self.newest_s = -math.inf
        self.sampling_s = self.delivery_delay_s = 0.0  # unless its PLC sets the pace

    def sample_at(self, time_s: float, max_hold_s: float) -> Sample | None:
        while self.waiting and self.waiting[0].time_s <= time_s:
            self.current = self.waiting.popleft()
        since_s = self.current.time_s
        if since_s == time_s or (self.waiting and self.waiting[0].time_s - since_s <= max_hold_s):
            return self.current
        return None


class Merger:
    """Join the partial samples of several sources, and deliver whole ones in order of time."""

    def __init__(self, parts: Sequence[frozenset[Signal]], receiver: PacedReceiver) -> None:
        self._parts = [_Part(signals) for signals in parts]
        self._receiver = receiver
        self._slow_part: _Part | None = None
        self._delivered = Sample(-math.inf)
        self._first_s: float | None = None

    def inlet(self, index: int) -> Callable[[Sample], None]:
        """Return the function that takes the samples of the source at this index of `parts`."""
        return partial(self._take, self._parts[index])

    def pace_inlet(self, index: int) -> Callable[[float, float], None]:
        """Return the function that takes the pace of the source at this index of `parts`."""
        return partial(self._follow_pace, self._parts[index])

    def _follow_pace(self, part: _Part, sampling_s: float, delivery_delay_s: float) -> None:
        part.sampling_s, part.delivery_delay_s = sampling_s, delivery_delay_s
        slowest = max(self._parts, key=lambda each: each.sampling_s)
        self._slow_part = slowest if slowest.sampling_s > _SLOW_SAMPLING_S else None
        longest_delay_s = max(each.delivery_delay_s for each in self._parts)
        self._receiver.follow_pace(slowest.sampling_s, longest_delay_s)

    def _take(self, part: _Part, sample: Sample) -> None:
        if not sample.time_s > part.newest_s:
            return
        if self._first_s is None:
            self._first_s = sample.time_s
        part.newest_s = sample.time_s
        if sample.time_s > self._delivered.time_s:
            part.waiting.append(sample)
        else:
            part.current = sample
        self._release(self._complete_until_s(self._first_s))

    def _complete_until_s(self, first_s: float) -> float:
        """Return the time up to which every source that is not silent has reported.

        A source that was never heard is given the same time as one that fell silent.
        """
        max_skew_s = _MAX_SKEW_SHARE * self._receiver.lost_after_s
        silent_before_s = max(part.newest_s for part in self._parts) - max_skew_s
        return min(
            part.newest_s for part in self._parts if max(part.newest_s, first_s) >= silent_before_s
        )

    def _release(self, until_s: float) -> None:
        max_hold_s = _MAX_HOLD_SHARE * self._receiver.lost_after_s
        while True:
            heads_s = [part.waiting[0].time_s for part in self._parts if part.waiting]
            if not heads_s or (time_s := min(heads_s)) > until_s:
                return
            fields: list[Any] = list(Sample(time_s))
            for part in self._parts:
                if sample := part.sample_at(time_s, max_hold_s):
                    for index in part.fields:
                        fields[index] = sample[index]
            merged = Sample._make(fields)
            if not self._is_between_slow_samples(merged, max_hold_s):
                self._delivered = merged
                self._receiver.observe(merged)

    def _is_between_slow_samples(self, merged: Sample, max_hold_s: float) -> bool:
        """Find a sample that would only repeat a slow PLC's values, and has no edge of its own."""
        slow = self._slow_part
        if slow is None or slow.current.time_s == merged.time_s:
            return False
        is_held = slow.sample_at(merged.time_s, max_hold_s) is not None
        return is_held and _BOOLEANS(merged) == _BOOLEANS(self._delivered)
