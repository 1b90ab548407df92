"""`catalog`, `size` and `inertia`, with the examples of the manual."""

import json
import math
import re
import shlex
import tomllib

import pytest
from typer.testing import CliRunner

from brakewatch.cli.main import app
from brakewatch.config.load import load
from brakewatch_models.errors import InputError
from tests.docs.tables import DOCS

HOIST = "--motor-inertia 0.012 --ratio 60 --drum-diameter 250 --reeving 2 --mass 2000"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    result = CliRunner().invoke(app, shlex.split(line), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def document(line):
    return json.loads(run(f"{line} --json"))


def blocks(page, language):
    text = (DOCS / page).read_text(encoding="utf-8").replace("\\\n", "")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def test_the_worked_machines_print_what_the_manual_says():
    commands, printed = blocks("inertia.md", "sh"), blocks("inertia.md", "toml")
    assert len(commands) == 2
    assert [run(it.removeprefix("brakewatch")) for it in commands] == printed


@pytest.mark.parametrize("where", ["", "--brake-on-drum"])
def test_the_brakes_shaft_has_the_machines_energy_and_power(where):
    keys = document(f"inertia {HOIST} --drum-inertia 0.8 --motor-speed 1450 {where}")
    motor_rad_s, brake_rad_s = 1450 * math.tau / 60, keys["speed_rpm"] * math.tau / 60
    hook_m_s = motor_rad_s / 60 * 0.125 / 2
    twice_kinetic_j = 0.012 * motor_rad_s**2 + 0.8 * (motor_rad_s / 60) ** 2 + 2000 * hook_m_s**2
    assert keys["inertia_kgm2"] * brake_rad_s**2 == pytest.approx(twice_kinetic_j)
    assert keys["load_torque_nm"] * brake_rad_s == pytest.approx(2000 * 9.81 * hook_m_s, rel=1e-3)


def test_a_counterweight_adds_inertia_and_takes_torque():
    plain, balanced = (document(f"inertia {HOIST} --counterweight {kg}") for kg in (0, 1500))
    assert balanced["masses_kgm2"] == pytest.approx(1.75 * plain["masses_kgm2"])
    assert balanced["load_torque_nm"] == pytest.approx(0.25 * plain["load_torque_nm"])


@pytest.mark.parametrize(
    ("incline_deg", "kind"), [(0, "friction"), (5, "friction"), (6, "gravity")]
)
def test_a_conveyor_runs_back_above_its_angle_of_friction(incline_deg, kind):
    assert document(f"inertia {HOIST} --friction 0.1 --incline {incline_deg}")["load"] == kind


def test_large_and_small_results_are_valid_toml():
    large = tomllib.loads(run(f"inertia {HOIST} --brake-on-drum"))
    small = tomllib.loads(run("inertia --motor-inertia 2e-7 --ratio 5 --drum-diameter 10 --mass 0"))
    assert (large["load_torque_nm"], small["inertia_kgm2"]) == (1226, 2e-7)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"inertia {HOIST} --drum-diameter 0.25", "millimetres"),
        (f"inertia {HOIST} --efficiency 90", "0.9 for 90%"),
        (f"inertia {HOIST} --motor-inertia 0 --mass 0", "Nothing has any inertia"),
        ("size --model SAB-20 --inertia 0.01 --speed 900 --to-speed 100", "is for a clutch"),
        ("size --inertia 0.01 --speed 900 --to-speed 100 --engage-speed 5", "Give one of them"),
        ("size --inertia 0.01 --speed 900 --allowable-power 50", "with --model"),
        ("catalog --config absent.toml", "no such file"),
    ],
)
def test_bad_input_names_the_fix(line, message):
    with pytest.raises(InputError, match=message):
        run(line)


@pytest.mark.parametrize(
    ("model", "part"),
    [
        ("101-10", "rotor"),
        ("BXL-12-10", "rotor"),
        ("102-02-13", "armature"),
        ("CYT-03-33B", "armature"),
        ("546-12-34", "armature"),
        ("121-08-10", "unit's rotating parts"),
    ],
)
def test_catalog_says_what_the_inertia_is_of(model, part):
    assert f"of the {part}" in run(f"catalog {model}")
    assert document(f"catalog {model}")["inertia_of"] == part


def test_catalog_shows_a_units_parts():
    assert [part["pull_in_s"] for part in document("catalog 125-10-12")["parts"]] == [0.025, 0.018]
    assert "0.007 with over-excitation" in run("catalog 125-10-12")


def test_the_manuals_own_model_and_unit_are_valid_and_shown_by_name(tmp_path):
    (path := tmp_path / "brakewatch.toml").write_text("".join(blocks("catalog.md", "toml")))
    config = load(path, needs_sources=False)
    assert (config.brakes["winch"].device.model, config.warnings) == ("Disc 32", ())
    assert "Disc 32" in run("catalog")
    assert document("catalog Disc 32")["torque_nm"] == 32
    assert "Disc 32" in run("size --inertia 0.05 --speed 1450")
    path.write_text("[models")
    assert "SAB-20" in run("catalog SAB-20")


def test_the_manuals_sizings_fit():
    for line in "".join(blocks("sizing.md", "sh")).splitlines():
        result = document(line.removeprefix("brakewatch"))
        assert result.get("fits") or result.get("models"), line


def test_size_names_what_is_missing():
    job = "--inertia 2 --speed 1500"
    assert "undecided. Not known: its allowable energy" in run(f"size --model BXH-16-10 {job}")
    assert document(f"size --model BXH-16-10 {job}")["verdict"] == "undecided"
    listed = document(f"size {job}")
    assert "BXH-16-10" in {it["model"] for it in listed["undecided"]}
    assert {it["model"][:3] for it in listed["models"]} == {"SAB"}


def test_size_takes_the_teeth_from_the_order_code():
    job = "--inertia 0.01 --speed 1400 --engage-speed 40"
    assert [document(f"size --model 546-12-34-{it} {job}")["fits"] for it in ("NF", "NS")] == [1, 0]


def test_size_allows_for_the_supply_and_the_mounting():
    job = "size --model 125-10-12 --inertia 0.02 --speed 750 --allowable-power 100"
    plain, changed = document(job), document(f"{job} --boost --shaft-mounted")
    assert plain["model"] == "125-10 brake"
    assert changed["allowed_per_minute"] == pytest.approx(0.8 * plain["allowed_per_minute"])
    assert plain["total_time_s"] - changed["total_time_s"] == pytest.approx(0.018 - 0.007)


def test_an_option_or_a_voltage_that_does_not_suit_the_model_is_pointed_out():
    flags = ["--clutches", "--boost", "--shaft-mounted"]
    job = ["size", "--inertia", "0.028", "--speed", "1800", *flags, "--model"]
    brake, clutch = (CliRunner().invoke(app, [*job, model]) for model in ("BXL-12-10", "101-16"))
    assert all(f"{flag} is ignored" in brake.stderr for flag in flags)
    assert (clutch.stderr, clutch.stdout.splitlines()[0]) == ("", "101-16 fits.")
    assert "No 999 V coil" in run("catalog SAB-60 X 999")
    assert "V coil" not in run("catalog SAB-60 X 190")
