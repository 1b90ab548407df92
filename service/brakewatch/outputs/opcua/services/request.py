"""Decode one service request, and send its answer."""

import asyncio
import struct
import time
from collections.abc import AsyncIterator, Callable, Sequence
from typing import Any

from asyncua import ua
from asyncua.ua import StatusCodes

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import (
    GOOD,
    NO_DIAGNOSTICS,
    StatusCodeError,
    array,
    date_time,
    uint32,
)
from brakewatch.outputs.opcua.services.channel import SecureChannel
from brakewatch.outputs.opcua.services.decoding import Body

_WORK_SLICE_S = 0.003
_LEAST_REST_S, _LONGEST_REST_S = 0.001, 0.01
# The rest of a response header: no diagnostics, no string table and no additional header.
_EMPTY_HEADER_END = bytes(8)
_HEADER_BYTES = 28  # of a response, with its type id
_FAULT = ua.ObjectIds.ServiceFault_Encoding_DefaultBinary


class Pace:
    """Long work rests now and then, since it shares the GIL with polls and its loop with alarms."""

    def __init__(self) -> None:
        self._begin_slice()

    async def rest_if_due(self) -> None:
        """Sleep once the time slice is used up, and longer if other threads wanted the CPU too."""
        if (slice_s := time.perf_counter() - self._began_s) > _WORK_SLICE_S:
            waited_s = slice_s - (time.thread_time() - self._began_cpu_s)
            await asyncio.sleep(min(max(_LEAST_REST_S, 2 * waited_s), _LONGEST_REST_S))
            self._begin_slice()

    def _begin_slice(self) -> None:
        self._began_s, self._began_cpu_s = time.perf_counter(), time.thread_time()


class Request:
    """A request has its header decoded. Its service takes the parameters, and then answers."""

    def __init__(self, channel: SecureChannel, request_id: int, body: Body) -> None:
        self.channel = channel
        self._id = request_id
        self.take = body.take
        self.type_id: ua.NodeId = body.take(ua.NodeId)
        self.header: ua.RequestHeader = body.take(ua.RequestHeader)
        self.response_type = _FAULT
        self.max_body_bytes = channel.max_response_bytes - _HEADER_BYTES
        self.pace = Pace()
        self._arrived_s = time.monotonic()

    @property
    def has_timed_out(self) -> bool:
        """Return whether the client's timeout hint for this request has passed."""
        timeout_ms: int = self.header.TimeoutHint
        return 0 < timeout_ms < 1000 * (time.monotonic() - self._arrived_s)

    def limit_response(self, max_bytes: int) -> None:
        """Lower the limit on the response's size to the one that the session's client stated."""
        self.max_body_bytes = min(self.max_body_bytes, max_bytes - _HEADER_BYTES)

    def take_count(self, most: int = limits.MAX_OPERATIONS) -> int:
        """Decode and return the number of operations, before any of them is decoded.

        Raises StatusCodeError if there are none, or more than `most`.
        """
        count: int = self.take(ua.Int32)
        if count > most:
            raise StatusCodeError(StatusCodes.BadTooManyOperations)
        if count <= 0:
            raise StatusCodeError(StatusCodes.BadNothingToDo)
        return count

    def take_timestamps(self) -> ua.TimestampsToReturn:
        """Decode which timestamps the client wants. Raises StatusCodeError if that is invalid."""
        stamps = self.take(ua.UInt32)
        if stamps > ua.TimestampsToReturn.Neither:
            raise StatusCodeError(StatusCodes.BadTimestampsToReturnInvalid)
        return ua.TimestampsToReturn(stamps)

    async def operations(self, kind: Any, most: int = limits.MAX_OPERATIONS) -> AsyncIterator[Any]:
        """Decode and yield each operation of type `kind`, resting now and then."""
        for _ in range(self.take_count(most)):
            yield self.take(kind)
            await self.pace.rest_if_due()

    async def results(
        self, kind: Any, operate: Callable[[Any], bytes], after_bad_code: bytes = b""
    ) -> bytes:
        """Run `operate` on each operation, and encode results that begin with a status code.

        `operate` returns what follows a Good code. If it raises StatusCodeError, that code is
        followed by `after_bad_code`.
        """
        results = Results(self)
        async for operation in self.operations(kind):
            try:
                result = uint32(GOOD) + operate(operation)
            except StatusCodeError as refusal:
                result = uint32(refusal.code) + after_bad_code
            results.add(result)
        return results.encoded()

    def respond(self, body: bytes) -> None:
        """Send the response, or BadResponseTooLarge if it exceeds the client's limit or ours."""
        if len(body) > self.max_body_bytes:
            self.refuse(StatusCodes.BadResponseTooLarge)
        else:
            self._send(self.response_type, GOOD, body)

    def refuse(self, code: int) -> None:
        """Send a ServiceFault with this status code."""
        self._send(_FAULT, code, b"")

    def _send(self, response_type: int, code: int, body: bytes) -> None:
        type_id = struct.pack("<BBH", ua.NodeIdType.FourByte, 0, response_type)
        header = date_time(time.time()) + uint32(self.header.RequestHandle) + uint32(code)
        self.channel.send(self._id, type_id + header + _EMPTY_HEADER_END + body)


class Results:
    """This collects a response's results, and gives up as soon as they are too large to send."""

    def __init__(self, request: Request) -> None:
        self._bytes_left = request.max_body_bytes
        self._encoded: list[bytes] = []

    def add(self, encoded: bytes) -> None:
        """Append an encoded result. Raises StatusCodeError if the response becomes too large."""
        self._bytes_left -= len(encoded)
        if self._bytes_left < 0:
            raise StatusCodeError(StatusCodes.BadResponseTooLarge)
        self._encoded.append(encoded)

    def encoded(self, diagnostics: Sequence[bytes] = ()) -> bytes:
        """Return the array of results, followed by the array of diagnostics."""
        return array(self._encoded) + (array(diagnostics) if diagnostics else NO_DIAGNOSTICS)
