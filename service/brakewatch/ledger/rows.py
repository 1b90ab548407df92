"""Convert records to and from rows, by the names of their fields.

A field is stored in the column of the same name, so a new field with a default needs only a new
column. An optional number that is infinite or NaN is unknown, in both directions.
"""

import json
import math
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

from brakewatch.ledger.memory import pack_memory, unpack_memory
from brakewatch_models.events import (
    Booking,
    Margins,
    Method,
    Period,
    ServiceEntry,
    Tally,
    Totals,
    Work,
)

Row = dict[str, Any]
RecordT = TypeVar("RecordT", bound=NamedTuple)

# A service entry has an energy_j of its own, beside that of its totals.
_LIFETIME_COLUMNS = {name: name for name in Totals._fields} | {"energy_j": "lifetime_energy_j"}
MARGIN_COLUMNS = tuple(f"margin_{name}" for name in Margins._fields)
# The fields of the forecast that each booking keeps, and each day from its last booking.
FORECAST_COLUMNS = (
    "remaining_ratio",
    "air_gap_mm",
    "air_gap_low_mm",
    "air_gap_high_mm",
    "air_gap_by_energy_mm",
    "air_gap_by_timing_mm",
)
SERVICE_ENTRY_COLUMNS = (
    *(name for name in ServiceEntry._fields if name not in ("lifetime", "margins")),
    *_LIFETIME_COLUMNS.values(),
    *MARGIN_COLUMNS,
)


def finite(value: Any) -> Any:
    """Return the value, or None if it is an infinite or NaN float."""
    return None if isinstance(value, float) and not math.isfinite(value) else value


def valid_text(text: str) -> str:
    """Return the text with a question mark for each character that UTF-8 cannot encode.

    Python makes such characters of undecodable bytes, as in a login name in another encoding.
    """
    return text.encode(errors="replace").decode()


def row_of(record: NamedTuple) -> Row:
    """Return a record's values by column name, with None for an unknown optional number."""
    row = record._asdict()
    for name, default in record._field_defaults.items():
        if default is None and type(value := row[name]) is float and not math.isfinite(value):
            row[name] = None
    return row


def record_of(kind: type[RecordT], row: Mapping[str, Any]) -> RecordT:
    """Return a record made from the row's columns of the same names.

    A field takes its default where the row has no value, as in a row from an older format.
    """
    values, defaults = [], kind._field_defaults
    for name in kind._fields:
        value, default = row.get(name), defaults.get(name)
        if default is None:
            value = finite(value)
        elif value is None:
            value = default
        elif isinstance(default, bool):
            value = bool(value)
        values.append(value)
    return kind._make(values)


def row_of_margins(margins: Margins) -> Row:
    """Return margins by column name, with 0 for one that is infinite or NaN."""
    return {name: finite(each) or 0.0 for name, each in zip(MARGIN_COLUMNS, margins, strict=True)}


def margins_of(row: Row) -> Margins:
    """Return the margins that a row holds, which are 0 in a row from format 1."""
    return Margins._make(finite(row.get(name)) or 0.0 for name in MARGIN_COLUMNS)


def booking_of(row: Row) -> Booking:
    """Return the booking that a row of `bookings` holds."""
    return record_of(Booking, row | {"method": Method(row["method"])})


def row_of_service_entry(entry: ServiceEntry) -> Row:
    """Return a service entry's values by column name, with a column for each of its totals."""
    row = row_of(entry) | {"user": valid_text(entry.user), "note": valid_text(entry.note)}
    lifetime = row.pop("lifetime")
    del row["margins"]
    row |= row_of_margins(entry.margins)
    if entry.period is not None:
        ends = entry.period._asdict().items()
        row["period"] = json.dumps({name: _row_of_tally(tally) for name, tally in ends})
    if entry.memory_before is not None:
        row["memory_before"] = pack_memory(entry.memory_before)
    return row | {column: getattr(lifetime, name) for name, column in _LIFETIME_COLUMNS.items()}


def service_entry_of(row: Row) -> ServiceEntry:
    """Return the service entry that a row of `service_record` holds."""
    lifetime = Totals(**{name: row[column] for name, column in _LIFETIME_COLUMNS.items()})
    parts: Row = {"work": Work(row["work"]), "lifetime": lifetime, "margins": margins_of(row)}
    if row.get("period"):
        ends = json.loads(row["period"])
        parts["period"] = Period(tally_of(ends["start"]), tally_of(ends["end"]))
    if row.get("memory_before"):
        parts["memory_before"] = unpack_memory(row["memory_before"])
    return record_of(ServiceEntry, row | parts)


def tally_of(row: Row) -> Tally:
    """Return the tally that a row of totals and margins holds."""
    return Tally(record_of(Totals, row), margins_of(row), bool(row.get("is_apportioned")))


def _row_of_tally(tally: Tally) -> Row:
    row = tally.totals._asdict() | row_of_margins(tally.margins)
    return row | {"is_apportioned": tally.is_apportioned}
