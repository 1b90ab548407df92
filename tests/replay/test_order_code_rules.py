"""The alarms that follow from an order code, on simulated recordings."""

import json
from pathlib import Path

import pytest

from tests.support.clutch_brake_unit import configuration, csv_text, simulate

RULES = Path(__file__).parents[1] / "data" / "rules"


def alarms(brake):
    return {alarm["name"]: alarm["message"] for alarm in brake["alarms"]}


@pytest.mark.parametrize(
    ("name", "alarm", "finding"),
    [
        ("tooth-shape", "engage_speed_exceeded", "the limit is 30 rpm"),
        ("standstill-only", "stop_energy_exceeded", "rated for standstill only"),
    ],
)
def test_what_the_order_code_forbids(evaluated, name, alarm, finding):
    found = alarms(evaluated(RULES / f"{name}.csv", RULES / f"{name}.toml"))
    assert list(found) == [alarm]
    assert finding in found[alarm]


def test_a_tooth_clutch_is_told_nothing_of_stops_and_linings(replay, evaluated):
    files = RULES / "tooth-shape.csv", RULES / "tooth-shape.toml"
    clutch = evaluated(*files)
    assert (clutch["notes"], list(clutch["assumed"])) == ([], ["switching", "speed_from"])
    assert replay(*files).count("a tooth clutch has no lining") == 2


def test_an_unknown_limit_names_its_key(replay):
    summary = replay(RULES / "standstill-only.csv", RULES / "standstill-only.toml")
    assert "it takes allowable_power_w" in summary
    assert "it takes total_energy_j" in summary


@pytest.fixture
def replay_unit(replay, tmp_path):
    def replay_unit(run, switching, speed, *options):
        (recording := tmp_path / "unit.csv").write_text(csv_text(run, speed))
        (config := tmp_path / "unit.toml").write_text(configuration(switching, speed))
        return json.loads(replay(recording, config, "--json", *options))["brakes"]

    return replay_unit


@pytest.mark.parametrize("speed", [False, True])
@pytest.mark.parametrize(("switching", "wait_s"), [("dc", 0), ("ac", 0.3)])
def test_a_sound_changeover_is_no_overlap(replay_unit, switching, wait_s, speed):
    run = simulate(wait_s, decay_factor=6 if switching == "ac" else 1, cycles=2)
    for part in replay_unit(run, switching, speed).values():
        assert (alarms(part), part["stops"]) == ({}, 2)


@pytest.mark.parametrize("speed", [False, True])
@pytest.mark.parametrize(
    ("switching", "wait_s", "tolerance"), [("ac", 0, 0.3), ("dc", -0.1, 0.1), ("dc", -0.8, 0.1)]
)
def test_an_overlap_is_an_alarm_and_wear(replay_unit, switching, wait_s, tolerance, speed):
    run = simulate(wait_s, decay_factor=6 if switching == "ac" else 1, cycles=3)
    parts = replay_unit(run, switching, speed)
    booked_j = sum(part["energy_j"] for part in parts.values())
    assert booked_j == pytest.approx(sum(run.energy_j.values()), rel=tolerance)
    for name, part in parts.items():
        assert part["energy_low_j"] <= run.energy_j[name] <= part["energy_high_j"]
        assert "cost its lining about" in alarms(part)["torque_overlap"]
        assert "torque_low" not in alarms(part)


def test_one_part_alone_is_still_held_against_the_other(replay_unit):
    (brake,) = replay_unit(simulate(-0.1, cycles=1), "dc", False, "--brake", "brake").values()
    assert "together with clutch" in alarms(brake)["torque_overlap"]
