"""The magnet, the lining and the drive, against checks that do not use their formulas."""

import math
from dataclasses import replace
from itertools import accumulate, pairwise
from statistics import mean, stdev

import pytest

from brakewatch.simulator.machine import Machine, poll
from brakewatch.simulator.programme import Cycle, Ending, inch
from brakewatch.simulator.rigs import CRANE
from tests.simulator.test_machine import QUIET, first_time_s, hoist

RAD_S = math.tau / 60


def traced(brake, cycles, step_s=0.001, **condition):
    machine = Machine(brake, cycles, replace(QUIET, **condition))
    return machine, list(poll(machine, step_s, jitter_share=0, aftermath_s=0.2))


def dip_share(samples):
    currents = [sample.coil_current_a for sample in samples if sample.command]
    peaks = accumulate(currents, max)
    return max(1 - now / peak for now, peak in zip(currents, peaks, strict=True) if peak)


def release_s(samples):
    return first_time_s(samples, lambda s: s.switch) - first_time_s(samples, lambda s: s.command)


@pytest.mark.parametrize("brake", [hoist(), CRANE.brake()])
def test_the_current_dips_only_if_the_armature_moves(brake):
    assert 0.1 < dip_share(traced(brake, [Cycle(900)])[1]) < 0.25
    assert dip_share(traced(brake, [Cycle(900)], armature_stuck=True)[1]) < 1e-9


def test_the_current_has_a_bump_as_the_armature_drops_out():
    _, samples = traced(replace(hoist(), switching="ac"), [Cycle(900)])
    rises = [
        after.time_s
        for before, after in pairwise(samples)
        if not after.coil_voltage_v
        and not before.coil_voltage_v
        and after.coil_current_a > before.coil_current_a
    ]
    out_s = first_time_s(samples, lambda s: s.time_s > 2 and not s.switch)
    assert out_s - 0.02 < min(rises) < max(rises) <= out_s


def test_the_final_flux_is_the_same_however_the_armature_got_there():
    """By Faraday's law, the flux is the integral of the voltage that the resistance leaves."""

    def flux_vs(**condition):
        samples = [s for s in traced(hoist(), [Cycle(900)], 0.0002, **condition)[1] if s.command]
        ohms = samples[-1].coil_voltage_v / samples[-1].coil_current_a
        return sum(0.0002 * (s.coil_voltage_v - ohms * s.coil_current_a) for s in samples)

    assert flux_vs(air_gap_share=2) == pytest.approx(flux_vs(), rel=0.01)
    assert flux_vs(armature_stuck=True) < 0.8 * flux_vs()


def test_a_wider_gap_pulls_in_later_and_at_last_not_at_all():
    times_s = [release_s(traced(hoist(), [Cycle(0)], air_gap_share=gap)[1]) for gap in (1, 1.5, 2)]
    assert times_s[0] < 0.95 * times_s[1] < 0.9 * times_s[2]
    assert traced(hoist(), [Cycle(0)], air_gap_share=2.7, coil_c=100)[0].truth.operations == 0


def test_an_unpublished_ac_side_time_is_six_times_the_dc_side_one():
    _, samples = traced(replace(CRANE.brake(), switching="ac"), [Cycle(900)], relay_delay_s=0)
    off_s = first_time_s(samples, lambda s: s.time_s > 2 and not s.command)
    out_s = first_time_s(samples, lambda s: s.time_s > 2 and not s.switch)
    assert out_s - off_s == pytest.approx(6 * 0.015, abs=0.002)


def test_a_jog_ends_before_the_coil_has_settled():
    machine, samples = traced(hoist(), [inch(300)])
    on = [sample for sample in samples if sample.command]
    assert on[-1].coil_current_a < 0.99 * hoist().coil.rated_current_a
    assert on[-1].speed_rpm > on[-5].speed_rpm
    assert machine.truth.stops == 1


@pytest.mark.parametrize("ending", [Ending.BRAKE, Ending.PARK, Ending.ASSIST])
@pytest.mark.parametrize("load", ["gravity", "friction"])
@pytest.mark.parametrize("fault", [{}, {"coil_open": True}])
def test_the_motors_work_goes_into_the_load_and_the_linings(ending, load, fault):
    brake = replace(hoist(), load=load, load_torque_nm=10, brakes_on_shaft=2)
    cycles = [Cycle(rpm, 0.1, 0.2, 0.3, ending, share) for rpm, share in ((1800, 0.3), (-1500, 1))]
    machine, samples = traced(brake, cycles, 0.0005, torque_fall=1, inertia_share=1.6, **fault)
    motor_j = load_j = 0
    for before, after in pairwise(samples):
        angle_rad = 0.0005 * RAD_S * (before.speed_rpm + after.speed_rpm) / 2
        motor_j += after.motor_torque_nm * angle_rad
        load_j += after.load_torque_nm * (angle_rad if load == "gravity" else abs(angle_rad))
    assert motor_j - load_j == pytest.approx(2 * machine.truth.energy_j, rel=0.005, abs=3)


def test_the_run_up_takes_the_torque_of_the_true_inertia():
    cycle = Cycle(1800, ramp_s=2, load_share=0.5)
    machine = Machine(hoist(), [cycle], replace(QUIET, inertia_share=1.5))
    expected_nm = 1.5 * hoist().inertia_kgm2 * 1800 * RAD_S / 2 + 2.45 / 2
    assert machine.sample(2).motor_torque_nm == pytest.approx(expected_nm)
    assert machine.sample(4.4).motor_torque_nm == 0 < machine.speed_rpm


@pytest.mark.parametrize(("speed_rpm", "share"), [(100, 1), (1500, 0.75), (2900, 2 / 3)])
def test_friction_falls_with_speed(speed_rpm, share):
    condition = replace(QUIET, torque_fall=1, armature_stuck=True)
    dragging = Machine(hoist(), [Cycle(speed_rpm)], condition).sample(2)
    assert dragging.motor_torque_nm == pytest.approx(2.45 + 16 * share)


def test_friction_scatters_from_stop_to_stop():
    machine = Machine(hoist(), [Cycle(1800)] * 60, replace(QUIET, torque_scatter_share=0.03))
    machine.advance(1000)
    torques_nm = [engagement.torque_nm for engagement in machine.engagements]
    assert stdev(torques_nm) / mean(torques_nm) == pytest.approx(0.03, rel=0.3)
    assert sum(e.energy_j for e in machine.engagements) == pytest.approx(machine.truth.energy_j)


def test_the_hand_release_opens_the_brake_with_no_current():
    machine = Machine(replace(hoist(), load="friction"), [], replace(QUIET, hand_released=True))
    opened = machine.sample(1)
    assert (opened.switch, opened.command, opened.coil_current_a) == (True, False, 0)
    machine.condition = QUIET
    assert not machine.sample(2).switch
    assert machine.truth == (1, 0, 0)
