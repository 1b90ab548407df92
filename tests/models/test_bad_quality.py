"""Readings that no working instrument gives are lost signals, and never wear."""

import json
import math
import sys

import pytest

from brakewatch_models.events import AlarmWaveform
from brakewatch_models.signals import SIGNAL_TABLE
from tests.models.rig import Rig
from tests.support.brakes import WITH_SPEED
from tests.support.cli import brakewatch
from tests.support.site import write_config

SPEED_SCALE = 3000 / 27648
SCALED_CODES_RPM = [raw * SPEED_SCALE for raw in (0x7FFF, -0x8000, 0xFFFF)]
ANALOGUE = [signal for signal, row in SIGNAL_TABLE.items() if row.type == "analogue"]


@pytest.mark.parametrize("signal", ANALOGUE)
@pytest.mark.parametrize("value", [math.nan, -math.inf, 3.4028235e38, sys.float_info.max, 0x7FFF])
def test_an_absurd_value_reaches_no_status_or_waveform(signal, value):
    rig, row = Rig(signals={*WITH_SPEED, signal}), SIGNAL_TABLE[signal]
    good = rig.values[signal]
    rig.hold(3, **{signal: value})
    assert rig.raised == ["signal_lost" if row.essential else "sensor_lost"]
    assert rig.status.ok_to_start is not row.essential
    assert getattr(rig.status.sample, row.field) is None
    (waveform,) = (event.waveform for event in rig.events if isinstance(event, AlarmWaveform))
    assert {getattr(sample, row.field) for sample in waveform.samples} == {good, None}
    rig.hold(1.2, **{signal: good})
    assert (rig.active, rig.bookings) == (set(), [])


@pytest.mark.parametrize("poll_s", [0.01, 0.02, 0.1])
@pytest.mark.parametrize("code_rpm", SCALED_CODES_RPM)
def test_a_parked_brake_books_nothing_for_a_code_that_the_plc_has_scaled(code_rpm, poll_s):
    rig = Rig(poll_s=poll_s)
    rig.hold(10, speed=code_rpm)
    rig.hold(2, speed=0)
    assert (rig.raised, rig.active, rig.bookings) == (["signal_lost"], set(), [])


@pytest.mark.parametrize("code_rpm", SCALED_CODES_RPM)
def test_a_stop_during_a_scaled_code_is_not_booked_from_it(code_rpm):
    rig = Rig()
    rig.run()
    rig.hold(2, speed=code_rpm)
    rig.switch_over(closed=True)
    rig.hold(2)
    rig.hold(2, speed=0)
    assert rig.raised == ["signal_lost"]
    (booking,) = rig.bookings
    assert booking.estimated
    assert 0 < booking.energy_j < 1.01 * rig.brake.nominal_energy_j


@pytest.mark.parametrize(
    ("keys", "before"),
    [
        pytest.param({}, lambda rig: rig.restart(after_s=0.1), id="at the start"),
        pytest.param({}, lambda rig: rig.hold(0, speed=None), id="after a bad reading"),
        pytest.param({}, lambda rig: rig.silence(0.8), id="after a gap"),
        pytest.param({}, lambda rig: rig.hold(2, speed=SCALED_CODES_RPM[1]), id="after another"),
        pytest.param({"inertia_kgm2": 0.005, "poll_s": 0.1}, lambda _: None, id="light load"),
    ],
)
def test_a_scaled_code_is_found_though_its_jump_was_not_seen(keys, before):
    rig = Rig(**keys)
    before(rig)
    rig.hold(10, speed=SCALED_CODES_RPM[0])
    rig.hold(2, speed=0)
    assert (rig.raised, rig.bookings) == (["signal_lost"], [])


def test_a_load_that_is_already_running_away_at_the_start_is_found():
    rig = Rig()
    rig.restart()
    rig.hold(0, speed=-2500)
    rig.ramp(-2600, 2)
    assert "slipping" in rig.raised
    assert "signal_lost" not in rig.raised


def test_a_load_that_really_runs_away_is_no_fault_code():
    rig = Rig()
    rig.ramp(-3700, 1.0)
    rig.hold(1)
    assert {"slipping", "overspeed"} <= set(rig.raised)
    assert "signal_lost" not in rig.raised


@pytest.mark.parametrize(
    ("bad", "columns", "options"),
    [
        (32767, 'columns.speed = { column = "speed", scale = 0.1085 }', []),
        (-32768, "", ["--map", "speed=speed,scale=0.1085"]),
        ("3.402823E+38", "", []),
        (3555.4, "", []),
        (-100, 'columns.speed = { column = "speed", valid_min = -50 }', []),
        (100, "", ["--map", "speed=speed,valid_min=-50,valid_max=50"]),
    ],
)
def test_a_recording_of_a_parked_brake_with_a_broken_sensor(tmp_path, bad, columns, options):
    brake = 'model = "BXL-12-10"\nvoltage_v = 24\ninertia_kgm2 = 0.028\nspeed_rpm = 1800\n'
    config = write_config(tmp_path, f"[brakes.b1]\n{brake}{columns}\n")
    rows = [f"{n / 50},0,{bad if 100 < n < 300 else 0}\n" for n in range(450)]
    (recording := tmp_path / "log.csv").write_text("time_s,command,speed\n" + "".join(rows))
    done = brakewatch("replay", recording, "--config", config, "--json", *options)
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)["brakes"]["b1"]
    assert (result["energy_j"], result["alarms_raised"]) == (0, ["signal_lost"])
