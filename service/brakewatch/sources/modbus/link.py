"""Carry one read at a time, and return only data that is certainly its answer.

pymodbus's client is not used: it takes a late or short reply for a good one, keeps no silent
interval, has one time-out for all units, and drops the link over one that is dead.
"""

import asyncio
from collections import defaultdict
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
from brakewatch.sources.modbus.frames import EXCEPTION_FLAG, Frame, RtuReader, TcpReader
from brakewatch.sources.modbus.outstanding_replies import OutstandingReplies, Shape, shape_of
from brakewatch.sources.modbus.plan import Span

# A peer that lost power or fell out of step leaves the socket open. Only missing answers show it.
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
        self.answered_s = 0.0  # when the last answer came, even one whose data was not used
        self.reply_s = 0.0  # how long the last reply took, without its time on our serial line
        # Units whose reply came too late, or for which a gateway spoke: worth a full time-out.
        self.slow_units: set[int] = set()
        self._config = config
        self._is_tcp = config.scheme == TCP
        self._is_serial = config.scheme == RTU
        self._framer = (FramerSocket if self._is_tcp else FramerRTU)(DecodePDU(is_server=False))
        self.pause_s = max(config.pause_ms / 1000, silent_interval_s(config))
        self._reader = TcpReader() if self._is_tcp else RtuReader()
        self._connection = Connection(config, self._reader, self._is_answer)
        self._outstanding: defaultdict[int, OutstandingReplies]
        self._outstanding = defaultdict(lambda: OutstandingReplies(self.timeout_s))
        self._late_units: set[int] = set()  # heard out of turn since their last request ended
        self._numbered = False  # the device repeats our transaction ids
        self._transaction = 0
        self._awaited: Span | None = None
        self._idle_since_s = 0.0

    def close(self) -> None:
        """Close the connection. The next read opens a new one."""
        self._connection.close()

    async def read(self, request: Span, timeout_s: float) -> Reply | None:
        """Read the addresses, connecting first if need be. Raises LinkDownError or ReadError.

        Returns None while an older reply could pass for the answer. Each call then takes one step
        toward ending that doubt, so the unit is never asked more often than usual.
        """
        outstanding = self._outstanding[request.unit]
        if (
            outstanding.shapes
            and not self._numbered
            and outstanding.is_ambiguous(request, monotonic())
        ):
            return await self._resynchronise(request, timeout_s)
        try:
            reply = await self._transact(request, timeout_s)
        except BaseException as error:
            # With nothing owed, a refusal was certainly this request's one reply.
            if outstanding.shapes or not isinstance(error, IllegalAddressError):
                outstanding.missed(request)
            raise
        outstanding.gave_data()
        return reply

    async def _resynchronise(self, request: Span, timeout_s: float) -> Reply | None:
        outstanding = self._outstanding[request.unit]
        if (substitute := outstanding.take_substitute(request)) is None:
            return None
        reply = None
        try:
            with suppress(IllegalAddressError):  # a refusal is an answer too
                reply = await self._transact(substitute, timeout_s)
        except BaseException:
            outstanding.shapes.add(shape_of(substitute))
            raise
        outstanding.substitute_answered(substitute, monotonic())
        # The device may turn out to number its replies, and then this one is certain.
        return reply if self._numbered and substitute == request else None

    async def _transact(self, request: Span, timeout_s: float) -> Reply:
        if self._connection.ended:
            await self._reopen()
        if self.pause_s:
            await self._keep_silent()
        connection = self._connection
        shape, pdu, head = _encoded(request)
        self._transaction = self._framer.next_transaction_id(self._transaction)
        sent = self._framer.encode(pdu, request.unit, self._transaction)
        on_wire_s = wire_time_s(self._config, request) if self._is_serial else 0.0
        self._awaited, sent_s = request, monotonic()
        try:
            frame = await connection.exchange(sent, head, timeout_s + on_wire_s)
        finally:
            self._awaited, self._idle_since_s = None, monotonic()
        if frame is None:
            if not connection.ended:
                raise self._give_up(request)
            # Some devices hang up after each reply, and so never saw this request. If one may have
            # seen it, only a transaction id makes it safe to ask twice.
            may_ask_twice = connection.answers == 1 or (connection.answers and self._numbered)
            if may_ask_twice and connection.heard_s < sent_s:
                return await self._transact(request, timeout_s)
            raise DroppedError(connection.ended)
        self.answered_s = connection.heard_s
        self.reply_s = connection.heard_s - sent_s - on_wire_s
        self._late_units.discard(request.unit)
        if frame.pdu and frame.pdu[0] & EXCEPTION_FLAG:
            self.slow_units.add(request.unit)
        else:
            self.slow_units.discard(request.unit)
        return Reply(connection.heard_s, _data(request, shape, frame.pdu))

    async def _reopen(self) -> None:
        self._connection = Connection(self._config, self._reader, self._is_answer)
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
            self._late_units.add(frame.unit)
            self._outstanding[frame.unit].heard_late_reply(monotonic())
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
            return shape == shape_of(request) and not was_numbered  # a repeated request
        return not frame.pdu or frame.pdu[0] & ~EXCEPTION_FLAG == shape_of(request)[0]

    def _give_up(self, request: Span) -> SilentError:
        garbled = bool(self._reader.buffer)
        # A new connection sheds a late reply, or half a frame. It is not made for each probe of
        # a dead unit, since that would disturb the others.
        newly_late = not self._numbered and not self._outstanding[request.unit].shapes
        out_of_step = not self._is_serial and (newly_late or (garbled and self._is_tcp))
        if out_of_step or monotonic() - self._connection.unanswered_since_s > REOPEN_AFTER_S:
            self._connection.close()
        if garbled:
            fix = "the url's scheme" if self._is_tcp else "the baud rate, the parity and the wiring"
            problem = f"an incomplete or garbled reply; check {fix}"
        elif request.unit in self._late_units:
            problem = "its replies answer earlier requests; if this lasts, raise `timeout_ms`"
        else:
            line = "the baud rate, the parity" if self._is_serial else "the url's scheme"
            problem = (
                f"no reply in time; check its power, `unit`, {line}, `timeout_ms` and `pause_ms`"
            )
        self._late_units.discard(request.unit)
        return SilentError(f"unit {request.unit}: {problem}")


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
