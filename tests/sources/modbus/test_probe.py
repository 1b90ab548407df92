import asyncio
from itertools import pairwise
from time import monotonic

import pytest

from brakewatch.cli.connect_report import check_sources
from brakewatch.config.load import load
from brakewatch.config.modbus_source import ModbusSourceConfig
from brakewatch.simulator.registers import encode, signal_tables
from brakewatch.sources.modbus.probe import probe
from tests.sources.modbus.plc import exception
from tests.sources.modbus.rig import wires
from tests.sources.trips import PARKED_AFTER_S, parking_machines
from tests.support.brakes import WITH_SPEED, make_brake
from tests.support.waiting import eventually

HOIST = wires(
    command={"address": "holding:4", "bit": 0},
    switch={"address": "holding:4", "bit": 1},
    coil_current={"address": "holding:5", "scale": 0.001},
)


async def probed(plc, signals=HOIST, seconds=0.3, **keys):
    config = ModbusSourceConfig(url=plc.url, **keys)
    return await probe("plc", config, {"b": signals}, {"b": make_brake(signals=signals)}, seconds)


async def test_values_neighbours_and_requests_are_reported(plc):
    plc.put(3, 77, 0b11, 1042)  # and nothing after them
    report = await probed(plc, poll_ms=1000)
    assert [(one.place, one.raw, one.value) for one in report.signals] == [
        ("unit 1 holding:4 bit 0", 3, True),
        ("unit 1 holding:4 bit 1", 3, True),
        ("unit 1 holding:5", 1042, 1.042),
    ]
    assert report.signals[0].neighbours == (
        ("holding:3", 77),
        ("holding:4", 3),
        ("holding:5", 1042),
    )
    assert report.signals[2].neighbours == (("holding:4", 3), ("holding:5", 1042))
    assert report.requests == ("unit 1 holding:4-5",)
    assert (report.all_read, report.meets_poll, report.notes) == (True, True, ())


@pytest.mark.parametrize(("beat", "expected"), [({}, 0xFFFF), ({"bit": 3}, True)])
async def test_direction_torques_and_heartbeat_are_read_without_a_hint(plc, beat, expected):
    plc.put(4, 0b100, 0, -125 & 0xFFFF, 20, 0xFFFF)
    signals = HOIST | wires(
        reverse={"address": "holding:4", "bit": 2},
        motor_torque={"address": "holding:6", "type": "int16", "scale": 0.1},
        load_torque={"address": "holding:7", "scale": 0.1},
        heartbeat={"address": "holding:8", **beat},
    )
    report = await probed(plc, signals)
    assert [one.value for one in report.signals[3:]] == [True, -12.5, 2, expected]
    assert not any(one.hints for one in report.signals)


@pytest.mark.parametrize(("above", "value"), [({"above": 12, "scale": 0.1}, False), ({}, True)])
async def test_a_command_that_is_a_level_needs_above(plc, above, value):
    plc.put(0, 3)
    (command,) = (await probed(plc, wires(command={"address": "holding:0", **above}))).signals
    assert command.value is value
    assert ["set above" in hint for hint in command.hints] == [True] * value


async def test_only_a_drives_output_frequency_gets_the_hint_for_speed_from(plc):
    machines = parking_machines(monotonic())
    names = dict(enumerate(machines, start=1))
    plc.before_read = lambda unit: plc.put(
        0, *encode(machines[names[unit]].sample(monotonic())), unit=unit
    )
    tables = signal_tables(make_brake(signals=WITH_SPEED).signals, 0).items()
    wiring = {
        name: wires(**{signal: table | {"unit": unit} for signal, table in tables})
        for unit, name in names.items()
    }
    brakes = dict.fromkeys(machines, make_brake(signals=WITH_SPEED))
    report = await probe("plc", ModbusSourceConfig(url=plc.url), wiring, brakes, PARKED_AFTER_S)
    ((name, hint),) = [(one.brake, hint) for one in report.signals for hint in one.hints]
    assert name == "drive"
    assert 'speed_from = "drive"' in hint


async def test_a_long_check_keeps_the_pace_of_the_poll(plc):
    plc.put(4, 0, 0)
    checking = asyncio.create_task(probed(plc, seconds=120))
    await eventually(lambda: len(plc.requests) > 10)
    checking.cancel()
    await asyncio.wait([checking])
    assert min(two.time_s - one.time_s for one, two in pairwise(plc.requests)) < 0.1


@pytest.mark.parametrize("link", ["serial"])
async def test_a_slow_bus_cannot_meet_the_poll(plc):
    plc.put(4, 0, 0)
    report = await probed(plc, baud_rate=9600, poll_ms=20)
    assert report.fastest_poll_ms >= (8 + 9 + 3.5) * 10 / 9.6 - 1e-9
    assert (report.all_read, report.meets_poll) == (True, False)


async def test_an_address_past_the_end_is_named_and_the_one_before_offered(plc):
    plc.put(0, 0, 0, 0, 0, 0, 0, 215)
    signals = HOIST | wires(ambient={"address": "holding:7", "scale": 0.1})
    report = await probed(plc, signals)
    assert [one.value is not None for one in report.signals] == [True, True, True, False]
    assert "holding:7: exception 2 (illegal data address)" in report.signals[3].problem
    assert 'address = "holding:6"' in report.signals[3].hints[0]
    assert not report.all_read


async def test_passing_faults_and_a_silent_unit_are_reported(plc):
    plc.put(4, 0, 0)
    plc.faults += [exception(6)]
    plc.silent_units = {2}
    signals = HOIST | wires(speed={"address": "holding:0", "unit": 2})
    report = await probed(plc, signals, timeout_ms=200)
    assert report.notes == ("Seen once: unit 1 holding:4-5: exception 6 (busy)",)
    assert [one.problem[:16] for one in report.signals] == ["", "", "", "unit 2: no reply"]


async def test_a_value_that_is_no_number_is_not_read(plc):
    plc.put(4, 0, 0, 0x7FC0, 0)
    report = await probed(plc, HOIST | wires(speed={"address": "holding:6", "type": "float32"}))
    assert "not a number" in report.signals[3].problem
    assert not report.all_read


CONFIG = """
[sources.plc]
url = "{url}"
[brakes."[red]hoist"]
model = "BXL-12-10"
voltage_v = 24
inertia_kgm2 = 0.028
speed_rpm = 1800
source = "plc"
signals.command = {{ address = "holding:0", bit = 0 }}
signals.switch = {{ address = "holding:0", bit = 1, invert = true }}
signals.speed = {{ address = "holding:1", type = "float32" }}
"""


async def test_the_printed_report(plc, tmp_path, capsys):
    path = tmp_path / "brakewatch.toml"
    path.write_text(CONFIG.format(url=plc.url))
    plc.put(0, 0, 0x3FC0, 0)
    assert await asyncio.to_thread(check_sources, load(path), 1.5)
    printed = capsys.readouterr().out
    for words in (
        "Hint for [red]hoist.switch",
        "invert = false",
        "float32 ABCD = 1.5 (configured, plausible)",
        "Requests (1): unit 1 holding:0-2",
        "poll_ms = 20 can",
    ):
        assert words in printed

    await plc.stop()
    assert not await asyncio.to_thread(check_sources, load(path), 1.5)
    assert "Problem: cannot connect to 127.0.0.1" in capsys.readouterr().out


async def test_addresses_that_are_all_one_too_high_are_named_before_any_scale(plc):
    plc.put(3, 0, 0b11, 1043, 18_000, 0, 0)
    signals = wires(
        command={"address": "holding:5", "bit": 0},
        switch={"address": "holding:5", "bit": 1},
        coil_current={"address": "holding:6", "scale": 0.001},
        speed={"address": "holding:7", "scale": 0.1},
    )
    (hint,) = [hint for one in (await probed(plc, signals)).signals for hint in one.hints]
    first, *others = hint.split(" Or: ")
    assert "each one lower would fit" in first
    assert sum("scale" in other for other in others) <= 1
