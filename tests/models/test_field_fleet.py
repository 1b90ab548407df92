"""A quick sample of the fleets that `python -m tests.models.accuracy` runs in full."""

from statistics import fmean, median

import pytest

from tests.models.field_fleet import FAULTS
from tests.models.field_outcome import faulty_result, healthy_result, ninth_decile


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
