import csv
import io
import sqlite3
from contextlib import closing
from pathlib import Path
from random import Random

import pytest

from brakewatch.config.ledger import LedgerConfig
from brakewatch.errors import ServiceError
from brakewatch.ledger import backups, database
from brakewatch.ledger import batch as batches
from brakewatch.ledger import format as ledger_format
from brakewatch.ledger.batch import Batch
from brakewatch.ledger.export import Sheet, write_sheet
from brakewatch.ledger.history import History
from brakewatch.ledger.ledger import Ledger
from brakewatch.ledger.writing import KEPT_WAVEFORMS
from brakewatch_models.errors import InputError
from brakewatch_models.events import Margins, StopWaveform, Totals
from brakewatch_models.supervisor import Supervisor
from tests.ledger.bookings import HOIST, batch_of, margins_of, random_bookings, totals_of
from tests.models.rig import START_UNIX_S, Rig
from tests.support.brakes import WITH_SPEED


@pytest.fixture
def worked():
    rig = Rig(signals=(*WITH_SPEED, "counter"))
    for count in range(1, 15):
        rig.cycle(every_s=9)
        rig.hold(0, counter=count)
    rig.maintain("used", energy_j=8e7, note="'; DROP TABLE brakes; --")
    rig.hold(3, command=True)
    return rig


def test_a_supervisor_comes_back_as_it_was(tmp_path, ledger, worked):
    saved = worked.supervisor.save()
    ledger.commit(batch_of(worked.events, saved))
    contents = Ledger(tmp_path).open()
    assert contents.brakes == {"hoist": (HOIST, saved)}
    assert Supervisor(worked.brake, worked.now, saved).status().alarms == worked.status.alarms


def test_only_the_latest_waveforms_are_kept(tmp_path, ledger, worked):
    ledger.commit(batch_of(worked.events))
    with History(tmp_path) as history:
        waveforms = [history.stop_waveform(stop.id) for stop in history.bookings("hoist", 99)]
        assert history.alarm_waveform(history.alarm_events("hoist")[0].id).samples
    assert [each is not None for each in waveforms] == [True] * KEPT_WAVEFORMS + [False] * 4
    *_, (_, (origin_s, samples)) = (e for e in worked.events if isinstance(e, StopWaveform))
    for stored, seen in zip(waveforms[0].samples, samples, strict=True):
        assert stored == pytest.approx(seen._replace(time_s=seen.time_s - origin_s), abs=1e-3)


def test_a_commit_that_is_tried_again_books_nothing_twice(tmp_path, ledger, worked):
    batch = batch_of(worked.events, worked.supervisor.save())
    ledger.commit(batch)
    ledger.commit(batch)
    with History(tmp_path) as history:
        assert totals_of(history.days("hoist")) == pytest.approx(worked.status.lifetime)
        assert len(history.service_record("hoist")) == 1


@pytest.mark.parametrize(
    "change", ["UPDATE service_record SET note = ''", "DELETE FROM service_record"]
)
def test_the_service_record_cannot_be_overwritten(tmp_path, ledger, worked, change):
    ledger.commit(batch_of(worked.events))
    with (
        closing(sqlite3.connect(database.ledger_in(tmp_path))) as connection,
        pytest.raises(sqlite3.IntegrityError),
    ):
        connection.execute(change)


@pytest.mark.parametrize(
    ("config", "now_days", "kept"),
    [
        (LedgerConfig(keep_stops=700), 30, 700),
        (LedgerConfig(keep_days=10), 30, 999),
        (LedgerConfig(), 9999, 100),
    ],
)
def test_rolling_up_keeps_each_days_totals(tmp_path, ledger, config, now_days, kept):
    bookings = random_bookings(3000, days=30)
    ledger.commit(batch_of(bookings))
    with History(tmp_path) as history:
        before = history.days("hoist")
    while ledger.roll_up(1, config, START_UNIX_S + now_days * 86400):
        pass
    with History(tmp_path) as history:
        assert len(history.bookings("hoist", 9999)) == kept
        after = history.days("hoist")
    assert totals_of(after) == pytest.approx(totals_of(bookings), rel=1e-12)
    assert margins_of(after) == pytest.approx(margins_of(bookings), rel=1e-12)
    for day, same in zip(before, after, strict=True):
        assert (*day.totals, day.torque_nm) == pytest.approx((*same.totals, same.torque_nm))


def test_the_file_stays_bounded(tmp_path, ledger):
    sizes = []
    for turn in range(6):
        ledger.commit(batch_of(random_bookings(3000, days=1), first_id=1 + 3000 * turn))
        while ledger.roll_up(1, LedgerConfig(keep_stops=100), START_UNIX_S):
            pass
        ledger.close()
        sizes.append(database.ledger_in(tmp_path).stat().st_size)
    assert sizes[-1] <= 1.1 * sizes[1]


def test_a_backlog_past_its_limit_loses_detail_but_no_joule(tmp_path, ledger, monkeypatch):
    monkeypatch.setattr(batches, "MAX_BACKLOG_EVENTS", 50)
    bookings, backlog = random_bookings(400, days=3), Batch()
    later = Batch()
    later.append(batch_of(bookings[200:], first_id=201))
    backlog.append(batch_of(bookings[:200]))
    backlog.append(later)
    assert len(backlog.entries) == 50
    ledger.commit(backlog)
    with History(tmp_path) as history:
        assert totals_of(history.days("hoist")) == pytest.approx(totals_of(bookings))
        assert margins_of(history.days("hoist")) == pytest.approx(margins_of(bookings))


def test_the_range_survives_a_restart_a_replacement_and_its_undoing(tmp_path, ledger):
    rig = Rig()

    def restart(energy_j=0.0):
        """Adds wear whose range is from 10% below to 20% above, and returns the total's range."""
        saved = rig.supervisor.save()
        saved.lifetime = saved.lifetime.plus(Totals(1, 1, 0, energy_j))
        saved.margins = saved.margins.plus(Margins(0.1 * energy_j, 0.2 * energy_j))
        ledger.commit(batch_of(rig.events, saved))
        rig.supervisor = Supervisor(
            rig.brake, rig.now, Ledger(tmp_path).open().brakes["hoist"].saved
        )
        return rig.status.energy_low_j, rig.status.energy_high_j

    assert restart(1000.0) == pytest.approx((900, 1200))
    rig.maintain("replaced")
    assert restart(100.0) == pytest.approx((90, 120))
    rig.maintain("undo")
    assert restart() == pytest.approx((990, 1320))


def test_the_exported_range_adds_up_across_days_and_bookings_without_one(tmp_path, ledger):
    bookings = random_bookings(300, days=3)
    for index in (0, -1):
        bookings[index] = bookings[index]._replace(energy_low_j=None, energy_high_j=None)
    ledger.commit(batch_of(bookings))
    assert ledger.roll_up(1, LedgerConfig(keep_stops=100), START_UNIX_S)
    energy_j, (below_j, above_j) = totals_of(bookings).energy_j, margins_of(bookings)
    for sheet in (Sheet.STOPS, Sheet.DAYS):
        with History(tmp_path) as history:
            write_sheet(file := io.StringIO(), sheet, history, ["hoist"], decimal_comma=False)
        rows = list(csv.DictReader(file.getvalue().splitlines()))
        sums = [sum(float(row[f"energy_{end}_j"]) for row in rows) for end in ("low", "high")]
        assert sums == pytest.approx([energy_j - below_j, energy_j + above_j])


def test_a_power_cut_at_any_byte_of_the_log_leaves_whole_commits(tmp_path, ledger):
    rig, path = Rig(signals=("command",)), database.ledger_in(tmp_path)
    for count in range(1, 9):
        rig.cycle()
        ledger.commit(batch_of(rig.bookings[-1:], rig.supervisor.save(), first_id=count))
    log, counts = Path(f"{path}-wal").read_bytes(), []
    for cut in sorted(Random(1).sample(range(len(log)), 30)):
        (folder := tmp_path / str(cut)).mkdir()
        database.ledger_in(folder).write_bytes(path.read_bytes())
        Path(f"{database.ledger_in(folder)}-wal").write_bytes(log[:cut].ljust(len(log), b"\xff"))
        hoist = Ledger(folder).open().brakes.get("hoist")
        with History(folder) as history:
            booked = totals_of(history.days("hoist"))
        assert booked == pytest.approx(hoist.saved.lifetime if hoist else Totals())
        counts.append(booked.stops)
    assert counts == sorted(counts)
    assert len(set(counts)) > 5


DAMAGE = {
    "emptied": lambda content: b"",
    "overwritten": lambda content: b"not a database" * 500,
    "cut short": lambda content: content[: len(content) // 2],
    "holed": lambda content: content[:-12288] + bytes(8192) + content[-4096:],
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_ledger_is_refused_untouched_and_a_backup_brings_it_back(
    tmp_path, ledger, damage
):
    bookings, path = random_bookings(2000, days=2), database.ledger_in(tmp_path)
    ledger.commit(batch_of(bookings))
    sound = backups.rotate(tmp_path, 3, START_UNIX_S)
    backups.rotate(tmp_path, 3, START_UNIX_S - 1e6).write_bytes(b"rotten")
    ledger.close()
    path.write_bytes(damaged := DAMAGE[damage](path.read_bytes()))

    with pytest.raises(ServiceError, match="brakewatch restore"):
        Ledger(tmp_path).open()
    with pytest.raises(ServiceError):
        backups.rotate(tmp_path, 1, START_UNIX_S)
    used, aside = backups.restore(tmp_path, None)
    assert (used, aside.read_bytes()) == (sound, damaged)
    Ledger(tmp_path).open()
    with History(tmp_path) as history:
        assert totals_of(history.days("hoist")) == pytest.approx(totals_of(bookings))


def test_a_missing_ledger_is_not_begun_again_beside_its_backups(tmp_path, ledger):
    backups.rotate(tmp_path, 3, START_UNIX_S)
    database.ledger_in(tmp_path).unlink()
    with pytest.raises(ServiceError, match="is missing"):
        Ledger(tmp_path).open()


def test_a_bad_backup_replaces_nothing(tmp_path, ledger):
    (bad := tmp_path / "bad.sqlite").write_text("nonsense" * 100)
    with pytest.raises(InputError, match="no sound backup"):
        backups.restore(tmp_path, bad)
    assert Ledger(tmp_path).open().brakes == {}


def test_an_older_format_is_migrated_and_a_newer_one_refused(tmp_path, ledger, worked, monkeypatch):
    ledger.commit(batch_of(worked.events, worked.supervisor.save()))
    before = Ledger(tmp_path).open()
    with monkeypatch.context() as next_release:
        next_release.setattr(
            ledger_format, "MIGRATIONS", [*ledger_format.MIGRATIONS, "CREATE TABLE more (x);"]
        )
        with closing(Ledger(tmp_path)) as newer:
            assert newer.open() == before
            newer.commit(Batch())
        assert Ledger(tmp_path).open() == before
    with pytest.raises(ServiceError, match="newer brakewatch"):
        Ledger(tmp_path).open()
