"""Keeps the file bounded, by moving old bookings into daily totals."""

import sqlite3

from brakewatch.config.ledger import LEAST_KEPT_STOPS, LedgerConfig
from brakewatch.ledger.batch import DAY_S
from brakewatch.ledger.rows import FORECAST_COLUMNS

KEPT_ALARM_EVENTS = 10_000  # for each brake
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
DAYS_OF_BOOKINGS = f"""
SELECT {", ".join(f"{value} AS {name}" for name, value in _DAY.items())}
FROM bookings WHERE brake_id = :brake AND id <= :last GROUP BY day
"""
_MOVE_INTO_DAYS = f"""
INSERT INTO days ({DAY_COLUMNS}) {DAYS_OF_BOOKINGS}
ON CONFLICT DO UPDATE SET {", ".join(f"{name} = {name} + excluded.{name}" for name in _SUMS)},
    {", ".join(f"{name} = excluded.{name}" for name in ("last_id", *FORECAST_COLUMNS))}
"""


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
    surplus_id = _id_before_newest(connection, "bookings", brake_id, config.keep_stops)
    oldest = connection.execute(
        "SELECT id, unix_s FROM bookings WHERE brake_id = ? AND id <= ? ORDER BY id LIMIT ?",
        (
            brake_id,
            _id_before_newest(connection, "bookings", brake_id, LEAST_KEPT_STOPS),
            _BOOKINGS_AT_ONCE,
        ),
    )
    last_id = 0
    for booking_id, unix_s in oldest:
        if booking_id > surplus_id and unix_s > now_unix_s - config.keep_days * DAY_S:
            break
        last_id = booking_id
    oldest.close()
    if last_id:
        bounds = {"brake": brake_id, "last": last_id}
        connection.execute(_MOVE_INTO_DAYS, bounds)
        connection.execute("DELETE FROM bookings WHERE brake_id = :brake AND id <= :last", bounds)
    return bool(last_id)


def _id_before_newest(connection: sqlite3.Connection, table: str, brake_id: int, count: int) -> int:
    row = connection.execute(
        f"SELECT id FROM {table} WHERE brake_id = ? ORDER BY id DESC LIMIT 1 OFFSET ?",
        (brake_id, count),
    ).fetchone()
    return int(row[0]) if row else 0
