"""Write the ledger as CSV tables for a spreadsheet."""

import csv
import math
import re
from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from typing import IO

from brakewatch.dates import utc
from brakewatch.ledger.history import History
from brakewatch_models.events import Booking, Margins

Row = dict[str, object]  # by heading; a cell that is left out stays empty
DatedRow = tuple[float, Row]  # with the time by which a period selects it

_NOON_S = 43200  # a UTC day belongs to the period that holds its noon

# Text that a spreadsheet would run: at the start, or where another locale would split the cell.
_FORMULA = re.compile(r"(^|[,;\t\r\n](?! ))(\s*[=+@-])")


class Sheet(StrEnum):
    """These are the tables that can be exported."""

    STOPS = "stops"
    ALARMS = "alarms"
    MAINTENANCE = "maintenance"
    DAYS = "days"


def write_headings(file: IO[str], sheet: Sheet, *, decimal_comma: bool) -> None:
    """Write the first line of a sheet."""
    csv.writer(file, delimiter=";" if decimal_comma else ",").writerow(
        ("brake", *_SHEETS[sheet][0])
    )


def write_rows(
    file: IO[str],
    sheet: Sheet,
    history: History,
    brake: str,
    period_s: tuple[float, float],
    *,
    decimal_comma: bool,
) -> int:
    """Write one brake's rows from within a period, and return their number."""
    headings, rows_of = _SHEETS[sheet]
    writer = csv.writer(file, delimiter=";" if decimal_comma else ",")
    count = 0
    for unix_s, row in rows_of(history, brake):
        if period_s[0] <= unix_s <= period_s[1]:
            values = (brake or "service", *map(row.get, headings))
            writer.writerow(_cell(value, decimal_comma) for value in values)
            count += 1
    return count


def write_sheet(
    file: IO[str],
    sheet: Sheet,
    history: History,
    brakes: Iterable[str],
    period_s: tuple[float, float] = (-math.inf, math.inf),
    *,
    decimal_comma: bool,
) -> int:
    """Write one sheet for these brakes as CSV, and return the number of rows below its headings."""
    write_headings(file, sheet, decimal_comma=decimal_comma)
    return sum(
        write_rows(file, sheet, history, brake, period_s, decimal_comma=decimal_comma)
        for brake in brakes
    )


def _cell(value: object, decimal_comma: bool) -> str:
    if isinstance(value, float):
        return f"{value:.12g}".replace(".", "," if decimal_comma else ".")
    if isinstance(value, str):
        return _FORMULA.sub(r"\1'\2", value)
    return "" if value is None else str(int(value) if isinstance(value, bool) else value)


def _when(unix_s: float) -> str:
    """Return a time in the one spelling that spreadsheets of all countries read as a date."""
    return f"{utc(unix_s):%Y-%m-%d %H:%M:%S}"


def _range(energy_j: float, margins: Margins, prefix: str = "") -> Row:
    """Return both ends of a range. Without margins they equal the energy, so that sums hold."""
    return {
        f"{prefix}energy_low_j": energy_j - margins.below_j,
        f"{prefix}energy_high_j": energy_j + margins.above_j,
    }


def _stops(history: History, brake: str) -> Iterator[DatedRow]:
    """Yield rolled-up days and then bookings, so that the columns add up to the brake's totals."""
    for day in history.days(brake, rolled_up_only=True):
        row = {"time_utc": _when(day.start_unix_s), "method": "daily_total", **day.totals._asdict()}
        yield day.start_unix_s + _NOON_S, row | _range(day.totals.energy_j, day.margins)
    for booking in history.all_bookings(brake):
        row = {"time_utc": _when(booking.unix_s), **booking._asdict()}
        yield booking.unix_s, row | _range(booking.energy_j, booking.margins)


def _alarms(history: History, brake: str) -> Iterator[DatedRow]:
    for event in reversed(history.alarm_events(brake)):
        until_s = event.shelved_until_unix_s
        row = event._asdict() | {
            "time_utc": _when(event.unix_s),
            "alarm": event.alarm.key,
            "shelved_until_utc": until_s and _when(until_s),
        }
        yield event.unix_s, row


def _maintenance(history: History, brake: str) -> Iterator[DatedRow]:
    record = history.service_record(brake)
    undone_by = {entry.undoes: entry.number for entry in record}
    for entry in record:
        row = entry._asdict() | {
            "time_utc": _when(entry.unix_s),
            "work_time_utc": _when(entry.work_unix_s),
            "from_utc": entry.from_unix_s and _when(entry.from_unix_s),
            "to_utc": entry.to_unix_s and _when(entry.to_unix_s),
            "entry": entry.number,
            "used_energy_j": entry.energy_j,
            "undone_by": undone_by.get(entry.number),
            "lifetime_stops": entry.lifetime.stops,
            "lifetime_energy_j": entry.lifetime.energy_j,
            **_range(entry.lifetime.energy_j, entry.margins, "lifetime_"),
        }
        yield entry.work_unix_s, row


def _days(history: History, brake: str) -> Iterator[DatedRow]:
    for day in history.days(brake):
        row = {"date_utc": utc(day.start_unix_s).date(), **day.totals._asdict(), **day._asdict()}
        yield day.start_unix_s + _NOON_S, row | _range(day.totals.energy_j, day.margins)


# Users' spreadsheets rely on the order of the released headings, so a new one goes at the end.
_SHEETS: dict[Sheet, tuple[tuple[str, ...], Callable[[History, str], Iterator[DatedRow]]]] = {
    Sheet.STOPS: (("time_utc", *(name for name in Booking._fields if name != "unix_s")), _stops),
    Sheet.ALARMS: (
        ("time_utc", "alarm", "action", "message", "user", "note", "shelved_until_utc"),
        _alarms,
    ),
    Sheet.MAINTENANCE: (
        (
            *("time_utc", "entry", "work", "model", "gap_mm", "rotor_mm", "used_energy_j"),
            *("undoes", "undone_by", "user", "note", "lifetime_stops", "lifetime_energy_j"),
            *("lifetime_energy_low_j", "lifetime_energy_high_j"),
            *("work_time_utc", "torque_nm", "held_operations", "factor", "from_utc", "to_utc"),
            *("energy_before_j", "energy_after_j"),
        ),
        _maintenance,
    ),
    Sheet.DAYS: (
        (
            *("date_utc", "operations", "stops", "estimated_stops", "energy_j"),
            *("remaining_ratio", "air_gap_mm", "torque_nm", "engage_time_s", "release_time_s"),
            *("energy_low_j", "energy_high_j", "air_gap_low_mm", "air_gap_high_mm"),
            *("air_gap_by_energy_mm", "air_gap_by_timing_mm"),
        ),
        _days,
    ),
}
