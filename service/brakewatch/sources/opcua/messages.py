"""Decode the response to a Publish request (OPC 10000-4, 5.14.5, and OPC 10000-6, 5.2).

The library makes several objects of each change, which would be most of this source's work. So a
plain number is unpacked here, and only the other values are left to the library.
"""

from collections import defaultdict
from datetime import datetime
from functools import cache
from struct import Struct
from typing import Any, NamedTuple

from asyncua import ua
from asyncua.common.utils import Buffer
from asyncua.ua.ua_binary import (
    Primitives,
    nodeid_from_binary,
    struct_from_binary,
    variant_from_binary,
)

_DATA_CHANGE = ua.NodeId(ua.ObjectIds.DataChangeNotification_Encoding_DefaultBinary)
_STATUS_CHANGE = ua.NodeId(ua.ObjectIds.StatusChangeNotification_Encoding_DefaultBinary)
_MESSAGE_START = Struct("<?Iqi")  # more to come, sequence number, time, count of data
_CHANGE_START = Struct("<IBB")  # the item's handle; the value's mask of fields, and its type
_NUMBER_FORMATS = dict(enumerate("?bBhHiIqQfd", start=ua.VariantType.Boolean.value))
_VALUE, _STATUS, _SOURCE_TIME, _SERVER_TIME, _SOURCE_PICOS, _SERVER_PICOS = 1, 2, 4, 8, 16, 32
_TICKS_A_SECOND = 10_000_000
_UNIX_EPOCH_S = 11_644_473_600  # since 1601, which is also how a missing time is written


class DataChange(NamedTuple):
    """A change is one value of a node, with its status code and its stamps as Unix times."""

    value: Any
    status: int = 0
    source_s: float | None = None
    server_s: float | None = None


class PublishedMessage(NamedTuple):
    """A published message holds the changes of a subscription, or none as a sign of life."""

    sequence_number: int | None  # to acknowledge. A sign of life has none
    sent_s: float | None  # by the PLC's clock
    changes: dict[int, list[DataChange]]  # by the handle of the monitored item
    has_more: bool
    ended_with: str = ""  # the status with which the PLC has ended the subscription


def change_of(value: ua.DataValue) -> DataChange:
    """Return the value and the status of a plain read's result."""
    return DataChange(
        None if value.Value is None else value.Value.Value,
        0 if value.StatusCode is None else value.StatusCode.value,
    )


def decode_publish_response(data: Buffer) -> PublishedMessage:
    """Return the response's message. Raises UaStatusCodeError if the PLC has refused."""
    nodeid_from_binary(data)
    header = struct_from_binary(ua.ResponseHeader, data)
    header.ServiceResult.check()
    data.skip(4)  # the subscription's id
    data.skip(4 * max(Primitives.Int32.unpack(data), 0))  # the messages that it could send again
    has_more, number, ticks, count = _MESSAGE_START.unpack(data.read(_MESSAGE_START.size))
    changes: dict[int, list[DataChange]] = defaultdict(list)
    ended_with = ""
    for _ in range(count):
        kind = nodeid_from_binary(data)
        if not data.read(1)[0]:
            continue  # it has no body
        # Some old servers write -1 for the length. The body then ends wherever its content does.
        length = Primitives.Int32.unpack(data)
        body = bytes(data.read(len(data) if length < 0 else length))
        if kind == _DATA_CHANGE:
            _decode_changes(body, changes)
        elif kind == _STATUS_CHANGE:
            ended_with = struct_from_binary(ua.StatusCode, Buffer(body)).name
    # Some servers leave the message's own time empty.
    sent_s = ticks / _TICKS_A_SECOND - _UNIX_EPOCH_S if ticks > 0 else _seconds_of(header.Timestamp)
    return PublishedMessage(number if count > 0 else None, sent_s, changes, has_more, ended_with)


def _decode_changes(body: bytes, changes: dict[int, list[DataChange]]) -> None:
    at = 4
    for _ in range(int.from_bytes(body[:at], "little", signed=True)):
        handle, mask, kind = _CHANGE_START.unpack_from(body, at)
        at += _CHANGE_START.size
        if mask & _VALUE and kind in _NUMBER_FORMATS:
            layout = _layout(mask, _NUMBER_FORMATS[kind])
            value, status, source, server = layout.unpack_from(body, at)
        else:
            rest = Buffer(body, at - 1)  # the type is part of the value
            value = variant_from_binary(rest).Value if mask & _VALUE else None
            at, layout = rest.cur_pos, _layout(mask, "")
            status, source, server = layout.unpack_from(body, at)
        at += layout.size
        source_s = source / _TICKS_A_SECOND - _UNIX_EPOCH_S if source else None
        server_s = server / _TICKS_A_SECOND - _UNIX_EPOCH_S if server else None
        changes[handle].append(DataChange(value, status or 0, source_s, server_s))


@cache
def _layout(mask: int, number_format: str) -> Struct:
    """Return how to unpack a number, its status and its stamps. What is absent gives no bytes."""
    fields = (
        "I" if mask & _STATUS else "0s",
        "q" if mask & _SOURCE_TIME else "0s",
        "2x" if mask & _SOURCE_PICOS else "",
        "q" if mask & _SERVER_TIME else "0s",
        "2x" if mask & _SERVER_PICOS else "",
    )
    return Struct(f"<{number_format}{''.join(fields)}")


def _seconds_of(stamp: datetime | None) -> float | None:
    return stamp.timestamp() if stamp is not None and stamp.year > 1601 else None
