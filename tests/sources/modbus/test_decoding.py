import math
import struct
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from brakewatch.config.modbus_source import ORDERS, STRUCT_CODES, ModbusSignal, ModbusSourceConfig
from brakewatch.sources.modbus.brake_group import Reply
from brakewatch.sources.modbus.schedule import Schedule
from brakewatch.sources.source import Tap
from brakewatch_models.signals import BOOLEAN_SIGNALS, FIELD_INDEX, Sample, Signal
from tests.sources.modbus.rig import wires

CONFIG = ModbusSourceConfig(url="modbus+tcp://127.0.0.1", max_registers=12, max_gap=2)


def decode(brakes, data_of):
    samples = [[] for _ in brakes]
    taps = [Tap(str(n), signals, samples[n].append) for n, signals in enumerate(brakes)]
    schedule, replies = Schedule(CONFIG, taps, ()), {}
    for request, groups in schedule.completed_by.items():
        replies[request] = Reply(1.0, data_of(request))
        for group in groups:
            group.deliver(replies)
    return samples


@pytest.mark.parametrize(
    ("kind", "order", "wire_bytes", "value"),
    [
        ("uint16", "ABCD", "fffe", 65534),
        ("int16", "ABCD", "fffe", -2),
        ("int16", "BADC", "feff", -2),
        ("uint32", "ABCD", "01020304", 0x01020304),
        ("uint32", "CDAB", "03040102", 0x01020304),
        ("uint32", "BADC", "02010403", 0x01020304),
        ("uint32", "DCBA", "04030201", 0x01020304),
        ("int32", "CDAB", "f8f8ffff", -1800),
        ("float32", "ABCD", "44e11000", 1800.5),
        ("float32", "CDAB", "100044e1", 1800.5),
        ("uint64", "CDAB", "0607040502030001", 0x01020304050607),
        ("uint64", "BADC", "0100030205040706", 0x01020304050607),
        ("int64", "DCBA", "feffffffffffffff", -2),
        ("float64", "ABCD", "409c220000000000", 1800.5),
    ],
)
def test_wire_bytes(kind, order, wire_bytes, value):
    brake = wires(counter={"address": "input:9", "type": kind, "order": order})
    assert decode([brake], lambda _: bytes.fromhex(wire_bytes)) == [[Sample(1.0, counter=value)]]


def random_wire(random, signal):
    start, invert = random.randrange(40), random.random() < 0.3
    if signal in BOOLEAN_SIGNALS and random.random() < 0.4:
        return ModbusSignal(address=f"coil:{start}", invert=invert)
    kind = random.choice(list(STRUCT_CODES))
    keys = {"address": f"holding:{start}", "type": kind, "order": random.choice(ORDERS[::2])}
    if "16" not in kind:
        keys["order"] = random.choice(ORDERS)
    if signal not in BOOLEAN_SIGNALS:
        return ModbusSignal(**keys, scale=random.choice([1, -0.1]), offset=random.choice([0, 4]))
    bit = None if "float" in kind else random.choice([None, random.randrange(int(kind[-2:]))])
    return ModbusSignal(**keys, bit=bit, invert=invert)


def one_by_one(signal, wire, memory, coils):
    if wire.table == "coil":
        return wire.convert(signal, coils >> wire.start & 1)
    words = [memory[2 * at : 2 * at + 2] for at in range(wire.start, wire.start + wire.width)]
    words = words[::-1] if wire.order in ("CDAB", "DCBA") else words
    data = b"".join(word[::-1] if wire.order in ("BADC", "DCBA") else word for word in words)
    return wire.convert(signal, struct.unpack(">" + STRUCT_CODES[wire.type], data)[0])


@given(st.integers())
def test_samples_agree_with_converting_one_value_at_a_time(seed):
    random = Random(seed)
    memory = bytes(random.choice([0, 0, 0xFF, random.randrange(256)]) for _ in range(90))
    coils = random.getrandbits(48)
    signals = random.sample(list(Signal), random.randint(1, 4))
    brakes = [{signal: random_wire(random, signal) for signal in signals} for _ in range(25)]

    def data_of(request):
        if request.table == "coil":
            return (coils >> request.start).to_bytes(8, "little")[: request.reply_bytes]
        return memory[2 * request.start : 2 * request.end]

    for brake, (sample,) in zip(brakes, decode(brakes, data_of), strict=True):
        for signal in Signal:
            expected = one_by_one(signal, brake[signal], memory, coils) if signal in brake else None
            value = sample[FIELD_INDEX[signal]]
            if expected is None:
                assert value is None or not math.isfinite(value)
            else:
                assert (value, type(value)) == (expected, type(expected))
