"""Values that are valid but probably wrong, and keys and paths that no program could use."""

import json
from pathlib import Path

import pytest

from brakewatch.config.load import load
from brakewatch_models.errors import InputError
from tests.support.cli import brakewatch

ROOT = Path(__file__).parents[2]
HOIST = {"model": "BXL-12-10", "voltage_v": 24, "inertia_kgm2": 0.028, "speed_rpm": 1800}
CUSTOM = {"model": None, "torque_nm": 20}


def write(folder, head="", **keys):
    lines = [f"{key} = {json.dumps(value)}" for key, value in (HOIST | keys).items() if value]
    (path := folder / "brakewatch.toml").write_text("\n".join([head, "[brakes.b]", *lines]))
    return path


def test_check_names_the_unit_that_was_mistaken_and_still_exits_0(tmp_path):
    write(tmp_path, model="BXR-050-10LE", inertia_kgm2=30, speed_rpm=3000)
    result = brakewatch("check", cwd=tmp_path)
    (warning,) = (line for line in result.stdout.splitlines() if line.startswith("warning:"))
    assert result.returncode == 0
    assert "brakes.b.inertia_kgm2" in warning
    assert "times the brake's limit" in warning
    assert "If 30 is in kg·cm², write 0.003" in warning


@pytest.mark.parametrize(
    ("keys", "suspect", "cause"),
    [
        ({"inertia_kgm2": 280}, "inertia_kgm2", "kg·cm²"),
        ({"inertia_kgm2": 1.2}, "inertia_kgm2", "GD²"),
        (CUSTOM | {"inertia_kgm2": 280}, "inertia_kgm2", "kg·cm²"),
        ({"inertia_kgm2": 2.8e-6}, "inertia_kgm2", "converted twice"),
        ({"speed_rpm": 5900, "inertia_kgm2": 0.01}, "speed_rpm", "maker's limit"),
        ({"speed_rpm": 50}, "speed_rpm", "Hz"),
        ({"speed_rpm": 1.5}, "speed_rpm", "m/s"),
        ({"load_torque_nm": 15, "load": "gravity"}, "load_torque_nm", "gear ratio"),
        ({"load_torque_nm": 240}, "load_torque_nm", "gear ratio"),
        (CUSTOM | {"allowable_energy_j": 7.5}, "allowable_energy_j", "kJ"),
        (CUSTOM | {"total_energy_j": 90}, "total_energy_j", "MJ"),
        (CUSTOM | {"current_a": 850}, "current_a", "mA"),
        (CUSTOM | {"voltage_v": 190, "resistance_ohm": 1.2}, "resistance_ohm", "kΩ"),
        (CUSTOM | {"power_w": 0.03}, "power_w", "kW"),
        (CUSTOM | {"drop_out_s": 8}, "drop_out_s", "ms"),
        (CUSTOM | {"air_gap_mm": 200}, "air_gap_mm", "µm"),
    ],
)
def test_one_mistake_is_one_warning_with_its_cause(tmp_path, keys, suspect, cause):
    (warning,) = load(write(tmp_path, **keys), needs_sources=False).warnings
    assert f"brakes.b.{suspect}: " in warning
    assert cause in warning


@pytest.mark.parametrize(
    "path",
    [ROOT / "deploy" / "plant.toml", ROOT / "service" / "brakewatch" / "config" / "starter.toml"],
    ids=lambda path: path.name,
)
def test_the_shipped_examples_get_no_warning(path):
    assert load(path).warnings == ()


@pytest.mark.parametrize(
    ("head", "reason"),
    [
        ('data_dir = "~typo/data"', "data_dir: ~typo names the home folder"),
        (f'data_dir = "{"x" * 5000}"', "data_dir: .*too long"),
        ('[http]\ntls_key = "~typo/k"\ntls_certificate = "c"', "tls_key: ~typo names"),
        ("\n\na" + ".a" * 30_000 + " = 1", "line 3: a key has more than 8 parts"),
        ("[a" + ' . "#"' * 30_000 + "]", "line 1: a key has more"),
        ("x = '''\n\"'''\ny = { a" + ".'a'" * 30_000 + " = 1 }", "line 3: a key has more"),
    ],
    ids=["home", "long", "home of a key", "dotted key", "dotted table", "inline table"],
)
def test_an_unusable_path_or_key_is_refused_in_words(tmp_path, head, reason):
    with pytest.raises(InputError, match=reason):
        load(write(tmp_path, head), needs_sources=False)


def test_dots_in_text_and_comments_are_no_key(tmp_path):
    dotted = "a." * 50
    path = write(tmp_path, f"# it's {dotted}", description=f'" {dotted}')
    assert load(path, needs_sources=False).brakes["b"].description == f'" {dotted}'
