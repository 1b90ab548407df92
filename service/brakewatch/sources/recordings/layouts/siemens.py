"""Read the DataLog of an S7-1200 or S7-1500, which is a ring of numbered records."""

from collections.abc import Iterator
from itertools import islice, pairwise
from statistics import median

import numpy as np

from brakewatch.sources.recordings.layouts.header import Header
from brakewatch.sources.recordings.layouts.wide import Wide
from brakewatch.sources.recordings.ordering import in_order
from brakewatch.sources.recordings.times import DAY_S
from brakewatch.sources.recordings.tracks import Block, Track

_NUMBER_NAMES = ("seqno", "record")
_UNSET_CLOCK_LEAP_S = 365 * DAY_S
_MAX_CLOCK_CHANGES = 100


class SiemensDataLog(Wide):
    """This layout has a column for each signal, and is ordered by record number, not by time."""

    title = "Siemens DataLog"

    @classmethod
    def recognise(cls, header: Header) -> "SiemensDataLog | None":
        """Return a reader if the table has a column of record numbers, and otherwise None."""
        number = header.find(_NUMBER_NAMES)
        return None if number is None or not header.cells(number) else cls(header, [number])

    def _in_order(self, track: Track) -> Track:
        table = self._header.table
        for block in track.blocks():
            for line in block.lines[~np.isfinite(block.values[-1])].tolist():
                raise table.refusal("the record has no number. Correct or delete the row.", line)
        track = in_order(table, track, may_sort=True, key=lambda block: block.values[-1])
        track = track.remade(_with_a_running_clock(track))
        shifts = self._clock_changes(track)
        return track.remade(_on_the_last_clock(track, shifts))

    def _clock_changes(self, track: Track) -> dict[int, float]:
        """Return by how many seconds the PLC's clock was set, for each line where it was.

        The numbers give the order, so a leap of the time is the clock being set.
        """
        table = self._header.table
        shifts: dict[int, float] = {}
        usual_s = None
        for block in track.overlapping_blocks():
            lines, steps = block.lines[1:], np.diff(block.times)
            rising = np.sort(steps[steps > 0])
            usual_s = float(rising[(len(rising) - 1) // 2]) if len(rising) else usual_s
            for at in np.flatnonzero((np.diff(block.values[-1]) == 0) & (steps != 0)):
                raise table.refusal(
                    f"record {block.values[-1][at]:.0f} comes twice. If two logs were joined, or a"
                    " spreadsheet rounded the numbers, replay the PLC's own files.",
                    int(lines[at]),
                )
            for at in np.flatnonzero((steps < 0) | (steps > _UNSET_CLOCK_LEAP_S)):
                shifts[int(lines[at])] = float(steps[at]) - (usual_s or 0)
            if len(shifts) > _MAX_CLOCK_CHANGES:
                raise table.refusal(
                    "the time runs against the record numbers. Export the log again.", min(shifts)
                )
        if shifts:
            listed = ", ".join(map(str, list(shifts)[:5]))
            table.note(
                f"The PLC's clock was set at line {listed}. The records before were joined on"
                " without a pause, and dated back from the clock's last setting."
            )
        return shifts


def _with_a_running_clock(track: Track) -> Iterator[Block]:
    """Yield the blocks, giving records of a clock that stood still the pace of the next ones.

    A clock that was never set may stand still.
    """
    blocks = track.blocks()
    for first in islice(blocks, 1):
        times = first.times.tolist()
        still = times.count(times[0])
        later = times[still : still + 50]
        if len(later) > 1 and later[0] - times[0] > _UNSET_CLOCK_LEAP_S:
            step_s = median(after - before for before, after in pairwise(later))
            times[:still] = [times[0] + n * step_s for n in range(still)]
        yield first._replace(times=np.array(times))
    yield from blocks


def _on_the_last_clock(track: Track, shifts: dict[int, float]) -> Iterator[Block]:
    shift_s = sum(shifts.values())
    for block in track.blocks():
        passed_s = np.cumsum([shifts.get(line, 0.0) for line in block.lines.tolist()])
        yield Block(block.lines, block.times + (shift_s - passed_s), block.values[:-1])
        shift_s -= passed_s[-1]
