"""Our decoders, on literal bytes and against the library's encoder."""

import struct
from datetime import UTC, datetime

import pytest
from asyncua import ua
from asyncua.common.utils import Buffer
from asyncua.ua.ua_binary import struct_to_binary

from brakewatch.sources.opcua.messages import decode_publish_response
from brakewatch.sources.opcua.structures import StructureLayout, StructureMember

NOON = datetime(2026, 1, 1, 12, tzinfo=UTC)
NOON_S = NOON.timestamp()
NOON_TICKS = (int(NOON_S) + 11_644_473_600) * 10**7
Kind = ua.VariantType


def decoded(*data, publish_time=NOON, header_time=NOON):
    response = ua.PublishResponse()
    response.ResponseHeader.Timestamp = header_time
    response.Parameters.AvailableSequenceNumbers = [6, 7]
    response.Parameters.NotificationMessage = ua.NotificationMessage(7, publish_time, list(data))
    return decode_publish_response(Buffer(struct_to_binary(response)))


def test_every_kind_of_value_comes_out_as_it_went_in():
    values = [ua.Variant(-5, kind) for kind in (Kind.SByte, Kind.Int16, Kind.Int32, Kind.Int64)]
    values += [ua.Variant(200, kind) for kind in (Kind.Byte, Kind.UInt16, Kind.UInt32, Kind.UInt64)]
    values += [ua.Variant(1.5, Kind.Float), *map(ua.Variant, (0.1, True, "x", [1, 2], None))]
    changes = [
        ua.MonitoredItemNotification(9, ua.DataValue(value, status, source, server))
        for value in values
        for status, source, server in [(None, NOON, None), (ua.StatusCode(0x480), None, NOON)]
    ]
    message = decoded(ua.EventNotificationList(), ua.DataChangeNotification(changes))
    assert message.sequence_number == 7
    assert message.changes == {
        9: [
            (value.Value, *rest)
            for value in values
            for rest in [(0, NOON_S, None), (0x480, None, NOON_S)]
        ]
    }


def test_picoseconds_follow_each_stamp_and_a_value_may_be_absent():
    stamps = struct.pack("<qHqH", NOON_TICKS, 11, NOON_TICKS + 10**7, 22)
    body = b"".join(
        [
            struct.pack("<i", 3),
            struct.pack("<IBBh", 1, 0x3D, Kind.Int16, -2) + stamps,
            struct.pack("<IBBih", 2, 0x3D, 0x80 | Kind.Int16, 1, -2) + stamps,
            struct.pack("<IBI", 3, 0x02, 0x8031_0000),
            struct.pack("<i", 0),
        ]
    )
    kind = ua.NodeId(ua.ObjectIds.DataChangeNotification_Encoding_DefaultBinary)
    assert decoded(ua.ExtensionObject(kind, body)).changes == {
        1: [(-2, 0, NOON_S, NOON_S + 1)],
        2: [([-2], 0, NOON_S, NOON_S + 1)],
        3: [(None, 0x8031_0000, None, None)],
    }


def test_the_header_gives_the_time_of_a_message_that_has_none():
    empty, later = ua.get_win_epoch(), NOON.replace(second=5)
    assert decoded(header_time=later).sent_s == NOON_S
    assert decoded(publish_time=empty, header_time=later).sent_s == NOON_S + 5
    assert decoded(publish_time=empty, header_time=empty)[:2] == (None, None)


UNION = StructureLayout(
    True, [StructureMember("A", Kind.Byte, 0, False), StructureMember("B", Kind.Int16, 0, False)]
)
MATRIX = StructureLayout(False, [StructureMember("M", Kind.Byte, 2, False)])


@pytest.mark.parametrize(
    ("layout", "body", "members"),
    [
        (UNION, struct.pack("<Ih", 2, -3), {"A": None, "B": -3}),
        (UNION, struct.pack("<I", 0), {"A": None, "B": None}),
        (UNION, struct.pack("<IB", 2, 3), None),
        (MATRIX, struct.pack("<3i6B", 2, 2, 3, *range(6)), {"M": [[0, 1, 2], [3, 4, 5]]}),
        (MATRIX, struct.pack("<i", -1), {"M": []}),
        (MATRIX, struct.pack("<3i", 2, 2**30, 2**30), None),
    ],
)
def test_unions_and_matrices_in_a_structure(layout, body, members):
    assert layout.decode(ua.ExtensionObject(ua.NodeId(1, 2), body)) == members
