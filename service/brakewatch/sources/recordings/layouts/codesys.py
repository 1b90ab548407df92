"""Read a CODESYS trace: keys and values, and under each variable its times and readings."""

import re
from collections.abc import Iterator, Mapping
from typing import IO

from brakewatch.sources.recordings import spelling
from brakewatch.sources.recordings.layouts.layout import Contents, signals_by_channel
from brakewatch.sources.recordings.matching import Channel
from brakewatch.sources.recordings.numbers import NumberColumn
from brakewatch.sources.recordings.options import TimeUnit
from brakewatch.sources.recordings.ordering import in_order
from brakewatch.sources.recordings.table import MAX_COLUMNS, TextTable, is_remark
from brakewatch.sources.recordings.times import CountedTimes
from brakewatch.sources.recordings.tracks import Block, Track
from brakewatch_models.signals import Signal

_MARK = re.compile(r'\s*"?(?:\[key\]|\d+\.variable)[" ]*([;,\t])', re.IGNORECASE)
_VARIABLE = re.compile(r"(\d+)\.variable")
_DATA = re.compile(r"(\d+)\.data")
_UNIT_FLAGS = {32: 1e-6, 16: 1e-3}
_UNITS_S = {TimeUnit.S: 1, TimeUnit.MS: 1e-3, TimeUnit.US: 1e-6, TimeUnit.NS: 1e-9}


class CodesysTrace:
    """In this layout each variable is a channel with its own times."""

    title = "CODESYS trace"
    on_change = False

    def __init__(self, table: TextTable, separator: str) -> None:
        self._table = table
        table.separator = separator
        self._flags = 0
        self._numbers: list[str] = []
        self.channels: list[Channel] = []
        for _, rows in table.rows(task="Looking for the variables"):
            for row in rows:
                if len(row) > 1 and row[0]:
                    self._take_key(spelling.clean(row[0]), row[1].strip())

    @classmethod
    def recognise(cls, table: TextTable) -> "CodesysTrace | None":
        """Return a reader if the file is a CODESYS trace, and otherwise None."""
        mark = next(filter(None, map(_MARK.match, table.head_lines)), None)
        return mark and cls(table, mark[1])

    def read(self, wanted: Mapping[Signal, int], spool: IO[bytes]) -> Contents:
        """Read each wanted variable into a track of its own. Raises InputError for bad data."""
        table, signals = self._table, signals_by_channel(wanted)
        tracks = {at: Track(spool, signals[at]) for at in signals}
        numbers = {at: NumberColumn(table, self.channels[at].name) for at in signals}
        clock = CountedTimes(table, "the time", self._unit_s())
        for channel, rows in self._data():
            if channel in tracks:
                lines, times, cells = zip(*rows, strict=True)
                readings = numbers[channel].read(cells, lines)
                columns = [readings] * len(signals[channel])
                tracks[channel].add(Block.of(lines, clock.read(times, lines), columns))
        return Contents([in_order(table, track, may_sort=False) for track in tracks.values()])

    def _take_key(self, key: str, value: str) -> None:
        if key == "flags":
            flags = next(iter(spelling.readings(value).values()), 0)
            self._flags = int(flags) if 0 <= flags < 2**32 else 0
        elif variable := _VARIABLE.fullmatch(key):
            self._numbers.append(variable[1])
            self.channels.append(Channel(value))
            if len(self.channels) > MAX_COLUMNS:
                raise self._table.refusal(f"it has over {MAX_COLUMNS:,} variables. Export fewer.")

    def _unit_s(self) -> float:
        stated = [unit_s for flag, unit_s in _UNIT_FLAGS.items() if self._flags & flag]
        if (asked := self._table.options.time_unit) in _UNITS_S:
            return _UNITS_S[asked]
        if len(stated) != 1:
            raise self._table.refusal(
                "its Flags do not give the times' unit. Pass --time-unit ms or --time-unit us."
            )
        return stated[0]

    def _data(self) -> Iterator[tuple[int | None, list[tuple[int, str, str]]]]:
        """Yield runs of (line, time, value), each with the channel that it belongs to."""
        channel = None
        for lines, rows in self._table.rows():
            run: list[tuple[int, str, str]] = []
            for line, row in zip(lines, rows, strict=True):
                if is_remark(row):
                    continue
                if not row[0].strip():
                    has_decimal_comma = self._table.separator == "," and any(row[3:])
                    if channel is not None and len(row) > 2 and not has_decimal_comma:
                        run.append((line, row[1], row[2]))
                    else:
                        self._table.broken(line, "this is no time and value under a Data key")
                    continue
                if run:
                    yield channel, run
                data = _DATA.fullmatch(spelling.clean(row[0]))
                known = data is not None and data[1] in self._numbers
                channel, run = self._numbers.index(data[1]) if data and known else None, []
            if run:
                yield channel, run
