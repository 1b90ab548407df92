"""Put a track's rows in order, where it is certain what the order is."""

from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from brakewatch.sources.recordings.table import TextTable
from brakewatch.sources.recordings.tracks import Block, Numbers, Track

MAX_SORTED_ROWS = 500_000
_BLOCK_ROWS = 5000

Key = Callable[[Block], Numbers]
_TIME: Key = attrgetter("times")


class _Fall(NamedTuple):
    line: int
    size: float


def in_order(table: TextTable, track: Track, may_sort: bool, key: Key = _TIME) -> Track:
    """Return the track in rising order of `key`. Raises InputError if the order is unclear.

    A file with the newest row first is reversed, and a ring buffer that has wrapped is unwound. Any
    other disorder is sorted only with `may_sort`.
    """
    rises = falls = 0
    first_fall = None
    for block in track.overlapping_blocks():
        steps = np.diff(key(block))
        rises += int(np.count_nonzero(steps > 0))
        falls += int(np.count_nonzero(steps < 0))
        if falls and first_fall is None:
            at = np.argmax(steps < 0)
            first_fall = _Fall(int(block.lines[at + 1]), float(-steps[at]))
    if first_fall is None:
        return track
    if not rises:
        return track.remade(track.blocks(backwards=True))
    seam = key(next(track.blocks()))[0] - key(next(track.blocks(backwards=True)))[0]
    # In a ring the last row is followed by the first, about one step later. After a clock was set
    # back it is not.
    if falls == 1 and 0 <= seam <= 10 * (first_fall.size - seam) / (track.rows - 1):
        return track.remade(_unwound(track, first_fall.line))
    if may_sort and track.rows <= MAX_SORTED_ROWS:
        table.note(f"The rows are out of order, first in line {first_fall.line}, and were sorted.")
        return track.remade(_sorted(track, key))
    if key is not _TIME:
        raise table.refusal("the records are out of order. Sort them by number.", first_fall.line)
    raise table.refusal(
        f"the time goes back by {first_fall.size:.6g} s. If the clocks went back for winter, name"
        " the zone, as in --timezone Europe/Berlin. Otherwise sort the rows by time or, if a new"
        " recording starts here, split the file.",
        first_fall.line,
    )


def _unwound(track: Track, oldest_line: int) -> Iterator[Block]:
    for older in (True, False):
        for block in track.blocks():
            yield block.picked((block.lines >= oldest_line) == older)


def _sorted(track: Track, key: Key) -> Iterator[Block]:
    rows = Block.joined(track.blocks())
    order = np.lexsort((rows.lines, key(rows)))
    for start in range(0, track.rows, _BLOCK_ROWS):
        yield rows.picked(order[start : start + _BLOCK_ROWS])
