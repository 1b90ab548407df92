"""Find a table's header among titles, export details and units."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from brakewatch.sources.recordings import names, spelling
from brakewatch.sources.recordings.table import Columns, TextTable, is_remark

_TIME_WORDS = (
    "t ts time timestamp datetime dateandtime localtime utctime timeutc timestamputc elapsed"
    " elapsedtime relativetime reltime sampletime sourcetimestamp sourcetime eventtime tstamp"
    " unixtime unix epoch epochtime zeit uhrzeit zeitstempel datumzeit datumuhrzeit"
    " temps heure horodatage tiempo hora tempo ora tijd tid czas время 时间 時間 時刻"
)
_DATE_WORDS = "date utcdate localdate datum fecha дата 日期 日付"
TIME_NAMES = frozenset(_TIME_WORDS.split())
DATE_NAMES = frozenset(_DATE_WORDS.split())
_LINES_ABOVE = 200


@dataclass(frozen=True)
class Header:
    """A header holds a table's column names and units, and its first rows of data."""

    table: TextTable
    names: list[str]
    units: list[str]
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
        """Yield all the data under the header in blocks. `task` labels the progress bar."""
        return self.table.columns(self.first_line, self.names, self.least_width, task)


def find_header(table: TextTable) -> Header:
    """Return the row that looks most like column names, with the units and data below it.

    Raises InputError if there is no such row, or no data.
    """
    head = table.head()
    merits = {at: _merit(cells) for at, (_, cells) in enumerate(head[:_LINES_ABOVE])}
    best = max(merits, key=lambda at: merits[at], default=None)
    if best is None or not merits[best]:
        raise table.refusal(
            "no row of column names was found. Put one above the data, such as"
            " time_s,command,switch,coil_current,speed."
        )
    # Of a row of groups and a row of names that are equally full, the lower has the names.
    while merits.get(best + 1) == merits[best]:
        best += 1
    line, header = head[best]
    header = header[: max(at for at, name in enumerate(header) if name) + 1]
    units = [""] * len(header)
    below = [(number, cells) for number, cells in head[best + 1 :] if not is_remark(cells)]
    while below and not any(any(map(str.isdigit, cell)) for cell in _unless_units(below[0][1])):
        line, cells = below.pop(0)
        units = (cells + units)[: len(header)] if _are_units(cells) else units
    if not below:
        raise table.refusal("there are no rows of data under the column names.", line)
    usual_width = Counter(len(cells) for _, cells in below).most_common(1)[0][0]
    samples = [(cells + [""] * len(header))[: len(header)] for _, cells in below]
    return Header(table, header, units, below[0][0], samples, min(len(header), usual_width))


def _merit(cells: list[str]) -> float:
    """Return how much a row looks like the column names, where 0 is not at all."""
    filled = set(filter(None, cells))
    if len(filled) < 2 or _are_units(cells) or any(map(spelling.is_clock, cells[:50])):
        return 0
    data = sum(map(spelling.is_data, cells[:50]))
    names_time = any(names.stem(cell) in TIME_NAMES for cell in cells[:50])
    if data and not (names_time and 2 * data < len(cells[:50])):
        return 0
    return len(filled) + 1.5 * names_time


def _are_units(cells: list[str]) -> bool:
    texts = [spelling.clean(cell) for cell in cells if cell.strip("-")]
    units = [text.strip("[]()") in names.KNOWN_UNITS or text[:1] in "[(" for text in texts]
    return any(units) and 2 * sum(units) >= len(units) and not any(map(spelling.is_data, texts))


def _unless_units(cells: list[str]) -> list[str]:
    return [] if _are_units(cells) else cells
