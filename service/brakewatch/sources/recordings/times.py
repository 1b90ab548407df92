"""Read a column of times as seconds, from counts in some unit or from readings of a clock."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, timedelta, timezone, tzinfo
from typing import Protocol
from zoneinfo import ZoneInfo

import numpy as np

from brakewatch.dates import utc
from brakewatch.sources.recordings import spelling
from brakewatch.sources.recordings.days import SPREADSHEET_EPOCH_DAY, Days
from brakewatch.sources.recordings.numbers import NumberColumn
from brakewatch.sources.recordings.table import TextTable
from brakewatch.sources.recordings.tracks import Numbers

DAY_S = 86400
SPREADSHEET_EPOCH_S = SPREADSHEET_EPOCH_DAY * DAY_S
FILETIME_EPOCH_S = -11_644_473_600  # 1601-01-01
FILETIME_TICK_S = 1e-7
_LATEST_S = 1.4e10  # in the year 2413
_UP_TO_HOUR = re.compile(r"(?:l?tod#)?(?:(.*?\d\.?|.*日),?(?:\s+|t|[-_]))?(\d{1,4})")
_AFTER_HOUR = re.compile(
    r"([0-5]\d)(?::([0-5]\d|60))?(?:[.,](\d+)|[:;](\d{3}))?(?![\d:])(.*)", re.DOTALL
)
_SUFFIX = re.compile(r"(?:([ap])\.?m\.?)?\s*(z|utc|gmt)?\s*(?:([+-])([01]\d)(?::?([0-5]\d))?)?")

_OFFSET = re.compile(r"(?:utc|gmt|^|[(\[])\s*([+-])\s*(1[0-4]|0?\d)(?::?([0-5]\d))?(?![\d.])")
_HOUR_TO_FRACTION = re.compile(r"(\d\d?):(\d\d)(?::(\d\d)(?:[.,:;](\d+))?)?")
_PLACE = re.compile(r"[A-Z]\w+(/[A-Z][\w-]+)+")


def time_of_day_s(cell: str) -> float:
    """Return the seconds since midnight that a clock's cell shows, or NaN if it shows none."""
    if (found := _HOUR_TO_FRACTION.search(cell)) is None:
        return math.nan
    hour, minute, second, fraction = found.groups("0")
    return 3600 * int(hour) + 60 * int(minute) + float(f"{second}.{fraction}")


def zone_named(text: str) -> tzinfo | None:
    """Return the zone that a text such as 'Time (UTC+09:00)' or 'Europe/Berlin' names, or None."""
    if offset := _OFFSET.search(spelling.clean(text).replace("−", "-")):
        sign, hours, minutes = offset.groups()
        return timezone(int(f"{sign}1") * timedelta(hours=int(hours), minutes=int(minutes or 0)))
    if place := _PLACE.search(text[:200]):
        with suppress(KeyError, ValueError, OSError):
            return ZoneInfo(place[0])
    return UTC if re.search(r"utc|\bgmt\b", text.lower()) else None


class TimeColumn(Protocol):
    """A time column turns its cells into seconds.

    Dated times count from 1970: in UTC if there is a zone, else on the file's own clock.
    """

    dated: bool
    zone: tzinfo | None

    def read(self, cells: Sequence[str], lines: Sequence[int]) -> Numbers:
        """Return each cell's time, or NaN for a broken cell that the user has chosen to skip."""


class CountedTimes:
    """Read times that are numbers of `unit_s`. They are dated if `epoch_s` gives their zero."""

    def __init__(
        self,
        table: TextTable,
        name: str,
        unit_s: float,
        epoch_s: float | None = None,
        zone: tzinfo | None = None,
    ) -> None:
        self._table = table
        self._numbers = NumberColumn(table, name)
        self._unit_s = unit_s
        self._epoch_s = epoch_s or 0.0
        self._local = None
        if epoch_s is not None and zone is None and table.options.timezone:
            self._local = LocalTime(table, table.options.timezone)
        self.dated = epoch_s is not None
        self.zone = (table.options.timezone or zone) if self.dated else None

    def read(self, cells: Sequence[str], lines: Sequence[int]) -> Numbers:
        """Return each cell's time in seconds, or NaN for a broken cell that is skipped."""
        with np.errstate(over="ignore"):
            times = self._numbers.read(cells, lines) * self._unit_s + self._epoch_s
        for at in np.flatnonzero(~(abs(times) <= _LATEST_S)).tolist():
            self._table.broken(lines[at], f"{spelling.quoted(cells[at])} is no time")
            times[at] = math.nan
        return np.array(list(map(self._local.to_utc, times.tolist()))) if self._local else times


class ClockTimes:
    """Read times like '2026-03-17T09:41:07.003+01:00', '3/17/2026 9:41:07 AM' or '09:41:07,003'."""

    def __init__(self, table: TextTable, days: Days, zone: tzinfo | None = None) -> None:
        self._table = table
        self._days = days
        self._stated_zone = zone  # by the header
        zone = zone or table.options.timezone
        self._local = zone and LocalTime(table, zone)
        self._hours: dict[tuple[str, str], tuple[float, bool] | None] = {}
        self._kind: tuple[bool, bool] | None = None
        self._last_s: float | None = None
        self.dated = False
        self.zone: tzinfo | None = None

    def read(self, cells: Sequence[str], lines: Sequence[int]) -> Numbers:
        """Return each cell's time in seconds, or NaN for a broken cell that is skipped."""
        self._hours.clear()
        known: dict[str, float | None] = {}
        times = []
        for cell, line in zip(cells, lines, strict=True):
            if (time_s := known.get(cell)) is None:
                time_s = self.parse(cell, line)
                known = {cell: time_s}
            if time_s is None:
                self._table.broken(line, f"{spelling.quoted(cell)} is no time like the first row's")
            times.append(math.nan if time_s is None else time_s)
        return np.array(times)

    def parse(self, cell: str, line: int) -> float | None:
        """Return one cell's time in seconds, or None if it is no time like those before it."""
        start, colon, rest = cell.partition(":")
        if not colon and self.dated:
            start, rest = f"{cell} 0", "00"  # some tools leave the time out at midnight
        if (after := _AFTER_HOUR.fullmatch(rest)) is None:
            return None
        minute, second, fraction, millisecond, suffix = after.groups()
        if (start, suffix) not in self._hours:
            self._hours[start, suffix] = self._parse_hour(start, suffix, line)
        if (hour := self._hours[start, suffix]) is None:
            return None
        hour_s, is_local = hour
        part_s = float(f".{fraction or millisecond or 0}")
        if second is None and not self.dated:
            # Minutes and seconds, as a spreadsheet shows a time that has a fraction.
            return self._unrolled(hour_s / 60 + int(minute) + part_s, 3600) if fraction else None
        time_s = hour_s + 60 * int(minute) + int(second or 0) + part_s
        if not self.dated:
            return self._unrolled(time_s, DAY_S)
        return self._local.to_utc(time_s) if is_local and self._local else time_s

    def _parse_hour(self, start: str, suffix: str, line: int) -> tuple[float, bool] | None:
        """Return when this hour began and whether on a local clock, or None if it is no hour."""
        parts = _UP_TO_HOUR.fullmatch(spelling.clean(start)[:80])
        ending = _SUFFIX.fullmatch(spelling.clean(suffix))
        if not parts or not ending:
            return None
        date, hour = parts[1], int(parts[2])
        half, is_utc, sign, hours, minutes = ending.groups()
        day = self._days.since_1970(date, line) if date else 0
        if day is None or (date and hour > 24) or (half and hour > 12):
            return None
        offset_s = int(f"{sign}{3600 * int(hours) + 60 * int(minutes or 0)}") if sign else 0
        is_fixed = sign or is_utc
        zone = timezone(timedelta(seconds=offset_s)) if is_fixed else self._stated_zone
        if self._kind is None:
            self._kind = bool(date), bool(zone)
            self.dated = bool(date)
            self.zone = (self._table.options.timezone or zone) if date else None
        if self._kind != (bool(date), bool(zone)):
            return None
        hour = hour % 12 + 12 * (half == "p") if half else hour
        return day * DAY_S + 3600 * hour - offset_s, not is_fixed

    def _unrolled(self, time_s: float, turn_s: float) -> float:
        """Return a dateless time so that it counts on where the clock wraps, as at midnight.

        Other leaps are left as they are, for the checks to find.
        """
        if self._last_s is not None:
            nearest_s = time_s + turn_s * round((self._last_s - time_s) / turn_s)
            same_turn_s = time_s + turn_s * (self._last_s // turn_s - time_s // turn_s)
            time_s = nearest_s if abs(nearest_s - self._last_s) < turn_s / 4 else same_turn_s
        self._last_s = time_s
        return time_s


class LocalTime:
    """Turn a zone's clock readings into UTC. The rows' order places an hour that comes twice."""

    def __init__(self, table: TextTable, zone: tzinfo) -> None:
        self._table = table
        self._zone = zone
        self._minute: tuple[float, float, float] = (math.nan, 0, 0)
        self._last_s = -math.inf
        self._runs_backwards: bool | None = None  # None outside the hour that comes twice
        self._is_second = False

    def to_utc(self, local_s: float) -> float:
        """Return a local time as Unix time. Raises InputError if the clocks skipped that time."""
        if math.isnan(local_s):
            return local_s
        if local_s // 60 != self._minute[0]:
            clock = utc(local_s).replace(tzinfo=self._zone)
            first, second = (clock.replace(fold=fold).utcoffset() or timedelta() for fold in (0, 1))
            self._minute = local_s // 60, first.total_seconds(), second.total_seconds()
        _, first_s, second_s = self._minute
        last_s, self._last_s = self._last_s, local_s
        if first_s == second_s:
            self._runs_backwards = None
            return local_s - first_s
        if first_s < second_s:
            raise self._table.refusal(
                f"{utc(local_s):%Y-%m-%d %H:%M} never happened in {self._zone}, whose clocks were"
                " put forward then. If this clock keeps one time all year, leave --timezone out."
            )
        if self._runs_backwards is None:
            self._runs_backwards = self._is_second = local_s < last_s
            self._table.note(
                f"The clocks went back on {utc(local_s):%Y-%m-%d}. Rows in the hour that came twice"
                " were placed by their order in the file."
            )
        elif local_s != last_s and (local_s < last_s) != self._runs_backwards:
            self._is_second = not self._runs_backwards
        return local_s - (second_s if self._is_second else first_s)
