"""This is the deadband filter, which is the only way in which samples are skipped.

A sample is evaluated when a discrete signal changes, an analogue one leaves its deadband, a signal
comes or goes, or a timer is due. A deadband never reaches across a limit that was registered for
its signal, so no crossing is seen late. Like a timer, an alarm's limit counts only after an
evaluation that has asked for it.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import Any

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.scan_buffer import Band, ScanRow
from brakewatch_models.conditioning.timers import Timers
from brakewatch_models.signals import FIELD_INDEX, SIGNAL_TABLE, Sample, Signal, SignalRow

_NO_BANDS = -1


class DeadbandFilter:
    """Tell the samples that are like the last evaluated one from those that are not."""

    def __init__(self, brake: Brake, timers: Timers) -> None:
        self._timers = timers
        self._deadbands = {
            FIELD_INDEX[signal]: _Deadband(SIGNAL_TABLE[signal], brake)
            for signal in Signal
            if signal in brake.signals
        }
        self._bands: list[Band] = []
        self.row: ScanRow | None = None  # in a scan buffer, which then applies the same bands
        self._missing = _NO_BANDS  # how many signals the bands leave out
        self._asked: set[int] = set()  # the fields whose limits this evaluation has asked for
        self._watched: frozenset[int] = frozenset()  # the same, as the bands have it

    def add_limits(self, signal: Signal, *values: float) -> None:
        """Have a sample evaluated whenever this signal reaches or crosses one of these values."""
        self._add(signal, values, always=True)

    def add_asked_limits(self, signal: Signal, *values: float) -> Callable[[], None]:
        """Add limits like `add_limits`, and return what to call at each comparison with them."""
        self._add(signal, values, always=False)
        return partial(self._asked.add, FIELD_INDEX[signal])

    def set_zero(self, signal: Signal, zero: float) -> None:
        """Count this signal's limits from the reading that its transducer gives for zero."""
        if (deadband := self._deadbands.get(FIELD_INDEX[signal])) and deadband.zero != zero:
            deadband.zero = zero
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
        """Take a valid sample that was just evaluated, and move the bands around it."""
        self.follow_timers()
        if self._timers.due_s > sample[0]:
            self._move_bands(sample)
        self._asked.clear()

    def share_with(self, row: ScanRow) -> None:
        """Have this scan buffer apply the bands too, in place of any other."""
        if self.row is not None:
            self.row.detach()
        self.row, self._missing = row, _NO_BANDS

    def follow_timers(self) -> None:
        """Pass on the next timer. Call this whenever one may have been set."""
        if self.row is not None:
            self.row.set_due(self._timers.due_s)

    def _add(self, signal: Signal, values: tuple[float, ...], *, always: bool) -> None:
        if deadband := self._deadbands.get(FIELD_INDEX[signal]):
            deadband.add_limits(values, always=always)
            self._missing = _NO_BANDS

    def _move_bands(self, sample: Sample) -> None:
        bands, row, switched = self._bands, self.row, self._watched ^ self._asked
        if switched:
            self._watched ^= switched
        if sample.count(None) == self._missing:
            for at, (index, low, high) in enumerate(bands):
                if (value := sample[index]) is None:
                    break
                if not low <= value <= high or index in switched:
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

    def _band_around(self, index: int, value: Any) -> Band:
        deadband = self._deadbands[index]
        limits = deadband.all_readings if index in self._watched else deadband.fixed_readings
        above = bisect_left(limits, value)
        if not deadband.width or limits[above] == value:
            return index, value, value
        low = max(value - deadband.width, math.nextafter(limits[above - 1], value))
        return index, low, min(value + deadband.width, math.nextafter(limits[above], value))


class _Deadband:
    """This holds one signal's deadband, and the readings at which its limits lie."""

    def __init__(self, row: SignalRow, brake: Brake) -> None:
        self.width, self.zero = row.deadband(brake), 0.0
        self._ends = (-math.inf, *row.valid(brake), math.inf)
        self._fixed: set[float] = set()
        self._all: set[float] = set()
        self.fixed_readings = self.all_readings = sorted(self._ends)

    def add_limits(self, values: tuple[float, ...], *, always: bool) -> None:
        self._all.update(values)
        self._fixed.update(values if always else ())
        self.fixed_readings, self.all_readings = (
            sorted({*self._ends, *(value + self.zero for value in limits)})
            for limits in (self._fixed, self._all)
        )
