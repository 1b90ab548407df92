"""The signals beyond the usual four, from a simulated PLC over Modbus, in one run of the daemon.

tests/sources/opcua/test_slow_plc.py has the same over OPC UA.
"""

import asyncio
from typing import NamedTuple

import pytest

from brakewatch.simulator.condition import Condition, Instruments
from brakewatch.simulator.configuration import (
    MODBUS_SOURCE,
    PlcAddresses,
    brake_tables,
    configuration,
)
from brakewatch.simulator.process import PlantProcess
from brakewatch.simulator.programme import Cycle
from brakewatch.simulator.registers import signal_tables
from brakewatch.simulator.rigs import CRANE, HOIST, USUAL_SIGNALS
from brakewatch_models.signals import Signal
from tests.end_to_end.test_live_energy import ANY_PORT, run_until_booked
from tests.support.daemon import daemon_process
from tests.support.waiting import eventually

HIGHEST_LOAD_NM = 6.0
UNSIGNED = Condition(instruments=Instruments(unsigned_speed=True))


def hoist(name, signals, speed_rpm, load_share=1.0, condition=HOIST.condition):
    return HOIST._replace(
        name=name,
        keys={**HOIST.keys, "load_torque_nm": HIGHEST_LOAD_NM},
        signals=USUAL_SIGNALS | set(map(Signal, signals)),
        cycles=(Cycle(speed_rpm, rest_s=0.5, run_s=1.0, load_share=load_share),),
        condition=condition,
    )


# Lifting the full load makes about a third of the energy of lowering it, so a wrong sign shows.
RIGS = (
    hoist("reverse_up", ["reverse"], 1800),
    hoist("reverse_down", ["reverse"], -1800),
    hoist("unsigned_reverse_down", ["speed", "reverse"], -1800, condition=UNSIGNED),
    hoist("unsigned_up", ["speed"], 1800, condition=UNSIGNED),
    hoist("unsigned_down", ["speed"], -1800, condition=UNSIGNED),
    hoist("motor_torque", ["speed", "motor_torque"], -1800, load_share=0.3),
    hoist("load_torque", ["reverse", "load_torque"], -1800, load_share=0.3),
)
VOLTS = hoist("volts", ["speed", "coil_voltage"], 1800)
CRANE_WITH_SENSOR = CRANE._replace(signals=USUAL_SIGNALS | {Signal.AIR_GAP}, cycles=())
PLANT = (VOLTS, hoist("paused", ["speed", "heartbeat"], 1800), CRANE_WITH_SENSOR, *RIGS)


class Run(NamedTuple):
    brakes: dict  # as the API gives them at the end
    truths: dict
    raised: set  # each brake's name with an alarm's


def brake_with_a_level():
    """A second brake on the first one's registers, whose command is the voltage at the coil."""
    tables = signal_tables(VOLTS.signals, 0)
    signals = {
        Signal.COMMAND: tables[Signal.COIL_VOLTAGE] | {"above": 12},
        Signal.SPEED: tables[Signal.SPEED],
    }
    return brake_tables("above", {**VOLTS.keys, "source": MODBUS_SOURCE}, signals)


async def supervise(path):
    with PlantProcess(PLANT, PlcAddresses(ANY_PORT)) as plant:
        outputs = {"http": ANY_PORT}
        tables = configuration(PLANT, plant.addresses(), outputs, data_dir="d", poll_ms=10)
        path.write_text(tables + brake_with_a_level())
        with daemon_process(path) as daemon:
            # Until it is started, the plant is a PLC whose program has paused.
            await eventually(lambda: daemon.logged("alarm raised"))
            truths = await run_until_booked(plant, daemon, RIGS, stops=2)
            await eventually(lambda: daemon.brakes()["crane"]["air_gap_from"] == "sensor")
            raised = {(line["brake"], line["alarm"]) for line in daemon.logged("alarm raised")}
            return Run(daemon.brakes(), truths, raised)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return asyncio.run(supervise(tmp_path_factory.mktemp("live") / "brakewatch.toml"))


def check_booked(brake, truth, error):
    assert (brake["stops"], brake["ok_to_start"]) == (truth.stops, True)
    assert brake["energy_j"] == pytest.approx(truth.energy_j, rel=error)


@pytest.mark.parametrize("name", [rig.name for rig in RIGS])
def test_load_and_direction_reach_the_booked_energy(run, name):
    brake, truth = run.brakes[name], run.truths[name]
    error = 0.2 if name.startswith("reverse") else 0.05  # those two cannot know their load
    check_booked(brake, truth, error)
    assert brake["energy_low_j"] <= truth.energy_j <= brake["energy_high_j"]


@pytest.mark.parametrize("name", ["motor_torque", "load_torque"])
def test_a_torque_gives_the_load_of_a_stop(run, name):
    load_nm = abs(run.brakes[name]["last_stop"]["load_torque_nm"])
    assert load_nm == pytest.approx(0.3 * HIGHEST_LOAD_NM, rel=0.1)


def test_a_heartbeat_shows_a_paused_plc_and_stops_are_booked_once_it_beats(run):
    assert {name for name, alarm in run.raised if alarm == "signal_lost"} == {"paused"}
    check_booked(run.brakes["paused"], run.truths["paused"], 0.05)


def test_a_sensor_gives_the_air_gap(run):
    true_mm = CRANE.condition.air_gap_share * CRANE.brake().device.air_gap_mm
    assert run.brakes["crane"]["air_gap_mm"] == pytest.approx(true_mm, abs=0.01)


def test_a_level_is_a_command_with_above(run):
    check_booked(run.brakes["above"], run.truths["volts"], 0.1)
