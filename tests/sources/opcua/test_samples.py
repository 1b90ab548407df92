import asyncio
import time
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

import pytest
from asyncua import ua

from brakewatch.config.opcua_source import OpcUaSignal
from brakewatch.simulator.opcua_plc import NAMESPACE
from brakewatch.sources.opcua.failures import DeliveryError
from brakewatch.sources.source import Tap
from brakewatch_models.signals import Signal
from tests.sources.opcua.rig import SIGNALS, wiring

LONGEST_GAP_S = 0.036  # no sample is repeated in the last three quarters of a step before a change


def named(name, **keys):
    return OpcUaSignal(node=f"nsu={NAMESPACE};s={name}", **keys)


def gaps_s(samples):
    return [two.time_s - one.time_s for one, two in pairwise(samples)]


async def test_a_quiet_signal_is_a_steady_one(rig):
    await rig.start_plc()
    rig.start_source()
    await rig.until(lambda: len(rig.samples["b1"]) > 30 and rig.source.status().up)
    assert {sample[1:5] for sample in rig.samples["b1"]} == {(None, 0.0, False, False)}
    assert gaps_s(rig.samples["b1"]) == pytest.approx([0.02] * (len(rig.samples["b1"]) - 1))
    assert rig.samples["b1"][-1].time_s < time.monotonic()
    status = rig.source.status()
    assert (status.errors, status.problem) == (0, "")
    assert status.scans > 0


async def test_samples_go_on_where_the_plc_grants_only_a_rare_keep_alive(rig):
    plc = await rig.start_plc()
    plc.granted = {"RequestedMaxKeepAliveCount": 5000}
    rig.start_source()
    await rig.until(lambda: len(rig.samples["b1"]) > 30)
    await plc.set(command=True)
    await rig.sees(command=True)
    assert rig.source.status().errors == 0


@pytest.mark.parametrize("clock_error_s", [0, 3600, -4e8])
async def test_pulses_within_one_message_keep_their_order_and_times(rig, clock_error_s):
    plc = await rig.start_plc()
    plc.clock_error_s = clock_error_s
    rig.start_source(poll_ms=10)
    await rig.sees(command=False)
    await rig.sees(command=False)
    on_s = await plc.set(command=True, ago_s=0.016)
    await plc.set(switch=True, ago_s=0.012)
    await plc.set(command=False, ago_s=0.008)
    off_s = await plc.set(switch=False, ago_s=0.004)
    await rig.sees(command=False)
    runs = [next(run) for _, run in groupby(rig.samples["b1"], lambda s: (s.command, s.switch))]
    assert [(s.command, s.switch) for s in runs] == [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
    assert runs[4].time_s - runs[1].time_s == pytest.approx(off_s - on_s, abs=0.001)
    assert runs[1].time_s == pytest.approx(on_s, abs=0.1)


async def test_no_pulse_is_lost_without_any_timestamp(rig):
    plc = await rig.start_plc()
    plc.stamps = False
    rig.start_source()
    await rig.sees(command=False)
    for command in [True, False] * 10:
        await plc.set(command=command)
    await rig.sees(command=False)
    assert len(list(groupby(sample.command for sample in rig.samples["b1"]))) == 21


@pytest.mark.parametrize("jump_s", [3600, -3600])
async def test_a_jump_of_the_plc_clock_leaves_no_gap(rig, jump_s):
    plc = await rig.start_plc()
    rig.start_source()
    await rig.sees(command=False)
    plc.clock_error_s = jump_s
    await plc.set(command=True)
    await rig.sees(command=True)
    assert max(gaps_s(rig.samples["b1"])) < LONGEST_GAP_S
    assert rig.samples["b1"][-1].time_s < time.monotonic()


async def test_bits_scale_and_offset_with_one_item_for_a_shared_word(rig):
    plc = await rig.start_plc()
    word = await plc.add("word", -32768, ua.VariantType.Int16)
    await plc.add("current", 1200, ua.VariantType.UInt16)
    signals = {
        Signal.COMMAND: named("word", bit=15),
        Signal.SWITCH: OpcUaSignal(node="ns=2;s=word", bit=0, invert=True),
        Signal.MOVING: named("word", bit=1),
        Signal.COIL_CURRENT: named("current", scale=0.001, offset=-0.2),
    }
    rig.start_source([rig.tap(signals=signals)])
    await rig.sees(command=True, switch=True, moving=False, coil_current_a=1.0)
    await word.write_value(3, ua.VariantType.Int16)
    await rig.sees(command=False, switch=False, moving=True)
    assert len(plc.watched) == 3


@pytest.mark.parametrize("status", ["BadDeviceFailure", "UncertainLastUsableValue"])
async def test_a_value_that_is_not_good_is_none(rig, status):
    plc = await rig.start_plc()
    rig.start_source()
    await rig.sees(switch=False)
    value = ua.DataValue(True, ua.StatusCode(getattr(ua.StatusCodes, status)))
    await plc.server.write_attribute_value(await plc.node("b1.switch"), value)
    await rig.sees(switch=None, command=False)
    await rig.complains(f"s=b1.switch: {status}")
    await plc.set(switch=True)
    await rig.sees(switch=True)
    await rig.until(lambda: not rig.source.status().problem)


@pytest.mark.parametrize(
    ("value", "words"), [("12", "of type String"), ([1, 2], "an array"), (float("nan"), "is nan")]
)
async def test_what_is_no_number_is_none_and_explained(rig, value, words):
    plc = await rig.start_plc()
    await plc.add("odd", value)
    rig.start_source([rig.tap(signals=wiring("b1") | {Signal.SPEED: named("odd")})])
    await rig.sees(command=False, speed_rpm=None)
    await rig.complains(words)


async def test_the_sampling_interval_that_the_plc_grants_sets_the_pace(rig):
    plc = await rig.start_plc()
    plc.granted = {"RequestedPublishingInterval": 100}
    rig.start_source(poll_ms=10)
    await rig.until(lambda: len(rig.samples["b1"]) > 5)
    assert median(gaps_s(rig.samples["b1"])) == pytest.approx(0.1)
    assert all(item.RequestedParameters.QueueSize >= 100 for item in plc.batches[0])


async def test_a_slowly_sampled_temperature_does_not_slow_the_rest(rig):
    plc = await rig.start_plc()
    await plc.add("b1.ambient", 21.5)
    plc.revised = {"b1.ambient": {"RevisedSamplingInterval": 10_000}}
    started_s = time.monotonic()
    rig.start_source([rig.tap(signals=wiring("b1", [Signal.COMMAND, Signal.AMBIENT]))])
    await rig.until(lambda: len(rig.samples["b1"]) > 5)
    assert median(gaps_s(rig.samples["b1"])) == pytest.approx(0.02)
    assert rig.samples["b1"][0].time_s > started_s


async def test_a_plc_without_queues_is_reported(rig):
    plc = await rig.start_plc()
    plc.revised = {"b1.switch": {"RevisedSamplingInterval": 10, "RevisedQueueSize": 1}}
    rig.start_source()
    await rig.complains("short pulses can be missed")


async def test_a_plc_that_publishes_rarely_is_followed_and_is_no_problem(rig):
    plc, paces = await rig.start_plc(), []
    plc.granted = {"RequestedPublishingInterval": 500}
    plc.revised = {"b1.switch": {"RevisedSamplingInterval": 600}}
    rig.start_source([replace(rig.tap(), follow_pace=lambda *pace: paces.append(pace))])
    await rig.until(lambda: rig.samples["b1"])
    sampling_s, delivery_delay_s = paces[-1]
    assert sampling_s == 0.6
    assert 0.5 + 0.6 < delivery_delay_s < 3
    assert (rig.source.status().up, rig.source.status().problem) == (True, "")


async def test_an_overflow_in_the_plc_is_counted_and_its_value_used(rig):
    plc = await rig.start_plc()
    rig.start_source()
    await rig.sees(switch=False)
    value = ua.DataValue(True, ua.StatusCode(0x480))
    await plc.server.write_attribute_value(await plc.node("b1.switch"), value)
    await rig.sees(switch=True)
    assert rig.source.status().scans_late == 1


async def test_many_nodes_are_subscribed_in_batches_that_the_plc_allows(rig):
    brakes = {f"b{number}": SIGNALS for number in range(150)}
    plc = await rig.start_plc(brakes)
    limit = ua.ObjectIds.Server_ServerCapabilities_OperationLimits_MaxMonitoredItemsPerCall
    await plc.server.get_node(limit).write_value(100, ua.VariantType.UInt32)
    rig.start_source([rig.tap(brake) for brake in brakes])
    await rig.sees("b149", command=False)
    assert [len(batch) for batch in plc.batches] == [100, 100, 100, 100, 50]
    assert all(rig.samples[brake][0].switch is False for brake in brakes)


async def test_a_reload_adds_and_drops_brakes_and_the_others_miss_nothing(rig):
    plc = await rig.start_plc({"b1": SIGNALS, "b2": SIGNALS, "b3": SIGNALS})
    rig.start_source([rig.tap("b1"), rig.tap("b2")])
    await rig.sees("b2", command=False)
    await plc.set(command=True)
    rig.source.set_taps([rig.tap("b1"), rig.tap("b3"), rig.tap("twin", wiring("b1"))])
    dropped = len(rig.samples["b2"])
    await rig.sees("b3", command=False)
    await rig.sees("twin", command=True)
    rig.source.set_taps([rig.tap("b1"), rig.tap("b3", wiring("b1", [Signal.COMMAND]))])
    await rig.sees("b3", command=True, switch=None)
    await rig.until(lambda: len(plc.watched) == 3)
    assert len(rig.samples["b2"]) == dropped
    assert max(gaps_s(rig.samples["b1"])) < LONGEST_GAP_S
    assert rig.source.status().errors == 0


async def test_a_fault_behind_the_source_is_not_blamed_on_the_plc(rig):
    await rig.start_plc()
    running = rig.start_source([Tap("b1", wiring("b1"), lambda sample: 1 / 0)])
    with pytest.raises(DeliveryError):
        await asyncio.wait_for(running, 30)


async def test_an_edge_that_a_slow_plc_has_sent_outlasts_the_end_of_the_session(rig):
    plc = await rig.start_plc()
    plc.revised = {"b1.command": {"RevisedSamplingInterval": 60_000}}
    rig.start_source()
    await rig.until(lambda: len(list(rig.source.table.readings())) == len(SIGNALS))
    await plc.set(command=True)
    await rig.until(lambda: any(reading.raw for _, reading in rig.source.table.readings()))
    await rig.stop_plc()
    await rig.until(lambda: rig.source.status().errors)
    assert rig.samples["b1"][-1].command is True
