"""Keep readings that share a time column in a temporary file, so that memory stays flat."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from brakewatch_models.signals import Signal

Numbers = NDArray[np.float64]
_UNCOMPRESSED_BYTES = 100_000_000  # until then, time is worth more than space


class Block(NamedTuple):
    """A block holds consecutive rows of a track, as columns."""

    lines: NDArray[np.int64]
    times: Numbers
    values: Numbers  # by signal, then by row

    @classmethod
    def of(cls, lines: Sequence[int], times: ArrayLike, values: Sequence[ArrayLike]) -> "Block":
        """Return a block of these line numbers, times and columns of values."""
        numbers = np.arange(lines.start, lines.stop) if isinstance(lines, range) else lines
        return cls(np.asarray(numbers, np.int64), np.asarray(times, float), np.array(values, float))

    @classmethod
    def joined(cls, blocks: Iterable["Block"]) -> "Block":
        """Return one block of the rows of all these."""
        return cls(*(np.concatenate(parts, axis=-1) for parts in zip(*blocks, strict=True)))

    def picked(self, rows: slice | NDArray[Any]) -> "Block":
        """Return the rows of a slice, a mask or an array of indexes."""
        return Block(self.lines[rows], self.times[rows], self.values[:, rows])


class Track:
    """A track stores the readings of signals that share their times, in `spool`."""

    def __init__(self, spool: IO[bytes], signals: Sequence[Signal]) -> None:
        self.signals = signals
        self.rows = 0
        self._spool = spool
        self._places: list[tuple[int, int, int]] = []  # each block's offset, size and rows

    def add(self, block: Block) -> None:
        """Append a block. Rows without a time are the broken ones, and are left out."""
        block = block.picked(~np.isnan(block.times))
        if not (rows := len(block.times)):
            return
        # Steps of 1 compress far more quickly than the numbers themselves.
        line_steps = np.diff(block.lines, prepend=0)
        table, offset = np.vstack([line_steps, block.times, block.values]), self._spool.seek(0, 2)
        content = zlib.compress(table.tobytes(), level=int(offset > _UNCOMPRESSED_BYTES))
        self._places.append((offset, len(content), rows))
        self._spool.write(content)
        self.rows += rows

    def blocks(self, backwards: bool = False) -> Iterator[Block]:
        """Yield the stored blocks. With `backwards`, blocks and rows come last to first."""
        for offset, size, rows in reversed(self._places) if backwards else self._places:
            self._spool.seek(offset)
            table = np.frombuffer(zlib.decompress(self._spool.read(size))).reshape(-1, rows)
            block = Block(table[0].cumsum().astype(np.int64), table[1], table[2:])
            yield block.picked(slice(None, None, -1)) if backwards else block

    def overlapping_blocks(self) -> Iterator[Block]:
        """Yield each block with the row before it in front, so that every step is in a block."""
        last = None
        for block in self.blocks():
            yield Block.joined([last, block]) if last else block
            last = block.picked(slice(-1, None))

    def remade(self, blocks: Iterable[Block]) -> "Track":
        """Return a new track of the same signals that holds these blocks."""
        track = Track(self._spool, self.signals)
        for block in blocks:
            track.add(block)
        return track
