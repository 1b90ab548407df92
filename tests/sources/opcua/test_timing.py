"""The clock and the timeline, in virtual time."""

from itertools import groupby, pairwise
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from brakewatch.config.node_address import parse_node
from brakewatch.config.opcua_source import OpcUaSignal
from brakewatch.sources.opcua.clock import MAX_LAG_S, PlcClock
from brakewatch.sources.opcua.item_table import ItemTable
from brakewatch.sources.opcua.messages import DataChange
from brakewatch.sources.opcua.timeline import Timeline
from brakewatch.sources.source import Tap
from brakewatch_models.signals import FIELD_INDEX, Signal

COMMAND, SPEED = FIELD_INDEX[Signal.COMMAND], FIELD_INDEX[Signal.SPEED]
EPOCH_S = 1.7e9


@pytest.mark.parametrize("drift", [0, 1e-3, -1e-3])
@pytest.mark.parametrize("jump_s", [0, 0.5, -0.5, 3600, -3600])
def test_the_clock_follows_drift_and_jumps_but_not_slow_messages(drift, jump_s):
    clock, random = PlcClock(0.0), Random(1)
    for number in range(1, 6000):
        sent_s = number / 10
        plc_s = EPOCH_S + sent_s * (1 + drift) + jump_s * (number >= 3000)
        delay_s = 0.09 if number % 100 == 99 else random.uniform(0.001, 0.003)
        clock.read(plc_s, asked_s=sent_s - 0.1, arrived_s=sent_s + delay_s)
        assert clock.sent_s == pytest.approx(sent_s, abs=0.004)


def test_the_holdback_grows_with_a_gateways_lag_within_its_limit_and_shrinks_again():
    clock = PlcClock(10.0)
    clock.read(EPOCH_S, 9.9, 10.0)
    assert clock.place([EPOCH_S - 0.2], 0.0) == pytest.approx([9.8])
    assert 0.2 < clock.holdback_s < MAX_LAG_S
    assert clock.place([EPOCH_S - 5], 0.0) is None
    assert clock.place([EPOCH_S + 5], 0.0) is None
    for second in range(1, 200):
        clock.read(EPOCH_S + second, 9.9 + second, 10.0 + second)
    assert clock.holdback_s < 0.05


@pytest.mark.parametrize("source_error_s", [7200, -7200, None])
def test_server_stamps_stand_in_for_source_stamps_from_another_clock(source_error_s):
    def value(on, time_s):
        source = source_error_s and EPOCH_S + time_s + source_error_s
        return DataChange(on, 0, source, EPOCH_S + time_s)

    samples, table, clock = [], ItemTable(0.01), PlcClock(0.0)
    table.set_taps([Tap("b1", {Signal.COMMAND: OpcUaSignal(node="i=1")}, samples.append)])
    clock.read(EPOCH_S + 0.2, 0.0, 0.2)
    values = [value(False, -9000), value(True, 0.05), value(False, 0.12)]
    table.items[parse_node("i=1")].take_first(values, clock)
    table.release(slice(None), 0.2)
    edges_s = [two.time_s for one, two in pairwise(samples) if one.command != two.command]
    assert edges_s == pytest.approx([0.05, 0.12], abs=0.001)
    assert samples[0].time_s > 0


changes = st.lists(st.tuples(st.sampled_from([COMMAND, SPEED]), st.floats(0, 0.1)), max_size=40)


@given(changes, st.floats(0, 0.3))
def test_every_change_shows_in_order_even_if_it_comes_late(changes, late_s):
    samples, written, time_s = [], {COMMAND: [-1], SPEED: [-1]}, 0.0
    timeline = Timeline([Signal.COMMAND, Signal.SPEED], samples.append, 0.02)
    for index in written:
        timeline.change(0.0, index, -1)
    for number, (index, pause_s) in enumerate(changes):
        time_s += pause_s + 0.006 * (number == 0)
        timeline.change(time_s, index, number)
        written[index].append(number)
        if number % 3 == 0:
            timeline.release(time_s + late_s + 0.02)
    timeline.release(time_s + 1 + 0.02)
    for index, values in written.items():
        assert [value for value, _ in groupby(sample[index] for sample in samples)] == values
    assert all(0 < two.time_s - one.time_s < 0.19 for one, two in pairwise(samples))


def test_one_scan_is_one_sample_and_a_ramp_gets_no_stale_ones():
    samples = []
    timeline = Timeline([Signal.COMMAND, Signal.SPEED], samples.append, 0.02)
    for scan in range(20):
        scan_s = 0.02 * scan + 0.004 * (scan % 2)
        timeline.change(scan_s, SPEED, scan)
        timeline.change(scan_s + 0.0001, COMMAND, scan % 2)
        timeline.release(scan_s - 0.001 + 0.02)
    assert [sample[SPEED : COMMAND + 1] for sample in samples] == [(n, n % 2) for n in range(19)]


def test_no_sample_comes_until_every_signal_was_heard():
    samples = []
    timeline = Timeline([Signal.COMMAND, Signal.SPEED], samples.append, 0.02)
    timeline.change(0.0, COMMAND, True)
    timeline.release(1.0 + 0.02)
    assert not samples
    timeline.change(1.0, SPEED, None)
    timeline.release(1.0 + 0.02)
    assert [(sample.time_s, sample.command) for sample in samples] == [(1.0, True)]


def released(changes, step_s, until_s):
    samples = []
    timeline = Timeline([Signal.COMMAND, Signal.SPEED], samples.append, step_s)
    for change in [(0.0, COMMAND, True), (0.0, SPEED, 1800), *changes]:
        timeline.change(*change)
    timeline.release(until_s + step_s)
    return [(round(sample.time_s, 3), sample.command, sample.speed_rpm) for sample in samples]


def test_an_edge_with_the_stamp_of_its_change_joins_the_speed_that_was_sampled_with_it():
    changes = [(1.0, SPEED, 1801), (1.4, COMMAND, False), (2.0, SPEED, 600)]
    assert released(changes, 1.0, 2.0) == [(0, True, 1800), (1, True, 1801), (2, False, 600)]


def test_a_late_sampling_during_a_stop_is_a_gap_and_not_a_steady_speed():
    times_s = [0.02, 0.04, 0.06, 0.08, 0.19, 0.21]
    samples = released([(time_s, SPEED, 1800 - 8000 * time_s) for time_s in times_s], 0.02, 0.5)
    assert [time_s for time_s, _, _ in samples[1:9]] == [*times_s, 0.23, 0.25]


def test_one_slow_node_sets_the_pace_of_its_own_brake_only():
    samples, paces, table = {"b1": [], "b2": []}, {}, ItemTable(0.02)
    wires = {"b1": {Signal.COMMAND: "i=1", Signal.SPEED: "i=2"}, "b2": {Signal.SPEED: "i=2"}}
    table.set_taps(
        [
            Tap(
                brake,
                {signal: OpcUaSignal(node=node) for signal, node in nodes.items()},
                samples[brake].append,
                lambda sampling_s, _, brake=brake: paces.update({brake: sampling_s}),
            )
            for brake, nodes in wires.items()
        ]
    )
    command, speed = table.items.values()
    command.sampling_s, speed.sampling_s, clock = 1.0, 0.02, PlcClock(0.0)
    table.pace(0.3)
    clock.read(EPOCH_S, 0.0, 0.0)
    command.take_first([DataChange(True)], clock)
    for scan in range(300):
        clock.read(EPOCH_S + scan / 50, scan / 50, scan / 50)
        speed.take([DataChange(scan, 0, EPOCH_S + scan / 50)], clock, 1.0)
        table.release(slice(None), clock.complete(clock.sent_s))
    assert paces == {"b1": 1.0, "b2": 0.02}
    assert [sample.speed_rpm for sample in samples["b1"]] == pytest.approx(range(0, 250, 50), abs=1)
    assert len(samples["b2"]) > 290
