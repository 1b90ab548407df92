from contextlib import suppress

from hypothesis import given
from hypothesis import strategies as st

from brakewatch.sources.modbus.frames import Frame, RtuReader, TcpReader
from tests.sources.modbus.plc import crc

SENT = bytes.fromhex("11 03 006b 0003 7687")
HEAD = bytes.fromhex("11 03 06")


def expecting():
    reader = RtuReader()
    reader.expect(SENT, HEAD)
    return reader


def test_a_reply_whose_data_looks_like_a_frame_is_taken_whole():
    data = b"\x11\x83\x02" + crc(b"\x11\x83\x02") + b"\0"
    reader, taken = expecting(), []
    for byte in HEAD + data + crc(HEAD + data):
        reader.feed(bytes([byte]))
        taken.append(reader.take())
    assert list(filter(None, taken)) == [Frame(0, 0x11, HEAD[1:] + data)]


@given(st.lists(st.binary(min_size=1, max_size=400) | st.sampled_from([HEAD, SENT]), max_size=20))
def test_noise_never_fills_the_buffer_or_raises_anything_else(pieces):
    rtu, tcp = expecting(), TcpReader()
    for piece in pieces:
        rtu.feed(piece)
        while rtu.take():
            pass
        assert len(rtu.buffer) <= 256 + 400
    with suppress(ValueError):
        for piece in pieces:
            tcp.feed(piece)
            while tcp.take():
                pass
            assert len(tcp.buffer) < 260
