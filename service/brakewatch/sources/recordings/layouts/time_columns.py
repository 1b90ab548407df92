"""Find which columns under a header tell the time, and how."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from datetime import UTC, tzinfo
from itertools import pairwise

import numpy as np

from brakewatch.sources.recordings import names, spelling, times
from brakewatch.sources.recordings.days import Days
from brakewatch.sources.recordings.layouts.header import DATE_NAMES, TIME_NAMES, Header
from brakewatch.sources.recordings.numbers import NumberColumn
from brakewatch.sources.recordings.options import DecimalMark, TimeUnit
from brakewatch.sources.recordings.table import Columns
from brakewatch.sources.recordings.tracks import Numbers
from brakewatch_models.errors import InputError

_SECONDS = {
    TimeUnit.S: 1, TimeUnit.MS: 1e-3, TimeUnit.US: 1e-6, TimeUnit.NS: 1e-9,
    TimeUnit.MIN: 60, TimeUnit.H: 3600, TimeUnit.DAYS: times.DAY_S,
}  # fmt: skip
_MILLISECOND_NAMES = frozenset(("ms", "msec", "millis", "millitm", "millisecond", "milliseconds"))
_MIDNIGHT = re.compile(r"[ T](0?0:00(:00)?(\.0+)?|12:00(:00)? AM)$")  # a spreadsheet adds it
_TIME_OF_DAY = re.compile(r"(l?tod#)?\d+:", re.IGNORECASE)
_FRACTION = re.compile(r":\d\d[.,]\d*[1-9]")
_MAY_BE_TIME = re.compile(r"time|zeit|stamp|tick")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_START = re.compile(r"(.*:\d\d)(?: (\d{3}))?(.*)")
_UNIX_NAMES = ("unix", "epoch", "stamp")
_THIS_CENTURY_S = (9.4e8, 4.2e9)


class TimeColumns:
    """Read a table's time, with a date or milliseconds from other columns where it has those."""

    def __init__(self, header: Header, others: Collection[int] = ()) -> None:
        self._header = header
        self._table = header.table
        free = [at for at in range(len(header.names)) if at not in others and header.cells(at)]
        self._date = next((at for at in free if self._holds_dates(at)), None)
        self._time = self._choose([at for at in free if at != self._date])
        self._milliseconds: tuple[int, NumberColumn] | None = None
        self.places: set[int] = set()
        self.clock: times.TimeColumn | None = None
        if self._time is not None and self._holds_clock(self._time):
            self.clock = self._clock_times(self._time)
        else:
            self._date = None
            self.clock = None if self._time is None else self._counted_times(self._time)
        self.places.update(at for at in (self._date, self._time) if at is not None)

    def read(self, columns: Columns) -> Numbers:
        """Return each row's time in seconds, or NaN for a broken row that is skipped."""
        if self._time is None or self.clock is None:
            return np.array(columns.lines, float)  # they keep the order until --interval-ms acts
        cells: Sequence[str] = columns.cells[self._time]
        if self._date is not None:
            dates = {date: _MIDNIGHT.sub("", date) for date in set(columns.cells[self._date])}
            pairs = zip(columns.cells[self._date], cells, strict=True)
            cells = [f"{dates[date]} {time}" for date, time in pairs]
        times_s = self.clock.read(cells, columns.lines)
        if self._milliseconds is None:
            return times_s
        place, numbers = self._milliseconds
        parts_ms = numbers.read(columns.cells[place], columns.lines)
        are_sound = (parts_ms >= 0) & (parts_ms < 1000)
        for at in np.flatnonzero(~are_sound).tolist():
            self._table.broken(columns.lines[at], "the milliseconds are not from 0 to 999")
        return np.where(are_sound, times_s + parts_ms / 1000, math.nan)

    def _holds_clock(self, column: int) -> bool:
        return any(map(spelling.is_clock, self._header.cells(column)[:5]))

    def _holds_dates(self, column: int) -> bool:
        cells = [_MIDNIGHT.sub("", cell) for cell in self._header.cells(column)]
        if any(map(spelling.is_clock, cells)):
            return False
        if names.stem(self._header.names[column]) in DATE_NAMES:
            return not all(spelling.is_number(cell) and not cell.isdigit() for cell in cells)
        return all(map(spelling.is_date, cells))

    def _choose(self, free: list[int]) -> int | None:
        header, asked = self._header, self._table.options.time_column
        candidates = [
            at
            for at in free
            if names.stem(header.names[at]) in TIME_NAMES | DATE_NAMES
            or names.fold(header.names[at]) in names.TIME_UNITS
            or self._holds_clock(at)
        ]
        clear = [at for at in candidates if self._holds_clock(at) or self._is_elapsed(at)]
        clocks = [at for at in candidates if self._holds_clock(at)]
        if clocks or not clear:
            clear += [at for at in free if at not in clear and self._counts_time(at, clocks)]
        candidates = clear or candidates
        if asked is not None:
            candidates = [at for at in free if names.fold(header.names[at]) == names.fold(asked)]
        if candidates:
            # Of several times, the finest has the most different cells.
            return max(candidates, key=lambda at: (len(set(header.cells(at))), at in clocks))
        if self._table.options.interval_s and asked is None:
            return None
        raise self._table.refusal(
            f"there is no time column{'' if asked is None else ' ' + spelling.quoted(asked)} among"
            f" {', '.join(map(spelling.quoted, header.names[:60]))}. Name it with --time-column"
            " or, if there is none and the rows are evenly spaced, pass --interval-ms."
        )

    def _is_elapsed(self, column: int) -> bool:
        name = self._header.names[column]
        return names.stem(name) in TIME_NAMES and self._stated_unit(column) is not None

    def _stated_unit(self, column: int) -> TimeUnit | None:
        name, unit = self._header.names[column], self._header.units[column]
        spellings = [
            spelling.clean(unit).strip("[]()"),
            names.split_unit(name)[1],
            names.fold(name),
        ]
        spellings += _BRACKETS.findall(spelling.clean(name))
        if names.fold(name) == "xvalue":  # LabVIEW states its unit as a setting, or not at all
            spellings += [spelling.clean(self._header.settings.get("xunitlabel", "")), "s"]
        return next(filter(None, map(names.TIME_UNITS.get, spellings)), None)

    def _counts_time(self, column: int, clocks: Sequence[int]) -> bool:
        """Return whether a column that is not named as the time rises like one, in a known unit."""
        unit, counts = self._stated_unit(column), self._rising_counts(column)
        if not counts or not (unit or _MAY_BE_TIME.search(self._header.names[column].lower())):
            return False
        if clocks and len(set(self._header.cells(clocks[0]))) > 1:
            paced = self._unit_by_clock(column, clocks[0])
            return paced is not None and unit in (None, paced)
        return unit is not None or counts[0] > 1000 * _THIS_CENTURY_S[0]

    def _rising_counts(self, column: int) -> list[float]:
        """Return the column's first numbers if each is above the one before, or else nothing."""
        readings = [spelling.readings(cell) for cell in self._header.cells(column)]
        for mark in DecimalMark:
            counts = [reading.get(mark, math.nan) for reading in readings]
            if len(counts) > 1 and all(a < b for a, b in pairwise(counts)):
                return counts
        return []

    def _unit_by_clock(self, column: int, clock: int) -> TimeUnit | None:
        """Return the unit in which a column of counts keeps pace with a clock, if there is one."""
        cells, counts = self._header.cells(clock), self._rising_counts(column)
        clock_s = [times.time_of_day_s(cell) for cell in dict.fromkeys(cells)]
        steps_s = [(later - earlier) % times.DAY_S for earlier, later in pairwise(clock_s)]
        if not counts or not steps_s:
            return None
        slack_s = 1.01 * min(steps_s) + 0.01 * sum(steps_s)
        spans_s = {unit: (counts[-1] - counts[0]) * _SECONDS[unit] for unit in TimeUnit}
        fitting = (u for u, span_s in spans_s.items() if abs(span_s - sum(steps_s)) <= slack_s)
        return next(fitting, None)

    def _clock_times(self, column: int) -> times.ClockTimes:
        header, cells = self._header, self._header.cells(column)
        if not _TIME_OF_DAY.match(cells[0]):
            self._date = None  # this column has its own
        place = header.find(_MILLISECOND_NAMES)
        if place is not None and not any(map(_FRACTION.search, cells)):
            self._milliseconds = place, NumberColumn(self._table, header.names[place])
            self.places.add(place)
        dated = column if self._date is None else self._date

        def all_dates() -> Iterator[Sequence[str]]:
            return (columns.cells[dated] for columns in header.columns("Looking at the dates"))

        stating = [header.names[at] + " " + header.units[at] for at in (column, dated)]
        stating += [header.settings.get(key, "") for key in ("timezone", "zeitzone")]
        zone = next(filter(None, map(times.zone_named, stating)), None)
        return times.ClockTimes(self._table, Days(self._table, all_dates), zone)

    def _counted_times(self, column: int) -> times.CountedTimes:
        table, name = self._table, self._header.names[column]
        cells = self._header.cells(column)
        first = next(filter(spelling.is_number, cells), None)
        if first is None:
            raise table.refusal(
                f"{spelling.quoted(cells[0])} in {spelling.quoted(name)} is no time. Write a bare"
                " number, or a time like 2026-03-17 09:41:07.003.",
                self._header.first_line,
            )
        count = min(spelling.readings(first).values())
        unit = table.options.time_unit or self._stated_unit(column) or self._unix_unit(name, count)
        clocks = filter(self._holds_clock, range(len(self._header.names)))
        unit = unit or next((self._unit_by_clock(column, clock) for clock in clocks), None)
        if unit is None and not table.options.interval_s:
            raise table.refusal(
                f"the time column {spelling.quoted(name)} has no unit; it starts with"
                f" {', '.join(map(spelling.quoted, cells[:3]))}. Pass --time-unit with s, ms, us,"
                " ns, min, h, or days for a spreadsheet's dates."
            )
        unit_s = _SECONDS[unit or TimeUnit.S]
        if (
            _THIS_CENTURY_S[0] < count * unit_s + times.SPREADSHEET_EPOCH_S
            and unit is TimeUnit.DAYS
        ):
            return times.CountedTimes(table, name, unit_s, times.SPREADSHEET_EPOCH_S)
        if _THIS_CENTURY_S[0] < count * unit_s < _THIS_CENTURY_S[1]:
            return times.CountedTimes(table, name, unit_s, 0, UTC)
        return times.CountedTimes(table, name, unit_s, *self._start_in(name))

    def _start_in(self, name: str) -> tuple[float | None, tzinfo | None]:
        """Return the date and zone in a name like 'X(ms) [17.03.2026 09:41:07 000 UTC]'."""
        for start in filter(None, map(_START.fullmatch, _BRACKETS.findall(name))):
            clock = times.ClockTimes(self._table, Days(self._table, lambda: [[name]]))
            with suppress(InputError):  # the counts are of use without a date
                start_s = clock.parse(start[1] + start[3], self._header.first_line)
                if start_s is not None and clock.dated:
                    return start_s + int(start[2] or 0) / 1000, clock.zone
        return None, None

    def _unix_unit(self, name: str, count: float) -> TimeUnit | None:
        """Return the unit in which the count is a Unix time of this century, if there is one."""
        for unit in (TimeUnit.S, TimeUnit.MS, TimeUnit.US, TimeUnit.NS):
            fits = _THIS_CENTURY_S[0] < count * _SECONDS[unit] < _THIS_CENTURY_S[1]
            # A whole number of this size may as well be a PLC's milliseconds since its start.
            is_plain = unit is not TimeUnit.S or count % 1
            if fits and (is_plain or any(word in names.fold(name) for word in _UNIX_NAMES)):
                self._table.note(
                    f"{spelling.quoted(name)} was read as Unix time in {unit}. If it is not, pass"
                    " --time-unit."
                )
                return unit
        return None
