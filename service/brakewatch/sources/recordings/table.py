"""Split a recording into rows of cells, and deal with all broken rows in one place."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import compress, islice, repeat, starmap
from pathlib import Path
from typing import NamedTuple

from brakewatch.sources.recordings import spelling
from brakewatch.sources.recordings.data_block import DataBlock
from brakewatch.sources.recordings.options import DecimalMark, ReadOptions
from brakewatch.sources.recordings.text import MAX_LINE_CHARS, MAX_LINES_IN_A_CELL, line_blocks
from brakewatch_models.errors import InputError

MAX_COLUMNS = 10_000
MAX_BROKEN_ROWS = 10_000
_HEAD_LINES = 400
_FOOTER_LINES = 5000
_SEPARATORS = "\t;|, "
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
_REMARK = re.compile(r"(//|#\s|#group|#datatype|#default|```).*|eof|")

Progress = Callable[[str, float], None]  # what is being done, and the share that is done


class Rows(NamedTuple):
    """This is a block of the file by rows, with the line number of each."""

    lines: Sequence[int]
    cells: list[list[str]]


class Columns(NamedTuple):
    """This is a block of the file by columns, with the line number of each row."""

    lines: Sequence[int]
    cells: Sequence[Sequence[str]]

    def picked(self, keep: Sequence[bool]) -> "Columns":
        """Return only the rows for which `keep` is true."""
        cells = [tuple(compress(column, keep)) for column in self.cells]
        return Columns(list(compress(self.lines, keep)), cells)


class TextTable:
    """Read a delimited text file as often as needed, and collect notes on it for the user."""

    def __init__(self, path: Path, options: ReadOptions, progress: Progress) -> None:
        self.path = path
        self.options = options
        self.progress = progress
        self.notes: list[str] = []
        self._broken: dict[int, str] = {}
        self.head_lines = self._read_head()
        self.separator = _find_separator(self.head_lines)
        self.naming_hint = ""  # for a user who names a column that is not there
        self.trims = True  # without it, a run of spaces that separate is several empty cells

    def refusal(self, problem: str, line: int | None = None) -> InputError:
        """Return an InputError for the caller to raise, which names the file and the line."""
        return InputError(f"{self.path}{f', line {line}' if line else ''}: {problem}")

    def note(self, text: str) -> None:
        """Add a note for the user, unless it is there already."""
        if text not in self.notes:
            self.notes.append(text)

    def broken(self, line: int, problem: str) -> None:
        """Raise InputError for a broken row, or count it if the user chose to skip such rows."""
        if not self.options.skip_broken_rows:
            raise self.refusal(f"{problem}. Correct the row, or pass --skip-broken-rows.", line)
        self._broken.setdefault(line, problem)
        if len(self._broken) > MAX_BROKEN_ROWS:
            too_many = f"Over {MAX_BROKEN_ROWS:,} rows are broken, too many to skip. Export again."
            raise self.refusal(f"{problem}. {too_many}", line)

    def note_broken_rows(self) -> None:
        """Add a note on how many broken rows were skipped, if any were."""
        if self._broken:
            first = min(self._broken)
            self.note(
                f"Broken rows were skipped: {len(self._broken):,}. The first is line {first}:"
                f" {self._broken[first]}."
            )

    def head(self) -> list[tuple[int, list[str]]]:
        """Return the first rows that are not empty, each with its line number."""
        rows = self._split(1, self.head_lines, is_head=True)
        head = [
            (line, [cell.strip() for cell in cells])
            for line, cells in zip(*rows, strict=True)
            if "".join(cells).strip()
        ]
        for line, cells in head:
            if len(cells) > MAX_COLUMNS:
                raise self.refusal(f"it has over {MAX_COLUMNS:,} columns. Export fewer.", line)
        return head

    def rows(self, first_line: int = 1, task: str = "Reading") -> Iterator[Rows]:
        """Yield the rows from `first_line` on, in blocks. `task` labels the progress bar."""
        return starmap(self._split, self._blocks(first_line, task))

    def columns(
        self, first_line: int, header: list[str], least_width: int, data: DataBlock, task: str
    ) -> Iterator[Columns]:
        """Yield the rows under a header as blocks of columns, without remarks and a footer."""
        width = len(header)
        for start, block in self._without_footer(self._blocks(first_line, task), data):
            cells = _even_columns(block, self.separator)
            beyond = "".join(map("".join, cells[width:]))
            fits = len(cells) >= max(least_width, data.key_column + 1) and not beyond.strip()
            if fits and _are_plain(cells, header, data.key_column):
                absent = [[""] * len(block)] * (width - len(cells))
                yield Columns(range(start, start + len(block)), [*cells[:width], *absent])
                continue
            lines, rows = self._split(start, block)
            kept = [
                (line, (row + [""] * width)[:width])
                for line, row in zip(lines, rows, strict=True)
                if self._is_sound(line, row, header, least_width)
            ]
            if kept:
                kept_lines, kept_rows = zip(*kept, strict=True)
                yield Columns(kept_lines, list(zip(*kept_rows, strict=True)))

    @cached_property
    def decimal_mark(self) -> DecimalMark | None:
        """Return the decimal mark of the file's first unambiguous cells, if it has any."""
        for _, rows in self.rows(task="Looking for the decimal mark"):
            cells = {cell for row in rows for cell in row if "." in cell or "," in cell}
            options = map(spelling.readings, cells)
            marks = Counter(mark for option in options if len(option) == 1 for mark in option)
            if marks:
                return marks.most_common(1)[0][0]
        return None

    def _blocks(self, first_line: int, task: str) -> Iterator[tuple[int, list[str]]]:
        blocks = line_blocks(self.path, self.options.encoding, lambda at: self.progress(task, at))
        for start, lines in blocks:
            skipped = max(0, first_line - start)
            if skipped < len(lines):
                yield start + skipped, lines[skipped:]

    def _without_footer(
        self, blocks: Iterator[tuple[int, list[str]]], data: DataBlock
    ) -> Iterator[tuple[int, list[str]]]:
        held: list[tuple[int, list[str]]] = []  # a footer may begin in the last block but one
        for block in blocks:
            if len(held) == 2:
                yield held.pop(0)
            held.append(block)
        start, lines = held[0][0], [line for _, block in held for line in block]
        tail = lines[-_FOOTER_LINES:]
        rows = self._split(start + len(lines) - len(tail), tail, is_head=True)
        kept = [(line, row) for line, row in zip(*rows, strict=True) if not is_remark(row)]
        if footer := kept[data.footer_start([row for _, row in kept]) :]:
            self.note(f"The data ends before line {footer[0][0]}. The text below it was skipped.")
            lines = lines[: footer[0][0] - start]
        if lines:
            yield start, lines

    def _is_sound(self, line: int, row: list[str], header: list[str], least_width: int) -> bool:
        if is_remark(row) or (row[0].strip() == header[0] and _repeats(row, header)):
            return False
        # An empty cell parts the table from what stands beside it.
        if len(row) >= least_width and not "".join(row[len(header) : len(header) + 1]).strip():
            return True
        hint = ""
        if self.separator == "," and len(row) > len(header):
            hint = " (a decimal comma needs quotes, or semicolons between the cells)"
        self.broken(line, f"the header has {len(header)} cells and this row {len(row)}{hint}")
        return False

    def _read_head(self) -> list[str]:
        blocks = line_blocks(self.path, self.options.encoding, lambda _: None)
        head = list(
            islice((line for _, lines in islice(blocks, 50) for line in lines), _HEAD_LINES)
        )
        if not any(map(str.strip, head)):
            raise self.refusal("the file is empty. Export the recording again.")
        return head

    def _split(self, first_line: int, lines: list[str], is_head: bool = False) -> Rows:
        rows = _cells(lines, self.separator, self.trims)
        if len(rows) == len(lines) and lines[-1].count('"') % 2 == 0:
            return Rows(range(first_line, first_line + len(lines)), rows)
        numbers: list[int] = []
        rows, start = [], 0
        while start < len(lines):
            candidates = lines[start : start + MAX_LINES_IN_A_CELL]
            row, taken = _first_row(candidates, self.separator, self.trims)
            if row is not None:
                numbers.append(first_line + start)
                rows.append(row)
            elif not is_head:
                self.broken(first_line + start, "a quotation mark is opened and not closed")
            start += taken
        return Rows(numbers, rows)


def is_remark(row: Sequence[str]) -> bool:
    """Return whether the row is empty, a comment or a tool's end mark."""
    return not row or bool(
        _REMARK.fullmatch(spelling.clean(row[0]))
        and (row[0].startswith(("#", "//", "EOF")) or not "".join(row[1:]).strip())
    )


def _even_columns(lines: list[str], separator: str) -> Sequence[Sequence[str]]:
    """Return the columns quickly if each line is one row of the same width, or else nothing."""
    joined = separator.join(lines)
    if '"' in joined or separator == " ":
        rows = _cells([*lines, "end"], separator)[:-1]
        is_even = len(rows) == len(lines) and len(set(map(len, rows))) == 1
        return list(zip(*rows, strict=True)) if is_even else []
    # With no list for each row, the garbage collector has nothing to go through.
    count, *others = set(map(str.count, lines, repeat(separator)))
    cells = [] if others else joined.split(separator)
    return [cells[at :: count + 1] for at in range(count + 1) if cells]


def _are_plain(columns: Sequence[Sequence[str]], header: list[str], key: int) -> bool:
    """Return True if a quick search proves that no row is a remark or the header once more."""
    name = re.escape("".join(header[key : key + 1])) or "#"
    suspect = rf"\n[^\S\n]*(?:[\n#/`\0\x1a]|EOF|{name})"
    if key and re.search(r"\n(?:[#/]|EOF)", "\n".join(["", *columns[0]])):
        return False
    return not re.search(suspect, "\n".join(["", *columns[key], ""]))


def _repeats(row: list[str], header: list[str]) -> bool:
    return [cell.strip() for cell in row[: len(header)]] == header


def _cells(lines: list[str], separator: str, trims: bool = True) -> list[list[str]]:
    csv.field_size_limit(MAX_LINE_CHARS * (MAX_LINES_IN_A_CELL + 2))
    if separator == " " and trims:
        lines = [line.strip() for line in lines]
    return list(csv.reader(lines, delimiter=separator, skipinitialspace=trims))


def _first_row(lines: list[str], separator: str, trims: bool) -> tuple[list[str] | None, int]:
    """Return the first row, or None if its quotes never close, and how many lines it takes."""
    for taken in range(1, len(lines) + 1):
        rows = _cells([*(f"{line}\n" for line in lines[:taken]), "end"], separator, trims)
        if len(rows) == 2:
            # A stray quote is also closed by the next quoted cell, and would swallow that row.
            if taken == 1 or "".join(lines[:taken]).count('"') % 2 == 0:
                return rows[0], taken
            break
    return None, 1


def _find_separator(lines: list[str]) -> str:
    """Return the declared separator, or else the one that sets most numbers and times apart."""
    if (declared := _DECLARED_SEPARATOR.match(lines[0])) and declared[1] != '"':
        return declared[1]
    starts = [line[:300] for line in lines]

    def merit(separator: str) -> tuple[int, int]:
        rows = [_cells([line], separator)[0] for line in starts if separator in line]
        cells = Counter(cell for row in rows if len(row) > 1 for cell in row)
        data = sum(count for cell, count in cells.items() if spelling.is_data(cell))
        # Spaces also part a date from its time, and stand around the true separator.
        return (data // 3, 0) if separator == " " else (data, len(rows))

    return max(_SEPARATORS, key=merit)
