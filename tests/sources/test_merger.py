from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from brakewatch.sources.merger import Merger
from brakewatch_models.signals import Sample, Signal

PARTS = [frozenset({Signal.COMMAND}), frozenset({Signal.SWITCH, Signal.SPEED})]
LOST_AFTER_S = 1.0


class Merged(list):
    """Stands where the supervisor would, and keeps the samples."""

    lost_after_s = LOST_AFTER_S
    observe = list.append

    def follow_pace(self, sampling_s, delivery_delay_s):
        self.lost_after_s = max(LOST_AFTER_S, 5 * sampling_s, 2 * delivery_delay_s)


def stream(part, until_s, poll_s=0.02, delay_s=0.0, silent=(0, 0)):
    """Arrivals of a source whose signal is true in every odd second."""
    for number in range(int(until_s / poll_s)):
        time_s = (number + part / 3) * poll_s
        is_on = int(time_s) % 2 == 1
        if not silent[0] <= time_s < silent[1]:
            values = {"switch": is_on, "speed_rpm": time_s} if part else {"command": is_on}
            yield time_s + delay_s, part, Sample(time_s, **values)


def merge(*streams, first_pace=(0, 0)):
    """The merged samples, and the greatest age that the newest of them ever had."""
    merged, worst_age_s = Merged(), 0.0
    merger = Merger(PARTS, merged)
    merger.pace_inlet(0)(*first_pace)
    for now_s, part, sample in sorted(arrival for each in streams for arrival in each):
        worst_age_s = max(worst_age_s, now_s - (merged[-1].time_s if merged else 0))
        merger.inlet(part)(sample)
    assert all(one.time_s < two.time_s for one, two in pairwise(merged))
    return merged, worst_age_s


polls_s = st.sampled_from([0.01, 0.02, 0.05, 0.2])
delays_s = st.floats(0, 0.35)


@given(polls_s, polls_s, delays_s, delays_s)
def test_delays_cause_no_skew_between_signals(poll_0, poll_1, delay_0, delay_1):
    merged, _ = merge(stream(0, 5, poll_0, delay_0), stream(1, 5, poll_1, delay_1))
    settled = [sample for sample in merged if sample.time_s % 1 > max(poll_0, poll_1) + 1e-6]
    assert settled[-1].time_s > 4
    assert all(s.command == s.switch == (int(s.time_s) % 2 == 1) for s in settled)


@pytest.mark.parametrize("silent", [(0, 6), (2.5, 6)])
@pytest.mark.parametrize(("poll_s", "delay_s"), [(0.02, 0.0), (0.02, 0.3), (0.2, 0.0)])
def test_a_silent_source_is_none_and_the_other_never_looks_lost(silent, poll_s, delay_s):
    healthy = list(stream(0, 9, poll_s, delay_s))
    merged, worst_age_s = merge(healthy, stream(1, 9, delay_s=0.1, silent=silent))
    assert worst_age_s < LOST_AFTER_S + 1e-6
    assert {s.time_s for _, _, s in healthy if s.time_s < 8} <= {s.time_s for s in merged}
    assert all(sample.command is not None for sample in merged)
    assert {s[2::2][:2] for s in merged if silent[0] < s.time_s < silent[1]} == {(None, None)}
    assert all(sample.switch is not None for sample in merged if sample.time_s > 6.3)


def test_a_stale_switch_is_not_held_over_a_short_outage():
    merged, _ = merge(stream(0, 3), stream(1, 3, silent=(0.95, 1.4)))
    assert {sample.switch for sample in merged if 1 <= sample.time_s < 1.4} == {None}


def test_a_source_that_lags_too_far_is_none_rather_than_misplaced():
    merged, _ = merge(stream(0, 9), stream(1, 5, delay_s=2))
    assert {sample.switch for sample in merged} == {None}


def test_few_samples_wait_however_long_a_source_is_silent():
    merged, _ = merge(stream(0, 600), stream(1, 1))
    assert merged[-1].time_s == pytest.approx(599.98)


def test_a_source_gives_only_its_own_signals_and_cannot_go_back_in_time():
    merged = Merged()
    merger = Merger(PARTS, merged)
    merger.inlet(0)(Sample(1.0, command=True, switch=False))
    merger.inlet(0)(Sample(0.5, command=False))
    merger.inlet(1)(Sample(1.0, command=False, switch=True, speed_rpm=7.0))
    assert merged == [Sample(1.0, command=True, switch=True, speed_rpm=7.0)]


def test_a_slow_plc_sets_the_pace_but_the_other_source_loses_no_edge():
    slow = list(stream(0, 12, poll_s=0.7, delay_s=2.5, silent=(8, 12)))
    merged, _ = merge(slow, stream(1, 20), first_pace=(0.7, 3.0))
    paced = [sample for sample in merged if sample.time_s < 7.701]
    assert None not in {sample.command for sample in paced}
    edges_s = [two.time_s for one, two in pairwise(paced[1:]) if one.switch != two.switch]
    assert edges_s == pytest.approx(range(1, 8), abs=0.02)
    assert {s.time_s for s in paced[2:]} - set(edges_s) == {s.time_s for _, _, s in slow[1:]}
    assert len([sample for sample in merged if 9 <= sample.time_s < 10]) == 50
