"""Keep the stretches of a recording around its first operations, for the hints on its signals."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from operator import itemgetter

from brakewatch.sources.series import Series
from brakewatch.sources.signal_hints import WINDOW_S
from brakewatch_models.brake import Brake
from brakewatch_models.signals import FIELD_INDEX, Sample, Signal

_CHUNK_SAMPLES = (200, 3000)  # the fewest and the most
# In how many chunks each signal must have changed. One change shows that a switch does not stand.
_WANTED_CHUNKS = {Signal.COMMAND: 12, Signal.SWITCH: 1}


class Excerpts:
    """Collect a bounded number of samples around the first changes of command and switch."""

    def __init__(self, brake: Brake) -> None:
        fewest, most = _CHUNK_SAMPLES
        self._chunk_samples = min(max(round(WINDOW_S / brake.poll_s), fewest), most)
        self._signals = brake.signals
        self._kept: dict[int, list[Sample]] = {}  # by the number of the chunk

    def watching(self, samples: Iterator[Sample]) -> Iterator[Sample]:
        """Return the same samples. They are examined in chunks, which keeps replay fast."""
        return chain.from_iterable(self._chunks(samples))

    def readings(self) -> dict[Signal, Series]:
        """Return the good readings that were kept, by signal."""
        kept = [sample for number in sorted(self._kept) for sample in self._kept[number]]
        return {
            signal: {one.time_s: value for one in kept if (value := one[index]) is not None}
            for signal, index in FIELD_INDEX.items()
            if signal in self._signals
        }

    def _chunks(self, samples: Iterator[Sample]) -> Iterator[Iterable[Sample]]:
        wanted = {each: count for each, count in _WANTED_CHUNKS.items() if each in self._signals}
        before: list[Sample] = []
        number = keep_until = 0
        while (wanted or number <= keep_until) and (
            chunk := list(islice(samples, self._chunk_samples))
        ):
            for signal in list(wanted):
                values = set(map(itemgetter(FIELD_INDEX[signal]), before[-1:] + chunk))
                if len(values - {None}) > 1:
                    self._kept[number - 1], keep_until = before, number + 1
                    wanted[signal] -= 1
                    if not wanted[signal]:
                        del wanted[signal]
            if number <= keep_until:
                self._kept[number] = chunk
            yield chunk
            before, number = chunk, number + 1
        yield samples
