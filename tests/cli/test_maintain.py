"""`brakewatch maintain`, on a ledger with days of history and beside a running daemon."""

import asyncio
import json
import shlex
import sys
import time
from contextlib import closing

import pytest

from brakewatch.cli.main import main
from brakewatch.config.ledger import LedgerConfig
from brakewatch.dates import iso_time, now
from brakewatch.ledger.history import History
from brakewatch.ledger.ledger import Ledger
from brakewatch_models.events import Booking, Method, Totals
from brakewatch_models.saved import Memory, Saved
from tests.ledger.bookings import batch_of
from tests.support.daemon import running_daemon
from tests.support.site import STOP_J, Site, brake_table, write_config
from tests.support.waiting import eventually

DAY_S = 86400
FIRST_S = (time.time() // DAY_S - 10) * DAY_S


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line in this process, which is much quicker, and returns what it printed."""

    def run(line, exits=0):
        monkeypatch.setattr(sys, "argv", ["brakewatch", *shlex.split(line)])
        capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            main()
        printed = capsys.readouterr()
        assert ended.value.code == exits, printed
        return printed.err if exits else printed.out

    monkeypatch.chdir(tmp_path)
    return run


def hoist(run):
    return json.loads(run("status --json"))["brakes"]["hoist"]


def store(folder, bookings, config):
    write_config(folder)
    (folder / "data").mkdir()
    lifetime = Totals(*map(sum, zip(*(it.totals for it in bookings), strict=True)))
    with closing(Ledger(folder / "data")) as ledger:
        ledger.open()
        ledger.commit(batch_of(bookings, Saved(Memory(*now()), lifetime)))
        while ledger.roll_up(1, config, time.time()):
            pass


@pytest.fixture
def history(tmp_path):
    """Stores five days of 100 stops of 1 kJ, from 08:00 to 16:15. Four of them are rolled up."""
    times_s = (FIRST_S + day * DAY_S + 28800 + 300 * n for day in range(5) for n in range(100))
    stops = [Booking(unix_s, Method.MEASURED, 1000.0, stops=1) for unix_s in times_s]
    store(tmp_path, stops, LedgerConfig(keep_stops=100))


def at(day, hour=0):
    return iso_time(FIRST_S + day * DAY_S + hour * 3600)


@pytest.mark.usefixtures("history")
def test_rolled_up_days_are_corrected_with_before_and_after_and_undone(run):
    line = f"maintain hoist corrected --factor 10% --from {at(1)} --to {at(3)} --note typo"
    assert "500 kJ now, 320 kJ after this entry" in run(f"{line} --dry-run")
    told = run(line)
    assert "entry 1. Corrected" in told
    assert "500 kJ before, 320 kJ after.\n" in told
    told = run(f"maintain hoist corrected --factor 0 --from {at(3, 12.125)} --note trials")
    assert "320 kJ before, 170 kJ after" in told
    assert "split by time" in told
    assert "170 kJ before, 350 kJ after" in run("maintain hoist undo --entry 1")
    status = hoist(run)
    assert (status["energy_j"], status["lifetime_energy_j"]) == pytest.approx((350e3, 500e3))


@pytest.mark.usefixtures("history")
def test_entries_take_dates_and_units_and_are_repeated_back(run):
    run(f"maintain hoist replaced --date {at(2)}")
    assert hoist(run)["stops"] == 300
    assert "Already used: 20 MJ." in run("maintain hoist used --energy-j '20 MJ'")
    assert "Tested: held 24 N·m, dated" in run(
        f"maintain hoist tested --torque-nm 24Nm --date {at(6)}"
    )
    assert "Inspected.\n" in run(f"maintain hoist inspected --date {time.strftime('%Y-%m-%d')}")
    assert "life_low" in run("maintain hoist measured --gap-mm 1")
    assert "Undid entry 2 (Already used: 20 MJ)" in run("maintain hoist undo --entry 2")
    for line, reason in [
        ("used --energy-j 20,000", "Write 20000"),
        ("inspected --date 31.03.2026", "such as 2026-03-31"),
        ("inspected --date 2999-01-01", "future"),
        ("corrected --factor 0 --note x --from ''", "--from is empty"),
        ("replaced --dry-run", "only for"),
    ]:
        assert reason in run(f"maintain hoist {line}", exits=2)


def test_engagements_at_standstill_do_not_push_out_an_emergency_stop(tmp_path, run):
    static = (Booking(FIRST_S + 10 * n, Method.NO_SLIP, 0.0) for n in range(1, 10_101))
    store(
        tmp_path, [stop := Booking(FIRST_S, Method.MEASURED, 9e3, stops=1), *static], LedgerConfig()
    )
    with History(tmp_path / "data") as history:
        kept = list(history.all_bookings("hoist"))
    assert (kept[0], len(kept)) == (stop, 10_000)
    assert hoist(run)["lifetime_operations"] == 10_101


@pytest.mark.usefixtures("history")
def test_a_start_dated_ten_years_ahead_costs_neither_downtime_nor_stops(tmp_path, run, monkeypatch):
    ahead_s = time.time() + 3650 * DAY_S
    with closing(Ledger(tmp_path / "data")) as ledger:
        ledger.open()
        static = [Booking(time.time(), Method.NO_SLIP, 0.0)] * 200
        ledger.commit(batch_of(static, first_id=1000))
        with monkeypatch.context() as wrong:
            wrong.setattr(time, "time", lambda: ahead_s)
            run("maintain hoist inspected")
        assert not ledger.roll_up(1, LedgerConfig(), ahead_s)
    assert hoist(run)["unsupervised_s"] < 600


async def test_a_reload_records_a_new_inertia_and_its_advice_puts_the_wear_right(tmp_path, run):
    site, right = Site(tmp_path), brake_table("hoist")
    await site.plc.start()
    site.write(right.replace("0.028", "280"))
    try:
        async with running_daemon(site.config) as daemon:

            async def make_stop(number):
                await site.make_stop()
                await eventually(
                    lambda: daemon.feed.snapshot.brakes["hoist"].fitted.stops == number
                )

            await make_stop(1)
            site.write(right)
            assert "changes inertia_kgm2 from 280 to 0.028" in run("check")
            told = await asyncio.to_thread(run, "reload")
            await make_stop(2)
            assert daemon.feed.snapshot.brakes["hoist"].ok_to_start is False
            advice = next(
                it for it in told.splitlines() if it.startswith("warning: hoist: changed")
            )
            await asyncio.to_thread(run, advice.partition(": brakewatch ")[2])
            status = daemon.feed.snapshot.brakes["hoist"]
    finally:
        await site.plc.stop()
    assert status.fitted.energy_j == pytest.approx(2 * STOP_J, rel=1e-3)
    assert (status.ok_to_start, [it for it in status.alarms if it.active]) == (True, [])


@pytest.mark.usefixtures("history")
def test_a_new_scale_is_recorded_without_a_daemon_too(tmp_path, run):
    for scale in (1, 0.1):
        speed = f'signals.speed = {{ address = "holding:5", scale = {scale} }}'
        write_config(tmp_path, brake_table("hoist", keys=speed))
        told = run("maintain hoist inspected")
    assert "changed signals.speed.scale from 1 to 0.1" in told
    assert "corrected --factor 0.01 --to" in told
