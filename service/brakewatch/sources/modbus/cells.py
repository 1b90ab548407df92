"""Finds signals' raw values in the bytes of replies, many at a time."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from struct import Struct, calcsize
from typing import Any, NamedTuple

from brakewatch.config.modbus_source import BIT_TABLES, STRUCT_CODES, ModbusSignal
from brakewatch.sources.modbus.plan import Span

# Each order is big- or little-endian, once the two bytes of every register are swapped or not.
_ENDIAN_AND_SWAP = {
    "ABCD": (">", False),
    "DCBA": ("<", False),
    "BADC": (">", True),
    "CDAB": ("<", True),
}


class Cell(NamedTuple):
    """One number in the bytes of a scan."""

    order: str
    offset: int  # in bytes
    code: str  # of the struct module


class Place(NamedTuple):
    """Where one signal is in the bytes of a scan."""

    cell: Cell
    bit: int | None  # of the cell's value, if the signal is just one


def locate(wire: ModbusSignal, request: Span, base: int = 0) -> Place:
    """Return the signal's place, in a reply that begins at byte `base`."""
    index = wire.start - request.start
    if wire.table in BIT_TABLES:
        return Place(Cell("ABCD", base + index // 8, "B"), index % 8)
    return Place(Cell(wire.order, base + 2 * index, STRUCT_CODES[wire.type]), wire.bit)


class Unpacker:
    """Reads many cells with one struct, and one more for each further byte order or overlap."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self.order: list[int] = []  # for each unpacked value, its cell's index
        self._structs: list[tuple[Struct, bool]] = []
        waiting = sorted(range(len(cells)), key=cells.__getitem__)
        while waiting:
            order = cells[waiting[0]].order
            layout, swapped = _ENDIAN_AND_SWAP[order]
            end, left = 0, []
            for index in waiting:
                if (cell := cells[index]).order == order and cell.offset >= end:
                    self.order.append(index)
                    layout += f"{cell.offset - end}x{cell.code}"
                    end = cell.offset + calcsize(">" + cell.code)
                else:
                    left.append(index)
            self._structs.append((Struct(layout), swapped))
            waiting = left
        self.unpack: Callable[[bytes], tuple[Any, ...]] = self._unpack_each
        if len(self._structs) == 1 and not self._structs[0][1]:
            self.unpack = self._structs[0][0].unpack_from

    def _unpack_each(self, data: bytes) -> tuple[Any, ...]:
        values: tuple[Any, ...] = ()
        for struct, swapped in self._structs:
            values += struct.unpack_from(_swap_bytes(data) if swapped else data)
        return values


def raw_values(wire: ModbusSignal, request: Span, replies: Iterable[bytes]) -> list[float]:
    """Return what `wire.convert` takes: the whole number, or the bit in a table of bits."""
    cell, bit = locate(wire, request)
    values = [value for (value,) in map(Unpacker([cell]).unpack, replies)]
    return [value >> bit & 1 for value in values] if wire.table in BIT_TABLES else values


def _swap_bytes(data: bytes) -> bytes:
    words = array("H", data)
    words.byteswap()
    return words.tobytes()
