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
_MIN_RTU_BYTES = 5  # an exception
_MAX_RTU_BYTES = 1 + MAX_PDU_BYTES + 2


class Frame(NamedTuple):
    """A frame is one Modbus reply, without its TCP header or RTU checksum."""

    transaction: int  # 0 where the link or the device does not number its replies
    unit: int
    pdu: bytes  # empty if it was damaged


class TcpReader:
    """Cut a Modbus TCP stream into frames."""

    def __init__(self) -> None:
        self.buffer = bytearray()

    def expect(self, sent: bytes, reply_head: bytes) -> None:
        """Note that a request was sent, which changes nothing in a stream with lengths."""

    def feed(self, data: bytes) -> None:
        """Add the bytes that were received."""
        self.buffer += data

    def take(self, *, timed_out: bool = False) -> Frame | None:
        """Remove and return the first frame, or return None if it is incomplete.

        Raises ValueError if the stream is out of step, from which TCP framing cannot recover.
        """
        buffer = self.buffer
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


class RtuReader:
    """Find RTU replies among noise and an adapter's echo of the request.

    An echo can be a well-formed reply, and a true reply can equal its request or the start of it.
    So the reader learns whether the line echoes, and until it knows, it assumes so.
    """

    def __init__(self) -> None:
        self.buffer = bytearray()
        self._line_echoes: bool | None = None
        self._awaits_echo = False
        self._sent = self._reply_head = b""
        self._received = b""  # the first bytes since the request

    def expect(self, sent: bytes, reply_head: bytes) -> None:
        """Note that a request was sent, and how its reply will begin. Older bytes are dropped."""
        self._learn_echo()
        self.buffer.clear()
        self._sent, self._reply_head, self._received = sent, reply_head, b""
        self._awaits_echo = self._line_echoes is not False

    def feed(self, data: bytes) -> None:
        """Add the bytes that were received."""
        self.buffer += data
        self._received = (self._received + data)[:_MAX_RTU_BYTES]

    def take(self, *, timed_out: bool = False) -> Frame | None:
        """Remove and return the first reply with a right checksum, or None if there is none yet.

        A reply that begins as expected but has a wrong checksum is returned with an empty PDU.
        """
        buffer, sent = self.buffer, self._sent
        for start in range(len(buffer) - 2):
            if self._awaits_echo and sent and sent.startswith(buffer[start : start + len(sent)]):
                if len(buffer) >= start + len(sent):
                    del buffer[: start + len(sent)]
                    self._awaits_echo = False
                    return self.take()
                if self._line_echoes or not timed_out:
                    return None  # the rest of the echo may follow
            unit, function, byte_count = head = buffer[start : start + 3]
            if not 1 <= function & ~EXCEPTION_FLAG <= 4:
                continue
            end = start + 5 + (0 if function & EXCEPTION_FLAG else byte_count)
            if end > len(buffer):
                if head == self._reply_head:
                    return None  # its data must not be searched for frames
                continue
            body, checksum = bytes(buffer[start : end - 2]), int.from_bytes(buffer[end - 2 : end])
            intact = FramerRTU.check_CRC(body, checksum)
            if intact or head == self._reply_head:
                del buffer[:end]
                return Frame(0, unit, body[1:] if intact else b"")
        del buffer[:-_MAX_RTU_BYTES]
        return None

    def _learn_echo(self) -> None:
        """Learn from the last exchange. A proven echo is never unlearned: noise can damage one."""
        if self._line_echoes or not self._sent:
            return
        _, copy, rest = self._received.partition(self._sent)
        if not copy:
            self._line_echoes = False
        elif len(rest) >= _MIN_RTU_BYTES or not self._sent.startswith(self._reply_head):
            self._line_echoes = True
