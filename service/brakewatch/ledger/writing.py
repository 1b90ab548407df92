"""Write a batch into the ledger's tables. All but day totals can be written twice without harm."""

import sqlite3
from collections.abc import Sequence
from operator import itemgetter

import structlog

from brakewatch.ledger.batch import Batch, Entry
from brakewatch.ledger.memory import pack_memory
from brakewatch.ledger.rows import (
    FORECAST_COLUMNS,
    MARGIN_COLUMNS,
    Row,
    finite,
    row_of,
    row_of_margins,
    row_of_service_entry,
    valid_text,
)
from brakewatch.ledger.waveforms import pack_waveform
from brakewatch_models.events import (
    AlarmAction,
    AlarmEvent,
    AlarmWaveform,
    Booking,
    ServiceEntry,
    StopWaveform,
    Totals,
)

KEPT_WAVEFORMS = 10  # for each brake, of stops and of alarms

_DAY_SUMS = (*Totals._fields, *MARGIN_COLUMNS)
_ADD_TO_DAY = f"""
INSERT INTO days (brake_id, day, {", ".join(_DAY_SUMS)})
VALUES (:brake_id, :day, {", ".join(f":{name}" for name in _DAY_SUMS)})
ON CONFLICT DO UPDATE SET {", ".join(f"{name} = {name} + excluded.{name}" for name in _DAY_SUMS)},
    first_unix_s = NULL, last_unix_s = NULL
"""
# A waveform belongs to the newest matching event before it.
_KEEP_WAVEFORM = """
REPLACE INTO waveforms (brake_id, kind, event_id, column_names, samples)
SELECT brake_id, :kind, id, :column_names, :samples FROM {table}
WHERE brake_id = :brake_id AND id < :id AND {matches} ORDER BY id DESC LIMIT 1
"""
_KEEP_WAVEFORM_BY_KIND = {
    "stop": _KEEP_WAVEFORM.format(table="bookings", matches="unix_s = :unix_s"),
    "alarm": _KEEP_WAVEFORM.format(
        table="alarm_events", matches=f"alarm = :alarm AND action = '{AlarmAction.RAISED}'"
    ),
}
_DROP_OLD_WAVEFORMS = f"""
DELETE FROM waveforms WHERE brake_id = :brake_id AND kind = :kind AND event_id <= (
    SELECT event_id FROM waveforms WHERE brake_id = :brake_id AND kind = :kind
    ORDER BY event_id DESC LIMIT 1 OFFSET {KEPT_WAVEFORMS})
"""

log = structlog.get_logger()


def write_records(connection: sqlite3.Connection, batch: Batch) -> None:
    """Write everything in the batch but its waveforms, in the caller's transaction."""
    bookings, alarm_events, service_entries = [], [], []
    for entry in batch.entries:
        event = entry.event
        if isinstance(event, Booking):
            bookings.append(_booking_row(entry, event))
        elif isinstance(event, AlarmEvent):
            alarm_events.append(_alarm_event_row(entry, event))
        elif isinstance(event, ServiceEntry):
            service_entries.append({"brake_id": entry.brake_id} | row_of_service_entry(event))
    totals = [
        {"brake_id": brake_id, "memory": pack_memory(saved.memory), **saved.lifetime._asdict()}
        | row_of_margins(saved.margins)
        for brake_id, saved in batch.saved.items()
    ]
    _insert(connection, "REPLACE INTO brakes", [row_of(it) for it in batch.identities.values()])
    _insert(connection, "REPLACE INTO totals", totals)
    _insert(connection, "REPLACE INTO bookings", bookings)
    _insert(connection, "REPLACE INTO alarm_events", alarm_events)
    _insert(connection, "INSERT OR IGNORE INTO service_record", service_entries)
    for (brake_id, day), sums in batch.day_totals.items():
        row = sums.totals._asdict() | row_of_margins(sums.margins)
        connection.execute(_ADD_TO_DAY, {"brake_id": brake_id, "day": day, **row})


def waveform_rows(batch: Batch) -> list[Row]:
    """Return the batch's waveforms as rows. One that cannot be packed is logged and left out."""
    rows = []
    for entry in batch.entries:
        event = entry.event
        if isinstance(event, StopWaveform):
            row: Row = {"kind": "stop", "unix_s": event.unix_s}
        elif isinstance(event, AlarmWaveform):
            row = {"kind": "alarm", "alarm": event.alarm.key}
        else:
            continue
        try:
            row["column_names"], row["samples"] = pack_waveform(event.waveform)
        except Exception as error:  # whatever is wrong with it, the wear must still be booked
            log.warning("a waveform was dropped", brake_id=entry.brake_id, problem=repr(error))
        else:
            row["id"], row["brake_id"] = entry.id, entry.brake_id
            rows.append(row)
    return rows


def write_waveforms(connection: sqlite3.Connection, rows: Sequence[Row]) -> None:
    """Attach waveforms to their events, which must be written already, and delete the oldest."""
    for kind, statement in _KEEP_WAVEFORM_BY_KIND.items():
        if of_kind := [row for row in rows if row["kind"] == kind]:
            connection.executemany(statement, of_kind)
            connection.executemany(_DROP_OLD_WAVEFORMS, of_kind)


def _booking_row(entry: Entry, booking: Booking) -> Row:
    row = row_of(booking)
    row["id"], row["brake_id"] = entry.id, entry.brake_id
    for name in FORECAST_COLUMNS:
        row[name] = finite(getattr(entry.forecast, name))
    return row


def _alarm_event_row(entry: Entry, event: AlarmEvent) -> Row:
    state = event.state
    return {
        "id": entry.id,
        "brake_id": entry.brake_id,
        "unix_s": state.changed_unix_s,
        "alarm": state.alarm.key,
        "action": event.action,
        "message": valid_text(state.message),
        "user": valid_text(event.user),
        "note": valid_text(event.note),
        "shelved_until_unix_s": finite(state.shelved_until_unix_s),
    }


def _insert(connection: sqlite3.Connection, into: str, rows: Sequence[Row]) -> None:
    if rows:
        names = list(rows[0])
        statement = f"{into} ({', '.join(names)}) VALUES ({', '.join('?' * len(names))})"
        connection.executemany(statement, map(itemgetter(*names), rows))
