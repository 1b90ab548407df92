from itertools import pairwise

import pytest
from structlog.testing import capture_logs

from brakewatch.sources.modbus import source, transport, units
from brakewatch.sources.modbus.link import REOPEN_AFTER_S
from brakewatch.sources.modbus.outstanding_replies import MIN_QUIET_S
from tests.sources.modbus.plc import exception
from tests.sources.modbus.rig import wires
from tests.support.waiting import eventually

SPEED = wires(speed="holding:0")


@pytest.mark.parametrize(
    ("link", "words"), [("tcp", "cannot connect to 127.0.0.1"), ("serial", "plugged in")]
)
async def test_reading_begins_and_resumes_whenever_the_device_is_there(plc, run, words):
    plc.put(0, 7)
    await plc.stop()
    with capture_logs() as logs:
        rig = run({"b": SPEED})
        for _ in range(2):
            await eventually(lambda: words in rig.source.status().problem)
            await eventually(lambda: not rig.source.status().up)
            await plc.start()
            await rig.more("b")
            await eventually(lambda: rig.source.status().up and not rig.source.status().problem)
            await plc.stop()
    assert sum(words in log.get("problem", "") for log in logs) == 1
    assert rig.source.status().scans_late < 300, "an outage is not overload"


async def test_a_connection_that_died_in_silence_is_replaced(plc, run):
    plc.put(0, 7)
    rig = run({"b": SPEED})
    await rig.more("b")
    await plc.go_deaf()
    await eventually(lambda: not rig.source.status().up)
    assert "no reply" in rig.source.status().problem
    await rig.more("b")
    assert plc.connections == 2


def test_every_wait_leaves_time_to_resume_within_5_s():
    timeout_s, unit = 0.5, units.Unit()
    for _ in range(5000):
        unit.was_silent("", 0.0, alone=False)
    assert unit.probe_at_s + 2 * timeout_s + MIN_QUIET_S < 5
    assert transport.CONNECT_TIMEOUT_S + max(source.RECONNECT_WAITS_S) < 5
    assert REOPEN_AFTER_S + 2 * (units.MAX_LONE_BACK_OFF_S + timeout_s) <= 5


@pytest.mark.parametrize("link", ["serial"])
async def test_a_serial_port_in_use_is_named(plc, run):
    plc.put(0, 7)
    await run({"b": SPEED}).more("b")
    second = run({"b": SPEED})
    await eventually(lambda: "another program has it open" in second.source.status().problem)


@pytest.mark.parametrize("link", ["tcp", "serial"])
async def test_a_hole_is_named_while_the_rest_goes_on_and_is_read_once_it_exists(plc, run):
    plc.put(0, *range(100, 160))
    for address in (20, 21, 41):  # two between signals, and one under a signal
        del plc.memory[1, 3, address]
    starts = [start for start in range(0, 60, 2) if start != 20]
    brakes = {at: wires(speed=f"holding:{at}", counter=f"holding:{at + 1}") for at in starts}
    rig = run(brakes)
    await eventually(lambda: "holding:41: exception 2" in rig.source.status().problem)
    await eventually(lambda: all(rig.samples[at] for at in starts))
    await rig.more(58)
    latest = {at: rig.samples[at][-1] for at in starts}
    assert {at: (sample.speed_rpm, sample.counter) for at, sample in latest.items()} == {
        at: (100 + at, None if at == 40 else 101 + at) for at in starts
    }

    rig.wire(brakes)
    before = len(plc.requests)
    await rig.more(58, 5)
    asked = {(request.start, request.count) for request in plc.requests[before:]}
    assert asked - {(41, 1)} == {(0, 20), (22, 19), (42, 18)}, "a reload keeps what was learned"

    plc.put(41, 141)
    await eventually(lambda: rig.samples[40][-1].counter == 141)
    await eventually(lambda: not rig.source.status().problem)


async def test_a_device_with_a_lower_limit_is_read_in_smaller_blocks(plc, run):
    plc.put(0, *range(100))
    plc.max_count = 32
    rig = run({at: wires(speed=f"holding:{at}") for at in range(100)}, poll_ms=60_000)
    await eventually(lambda: all(rig.samples.values()))
    assert [rig.samples[at][-1].speed_rpm for at in range(100)] == list(range(100))


async def test_all_comes_back_after_a_download_that_took_the_whole_map_away(plc, run):
    rig = run({at: wires(speed=f"holding:{at}") for at in range(40)})
    await eventually(lambda: "And 37 more" in rig.source.status().problem)
    plc.put(0, *range(40))
    await rig.more(39)
    assert (plc.requests[-1].start, plc.requests[-1].count) == (0, 40)


async def test_one_stray_refusal_does_not_lose_a_signal(plc, run):
    plc.put(0, 7)
    rig = run({"b": SPEED})
    await rig.more("b")
    plc.faults.append(exception(4))
    await rig.more("b")
    assert max(two.time_s - one.time_s for one, two in pairwise(rig.samples["b"])) < 1


async def test_a_refused_address_that_looks_like_a_manuals_number_is_explained(plc, run):
    rig = run({"b": wires(speed="holding:40003")})
    await eventually(lambda: 'write "holding:2"' in rig.source.status().problem)


async def test_a_brake_on_two_units_keeps_the_signals_of_the_one_that_answers(plc, run):
    plc.put(0, 1)
    plc.silent_units = {2}
    brake = wires(command="holding:0", speed={"address": "holding:0", "unit": 2})
    sample = await run({"b": brake}, timeout_ms=100).more("b")
    assert (sample.command, sample.speed_rpm) == (True, None)


@pytest.mark.parametrize("link", ["rtutcp"])
async def test_a_slow_unit_that_comes_late_to_a_quick_bus_is_found(plc, run):
    plc.put(0, 1, 1)
    plc.put(0, 2, 2, unit=2)
    plc.silent_units = {2}
    rig = run({unit: wires(speed={"address": "holding:0", "unit": unit}) for unit in (1, 2)})
    await rig.more(1, 20)
    plc.silent_units = set()
    plc.delays_s[2] = 0.15
    await rig.more(2)
    assert {sample.speed_rpm for sample in rig.samples[2]} == {2}
