"""Apply the deadband filters of many brakes to a whole scan at once.

A source that reads many brakes together pushes each scan here, and hears nothing back. A skipped
sample is never even made: it stays in its scan, from which the history takes it if it is needed.
"""

import math
import struct
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from operator import itemgetter
from typing import Any

import numpy as np

from brakewatch_models.signals import FIELD_INDEX, Sample, Signal

# For each brake in turn: the time, then a finite reading or None for each signal.
Scan = list[Any]
Receiver = Callable[[Sample], None]
Band = tuple[int, float, float]  # a field of `Sample`, and its lowest and highest idle reading

_KEPT_S = 1.5  # each brake is evaluated at least once a second, and then takes what it needs
_TIME = itemgetter(0)
_MISSING = math.inf  # stands for None in the comparison
_make_sample = partial(tuple.__new__, Sample)


class Inlet:
    """This is a receiver of samples that lets a scan buffer skip the idle ones for it."""

    def __init__(self, receive: Receiver, attach: Callable[["ScanRow"], None]) -> None:
        self.receive = receive
        self.attach = attach

    def __call__(self, sample: Sample) -> None:
        """Take one sample."""
        self.receive(sample)


class ScanBuffer:
    """Deliver the samples that are not idle. A receiver that is no `Inlet` gets them all."""

    def __init__(self, signals: Sequence[Signal], receivers: Sequence[Receiver]) -> None:
        self.width = width = 1 + len(signals)
        self.scans: list[Scan] = []
        self.latest_s = -math.inf
        self.columns = {FIELD_INDEX[signal]: 1 + at for at, signal in enumerate(signals)} | {0: 0}
        size = width * len(receivers)
        self._pack = struct.Struct(f"{size}d").pack
        self.lows, self.highs = array("d", [math.inf] * size), array("d", [-math.inf] * size)
        self._lows, self._highs = np.frombuffer(self.lows), np.frombuffer(self.highs)
        self._rows = [ScanRow(self, at * width) for at in range(len(receivers))]
        self._receivers = list(receivers)
        self._unattached = set(range(len(receivers)))

    def redirect(self, row: int, receiver: Receiver) -> None:
        """Give this brake's samples to another receiver from now on, and skip none of them."""
        self._rows[row].detach()
        self._unattached.discard(row)
        self._receivers[row] = receiver

    def push(self, scan: Scan) -> None:
        """Keep and extend the scan, which must be no older than the one before it."""
        while self._unattached:
            if isinstance(inlet := self._receivers[row := self._unattached.pop()], Inlet):
                inlet.attach(self._rows[row])
                self._receivers[row] = inlet.receive
        try:
            values = np.frombuffer(self._pack(*scan))
        except struct.error:  # some reading is None
            values = np.fmin(np.array(scan, float), _MISSING)
        scan.append(None)  # the reading of every signal that the scan does not have
        (outside,) = ((values < self._lows) | (values > self._highs)).nonzero()
        for row in dict.fromkeys([at // self.width for at in outside.tolist()]):
            self._receivers[row](self._rows[row].sample(scan))
        scans, self.latest_s = self.scans, scan[0]
        scans.append(scan)
        if scans[0][0] < scan[0] - 2 * _KEPT_S:
            del scans[: bisect_right(scans, scan[0] - _KEPT_S, key=_TIME)]


class ScanRow:
    """This is one brake's part of a scan buffer."""

    __slots__ = ("_end", "_is_attached", "_pick", "_start", "buffer")

    def __init__(self, buffer: ScanBuffer, start: int) -> None:
        self.buffer = buffer
        self._start, self._end = start, start + buffer.width
        self._is_attached = True
        columns = map(buffer.columns.get, range(len(Sample._fields)))
        self._pick = itemgetter(*(-1 if column is None else start + column for column in columns))

    def sample(self, scan: Scan) -> Sample:
        """Return this brake's sample in a scan."""
        return _make_sample(self._pick(scan))

    def samples(self, scans: list[Scan]) -> Iterator[Sample]:
        """Return this brake's sample in each scan."""
        return map(_make_sample, map(self._pick, scans))

    def scans_after(self, time_s: float) -> list[Scan]:
        """Return the scans that are later than this, without one that is being delivered."""
        scans = self.buffer.scans if self._is_attached else []
        return scans[bisect_right(scans, time_s, key=_TIME) :]

    def set_bands(self, bands: Iterable[Band]) -> None:
        """Take the idle readings of this brake. A signal that is not listed must stay missing."""
        buffer, start = self.buffer, self._start
        lows, highs, columns = buffer.lows, buffer.highs, buffer.columns
        for at in range(start + 1, self._end):
            lows[at] = highs[at] = _MISSING
        for field, low, high in bands:
            if (column := columns.get(field)) is None:
                lows[start] = math.inf  # this buffer cannot see whether that signal has changed
                return
            lows[start + column], highs[start + column] = low, high
        lows[start] = -math.inf if self._is_attached else math.inf

    def set_band(self, band: Band) -> None:
        """Move one of the bands that `set_bands` has given."""
        buffer, (field, low, high) = self.buffer, band
        if (column := buffer.columns.get(field)) is not None:
            buffer.lows[self._start + column], buffer.highs[self._start + column] = low, high

    def set_due(self, due_s: float) -> None:
        """Have the first sample from this time on delivered, whatever it shows."""
        self.buffer.highs[self._start] = math.nextafter(due_s, -math.inf)

    def detach(self) -> None:
        """Skip no more samples for this brake."""
        self._is_attached, self.buffer.lows[self._start] = False, math.inf
