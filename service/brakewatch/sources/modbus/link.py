"""Carry one read at a time, and return only data that is certainly its answer.

pymodbus's client is not used: it takes a late or short reply for a good one, keeps no silent
interval, has one time-out for all units, and drops the link over one that is dead.
"""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable
from contextlib import suppress
from functools import lru_cache
from struct import Struct
from time import monotonic

from pymodbus.framer import FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU

from brakewatch.config.modbus_source import RTU, TCP, ModbusSourceConfig
from brakewatch.sources.modbus.brake_group import Reply
from brakewatch.sources.modbus.connection import Connection
from brakewatch.sources.modbus.errors import (
    DroppedError,
    IllegalAddressError,
    ReadError,
    SilentError,
    exception_error,
)
from brakewatch.sources.modbus.frames import EXCEPTION_FLAG, Frame
from brakewatch.sources.modbus.outstanding_replies import OutstandingReplies, Shape, shape_of
from brakewatch.sources.modbus.plan import Span

# A peer that lost power leaves the socket open at our end, and only silence shows it.
REOPEN_AFTER_S = 2.0
_READ_PDU = Struct(">BHH")
_RTU_OVERHEAD_BYTES = 8 + 5  # a request, and a reply without its data
_EITHER_UNIT = (0, 255)  # on TCP these mean the device itself, which may answer with its own id


def silent_interval_s(config: ModbusSourceConfig) -> float:
    """Return the silence that must separate two frames on a serial line, or 0 on a network.

    It is 3.5 characters, but 1.75 ms above 19200 baud, as the serial line specification has it.
    """
    return max(3.5 * config.character_s, 0.00175) if config.scheme == RTU else 0.0


def wire_time_s(config: ModbusSourceConfig, request: Span) -> float:
    """Return how long a request and its reply take to cross the serial line."""
    return (_RTU_OVERHEAD_BYTES + request.reply_bytes) * config.character_s


class Link:
    """A link reads from the units behind one connection, which it opens again when needed."""

    def __init__(self, config: ModbusSourceConfig) -> None:
        self.timeout_s = config.timeout_ms / 1000
        self.reply_s = 0.0  # how long the last reply took, without its time on our serial line
        # Units whose reply came too late, or for which a gateway spoke: worth a full time-out.
        self.slow_units: set[int] = set()
        self._config = config
        self._is_tcp = config.scheme == TCP
        self._is_serial = config.scheme == RTU
        self._framer = (FramerSocket if self._is_tcp else FramerRTU)(DecodePDU(is_server=False))
        self.pause_s = max(config.pause_ms / 1000, silent_interval_s(config))
        self._connection = Connection(config, self._is_answer)
        self._outstanding: defaultdict[int, OutstandingReplies] = defaultdict(OutstandingReplies)
        self._numbered = False  # the device repeats our transaction ids
        self._transaction = 0
        self._awaited: Span | None = None
        self._idle_since_s = 0.0

    def close(self) -> None:
        """Close the connection. The next read opens a new one."""
        self._connection.close()

    def read(self, request: Span, timeout_s: float) -> Awaitable[Reply]:
        """Read the addresses, connecting first if need be. Raises LinkDownError or ReadError."""
        outstanding = self._outstanding[request.unit]
        ambiguous = outstanding.shapes and not self._numbered
        if ambiguous and (resync := outstanding.resync_read_before(request, monotonic())):
            return self._read_after_resync(resync, request, timeout_s)
        return self._transact(request, timeout_s)

    async def _read_after_resync(self, resync: Span, request: Span, timeout_s: float) -> Reply:
        with suppress(IllegalAddressError):  # a refusal is an answer too
            await self._transact(resync, timeout_s)
        self._outstanding[resync.unit].answered(shape_of(resync))
        return await self._transact(request, timeout_s)

    async def _transact(self, request: Span, timeout_s: float) -> Reply:
        if self._connection.ended:
            await self._reopen()
        if self.pause_s:
            await self._keep_silent()
        shape, pdu, head = _encoded(request)
        self._transaction = self._framer.next_transaction_id(self._transaction)
        sent = self._framer.encode(pdu, request.unit, self._transaction)
        on_wire_s = wire_time_s(self._config, request) if self._is_serial else 0.0
        outstanding = self._outstanding[request.unit]
        self._awaited, sent_s = request, monotonic()
        try:
            frame = await self._connection.exchange(sent, head, timeout_s + on_wire_s)
            if frame is None:
                ended = self._connection.ended
                raise DroppedError(ended) if ended else self._give_up(request)
            if frame.pdu and frame.pdu[0] & EXCEPTION_FLAG:
                self.slow_units.add(request.unit)
            data = _data(request, shape, frame.pdu)
        except BaseException as error:
            # With nothing owed, a refusal was certainly this request's one reply.
            if outstanding.shapes or not isinstance(error, IllegalAddressError):
                outstanding.missed(shape, monotonic())
            raise
        finally:
            self._awaited, self._idle_since_s = None, monotonic()
        self.slow_units.discard(request.unit)
        if outstanding.shapes:
            outstanding.answered(shape)
            if self._numbered:
                outstanding.shapes.clear()
        self.reply_s = self._connection.heard_s - sent_s - on_wire_s
        return Reply(self._connection.heard_s, data)

    async def _reopen(self) -> None:
        self._connection = Connection(self._config, self._is_answer)
        await self._connection.open()
        if self._config.connect_pause_ms:
            await asyncio.sleep(self._config.connect_pause_ms / 1000)

    async def _keep_silent(self) -> None:
        """Wait until the line has been silent for the pause between frames.

        Each stray byte restarts the pause, but a line that never rests cannot hold us.
        """
        latest_s = monotonic() + self.pause_s + self.timeout_s
        while True:
            free_s = max(self._idle_since_s, self._connection.heard_s) + self.pause_s
            if (wait_s := min(free_s, latest_s) - monotonic()) <= 0:
                return
            await asyncio.sleep(wait_s)

    def _is_answer(self, frame: Frame) -> bool:
        request = self._awaited
        if request is None or not self._matches(frame, request):
            self.slow_units.add(frame.unit)
            return False
        self._awaited = None
        return True

    def _matches(self, frame: Frame, request: Span) -> bool:
        was_numbered = self._numbered
        if frame.transaction:
            self._numbered |= frame.transaction == self._transaction
            from_unit = frame.unit == request.unit or request.unit in _EITHER_UNIT
            return frame.transaction == self._transaction and from_unit
        self._numbered = False
        if frame.unit != request.unit and not (self._is_tcp and request.unit in _EITHER_UNIT):
            return False
        shape = tuple(frame.pdu[:2])
        if shape in self._outstanding[request.unit].shapes:
            return shape == shape_of(request) and not was_numbered  # true only of a resync read
        return not frame.pdu or frame.pdu[0] & ~EXCEPTION_FLAG == shape_of(request)[0]

    def _give_up(self, request: Span) -> SilentError:
        connection = self._connection
        garbled = bool(connection.buffer)
        # A new connection sheds a late reply, or half a frame. It is not made for each probe of
        # a dead unit, since that would disturb the others.
        newly_late = not self._numbered and not self._outstanding[request.unit].shapes
        out_of_step = not self._is_serial and (newly_late or (garbled and self._is_tcp))
        silent_s = monotonic() - max(connection.heard_s, connection.waiting_since_s)
        if out_of_step or silent_s > REOPEN_AFTER_S:
            connection.close()
        if garbled:
            fix = "the url's scheme" if self._is_tcp else "the baud rate, the parity and the wiring"
            return SilentError(f"unit {request.unit}: an incomplete or garbled reply; check {fix}")
        line = ", the baud rate, the parity" if self._is_serial else ", the url's scheme"
        return SilentError(
            f"unit {request.unit}: no reply in time; check its power, `unit`{line} and `timeout_ms`"
        )


@lru_cache(maxsize=4096)
def _encoded(request: Span) -> tuple[Shape, bytes, bytes]:
    """Return the shape of a request's reply, the request's PDU, and how an RTU reply begins."""
    function, byte_count = shape = shape_of(request)
    pdu = _READ_PDU.pack(function, request.start, request.length)
    return shape, pdu, bytes((request.unit, function, byte_count))


def _data(request: Span, shape: Shape, pdu: bytes) -> bytes:
    function, byte_count = shape
    if len(pdu) == 2 + byte_count and pdu[0] == function and pdu[1] == byte_count:
        return pdu[2:]
    if not pdu:
        raise ReadError(f"{request}: a wrong checksum; check the wiring and its termination")
    if len(pdu) == 2 and pdu[0] == function | EXCEPTION_FLAG:
        raise exception_error(request, pdu[1])
    if pdu[0] != function:
        raise ReadError(f"{request}: the reply is not that of a read")
    raise ReadError(f"{request}: the reply has the wrong length; try a lower `max_registers`")
