"""The signals that tell a stop's load and direction, from a simulated PLC over Modbus."""

import pytest

from brakewatch.simulator.condition import Condition, Instruments
from brakewatch.simulator.configuration import PlcAddresses, configuration
from brakewatch.simulator.process import PlantProcess
from brakewatch.simulator.programme import Cycle
from brakewatch.simulator.rigs import HOIST, USUAL_SIGNALS
from brakewatch_models.signals import Signal
from tests.end_to_end.test_live_energy import ANY_PORT, run_until_booked
from tests.support.daemon import daemon_process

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


async def test_load_and_direction_reach_the_booked_energy(tmp_path):
    path = tmp_path / "brakewatch.toml"
    with PlantProcess(RIGS, PlcAddresses(ANY_PORT)) as plant:
        outputs = {"http": ANY_PORT}
        path.write_text(configuration(RIGS, plant.addresses(), outputs, data_dir="d", poll_ms=10))
        with daemon_process(path) as daemon:
            truths = await run_until_booked(plant, daemon, stops=2)
            brakes = daemon.brakes()
    for name, truth in truths.items():
        brake = brakes[name]
        error = 0.2 if name.startswith("reverse") else 0.05  # those two cannot know their load
        assert brake["stops"] == truth.stops, name
        assert brake["energy_j"] == pytest.approx(truth.energy_j, rel=error), name
        assert brake["energy_low_j"] <= truth.energy_j <= brake["energy_high_j"], name
    for name in ("motor_torque", "load_torque"):
        load_nm = abs(brakes[name]["last_stop"]["load_torque_nm"])
        assert load_nm == pytest.approx(0.3 * HIGHEST_LOAD_NM, rel=0.1)
    assert all(brake["ok_to_start"] for brake in brakes.values())
