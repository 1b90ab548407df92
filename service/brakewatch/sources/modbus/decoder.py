"""Turns the bytes of a scan into samples, for many brakes at once and a signal at a time."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import repeat
from operator import getitem
from typing import Any

from brakewatch.config.modbus_source import ModbusSignal
from brakewatch.config.scaling import Scaling
from brakewatch.sources.modbus.cells import Place, Unpacker
from brakewatch_models.signals import FIELD_INDEX, Sample, Signal

_REMEMBERED_VALUES = 8192


class ScanDecoder:
    """Decodes the brakes that take the same signals from the same requests."""

    def __init__(
        self,
        wires: Sequence[Mapping[Signal, ModbusSignal]],
        places: Sequence[Mapping[Signal, Place]],
    ) -> None:
        """Take each brake's wiring, and the places of those of its signals that can be read."""
        cells = sorted({place.cell for own in places for place in own.values()})
        unpacker = Unpacker(cells)
        self._unpack = unpacker.unpack
        unpacked_at = {cells[number]: at for at, number in enumerate(unpacker.order)}
        self._columns = [
            (
                signal,
                [unpacked_at[own[signal].cell] for own in places],
                [
                    _readings(signal, _scaling(wire[signal], own[signal]))
                    for wire, own in zip(wires, places, strict=True)
                ],
            )
            for signal in places[0]
        ]

    def samples(self, time_s: float, data: bytes, unread: Collection[Signal]) -> Iterator[Sample]:
        """Return one sample for each brake. The signals in `unread` are None in it."""
        raw_at = self._unpack(data).__getitem__
        fields: list[Iterable[Any]] = [repeat(None)] * len(Sample._fields)
        fields[0] = repeat(time_s)
        for signal, indexes, readings in self._columns:
            if signal not in unread:
                fields[FIELD_INDEX[signal]] = map(getitem, readings, map(raw_at, indexes))
        # This way no Python code runs for a sample, which at 25,000 a second matters.
        return map(tuple.__new__, repeat(Sample), zip(*fields, strict=False))


class _Readings(dict[float, float | bool | None]):
    """The reading for each raw value. Registers repeat theirs, so each is converted only once."""

    def __init__(self, signal: Signal, scaling: Scaling) -> None:
        self._signal = signal
        self._scaling = scaling

    def __missing__(self, raw: float) -> float | bool | None:
        if len(self) >= _REMEMBERED_VALUES:
            self.clear()
        reading = self[raw] = self._scaling.convert(self._signal, raw)
        return reading


_readings = lru_cache(maxsize=256)(_Readings)  # brakes that are wired alike share one


def _scaling(wire: ModbusSignal, place: Place) -> Scaling:
    keys = {name: getattr(wire, name) for name in Scaling.model_fields}
    return Scaling(**keys | {"bit": place.bit})
