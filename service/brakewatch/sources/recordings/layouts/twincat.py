"""Read a TwinCAT Scope export: a preamble, then a time column before each group of channels."""

import re
from collections.abc import Iterator, Mapping
from datetime import UTC
from itertools import groupby
from operator import le
from typing import IO

from brakewatch.sources.recordings import names, spelling
from brakewatch.sources.recordings.layouts.layout import Contents
from brakewatch.sources.recordings.matching import Channel
from brakewatch.sources.recordings.numbers import NumberColumn
from brakewatch.sources.recordings.ordering import in_order
from brakewatch.sources.recordings.table import TextTable, is_remark
from brakewatch.sources.recordings.times import FILETIME_EPOCH_S, FILETIME_TICK_S, CountedTimes
from brakewatch.sources.recordings.tracks import Block, Track
from brakewatch_models.signals import Signal

_MARK = re.compile(r'\s*"?(starttime of export|sampletime\[ms\])', re.IGNORECASE)
_NAME_ROW = re.compile(r'\s*"?name(?:"?\s*([;,:|])|"?\s*(\t)|( ))', re.IGNORECASE)
_START = re.compile(r"starttime of export\W+(1\d{17})(?!\d)", re.IGNORECASE)
_EARLIEST_FILETIME = 1e17
_MAX_WORDS = 10
_NEUTRAL = {"scalefactor": 1, "offset": 0, "unitscalefactor": 1, "unitoffset": 0}


class TwinCatScope:
    """In this layout groups of channels stand side by side, each with its own times."""

    title = "TwinCAT Scope"
    on_change = False

    def __init__(self, table: TextTable, separator: str) -> None:
        self._table = table
        table.separator, table.trims = separator, separator != " "
        head = table.head()
        first = next((at for at, (_, row) in enumerate(head) if _is_data(row)), None)
        if first is None:
            raise table.refusal("there are no rows of data under the channels' names.")
        self._first_line, self._first_row = head[first][0], self._cells(head[first][1])
        above = {names.fold(row[0]): row for _, row in head[:first]}
        if "name" not in above:
            raise table.refusal("the row of channel names is missing. Export with the header.")
        self._width, header = self._header(above)
        self._places: list[tuple[int, int]] = []  # of each channel's times and values
        self.channels: list[Channel] = []
        for at, name in header:
            if names.fold(name) == "name":
                time = at
            elif name:
                self._places.append((time, at))
                self.channels.append(_channel(name, at, above if separator != " " else {}))

    @classmethod
    def recognise(cls, table: TextTable) -> "TwinCatScope | None":
        """Return a reader if the file is a TwinCAT Scope export, and otherwise None."""
        lines = table.head_lines[:60]
        name_rows = [(line, found) for line in lines if (found := _NAME_ROW.match(line))]
        if not name_rows:
            return None
        line, found = name_rows[-1]
        separator = found[1] or found[2] or found[3]
        if any(map(_MARK.match, lines)) or line.lower().split(separator).count("name") > 1:
            return cls(table, separator)
        return None

    def read(self, wanted: Mapping[Signal, int], spool: IO[bytes]) -> Contents:
        """Read the wanted channels into a track for each time column that they use."""
        table = self._table
        groups: dict[int, dict[Signal, int]] = {}
        for signal, channel in wanted.items():
            time, value = self._places[channel]
            groups.setdefault(time, {})[signal] = value
        tracks = {time: Track(spool, list(group)) for time, group in groups.items()}
        clocks = {time: self._clock(time) for time in groups}
        numbers = {
            signal: NumberColumn(table, self.channels[channel].name)
            for signal, channel in wanted.items()
        }
        for chunk in table.rows(self._first_line):
            rows = [
                (line, self._cells(row))
                for line, row in zip(*chunk, strict=True)
                if not is_remark(row)
            ]
            for time, group in groups.items():
                last = max(group.values())
                if kept := [(line, row) for line, row in rows if self._has(line, row, time, last)]:
                    lines = [line for line, _ in kept]
                    times = clocks[time].read([row[time] for _, row in kept], lines)
                    values = [
                        numbers[signal].read([row[at] for _, row in kept], lines)
                        for signal, at in group.items()
                    ]
                    tracks[time].add(Block.of(lines, times, values))
        clock = next(iter(clocks.values()))
        ordered = [in_order(table, track, may_sort=False) for track in tracks.values()]
        return Contents(ordered, clock.dated, clock.zone)

    def _has(self, line: int, row: list[str], time: int, last: int) -> bool:
        """Return whether the row has cells for the group in columns `time` to `last`.

        A slower channel's cells end sooner, and are blank or left out from there on.
        """
        if "".join(row[self._width :]).strip():
            self._table.broken(line, f"the header has {self._width} cells and this row {len(row)}")
        elif len(row) > last and row[time].strip():
            return True
        elif "".join(row[time : last + 1]).strip():
            self._table.broken(line, "a channel lacks its time or its value")
        return False

    def _cells(self, row: list[str]) -> list[str]:
        if self._table.separator != " ":
            return row
        # A blank cell is one space, which looks like two empty cells where spaces separate.
        return " ".join(row).replace("  ", " ").split(" ")

    def _header(self, above: Mapping[str, list[str]]) -> tuple[int, list[tuple[int, str]]]:
        """Return the number of columns, and each name with its column."""
        header = _trimmed(above["name"])
        width = len(_trimmed(self._first_row))
        if self._table.separator == " " and len(header) > width:
            groups = [list(words) for is_key, words in groupby(header, "Name".__eq__) if not is_key]
            details = above.get("sampletimems") or above.get("datatype") or [""]
            sizes = [
                len(list(run))
                for is_key, run in groupby(filter(None, details), details[0].__eq__)
                if not is_key
            ]
            if len(sizes) != len(groups):
                sizes = [width - 1] if len(groups) == 1 else [1] * len(groups)
            if sum(sizes) + len(sizes) == width and all(map(le, sizes, map(len, groups))):
                return width, list(self._spaced_names(groups, sizes))
        if len(header) != width and (self._table.separator in " ," or len(header) < width):
            raise self._table.refusal(
                f"the names take {len(header)} cells and this row {width}. Export with tabs or"
                " semicolons between the cells, and with the full header.",
                self._first_line,
            )
        return len(header), list(enumerate(header))

    def _spaced_names(self, groups: list[list[str]], sizes: list[int]) -> Iterator[tuple[int, str]]:
        """Yield each run of words that can only be one column's name, with that column.

        Spaces part both names and their words. The user knows the true names, and picks from these.
        """
        time = 0
        for words, size in zip(groups, sizes, strict=True):
            yield time, "Name"
            spare = len(words) - size
            if spare and size > 1:
                self._table.naming_hint = (
                    "Spaces part both the names and their words, so not every name is certain. If"
                    " one is missing, export with tabs between the cells."
                )
            for column in range(size):
                spans = {(column, column + 1 + spare)}
                if size > 1 and column == 0:
                    spans |= {(0, 1 + more) for more in range(min(spare, _MAX_WORDS))}
                elif size > 1 and column == size - 1:
                    spans |= {
                        (len(words) - 1 - more, len(words))
                        for more in range(min(spare, _MAX_WORDS))
                    }
                for start, end in sorted(spans):
                    yield time + 1 + column, " ".join(words[start:end])
            time += 1 + size

    def _clock(self, column: int) -> CountedTimes:
        table, name = self._table, f"column {column + 1}"
        first = spelling.readings("".join(self._first_row[column : column + 1])).values()
        if any(count > _EARLIEST_FILETIME for count in first):
            return CountedTimes(table, name, FILETIME_TICK_S, FILETIME_EPOCH_S, UTC)
        if start := _START.search("\n".join(table.head_lines[:60])):
            start_s = int(start[1]) * FILETIME_TICK_S + FILETIME_EPOCH_S
            return CountedTimes(table, name, 1e-3, start_s, UTC)
        return CountedTimes(table, name, 1e-3)


def _is_data(row: list[str]) -> bool:
    return len(row) > 1 and spelling.is_number(row[0])


def _trimmed(row: list[str]) -> list[str]:
    return row[: max(at for at, cell in enumerate(row) if cell) + 1]


def _channel(name: str, at: int, above: Mapping[str, list[str]]) -> Channel:
    details = {key: row[at] for key, row in above.items() if len(row) > at}
    unit = details.get("unit", "").partition("(")[0].strip()
    for key, neutral in _NEUTRAL.items():
        if details.get(key) and neutral not in spelling.readings(details[key]).values():
            caveat = (
                f"{spelling.quoted(name)} has a scale or an offset in the Scope, and the file does"
                " not tell whether the export applied it. Its values were taken as they stand."
            )
            return Channel(name, unit, caveat)
    return Channel(name, unit)
