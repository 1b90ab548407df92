"""Convert waveforms to and from the bytes that the ledger stores.

A stored waveform has the names of its columns, which are fields of `Sample`, and a blob. The blob
is a CRC-32 of the names and the values, and then each column as little-endian 32-bit floats. Times
count from the waveform's origin, NaN means unknown, and a column without any reading is left out.
"""

import math
import struct
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple, get_type_hints

from brakewatch_models.events import Waveform
from brakewatch_models.signals import Sample

_TIME = "time_s"
_BOOLEAN_FIELDS = {name for name, kind in get_type_hints(Sample).items() if kind == bool | None}
_CHECKSUM = struct.Struct("<I")
_FLOAT32_BYTES = 4
_FLOAT32_MAX = 3.4028234663852886e38

# Format 1 stored no names. Its header has the number of samples, and a bit for each of these
# columns that follows. The list is part of that format, and never changes.
_FORMAT_1_HEADER = struct.Struct("<HH")
_FORMAT_1_COLUMNS = (
    *("time_s", "coil_current_a", "speed_rpm", "command", "switch", "moving", "wear_switch"),
    *("counter", "coil_voltage_v", "ambient_c"),
)


class PackedWaveform(NamedTuple):
    """This holds a waveform as the two values of its row in the ledger."""

    column_names: str  # with commas between them
    samples: bytes


def pack_waveform(waveform: Waveform) -> PackedWaveform:
    """Return the waveform in its stored form, where a reading that does not fit is unknown.

    Raises an exception if it has no samples, or a time that does not fit.
    """
    origin_s, samples = waveform.origin_s, waveform.samples
    count = len(samples)
    pack = struct.Struct(f"<{count}f").pack
    columns = dict(zip(samples[0]._fields, zip(*samples, strict=True), strict=True))
    times_s = [time_s - origin_s for time_s in columns.pop(_TIME)]
    if not math.isfinite(sum(times_s)):
        raise ValueError("a sample has no time")
    packed = {_TIME: pack(*times_s)}
    for name, column in columns.items():
        # Nearly every column is either empty or whole, so neither is searched for gaps.
        if column[0] is None and column.count(None) == count:
            continue
        try:
            packed[name] = pack(*column)
        except (struct.error, OverflowError):
            packed[name] = pack(
                *[math.nan if v is None or abs(v) > _FLOAT32_MAX else v for v in column]
            )
    names, values = ",".join(packed), b"".join(packed.values())
    return PackedWaveform(names, _checksum(names, values) + values)


def unpack_waveform(column_names: str | None, blob: bytes) -> Waveform:
    """Return a stored waveform, without the columns that `Sample` does not have.

    `column_names` is None for a waveform of format 1. Raises ValueError if it is damaged.
    """
    names, values = _split_format_1(blob) if column_names is None else _split(column_names, blob)
    count, surplus = divmod(len(values), _FLOAT32_BYTES * len(names))
    if surplus or not count:
        raise ValueError("its length does not suit its columns")
    stored = dict(zip(names, struct.iter_unpack(f"<{count}f", values), strict=True))
    if _TIME not in stored or not math.isfinite(sum(stored[_TIME])):
        raise ValueError("a sample has no time")
    absent = [None] * count
    columns = [
        _readings(name, stored[name]) if name in stored else absent for name in Sample._fields
    ]
    return Waveform(0.0, tuple(map(Sample._make, zip(*columns, strict=True))))


def _checksum(names: str, values: bytes) -> bytes:
    return _CHECKSUM.pack(zlib.crc32(values, zlib.crc32(names.encode())))


def _split(names: str, blob: bytes) -> tuple[list[str], bytes]:
    checksum, values = blob[: _CHECKSUM.size], blob[_CHECKSUM.size :]
    if checksum != _checksum(names, values):
        raise ValueError("its checksum is wrong")
    return names.split(","), values


def _split_format_1(blob: bytes) -> tuple[list[str], bytes]:
    if len(blob) <= _FORMAT_1_HEADER.size:
        raise ValueError("it is cut short")
    count, present = _FORMAT_1_HEADER.unpack_from(blob)
    names = [name for bit, name in enumerate(_FORMAT_1_COLUMNS) if present >> bit & 1]
    values = blob[_FORMAT_1_HEADER.size :]
    if len(values) != _FLOAT32_BYTES * count * len(names):
        raise ValueError("its length does not suit its header")
    return names, values


def _readings(name: str, values: Sequence[float]) -> list[Any]:
    kind = bool if name in _BOOLEAN_FIELDS else float
    return [kind(value) if math.isfinite(value) else None for value in values]
