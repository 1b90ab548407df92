import pytest

from brakewatch.config.table import Endpoint
from brakewatch.simulator.configuration import PlcAddresses, configuration
from brakewatch.simulator.process import PlantProcess
from brakewatch.simulator.programme import Cycle
from brakewatch.simulator.rigs import HOIST
from brakewatch_models.events import Totals
from tests.support.daemon import daemon_process
from tests.support.waiting import eventually

ANY_PORT = Endpoint("127.0.0.1", 0)
UP, DOWN = Cycle(1800, rest_s=0.3, run_s=0.3), Cycle(-1800, rest_s=0.3, run_s=0.3)
RIGS = (
    HOIST._replace(name="lifting", cycles=(UP,)),
    HOIST._replace(name="lowering", cycles=(DOWN,)),
    # The configuration's speed would be wrong for this one by half.
    HOIST._replace(
        name="varied", cycles=(UP._replace(speed_rpm=1200), DOWN._replace(speed_rpm=-1400))
    ),
)


def totals(daemon):
    brakes = daemon.brakes().items()
    return {name: Totals(*(brake[key] for key in Totals._fields)) for name, brake in brakes}


def has_booked(booked, truths):
    return all(booked[name].stops >= truth.stops for name, truth in truths.items())


async def until_read(daemon):
    await eventually(lambda: all(brake["state"] == "engaged" for brake in daemon.brakes().values()))


async def run_until_booked(plant, daemon, rigs, stops):
    """Lets each of these rigs make at least so many stops, and gives all truths."""
    plant.start()
    await eventually(lambda: all(plant.truths()[rig.name].stops >= stops for rig in rigs))
    await eventually(plant.wind_down)
    truths = plant.truths()
    await eventually(lambda: has_booked(totals(daemon), truths))
    return truths


async def test_energy_at_10_ms_is_within_3_percent_and_a_restart_loses_nothing(tmp_path):
    path = tmp_path / "brakewatch.toml"
    with PlantProcess(RIGS, PlcAddresses(ANY_PORT)) as plant:
        outputs = {"http": ANY_PORT}
        path.write_text(configuration(RIGS, plant.addresses(), outputs, data_dir="d", poll_ms=10))
        with daemon_process(path) as daemon:
            await until_read(daemon)
            truths = await run_until_booked(plant, daemon, RIGS, stops=3)
            booked = totals(daemon)
            assert daemon.stop() == 0
        for name, truth in truths.items():
            energy_j = pytest.approx(truth.energy_j, rel=0.03)
            assert booked[name] == (truth.operations, truth.stops, 0, energy_j)

        with daemon_process(path) as daemon:
            await until_read(daemon)
            assert totals(daemon) == booked
