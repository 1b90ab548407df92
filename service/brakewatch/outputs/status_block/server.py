"""Serve the status block over Modbus TCP. There is no code here that could take a write."""

import asyncio
import struct
from time import monotonic

import structlog
from pymodbus.constants import ExcCodes

from brakewatch.config.status_block import StatusBlockConfig
from brakewatch.config.table import Endpoint
from brakewatch.errors import ServiceError
from brakewatch.listening import start_listening
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.feed import Feed
from brakewatch.outputs.status_block.registers import REGISTER_COUNT, StatusBlock

MAX_READ_REGISTERS = 125
REQUEST_INTERVAL_S = 0.002  # on one connection, so that no client can starve the polling
REPLACEABLE_AFTER_S = 10.0

_MBAP = struct.Struct(">HHHB")  # transaction, protocol, length of what follows it, unit
_MAX_LENGTH = 254
_READ = struct.Struct(">BHH")
_READ_HOLDING_AND_INPUT = (3, 4)

log = structlog.get_logger()


async def serve(config: StatusBlockConfig, context: OutputContext) -> None:
    """Serve the status block until cancelled. Raises ServiceError if it cannot listen."""
    clients = _Clients(context.feed, config.max_connections)
    try:
        server = await asyncio.start_server(clients.accept, *config.listen, start_serving=False)
        await start_listening(server)
    except (OSError, UnicodeError) as error:
        raise ServiceError(
            f"modbus_server.listen: cannot listen on {config.listen} ({error}). Choose a free port"
            " on an address of this PC; one below 1024 needs a privilege."
        ) from None
    try:
        context.listening(Endpoint(config.listen.host, server.sockets[0].getsockname()[1]))
        await asyncio.Future()
    finally:
        server.close()
        await clients.close()


class _Clients:
    def __init__(self, feed: Feed, limit: int) -> None:
        self._feed = feed
        self._limit = limit
        self._block = StatusBlock()
        self._asked_s: dict[asyncio.StreamWriter, float] = {}
        self._tasks: set[asyncio.Task[None]] = set()

    def accept(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        if len(self._asked_s) >= self._limit:
            # A PLC that restarts leaves its old connection behind, and must not be locked out.
            idlest = min(self._asked_s, key=self._asked_s.__getitem__)
            if monotonic() - self._asked_s[idlest] < REPLACEABLE_AFTER_S:
                log.warning("status block connection refused", max_connections=self._limit)
                self._drop(writer)
                return
            self._drop(idlest)
        self._asked_s[writer] = monotonic()
        task = asyncio.create_task(self._serve_client(reader, writer))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def close(self) -> None:
        for writer in list(self._asked_s):
            self._drop(writer)
        await asyncio.gather(*self._tasks)

    def _drop(self, writer: asyncio.StreamWriter) -> None:
        self._asked_s.pop(writer, None)
        writer.transport.abort()

    async def _serve_client(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        try:
            while True:
                head = await reader.readexactly(_MBAP.size)
                transaction, protocol, length, unit = _MBAP.unpack(head)
                if protocol != 0 or not 2 <= length <= _MAX_LENGTH:
                    return
                request = await reader.readexactly(length - 1)
                if writer not in self._asked_s:
                    return
                self._asked_s[writer] = monotonic()
                reply = self._answer(request)
                writer.write(_MBAP.pack(transaction, 0, 1 + len(reply), unit) + reply)
                await writer.drain()
                await asyncio.sleep(REQUEST_INTERVAL_S)
        except (asyncio.IncompleteReadError, OSError):
            pass  # the client has gone
        finally:
            self._drop(writer)

    def _answer(self, request: bytes) -> bytes:
        function = request[0]
        if function not in _READ_HOLDING_AND_INPUT:
            return _refusal(function, ExcCodes.ILLEGAL_FUNCTION)
        if len(request) != _READ.size:
            return _refusal(function, ExcCodes.ILLEGAL_VALUE)
        _, start, count = _READ.unpack(request)
        if not 1 <= count <= MAX_READ_REGISTERS:
            return _refusal(function, ExcCodes.ILLEGAL_VALUE)
        if start + count > REGISTER_COUNT:
            return _refusal(function, ExcCodes.ILLEGAL_ADDRESS)
        words = self._block.read(self._feed.snapshot, monotonic(), start, count)
        return struct.pack(f">BB{count}H", function, 2 * count, *words)


def _refusal(function: int, code: ExcCodes) -> bytes:
    return bytes((function | 0x80, code))
