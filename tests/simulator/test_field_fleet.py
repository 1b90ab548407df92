"""The fleet's healthy machines are healthy, and its faulty ones have their faults."""

import pytest

from tests.models.field_fleet import (
    AFTER_FAULT_S,
    CYCLES,
    FAULTS,
    WEAK_STOPS,
    faulty_run,
    healthy_run,
)


@pytest.mark.parametrize("seed", range(8))
def test_a_healthy_machine_never_drags_slips_or_runs_too_fast(seed):
    run = healthy_run(seed, harsh=seed % 2)
    brake = run.brake
    assert run.truth.operations == len(run.engagements) == CYCLES
    assert sum(one.energy_j for one in run.engagements) == pytest.approx(run.truth.energy_j)
    assert max(abs(one.speed_rpm) for one in run.engagements) < (brake.device.max_rpm or 3000)
    assert run.samples[-1].time_s - run.engagements[-1].time_s > 4
    assert (brake.speed_filter_s, brake.speed_delay_s, brake.current_filter_s) == (None,) * 3


def test_a_seed_gives_the_same_machine_again():
    assert healthy_run(1) == healthy_run(1) != healthy_run(2)
    assert faulty_run(1, "dragging") == faulty_run(1, "dragging")


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_has_its_effect(fault, seed):
    run = faulty_run(seed, fault)
    times_s = [sample.time_s for sample in run.samples]
    assert times_s == sorted(set(times_s))
    later = [one for one in run.engagements if one.time_s > run.fault_s - 0.01]
    if fault == "weak_lining":
        assert len(later) == WEAK_STOPS
        assert all(0 < one.torque_nm < 0.61 * run.brake.torque_nm for one in later)
        return
    assert not later
    if fault == "jammed_open":
        assert run.truth.energy_j == pytest.approx(sum(one.energy_j for one in run.engagements))
    assert times_s[-1] == pytest.approx(run.fault_s + AFTER_FAULT_S, abs=0.15)
    if fault in ("dragging", "slipping_load"):
        assert run.truth.energy_j > 1.001 * sum(one.energy_j for one in run.engagements)
