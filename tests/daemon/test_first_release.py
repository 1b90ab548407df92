"""A data folder that the first release wrote, against what that release reported of it."""

import asyncio
import csv
import json
import os
import shutil
import sys
from datetime import datetime
from pathlib import Path

import aiohttp
import pytest

from brakewatch.dates import iso_time
from brakewatch.ledger.format import MIGRATIONS
from brakewatch.ledger.history import History
from tests.outputs.web.asking import ask, basic
from tests.support.cli import brakewatch, brakewatch_json
from tests.support.daemon import daemon_process
from tests.support.site import query
from tests.support.waiting import eventually

RELEASE = Path(__file__).parents[1] / "data" / "first-release"
# These follow from the present moment, and are not stored.
OF_THE_MOMENT = (
    "state",
    "ok_to_start",
    "signals",
    "duty_ratio",
    "unsupervised_s",
    "due_date",
    "energy_per_day_j",
)


def reported(name):
    return json.loads((RELEASE / "expected" / f"{name}.json").read_text(encoding="utf-8"))


def unix_s(iso_time):
    return datetime.fromisoformat(iso_time).timestamp()


@pytest.fixture
def env(site):
    """Installs the folder. Programs with this environment run an hour after it was written."""
    shutil.copytree(RELEASE / "data", site.folder / "data")
    shutil.copy(RELEASE / "brakewatch.toml", site.config)
    (site.folder / "clock").mkdir()
    (site.folder / "clock" / "sitecustomize.py").write_text(
        "import time\n"
        f"offset_s = {unix_s(reported('status')['time']) + 3600} - time.monotonic()\n"
        "time.time = lambda: time.monotonic() + offset_s\n"
    )
    paths = filter(None, [str(site.folder / "clock"), os.environ.get("PYTHONPATH")])
    return {"PYTHONPATH": os.pathsep.join(paths), "BRAKEWATCH_SOURCES__PLC__URL": site.plc.url}


def run(site, env, *args):
    result = brakewatch(*args, cwd=site.folder, env=env)
    assert result.returncode == 0, result.stderr


def assert_holds(found, expected):
    """Later releases may add keys."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(found[key], value)
    elif isinstance(expected, list):
        for pair in zip(found, expected, strict=True):
            assert_holds(*pair)
    elif isinstance(expected, float):
        assert found == pytest.approx(expected, rel=1e-9)
    else:
        assert found == expected


def assert_status(brakes):
    hoist = reported("status")["brakes"]["hoist"]
    shelved_until = hoist["alarms"][0].pop("shelved_until")
    assert_holds(brakes["hoist"], {key: hoist[key] for key in hoist.keys() - OF_THE_MOMENT})
    found_s = unix_s(brakes["hoist"]["alarms"][0]["shelved_until"])
    assert found_s == pytest.approx(unix_s(shelved_until), abs=1)
    assert brakes["hoist"]["unsupervised_s"] >= 3600


def assert_export(site, env, expected):
    run(site, env, "export")
    sheets = list((RELEASE / "expected" / expected).iterdir())
    assert len(sheets) == 4
    for sheet in sheets:
        then, now = (
            list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
            for path in (sheet, site.folder / "export" / sheet.name)
        )
        assert [row[: len(then[0])] for row in now] == then


def assert_waveforms(site):
    with History(site.folder / "data") as history:
        for name, columns in reported("waveforms").items():
            kind, event_id = name.split()
            read = history.stop_waveform if kind == "stop" else history.alarm_waveform
            samples = read(int(event_id)).samples
            for field in samples[0]._fields:
                found = [getattr(sample, field) for sample in samples]
                assert found == columns.get(field, [None] * len(columns["time_s"]))


def test_the_commands_that_only_read_find_everything_and_change_nothing(site, env):
    assert_status(brakewatch_json("status", cwd=site.folder, env=env)["brakes"])
    assert_holds(brakewatch_json("user", "list", cwd=site.folder, env=env), reported("users"))
    assert brakewatch_json("check", cwd=site.folder, env=env)["brakes"]["hoist"]["slot"] == 0
    assert_export(site, env, "export")
    assert_waveforms(site)
    run(site, env, "backup", "copy.sqlite")
    ledger = Path("data", "ledger.sqlite")
    assert (site.folder / ledger).read_bytes() == (RELEASE / ledger).read_bytes()
    run(site, env, "restore", "copy.sqlite")
    assert_waveforms(site)


def test_its_backup_is_restored_and_takes_new_entries(site, env):
    run(site, env, "restore")
    assert_export(site, env, "export-at-backup")
    run(site, env, "maintain", "hoist", "replaced")
    assert query(site.folder, "SELECT number, work FROM service_record")[-1] == (3, "replaced")


def test_its_wear_is_corrected_by_date_and_comes_back_whole(site, env):
    def maintain(*args):
        return brakewatch_json("maintain", "hoist", *args, cwd=site.folder, env=env)["brakes"]

    first_s, first_j = query(site.folder, "SELECT unix_s, energy_j FROM bookings WHERE stops")[0]
    then = reported("status")["brakes"]["hoist"]
    until = iso_time(first_s + 0.01)
    hoist = maintain("corrected", "--factor", 0, "--to", until, "--note", "test run")["hoist"]
    assert hoist["energy_j"] == pytest.approx(then["energy_j"] - first_j)
    assert hoist["lifetime_energy_j"] == then["lifetime_energy_j"]
    assert_status(maintain("undo"))


async def test_the_daemon_serves_everything_and_goes_on_in_todays_format(site, env):
    patient = env | {"BRAKEWATCH_BRAKES__HOIST__THRESHOLDS__SIGNAL_LOST_S": "60"}
    with daemon_process(site.config, env=patient) as daemon:
        async with aiohttp.ClientSession(f"http://{daemon.addresses['http']}") as client:
            assert_status((await ask(client, "/api/v1/brakes")).json["brakes"])
            for route, document in reported("api").items():
                assert_holds((await ask(client, route)).json, document)
            page = await ask(client, "/brakes/hoist")
            # Each waveform is drawn in its row, and the last stop's also at the top.
            assert page.text.count("Command: between") == len(reported("waveforms")) + 1
            assert query(site.folder, "PRAGMA user_version") == [(len(MIGRATIONS),)]
            await asyncio.to_thread(assert_export, site, env, "export")

            route = "/api/v1/brakes/hoist/alarms/life_low/unshelve"
            for user, status in (("viewer", 403), ("fitter", 200)):
                headers = basic(user, f"simulated-{user}-1")
                assert (await ask(client, route, "POST", json={}, headers=headers)).status == status

        site.plc.put(2, 0)  # no coil current, so that the release fails and records a waveform
        await site.command(0, on=True)
        named = "SELECT event_id FROM waveforms WHERE column_names IS NOT NULL"
        (event_id,), *_ = await eventually(lambda: query(site.folder, named))
    with History(site.folder / "data") as history:
        assert history.alarm_waveform(event_id).samples[-1].command is True
    assert_waveforms(site)


@pytest.mark.skipif(sys.platform != "linux", reason="takes Linux's limits")
async def test_on_a_full_disk_the_daemon_starts_and_migrates_once_there_is_room(site, env):
    import resource

    limit, unlimited = resource.RLIMIT_FSIZE, resource.RLIM_INFINITY
    with daemon_process(
        site.config, env=env, preexec_fn=lambda: resource.setrlimit(limit, (0, unlimited))
    ) as daemon:
        plant = json.loads(daemon.get("/api/v1/brakes"))
        assert plant["service"]["alarms_active"] == ["storage_failed"]
        assert plant["brakes"]["hoist"]["stops"] == 3
        assert query(site.folder, "PRAGMA user_version") == [(1,)]
        resource.prlimit(daemon.process.pid, limit, (unlimited, unlimited))
        await eventually(lambda: query(site.folder, "PRAGMA user_version") == [(len(MIGRATIONS),)])
    assert_waveforms(site)
