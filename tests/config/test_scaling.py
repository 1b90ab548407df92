"""Which raw values are no reading, on a live source and in a recording."""

import math
import struct

import pytest

from brakewatch.config.load import load
from brakewatch.config.modbus_source import ModbusSignal
from brakewatch.config.opcua_source import OpcUaSignal
from brakewatch.config.replay import Column
from brakewatch.config.scaling import Scaling
from brakewatch.sources.modbus.brake_group import BrakeGroup, Reply
from brakewatch.sources.modbus.plan import Span
from brakewatch.sources.source import Tap
from brakewatch_models.errors import InputError
from brakewatch_models.signals import SIGNAL_TABLE, Signal
from tests.support.site import brake_table, write_config

SPEED_SCALE = 3000 / 27648
ANALOGUE = [signal for signal, row in SIGNAL_TABLE.items() if row.type == "analogue"]


def read_over_modbus(signal, reply, **keys):
    wire, samples = ModbusSignal(address="holding:0", **keys), []
    request = Span(1, "holding", 0, wire.width)
    group = BrakeGroup([Tap("b1", {signal: wire}, samples.append)], {signal: request})
    group.deliver({request: Reply(1.0, bytes.fromhex(reply))})
    return getattr(samples[0], SIGNAL_TABLE[signal].field)


@pytest.mark.parametrize("signal", ANALOGUE)
@pytest.mark.parametrize(
    ("kind", "reply"),
    [
        *[(kind, reply) for kind in ("int16", "uint16") for reply in ("7FFF", "8000")],
        *[(kind, reply) for kind in ("int32", "uint32") for reply in ("7FFFFFFF", "80000000")],
        ("uint16", "FFFF"),
        ("uint32", "FFFFFFFF"),
        *[("float32", reply) for reply in ("7F7FFFFF", "FF7FFFFF", "7F800000", "7FC00000")],
        ("float64", "7FEFFFFFFFFFFFFF"),
    ],
)
def test_a_fault_code_is_no_reading(signal, kind, reply):
    assert read_over_modbus(signal, reply, type=kind, scale=SPEED_SCALE) is None


@pytest.mark.parametrize(
    ("kind", "reply", "raw"),
    [
        ("int16", "FFFF", -1),
        ("int32", "FFFFFFFF", -1),
        ("int16", "7FFE", 32766),
        ("int16", "8001", -32767),
        ("uint16", "FFFE", 65534),
    ],
)
def test_minus_one_and_the_neighbours_of_a_code_are_readings(kind, reply, raw):
    speed_rpm = read_over_modbus(Signal.SPEED, reply, type=kind, scale=SPEED_SCALE)
    assert speed_rpm == pytest.approx(raw * SPEED_SCALE)


@pytest.mark.parametrize(
    ("kind", "reply"), [("int32", "00007FFF"), ("int32", "FFFF8000"), ("float32", "477FFF00")]
)
def test_a_word_that_the_plc_has_widened_keeps_its_code(kind, reply):
    assert read_over_modbus(Signal.SPEED, reply, type=kind, scale=SPEED_SCALE) is None


@pytest.mark.parametrize(("reply", "speed_rpm"), [("7FFF", -0.125), ("8000", 0), ("FFFF", None)])
def test_the_middle_of_an_offset_binary_word_is_a_reading(reply, speed_rpm):
    assert read_over_modbus(Signal.SPEED, reply, scale=0.125, offset=-4096) == speed_rpm


@pytest.mark.parametrize("raw", [0x7FFF, 0x8000, 0xFFFF])
def test_counters_heartbeats_and_bits_have_no_fault_codes(raw):
    assert read_over_modbus(Signal.COUNTER, f"{raw:X}") == raw
    assert read_over_modbus(Signal.HEARTBEAT, f"{raw:X}") == raw
    assert read_over_modbus(Signal.COMMAND, f"{raw:X}", bit=15) is (raw >= 0x8000)


@pytest.mark.parametrize(("milliamps", "current_a"), [(0, None), (3.5, None), (4, 0), (20, 2)])
def test_a_broken_4_to_20_ma_loop_is_below_valid_min(milliamps, current_a):
    keys = {"scale": 0.000125, "offset": -0.5, "valid_min": -0.05}
    reply = struct.pack(">H", round(milliamps * 1000)).hex()
    assert read_over_modbus(Signal.COIL_CURRENT, reply, **keys) == current_a


@pytest.mark.parametrize(
    ("table", "place"),
    [
        (ModbusSignal, {"address": "holding:0"}),
        (OpcUaSignal, {"node": "ns=2;s=Speed"}),
        (Column, {"column": "Speed"}),
    ],
)
def test_the_valid_range_holds_for_the_scaled_value_and_includes_its_ends(table, place):
    wire = table(**place, scale=-0.5, valid_min=-10, valid_max=50)
    speeds_rpm = [wire.convert(Signal.SPEED, raw) for raw in (21, 20, -100, -101, math.nan)]
    assert speeds_rpm == [None, -10, 50, None, None]


def test_the_reason_is_given():
    scaling = Scaling(valid_min=0, valid_max=10)
    assert "0x7FFF" in scaling.bad_quality(Signal.SPEED, 0x7FFF)
    assert "largest float" in scaling.bad_quality(Signal.SPEED, 3.402823e38)
    assert "-1, below valid_min" in scaling.bad_quality(Signal.SPEED, -1)
    assert "11, above valid_max" in scaling.bad_quality(Signal.SPEED, 11)
    assert scaling.bad_quality(Signal.SPEED, 10) == ""


@pytest.mark.parametrize(
    ("signal", "keys", "words"),
    [
        ("speed", "valid_min = 5, valid_max = 5", "speed.valid_max: must be above valid_min"),
        ("speed", "valid_min = nan", "speed.valid_min"),
        ("switch", "valid_max = 1", "switch.valid_max: switch is true or false"),
    ],
)
def test_a_range_that_cannot_work_is_refused(tmp_path, signal, keys, words):
    line = f'signals.{signal} = {{ address = "holding:5", {keys} }}'
    with pytest.raises(InputError, match=words):
        load(write_config(tmp_path, brake_table("hoist", keys=line)))


@pytest.mark.parametrize("kind", [ModbusSignal, OpcUaSignal, Column])
def test_above_makes_a_scaled_number_true_or_false(kind):
    place = {"address": "holding:0", "node": "ns=2;i=1", "column": "Volts"}
    keys = {key: value for key, value in place.items() if key in kind.model_fields}
    wire = kind(**keys, above=12, scale=0.001, valid_max=30)
    assert wire.misfits(Signal.COMMAND) == []
    raws = (-40, 80, 12000, 24040, 31000)
    assert [wire.convert(Signal.COMMAND, raw) for raw in raws] == [False, False, False, True, None]


@pytest.mark.parametrize(
    ("reply", "keys", "expected"),
    [
        ("41C00000", {"type": "float32", "above": 12}, True),
        ("3D23D70A", {"type": "float32", "above": 12}, False),
        ("0003", {"above": 0, "invert": True}, False),
        ("7FFF", {"above": 13824}, None),
    ],
)
def test_above_over_modbus(reply, keys, expected):
    assert read_over_modbus(Signal.COMMAND, reply, **keys) is expected


@pytest.mark.parametrize(
    ("signal", "keys", "misfit"),
    [
        (Signal.SPEED, {"address": "holding:0"}, "above: speed is a number"),
        (Signal.COMMAND, {"address": "holding:0", "bit": 0}, "bit: above compares"),
        (Signal.COMMAND, {"address": "coil:0"}, "above: coil:0 is a single bit"),
    ],
)
def test_above_where_it_has_no_meaning_is_refused(signal, keys, misfit):
    (found,) = ModbusSignal(**keys, above=12).misfits(signal)
    assert found.startswith(misfit)
