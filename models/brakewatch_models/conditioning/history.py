"""The one history of a brake's valid samples, skipped ones included."""

import math
from bisect import bisect_left, bisect_right
from operator import itemgetter

from brakewatch_models.signals import Sample

KEPT_S = 3.0
_LEAST_SAMPLES = 30
_MOST_SAMPLES = 6000
_TIME = itemgetter(0)


class SampleHistory:
    """Holds the last few seconds, and as much more as a stop or a waveform under way needs."""

    __slots__ = ("samples",)

    def __init__(self) -> None:
        self.samples: list[Sample] = []  # in rising order of time

    @property
    def latest_s(self) -> float:
        """Return the time of the newest sample, or minus infinity if there is none."""
        return self.samples[-1][0] if self.samples else -math.inf

    def between(self, after_s: float, until_s: float = math.inf) -> list[Sample]:
        """Return the samples that are later than the first time, and no later than the second."""
        samples = self.samples
        first = bisect_right(samples, after_s, key=_TIME)
        return samples[first : bisect_right(samples, until_s, first, key=_TIME)]

    def trim(self, needed_from_s: float) -> None:
        """Drop the samples that are neither recent nor needed, and thin out an endless stop."""
        samples = self.samples
        old = bisect_left(samples, min(needed_from_s, self.latest_s - KEPT_S), key=_TIME)
        del samples[: max(0, min(old, len(samples) - _LEAST_SAMPLES))]
        if len(samples) > _MOST_SAMPLES:
            del samples[_MOST_SAMPLES // 4 : -_MOST_SAMPLES // 4 : 2]
