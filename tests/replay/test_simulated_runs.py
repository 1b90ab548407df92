import random
from dataclasses import replace

import pytest

from brakewatch.config.load import load
from brakewatch.simulator.machine import Machine, poll
from brakewatch.simulator.programme import Cycle
from brakewatch_models.signals import Signal
from tests.replay.samples import HOIST
from tests.sources.recordings import writers


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("layout", writers.LAYOUTS)
def test_a_random_run_gives_its_true_energy_in_every_layout(evaluated, tmp_path, layout, seed):
    chance = random.Random(f"{layout.__name__} {seed}")
    brake = load(HOIST, needs_sources=False).brakes["b1"]
    brake = replace(brake, signals=frozenset(map(Signal, writers.TAGS)))
    cycles = [Cycle(chance.choice([-1, 1]) * chance.uniform(900, 1800)) for _ in range(2)]
    machine = Machine(brake, cycles, seed=seed)
    run = list(poll(machine, chance.choice([0.01, 0.02]), seed=seed))
    style = chance.choice([writers.Style(), writers.Style(";", ",", ("FALSCH", "WAHR"))])
    (tmp_path / "run.csv").write_bytes(style.file(layout(run, style)))
    result = evaluated(tmp_path / "run.csv", HOIST, *(f"--map={one}" for one in writers.MAPS))
    assert (result["stops"], result["alarms_raised"]) == (machine.truth.stops, [])
    assert result["energy_j"] == pytest.approx(machine.truth.energy_j, rel=0.03)
