"""The deadband filter, which is the only way in which samples are skipped.

A sample is evaluated when a discrete signal changes, an analogue one leaves its deadband, a signal
comes or goes, or a timer is due. A deadband never reaches across a limit that was registered for
its signal, so no crossing is seen late.
"""

import math
from bisect import bisect_left

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.scan_buffer import Band, ScanRow
from brakewatch_models.conditioning.timers import Timers
from brakewatch_models.signals import FIELD_INDEX, SIGNAL_TABLE, Sample, Signal


class DeadbandFilter:
    """Tells the samples that are like the last evaluated one from those that are not."""

    def __init__(self, brake: Brake, timers: Timers) -> None:
        self._timers = timers
        self._deadbands = [
            (FIELD_INDEX[signal], SIGNAL_TABLE[signal].deadband(brake), [-math.inf, math.inf])
            for signal in Signal
            if signal in brake.signals
        ]
        self._bands: list[Band] = []
        self.row: ScanRow | None = None  # in a scan buffer, which then applies the same bands
        self._missing = -1
        self._valid = {signal: SIGNAL_TABLE[signal].valid(brake) for signal in brake.signals}
        self._limits: dict[Signal, set[float]] = {signal: set() for signal in brake.signals}
        self._zeros = dict.fromkeys(brake.signals, 0.0)
        for signal in brake.signals:
            self.add_limits(signal)

    def add_limits(self, signal: Signal, *values: float) -> None:
        """Have a sample evaluated whenever this signal reaches or crosses one of these values."""
        for index, _, readings in self._deadbands:
            if index == FIELD_INDEX[signal]:
                self._limits[signal].update(values)
                shifted = (value + self._zeros[signal] for value in self._limits[signal])
                readings[:] = sorted({-math.inf, math.inf, *self._valid[signal], *shifted})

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

    def centre_on(self, sample: Sample) -> None:
        """Take a valid sample that was just evaluated as the one to compare with."""
        self.follow_timers()
        if self._timers.due_s <= sample[0]:
            return
        self._missing = sample.count(None)
        self._bands = bands = []
        for index, deadband, limits in self._deadbands:
            if (value := sample[index]) is None:
                continue
            above = bisect_left(limits, value)
            if not deadband or limits[above] == value:
                bands.append((index, value, value))
            else:
                low = max(value - deadband, math.nextafter(limits[above - 1], value))
                high = min(value + deadband, math.nextafter(limits[above], value))
                bands.append((index, low, high))
        if self.row is not None:
            self.row.set_bands(bands)

    def follow_timers(self) -> None:
        """Pass on the next timer. Call this whenever one may have been set."""
        if self.row is not None:
            self.row.set_due(self._timers.due_s)
