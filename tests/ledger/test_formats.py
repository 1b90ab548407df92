"""A ledger of every released format opens whole, both before and after its first write."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from brakewatch.ledger import database
from brakewatch.ledger import format as ledger_format
from brakewatch.ledger.batch import Batch
from brakewatch.ledger.history import History
from brakewatch.ledger.ledger import Ledger
from brakewatch_models.commands import Maintain
from brakewatch_models.events import Method, Work
from brakewatch_models.signals import Instant
from brakewatch_models.supervisor import Supervisor
from tests.ledger.bookings import margins_of, totals_of
from tests.support.brakes import WITH_SPEED, make_brake

DUMPS = Path(__file__).parents[1] / "data" / "ledgers"


@pytest.fixture(params=["as_stored", "migrated"])
def supervisor_from(request, tmp_path):
    """Return a function that makes a ledger from a dump, and starts its hoist's supervisor."""

    def restored(version):
        with closing(sqlite3.connect(database.ledger_in(tmp_path))) as connection:
            connection.executescript((DUMPS / f"format-{version}.sql").read_text(encoding="utf-8"))
        if request.param == "migrated":
            with closing(Ledger(tmp_path)) as ledger:
                ledger.commit(Batch())
        saved = Ledger(tmp_path).open().brakes["hoist"].saved
        now = Instant(saved.memory.monotonic_s + 5, saved.memory.unix_s + 5)
        brake = make_brake("BXL-12-10", signals=(*WITH_SPEED, "counter"))
        return Supervisor(brake, now, saved), now

    return restored


def test_every_format_has_a_dump():
    versions = range(1, len(ledger_format.MIGRATIONS) + 1)
    assert {path.name for path in DUMPS.iterdir()} == {f"format-{it}.sql" for it in versions}


def test_format_1_opens_whole(tmp_path, supervisor_from):
    supervisor, _ = supervisor_from(1)
    status = supervisor.status()
    assert (status.lifetime.stops, status.last_stop.method) == (2, Method.MEASURED)
    assert status.forecast.remaining_ratio == pytest.approx(1 / 9, rel=0.001)
    alarms = [state.alarm.key for state in status.alarms]
    assert alarms == ["fails_to_release", "coil_open", "life_low"]
    assert status.energy_low_j == status.energy_high_j == status.fitted.energy_j
    with History(tmp_path) as history:
        assert totals_of(history.days("hoist")) == pytest.approx(status.lifetime)
        assert margins_of(history.days("hoist")) == (0, 0)
        (last,) = history.bookings("hoist", 1)
        assert history.stop_waveform(last.id).samples[0].speed_rpm == 1800


def test_format_2_opens_whole(tmp_path, supervisor_from):
    supervisor, now = supervisor_from(2)
    status = supervisor.status()
    with History(tmp_path) as history:
        (rolled_up,) = history.days("hoist", rolled_up_only=True)
        bookings = list(history.all_bookings("hoist"))
        record = history.service_record("hoist")
        waveform = history.stop_waveform(history.bookings("hoist", 1)[0].id)
    assert (rolled_up.totals.stops, len(bookings)) == (2, 2)
    assert totals_of([rolled_up, *bookings]) == pytest.approx(status.lifetime)
    assert all(it.energy_low_j < it.energy_j < it.energy_high_j for it in bookings)
    assert [entry.work for entry in record] == ["used", "corrected", "replaced", "undo", "tested"]
    assert (waveform.samples[0].speed_rpm, waveform.samples[-1].speed_rpm) == (1800, 0)
    assert [state.alarm.key for state in status.alarms if state.active] == ["life_low"]
    assert status.forecast.remaining_ratio == pytest.approx(1 / 9, rel=0.001)
    assert status.last_proof.torque_nm == 15

    # The replacement was undone, and the correction halves the rolled-up day with its range.
    day_j, (below_j, above_j) = rolled_up.totals.energy_j, rolled_up.margins
    assert (status.energy_low_j, status.fitted.energy_j, status.energy_high_j) == pytest.approx(
        (
            (day_j - below_j) / 2 + sum(it.energy_low_j for it in bookings),
            day_j / 2 + sum(it.energy_j for it in bookings),
            (day_j + above_j) / 2 + sum(it.energy_high_j for it in bookings),
        )
    )
    supervisor.execute(Maintain(Work.UNDO, entry=2), "tester", now)
    assert supervisor.status().fitted.energy_j == pytest.approx(status.lifetime.energy_j)
