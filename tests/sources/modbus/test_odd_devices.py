"""Devices that ignore requests, hang up or fall behind, and adapters that echo."""

from time import monotonic

import pytest
from structlog.testing import capture_logs

from tests.sources.modbus.plc import COIL, HOLDING, LINKS, Fault
from tests.sources.modbus.rig import wires
from tests.support.waiting import eventually

PROMISED_S = 5
LOST = Fault(frame=lambda _: b"")
TWO_REQUESTS = {"b": wires(speed="holding:0", counter="holding:1000")}


async def delay_until_read_s(rig, brake):
    since_s = monotonic()
    await eventually(lambda: rig.samples[brake] and rig.samples[brake][-1].time_s > since_s)
    return next(each.time_s for each in rig.samples[brake] if each.time_s > since_s) - since_s


async def lose_a_reply(plc, rig):
    await rig.more("b", 1)
    plc.faults.append(LOST)
    await eventually(lambda: not plc.faults)


def needs_90_ms_between_requests(plc):
    plc.ignores = lambda new: any(new.time_s - old.time_s < 0.09 for old in plc.requests[-2:-1])


@pytest.mark.parametrize("link", ["serial", "tcp"])
async def test_a_device_that_needs_a_rest_is_not_hurried_after_a_lost_reply(plc, run):
    plc.put(0, 7, 8)
    needs_90_ms_between_requests(plc)
    # The time-out ends just before a scan is due.
    rig = run({"b": wires(speed="holding:0", counter="holding:1")}, poll_ms=200, timeout_ms=350)
    await lose_a_reply(plc, rig)
    assert await delay_until_read_s(rig, "b") < PROMISED_S
    await rig.more("b", 2)
    assert rig.source.status().errors == 1


@pytest.mark.parametrize("link", ["serial"])
async def test_a_device_that_is_polled_too_fast_is_still_read_and_the_key_is_named(plc, run):
    plc.put(0, 7)
    needs_90_ms_between_requests(plc)
    rig = run({"b": wires(speed="holding:0")}, timeout_ms=150)
    await eventually(lambda: "`pause_ms`" in rig.source.status().problem)
    assert await delay_until_read_s(rig, "b") < PROMISED_S


@pytest.mark.parametrize(
    ("link", "kind", "words"),
    [("serial", "float32", [0x40E0, 0]), ("rtutcp", "uint16", [7])],
    ids=["half a float", "an unmapped address"],
)
async def test_a_device_that_ignores_the_resync_read_is_read_again(plc, run, kind, words):
    plc.put(0, *words)
    plc.ignores = lambda request: request.count != len(words)
    rig = run({"b": wires(speed={"address": "holding:0", "type": kind})}, timeout_ms=150)
    await lose_a_reply(plc, rig)
    assert await delay_until_read_s(rig, "b") < PROMISED_S
    assert (await rig.more("b")).speed_rpm == 7


@pytest.mark.parametrize("link", ["serial"])
async def test_late_replies_of_a_device_that_ignores_the_resync_read_shift_nothing(plc, run):
    plc.put(0, 10)
    plc.put(1000, 20)
    plc.ignores = lambda request: request.count != 1
    rig = run({"a": wires(speed="holding:0"), "b": wires(speed="holding:1000")}, timeout_ms=100)
    await rig.more("b", 1)
    plc.faults += [Fault(delay_s=delay_s) for delay_s in (0.7, 0.2, 0.2)]
    await eventually(lambda: not plc.faults)
    await rig.more("b")
    assert [{each.speed_rpm for each in rig.samples[name]} for name in "ab"] == [{10}, {20}]


@pytest.mark.parametrize(
    ("link", "alive", "poll_ms"), [("serial", [], 20), ("rtutcp", [13], 500)], ids=["all", "slow"]
)
async def test_twelve_dead_units_do_not_delay_one_that_returns(plc, run, alive, poll_ms):
    dead = range(1, 13)
    for unit in (*dead, *alive):
        plc.put(0, unit, unit=unit)
    plc.silent_units = set(dead)
    brakes = {unit: wires(speed={"address": "holding:0", "unit": unit}) for unit in (*alive, *dead)}
    rig = run(brakes, poll_ms=poll_ms)
    # The worst moment is just after its own request.
    await eventually(lambda: any(request.unit == 2 for request in plc.requests))
    plc.silent_units.remove(2)
    assert await delay_until_read_s(rig, 2) < PROMISED_S
    assert rig.samples[2][-1].speed_rpm == 2


@pytest.mark.parametrize("link", LINKS[:3])
@pytest.mark.parametrize("pause_ms", [0, 5])
async def test_a_device_that_closes_after_each_reply_gives_every_scan(plc, run, pause_ms):
    plc.put(0, 10)
    plc.put(1000, 20)
    plc.replies_per_connection = 1
    rig = run(TWO_REQUESTS, pause_ms=pause_ms)
    await rig.more("b", 5)
    assert {(each.speed_rpm, each.counter) for each in rig.samples["b"]} == {(10, 20)}
    assert (rig.source.status().up, rig.source.status().errors) == (True, 0)


async def test_a_source_whose_scans_never_finish_is_not_up(plc, run):
    plc.put(0, 10)
    plc.hangs_up_on = lambda request: request.start == 1000
    rig = run(TWO_REQUESTS)
    await eventually(lambda: rig.source.status().errors > 2)
    assert plc.replied_s
    assert (rig.source.status().up, rig.samples["b"]) == (False, [])


@pytest.mark.parametrize("link", LINKS[:3])
async def test_a_connection_that_stays_one_reply_behind_is_replaced(plc, run, link):
    plc.put(0, 10)
    plc.put(1000, 20)
    with capture_logs() as logs:
        rig = run(TWO_REQUESTS)
        await rig.more("b")
        plc.falls_behind = True
        await eventually(lambda: rig.source.status().errors)
        assert await delay_until_read_s(rig, "b") < PROMISED_S
    assert (await rig.more("b")).counter == 20
    assert plc.connections == 2
    if link == "tcp":
        assert "answer earlier requests" in [log for log in logs if "problem" in log][-1]["problem"]


# The request for these coils is also a well-formed reply to itself, with the data 00 00 15.
COILS = {"b": wires(command="coil:768", switch="coil:788")}


@pytest.mark.parametrize("link", ["rtutcp", "serial"])
@pytest.mark.parametrize("noise", [b"", b"\0"])
async def test_an_echo_never_passes_for_a_reply(plc, run, noise):
    plc.put(768, 1, *[0] * 20, function=COIL)
    plc.echo = lambda frame: noise + frame
    rig = run(COILS, timeout_ms=5000)
    await rig.more("b", 4)
    assert {(each.command, each.switch) for each in rig.samples["b"]} == {(True, False)}
    assert rig.source.status().errors == 0


@pytest.mark.parametrize("link", ["serial"])
async def test_the_echo_of_a_request_to_a_dead_unit_is_no_reply(plc, run):
    plc.silent_units = {1}
    plc.echo = lambda frame: b"\0" + frame
    rig = run(COILS, timeout_ms=150)
    await eventually(lambda: rig.source.status().errors > 3)
    assert not rig.samples["b"]


@pytest.mark.parametrize("link", ["serial"])
@pytest.mark.parametrize("echoes", [False, True])
async def test_a_reply_that_equals_its_request_is_read(plc, run, echoes):
    plc.put(768, *[0] * 16, 1, 0, 1, 0, 1, function=COIL)
    plc.echo = lambda frame: frame * echoes
    sample = await run(COILS, timeout_ms=200).more("b")
    assert plc.reply(plc.requests[-1], Fault()) == plc.requests[-1].frame
    assert (sample.command, sample.switch) == (False, True)


@pytest.mark.parametrize("link", ["rtutcp", "serial"])
@pytest.mark.parametrize(("echoes", "value"), [(False, 0), (True, 0), (True, 5)])
async def test_a_reply_that_is_the_start_of_its_request_is_read(plc, run, echoes, value):
    plc.put(512, value, unit=83, function=HOLDING)
    plc.echo = lambda frame: frame * echoes
    rig = run({"b": wires(speed="holding:512")}, unit=83)
    await rig.more("b", 4)
    request = plc.requests[0]
    assert request.frame.startswith(plc.reply(request, Fault())) == (value == 0)
    assert ({each.speed_rpm for each in rig.samples["b"]}, rig.source.status().errors) == (
        {value},
        0,
    )
