"""Read a ledger of any format up to today's. It needs no lock, and is safe beside the daemon."""

import math
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Self

from brakewatch.ledger import database
from brakewatch.ledger.batch import DAY_S
from brakewatch.ledger.format import SERVICE_ID
from brakewatch.ledger.memory import unpack_memory
from brakewatch.ledger.records import Day, Identity, StoredAlarmEvent, StoredBooking, StoredBrake
from brakewatch.ledger.rollup import DAY_COLUMNS, DAYS_OF_BOOKINGS
from brakewatch.ledger.rows import (
    FORECAST_COLUMNS,
    MARGIN_COLUMNS,
    SERVICE_ENTRY_COLUMNS,
    Row,
    booking_of,
    margins_of,
    record_of,
    service_entry_of,
    tally_of,
)
from brakewatch.ledger.waveforms import unpack_waveform
from brakewatch.snapshot import SERVICE
from brakewatch_models.alarms import ALARMS_BY_KEY, Alarm
from brakewatch_models.events import AlarmAction, Booking, ServiceEntry, Tally, Totals, Waveform
from brakewatch_models.saved import Saved

_ALL = 2**63 - 1
# Beside max(), SQLite takes the bare columns from that very row: the day's last booking.
_DAYS = f"""
SELECT day * {DAY_S} AS start_unix_s, sum(operations) AS operations, sum(stops) AS stops,
    sum(estimated_stops) AS estimated_stops, total(energy_j) AS energy_j,
    total(margin_below_j) AS margin_below_j, total(margin_above_j) AS margin_above_j,
    total(torque_sum_nm) / sum(torques) AS torque_nm,
    total(engage_sum_s) / sum(engage_times) AS engage_time_s,
    total(release_sum_s) / sum(release_times) AS release_time_s,
    max(last_id), {", ".join(FORECAST_COLUMNS)}
FROM (SELECT {DAY_COLUMNS} FROM days WHERE brake_id = :brake UNION ALL {DAYS_OF_BOOKINGS})
GROUP BY day ORDER BY day
"""
# A rolled-up day counts by the share of the time from its first to its last booking.
_TALLY = f"""
SELECT total(share * operations) AS operations, total(share * stops) AS stops,
    total(share * estimated_stops) AS estimated_stops, total(share * energy_j) AS energy_j,
    total(share * margin_below_j) AS margin_below_j,
    total(share * margin_above_j) AS margin_above_j,
    max(share > 0 AND share < 1 AND energy_j > 0) AS is_apportioned
FROM (
    SELECT iif(:time >= last_s, 1, iif(:time <= first_s, 0, (:time - first_s) / (last_s - first_s)))
        AS share, operations, stops, estimated_stops, energy_j, margin_below_j, margin_above_j
    FROM (SELECT *, coalesce(first_unix_s, day * {DAY_S}.0) AS first_s,
        coalesce(last_unix_s, (day + 1) * {DAY_S} - 0.01) AS last_s
        FROM days WHERE brake_id = :brake)
    UNION ALL
    SELECT 1, operations, stops, stops * estimated, energy_j, energy_j - energy_low_j,
        energy_high_j - energy_j
    FROM bookings WHERE brake_id = :brake AND unix_s <= :time
)
"""


class History:
    """This reads the ledger as it was at one moment, and as empty where there is no ledger."""

    def __init__(self, data_dir: Path, connection: sqlite3.Connection | None = None) -> None:
        self._path = database.ledger_in(data_dir)
        if connection is None and database.exists(data_dir):
            with database.explained(self._path):
                connection = database.connect_for_reading(self._path)
                connection.execute("BEGIN")
        self._connection = connection
        self._columns: dict[str, set[str]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        if self._connection is not None:
            self._connection.close()

    def names(self) -> list[str]:
        """Return the names of all brakes, also of those that are no longer in the configuration."""
        return [row["name"] for row in self._rows("SELECT name FROM brakes ORDER BY id")]

    def brakes(self) -> dict[str, StoredBrake]:
        """Return every brake's identity and saved state, by name."""
        rows = self._select("brakes", Identity._fields, "ORDER BY id")
        identities = [record_of(Identity, row) for row in rows]
        return {each.name: StoredBrake(each, self.saved(each.id)) for each in identities}

    def saved(self, brake_id: int) -> Saved | None:
        """Return what a brake's supervisor needs to go on, or None if it was never saved."""
        columns = ("memory", *Totals._fields, *MARGIN_COLUMNS)
        for row in self._select("totals", columns, "WHERE brake_id = :brake", brake=brake_id):
            try:
                last_stops = list(self._bookings(brake_id, "AND stops = 1", "DESC", 1))
                return Saved(
                    memory=unpack_memory(row["memory"]),
                    lifetime=record_of(Totals, row),
                    service_record=tuple(self._service_record(brake_id)),
                    last_stop=next(map(booking_of, last_stops), None),
                    margins=margins_of(row),
                )
            except ValueError:
                raise database.DamagedError(self._path, "a brake's state is unreadable") from None
        return None

    def tallies(self, brake_id: int, times_unix_s: Iterable[float]) -> dict[float, Tally]:
        """Return the sum of a brake's bookings that are dated up to each of these times."""
        if self._connection is None:
            return dict.fromkeys(times_unix_s, Tally())
        days = self._padded("days", (*MARGIN_COLUMNS, "first_unix_s", "last_unix_s"))
        query = f"WITH {days}, {self._padded('bookings', Booking._fields)} {_TALLY}"
        tallies = {}
        for unix_s in times_unix_s:
            (row,) = self._rows(query, brake=brake_id, time=unix_s)
            counts = {name: round(row[name]) for name in ("operations", "stops", "estimated_stops")}
            tallies[unix_s] = tally_of(row | counts)
        return tallies

    def last_event_id(self) -> int:
        """Return the highest id of any booking or alarm event, or 0 if there is none."""
        newest = "SELECT max(id) AS id FROM bookings UNION SELECT max(id) FROM alarm_events"
        return max((row["id"] or 0 for row in self._rows(newest)), default=0)

    def bookings(
        self, brake: str, limit: int, stops_only: bool = False, before_id: int | None = None
    ) -> list[StoredBooking]:
        """Return a brake's latest bookings, or those before an id, newest first."""
        condition = f"AND id < {before_id or _ALL:d}" + " AND stops > 0" * stops_only
        rows = self._bookings(self.brake_id(brake), condition, "DESC", limit)
        return [StoredBooking(brake, row["id"], booking_of(row)) for row in rows]

    def all_bookings(self, brake: str) -> Iterator[Booking]:
        """Return a brake's bookings, oldest first, without those that were rolled up."""
        return map(booking_of, self._bookings(self.brake_id(brake), "", "ASC", _ALL))

    def alarm_events(self, brake: str, limit: int = _ALL) -> list[StoredAlarmEvent]:
        """Return a brake's latest alarm events, newest first."""
        return self.find_alarm_events([brake], limit)

    def find_alarm_events(
        self,
        brakes: Iterable[str],
        limit: int,
        *,
        alarms: Iterable[Alarm] = Alarm,
        period_s: tuple[float, float] = (-math.inf, math.inf),
        before_id: int | None = None,
    ) -> list[StoredAlarmEvent]:
        """Return the latest events of these brakes and alarms within a period, newest first."""
        ids = {row["name"]: row["id"] for row in self._rows("SELECT id, name FROM brakes")}
        ids[SERVICE] = SERVICE_ID
        names = {ids[name]: name for name in brakes if name in ids}
        # With many brakes, the + keeps SQLite off their index, which would sort all their rows.
        rest = (
            f"WHERE {'+' * (len(names) > 1)}brake_id IN ({', '.join(map(str, names))})"
            f" AND alarm IN ({', '.join(repr(alarm.key) for alarm in alarms)})"
            " AND unix_s >= :start AND unix_s < :end AND id < :before ORDER BY id DESC LIMIT :limit"
        )
        bounds = {"start": period_s[0], "end": period_s[1], "before": before_id or _ALL}
        columns, events = ("brake_id", *StoredAlarmEvent._fields), []
        for row in self._select("alarm_events", columns, rest, limit=limit, **bounds):
            alarm, action = ALARMS_BY_KEY[row["alarm"]], AlarmAction(row["action"])
            row.update(brake=names[row["brake_id"]], alarm=alarm, action=action)
            events.append(record_of(StoredAlarmEvent, row))
        return events

    def days(self, brake: str, *, rolled_up_only: bool = False) -> list[Day]:
        """Return a brake's totals and means for each UTC day with a booking, oldest first."""
        days = self._padded("days", (*MARGIN_COLUMNS, *FORECAST_COLUMNS))
        bookings = self._padded("bookings", (*Booking._fields, *FORECAST_COLUMNS))
        rows = self._rows(
            f"WITH {days}, {bookings} {_DAYS}",
            brake=self.brake_id(brake),
            last=0 if rolled_up_only else _ALL,
        )
        return [
            record_of(Day, row | {"totals": record_of(Totals, row), "margins": margins_of(row)})
            for row in rows
        ]

    def service_record(self, brake: str) -> list[ServiceEntry]:
        """Return a brake's service entries, oldest first."""
        return list(self._service_record(self.brake_id(brake)))

    def stop_waveform(self, booking_id: int) -> Waveform | None:
        """Return the waveform of a stop, or None if it has none or that is damaged."""
        return self._waveform("bookings", "stop", booking_id)

    def alarm_waveform(self, alarm_event_id: int) -> Waveform | None:
        """Return the waveform of a raised alarm, or None if it has none or that is damaged."""
        return self._waveform("alarm_events", "alarm", alarm_event_id)

    def brake_id(self, brake: str) -> int:
        """Return the id of the brake with this name, or one that no brake has."""
        rows = self._rows("SELECT id FROM brakes WHERE name = :name", name=brake)
        return SERVICE_ID if brake == SERVICE else min((row["id"] for row in rows), default=-1)

    def _bookings(self, brake_id: int, condition: str, order: str, limit: int) -> Iterator[Row]:
        rest = f"WHERE brake_id = :brake {condition} ORDER BY id {order} LIMIT :limit"
        return self._select("bookings", ("id", *Booking._fields), rest, brake=brake_id, limit=limit)

    def _service_record(self, brake_id: int) -> Iterator[ServiceEntry]:
        rest = "WHERE brake_id = :brake ORDER BY number"
        rows = self._select("service_record", SERVICE_ENTRY_COLUMNS, rest, brake=brake_id)
        return map(service_entry_of, rows)

    def _waveform(self, table: str, kind: str, event_id: int) -> Waveform | None:
        rest = (
            "WHERE kind = :kind AND event_id = :event"
            f" AND brake_id = (SELECT brake_id FROM {table} WHERE id = :event)"
        )
        columns = ("column_names", "samples")
        with suppress(ValueError, database.DamagedError):
            (row,) = self._select("waveforms", columns, rest, kind=kind, event=event_id)
            names, blob = row.get("column_names"), row["samples"]
            if isinstance(names, str | None) and isinstance(blob, bytes):  # damage can change types
                return unpack_waveform(names, blob)
        return None

    def _select(
        self, table: str, columns: Iterable[str], rest: str, **values: object
    ) -> Iterator[Row]:
        """Return rows with those of the columns that the table has in this ledger's format."""
        present = [name for name in columns if name in self._columns_of(table)]
        return self._rows(f"SELECT {', '.join(present)} FROM {table} {rest}", **values)

    def _padded(self, table: str, columns: Iterable[str]) -> str:
        """Return a WITH clause that gives the table, as NULL, the columns that its format lacks."""
        absent = (f", NULL AS {name}" for name in columns if name not in self._columns_of(table))
        return f"{table} AS (SELECT *{''.join(absent)} FROM main.{table})"

    def _columns_of(self, table: str) -> set[str]:
        if table not in self._columns:
            listed = self._rows(f"PRAGMA table_info({table})")
            self._columns[table] = {column["name"] for column in listed}
        return self._columns[table]

    def _rows(self, query: str, **values: object) -> Iterator[Row]:
        if self._connection is not None:
            with database.explained(self._path):
                cursor = self._connection.execute(query, values)
                names = [name for name, *_ in cursor.description or ()]
                for row in cursor:
                    yield dict(zip(names, row, strict=True))
