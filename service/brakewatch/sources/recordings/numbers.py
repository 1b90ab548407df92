"""Read a column of cells as numbers."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from brakewatch.sources.recordings import spelling
from brakewatch.sources.recordings.options import DecimalMark
from brakewatch.sources.recordings.table import TextTable
from brakewatch.sources.recordings.tracks import Numbers

# No cell is read as infinite, so this can mark the empty ones. NaN marks a bad reading.
EMPTY = math.inf
_HUNDREDS = re.compile(r"\s*-?[1-9]\d\d\s*")


class NumberColumn:
    """Read one column's numbers, with the decimal mark that its own cells show.

    If they are ambiguous, the rest of the file decides.
    """

    def __init__(self, table: TextTable, name: str, empty: float = math.nan) -> None:
        self._table = table
        self._name = name
        self._empty = empty
        self._marks: set[DecimalMark] = set()
        self._has_hundreds = False  # beside 950, 1,013 is no decimal, whatever other columns have

    def read(self, cells: Sequence[str], lines: Sequence[int]) -> Numbers:
        """Return the cells as numbers, with NaN for a bad reading.

        Raises InputError if the decimal mark is ambiguous, or for a broken row that is not to be
        skipped.
        """
        try:
            numbers = self._read_plain(cells)
            if np.isfinite(numbers).all():
                return numbers
        except ValueError:
            pass
        options = {cell: spelling.readings(cell) for cell in dict.fromkeys(cells)}
        self._has_hundreds |= any(map(_HUNDREDS.fullmatch, options))
        self._marks.update(mark for cell in options.values() if len(cell) == 1 for mark in cell)
        values = {
            cell: self._choose(cell, option, cells, lines) for cell, option in options.items()
        }
        if None in values.values():
            for cell, line in zip(cells, lines, strict=True):
                if values[cell] is None:
                    what = f"{spelling.quoted(cell)} in {spelling.quoted(self._name)}"
                    self._table.broken(line, f"{what} is neither a number nor true or false")
        known = {cell: math.nan if value is None else value for cell, value in values.items()}
        return np.array([known[cell] for cell in cells])

    def _read_plain(self, cells: Sequence[str]) -> Numbers:
        """Return the numbers quickly. Raises ValueError if any cell needs a closer look."""
        joined = "\n".join(cells)
        if "_" in joined or joined.count("\n") >= len(cells):
            raise ValueError
        if not self._marks and ("." in joined or "," in joined):
            options = map(spelling.readings, dict.fromkeys(cells))
            self._marks.update(next((option for option in options if len(option) == 1), ()))
        if "." in joined and self._marks != {DecimalMark.POINT}:
            raise ValueError
        if "," in joined and self._marks == {DecimalMark.COMMA}:
            cells = joined.replace(",", ".").split("\n")
        parse: Callable[[str], float] = float
        if 2 * len(set(cells[::20])) < len(cells[::20]):  # a look-up is quicker than parsing
            parse = {cell: float(cell) for cell in set(cells)}.__getitem__
        return np.fromiter(map(parse, cells), float, len(cells))

    def _choose(
        self,
        cell: str,
        option: dict[DecimalMark, float],
        cells: Sequence[str],
        lines: Sequence[int],
    ) -> float | None:
        if not option:
            return None if spelling.clean(cell) else self._empty
        value, *others = option.values()
        if not math.isfinite(value):
            return math.nan
        if not others or others == [value]:
            return value
        if (mark := self._mark(option)) is None:
            raise self._table.refusal(
                f"{spelling.quoted(cell)} in {spelling.quoted(self._name)} may be {value:g} or"
                f" {others[0]:g}. Name the decimal mark: --decimal point or --decimal comma.",
                lines[cells.index(cell)],
            )
        return option[mark]

    def _mark(self, option: dict[DecimalMark, float]) -> DecimalMark | None:
        table = self._table
        if len(self._marks) == 1:
            return next(iter(self._marks))
        if table.options.decimal or self._marks:
            return table.options.decimal
        mark = table.decimal_mark or (DecimalMark.POINT if table.separator == "," else None)
        return None if mark and self._has_hundreds and abs(option[mark]) < 10 else mark
