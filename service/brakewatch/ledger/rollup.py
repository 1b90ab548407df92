"""Keep the file bounded, by moving old bookings into daily totals."""

import json
import sqlite3

from brakewatch.config.ledger import LEAST_KEPT_STOPS, LedgerConfig
from brakewatch.ledger.batch import DAY_S
from brakewatch.ledger.rows import FORECAST_COLUMNS
from brakewatch_models.clock import LONGEST_DOWNTIME_S

KEPT_ALARM_EVENTS = 10_000  # for each brake
_KEPT_LATEST = LEAST_KEPT_STOPS // 2  # of any kind, so that the latest operations still show
_BOOKINGS_AT_ONCE = 1000  # so that a commit never waits long behind a roll-up

# Each column of `days`, and how it follows from one day's bookings.
_SUMS = {
    "operations": "sum(operations)",
    "stops": "sum(stops)",
    "estimated_stops": "sum(stops * estimated)",
    "energy_j": "total(energy_j)",
    "margin_below_j": "total(energy_j - energy_low_j)",
    "margin_above_j": "total(energy_high_j - energy_j)",
    "torque_sum_nm": "total(torque_nm)",
    "torques": "count(torque_nm)",
    "engage_sum_s": "total(engage_time_s)",
    "engage_times": "count(engage_time_s)",
    "release_sum_s": "total(release_time_s)",
    "release_times": "count(release_time_s)",
}
_DAY = {
    "brake_id": "brake_id",
    "day": f"CAST(unix_s / {DAY_S} AS INTEGER)",
    **_SUMS,
    # Beside max(), SQLite takes the bare columns from that very row: the day's last booking.
    "last_id": "max(id)",
    **{name: name for name in FORECAST_COLUMNS},
}
DAY_COLUMNS = ", ".join(_DAY)
_DAYS_WHERE = f"""
SELECT {", ".join(f"{value} AS {name}" for name, value in _DAY.items())}
FROM bookings WHERE brake_id = :brake AND {{}} GROUP BY day
"""
DAYS_OF_BOOKINGS = _DAYS_WHERE.format("id <= :last")
_CHOSEN = "id IN (SELECT value FROM json_each(:ids))"
# Bookings are not rolled up in their order, so the day may already hold a later one.
_LATEST = [
    f"{name} = iif(excluded.last_id > last_id, excluded.{name}, {name})"
    for name in ("last_id", *FORECAST_COLUMNS)
]
_MOVE_INTO_DAYS = f"""
INSERT INTO days ({DAY_COLUMNS}, first_unix_s, last_unix_s)
SELECT * FROM ({_DAYS_WHERE.format(_CHOSEN)}) JOIN (
    SELECT {_DAY["day"]} AS day, min(unix_s), max(unix_s) FROM bookings WHERE {_CHOSEN} GROUP BY day
) USING (day) WHERE true
ON CONFLICT DO UPDATE SET {", ".join(f"{name} = {name} + excluded.{name}" for name in _SUMS)},
    {", ".join(_LATEST)}, first_unix_s = min(first_unix_s, excluded.first_unix_s),
    last_unix_s = max(last_unix_s, excluded.last_unix_s)
"""
_IS_STATIC = "stops = 0 AND energy_j = 0"


def roll_up(
    connection: sqlite3.Connection, brake_id: int, config: LedgerConfig, now_unix_s: float
) -> bool:
    """Delete a brake's surplus alarm events, and move some old bookings into daily totals.

    Returns True if it moved any, since there may then be more to move.
    """
    connection.execute(
        "DELETE FROM alarm_events WHERE brake_id = ? AND id <= ?",
        (brake_id, _id_before_newest(connection, "alarm_events", brake_id, KEPT_ALARM_EVENTS)),
    )
    oldest_unix_s = now_unix_s - _date_error_s(connection, brake_id) - config.keep_days * DAY_S
    ids = _too_old(connection, brake_id, oldest_unix_s)
    ids = ids or _too_many(connection, brake_id, config.keep_stops)
    if ids:
        chosen = {"brake": brake_id, "ids": json.dumps(ids)}
        connection.execute(_MOVE_INTO_DAYS, chosen)
        connection.execute(f"DELETE FROM bookings WHERE {_CHOSEN}", chosen)
    return bool(ids)


def _too_old(connection: sqlite3.Connection, brake_id: int, oldest_unix_s: float) -> list[int]:
    last_id = _id_before_newest(connection, "bookings", brake_id, LEAST_KEPT_STOPS)
    rows = connection.execute(
        "SELECT id FROM (SELECT id, unix_s FROM bookings WHERE brake_id = ? AND id <= ?"
        " ORDER BY id LIMIT ?) WHERE unix_s <= ?",
        (brake_id, last_id, _BOOKINGS_AT_ONCE, oldest_unix_s),
    )
    return [booking_id for (booking_id,) in rows]


def _too_many(connection: sqlite3.Connection, brake_id: int, most: int) -> list[int]:
    """Return surplus bookings. Engagements at standstill go before any that wore the brake."""
    counting = "SELECT count(*) FROM bookings WHERE brake_id = ?"
    surplus = connection.execute(counting, (brake_id,)).fetchone()[0] - most
    if surplus <= 0:
        return []
    last_id = _id_before_newest(connection, "bookings", brake_id, _KEPT_LATEST)
    for condition in (_IS_STATIC, "true"):
        rows = connection.execute(
            f"SELECT id FROM bookings WHERE brake_id = ? AND id <= ? AND {condition}"
            " ORDER BY id LIMIT ?",
            (brake_id, last_id, min(surplus, _BOOKINGS_AT_ONCE)),
        ).fetchall()
        if rows:
            break
    return [booking_id for (booking_id,) in rows]


def _date_error_s(connection: sqlite3.Connection, brake_id: int) -> float:
    """Return by how much the date has leapt further than the brake's supervisor believes."""
    row = connection.execute(
        "SELECT total(json_extract(value, '$.step_s')) FROM totals,"
        " json_each(iif(json_valid(memory), memory, '{}'), '$.dates.steps')"
        " WHERE brake_id = ? AND json_extract(value, '$.step_s') > ?",
        (brake_id, LONGEST_DOWNTIME_S),
    ).fetchone()
    return float(row[0])


def _id_before_newest(connection: sqlite3.Connection, table: str, brake_id: int, count: int) -> int:
    row = connection.execute(
        f"SELECT id FROM {table} WHERE brake_id = ? ORDER BY id DESC LIMIT 1 OFFSET ?",
        (brake_id, count),
    ).fetchone()
    return int(row[0]) if row else 0
