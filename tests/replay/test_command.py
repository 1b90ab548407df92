import json
import re
import shutil

import pytest

from brakewatch_models.errors import InputError
from tests.replay.samples import EXPORT_MAPS, EXPORTS, HOIST, trace
from tests.support.cli import brakewatch

BRAKE = HOIST.read_text(encoding="utf-8")
WINCC = EXPORTS / "wincc.csv"
COLUMNS = """
[brakes.b1.columns]
command = "Hoist.BrakeCmd"
speed = { column = "Hoist.Speed", scale = -1 }
"""


@pytest.fixture
def config(tmp_path):
    def config(text):
        (tmp_path / "brakewatch.toml").write_text(text, encoding="utf-8")
        return tmp_path / "brakewatch.toml"

    return config


def test_the_program_prints_one_document_and_writes_nothing(config, tmp_path):
    done = brakewatch("replay", WINCC, "--config", config(BRAKE), "--json", EXPORT_MAPS[0])
    assert json.loads(done.stdout)["brakes"]["b1"]["stops"] == 2
    assert "'Hoist.Speed' was not used" in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["brakewatch.toml"]


def test_bad_input_exits_with_2_and_lists_the_columns():
    done = brakewatch("replay", WINCC, "--config", HOIST)
    assert (done.returncode, done.stdout) == (2, "")
    assert "'Hoist.BrakeCmd', 'Hoist.BrakeOpen'" in done.stderr


def test_columns_from_the_configuration_and_map_over_them(evaluated, config):
    path = config(BRAKE + COLUMNS)
    assert evaluated(WINCC, path)["bookings"][0]["speed_rpm"] < 0
    assert evaluated(WINCC, path, "--map=speed=Hoist.Speed")["bookings"][0]["speed_rpm"] > 0


def test_which_of_several_brakes(replay, config):
    two = BRAKE + BRAKE.replace("b1", "b2")
    with pytest.raises(InputError, match=r"--brake\. Choose from b1, b2"):
        replay(WINCC, config(two))
    path = config(two + COLUMNS)
    assert list(json.loads(replay(WINCC, path, "--json"))["brakes"]) == ["b1"]
    assert replay(WINCC, path, "--brake=b2", *EXPORT_MAPS).startswith("b2 (BXL-12-10)")


@pytest.mark.parametrize(
    "option",
    ["--brake=b9", "--timezone=Mars", "--timezone=/x", "--encoding=hex", "--interval-ms=0"],
)
def test_a_wrong_option_is_named(replay, option):
    with pytest.raises(InputError, match=option.partition("=")[0]):
        replay(*trace("hoist-100ms"), option)


def test_a_missing_file_and_a_folder(replay, tmp_path):
    for path, cause in ((tmp_path / "none.csv", "No such file"), (tmp_path, "folder")):
        with pytest.raises(InputError, match=cause):
            replay(path, HOIST)


def test_the_report_never_overwrites_the_recording(replay, tmp_path):
    recording = shutil.copy(WINCC, tmp_path / "log.txt")
    with pytest.raises(InputError, match="overwrite"):
        replay(recording, HOIST, "--html", recording, *EXPORT_MAPS)


def test_the_summary(replay, evaluated):
    text, brake = replay(*trace("duty-exceeded")), evaluated(*trace("duty-exceeded"))
    assert re.search(rf"Stops +{brake['stops']} ", text)
    assert re.search(rf"Peak duty +{brake['peak_duty_ratio']:.0%}", text)
    assert re.search(r"Life at this rate +\d+ h", text)
    episode = brake["alarm_episodes"][0]
    assert f"{episode['name']} at {episode['at_s']:.2f} s" in text


def test_the_report_is_one_file_and_shows_names_as_text(replay, tmp_path):
    source, config = trace("coil-open-drag")
    name = "<script>[bold]n\x1b[2J"
    recording, report = tmp_path / "run.csv", tmp_path / "report.html"
    recording.write_text(source.read_text("utf-8").replace("speed", name), encoding="utf-8")
    text = replay(recording, config, "--html", report, f"--map=speed={name}")
    assert "<script>[bold]n [2J" in text
    page = report.read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page
    assert not re.search(r"<script|<link|src=|href=|url\(", page)
    for part in ("Dragging", "Speed, rpm", "Duty, %", "<svg"):
        assert part in page
