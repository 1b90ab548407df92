"""The plant as its clients meet it: over real sockets, by the configuration that it gives."""

import socket
import time
import tomllib
from dataclasses import replace

import pytest
from asyncua import Client
from pymodbus.client import AsyncModbusTcpClient

from brakewatch.config.load import load
from brakewatch.config.table import Endpoint
from brakewatch.errors import ServiceError
from brakewatch.simulator.condition import Condition
from brakewatch.simulator.configuration import USUAL_OUTPUTS, PlcAddresses, configuration
from brakewatch.simulator.machine import Machine
from brakewatch.simulator.modbus_plc import serve_modbus
from brakewatch.simulator.opcua_plc import NAMESPACE, serve_opcua
from brakewatch.simulator.process import PlantProcess
from brakewatch.simulator.programme import Cycle
from brakewatch.simulator.registers import encode, register_count, signal_tables
from brakewatch.simulator.rigs import HOIST, PLANT
from brakewatch_models.signals import Sample, Signal
from tests.support.cli import brakewatch
from tests.support.waiting import eventually

ANY_PORT = Endpoint("127.0.0.1", 0)
PLCS = PlcAddresses(Endpoint("127.0.0.1", 1502), Endpoint("127.0.0.1", 4841))
SIMULATE = ("simulate", "--modbus", ANY_PORT, "--opcua", "off", "--seconds", 0)


def test_the_hoist_is_wired_as_in_the_manuals_example():
    document = tomllib.loads(configuration(PLANT, PLCS, {}, data_dir="data"))
    assert document["brakes"]["hoist"]["signals"] == {
        "command": {"address": "holding:0", "bit": 0},
        "switch": {"address": "holding:0", "bit": 1},
        "coil_current": {"address": "holding:1", "type": "uint16", "scale": 0.001},
        "speed": {"address": "holding:2", "type": "int16"},
    }


@pytest.mark.parametrize("plcs", [PLCS, PLCS._replace(opcua=None)])
def test_the_configuration_describes_the_simulated_brakes(tmp_path, plcs):
    path = tmp_path / "plant.toml"
    path.write_text(configuration(PLANT, plcs, USUAL_OUTPUTS, data_dir='a "quoted" folder'))
    config = load(path)
    assert config.data_dir.name == 'a "quoted" folder'
    assert len(config.sources) == (2 if plcs.opcua else 1)
    for rig in PLANT:
        described, simulated = config.brakes[rig.name], rig.brake()
        assert described.signals == rig.signals
        assert described.nominal_energy_j == simulated.nominal_energy_j


def test_numbers_past_a_registers_range_stick_at_its_end():
    assert encode(Sample(0, coil_current_a=70, speed_rpm=-40_000)) == [0, 0xFFFF, 0x8000]


async def test_registers_are_as_of_the_request_and_cannot_be_written():
    machine, times_s = Machine(HOIST.brake(), [Cycle(-1800)]), iter([0.5, 2.5, 9.0])
    async with (
        serve_modbus([machine], *ANY_PORT, lambda: next(times_s)) as port,
        AsyncModbusTcpClient(ANY_PORT.host, port=port, retries=0) as client,
    ):
        assert (await client.write_register(0, 1)).isError()
        assert (await client.read_holding_registers(0, count=4)).isError()
        resting, running, stopped = [
            (await client.read_holding_registers(0, count=3)).registers for _ in range(3)
        ]
    assert resting[0] == stopped[0] == 0
    assert running == [0b11, pytest.approx(1460, rel=0.05), pytest.approx(65536 - 1800, abs=5)]
    assert machine.truth.stops == 1


# Two seconds into a lowering with half the load.
LOWERING = {
    Signal.REVERSE: True,
    Signal.MOTOR_TORQUE: pytest.approx(1.225, abs=0.02),
    Signal.LOAD_TORQUE: pytest.approx(1.225, abs=0.02),
    Signal.HEARTBEAT: 20,
}


def lowering_machine():
    brake = replace(HOIST.brake(), signals=frozenset(Signal))
    return Machine(brake, [Cycle(-1800, load_share=0.5)], Condition(torque_noise_share=0))


async def test_torques_direction_and_heartbeat_are_where_the_configuration_says(tmp_path):
    path = tmp_path / "plant.toml"
    path.write_text(configuration([HOIST._replace(signals=set(Signal))], PLCS, {}, data_dir="."))
    assert load(path).brakes["hoist"].signals == set(Signal)
    async with (
        serve_modbus([lowering_machine()], *ANY_PORT, lambda: 2.05) as port,
        AsyncModbusTcpClient(ANY_PORT.host, port=port, retries=0) as client,
    ):
        words = (await client.read_holding_registers(0, count=register_count(Signal))).registers
    for signal, expected in LOWERING.items():
        table = signal_tables(Signal, 0)[signal]
        word = words[int(table["address"].removeprefix("holding:"))]
        value = word >> table["bit"] & 1 if "bit" in table else word * table.get("scale", 1)
        assert value == expected


async def test_torques_direction_and_heartbeat_are_served_over_opcua():
    async with (
        serve_opcua([lowering_machine()], *ANY_PORT, lambda: 2.05) as port,
        Client(f"opc.tcp://{ANY_PORT.host}:{port}", timeout=30) as client,
    ):
        index = await client.get_namespace_index(NAMESPACE)
        for signal, expected in LOWERING.items():
            assert await client.get_node(f"ns={index};s=hoist.{signal}").read_value() == expected


async def test_a_plant_waits_for_its_start_and_winds_down_to_rest():
    rig = HOIST._replace(cycles=(Cycle(900, rest_s=0, run_s=0, ramp_s=0.1),))
    with PlantProcess([rig], PlcAddresses(ANY_PORT)) as plant:
        plant.addresses()
        time.sleep(0.8)
        assert plant.truths() == {"hoist": (0, 0, 0)}
        plant.start()
        await eventually(lambda: plant.truths()["hoist"].stops)
        await eventually(plant.wind_down)
        assert plant.truths()["hoist"].energy_j > 50


def test_a_busy_port_is_named():
    with socket.create_server(ANY_PORT) as taken:
        busy = Endpoint(*taken.getsockname())
        with (
            PlantProcess([HOIST], PlcAddresses(busy)) as plant,
            pytest.raises(ServiceError, match=str(busy)),
        ):
            plant.addresses()


def test_simulate_prints_a_configuration_with_the_port_that_it_got():
    result = brakewatch(*SIMULATE)
    assert result.returncode == 0
    url = tomllib.loads(result.stdout)["sources"]["plc1"]["url"]
    assert url in result.stderr
    assert not url.endswith(":0")


def test_simulate_replaces_only_a_file_of_its_own(tmp_path):
    path = tmp_path / "plant.toml"
    for _ in range(2):
        assert brakewatch(*SIMULATE, "--write-config", path).returncode == 0
    assert load(path).brakes.keys() == {rig.name for rig in PLANT}
    path.write_text("# mine")
    assert brakewatch(*SIMULATE, "--write-config", path).returncode == 2
    assert path.read_text() == "# mine"


@pytest.mark.parametrize(
    ("option", "value"), [("--modbus", "1502"), ("--seconds", "nan"), ("--write-config", "no/x")]
)
def test_simulate_names_a_bad_option(tmp_path, option, value):
    result = brakewatch(*SIMULATE, option, value, cwd=tmp_path)
    assert result.returncode == 2
    assert option.lstrip("-") in result.stderr
