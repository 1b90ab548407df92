"""Nothing that only adds detail can fail a commit, or keep the ledger from being read."""

import math
import sqlite3
from collections import namedtuple
from contextlib import closing
from dataclasses import fields, is_dataclass, replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from structlog.testing import capture_logs

from brakewatch.config.ledger import LedgerConfig
from brakewatch.errors import ServiceError
from brakewatch.ledger import database
from brakewatch.ledger.history import History
from brakewatch.ledger.ledger import Ledger
from brakewatch.ledger.memory import pack_memory, unpack_memory
from brakewatch.ledger.waveforms import pack_waveform, unpack_waveform
from brakewatch.outputs.charts.figures import waveform_chart
from brakewatch_models.alarms import Alarm
from brakewatch_models.events import (
    AlarmAction,
    AlarmEvent,
    AlarmState,
    AlarmWaveform,
    Booking,
    Method,
    StopWaveform,
    Totals,
    Waveform,
)
from brakewatch_models.saved import (
    LastOpen,
    Memory,
    Saved,
    SavedAlarm,
    SavedCounter,
    SavedHeat,
    SavedTimes,
    SavedUsage,
)
from brakewatch_models.signals import Sample
from brakewatch_models.status import Forecast
from tests.ledger.bookings import batch_of, random_bookings

STOP = Booking(1.8e9, Method.MEASURED, 500.0, stops=1)
RAISED = AlarmEvent(AlarmAction.RAISED, AlarmState(Alarm.COIL_OPEN, changed_unix_s=1.8e9))
SAVED = Saved(Memory(1.0, 1.8e9), Totals(1, 1, 0, 500.0), last_stop=STOP)
SOUND = Waveform(0.0, (Sample(0.0, 1.5, 1800.0, True), Sample(0.5, None, 0.0, False)))
NOT_FINITE = [math.inf, -math.inf, math.nan]
FORMAT_1 = Path(__file__).parents[1] / "data" / "ledgers" / "format-1.sql"


def change(data_dir, script):
    with closing(sqlite3.connect(database.ledger_in(data_dir))) as connection:
        connection.executescript(script)


def commit(ledger, stop_waveform=SOUND):
    waveforms = [StopWaveform(STOP.unix_s, stop_waveform), AlarmWaveform(Alarm.COIL_OPEN, SOUND)]
    with capture_logs() as logs:
        ledger.commit(batch_of([STOP, RAISED, *waveforms], SAVED))
    return [line["event"] for line in logs]


def stored_waveforms(data_dir):
    with History(data_dir) as history:
        assert history.saved(1) == SAVED
        assert [event.alarm for event in history.alarm_events("hoist")] == [Alarm.COIL_OPEN]
        return history.stop_waveform(1), history.alarm_waveform(2)


@pytest.mark.parametrize("reading", [3.4028235e38 * 60, -1e300, 10**400, None, *NOT_FINITE])
def test_a_reading_that_does_not_fit_is_stored_as_unknown(tmp_path, ledger, reading):
    samples = (Sample(0.0, speed_rpm=reading, command=True), Sample(1.0, speed_rpm=5.0))
    assert commit(ledger, Waveform(0.0, samples)) == []
    stored, _ = stored_waveforms(tmp_path)
    assert stored.samples == (Sample(0.0, command=True), Sample(1.0, speed_rpm=5.0))


@pytest.mark.parametrize(
    "samples", [(), (Sample(math.nan),), (Sample(1e300),), (Sample(0.0, speed_rpm="fast"),)]
)
def test_a_waveform_that_cannot_be_packed_is_dropped_alone(tmp_path, ledger, samples):
    assert commit(ledger, Waveform(0.0, samples)) == ["a waveform was dropped"]
    assert stored_waveforms(tmp_path) == (None, SOUND)


def test_waveforms_on_a_damaged_page_are_dropped_and_the_rest_is_booked(tmp_path, ledger):
    commit(ledger)
    ledger.close()
    path = database.ledger_in(tmp_path)
    with closing(sqlite3.connect(path)) as connection:
        query = "SELECT rootpage, page_size FROM sqlite_master, pragma_page_size WHERE name = ?"
        page, size = connection.execute(query, ["waveforms"]).fetchone()
    with path.open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)
    change(tmp_path, "DELETE FROM totals; DELETE FROM bookings; DELETE FROM alarm_events")
    assert commit(ledger) == ["waveforms were dropped"]
    assert stored_waveforms(tmp_path) == (None, None)


def test_a_booking_that_cannot_be_written_still_fails_the_commit(tmp_path, ledger):
    change(tmp_path, "DROP TABLE bookings")
    with pytest.raises(ServiceError):
        commit(ledger)


@pytest.mark.parametrize(
    "damage",
    [
        "samples = x''",
        "samples = substr(samples, 1, length(samples) - 4)",
        "samples = zeroblob(length(samples))",
        "samples = 'some words'",
        "samples = CAST(x'ffff' AS TEXT)",
        "samples = 7",
        "column_names = replace(column_names, 'speed_rpm', 'ambient_c')",
        "column_names = x'ff'",
        "column_names = NULL",
    ],
)
def test_a_damaged_waveform_reads_as_absent(tmp_path, ledger, damage):
    commit(ledger)
    change(tmp_path, f"UPDATE waveforms SET {damage} WHERE kind = 'stop'")
    assert stored_waveforms(tmp_path) == (None, SOUND)


@given(st.data())
def test_a_waveform_of_format_1_with_any_bytes_changed_is_refused_or_can_be_drawn(data):
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.executescript(FORMAT_1.read_text(encoding="utf-8"))
        blob = bytearray(connection.execute("SELECT samples FROM waveforms").fetchone()[0])
    start, noise = data.draw(st.integers(0, len(blob))), data.draw(st.binary(max_size=60))
    blob[start : start + len(noise)] = noise
    try:
        waveform = unpack_waveform(None, bytes(blob))
    except ValueError:
        return
    assert "<svg" in waveform_chart(waveform)


def test_waveform_columns_are_found_by_name_and_unknown_ones_skipped():
    other = namedtuple("Other", "pressure_bar command time_s speed_rpm")
    packed = pack_waveform(Waveform(10.0, (other(6.0, True, 10.5, 900.0),)))
    (sample,) = unpack_waveform(*packed).samples
    assert (sample, sample.command is True) == (Sample(0.5, speed_rpm=900.0, command=True), True)


def test_rows_are_written_and_read_by_name_whatever_the_order_of_columns(tmp_path, ledger):
    for table, column in (("bookings", "speed_rpm"), ("days", "air_gap_mm"), ("brakes", "slot")):
        change(
            tmp_path,
            f"ALTER TABLE {table} DROP COLUMN {column}; ALTER TABLE {table} ADD COLUMN later;"
            f" ALTER TABLE {table} ADD COLUMN {column};",
        )
    bookings = [each._replace(speed_rpm=900.0) for each in random_bookings(150, days=1)]
    ledger.commit(batch_of(bookings))
    assert ledger.roll_up(1, LedgerConfig(keep_stops=100), bookings[0].unix_s)
    with History(tmp_path) as history:
        assert list(history.all_bookings("hoist")) == bookings[50:]
        assert sum(day.totals.stops for day in history.days("hoist")) == 150
        assert history.brakes()["hoist"].identity.slot == 0


def test_optional_numbers_that_are_not_finite_are_unknown_and_roll_up(tmp_path, ledger):
    optional = [name for name, default in Booking._field_defaults.items() if default is None]
    batch = batch_of([STOP._replace(**dict.fromkeys(optional, bad)) for bad in NOT_FINITE * 40])
    forecast = Forecast(remaining_ratio=-math.inf, air_gap_mm=math.inf)
    batch.entries = [entry._replace(forecast=forecast) for entry in batch.entries]
    ledger.commit(batch)
    assert ledger.roll_up(1, LedgerConfig(keep_stops=100), STOP.unix_s)
    with History(tmp_path) as history:
        assert list(history.all_bookings("hoist")) == [STOP] * 100
        (day,) = history.days("hoist")
    assert (day.totals.stops, day.torque_nm, day.remaining_ratio, day.air_gap_mm) == (
        *(120, None, None, None),
    )


MEMORY = Memory(
    1.0,
    1.8e9,
    unsupervised_s=4.0,
    alarms={"life_low": SavedAlarm(True, True, True, "low", 1.0, 1.0, 9.0, "fitter", "")},
    last_open=LastOpen(1.0, 1800.0, None),
    counter=SavedCounter("plc", 7.0, 1.0, 0),
    heat=SavedHeat(0.5, 3.0, 2.0),
    usage=SavedUsage({3: 500.0, 4: 600.0}, 2, 2, 550.0, 550.0, 1.0),
    release_times=SavedTimes(0.1, 0.02, (0.1, 0.2), (0.02, 0.02)),
)


def spoiled(value, bad):
    """Yields a copy for each float in the value, with that float replaced."""
    if isinstance(value, float):
        yield bad
    elif isinstance(value, tuple) and value:
        yield (bad, *value[1:])
    elif isinstance(value, dict):
        yield from (value | {key: each} for key in value for each in spoiled(value[key], bad))
    elif is_dataclass(value):
        for name in (field.name for field in fields(value)):
            yield from (replace(value, **{name: it}) for it in spoiled(getattr(value, name), bad))


@pytest.mark.parametrize("bad", NOT_FINITE)
def test_a_number_in_the_memory_that_is_not_finite_costs_only_its_own_part(bad):
    tried = 0
    for name in {field.name for field in fields(Memory)} - {"monotonic_s", "unix_s"}:
        for part in spoiled(getattr(MEMORY, name), bad):
            found = unpack_memory(pack_memory(replace(MEMORY, **{name: part})))
            assert replace(found, **{name: getattr(MEMORY, name)}) == MEMORY
            assert len(found.release_times.recent_s) == len(found.release_times.resolutions_s)
            assert found.usage.stops == 2
            tried += 1
    assert tried > 20


@pytest.mark.parametrize("memory", ["", "null", "{}", '{"monotonic_s": 1, "unix_s": "x"}'])
def test_a_damaged_memory_is_still_refused(tmp_path, ledger, memory):
    commit(ledger)
    change(tmp_path, f"UPDATE totals SET memory = '{memory}'")
    with pytest.raises(ServiceError, match="state is unreadable"):
        Ledger(tmp_path).open()


def test_a_message_with_an_undecodable_path_is_stored(tmp_path, ledger):
    message = "/srv/K\udcf6ln is full"
    alarm = replace(MEMORY.alarms["life_low"], message=message)
    memory = replace(MEMORY, alarms={"life_low": alarm}, unsupervised_s=math.nan)
    event = RAISED._replace(state=RAISED.state._replace(message=message))
    ledger.commit(batch_of([event], Saved(memory)))
    with History(tmp_path) as history:
        assert history.alarm_events("hoist")[0].message == "/srv/K?ln is full"
        assert history.saved(1).memory.alarms["life_low"].message == "/srv/K?ln is full"
