"""Fault codes and dead sensors, through the real daemon and a real socket."""

import asyncio

from brakewatch.config.table import Endpoint
from brakewatch.simulator.opcua_plc import OpcUaPlc, node_id
from brakewatch_models.signals import Sample, Signal
from tests.support.daemon import running_daemon
from tests.support.site import query, write_config
from tests.support.waiting import eventually

SPEED_WORD = f'type = "int16", scale = {3000 / 27648}'
LOST_AFTER_S = 2  # long enough for a busy machine


def brake(name, **wires):
    lines = [f"signals.{signal} = {{ {keys} }}" for signal, keys in wires.items()]
    return f"""
[brakes.{name}]
model = "BXL-12-10"
voltage_v = 24
inertia_kgm2 = 0.028
speed_rpm = 1800
thresholds.signal_lost_s = {LOST_AFTER_S}
{chr(10).join(lines)}
"""


def wire(site, signal, keys):
    wires = {"command": 'address = "holding:0"', signal: f'address = "holding:2", {keys}'}
    site.write(brake("hoist", **wires))


async def shown(daemon, condition, name="hoist"):
    """Return the first status that meets the condition."""
    return await eventually(lambda: condition(it := daemon.feed.snapshot.brakes[name]) and it)


def active(status):
    return {state.alarm.key for state in status.alarms if state.active}


def raised(folder):
    return [key for (key,) in query(folder, "SELECT alarm FROM alarm_events WHERE action='raised'")]


async def test_a_parked_brake_whose_speed_word_overflows_books_nothing(site):
    wire(site, "speed", SPEED_WORD)
    async with running_daemon(site.config) as daemon:
        await shown(daemon, lambda status: status.sample.speed_rpm == 0)
        site.plc.put(2, 0x7FFF)
        status = await shown(daemon, active)
        assert (status.sample.speed_rpm, status.ok_to_start) == (None, False)
        assert "speed" in status.alarms[0].message
        await asyncio.sleep(1)
        site.plc.put(2, 0)
        await shown(daemon, lambda status: status.ok_to_start)
    assert raised(site.folder) == ["signal_lost"]
    assert query(site.folder, "SELECT operations, energy_j FROM totals") == [(0, 0)]


async def test_the_largest_float_in_an_alarms_waveform_does_not_end_the_daemon(site):
    wire(site, "speed", 'type = "float32", scale = 60')
    async with running_daemon(site.config) as daemon:
        await shown(daemon, lambda status: status.sample.speed_rpm == 0)
        site.plc.put(2, 0x7F7F, 0xFFFF)
        assert active(await shown(daemon, active)) == {"signal_lost"}
        await eventually(lambda: query(site.folder, "SELECT * FROM waveforms"))
        site.plc.put(2, 0, 0)
        await site.make_stop()
        await shown(daemon, lambda status: status.lifetime.operations == 1)
        assert not any(state.active for state in daemon.feed.snapshot.service_alarms)


async def test_a_dead_ambient_sensor_does_not_block_a_start(site):
    # A 4 to 20 mA loop for -20 to 80 °C, read in µA. When broken it reads -45 °C.
    wire(site, "ambient", "scale = 0.00625, offset = -45, valid_min = -22.5")
    site.plc.put(2, 10400)
    async with running_daemon(site.config) as daemon:
        await shown(daemon, lambda status: status.sample.ambient_c == 20)
        site.plc.put(2, 0)
        status = await shown(daemon, active)
        assert (active(status), status.ok_to_start) == ({"sensor_lost"}, True)
        site.plc.put(2, 10400)
        await shown(daemon, lambda status: not active(status))
    assert raised(site.folder) == ["sensor_lost"]


async def test_a_heartbeat_shows_that_the_plc_has_paused(site):
    wire(site, "heartbeat", 'type = "uint16"')
    site.plc.put(2, lambda: len(site.plc.requests))
    async with running_daemon(site.config) as daemon:
        await eventually(lambda: len(site.plc.requests) > 20)
        await shown(daemon, lambda status: status.ok_to_start)
        site.plc.put(2, 0)
        assert active(await shown(daemon, active)) == {"signal_lost"}
        site.plc.put(2, lambda: len(site.plc.requests))
        await shown(daemon, lambda status: status.ok_to_start)
    assert query(site.folder, "SELECT operations FROM totals") == [(0,)]


async def test_fault_codes_and_the_valid_range_hold_over_opc_ua(tmp_path):
    # Each of these would be a slowly slipping load, if it were believed.
    cases = {
        "code": ("scale = 0.001", 0x7FFF),
        "largest": ("scale = 1e-37", 3.4028235e38),
        "low": ("valid_min = -30", -40),
        "high": ("scale = 2, valid_max = 30", 20),
    }
    plc = OpcUaPlc(dict.fromkeys(cases, (Signal.COMMAND, Signal.SPEED)), Endpoint("127.0.0.1", 0))
    await plc.build()
    tables = ['security = "none"\n']
    for name, (keys, raw) in cases.items():
        await plc.write(
            name, Sample(asyncio.get_running_loop().time(), speed_rpm=raw, command=False)
        )
        command, speed = (f'node = "{node_id(name, it)}"' for it in (Signal.COMMAND, Signal.SPEED))
        tables.append(brake(name, command=command, speed=f"{speed}, {keys}"))
    await plc.start()
    try:
        config = write_config(tmp_path, *tables, url=f"opc.tcp://127.0.0.1:{plc.endpoint.port}")
        async with running_daemon(config) as daemon:
            for name in cases:
                status = await shown(
                    daemon, lambda it: it.sample.command is False and active(it), name
                )
                assert (active(status), status.sample.speed_rpm) == ({"signal_lost"}, None)
                assert status.lifetime.energy_j == 0
    finally:
        await plc.stop()
