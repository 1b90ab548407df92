"""This is the deadband filter, which is the only way in which samples are skipped.

A sample is evaluated when a discrete signal changes, an analogue one leaves its deadband, a signal
comes or goes, or a timer is due. A deadband never reaches across a limit that was registered for
its signal, so no crossing is seen late.
"""

import math
from bisect import bisect_left
from typing import Any

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.scan_buffer import Band, ScanRow
from brakewatch_models.conditioning.timers import Timers
from brakewatch_models.signals import FIELD_INDEX, SIGNAL_TABLE, Sample, Signal

_NO_BANDS = -1


class DeadbandFilter:
    """Tell the samples that are like the last evaluated one from those that are not."""

    def __init__(self, brake: Brake, timers: Timers) -> None:
        self._timers = timers
        self._deadbands = {
            FIELD_INDEX[signal]: (SIGNAL_TABLE[signal].deadband(brake), [-math.inf, math.inf])
            for signal in Signal
            if signal in brake.signals
        }
        self._bands: list[Band] = []
        self.row: ScanRow | None = None  # in a scan buffer, which then applies the same bands
        self._missing = _NO_BANDS  # how many signals the bands leave out
        self._valid = {signal: SIGNAL_TABLE[signal].valid(brake) for signal in brake.signals}
        self._limits: dict[Signal, set[float]] = {signal: set() for signal in brake.signals}
        self._zeros = dict.fromkeys(brake.signals, 0.0)
        for signal in brake.signals:
            self.add_limits(signal)

    def add_limits(self, signal: Signal, *values: float) -> None:
        """Have a sample evaluated whenever this signal reaches or crosses one of these values."""
        if signal in self._limits:
            self._limits[signal].update(values)
            shifted = (value + self._zeros[signal] for value in self._limits[signal])
            _, readings = self._deadbands[FIELD_INDEX[signal]]
            readings[:] = sorted({-math.inf, math.inf, *self._valid[signal], *shifted})
            self._missing = _NO_BANDS

    def set_zero(self, signal: Signal, zero: float) -> None:
        """Count this signal's limits from the reading that its transducer gives for zero."""
        if self._zeros.get(signal, zero) != zero:
            self._zeros[signal] = zero
            self.add_limits(signal)

    def is_idle(self, sample: Sample) -> bool:
        """Return whether the sample can be skipped. One that can is valid too."""
        if not sample[0] < self._timers.due_s:
            return False
        for index, low, high in self._bands:
            value = sample[index]
            if value is None or not low <= value <= high:
                return False
        return sample.count(None) == self._missing

    def follow(self, sample: Sample) -> None:
        """Take a valid sample that was just evaluated, and move each band that it has left."""
        self.follow_timers()
        if self._timers.due_s <= sample[0]:
            return
        bands, row = self._bands, self.row
        if sample.count(None) == self._missing:
            for at, (index, low, high) in enumerate(bands):
                if (value := sample[index]) is None:
                    break
                if not low <= value <= high:
                    bands[at] = self._band_around(index, value)
                    if row is not None:
                        row.set_band(bands[at])
            else:
                return
        self._missing = sample.count(None)
        read = (index for index in self._deadbands if sample[index] is not None)
        self._bands = [self._band_around(index, sample[index]) for index in read]
        if row is not None:
            row.set_bands(self._bands)

    def share_with(self, row: ScanRow) -> None:
        """Have this scan buffer apply the bands too, in place of any other."""
        if self.row is not None:
            self.row.detach()
        self.row, self._missing = row, _NO_BANDS

    def follow_timers(self) -> None:
        """Pass on the next timer. Call this whenever one may have been set."""
        if self.row is not None:
            self.row.set_due(self._timers.due_s)

    def _band_around(self, index: int, value: Any) -> Band:
        deadband, limits = self._deadbands[index]
        above = bisect_left(limits, value)
        if not deadband or limits[above] == value:
            return index, value, value
        low = max(value - deadband, math.nextafter(limits[above - 1], value))
        return index, low, min(value + deadband, math.nextafter(limits[above], value))
