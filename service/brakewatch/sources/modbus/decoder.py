"""Turns the bytes of a scan into readings, for many brakes at once."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from operator import getitem, itemgetter

from brakewatch.config.modbus_source import ModbusSignal
from brakewatch.config.scaling import Scaling
from brakewatch.sources.modbus.cells import Place, Unpacker
from brakewatch_models.conditioning.scan_buffer import Scan
from brakewatch_models.signals import Signal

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
        self.signals = list(places[0])
        self._readings: list[Mapping[float, float | bool | None]] = []
        picked = []
        for wire, own in zip(wires, places, strict=True):
            self._readings.append({0: None})  # the place of the time
            picked.append(len(cells))
            for signal in self.signals:
                self._readings.append(_readings(signal, _scaling(wire[signal], own[signal])))
                picked.append(unpacked_at[own[signal].cell])
        self._pick = itemgetter(*picked)

    def decode(self, time_s: float, data: bytes, unread: Collection[Signal]) -> Scan:
        """Return the readings of all brakes. The signals in `unread` are None."""
        # This way no Python code runs for a reading, which at 100,000 a second matters.
        scan: Scan = list(map(getitem, self._readings, self._pick((*self._unpack(data), 0))))
        width = 1 + len(self.signals)
        brakes = len(scan) // width
        scan[::width] = [time_s] * brakes
        for signal in unread:
            scan[1 + self.signals.index(signal) :: width] = [None] * brakes
        return scan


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
