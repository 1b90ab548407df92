"""Read the DataLog of an S7-1200 or S7-1500, which is a ring of numbered records."""

import math
from collections.abc import Iterator
from itertools import islice, pairwise
from statistics import median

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
            if not math.isfinite(sum(block.values[-1])):
                rows = zip(block.lines, block.values[-1], strict=True)
                line = next((line for line, number in rows if not math.isfinite(number)), None)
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
            steps = [later - earlier for earlier, later in pairwise(block.times)]
            rising = sorted(step_s for step_s in steps if step_s > 0)
            usual_s = rising[(len(rising) - 1) // 2] if rising else usual_s
            numbers = pairwise(block.values[-1])
            for line, step_s, (before, number) in zip(block.lines[1:], steps, numbers, strict=True):
                if number == before and step_s:
                    raise table.refusal(
                        f"record {number:.0f} comes twice. If two logs were joined, or a"
                        " spreadsheet rounded the numbers, replay the PLC's own files.",
                        line,
                    )
                if step_s < 0 or step_s > _UNSET_CLOCK_LEAP_S:
                    shifts[line] = step_s - (usual_s or 0)
            if len(shifts) > _MAX_CLOCK_CHANGES:
                raise table.refusal(
                    "the time runs against the record numbers. Export the log again.", min(shifts)
                )
        if shifts:
            lines = ", ".join(map(str, list(shifts)[:5]))
            table.note(
                f"The PLC's clock was set at line {lines}. The records before were joined on"
                " without a pause, and dated back from the clock's last setting."
            )
        return shifts


def _with_a_running_clock(track: Track) -> Iterator[Block]:
    """Yield the blocks, giving records of a clock that stood still the pace of the next ones.

    A clock that was never set may stand still.
    """
    blocks = track.blocks()
    for first in islice(blocks, 1):
        times = list(first.times)
        still = times.count(times[0])
        later = times[still : still + 50]
        if len(later) > 1 and later[0] - times[0] > _UNSET_CLOCK_LEAP_S:
            step_s = median(after - before for before, after in pairwise(later))
            times[:still] = [times[0] + n * step_s for n in range(still)]
        yield first._replace(times=times)
    yield from blocks


def _on_the_last_clock(track: Track, shifts: dict[int, float]) -> Iterator[Block]:
    shift_s = sum(shifts.values())
    for block in track.blocks():
        times = []
        for line, time_s in zip(block.lines, block.times, strict=True):
            shift_s -= shifts.get(line, 0)
            times.append(time_s + shift_s)
        yield Block(block.lines, times, block.values[:-1])
