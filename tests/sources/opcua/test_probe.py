import time

import pytest

from brakewatch.config.opcua_source import OpcUaSignal
from brakewatch.simulator.opcua_plc import SCAN_S
from brakewatch.sources.opcua.probe import probe
from brakewatch_models.signals import Signal
from tests.sources.opcua.rig import wiring
from tests.sources.trips import PARKED_AFTER_S, parking_machines
from tests.support.brakes import WITH_SPEED, make_brake

WIRED = (Signal.COMMAND, Signal.SWITCH, Signal.COIL_CURRENT)
BRAKE = make_brake(signals=WIRED)
RATED_A = BRAKE.coil.rated_current_a


async def check(rig, signals=None, seconds=0.1, **keys):
    signals = {"b1": signals or wiring("b1", WIRED)}
    report = await probe("plc1", rig.config(**keys), signals, {"b1": BRAKE}, seconds, rig.data_dir)
    return report, {each.signal: each for each in report.signals}


@pytest.mark.parametrize(
    ("switch", "current", "hints"),
    [
        (True, RATED_A, {}),
        (False, RATED_A, {Signal.SWITCH: "invert = true"}),
        (True, RATED_A * 1000, {Signal.COIL_CURRENT: "scale = 0.001"}),
    ],
)
async def test_values_are_shown_with_a_hint_only_where_one_is_due(rig, switch, current, hints):
    plc = await rig.start_plc({"b1": WIRED})
    await plc.set(command=True, switch=switch, coil_current_a=current)
    report, signals = await check(rig, seconds=1.3)
    assert report.all_read
    assert (report.notes, report.meets_poll) == ((), None)
    assert signals[Signal.COIL_CURRENT].value == pytest.approx(current, abs=0.001)
    assert {signal for signal in signals if signals[signal].hints} == set(hints)
    assert all(fix in signals[signal].hints[0] for signal, fix in hints.items())
    assert not plc.subscriptions


@pytest.mark.parametrize("beat", [True, 65535])
async def test_direction_torques_and_heartbeat_are_read_without_a_hint(rig, beat):
    plc = await rig.start_plc({"b1": WIRED})
    values = {"reverse": True, "motor_torque": -12.5, "load_torque": 2.0, "heartbeat": beat}
    nodes = {name: await plc.add(f"more.{name}", value) for name, value in values.items()}
    more = {Signal(name): OpcUaSignal(node=node.nodeid.to_string()) for name, node in nodes.items()}
    _, signals = await check(rig, wiring("b1", WIRED) | more, seconds=0.3)
    assert {name: signals[name].seen[0] for name in values} == values
    assert not any(each.hints for each in signals.values())


@pytest.mark.parametrize(("above", "value"), [({"above": 12}, False), ({}, True)])
async def test_a_command_that_is_a_level_needs_above(rig, above, value):
    plc = await rig.start_plc()
    volts = await plc.add("volts", 0.03)
    wire = OpcUaSignal(node=volts.nodeid.to_string(), **above)
    (command,) = (await check(rig, {Signal.COMMAND: wire}))[0].signals
    assert command.value is value
    assert ["set above" in hint for hint in command.hints] == [True] * value


async def test_only_a_drives_output_frequency_gets_the_hint_for_speed_from(rig):
    brake, machines = make_brake(signals=WITH_SPEED), {}

    async def scan():
        """The trip begins with the subscription, and a loaded test machine skips no scan."""
        machines.update(machines or parking_machines(time.monotonic()))
        for name, machine in machines.items():
            while machine.time_s + SCAN_S <= time.monotonic():
                await plc.write(name, machine.sample(machine.time_s + SCAN_S))

    wired = {name: wiring(name, brake.signals) for name in ("drive", "shaft")}
    plc = await rig.start_plc(wired)
    plc.scan = scan
    brakes = dict.fromkeys(wired, brake)
    report = await probe("plc1", rig.config(), wired, brakes, PARKED_AFTER_S, rig.data_dir)
    ((name, hint),) = [(one.brake, hint) for one in report.signals for hint in one.hints]
    assert name == "drive"
    assert 'speed_from = "drive"' in hint


async def test_a_missing_node_and_a_slow_plc_are_named(rig):
    plc = await rig.start_plc()
    plc.granted = {"RequestedPublishingInterval": 200}
    report, signals = await check(rig, wiring("b1") | {Signal.SWITCH: OpcUaSignal(node="ns=2;i=9")})
    assert (report.all_read, report.problem, report.fastest_poll_ms) == (False, "", None)
    assert "samples only every 200 ms, and brakewatch follows that" in report.notes[0]
    assert signals[Signal.SWITCH].problem == "BadNodeIdUnknown"
    assert (signals[Signal.COMMAND].raw, signals[Signal.COMMAND].problem) == (False, "")


async def test_a_refusal_is_reported_without_waiting_out_the_time(rig):
    await rig.start_plc()
    report, signals = await check(rig, seconds=3600, security="sign")
    assert "does not offer" in report.problem
    assert all(signal.problem == report.problem for signal in signals.values())
