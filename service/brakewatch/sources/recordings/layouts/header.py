"""Find a table's header among titles, export details and units."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from brakewatch.sources.recordings import names, spelling
from brakewatch.sources.recordings.data_block import DataBlock
from brakewatch.sources.recordings.options import ANY
from brakewatch.sources.recordings.table import Columns, TextTable, is_remark
from brakewatch_models.errors import suggest

_TIME_WORDS = (
    "t ts time timestamp datetime dateandtime localtime utctime timeutc timestamputc elapsed"
    " elapsedtime relativetime reltime sampletime sourcetimestamp sourcetime eventtime tstamp"
    " xvalue unixtime unix epoch epochtime zeit uhrzeit zeitstempel datumzeit datumuhrzeit"
    " temps heure horodatage tiempo hora tempo ora tijd tid czas время 时间 時間 時刻"
)
_DATE_WORDS = "date utcdate localdate datum fecha дата 日期 日付"
TIME_NAMES = frozenset(_TIME_WORDS.split())
DATE_NAMES = frozenset(_DATE_WORDS.split())
_COMMENT_MARKS = ("#", "%", "//")
_DATA_TYPE = re.compile(r"bool(ean)?|bit|[usdl]{0,2}(int|word)\d*|l?real\d*|float\d*|double|long")


@dataclass(frozen=True)
class Header:
    """A header holds a table's column names and units, and its first rows of data."""

    table: TextTable
    block: DataBlock
    names: list[str]
    units: list[str]
    settings: dict[str, str]  # from above and beside the data, by their folded names
    first_line: int  # of the data
    samples: list[list[str]]  # the first rows of data, each as wide as the header
    least_width: int

    def find(self, spellings: Collection[str]) -> int | None:
        """Return the index of the first column whose folded name is one of these, or None."""
        return next(
            (at for at, name in enumerate(self.names) if names.fold(name) in spellings), None
        )

    def cells(self, column: int) -> list[str]:
        """Return a column's cells in the first rows of data, without the empty ones."""
        return [row[column] for row in self.samples if row[column]]

    def columns(self, task: str = "Reading") -> Iterator[Columns]:
        """Yield the data under the header in blocks. `task` labels the progress bar."""
        blocks = self.table.columns(self.first_line, self.names, self.least_width, self.block, task)
        for name, wanted in self.table.options.where:
            blocks = self._only(blocks, name, wanted)
        return blocks

    def _only(self, blocks: Iterator[Columns], name: str, wanted: str) -> Iterator[Columns]:
        """Yield the rows whose cell in this column is `wanted` or empty."""
        if (at := self.find({names.fold(name)})) is None:
            raise self.table.refusal(
                f"--where: there is no such column. {suggest(name, self.names)}"
            )
        seen: set[str] = set()
        for columns in blocks:
            cells = list(map(str.strip, columns.cells[at]))
            seen.update(cells if len(seen) < 100 else {wanted}.intersection(cells))
            yield columns.picked([wanted == ANY or cell in (wanted, "") for cell in cells])
        if wanted != ANY and wanted not in seen:
            listed = ", ".join(map(spelling.quoted, sorted(seen - {""})[:20]))
            raise self.table.refusal(f"--where: no row has {name}={wanted}. Choose from {listed}.")


def find_header(table: TextTable) -> Header:
    """Find the block of data, and return the names and units that stand above or beside it.

    Raises InputError if there is no data, or nothing names its columns.
    """
    head = table.head()
    rows = [cells for _, cells in head]
    block = DataBlock(rows)
    if block.start == len(rows):
        raise table.refusal("there are no rows of data. Export the recording again.")
    if table.separator == " ":
        for cells in rows[: block.start]:
            _align(cells, len(rows[block.start]))
    top = _names_row(rows[: block.start], block)
    first = next(
        at for at in range(0 if top is None else top + 1, len(rows)) if block.holds(rows[at])
    )
    below = [cells for cells in rows[first:] if not is_remark(cells)]
    below = [cells for cells in below[: block.footer_start(below)] if block.holds(cells)] or [
        rows[first]
    ]
    if top is None:
        header, units = _names_from_the_side(table, rows, block)
    else:
        header = rows[top][: max(at for at, name in enumerate(rows[top]) if name) + 1]
        if table.separator == " " and len(header) > (width := max(map(len, below))):
            table.note(
                f"Line {head[top][0]} has {len(header)} names, but the rows have {width} cells. If"
                " a name holds a space, the columns after it were mistaken: put quotation marks"
                ' around it, as in "Coil amps".'
            )
        units = [""] * len(header)
        for line, cells in head[top + 1 : first]:
            if _are_units(_over_the_data(cells, block)):
                units = (cells + units)[: len(header)]
            elif any(map(spelling.is_data, cells)) and not is_remark(cells):
                table.note(f"Line {line} is no row of data, and was skipped.")
    usual_width = Counter(map(len, below)).most_common(1)[0][0]
    samples = [(cells + [""] * len(header))[: len(header)] for cells in below]
    settings = _settings(rows[: first if top is None else top], 0)
    least_width = min(len(header), usual_width)
    return Header(table, block, header, units, settings, head[first][0], samples, least_width)


def _align(cells: list[str], width: int) -> None:
    """Shorten a row that spaces split into too many names: join units on, drop a comment mark."""
    for at in reversed(range(1, len(cells))):
        if len(cells) > width and cells[at].startswith(("[", "(")) and cells[at - 1][:1].isalnum():
            cells[at - 1] += f" {cells.pop(at)}"
    if len(cells) == width + 1 and cells[0] in _COMMENT_MARKS:
        del cells[0]


def _names_row(above: Sequence[list[str]], block: DataBlock) -> int | None:
    """Return the index of the row that looks most like the data's column names, or None."""
    merits = [_merit(_over_the_data(cells, block)) for cells in above]
    ranks = [
        (merit, not any(map(spelling.is_data, cells[:50])), at)
        for at, (merit, cells) in enumerate(zip(merits, above, strict=True))
    ]
    merit, _, best = max(ranks, default=(0, False, 0))
    # Files that were joined repeat their header, and the data begins under the first.
    return above.index(above[best]) if merit else None


def _over_the_data(cells: list[str], block: DataBlock) -> list[str]:
    return [cells[at] for at in block.filled_columns if at < len(cells)]


def _merit(cells: list[str]) -> float:
    """Return how much a row looks like the column names, where 0 is not at all."""
    filled = set(filter(None, cells))
    if len(filled) < 2 or any(map(spelling.is_clock, cells[:50])):
        return 0
    data = sum(map(spelling.is_data, cells[:50]))
    names_time = any(names.stem(cell) in TIME_NAMES for cell in cells[:50])
    if _are_units(cells):
        # Channels may be named A, B and C. Another row with as many names is better, though.
        return (len(filled) - 0.5) * names_time
    if data and not (names_time and 2 * data < len(cells[:50])):
        return 0
    types = sum(bool(_DATA_TYPE.fullmatch(cell.lower())) for cell in filled)
    return len(filled) - types + 1.5 * names_time


def _are_units(cells: list[str]) -> bool:
    texts = [spelling.clean(cell) for cell in cells if cell.strip("-")]
    units = [text.strip("[]()") in names.KNOWN_UNITS or text[:1] in "[(" for text in texts]
    return any(units) and 2 * sum(units) >= len(units)


def _settings(rows: Sequence[list[str]], column: int) -> dict[str, str]:
    pairs = (row[column : column + 2] for row in rows if len(row) > column + 1)
    return {names.fold(key): value for key, value in pairs if value}


def _names_from_the_side(
    table: TextTable, rows: Sequence[list[str]], block: DataBlock
) -> tuple[list[str], list[str]]:
    """Return names and units for data that has no row of them.

    An oscilloscope writes each channel's settings to the left of its times and values. Other
    columns are named by their numbers.
    """
    width = block.filled_columns[-1] + 1
    header = [f"Column {at + 1}" if at in block.value_columns else "" for at in range(width)]
    units = [""] * width
    for column in (at for at in block.filled_columns if at not in block.value_columns):
        settings = _settings(rows, column)
        beside = [at for at in block.value_columns if at > column][:2]
        if settings.keys() & {"source", "horizontalunits"} and len(beside) == 2:
            time, value = beside
            header[time], units[time] = "Time", settings.get("horizontalunits", "")
            header[value] = settings.get("source", header[value])
            units[value] = settings.get("verticalunits", "")
    if not ("Time" in header or table.options.time_column or table.options.interval_s):
        raise table.refusal(
            "no row of column names was found. Put one above the data, such as"
            " time_s,command,switch,coil_current,speed. Or name the columns by their numbers, as"
            ' in --time-column "Column 1" --map "command=Column 2".'
        )
    return header, units
