"""Lay out each machine's signals in the simulated PLC: a word of bits, then a word a number."""

from collections.abc import Collection
from typing import NamedTuple

from brakewatch_models.signals import FIELD_INDEX, Sample, Signal

_BITS = {
    Signal.COMMAND: 0,
    Signal.SWITCH: 1,
    Signal.MOVING: 2,
    Signal.WEAR_SWITCH: 3,
    Signal.REVERSE: 4,
}


class _Number(NamedTuple):
    signed: bool
    scale: float


_NUMBERS = {
    Signal.COIL_CURRENT: _Number(signed=False, scale=0.001),
    Signal.SPEED: _Number(signed=True, scale=1),
    Signal.COUNTER: _Number(signed=False, scale=1),
    Signal.COIL_VOLTAGE: _Number(signed=False, scale=0.1),
    Signal.AMBIENT: _Number(signed=True, scale=0.1),
    Signal.MOTOR_TORQUE: _Number(signed=True, scale=0.02),
    Signal.LOAD_TORQUE: _Number(signed=True, scale=0.02),
    Signal.HEARTBEAT: _Number(signed=False, scale=1),
    Signal.AIR_GAP: _Number(signed=True, scale=0.001),
}

SignalTable = dict[str, str | float]


def register_count(signals: Collection[Signal]) -> int:
    """Return how many registers a machine with these signals takes."""
    return 1 + sum(signal in signals for signal in _NUMBERS)


def encode(sample: Sample) -> list[int]:
    """Return the registers that hold a sample.

    A number past its register's range sticks at the end of it, as an analogue input does.
    """
    words = [sum(bool(sample[FIELD_INDEX[signal]]) << bit for signal, bit in _BITS.items())]
    for signal, number in _NUMBERS.items():
        if (value := sample[FIELD_INDEX[signal]]) is not None:
            lowest = -0x8000 if number.signed else 0
            words.append(min(max(round(value / number.scale), lowest), lowest + 0xFFFF) & 0xFFFF)
    return words


def signal_tables(signals: Collection[Signal], first: int) -> dict[Signal, SignalTable]:
    """Return the configuration that reads a machine whose registers begin at `first`."""
    tables: dict[Signal, SignalTable] = {
        signal: {"address": f"holding:{first}", "bit": bit}
        for signal, bit in _BITS.items()
        if signal in signals
    }
    present = (signal for signal in _NUMBERS if signal in signals)
    for address, signal in enumerate(present, start=first + 1):
        number = _NUMBERS[signal]
        tables[signal] = {
            "address": f"holding:{address}",
            "type": "int16" if number.signed else "uint16",
        }
        if number.scale != 1:
            tables[signal]["scale"] = number.scale
    return tables
