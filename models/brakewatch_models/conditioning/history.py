"""This is the one history of a brake's valid samples, skipped ones included."""

import math
from bisect import bisect_left, bisect_right
from operator import itemgetter

from brakewatch_models.conditioning.scan_buffer import Scan, ScanRow
from brakewatch_models.signals import Sample

KEPT_S = 3.0
_LEAST_SAMPLES = 8
_MOST_SAMPLES = 6000
_TIME = itemgetter(0)


class SampleHistory:
    """Hold the last few seconds, and as much more as a stop or a waveform under way needs."""

    __slots__ = ("_samples", "_skipped", "earlier_s", "latest", "latest_s")

    def __init__(self) -> None:
        self._samples: list[Sample] = []  # in rising order of time
        # Runs of samples that a scan buffer has skipped, and that nobody has asked for yet.
        self._skipped: list[tuple[ScanRow, list[Scan]]] = []
        self.latest: Sample | None = None
        self.latest_s = self.earlier_s = -math.inf  # the second is of the sample before it

    def append(self, sample: Sample) -> None:
        """Keep a sample that is no older than the latest."""
        self._samples.append(sample)
        self.latest, self.latest_s, self.earlier_s = sample, sample[0], self.latest_s

    def extend(self, samples: list[Sample]) -> None:
        """Keep samples that are in order, and no older than the latest."""
        self._samples += samples[:-2]
        for sample in samples[-2:]:
            self.append(sample)

    def take_skipped(self, row: ScanRow) -> None:
        """Keep the samples that this scan buffer has skipped since the latest."""
        if scans := row.scans_after(self.latest_s):
            self.append(row.sample(scans.pop()))
        if scans:
            self._skipped.append((row, scans))
            self.earlier_s = scans[-1][0]

    def between(self, after_s: float, until_s: float = math.inf) -> list[Sample]:
        """Return the samples that are later than the first time, and no later than the second."""
        samples = self._samples
        for row, scans in self._skipped:
            if scans and scans[-1][0] > after_s:
                first = bisect_right(scans, after_s, key=_TIME)
                at = bisect_left(samples, scans[first][0], key=_TIME)
                samples[at:at] = row.samples(scans[first:])
                del scans[first:]
        first = bisect_right(samples, after_s, key=_TIME)
        return samples[first : bisect_right(samples, until_s, first, key=_TIME)]

    def trim(self, needed_from_s: float) -> None:
        """Drop the samples that are neither recent nor needed, and thin out an endless stop."""
        samples, from_s = self._samples, min(needed_from_s, self.latest_s - KEPT_S)
        self._skipped = [run for run in self._skipped if run[1] and run[1][-1][0] >= from_s]
        old = bisect_left(samples, from_s, key=_TIME)
        del samples[: max(0, min(old, len(samples) - _LEAST_SAMPLES))]
        if len(samples) > _MOST_SAMPLES:
            del samples[_MOST_SAMPLES // 4 : -_MOST_SAMPLES // 4 : 2]
