"""Send a frame over one socket or serial port, and wait for the frame that answers it."""

import asyncio
from collections.abc import Awaitable, Callable
from math import inf
from time import monotonic

from brakewatch.config.modbus_source import ModbusSourceConfig
from brakewatch.sources.modbus.errors import LinkDownError
from brakewatch.sources.modbus.frames import Frame, RtuReader, TcpReader
from brakewatch.sources.modbus.transport import open_transport, waited_s

_LATE_S = 0.015


class Connection(asyncio.Protocol):
    """A connection carries one request at a time, and `is_answer` picks out its reply."""

    _loop: asyncio.AbstractEventLoop

    def __init__(
        self,
        config: ModbusSourceConfig,
        reader: TcpReader | RtuReader,
        is_answer: Callable[[Frame], bool],
    ) -> None:
        self.heard_s = 0.0  # when the last byte came
        self.unanswered_since_s = inf  # when the first request after the last answer was sent
        self.answers = 0
        self.ended = "not connected"  # why it cannot be used; empty while it is open
        self._config = config
        self._reader = reader
        self._is_answer = is_answer
        self._transport: asyncio.Transport | None = None
        self._answer: asyncio.Future[Frame | None] | None = None
        self._asked_s = self._deadline_s = 0.0
        self._timer: asyncio.TimerHandle | None = None

    async def open(self) -> None:
        """Open the socket or serial port. Raises LinkDownError if that fails."""
        self.ended, self._loop = "", asyncio.get_running_loop()
        self._reader.buffer.clear()
        try:
            self._transport = await open_transport(self._config, self)
        except LinkDownError as error:
            self.close(str(error))
            raise
        self.heard_s = monotonic()

    def close(self, reason: str = "closed") -> None:
        """Drop the connection at once, and end any wait. The first reason stays in `ended`."""
        self.ended = self.ended or reason
        if self._timer is not None:
            self._timer.cancel()
        if self._transport is not None:
            self._transport.abort()
            self._transport = None
        self._settle(None)

    def exchange(
        self, request: bytes, expected_head: bytes, wait_s: float
    ) -> Awaitable[Frame | None]:
        """Send a request, and return an awaitable of the frame that answers it.

        That gives None after a time-out, or if the connection has ended or ends meanwhile.
        """
        self._answer = answer = self._loop.create_future()
        if self._transport is None or self.ended:
            answer.set_result(None)
            return answer
        self._reader.expect(request, expected_head)
        self._asked_s = monotonic()
        if self.unanswered_since_s == inf:
            self.unanswered_since_s = self._asked_s
        self._transport.write(request)
        self._deadline_s = monotonic() + wait_s  # the loop's clock too
        if self._timer is None or self._timer.when() > self._deadline_s:
            self._set_timer()
        return answer

    def data_received(self, data: bytes) -> None:
        """Note when the bytes arrived, cut them into frames, and hand over the awaited one."""
        self.heard_s = monotonic()
        if self.heard_s - self._asked_s > _LATE_S and self._transport is not None:
            # On a busy PC the reply waits for us, and its readings must keep their own time.
            self.heard_s = max(self._asked_s, self.heard_s - waited_s(self._transport))
        self._reader.feed(data)
        self._take_frames(timed_out=False)

    def connection_lost(self, exc: Exception | None) -> None:
        """Close our end too, with a reason that the user can read."""
        self.close("the connection was closed" if exc is None else f"the link broke: {exc}")

    def _take_frames(self, *, timed_out: bool) -> None:
        reader = self._reader
        try:
            while reader.buffer and (frame := reader.take(timed_out=timed_out)):
                if self._is_answer(frame):
                    self.answers += 1
                    self.unanswered_since_s = inf
                    self._settle(frame)
        except ValueError:
            self.close(
                "the replies are not Modbus TCP; check the port, or use modbus+rtutcp:// for a"
                " plain serial converter"
            )

    def _set_timer(self) -> None:
        """Set the timer for the deadline. It serves many requests, as one for each is costly."""
        if self._timer is not None:
            self._timer.cancel()
        self._timer = self._loop.call_at(self._deadline_s, self._on_timer)

    def _on_timer(self) -> None:
        # The loop reads sockets before it runs timers, so a stall of ours is no time-out.
        if self._timer is not None and self._timer.when() < self._deadline_s:
            self._set_timer()
        else:
            self._timer = None
            self._take_frames(timed_out=True)
            self._settle(None)

    def _settle(self, frame: Frame | None) -> None:
        if self._answer is not None and not self._answer.done():
            self._answer.set_result(frame)
