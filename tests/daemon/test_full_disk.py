"""The daemon and the commands on a real file system of 2 MB, which is then filled."""

import asyncio
import contextlib
import shutil
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

from brakewatch.ledger.backlog import KeptBacklog
from tests.support.cli import COMMAND
from tests.support.daemon import DaemonProcess
from tests.support.site import brake_table
from tests.support.waiting import eventually


class SmallDisk:
    """A tmpfs that only the processes started with `prefix` have mounted."""

    def __init__(self, holder, mount_point):
        self.prefix = ["nsenter", f"-t{holder.pid}", "-U", "-m", "--preserve-credentials"]
        self.root = Path(f"/proc/{holder.pid}/root{mount_point}")

    def fill(self):
        with (self.root / "filler").open("ab", buffering=0) as filler, contextlib.suppress(OSError):
            while True:
                filler.write(bytes(4096))

    def free(self):
        (self.root / "filler").unlink()


@pytest.fixture
def disk(site):
    (data_dir := site.folder / "data").mkdir()
    if not (shutil.which("unshare") and shutil.which("nsenter")):
        pytest.skip("takes Linux's unshare and nsenter")
    script = 'mount -t tmpfs -o size=2m none "$0" && echo mounted && read _'
    command = ["unshare", "-rm", "sh", "-c", script, data_dir]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if not holder.stdout.readline():
            pytest.skip("this system does not let a user mount a private tmpfs")
        yield SmallDisk(holder, data_dir)


@contextlib.asynccontextmanager
async def running(site, disk):
    daemon = DaemonProcess(site.config, prefix=disk.prefix)
    try:
        await asyncio.to_thread(daemon.wait_until_ready)
        yield daemon
    finally:
        await asyncio.to_thread(daemon.stop)


async def command(site, disk, *args):
    line = [*disk.prefix, *COMMAND, *args, "--config", site.config]
    return await asyncio.to_thread(subprocess.run, line, capture_output=True, text=True)


def storage_events(daemon):
    return [line["event"] for line in daemon.log if line.get("alarm") == "storage_failed"]


async def shows_stops(daemon, stops):
    async def does():
        return (await asyncio.to_thread(daemon.brakes))["hoist"]["stops"] == stops

    await eventually(does)


async def stops_in_a_backup(site, disk, name):
    result = await command(site, disk, "backup", site.folder / name)
    assert (result.returncode, "warning" in result.stdout) == (0, False), result.stderr
    with contextlib.closing(sqlite3.connect(site.folder / name)) as copy:
        (booked,) = copy.execute("SELECT sum(stops) FROM bookings").fetchone()
        assert copy.execute("SELECT max(stops) FROM totals").fetchone() == (booked,)
    return booked


async def test_a_full_disk_is_one_alarm_and_no_backup_stop_or_kill_loses_a_stop(site, disk):
    without_counter = [line for line in brake_table("hoist").split("\n") if "counter" not in line]
    site.write("\n".join(without_counter))
    stops = 0

    async def stop_on_a_full_disk(daemon):
        nonlocal stops
        disk.fill()
        await site.make_stop()
        await shows_stops(daemon, stops := stops + 1)

    async with running(site, disk) as daemon:
        await eventually((disk.root / "ledger.reserve-1").exists)
        await stop_on_a_full_disk(daemon)
        await eventually(lambda: storage_events(daemon))
        await stop_on_a_full_disk(daemon)
    assert storage_events(daemon) == ["alarm raised"]

    disk.fill()  # the space that SQLite's log gave back, so that no write succeeds from here on
    async with running(site, disk) as daemon:
        await stop_on_a_full_disk(daemon)
        assert await stops_in_a_backup(site, disk, "running.sqlite") == stops
        assert await asyncio.to_thread(daemon.stop) == 0
    assert (storage_events(daemon), kept_stops(disk)) == ([], stops)

    assert await stops_in_a_backup(site, disk, "stopped.sqlite") == stops
    no_room = await command(site, disk, "backup")
    assert (no_room.returncode, "Use a disk that has room" in no_room.stderr) == (1, True)

    async with running(site, disk) as daemon:
        await stop_on_a_full_disk(daemon)
        await eventually(lambda: kept_stops(disk) == stops)
        daemon.stop(kill=True)
    assert storage_events(daemon) == []

    disk.free()
    async with running(site, disk) as daemon:
        await shows_stops(daemon, stops)
    assert await stops_in_a_backup(site, disk, "healed.sqlite") == stops
    assert kept_stops(disk) == 0


def test_sqlites_log_alone_does_not_fill_a_small_disk(site, disk):
    script = """if True:
        import pathlib, sys
        from brakewatch.ledger.ledger import Ledger
        from tests.ledger.bookings import batch_of, random_bookings

        (ledger := Ledger(pathlib.Path(sys.argv[1]))).open()
        for number, booking in enumerate(random_bookings(500, days=1), 1):
            ledger.commit(batch_of([booking], first_id=number))
    """
    root = Path(__file__).parents[2]
    line = [*disk.prefix, f"--wd={root}", sys.executable, "-c", script, site.folder / "data"]
    result = subprocess.run(line, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def kept_stops(disk):
    return max(
        (it.lifetime.stops for it in KeptBacklog(disk.root).read().saved.values()), default=0
    )
