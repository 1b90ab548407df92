"""Pack values in OPC UA's binary encoding (Part 6, 5.2).

Changes and events are packed here, without asyncua's Variant and DataValue objects, which cost ten
times as much.
"""

import struct
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from asyncua import ua
from asyncua.ua import ua_binary

GOOD = 0
NULL_VARIANT = b"\x00"
NO_DIAGNOSTICS = struct.pack("<i", 0)
_BAD_BIT = 1 << 31
_UNIX_EPOCH_TICKS = 116_444_736_000_000_000  # of 100 ns, since 1601
_MAX_INT64 = 2**63 - 1

uint32 = struct.Struct("<I").pack
string: Callable[[str | bytes | None], bytes] = ua_binary.Primitives.String.pack
structure: Callable[[object], bytes] = ua_binary.struct_to_binary
_int64 = struct.Struct("<q").pack


class StatusCodeError(Exception):
    """A request, or one operation in it, ends with this status code."""

    def __init__(self, code: int) -> None:
        super().__init__(ua.StatusCode(code).name)
        self.code = code


class Reading(NamedTuple):
    """A reading is a value with its status code and source time, before it is encoded."""

    code: int
    value: Any = None  # None if the code is Bad
    source_unix_s: float | None = None


class DataType(NamedTuple):
    """A data type pairs an OPC UA type's name with the function that encodes its values."""

    name: str  # in the core namespace
    encode: Callable[[Any], bytes]  # as a Variant


@lru_cache(maxsize=256)  # the values of one status share their two times
def date_time(unix_s: float) -> bytes:
    """Encode a Unix time as a DateTime, clamped to the range of that type."""
    return _int64(min(max(0, round(unix_s * 1e6) * 10 + _UNIX_EPOCH_TICKS), _MAX_INT64))


def array(encoded: Sequence[bytes]) -> bytes:
    """Join elements that are already encoded into an array."""
    return uint32(len(encoded)) + b"".join(encoded)


def data_value(
    reading: Reading, data_type: DataType, stamps: ua.TimestampsToReturn, now_unix_s: float
) -> bytes:
    """Encode a reading as a DataValue, with the timestamps that the client asked for."""
    code, value, source_unix_s = reading
    mask, body = 0, b""
    if not code & _BAD_BIT:
        mask, body = 1, data_type.encode(value)
    if code != GOOD:
        mask, body = mask | 2, body + uint32(code)
    if source_unix_s is not None and stamps in _WITH_SOURCE_TIME:
        mask, body = mask | 4, body + date_time(source_unix_s)
    if stamps in _WITH_SERVER_TIME:
        mask, body = mask | 8, body + date_time(now_unix_s)
    return bytes((mask,)) + body


def extension_object(encoding_id: int, body: bytes) -> bytes:
    """Wrap an encoded structure of the core namespace in an ExtensionObject."""
    return struct.pack("<BBHBI", ua.NodeIdType.FourByte, 0, encoding_id, 1, len(body)) + body


def _data_type(name: str, built_in: str, pack: Callable[[Any], bytes] | None = None) -> DataType:
    variant_type = ua.VariantType[built_in]
    tag = bytes((variant_type,))
    pack_body = pack or ua_binary.create_uatype_serializer(variant_type)
    return DataType(name, lambda value: tag + pack_body(value))


def localized_text(text: str) -> bytes:
    """Encode text as a LocalizedText without a locale."""
    return b"\x02" + string(text)  # the mask says: a text, and no locale


def _range(limits: tuple[float, float]) -> bytes:
    return extension_object(ua.ObjectIds.Range_Encoding_DefaultBinary, struct.pack("<dd", *limits))


_WITH_SOURCE_TIME = frozenset({ua.TimestampsToReturn.Source, ua.TimestampsToReturn.Both})
_WITH_SERVER_TIME = frozenset({ua.TimestampsToReturn.Server, ua.TimestampsToReturn.Both})

BOOLEAN = _data_type("Boolean", "Boolean")
UINT16 = _data_type("UInt16", "UInt16")
UINT32 = _data_type("UInt32", "UInt32")
INT64 = _data_type("Int64", "Int64", lambda count: _int64(min(count, _MAX_INT64)))
DOUBLE = _data_type("Double", "Double")
DURATION = _data_type("Duration", "Double")  # in milliseconds
STRING = _data_type("String", "String")
TEXT = _data_type("LocalizedText", "LocalizedText", localized_text)
TIME = _data_type("UtcTime", "DateTime", date_time)  # from Unix seconds
BYTE_STRING = _data_type("ByteString", "ByteString")
NODE_ID = _data_type("NodeId", "NodeId")
STATUS_CODE = _data_type("StatusCode", "StatusCode", uint32)
RANGE = _data_type("Range", "ExtensionObject", _range)  # from (low, high)
VARIANT = DataType("BaseDataType", ua_binary.variant_to_binary)  # from a ua.Variant
