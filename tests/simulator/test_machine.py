import math
from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brakewatch.simulator.condition import Condition, healthy_condition
from brakewatch.simulator.machine import Machine, poll
from brakewatch.simulator.programme import Cycle, Ending
from brakewatch.simulator.rigs import CRANE, HOIST, SERVO
from brakewatch_models.brake import Brake
from brakewatch_models.device import Coil, Device
from brakewatch_models.signals import Signal

INSTANT = Condition(relay_delay_s=0, delay_share=0.001)
QUIET = Condition(
    ripple_share=0, current_noise_share=0, speed_noise_rpm=0, torque_noise_share=0, bounce_s=0
)


def hoist():
    return replace(HOIST.brake(), signals=frozenset(Signal))


def plain(kind="brake", actuation="spring", load="friction", load_torque_nm=4.0):
    device = Device(kind=kind, actuation=actuation, pull_in_s=0.04, drop_out_s=0.02)
    return Brake(
        "b", device, Coil(24, 24), 20.0, 0.1, 1000, load_torque_nm, load, frozenset(Signal)
    )


def truth_of(brake, cycle, condition=None):
    machine = Machine(brake, [cycle], condition)
    machine.advance(1000)
    assert machine.finished
    assert machine.closed
    return machine.truth


def first_time_s(samples, predicate):
    return next(sample.time_s for sample in samples if predicate(sample))


@pytest.mark.parametrize(
    ("brake", "speed_rpm", "share"),
    [
        (plain(load_torque_nm=0), 1000, 1),
        (plain(), -1000, 20 / 24),
        (plain(load="gravity"), 1000, 20 / 24),
        (plain(load="gravity"), -1000, 20 / 16),
        (plain(actuation="power_on"), 1000, 20 / 24),
        (plain("clutch", "power_on"), 1000, 20 / 16),
    ],
)
def test_an_instant_brake_takes_its_share_of_the_kinetic_energy(brake, speed_rpm, share):
    kinetic_j = 0.5 * 0.1 * (1000 * math.tau / 60) ** 2
    truth = truth_of(brake, Cycle(speed_rpm), INSTANT)
    assert truth == (1, 1, pytest.approx(kinetic_j * share, rel=0.005))


def test_a_load_that_falls_while_the_armature_drops_brings_more_energy():
    lowering = Cycle(-1800)
    late_j = truth_of(hoist(), lowering).energy_j
    assert 1.02 < late_j / truth_of(hoist(), lowering, INSTANT).energy_j < 1.08


@pytest.mark.parametrize("brake", [hoist(), plain("clutch", "power_on")])
def test_parking_is_an_operation_without_energy(brake):
    assert truth_of(brake, Cycle(1000, ending=Ending.PARK)) == (1, 0, 0)


def test_teeth_lock_without_friction():
    assert truth_of(plain("tooth_clutch", "power_on"), Cycle(40)) == (1, 1, 0)


def test_a_drive_that_brakes_too_spares_the_lining():
    assisted_j = truth_of(hoist(), Cycle(1800, ending=Ending.ASSIST)).energy_j
    assert 0 < assisted_j < 0.5 * truth_of(hoist(), Cycle(1800)).energy_j


def test_power_loss_closes_the_brake_while_the_command_stays():
    samples = list(poll(Machine(hoist(), [Cycle(1800, ending=Ending.POWER_LOSS)]), 0.01))
    assert sum(s.command and not s.switch and s.speed_rpm > 500 for s in samples) > 10


@pytest.mark.parametrize(("switching", "drop_out_s"), [("dc", 0.03), ("ac", 0.18)])
def test_a_cold_armature_moves_in_the_catalogues_times(switching, drop_out_s):
    machine = Machine(replace(hoist(), switching=switching), [Cycle(1800)], QUIET)
    samples = list(poll(machine, 0.001, jitter_share=0))
    on_s = first_time_s(samples, lambda s: s.command)
    in_s = first_time_s(samples, lambda s: s.switch)
    off_s = first_time_s(samples, lambda s: s.time_s > in_s and not s.command)
    out_s = first_time_s(samples, lambda s: s.time_s > in_s and not s.switch)
    assert in_s - on_s == pytest.approx(0.07 + QUIET.relay_delay_s, abs=0.002)
    assert out_s - off_s == pytest.approx(drop_out_s + QUIET.relay_delay_s, abs=0.002)


def test_a_warm_coil_draws_three_quarters():
    machine = Machine(CRANE.brake(), [Cycle(1450, run_s=5)], replace(QUIET, coil_c=105))
    assert machine.sample(5).coil_current_a == pytest.approx(0.75 * 50 / 190, rel=0.01)


def test_a_boost_gives_way_to_the_holding_current():
    machine = Machine(SERVO.brake(), [Cycle(3000, rest_s=1)], QUIET)
    assert machine.sample(1.2).coil_current_a > 0.6
    assert machine.sample(2.2).coil_current_a == pytest.approx(0.2, rel=0.01)
    assert not machine.closed


def test_a_switch_bounces():
    machine = Machine(hoist(), [Cycle(1800)], Condition(bounce_s=0.02))
    switches = [sample.switch for sample in poll(machine, 0.001)]
    assert sum(before != after for before, after in pairwise(switches)) > 4


def test_an_open_coil_makes_the_drive_drag_the_brake():
    machine = Machine(hoist(), [Cycle(1800, run_s=10)], Condition(coil_open=True))
    machine.advance(3)
    before_j = machine.truth.energy_j
    machine.advance(4)
    assert machine.truth.energy_j - before_j == pytest.approx(16 * 1800 * math.tau / 60)
    assert machine.truth.operations == 0


@pytest.mark.parametrize("fault", ["coil_stuck_on", "armature_stuck"])
def test_a_fault_brought_on_while_running_keeps_the_brake_open(fault):
    machine = Machine(hoist(), [Cycle(-1800)])
    machine.advance(2)
    machine.condition = replace(machine.condition, **{fault: True})
    assert machine.sample(10).speed_rpm < -1800
    assert machine.truth == (0, 0, 0)


def test_a_brake_weaker_than_its_load_lets_it_fall():
    machine = Machine(hoist(), [], Condition(torque_share=0.1))
    assert machine.sample(1).speed_rpm < -200
    assert machine.truth.energy_j > 0


@pytest.mark.parametrize("counts_commands", [False, True])
def test_the_counter_wraps(counts_commands):
    condition = Condition(counts_commands=counts_commands)
    assert Machine(hoist(), [Cycle(1800)] * 3, condition, counter=65534).sample(60).counter == 1


def test_only_the_brakes_signals_are_read():
    sample = Machine(CRANE.brake(), []).sample(1)
    read = {name for name, value in sample._asdict().items() if value is not None}
    assert read == {"time_s", "command", "switch", "coil_current_a"}


def test_a_seed_gives_the_same_samples_again():
    def samples(seed):
        return list(poll(Machine(hoist(), [Cycle(1800)], seed=seed), 0.02, seed=seed))

    assert samples(1) == samples(1) != samples(2)


def test_a_year_at_rest_is_one_leap():
    machine = Machine(hoist(), [Cycle(1800, rest_s=3e7)])
    machine.advance(3.1e7)
    assert machine.truth == pytest.approx(truth_of(hoist(), Cycle(1800)), rel=0.002)


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.floats(0.003, 0.5), st.sampled_from(Ending), st.booleans())
def test_the_truth_does_not_depend_on_the_polls(seed, poll_s, ending, lifts):
    condition = healthy_condition(Random(seed))
    cycle = Cycle(1800 if lifts else -1800, ending=ending)
    machine = Machine(hoist(), [cycle], condition)
    times_s = [sample.time_s for sample in poll(machine, poll_s, seed=seed)]
    assert times_s == sorted(times_s)
    assert machine.truth == pytest.approx(truth_of(hoist(), cycle, condition), rel=0.002, abs=1)
