"""Make whole samples for a brake whose signals come from several sources.

Sources lag real time by different amounts, so a sample waits until every other source has reported
past it. Otherwise a quick command beside a late switch would look like a brake that fails to open.
"""

import math
from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from brakewatch_models.signals import FIELD_INDEX, Sample, Signal

# Both are shares of the time after which a signal counts as lost, which is five polls at least.
MAX_SKEW_SHARE = 0.6  # the rest is left for the healthy source's own delay
_MAX_HOLD_SHARE = 0.3  # a longer gap between two samples is an outage, and nothing is held over it


class _Part:
    def __init__(self, signals: frozenset[Signal]) -> None:
        self.fields = [FIELD_INDEX[signal] for signal in signals]
        self.waiting: deque[Sample] = deque()
        self.current = Sample(-math.inf)
        self.newest_s = -math.inf

    def sample_at(self, time_s: float, max_hold_s: float) -> Sample | None:
        while self.waiting and self.waiting[0].time_s <= time_s:
            self.current = self.waiting.popleft()
        since_s = self.current.time_s
        if since_s == time_s or (self.waiting and self.waiting[0].time_s - since_s <= max_hold_s):
            return self.current
        return None


class Merger:
    """Join the partial samples of several sources, and deliver whole ones in order of time."""

    def __init__(
        self,
        parts: Sequence[frozenset[Signal]],
        lost_after_s: float,
        deliver: Callable[[Sample], None],
    ) -> None:
        self._parts = [_Part(signals) for signals in parts]
        self._max_skew_s = MAX_SKEW_SHARE * lost_after_s
        self._max_hold_s = _MAX_HOLD_SHARE * lost_after_s
        self._deliver = deliver
        self._first_s: float | None = None
        self._delivered_s = -math.inf

    def inlet(self, index: int) -> Callable[[Sample], None]:
        """Return the function that takes the samples of the source at this index of `parts`."""
        return partial(self._take, self._parts[index])

    def _take(self, part: _Part, sample: Sample) -> None:
        if not sample.time_s > part.newest_s:
            return
        if self._first_s is None:
            self._first_s = sample.time_s
        part.newest_s = sample.time_s
        if sample.time_s > self._delivered_s:
            part.waiting.append(sample)
        else:
            part.current = sample
        self._release(self._complete_until_s(self._first_s))

    def _complete_until_s(self, first_s: float) -> float:
        """Return the time up to which every source that is not silent has reported.

        A source that was never heard is given the same time as one that fell silent.
        """
        silent_before_s = max(part.newest_s for part in self._parts) - self._max_skew_s
        return min(
            part.newest_s for part in self._parts if max(part.newest_s, first_s) >= silent_before_s
        )

    def _release(self, until_s: float) -> None:
        while True:
            heads_s = [part.waiting[0].time_s for part in self._parts if part.waiting]
            if not heads_s or (time_s := min(heads_s)) > until_s:
                return
            fields: list[Any] = list(Sample(time_s))
            for part in self._parts:
                if sample := part.sample_at(time_s, self._max_hold_s):
                    for index in part.fields:
                        fields[index] = sample[index]
            self._delivered_s = time_s
            self._deliver(Sample._make(fields))
