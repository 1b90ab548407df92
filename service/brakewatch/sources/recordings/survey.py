"""Survey a track before it is evaluated: its pace, its gaps and the range of its values."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from brakewatch.config.replay import Column
from brakewatch.sources.recordings.numbers import EMPTY
from brakewatch.sources.recordings.tracks import Block, Numbers, Track
from brakewatch_models.signals import BOOLEAN_SIGNALS, Signal

_KEPT_STEPS = 20_000
_FEWEST_STEADY_STEPS = 10
_JITTER = 2.5  # a factor: Windows stamps rows 20 ms apart as 16 or 31 ms apart


@dataclass
class Values:
    """Collect the range of one signal's unscaled values, and count its bad and empty cells."""

    low: float = math.inf
    high: float = -math.inf
    least: float = math.inf  # the smallest size but 0; kept only for what is true or false
    has_zero: bool = False
    has_fractions: bool = False
    bad: int = 0
    empty: int = 0
    faulty: int = 0  # fault codes, and numbers outside the valid range
    first_fault: str = ""
    filled_runs: int = 1
    first_missing_line: int | None = None

    def take(
        self, lines: NDArray[np.int64], column: Numbers, faults: dict[float, str], repeated: int
    ) -> None:
        """Add a block's column, whose first `repeated` rows were in the block before.

        `faults` says why some of its numbers are of bad quality.
        """
        is_good, is_empty = np.isfinite(column), column == EMPTY
        self.bad += int(np.isnan(column[repeated:]).sum())
        self.empty += int(is_empty[repeated:].sum())
        self.filled_runs += int((is_empty[:-1] & ~is_empty[1:]).sum())
        if not is_good.all():
            self.first_missing_line = self.first_missing_line or int(lines[is_good.argmin()])
        if faults:
            is_faulty = np.isin(column, list(faults))
            self.faulty += int(is_faulty[repeated:].sum())
            first = is_faulty.argmax()
            self.first_fault = self.first_fault or f"line {lines[first]}, {faults[column[first]]}"
            is_good &= ~is_faulty
        self.low = float(column[is_good].min(initial=self.low))
        self.high = float(column[is_good].max(initial=self.high))

    def take_levels(self, column: Numbers) -> None:
        """Add a block's column of a signal that is true or false, to see what it is made of."""
        levels = abs(column[np.isfinite(column)])
        self.has_zero |= not levels.all()
        self.has_fractions |= bool((levels != levels.round()).any())
        self.least = float(levels[levels > 0].min(initial=self.least))


@dataclass
class Survey:
    """A survey holds the statistics of one track's times and values."""

    track: Track
    values: list[Values]
    start_s: float = math.nan
    end_s: float = math.nan
    steps_s: list[float] = field(default_factory=list)  # an even selection, sorted, none zero
    longest_step: tuple[float, int] = (0.0, 0)  # and the line that ends it
    repeats: int = 0  # rows with the time of the row before
    conflicts: int = 0  # those of them with other values
    first_conflict_line: int | None = None
    # Rows unlike the row before, counted only if all signals are true or false.
    changes: int = 0
    signal_changes: int = 0  # the same without a word's other bits

    @property
    def usual_step_s(self) -> float | None:
        """Return the median time between rows, or None if all rows have the same time."""
        return self.steps_s[(len(self.steps_s) - 1) // 2] if self.steps_s else None

    def is_regular(self, exceptions: float) -> bool:
        """Return whether the rows come at a steady pace, but for this share of them."""
        if len(self.steps_s) < _FEWEST_STEADY_STEPS or not (usual_s := self.usual_step_s):
            return False
        shortest_s = self.steps_s[int(exceptions * len(self.steps_s))]
        longest_s = self.steps_s[int(0.9 * len(self.steps_s))]
        return usual_s / _JITTER <= shortest_s and longest_s <= usual_s * _JITTER

    def is_sparse(self, column: int) -> bool:
        """Return whether the column seems to be filled only when its value changes.

        Such a column is mostly empty, and not because of one outage.
        """
        values = self.values[column]
        return 2 * values.empty > self.track.rows and values.filled_runs >= 3


def survey(track: Track, columns: Mapping[Signal, Column]) -> Survey:
    """Read the track once, and return the statistics of its times and values."""
    found = Survey(track, [Values() for _ in track.signals])
    stride = 1 + track.rows // _KEPT_STEPS
    for number, block in enumerate(track.overlapping_blocks()):
        if number == 0:
            found.start_s = float(block.times[0])
        found.end_s = float(block.times[-1])
        for signal, values, column in zip(track.signals, found.values, block.values, strict=True):
            values.take(
                block.lines,
                column,
                _faults(signal, columns[signal], column),
                repeated=min(number, 1),
            )
            if signal in BOOLEAN_SIGNALS:
                values.take_levels(column)
        if len(block.times) > 1:
            _take_steps(found, block, stride)
        if BOOLEAN_SIGNALS.issuperset(track.signals):
            _count_changes(found, block, columns)
    found.steps_s.sort()
    return found


def _faults(signal: Signal, column: Column, raws: Numbers) -> dict[float, str]:
    if column.are_all_readings(signal, raws := raws[np.isfinite(raws)]):
        return {}
    return {raw: why for raw in set(raws.tolist()) if (why := column.bad_quality(signal, raw))}


def _count_changes(found: Survey, block: Block, columns: Mapping[Signal, Column]) -> None:
    signals = found.track.signals
    pairs = zip(signals, block.values, strict=True)
    flags = np.array([columns[signal].convert_all(signal, raws) for signal, raws in pairs], float)
    changes = int(_changed(flags).sum())
    found.signal_changes += changes
    has_words = any(columns[signal].bit is not None for signal in signals)
    found.changes += int(_changed(block.values).sum()) if has_words else changes


def _take_steps(found: Survey, block: Block, stride: int) -> None:
    lines, steps = block.lines[1:], np.diff(block.times)
    found.steps_s += steps[steps != 0][::stride].tolist()
    found.longest_step = max(found.longest_step, (float(steps.max()), int(lines[steps.argmax()])))
    if repeats := int((steps == 0).sum()):
        found.repeats += repeats
        conflicts = lines[(steps == 0) & _changed(block.values)].tolist()
        found.conflicts += len(conflicts)
        found.first_conflict_line = found.first_conflict_line or next(iter(conflicts), None)


def _changed(values: Numbers) -> NDArray[np.bool_]:
    """Return for each row but the first whether any value differs from the row before."""
    before, after = values[:, :-1], values[:, 1:]
    return np.asarray(((before != after) & ~(np.isnan(before) & np.isnan(after))).any(axis=0))
