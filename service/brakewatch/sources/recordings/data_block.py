"""Tell a table's rows of data from the settings and totals above, below and beside them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby

from brakewatch.sources.recordings import spelling

_COLUMNS_SEEN = 50
_SETTING_WEIGHT = 0.01  # of a row that begins with a name of its own, as a setting does


class DataBlock:
    """A data block is the largest part of a file's first rows that has values in the same columns.

    `start` is the index of a row at its top, or the number of rows if none holds a value.
    """

    def __init__(self, rows: Sequence[Sequence[str]]) -> None:
        shapes = [
            tuple(at for at, cell in enumerate(row[:_COLUMNS_SEEN]) if spelling.is_value(cell))
            for row in rows
        ]
        labels = Counter(row[0] for row in rows)
        weights = [
            len(shape)
            * (_SETTING_WEIGHT if labels[row[0]] == 1 and spelling.is_text(row[0]) else 1)
            for row, shape in zip(rows, shapes, strict=True)
        ]
        totals: dict[tuple[int, ...], float] = defaultdict(float)
        for shape, weight in zip(shapes, weights, strict=True):
            totals[shape] += weight
        self.value_columns = max(totals, key=totals.__getitem__, default=())
        typical = [r for r, shape in zip(rows, shapes, strict=True) if shape == self.value_columns]
        clocks = (at for at in self.value_columns if spelling.is_clock(typical[0][at]))
        # Text in this column makes a row something else than data.
        self.key_column = next(clocks, min(self.value_columns, default=0))
        self._width = min(map(len, typical), default=0)
        self._labels = {row[0] for row in typical}
        runs = groupby(range(len(rows)), lambda at: self.holds(rows[at]))
        longest = max(
            (list(run) for is_data, run in runs if is_data),
            key=lambda run: sum(weights[at] for at in run),
            default=[],
        )
        self.start = longest[0] if longest else len(rows)
        self.filled_columns = sorted({at for n in longest for at, c in enumerate(rows[n]) if c})

    def holds(self, row: Sequence[str]) -> bool:
        """Return whether the row looks like one of this block's, though it may be broken."""
        if len(row) <= self.key_column or spelling.is_text(row[self.key_column]):
            return False
        may_be_text = len(row) >= self._width and 0 not in self.value_columns
        if not may_be_text and spelling.is_text(row[0]) and row[0] not in self._labels:
            return False
        return any(spelling.is_value(row[at]) for at in self.value_columns if at < len(row))

    def footer_start(self, rows: Sequence[Sequence[str]]) -> int:
        """Return the index of the first of the settings or totals that end these rows.

        Returns their number if they end with data. A last row that was cut short is data.
        """
        start = len(rows)
        for at in reversed(range(len(rows))):
            if not self.holds(rows[at]):
                start = at if any(map(spelling.is_text, rows[at])) else start
            elif len(rows[at]) >= self._width:
                break
        return start
