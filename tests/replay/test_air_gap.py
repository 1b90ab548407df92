"""Simulated recordings whose air gap only the release time shows."""

import json
from pathlib import Path

import pytest

from tests.support.cli import brakewatch_json

FIELD = Path(__file__).parents[1] / "data" / "field"


@pytest.mark.parametrize("case", ["gap-grows", "gap-stays"])
def test_the_gap_is_found_from_two_readings(case):
    folder = FIELD / case
    expected = json.loads((folder / "expected.json").read_text())
    readings = [f"--reading={at_s}={mm}" for at_s, mm in expected["readings"].items()]
    config = folder / "brakewatch.toml"
    document = brakewatch_json("replay", folder / "trace.csv.gz", "--config", config, *readings)
    brake, true_mm = document["brakes"]["b1"], expected["air_gap_mm"]
    assert brake["air_gap_mm"] == pytest.approx(true_mm, abs=expected["air_gap_tolerance_mm"])
    assert brake["air_gap_low_mm"] <= true_mm <= brake["air_gap_high_mm"]
    assert brake["air_gap_from"] == "timing"
    assert brake["alarms_raised"] == expected["alarms_required"]
    assert brake["wear_unexplained"] == (case == "gap-grows")
