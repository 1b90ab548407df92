"""Keep readings that share a time column in a temporary file, so that memory stays flat."""

import math
import pickle
import zlib
from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from typing import IO, NamedTuple

from brakewatch_models.signals import Signal


class Block(NamedTuple):
    """A block holds consecutive rows of a track, as columns."""

    lines: Sequence[int]
    times: Sequence[float]
    values: list[Sequence[float]]  # a column for each signal

    def sliced(self, part: slice) -> "Block":
        """Return the rows in this slice."""
        return Block(self.lines[part], self.times[part], [column[part] for column in self.values])

    def picked(self, keep: Sequence[bool]) -> "Block":
        """Return only the rows for which `keep` is true."""
        values: list[Sequence[float]] = [list(compress(column, keep)) for column in self.values]
        return Block(list(compress(self.lines, keep)), list(compress(self.times, keep)), values)

    def joined(self, later: "Block") -> "Block":
        """Return a block of these rows followed by those of `later`."""
        pairs = zip(self.values, later.values, strict=True)
        values: list[Sequence[float]] = [[*first, *second] for first, second in pairs]
        return Block([*self.lines, *later.lines], [*self.times, *later.times], values)


class Track:
    """A track stores the readings of signals that share their times, compressed in `spool`."""

    def __init__(self, spool: IO[bytes], signals: Sequence[Signal]) -> None:
        self.signals = signals
        self.rows = 0
        self._spool = spool
        self._places: list[tuple[int, int]] = []

    def add(self, block: Block) -> None:
        """Append a block. Rows without a time are the broken ones, and are left out."""
        if math.isnan(sum(block.times)):
            block = block.picked([not math.isnan(time_s) for time_s in block.times])
        if not block.times:
            return
        lines = block.lines if isinstance(block.lines, range) else array("q", block.lines)
        packed = lines, array("d", block.times), [array("d", column) for column in block.values]
        content = zlib.compress(pickle.dumps(packed), 1)
        self._places.append((self._spool.seek(0, 2), len(content)))
        self._spool.write(content)
        self.rows += len(block.times)

    def blocks(self, backwards: bool = False) -> Iterator[Block]:
        """Yield the stored blocks. With `backwards`, blocks and rows come last to first."""
        for offset, size in reversed(self._places) if backwards else self._places:
            self._spool.seek(offset)
            block = Block(*pickle.loads(zlib.decompress(self._spool.read(size))))
            yield block.sliced(slice(None, None, -1)) if backwards else block

    def overlapping_blocks(self) -> Iterator[Block]:
        """Yield each block with the row before it in front, so that every step is in a block."""
        last = None
        for block in self.blocks():
            yield last.joined(block) if last else block
            last = block.sliced(slice(-1, None))

    def remade(self, blocks: Iterable[Block]) -> "Track":
        """Return a new track of the same signals that holds these blocks."""
        track = Track(self._spool, self.signals)
        for block in blocks:
            track.add(block)
        return track
