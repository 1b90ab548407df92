"""`brakewatch run` as a process, with commands beside it."""

import asyncio
import os
import signal
import socket
import sqlite3
import sys
from contextlib import asynccontextmanager, closing

import psutil
import pytest

from tests.support.cli import brakewatch, brakewatch_json
from tests.support.daemon import DaemonProcess
from tests.support.site import brake_table, query
from tests.support.waiting import eventually

STORAGE_FAILED = 'brakewatch_alarm_active{alarm="storage_failed",brake=""}'

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="takes Linux's signals and limits")


@asynccontextmanager
async def process(site, **options):
    daemon = DaemonProcess(site.config, **options)
    try:
        await asyncio.to_thread(daemon.wait_until_ready)
        yield daemon
    finally:
        await asyncio.to_thread(daemon.stop)


async def command(site, *args, run=brakewatch):
    return await asyncio.to_thread(run, *args, "--config", site.config)


async def shows(daemon, **expected):
    async def does():
        hoist = (await asyncio.to_thread(daemon.brakes))["hoist"]
        return {key: hoist[key] for key in expected} == expected

    await eventually(does)


async def metrics_have(daemon, line):
    async def do():
        return line in await asyncio.to_thread(daemon.get, "/metrics")

    await eventually(do)


def fill_disk(daemon, *, full):
    """With no file allowed to hold a byte, each write fails as it does on a full disk."""
    import resource

    unlimited = resource.RLIM_INFINITY
    resource.prlimit(
        daemon.process.pid, resource.RLIMIT_FSIZE, (0 if full else unlimited, unlimited)
    )


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT])
async def test_it_tells_systemd_and_stops_cleanly(site, how):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind("")
        systemd.settimeout(30)
        address = "@" + systemd.getsockname()[1:].decode()
        async with process(site, env={"NOTIFY_SOCKET": address}) as daemon:
            assert [systemd.recv(99), systemd.recv(99)] == [b"READY=1", b"WATCHDOG=1"]
            await site.make_stop()
            daemon.process.send_signal(how)
            assert await asyncio.to_thread(daemon.process.wait, 30) == 0
    assert all("level" in line for line in daemon.log), "a line was not JSON"
    assert (await command(site, "status", run=brakewatch_json))["brakes"]["hoist"]["stops"] == 1


async def test_commands_reach_a_running_daemon_and_a_kill_loses_none(site):
    async with process(site) as daemon:
        second = await command(site, "run")
        assert (second.returncode, "already running" in second.stderr) == (1, True)
        await site.make_stop()
        await command(site, "maintain", "hoist", "used", "--energy-j", "8e7")
        await command(site, "ack", "hoist", "life_low", "--note", "ordered")
        await command(site, "shelve", "hoist", "life_low", "--for", "2h")
        refused = await command(site, "maintain", "hoist", "adjusted")
        assert (refused.returncode, "factory" in refused.stderr) == (2, True)
        assert (await command(site, "backup", site.folder / "copy.sqlite")).returncode == 0
        live = await command(site, "status", run=brakewatch_json)
        daemon.stop(kill=True)
    stored = await command(site, "status", run=brakewatch_json)

    assert (live["running"], stored["running"]) == (True, False)
    for document in (live, stored):
        hoist = document["brakes"]["hoist"]
        (alarm,) = hoist["alarms"]
        assert (hoist["stops"], alarm["name"], alarm["acknowledged"]) == (1, "life_low", True)
        assert alarm["shelved_until"]
        assert alarm["user"].endswith("(command line)")


async def test_reload_by_signal_and_by_command(site):
    async with process(site) as daemon:
        site.write(brake_table("hoist"), brake_table("second", 1))
        daemon.process.send_signal(signal.SIGHUP)
        await eventually(lambda: daemon.logged("reloaded"))
        site.write(brake_table("hoist", model="BXL-99"))
        refused = await command(site, "reload")
        assert (refused.returncode, "brakes.hoist.model" in refused.stderr) == (2, True)
        assert list(await asyncio.to_thread(daemon.brakes)) == ["hoist", "second"]


async def test_after_refused_reloads_it_still_reloads_warns_and_stops_cleanly(site):
    good = site.config.read_text()
    async with process(site) as daemon:
        for first_line, reason in (
            ('data_dir = "~typo/data"', "data_dir: ~typo names the home folder"),
            ("a" + ".a" * 30_000 + " = 1", "line 1: a key has more than 8 parts"),
        ):
            site.config.write_text(f"{first_line}\n{good}")
            daemon.process.send_signal(signal.SIGHUP)
            await eventually(lambda reason=reason: reason in str(daemon.log))
        site.config.write_text(good.replace("0.028", "280"))
        daemon.process.send_signal(signal.SIGHUP)
        await eventually(lambda: daemon.logged("reloaded"))
        await site.make_stop()
        await eventually(lambda: "stop_energy_exceeded" in str(daemon.logged("alarm raised")))
        await command(site, "maintain", "hoist", "used", "--energy-j", "9e7")
        assert await asyncio.to_thread(daemon.stop) == 0
    (warning,) = (line for line in daemon.log if line["event"].startswith("warning:"))
    assert (warning["level"], "kg·cm², write 0.028" in warning["event"]) == ("warning", True)
    levels = {line["alarm"]: line["level"] for line in daemon.logged("alarm raised")}
    assert (levels["life_exhausted"], levels["stop_energy_exceeded"]) == ("error", "warning")


async def test_on_a_full_disk_it_goes_on_from_memory_and_catches_up(site):
    async with process(site) as daemon:
        fill_disk(daemon, full=True)
        for _ in range(3):
            await site.make_stop()
        await shows(daemon, stops=3)
        await metrics_have(daemon, f"{STORAGE_FAILED} 1")
        assert query(site.folder, "SELECT count(*) FROM bookings") == [(0,)]
        assert (await command(site, "backup", site.folder / "copy.sqlite")).returncode == 0
        with closing(sqlite3.connect(site.folder / "copy.sqlite")) as copy:
            assert copy.execute("SELECT count(*) FROM bookings").fetchall() == [(3,)]

        fill_disk(daemon, full=False)
        await metrics_have(daemon, f"{STORAGE_FAILED} 0")
        daemon.stop(kill=True)
    assert query(site.folder, "SELECT count(*) FROM bookings") == [(3,)]
    assert len(daemon.logged("the ledger cannot be written")) <= 2  # for each kind of error


async def test_it_starts_on_a_full_disk_and_says_what_a_stop_then_loses(site):
    import resource

    async with process(site):
        await site.make_stop()
    no_room = (resource.RLIMIT_FSIZE, (0, resource.RLIM_INFINITY))
    async with process(site, preexec_fn=lambda: resource.setrlimit(*no_room)) as daemon:
        await site.make_stop()
        await shows(daemon, stops=2)
        assert await asyncio.to_thread(daemon.stop) == 1
    assert "is lost" in daemon.log[-1]["event"]
    assert query(site.folder, "PRAGMA integrity_check") == [("ok",)]


def obey_file_modes():
    """Root ignores them, unless it gives up the capability to."""
    import ctypes

    drop_from_bounding_set, override_modes = 24, 1
    ctypes.CDLL(None).prctl(drop_from_bounding_set, override_modes, 0, 0, 0)


async def test_a_read_only_ledger_is_supervised_from_memory_until_it_is_writable(site):
    async with process(site):
        await site.make_stop()
    ledger = site.folder / "data" / "ledger.sqlite"
    ledger.chmod(0o444)
    async with process(site, preexec_fn=obey_file_modes) as daemon:
        await site.make_stop()
        await shows(daemon, stops=2)
        await metrics_have(daemon, f"{STORAGE_FAILED} 1")
        for path in ledger.parent.glob("ledger.sqlite*"):
            path.chmod(0o644)
        await metrics_have(daemon, f"{STORAGE_FAILED} 0")
    assert query(site.folder, "SELECT count(*) FROM bookings") == [(2,)]


async def test_a_read_only_folder_is_a_clear_refusal(site):
    (site.folder / "data").mkdir(0o555)
    daemon = DaemonProcess(site.config, preexec_fn=obey_file_modes)
    await asyncio.to_thread(daemon.process.wait, 60)
    assert daemon.stop() == 1
    assert [line["event"][:31] for line in daemon.log] == ["error: Cannot write to data_dir"]


async def test_the_ledger_and_the_outputs_give_way_to_the_poll(site):
    async with process(site) as daemon:
        await shows(daemon, stops=0)
        pid = daemon.process.pid
        threads = psutil.Process(pid).threads()
        giving_way = [it for it in threads if os.sched_getscheduler(it.id) == os.SCHED_BATCH]
        assert len(giving_way) > len(daemon.addresses) > 0
        assert os.sched_getscheduler(pid) == os.sched_getscheduler(0)
