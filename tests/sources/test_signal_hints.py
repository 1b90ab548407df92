from dataclasses import replace
from random import Random

import pytest

from brakewatch.sources.signal_hints import signal_hints
from brakewatch.sources.wiring_warnings import wiring_warnings
from brakewatch_models.signals import Signal
from tests.sources.trips import (
    BRAKE,
    CLOSE_S,
    LOW_RPM,
    OPEN_S,
    RATED_A,
    braked,
    command,
    cut_off,
    output_frequency,
    ramp,
    through_instrument,
    trips,
)

SHAFTS = {
    "stopped by the brake": braked,
    "slipping steadily": lambda s: braked(s) if command(s) else -max(LOW_RPM, braked(s)),
    "slipping ever faster": lambda s: -LOW_RPM * s if s < OPEN_S else braked(s),
    "dragging slowly": lambda s: LOW_RPM * command(s),
    "dragging at speed": ramp,
    "creeping, read late": lambda s: LOW_RPM * command(s - 0.35),
    "with a false zero": lambda s: 0 if abs(s - CLOSE_S) < 0.015 else braked(s),
}


@pytest.mark.parametrize("poll_s", [0.01, 0.035, 0.1])
@pytest.mark.parametrize("speed", [output_frequency, cut_off, lambda s: -output_frequency(s)])
def test_an_output_frequency_gets_the_hint_until_the_key_is_set(speed, poll_s):
    readings = trips(2, poll_s, speed=speed)
    assert 'speed_from = "drive"' in signal_hints(BRAKE, readings)[Signal.SPEED]
    assert not wiring_warnings(BRAKE, readings)
    assert not signal_hints(replace(BRAKE, speed_from="drive"), readings)


@pytest.mark.parametrize("speed", [output_frequency, cut_off])
def test_one_trip_is_enough(speed):
    assert list(signal_hints(BRAKE, trips(speed=speed))) == [Signal.SPEED]


@pytest.mark.parametrize("lags", [{}, {"filter_s": 0.5}, {"delay_s": 0.1, "update_s": 0.25}])
@pytest.mark.parametrize("shaft", SHAFTS)
def test_no_real_shaft_is_taken_for_a_drive(shaft, lags):
    readings = trips(3, speed=SHAFTS[shaft])
    readings[Signal.SPEED] = through_instrument(readings[Signal.SPEED], **lags)
    assert not signal_hints(BRAKE, readings)


def test_a_gateway_that_shows_a_whole_stop_as_one_step_is_no_drive():
    held = {name: through_instrument(series, update_s=1.7) for name, series in trips(6).items()}
    assert not signal_hints(BRAKE, held)


@pytest.mark.parametrize("stands_at", [False, True])
def test_a_switch_that_stands_while_the_coil_works_may_be_a_wear_switch(stands_at):
    assert "wear_switch" in signal_hints(BRAKE, trips(switch=lambda _: stands_at))[Signal.SWITCH]
    assert not signal_hints(BRAKE, trips(switch=lambda _: stands_at, coil_current=lambda _: 0))
    assert not signal_hints(BRAKE, trips(switch=lambda _: stands_at, command=lambda _: False))


@pytest.mark.parametrize("seed", range(20))
def test_ordinary_instruments_get_no_wiring_warning(seed):
    random = Random(seed)
    readings = trips(
        poll_s=random.uniform(0.01, 0.1),
        reverse=lambda _: random.random() < 0.5,
        heartbeat=random.choice([lambda s: int(s * 100) % 2, lambda s: int(s * 6553)]),
        motor_torque=lambda s: random.uniform(-40, 40) * command(s),
        load_torque=lambda _: random.uniform(-0.1, 2.5),
    )
    lags = random.choice([0.5, random.uniform(0, 0.5)]), 0.1, random.choice([0, 0.25])
    readings[Signal.SPEED] = through_instrument(readings[Signal.SPEED], *lags)
    readings[Signal.COIL_CURRENT] = through_instrument(
        readings[Signal.COIL_CURRENT], 0.3, offset=random.uniform(-0.08, 0.08) * RATED_A
    )
    start_s = random.uniform(0, 5)
    seen = {
        signal: {time_s: value for time_s, value in series.items() if 0 < time_s - start_s < 5}
        for signal, series in readings.items()
    }
    assert wiring_warnings(BRAKE, seen) == signal_hints(BRAKE, seen) == {}


@pytest.mark.parametrize("speed_from", ["shaft", "drive"])
def test_full_speed_against_the_closed_brake_is_still_warned_of(speed_from):
    found = wiring_warnings(replace(BRAKE, speed_from=speed_from), trips(2, speed=lambda _: 1800))
    assert "while the brake is closed" in found[Signal.SPEED].finding
