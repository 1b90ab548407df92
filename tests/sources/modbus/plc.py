"""A Modbus device that misbehaves on request. It shares no code with pymodbus or the product."""

import asyncio
import os
import struct
from collections import deque
from time import monotonic
from typing import NamedTuple

import pytest

COIL, DISCRETE, HOLDING, INPUT = 1, 2, 3, 4
LINKS = ("tcp", "tcp-id-0", "rtutcp", "serial")


class Request(NamedTuple):
    time_s: float
    unit: int
    function: int
    start: int
    count: int
    frame: bytes


class Fault(NamedTuple):
    """What becomes of one reply."""

    pdu: object = None  # changes the reply before it is framed
    frame: object = None  # changes it afterwards
    delay_s: float = 0.0
    overtaken: bool = False  # later requests are answered meanwhile
    in_pieces: bool = False


def crc(data):
    value = 0xFFFF
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = value >> 1 ^ (0xA001 if value & 1 else 0)
    return struct.pack("<H", value)


def exception(code):
    return Fault(pdu=lambda pdu: bytes((pdu[0] | 0x80, code)))


class Plc:
    def __init__(self, link, folder):
        self.link = link
        self.memory = {}  # (unit, function, address) -> a value, or a function that gives one
        self.before_read = lambda unit: None
        self.faults = deque()
        self.silent_units = set()
        self.gateway_timeout_s = None  # after which it says that a silent unit is silent
        self.hangs_up_on = lambda request: False
        self.ignores = lambda request: False
        self.replies_per_connection = None
        self.falls_behind = False  # on this connection, each request brings the previous reply
        self.echo = lambda frame: b""  # what the adapter gives back of a request
        self.max_count = 2000
        self.delays_s = {}  # by unit
        self.requests = []
        self.replied_s = []
        self.connections = 0
        self._path = folder / "tty"
        self._port = 0
        self._tasks = set()
        self._closers = []

    @property
    def url(self):
        if self.link == "serial":
            return f"modbus+rtu://{self._path}"
        return f"modbus+{self.link.removesuffix('-id-0')}://127.0.0.1:{self._port}"

    def put(self, start, *values, unit=1, function=HOLDING):
        for address, value in enumerate(values, start):
            self.memory[unit, function, address] = value

    async def start(self):
        if self.link == "serial":
            self._open_terminal()
            return
        server = await asyncio.start_server(self._accept, "127.0.0.1", self._port)
        self._port = server.sockets[0].getsockname()[1]
        self._closers.append(server.close)

    async def stop(self):
        await asyncio.sleep(0.01)  # lets a connection that is being accepted reach us
        tasks = await self.go_deaf()
        while self._closers:
            self._closers.pop()()
        await asyncio.gather(*tasks, asyncio.sleep(0), return_exceptions=True)

    async def go_deaf(self):
        """As after a power cut: the open connections are neither served nor closed."""
        tasks, self._tasks = self._tasks, set()
        for task in tasks:
            task.cancel()
        return tasks

    def _open_terminal(self):
        if not hasattr(os, "openpty"):
            pytest.skip("this system has no pseudo-terminals")
        ours, theirs = os.openpty()
        self._path.symlink_to(os.ttyname(theirs))
        reader, loop = asyncio.StreamReader(), asyncio.get_running_loop()
        loop.add_reader(ours, lambda: reader.feed_data(os.read(ours, 1024)))
        self._closers += [
            self._path.unlink,
            lambda: os.close(ours),
            lambda: os.close(theirs),
            lambda: loop.remove_reader(ours),
        ]
        self._spawn(self._serve(reader, lambda data: os.write(ours, data)))

    def _accept(self, reader, writer):
        self.connections += 1
        self._closers.append(writer.transport.abort)
        serving = self._serve(
            reader, lambda data: writer.is_closing() or writer.write(data), writer.close
        )
        self._spawn(serving)

    def _spawn(self, coroutine):
        self._tasks.add(asyncio.create_task(coroutine))

    async def _serve(self, reader, write, hang_up=None):
        is_tcp = self.link.startswith("tcp")
        replies, held = 0, None
        while True:
            try:
                frame = await reader.readexactly(12 if is_tcp else 8)
            except (asyncio.IncompleteReadError, OSError):
                return
            assert is_tcp or crc(frame[:6]) == frame[6:]
            fields = struct.unpack(">BBHH", frame[6:] if is_tcp else frame[:6])
            self.requests.append(request := Request(monotonic(), *fields, frame))
            if echo := self.echo(frame):
                write(echo[:-1])
                await asyncio.sleep(0.002)
                write(echo[-1:])
            if self.hangs_up_on(request):
                hang_up()
                return
            if self.ignores(request):
                continue
            if self.falls_behind or held:
                write(held or b"")
                self.falls_behind, held = False, self.reply(request, Fault())
                continue
            if request.unit not in self.silent_units:
                usual = Fault(delay_s=self.delays_s.get(request.unit, 0))
                fault = self.faults.popleft() if self.faults else usual
            elif self.gateway_timeout_s is not None:
                fault = exception(0x0B)._replace(delay_s=self.gateway_timeout_s)
            else:
                continue
            sending = self._send(write, self.reply(request, fault), fault)
            if fault.overtaken:
                self._spawn(sending)
            else:
                await sending
            if (replies := replies + 1) == self.replies_per_connection:
                hang_up()
                return

    async def _send(self, write, frame, fault):
        if fault.delay_s:
            await asyncio.sleep(fault.delay_s)
        for index in range(len(frame) - 1 if fault.in_pieces else 0):
            write(frame[index : index + 1])
            await asyncio.sleep(0.001)
        self.replied_s.append(monotonic())
        write(frame[-1:] if fault.in_pieces else frame)

    def reply(self, request, fault):
        body = bytes([request.unit]) + (fault.pdu or bytes)(self._pdu(request))
        if self.link.startswith("tcp"):
            transaction = request.frame[:2] if self.link == "tcp" else b"\0\0"
            frame = transaction + struct.pack(">HH", 0, len(body)) + body
        else:
            frame = body + crc(body)
        return (fault.frame or bytes)(frame)

    def _pdu(self, request):
        _, unit, function, start, count, _ = request
        self.before_read(unit)
        keys = [(unit, function, address) for address in range(start, start + count)]
        if count > self.max_count:
            return bytes((function | 0x80, 3))
        if not all(key in self.memory for key in keys):
            return bytes((function | 0x80, 2))
        values = [value() if callable(value) else value for value in map(self.memory.get, keys)]
        if function in (COIL, DISCRETE):
            bits = sum(value << index for index, value in enumerate(values))
            data = bits.to_bytes((count + 7) // 8, "little")
        else:
            data = struct.pack(f">{count}H", *values)
        return bytes((function, len(data))) + data
