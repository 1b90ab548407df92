"""A quick sample of the fleets that `python -m tests.models.accuracy` runs in full."""

from dataclasses import replace
from itertools import islice
from statistics import fmean, median

import pytest

from brakewatch.simulator.programme import Ending
from brakewatch_models.signals import Signal
from tests.models.field_fleet import FAULTS, faulty_run, healthy_run, with_late_replies
from tests.models.field_outcome import faulty_result, healthy_result, ninth_decile, supervise


@pytest.fixture(scope="module")
def healthy():
    return [healthy_result(seed) for seed in range(60)]


def test_a_healthy_machine_raises_no_fault_alarm(healthy):
    harsh = [healthy_result(seed, harsh=True) for seed in range(1000, 1015)]
    assert {one.name: one.false_alarms for one in healthy + harsh if one.false_alarms} == {}


def test_a_shaft_speed_gives_the_energy(healthy):
    measured = [one for one in healthy if one.speed_kind == "shaft"]
    errors = [abs(one.error) for one in measured]
    assert median(errors) <= 0.03
    assert ninth_decile(errors) <= 0.1
    assert median(one.half_width for one in measured) <= 0.12


def test_the_range_holds_the_truth_nine_times_in_ten(healthy):
    assert fmean(one.range_holds for one in healthy) >= 0.9


@pytest.mark.parametrize("fault", FAULTS)
def test_no_true_fault_is_missed(fault):
    results = [faulty_result(seed, fault) for seed in range(6)]
    assert [one.name for one in results if one.is_missed or one.false_alarms] == []
    assert median(one.late_s for one in results) < (30 if fault == "weak_lining" else 1.5)


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(822, id="the drive helps in the first two stops, behind a slow filter"),
        pytest.param(2003, id="it helps too little to be sure of"),
        pytest.param(2144, id="one helped stop seems twice as strong"),
        pytest.param(2959, id="short stops at a slow poll, with no switch to time the onset"),
        pytest.param(3139, id="noise on the tail of a filter"),
        pytest.param(4180, id="a drive's frequency that is filtered, on quick ramps to rest"),
        pytest.param(4770, id="a helped stop that seems to be measured well"),
        pytest.param(4940, id="run-ups that last two readings"),
        pytest.param(5362, id="an unclear first stop that seems strong"),
        pytest.param(7469, id="a drive's frequency that is filtered and held"),
        pytest.param(10807, id="a filter's tail that also fits a stop without torque"),
        pytest.param(11043, id="a speed that is renewed a little less often than it is polled"),
    ],
)
def test_a_healthy_machine_that_is_hard_to_read_raises_no_alarm(seed):
    assert healthy_result(seed).false_alarms == {}


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(1182, id="it hides short commands, and shows their movements"),
        pytest.param(1433, id="false zeros of the speed come between its beats"),
    ],
)
def test_a_healthy_machine_behind_a_gateway_raises_no_alarm(seed):
    assert healthy_result(seed, harsh=True).false_alarms == {}


@pytest.mark.parametrize("fault", ["jammed_open", "jammed_closed", "dragging"])
def test_a_gateway_makes_the_alarm_of_a_jam_late_by_no_more_than_its_beats(fault):
    runs = (faulty_run(seed, fault) for seed in range(12))
    for run in islice((run for run in runs if Signal.SWITCH in run.brake.signals), 4):
        held = [run.samples[0]]
        for sample in run.samples[1:]:
            is_new = sample.time_s // 0.4 > held[-1].time_s // 0.4
            held.append(sample if is_new else held[-1]._replace(time_s=sample.time_s))
        assert supervise(run._replace(samples=held)).late_s < supervise(run).late_s + 3 * 0.4


@pytest.mark.parametrize(
    ("fault", "seed"),
    [
        pytest.param("jammed_closed", 90, id="no switch, and a shallow dip"),
        pytest.param("dragging", 20039, id="a start while a filter still shows the run before"),
        pytest.param("weak_lining", 8, id="one reading in a stop"),
        pytest.param("weak_lining", 32, id="a slow poll, filter and update together"),
        pytest.param("weak_lining", 1013, id="no switch, and no published time"),
    ],
)
def test_a_fault_that_is_hard_to_read_is_found(fault, seed):
    assert not faulty_result(seed, fault).is_missed


def test_replies_that_come_late_lose_no_stop_and_raise_no_alarm():
    outcomes = [supervise(with_late_replies(healthy_run(seed), seed)) for seed in range(10, 30)]
    assert [one.false_alarms for one in outcomes if one.false_alarms] == []
    assert median(abs(one.error) for one in outcomes if one.has_shaft_speed) < 0.05
    assert fmean(one.range_holds for one in outcomes) >= 0.9


@pytest.mark.parametrize("fault", ["slipping_load", "jammed_open", "dragging"])
def test_replies_that_come_late_hide_no_fault(fault):
    for seed in range(3):
        assert supervise(with_late_replies(faulty_run(seed, fault), seed)).late_s is not None


def machines_that_stop_by(ending, count):
    runs = (healthy_run(seed, endings=[ending]) for seed in range(100))
    with_shaft_speed = (
        run
        for run in runs
        if run.cycles[0].ending is ending
        and Signal.SPEED in run.brake.signals
        and run.brake.speed_from == "shaft"
    )
    return list(islice(with_shaft_speed, count))


def test_an_inertia_that_every_stop_contradicts_is_reported_without_the_motors_torque():
    reported = []
    for run in machines_that_stop_by(Ending.BRAKE, 6):
        signals = run.brake.signals - {Signal.MOTOR_TORQUE}
        for factor in (3, 100):
            wrong = replace(
                run.brake, inertia_kgm2=factor * run.brake.inertia_kgm2, signals=signals
            )
            outcome = supervise(run._replace(brake=wrong))
            assert outcome.false_alarms.keys() <= {"inertia_mismatch"}
            reported.append(bool(outcome.false_alarms))
    assert fmean(reported) >= 0.7  # a stop within one or two readings shows no torque


def test_where_the_drive_brakes_too_the_doubt_is_in_the_range_and_no_stop_is_absurd():
    outcomes = list(map(supervise, machines_that_stop_by(Ending.ASSIST, 14)))
    assert fmean(one.range_holds for one in outcomes) >= 0.85
    for one in outcomes:
        assert max(it.energy_j for it in one.bookings) < 1.5 * one.run.brake.nominal_energy_j
