"""Reduce the whole recording to a few points a signal, for the report's first plot."""

from collections.abc import Iterator
from itertools import groupby, islice

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.validation import valid_ranges
from brakewatch_models.signals import FIELD_INDEX, Sample

_CHUNK_SAMPLES = 20_000


class Outline:
    """Collect in `samples` the few samples that keep the shape of every signal in a plot."""

    def __init__(self, brake: Brake, slice_s: float) -> None:
        ranges = valid_ranges(brake)
        self._ranges = {FIELD_INDEX[signal]: ranges[signal] for signal in brake.signals}
        self._slice_s = slice_s
        self._lost_after_s = brake.lost_after_s
        self.samples: list[Sample] = []

    def watching(self, samples: Iterator[Sample], may_have_gaps: bool) -> Iterator[Sample]:
        """Yield every sample, and keep those that hold a signal's extremes in a time slice."""
        for _, part in groupby(samples, lambda sample: sample[0] // self._slice_s):
            while chunk := list(islice(part, _CHUNK_SAMPLES)):
                last_s = self.samples[-1].time_s if self.samples else chunk[0].time_s
                if may_have_gaps and chunk[0].time_s - last_s > self._lost_after_s:
                    self.samples.append(Sample(last_s))  # so that no line bridges the gap
                self.samples += map(self._plausible, self._extremes(chunk))
                yield from chunk

    def _extremes(self, chunk: list[Sample]) -> list[Sample]:
        kept = {len(chunk) - 1}
        for index in self._ranges:
            values = [sample[index] for sample in chunk]
            if known := [value for value in values if value is not None]:
                kept |= {values.index(min(known)), values.index(max(known))}
        return [chunk[at] for at in sorted(kept)]

    def _plausible(self, sample: Sample) -> Sample:
        fields = list(sample)
        for index, (low, high) in self._ranges.items():
            if (value := sample[index]) is not None and not low <= value <= high:
                fields[index] = None
        return Sample._make(fields)
