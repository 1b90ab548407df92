import socket

import pytest
from asyncua import ua

from brakewatch.dates import iso_time, now
from brakewatch.ledger.history import History
from tests.outputs.opcua.clients import Subscription, call, core, new_client, own, read
from tests.support.daemon import running_daemon
from tests.support.site import STOP_J, Site, brake_table
from tests.support.waiting import eventually

CONFIG = """
data_dir = "data"
http.listen = "127.0.0.1:0"
opcua.listen = "127.0.0.1:0"
sources.plc.url = "modbus+tcp://127.0.0.1:{port}"

[brakes.crane]
model = "SAB-60"
voltage_v = 24
inertia_kgm2 = 0.5
speed_rpm = 1450
source = "plc"
signals.command.address = "coil:0"
"""


async def test_what_a_scada_did_is_in_the_ledger_and_stands_after_a_restart(data_dir):
    config = data_dir.parent / "brakewatch.toml"
    with socket.socket() as dead_plc:
        dead_plc.bind(("127.0.0.1", 0))
        config.write_text(CONFIG.format(port=dead_plc.getsockname()[1]))
        async with running_daemon(config) as daemon:
            url = f"opc.tcp://{daemon.endpoints['opcua']}"
            async with new_client(url, "maintenance") as client:
                alarms = await Subscription.create(client)
                await alarms.watch_events()
                standing = await alarms.refreshed()
                lost = standing[0] if standing else await alarms.next_event()
                assert lost["ConditionName"] == "signal_lost"
                method = core("AcknowledgeableConditionType_Acknowledge")
                arguments = lost["EventId"], ua.LocalizedText("cable cut")
                assert await call(client, lost["ConditionId"], method, *arguments) == "Good"
                await client.get_node(own("crane")).call_method("2:RecordMeasured", 0.5, 0, "")
                assert (await read(client, "crane.AirGap")).Value.Value == 0.5
                acknowledged = await alarms.next_event()
        async with (
            running_daemon(config) as daemon,
            new_client(f"opc.tcp://{daemon.endpoints['opcua']}") as client,
        ):
            alarms = await Subscription.create(client)
            await alarms.watch_events()
            assert await alarms.refreshed() == [acknowledged]

    assert (acknowledged["AckedState/Id"], acknowledged["Comment"].Text) == (True, "cable cut")
    with History(data_dir) as history:
        entry = history.service_record("crane")[-1]
    assert (entry.gap_mm, entry.user) == (0.5, "maintenance")


async def test_a_scada_corrects_wear_judges_the_counter_and_undoes_both(data_dir):
    site = Site(data_dir.parent)
    await site.plc.start()
    site.write(brake_table("hoist"), '[opcua]\nlisten = "127.0.0.1:0"\n')
    try:
        async with (
            running_daemon(site.config) as daemon,
            new_client(f"opc.tcp://{daemon.endpoints['opcua']}", "maintenance") as client,
        ):

            async def record(method, *arguments):
                return await call(client, own("hoist"), own(f"hoist.{method}"), *arguments)

            async def stops_worth(node="FrictionEnergy"):
                return round((await read(client, f"hoist.{node}")).Value.Value / STOP_J, 2)

            async def make_stop(number):
                await site.make_stop()
                await eventually(
                    lambda: daemon.feed.snapshot.brakes["hoist"].fitted.stops == number
                )

            await make_stop(1)
            between = iso_time(now().unix_s)
            await make_stop(2)
            assert (
                await record("RecordCorrected", 0.0, "yesterday", "", "x") == "BadInvalidArgument"
            )
            assert await record("RecordCorrected", 0.25, between, "", "test run") == "Good"
            assert (await stops_worth(), await stops_worth("LifetimeFrictionEnergy")) == (1.25, 2)

            site.count(0, 5000)
            await eventually(lambda: daemon.feed.snapshot.brakes["hoist"].health)
            assert (await read(client, "hoist.HeldOperations")).Value.Value == pytest.approx(
                5000, abs=1
            )
            assert await record("AcceptCount", 10, "ten were real") == "Good"
            assert await stops_worth() == pytest.approx(1.25 + 10 * 1.25 / 2, abs=0.01)
            for entry in (1, 2):
                assert await record("UndoEntry", entry, "") == "Good"
            assert await stops_worth() == 2
            for method, *arguments in [
                ("RejectCount",),
                ("RecordInspected",),
                ("RecordTested", 20),
            ]:
                assert await record(method, *arguments, "") == "Good"
            assert not daemon.feed.snapshot.brakes["hoist"].health
    finally:
        await site.plc.stop()
