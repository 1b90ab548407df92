"""The optional signals and keys in a replay, and what its outputs say of them."""

import csv
import re

import pytest

from tests.replay.samples import HOIST, trace

BRAKE = HOIST.read_text(encoding="utf-8")


@pytest.fixture
def files(tmp_path):
    """Writes a hoist's run of one stop up and one down, with more or other columns."""

    def files(config=BRAKE, **columns):
        with trace("hoist-10ms")[0].open(encoding="utf-8") as file:
            rows = [{key: float(cell) for key, cell in row.items()} for row in csv.DictReader(file)]
        rows = [row | {name: make(row) for name, make in columns.items()} for row in rows[:1030]]
        lines = [",".join(rows[0]), *(",".join(map(str, row.values())) for row in rows)]
        (tmp_path / "run.csv").write_text("\n".join(lines), encoding="utf-8")
        (tmp_path / "brakewatch.toml").write_text(config, encoding="utf-8")
        return tmp_path / "run.csv", tmp_path / "brakewatch.toml"

    return files


def test_the_defaults_that_were_assumed_are_named(replay, evaluated, files, tmp_path):
    paths = files(BRAKE.replace('load = "gravity"', 'switching = "dc"'))
    assumed = {"load": "friction", "speed_from": "shaft", "brakes_on_shaft": 1}
    assert evaluated(*paths)["assumed"] == assumed
    assert evaluated(*paths, "--map=speed=")["assumed"]["stops_at_speed"] is True
    assert 'load = "friction"' in replay(*paths, "--html", tmp_path / "report.html")
    assert "load = &#34;friction&#34;" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_every_output_shows_the_range_and_the_timing(replay, evaluated, files, tmp_path):
    brake = evaluated(*files())
    for one in (brake, *brake["bookings"]):
        assert one["energy_low_j"] < one["energy_j"] < one["energy_high_j"]
    assert brake["signal_timing"]["speed"]["update_period_s"] == pytest.approx(0.01, rel=0.2)
    summary = replay(*files(), "--html", tmp_path / "report.html")
    for text in (summary, (tmp_path / "report.html").read_text(encoding="utf-8")):
        assert re.search(r"Friction energy.*J.*\([\d.]+ to [\d.]+ k?J\)", text)
        assert "Signal timing" in text


def test_a_direction_from_a_voltage_signs_an_unsigned_speed(evaluated, files):
    energies = [one["energy_j"] for one in evaluated(*files())["bookings"]]
    paths = files(
        Down=lambda row: 23.9 * (row["time_s"] > 5.2) + 0.1, Rpm=lambda r: abs(r["speed"])
    )
    bookings = evaluated(*paths, "--map=speed=Rpm", "--map=reverse=Down,above=12")["bookings"]
    assert [one["speed_rpm"] > 0 for one in bookings] == [True, False]
    assert [one["energy_j"] for one in bookings] == pytest.approx(energies, rel=0.02)


def test_a_heartbeat_that_stands_is_a_lost_signal(evaluated, files):
    def word(row):
        return 0 if 3.5 < row["time_s"] < 8.5 else int(10 * row["time_s"]) % 2 * 4

    brake = evaluated(*files(Word=word), "--map=heartbeat=Word,bit=2")
    assert "signal_lost" in brake["alarms_raised"]


@pytest.mark.parametrize(
    ("raw", "why"),
    [(32767, "it shows the fault code 0x7FFF"), (0, "it reads -45, below valid_min")],
)
def test_bad_quality_is_counted_and_explained(evaluated, files, raw, why):
    paths = files(AI=lambda row: raw if row["time_s"] > 2 else 11000)
    brake = evaluated(*paths, "--map=ambient=AI,scale=0.00625,offset=-45,valid_min=-22.5")
    assert brake["alarms_raised"] == ["sensor_lost"]
    assert brake["notes"] == [f"'AI' is of bad quality in 830 of its rows. In line 202, {why}."]
