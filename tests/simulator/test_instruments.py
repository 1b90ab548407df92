"""What each instrument makes of a machine, beside the same machine on ideal instruments."""

import math
from dataclasses import replace
from itertools import groupby, pairwise

import pytest

from brakewatch.simulator.channel import LowPass
from brakewatch.simulator.condition import Instruments
from brakewatch.simulator.machine import Machine
from brakewatch.simulator.programme import Cycle, Ending
from tests.simulator.test_machine import QUIET, hoist

CYCLES = [Cycle(1800), Cycle(-1800, ending=Ending.PARK)]


def read(step_s=0.001, brake=None, **instruments):
    condition = replace(QUIET, instruments=Instruments(**instruments))
    machine = Machine(brake or hoist(), CYCLES, condition)
    return [machine.sample(tick * step_s) for tick in range(round(9 / step_s))]


@pytest.fixture(scope="module")
def ideal():
    return read()


def test_a_step_has_risen_to_63_percent_after_one_time_constant():
    channel = LowPass(0, 0, filter_s=0.5, memory_s=10)
    channel.feed(3, 1, 1)
    assert [channel.output(s) for s in (0, 0.5, 3)] == pytest.approx([0, 0.632, 0.9975], abs=1e-3)


@pytest.mark.parametrize(
    ("field", "key", "error"),
    [
        ("speed_rpm", "speed_filter_s", 2),
        ("motor_torque_nm", "speed_filter_s", 0.1),
        ("coil_current_a", "current_filter_s", 0.006),
    ],
)
def test_a_filter_is_the_same_in_leaps_as_in_small_steps(ideal, field, key, error):
    filtered = [0.0]
    for before, after in pairwise(getattr(sample, field) for sample in ideal):
        filtered.append(
            filtered[-1] + ((before + after) / 2 - filtered[-1]) * -math.expm1(-1 / 300)
        )
    leaping = [getattr(sample, field) for sample in read(0.25, **{key: 0.3})]
    assert leaping == pytest.approx(filtered[::250], abs=error)


def test_a_delay_shifts_the_speed(ideal):
    late = [sample.speed_rpm for sample in read(speed_delay_s=0.08)]
    assert late[80:] == pytest.approx([sample.speed_rpm for sample in ideal[:-80]], abs=1)


def test_a_held_speed_is_the_one_of_its_last_update(ideal):
    held = read(speed_update_s=0.137)
    updates = [n for n in range(1, len(held)) if held[n].speed_rpm != held[n - 1].speed_rpm]
    assert min(after - before for before, after in pairwise(updates)) == 137
    assert len({n % 137 for n in updates}) == 1
    for n in updates:
        assert held[n].speed_rpm == pytest.approx(ideal[n].speed_rpm, abs=8)


def test_a_gateway_renews_all_values_at_once():
    runs = [len(list(same)) for _, same in groupby(s[1:] for s in read(0.01, gateway_s=0.3))]
    assert set(runs[1:-1]) == {30}


def test_all_values_stand_while_the_plc_pauses(ideal):
    paused = read(pauses=((2.5, 3.2),))
    assert {sample[1:] for sample in paused[2501:3200]} == {ideal[2500][1:]}
    assert paused[3201:] == ideal[3201:]


def test_an_unsigned_speed_leaves_the_direction_to_reverse(ideal):
    for unsigned, signed in zip(read(unsigned_speed=True), ideal, strict=True):
        sign = -1 if unsigned.reverse else 1
        assert unsigned.speed_rpm >= 0
        assert sign * unsigned.speed_rpm == pytest.approx(signed.speed_rpm, abs=20)


def test_false_zeros_come_singly(ideal):
    pairs = zip(read(false_zero_chance=0.3), ideal, strict=True)
    false = [n for n, (shown, true) in enumerate(pairs) if shown.speed_rpm != true.speed_rpm]
    assert len(false) > 100
    assert min(after - before for before, after in pairwise(false)) == 2


def test_a_current_has_a_zero_offset():
    at_rest = read(0.5, current_offset_share=0.04)[1]
    assert at_rest.coil_current_a == pytest.approx(0.04 * hoist().coil.rated_current_a)


def test_a_drives_frequency_shows_against_the_closed_brake_and_not_during_a_stop():
    samples = read(0.01, replace(hoist(), speed_from="drive"))
    closed = [sample for sample in samples if not sample.switch]
    assert [rpm for rpm, _ in groupby(s.speed_rpm for s in closed)] == [0, 90, 0, -90, 0]
    assert {sample.speed_rpm for sample in closed if sample.moving} == {0}


@pytest.mark.parametrize("stuck_at", [False, True])
def test_a_stuck_switch_hides_a_brake_that_works(stuck_at):
    machine = Machine(hoist(), CYCLES, replace(QUIET, switch_stuck_at=stuck_at))
    assert {machine.sample(tick / 10).switch for tick in range(90)} == {stuck_at}
    assert machine.truth.operations == 2
