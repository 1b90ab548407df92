"""The daemon in the test's own loop, against a real socket and a real file."""

import asyncio
import json
import threading
import time

import pytest

from brakewatch.access.users import Role, User
from brakewatch.config.load import load
from brakewatch.daemon import control, storage
from brakewatch.daemon.daemon import Daemon
from brakewatch.errors import ForbiddenError, ServiceError
from brakewatch.ledger.history import History
from brakewatch.ledger.ledger import Ledger
from brakewatch.snapshot import SERVICE
from brakewatch_models.alarms import Alarm
from brakewatch_models.commands import Acknowledge, Maintain
from brakewatch_models.errors import InputError
from brakewatch_models.events import Work
from brakewatch_models.supervisor import Supervisor
from tests.support.cancelling import leaks_when_cancelled
from tests.support.daemon import running_daemon
from tests.support.site import STOP_J, brake_table, query
from tests.support.waiting import eventually

FITTER = User("fitter", Role.MAINTENANCE)


async def shows_stops(daemon, stops, name="hoist"):
    await eventually(lambda: daemon.feed.snapshot.brakes[name].lifetime.stops >= stops)
    status = daemon.feed.snapshot.brakes[name]
    assert status.lifetime.stops == stops
    return status


def storage_failed(daemon):
    return any(state.active for state in daemon.feed.snapshot.service_alarms)


async def test_whatever_is_shown_is_on_disk_already(site):
    async with running_daemon(site.config) as daemon:
        publish, early = daemon.feed.publish, []

        def checked(snapshot, *rest):
            if (
                snapshot.brakes["hoist"].lifetime.stops
                > query(site.folder, "SELECT stops FROM totals")[0][0]
            ):
                early.append(snapshot)
            publish(snapshot, *rest)

        daemon.feed.publish = checked
        for _ in range(3):
            await site.make_stop()
        status = await shows_stops(daemon, 3)
    assert early == []
    assert status.lifetime.energy_j == pytest.approx(3 * STOP_J, rel=1e-4)


async def test_stops_made_while_it_was_down_are_booked_once(site):
    async with running_daemon(site.config) as daemon:
        await site.make_stop()
        await site.command(0, on=True)
    site.count(0, 3)
    site.plc.put(0, 0)
    for _ in range(2):
        async with running_daemon(site.config) as daemon:
            status = await shows_stops(daemon, 4)
            await asyncio.sleep(2.5)  # longer than the counter takes to be believed
            assert daemon.feed.snapshot.brakes["hoist"].lifetime == status.lifetime
    assert status.lifetime == pytest.approx((4, 4, 3, 4 * STOP_J), rel=1e-4)


async def test_an_outage_is_an_alarm_and_counted_time(site):
    async with running_daemon(site.config) as daemon:
        await site.command(0, on=True)
        await site.plc.stop()
        await eventually(lambda: daemon.feed.snapshot.brakes["hoist"].ok_to_start is False)
        assert daemon.feed.snapshot.brakes["hoist"].state == "unknown"
        site.count(0, 2)
        site.plc.put(0, 0)
        await site.plc.start()
        status = await shows_stops(daemon, 2)
        assert status.unsupervised_s > 3
        await eventually(lambda: daemon.feed.snapshot.brakes["hoist"].ok_to_start)


@pytest.mark.parametrize("set_by_s", [400 * 86400, -400 * 86400, -3600])
async def test_setting_the_clock_changes_dates_and_nothing_else(site, monkeypatch, set_by_s):
    site.write(brake_table("hoist", keys="allowable_energy_j = 800\ncooldown_s = 500"))
    real_time = time.time
    async with running_daemon(site.config) as daemon:
        await site.make_stop()
        await shows_stops(daemon, 1)
        monkeypatch.setattr(time, "time", lambda: real_time() + set_by_s)
        await eventually(lambda: abs(daemon.feed.snapshot.brakes["hoist"].unix_s - time.time()) < 5)
        assert daemon.feed.snapshot.brakes["hoist"].cooldown_remaining_s > 400
        await site.make_stop()
        status = await shows_stops(daemon, 2)
    assert status.unsupervised_s < 30
    with History(site.folder / "data") as history:
        second, first = (stored.booking.unix_s for stored in history.bookings("hoist", 9))
    assert second - first == pytest.approx(set_by_s, abs=60)


async def test_a_disk_that_hangs_stalls_neither_polls_nor_outputs(site, monkeypatch):
    monkeypatch.setattr(storage, "_PATIENCE_S", 0.5)
    answers, commit = threading.Event(), Ledger.commit
    async with running_daemon(site.config) as daemon:
        monkeypatch.setattr(Ledger, "commit", lambda *args: answers.wait(60) and commit(*args))
        await site.make_stop()
        await site.make_stop()
        await shows_stops(daemon, 2)
        assert storage_failed(daemon)
        await daemon.submit(SERVICE, Acknowledge(Alarm.STORAGE_FAILED), FITTER)
        assert daemon.feed.snapshot.service_alarms[0].acknowledged
        answers.set()
        await eventually(lambda: not storage_failed(daemon))
        assert query(site.folder, "SELECT count(*) FROM bookings") == [(2,)]


async def test_a_ledger_that_is_moved_away_is_noticed(site):
    ledger, elsewhere = site.folder / "data" / "ledger.sqlite", site.folder / "moved"
    async with running_daemon(site.config) as daemon:
        ledger.rename(elsewhere)
        await site.make_stop()
        await eventually(lambda: storage_failed(daemon))
        assert not ledger.exists()
        elsewhere.rename(ledger)
        await eventually(lambda: not storage_failed(daemon))
    assert query(site.folder, "SELECT count(*) FROM bookings") == [(1,)]


async def test_the_door_checks_the_role_and_records_the_user(site):
    async with running_daemon(site.config) as daemon:
        with pytest.raises(ForbiddenError):
            await daemon.submit("hoist", Maintain(Work.REPLACED), User("op", Role.OPERATOR))
        with pytest.raises(InputError, match="Did you mean hoist"):
            await daemon.submit("hosit", Maintain(Work.REPLACED), FITTER)
        await daemon.submit("hoist", Maintain(Work.USED, energy_j=45e6), FITTER)
        assert daemon.feed.snapshot.brakes["hoist"].forecast.remaining_ratio == 0.5
        assert query(site.folder, "SELECT user, work FROM service_record") == [("fitter", "used")]


async def test_the_control_channel_answers_nobody_without_its_secret(site):
    async with running_daemon(site.config):
        address = site.folder / "data" / "control.json"
        await eventually(address.exists)
        assert address.stat().st_mode & 0o077 == 0
        port = json.loads(address.read_text())["port"]
        for request in (b'{"secret": "guess"}\n', b"{}\n", b"[1]\n", b"GET / HTTP/1.0\r\n"):
            reader, writer = await asyncio.open_connection("127.0.0.1", port)
            writer.write(request)
            assert await reader.read() == b""
            writer.close()
            await writer.wait_closed()


async def test_a_reload_leaves_untouched_brakes_running(site, monkeypatch):
    site.write(brake_table("hoist"), brake_table("gone", 1), brake_table("changed", 2))
    made, init = [], Supervisor.__init__
    async with running_daemon(site.config) as daemon:
        await site.make_stop(1)
        await site.make_stop(2)
        await site.command(0, on=True)
        monkeypatch.setattr(
            Supervisor, "__init__", lambda *a, **k: made.append(a[1].name) or init(*a, **k)
        )
        site.write(
            brake_table("new", 3),
            brake_table("hoist"),
            brake_table("changed", 2, keys="torque_nm = 12"),
        )
        await daemon.reload()
        assert (made, site.plc.connections) == (["new", "changed"], 1)
        assert daemon.feed.snapshot.slots == {"new": 3, "hoist": 0, "changed": 2}
        assert (await shows_stops(daemon, 1, "changed")).brake.torque_nm == 12
        await site.make_stop(0)
        assert (await shows_stops(daemon, 1)).lifetime.estimated_stops == 0

        site.write(brake_table("back", 1, keys='renamed_from = "gone"'))
        await daemon.reload()
        await shows_stops(daemon, 1, "back")
        assert daemon.feed.snapshot.slots == {"back": 1}


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ([brake_table("hoist", keys="speed = 3")], "speed_rpm"),
        ([brake_table("hoist", model="BXL-16-10")], "replaced"),
        ([brake_table("hoist"), "[opcua]"], "takes a restart"),
    ],
)
async def test_a_bad_file_is_refused_and_the_old_one_stays(site, tables, reason):
    async with running_daemon(site.config) as daemon:
        await site.make_stop()
        site.write(*tables)
        with pytest.raises(InputError, match=reason):
            await daemon.reload()
        await site.make_stop()
        assert (await shows_stops(daemon, 2)).brake.device.model == "BXL-12-10"


async def test_a_source_that_dies_is_restarted(site, monkeypatch):
    faults, observe = [], Supervisor.observe

    def faulty(*args):
        if faults:
            raise faults.pop()
        observe(*args)

    monkeypatch.setattr(Supervisor, "observe", faulty)
    async with running_daemon(site.config) as daemon:
        await site.command(0, on=False)
        faults.append(ZeroDivisionError())
        await site.command(0, on=True)
        await eventually(lambda: site.plc.connections == 2)
        await site.make_stop()
        await shows_stops(daemon, 1)


async def test_a_port_in_use_ends_the_daemon_with_its_key(site):
    taken = site.plc.url.removeprefix("modbus+tcp://")
    site.write(brake_table("hoist"), f'[modbus_server]\nlisten = "{taken}"')
    with pytest.raises(ServiceError, match="modbus_server"):
        await Daemon(load(site.config)).run(asyncio.Event())


def test_the_control_channel_leaves_no_socket_open_wherever_it_is_cancelled(tmp_path):
    has_started = (tmp_path / "control.json").exists
    assert leaks_when_cancelled(lambda: control.serve(tmp_path, None), has_started) == []


async def test_a_speed_beyond_float32_before_an_alarm_does_not_end_the_daemon(site):
    speed = 'signals.speed = { address = "holding:2", type = "float32", scale = 60 }'
    site.write(brake_table("hoist", keys=speed))
    site.plc.put(2, 0x7F7F, 0xFFFF)
    async with running_daemon(site.config) as daemon:
        await site.command(0, on=False)
        await daemon.submit("hoist", Maintain(Work.USED, energy_j=8e7), FITTER)
        of_life_low = (
            "SELECT id FROM alarm_events JOIN waveforms ON event_id = id WHERE alarm = 'life_low'"
        )
        ((event_id,),) = await eventually(lambda: query(site.folder, of_life_low))
    with History(site.folder / "data") as history:
        samples = history.alarm_waveform(event_id).samples
    assert {(sample.speed_rpm, sample.command) for sample in samples} == {(None, False)}


async def test_backups_are_made_and_rotated_by_themselves(site):
    site.write(brake_table("hoist"), "[ledger]\nbackups = 2\nbackup_every_h = 0.0001")
    folder = site.folder / "data" / "backups"
    async with running_daemon(site.config):
        await eventually(lambda: any(folder.glob("auto-000003-*")))
        await eventually(lambda: not any(folder.glob("auto-000001-*")))
    assert len(list(folder.glob("auto-*"))) <= 3
