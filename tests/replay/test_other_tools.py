"""One simulated stop, in the layouts of loggers, oscilloscopes and engineering tools."""

import pytest

from brakewatch_models.errors import InputError
from tests.replay.samples import EXPORTS, HOIST

LAYOUTS = EXPORTS.with_name("layouts")
NOMINAL_J = 594  # without a speed, in the worse direction
OPTIONS = {
    "analogue-command": "--map=command=Lift_Volts,above=12",
    "gx-zone-in-header": "--map=command=Y10 --map=speed=D100",
    "influx-two-machines": "--where=machine=lift_a",
    "labview-x-value": "--map=command=Release --map=speed=Rpm",
    "lifebit-outage": "--map=command=Status,bit=0",
    "rigol-units-row": "--map=command=CH1 --map=speed=CH2,scale=200 --interval-ms=10",
    "studio5000-trend": "--map=command=Lift_Release --map=speed=Lift_Rpm",
    "sysmac-drive-footer": (
        "--map=command=Release:1 --map=speed=Rpm:2 --time-column=Offset --time-unit=ms"
    ),
    "sysmac-rawtime": "--map=command=Lift.Release:BOOL --map=speed=Lift.Rpm:LREAL",
    "tektronix-side-header": "--map=command=CH1",
    "tia-trace": "--map=command=Lift_Release[%Q0.0] --map=speed=Lift_DB.Rpm",
    "twincat-space": "--map=command=Release --map=speed=Rpm",
}


@pytest.fixture
def brake_in(evaluated):
    return lambda name: evaluated(LAYOUTS / f"{name}.csv", HOIST, *OPTIONS[name].split())


@pytest.mark.parametrize(
    ("name", "rows", "period_s", "energy_j", "start"),
    [
        ("analogue-command", 100, 0.01, 416, None),
        ("gx-zone-in-header", 100, 0.01, 416, "2026-03-17T09:41:07.000+09:00"),
        ("influx-two-machines", 100, 0.02, 414, "2026-03-17T09:41:07.000Z"),
        ("labview-x-value", 100, 0.01, 416, None),
        ("rigol-units-row", 100, 0.01, 416, None),
        ("studio5000-trend", 100, 0.01, 416, "2026-03-17T09:41:07.000"),
        ("sysmac-drive-footer", 100, 0.01, 416, None),
        ("sysmac-rawtime", 250, 0.002, 415, "2026-03-17T09:41:07.300Z"),
        ("tektronix-side-header", 100, 0.01, NOMINAL_J, None),
        ("tia-trace", 100, 0.01, 416, "2026-03-17T09:41:07.000Z"),
        ("twincat-space", 100, 0.01, 416, "2026-03-17T09:41:07.000Z"),
    ],
)
def test_the_stop_is_found(brake_in, name, rows, period_s, energy_j, start):
    brake = brake_in(name)
    recording = brake["recording"]
    assert (recording["rows"], recording["sample_period_s"]) == (rows, period_s)
    assert (brake["stops"], brake["alarms_raised"], recording["start"]) == (1, [], start)
    assert brake["energy_j"] == pytest.approx(energy_j, rel=0.03)


def test_a_life_bit_does_not_hide_an_outage(brake_in):
    brake = brake_in("lifebit-outage")
    assert brake["alarms_raised"] == ["signal_lost"]
    assert brake["unsupervised_s"] == pytest.approx(60, abs=0.1)
    assert brake["energy_j"] == pytest.approx(NOMINAL_J, rel=0.03)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("influx-two-machines", [], "'lift_a', 'lift_b'.*--where \"machine=lift_a\""),
        ("influx-two-machines", ["--where=machine=lift"], "Choose from 'lift_a', 'lift_b'"),
        ("influx-two-machines", ["--where=machin=lift_a"], "Did you mean machine"),
        ("influx-two-machines", ["--where=lift_a"], "COLUMN=VALUE"),
        ("twincat-space", ["--where=machine=lift_a"], "Leave --where out"),
        ("analogue-command", ["--map=command=Lift_Volts"], "command=Lift_Volts,above=12"),
        ("rigol-units-row", ["--map=command=CH1"], "--interval-ms"),
    ],
)
def test_what_is_in_doubt_is_refused_with_its_option(replay, name, options, message):
    with pytest.raises(InputError, match=message):
        replay(LAYOUTS / f"{name}.csv", HOIST, *options)
