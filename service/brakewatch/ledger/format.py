"""Define the ledger's tables.

Each script leads from one format to the next, and a released one is never edited. Older formats are
also read without migrating them, so a script should only add to what is there.
"""

import sqlite3

APPLICATION_ID = 0x42724B57  # "BrKW"

# A brake's totals always equal the sum of its days and its bookings: a booking moves into its day
# when it is rolled up. Bookings and alarm events share one series of ids.
_VERSION_1 = """
CREATE TABLE brakes (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    model TEXT NOT NULL,
    signature TEXT NOT NULL,
    slot INTEGER,
    renamed_from TEXT,
    entries_seen INTEGER NOT NULL
);
CREATE TABLE totals (
    brake_id INTEGER PRIMARY KEY,
    operations INTEGER NOT NULL,
    stops INTEGER NOT NULL,
    estimated_stops INTEGER NOT NULL,
    energy_j REAL NOT NULL,
    memory TEXT NOT NULL
);
CREATE TABLE bookings (
    id INTEGER PRIMARY KEY,
    brake_id INTEGER NOT NULL,
    unix_s REAL NOT NULL,
    method TEXT NOT NULL,
    energy_j REAL NOT NULL,
    operations INTEGER NOT NULL,
    stops INTEGER NOT NULL,
    estimated INTEGER NOT NULL,
    speed_rpm REAL,
    torque_nm REAL,
    braking_time_s REAL,
    angle_deg REAL,
    engage_time_s REAL,
    release_time_s REAL,
    resolution_s REAL,
    remaining_ratio REAL,
    air_gap_mm REAL
);
CREATE INDEX bookings_by_brake ON bookings (brake_id, id, stops);
CREATE TABLE days (
    brake_id INTEGER NOT NULL,
    day INTEGER NOT NULL,
    operations INTEGER NOT NULL,
    stops INTEGER NOT NULL,
    estimated_stops INTEGER NOT NULL,
    energy_j REAL NOT NULL,
    torque_sum_nm REAL NOT NULL DEFAULT 0,
    torques INTEGER NOT NULL DEFAULT 0,
    engage_sum_s REAL NOT NULL DEFAULT 0,
    engage_times INTEGER NOT NULL DEFAULT 0,
    release_sum_s REAL NOT NULL DEFAULT 0,
    release_times INTEGER NOT NULL DEFAULT 0,
    last_id INTEGER NOT NULL DEFAULT 0,
    remaining_ratio REAL,
    air_gap_mm REAL,
    PRIMARY KEY (brake_id, day)
) WITHOUT ROWID;
CREATE TABLE alarm_events (
    id INTEGER PRIMARY KEY,
    brake_id INTEGER NOT NULL,
    unix_s REAL NOT NULL,
    alarm TEXT NOT NULL,
    action TEXT NOT NULL,
    message TEXT NOT NULL,
    user TEXT NOT NULL,
    note TEXT NOT NULL,
    shelved_until_unix_s REAL
);
CREATE INDEX alarm_events_by_brake ON alarm_events (brake_id, id);
CREATE TABLE waveforms (
    brake_id INTEGER NOT NULL,
    kind TEXT NOT NULL,
    event_id INTEGER NOT NULL,
    samples BLOB NOT NULL,
    UNIQUE (brake_id, kind, event_id)
);
CREATE TABLE service_record (
    brake_id INTEGER NOT NULL,
    number INTEGER NOT NULL,
    unix_s REAL NOT NULL,
    work TEXT NOT NULL,
    user TEXT NOT NULL,
    note TEXT NOT NULL,
    operations INTEGER NOT NULL,
    stops INTEGER NOT NULL,
    estimated_stops INTEGER NOT NULL,
    lifetime_energy_j REAL NOT NULL,
    age_s REAL NOT NULL,
    model TEXT NOT NULL,
    gap_mm REAL,
    rotor_mm REAL,
    energy_j REAL,
    undoes INTEGER,
    former_model TEXT,
    PRIMARY KEY (brake_id, number)
) WITHOUT ROWID;
CREATE TRIGGER service_record_is_never_changed BEFORE UPDATE ON service_record
    BEGIN SELECT RAISE(ABORT, 'a correction is a new entry'); END;
CREATE TRIGGER service_record_is_never_cut BEFORE DELETE ON service_record
    BEGIN SELECT RAISE(ABORT, 'a correction is a new entry'); END;
"""

# A waveform names its columns. Those from format 1 keep their layout, and have NULL here.
# Margins add up as totals do. What format 1 booked has no range, and so adds nothing to them.
# An entry's `period` and `memory_before` are JSON. A day without its first and last time is whole.
_VERSION_2 = """
ALTER TABLE waveforms ADD COLUMN column_names TEXT;
ALTER TABLE bookings ADD COLUMN energy_low_j REAL;
ALTER TABLE bookings ADD COLUMN energy_high_j REAL;
ALTER TABLE bookings ADD COLUMN load_torque_nm REAL;
ALTER TABLE bookings ADD COLUMN air_gap_low_mm REAL;
ALTER TABLE bookings ADD COLUMN air_gap_high_mm REAL;
ALTER TABLE bookings ADD COLUMN air_gap_by_energy_mm REAL;
ALTER TABLE bookings ADD COLUMN air_gap_by_timing_mm REAL;
ALTER TABLE days ADD COLUMN air_gap_low_mm REAL;
ALTER TABLE days ADD COLUMN air_gap_high_mm REAL;
ALTER TABLE days ADD COLUMN air_gap_by_energy_mm REAL;
ALTER TABLE days ADD COLUMN air_gap_by_timing_mm REAL;
ALTER TABLE totals ADD COLUMN margin_below_j REAL NOT NULL DEFAULT 0;
ALTER TABLE totals ADD COLUMN margin_above_j REAL NOT NULL DEFAULT 0;
ALTER TABLE days ADD COLUMN margin_below_j REAL NOT NULL DEFAULT 0;
ALTER TABLE days ADD COLUMN margin_above_j REAL NOT NULL DEFAULT 0;
ALTER TABLE service_record ADD COLUMN margin_below_j REAL NOT NULL DEFAULT 0;
ALTER TABLE service_record ADD COLUMN margin_above_j REAL NOT NULL DEFAULT 0;
ALTER TABLE service_record ADD COLUMN date_unix_s REAL;
ALTER TABLE service_record ADD COLUMN torque_nm REAL;
ALTER TABLE service_record ADD COLUMN held_operations INTEGER;
ALTER TABLE service_record ADD COLUMN factor REAL;
ALTER TABLE service_record ADD COLUMN from_unix_s REAL;
ALTER TABLE service_record ADD COLUMN to_unix_s REAL;
ALTER TABLE service_record ADD COLUMN period TEXT;
ALTER TABLE service_record ADD COLUMN energy_before_j REAL;
ALTER TABLE service_record ADD COLUMN energy_after_j REAL;
ALTER TABLE service_record ADD COLUMN memory_before TEXT;
ALTER TABLE days ADD COLUMN first_unix_s REAL;
ALTER TABLE days ADD COLUMN last_unix_s REAL;
"""

MIGRATIONS = [_VERSION_1, _VERSION_2]
SERVICE_ID = 0  # the brake_id of what belongs to the service itself


def version_of(connection: sqlite3.Connection) -> int:
    """Return the number of the ledger's format, which is 0 for a new file."""
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    return version


def migrate(connection: sqlite3.Connection) -> None:
    """Bring the ledger to today's format.

    Each step is one transaction, so a power cut leaves a whole format.
    """
    for version in range(version_of(connection), len(MIGRATIONS)):
        connection.executescript(
            f"BEGIN IMMEDIATE; {MIGRATIONS[version]} PRAGMA application_id = {APPLICATION_ID};"
            f" PRAGMA user_version = {version + 1}; COMMIT;"
        )
