"""Cut the received bytes into replies.

pymodbus's framers write our requests. Its decoders are not used, because they do not tell a
damaged reply from a missing one, and drop whatever follows noise on a line.
"""

from struct import Struct
from typing import NamedTuple

from pymodbus.framer import FramerRTU

EXCEPTION_FLAG = 0x80
MAX_PDU_BYTES = 253
MBAP = Struct(">HHHB")  # transaction, protocol, length of what follows it, unit
_MAX_RTU_BYTES = 1 + MAX_PDU_BYTES + 2


class Frame(NamedTuple):
    """A frame is one Modbus reply, without its TCP header or RTU checksum."""

    transaction: int  # 0 where the link or the device does not number its replies
    unit: int
    pdu: bytes  # empty if it was damaged


def take_tcp_frame(buffer: bytearray) -> Frame | None:
    """Remove and return the buffer's first frame, or return None if it is incomplete.

    Raises ValueError if the stream is out of step, from which TCP framing cannot recover.
    """
    if len(buffer) < MBAP.size:
        return None
    transaction, protocol, length, unit = MBAP.unpack_from(buffer)
    if protocol != 0 or not 2 <= length <= 1 + MAX_PDU_BYTES:
        raise ValueError("not a Modbus TCP frame")
    end = MBAP.size - 1 + length
    if len(buffer) < end:
        return None
    pdu = bytes(buffer[MBAP.size : end])
    del buffer[:end]
    return Frame(transaction, unit, pdu)


def take_rtu_frame(buffer: bytearray, sent: bytes, expected_head: bytes) -> Frame | None:
    """Remove and return the first reply with a right checksum, or None if there is none yet.

    Noise and an adapter's echo of `sent` are skipped. A reply that begins with `expected_head` but
    has a wrong checksum is returned with an empty PDU.
    """
    if sent and buffer.startswith(sent):
        del buffer[: len(sent)]
    if sent.startswith(buffer):
        return None
    for start in range(len(buffer) - 2):
        unit, function, byte_count = head = buffer[start : start + 3]
        if not 1 <= function & ~EXCEPTION_FLAG <= 4:
            continue
        end = start + 5 + (0 if function & EXCEPTION_FLAG else byte_count)
        if end > len(buffer):
            if head == expected_head:
                return None  # its data must not be searched for frames
            continue
        body, checksum = bytes(buffer[start : end - 2]), int.from_bytes(buffer[end - 2 : end])
        intact = FramerRTU.check_CRC(body, checksum)
        if intact or head == expected_head:
            del buffer[:end]
            return Frame(0, unit, body[1:] if intact else b"")
    del buffer[:-_MAX_RTU_BYTES]
    return None
