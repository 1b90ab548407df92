"""Hints, from the registers of simulated brakes in virtual time."""

import struct
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brakewatch.simulator.condition import healthy_condition
from brakewatch.simulator.machine import Machine, poll
from brakewatch.simulator.programme import Cycle, Ending, up_and_down
from brakewatch.simulator.registers import encode, signal_tables
from brakewatch.sources.modbus.brake_group import Reply
from brakewatch.sources.modbus.commissioning.hints import Examiner
from brakewatch.sources.modbus.commissioning.trace import Trace
from brakewatch.sources.modbus.plan import Span
from brakewatch_models import catalog
from brakewatch_models.signals import Signal
from tests.sources.modbus.rig import wires
from tests.support.brakes import WITH_SPEED, make_brake

FIRST = 10

RUNNING, AT_REST = [Cycle(-1800, rest_s=1.5, run_s=2)], []


def examine(machine, changes=None, more_words=lambda _: [], seconds=5, poll_s=0.02, brake=None):
    """The PLC has zeros on both sides of the brake's registers."""
    trace = Trace(1)
    for sample in poll(machine, poll_s, until_s=machine.time_s + seconds):
        words = [0] * FIRST + encode(sample) + more_words(sample) + [0, 0]
        reply = Reply(sample.time_s, struct.pack(f">{len(words)}H", *words))
        trace.add(sample.time_s, {Span(1, "holding", 0, len(words)): reply})
    tables = signal_tables(machine.brake.signals, FIRST)
    wiring = wires(
        **{name: table | (changes or {}).get(name, {}) for name, table in tables.items()}
    )
    return Examiner(brake or machine.brake, wiring, trace, {wire.place for wire in wiring.values()})


def hints(examiner):
    return {signal: hint for signal in examiner.readings for hint in examiner.hints(signal)[:1]}


def hoist(cycles, signals=WITH_SPEED):
    return Machine(make_brake(signals=signals), cycles)


@settings(max_examples=100)
@given(st.integers())
def test_a_healthy_brake_gets_no_hint_whatever_it_is_doing(seed):
    random = Random(seed)
    device = random.choice([device for device in catalog.devices().values() if device.torque_nm])
    rpm = random.uniform(0.1, 1) * min(device.max_rpm or 1500, 1800)
    brake = make_brake(
        device.model,
        voltage_v=random.choice(catalog.coils()[device.model]).voltage_v,
        signals=["command", *random.sample(list(Signal), random.randint(1, 9))],
        speed_rpm=rpm,
        inertia_kgm2=device.torque_nm * random.uniform(0.1, 5) / rpm,
        load_torque_nm=device.torque_nm * random.uniform(0, 0.4),
    )
    ending = Ending.PARK if device.kind == "tooth_clutch" else random.choice(list(Ending)[:3])
    cycle = Cycle(rpm, random.choice([0.1, 1, 3, 60]), random.choice([0.1, 1, 60]), ending=ending)
    machine = Machine(brake, up_and_down(cycle), healthy_condition(random), seed=seed)
    machine.advance(random.uniform(0, 5))
    seconds = random.choice([1, 3, 5])
    assert not hints(examine(machine, seconds=seconds, poll_s=random.choice([0.02, 0.05])))


@pytest.mark.parametrize(
    ("cycles", "signal", "mistake", "fix"),
    [
        (AT_REST, "switch", {"invert": True}, "inverted: invert = false"),
        (RUNNING, "switch", {"invert": True}, "inverted: invert = false"),
        (AT_REST, "command", {"invert": True}, "inverted: invert = false"),
        (RUNNING, "switch", {"bit": 2}, "bit looks wrong: bit = 1"),
        (RUNNING, "command", {"bit": 15}, "bit looks wrong: bit = 0"),
        (RUNNING, "switch", {"address": "holding:9"}, 'off by one: address = "holding:10"'),
        (RUNNING, "coil_current", {"scale": 1}, "scale looks wrong: scale = 0.001"),
        (RUNNING, "coil_current", {"scale": 0.0001}, "scale looks wrong: scale = 0.001"),
        (RUNNING, "speed", {"scale": 10}, "scale looks wrong: scale = 1 "),
        (RUNNING, "speed", {"type": "uint16"}, 'type looks wrong: type = "int16"'),
    ],
)
def test_one_mistake_gives_one_hint_that_begins_with_its_fix(cycles, signal, mistake, fix):
    found = hints(examine(hoist(cycles), {signal: mistake}))
    assert list(found) == [signal]
    assert fix in found[signal].partition(" Or: ")[0]


@pytest.mark.parametrize("seconds", [4, 60])
def test_a_drive_that_lets_go_is_recognised_however_long_the_check(seconds):
    machine = Machine(make_brake(signals=WITH_SPEED, speed_from="drive"), [Cycle(1800)])
    found = hints(examine(machine, seconds=seconds, brake=make_brake(signals=WITH_SPEED)))
    assert list(found) == [Signal.SPEED]
    assert 'speed_from = "drive"' in found[Signal.SPEED]


def test_a_supply_that_fails_is_not_put_down_to_a_type_or_a_scale():
    """The current goes before the switch, so for some length of the outage only it looks odd."""
    cycles = [Cycle(rpm, 0.2, ending=Ending.POWER_LOSS) for rpm in range(1000, 3000, 100)]
    found = [hints(examine(hoist([cycle]), seconds=3)) for cycle in cycles]
    assert any(Signal.COIL_CURRENT in each for each in found)
    assert not [hint for each in found for hint in each.values() if "looks wrong" in hint]


def test_a_switch_that_never_changes_may_be_a_wear_switch():
    *_, advice = examine(hoist(RUNNING), {"switch": {"bit": 9}}).hints(Signal.SWITCH)
    assert "wire it as wear_switch" in advice


@pytest.mark.parametrize(
    ("signals", "step", "fix"),
    [
        (WITH_SPEED, 1, "each one lower"),
        (WITH_SPEED, -1, "each one higher"),
        (["command", "speed"], 1, "each one lower"),
        (["command", "coil_current"], 1, "each one lower"),
    ],
)
def test_a_whole_brake_off_by_one(signals, step, fix):
    machine = hoist(RUNNING, signals)
    changes = {
        signal: {"address": f"holding:{int(table['address'].split(':')[1]) + step}"}
        for signal, table in signal_tables(machine.brake.signals, FIRST).items()
    }
    found = hints(examine(machine, changes))
    assert found
    assert all(fix in hint.partition(" Or: ")[0] for hint in found.values())


def test_a_wrong_word_order_shows_each_decoding_and_marks_the_plausible_one():
    def low_word_first(sample):
        return list(struct.unpack("<2H", struct.pack("<f", sample.speed_rpm)))

    speed = {"address": f"holding:{FIRST + 3}", "type": "float32"}
    examiner = examine(hoist(RUNNING), {"speed": speed}, low_word_first)
    assert 'order = "CDAB"' in hints(examiner)["speed"]
    marks = {one.label: (one.configured, one.plausible) for one in examiner.decodings(Signal.SPEED)}
    assert marks == {
        "float32 ABCD": (True, False),
        "float32 CDAB": (False, True),
        "float32 BADC": (False, False),
        "float32 DCBA": (False, False),
    }


@pytest.mark.parametrize(
    ("signal", "kind", "words"),
    [("counter", "uint32", [1234, 0]), ("ambient", "float32", [0, 0x41B0])],
)
def test_a_wrong_word_order_is_found_in_a_value_that_stands_still(signal, kind, words):
    changes = {signal: {"address": f"holding:{FIRST + 2}", "type": kind, "scale": 1}}
    examiner = examine(hoist(AT_REST, ["command", signal]), changes, lambda _: words)
    assert 'order = "CDAB"' in hints(examiner)[signal]
