"""Accepts connections up to their cap, and answers the requests of each in turn."""

import asyncio
import time

import structlog
from asyncua.ua import StatusCodes

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import StatusCodeError
from brakewatch.outputs.opcua.services.authentication import Authenticator
from brakewatch.outputs.opcua.services.channel import SecureChannel
from brakewatch.outputs.opcua.services.dispatcher import Dispatcher
from brakewatch.outputs.opcua.services.request import Request
from brakewatch.outputs.opcua.services.sessions import Sessions

log = structlog.get_logger()


class Connections:
    def __init__(self, dispatcher: Dispatcher, sessions: Sessions, gate: Authenticator) -> None:
        self._dispatcher = dispatcher
        self._sessions = sessions
        self._gate = gate
        self._tasks: dict[SecureChannel, asyncio.Task[None]] = {}

    def accept(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        """When full, the oldest without a session gives way. There are fewer sessions than this."""
        if len(self._tasks) >= limits.MAX_CONNECTIONS:
            in_use = {session.channel for session in self._sessions if session.activated}
            oldest = next(channel for channel in self._tasks if channel not in in_use)
            self._drop(oldest, StatusCodes.BadTcpServerTooBusy)
        channel = SecureChannel(reader, writer, self._gate.channel_policies)
        self._tasks[channel] = asyncio.create_task(self._converse(channel))

    async def sweep(self) -> None:
        """Ends what has timed out, and the sessions of those who have lost their right."""
        self._sessions.close_timed_out()
        for channel in list(self._tasks):
            if time.monotonic() - channel.last_in_use_s > limits.MAX_WAIT_FOR_SESSION_S:
                self._drop(channel, StatusCodes.BadTimeout)
        for session in self._sessions:
            certificate_der, user = session.channel.certificate_der, session.user
            if (certificate_der or user) and not await asyncio.to_thread(
                self._gate.still_admits, certificate_der, user
            ):
                log.warning("OPC UA session lost its right", client=session.channel.client_host)
                self._sessions.close(session)

    async def close(self) -> None:
        tasks = list(self._tasks.values())
        for channel in list(self._tasks):
            self._drop(channel, None)
        for session in self._sessions:
            self._sessions.close(session)
        await asyncio.gather(*tasks, return_exceptions=True)

    def _drop(self, channel: SecureChannel, code: int | None) -> None:
        channel.close(code)
        self._tasks.pop(channel).cancel()

    async def _converse(self, channel: SecureChannel) -> None:
        try:
            async for request_id, body in channel.messages():
                await self._dispatcher.answer(Request(channel, request_id, body))
                await asyncio.sleep(0)  # with requests waiting in the buffer, nothing else yields
        except StatusCodeError as refusal:
            log.warning(
                "OPC UA connection refused", client=channel.client_host, reason=str(refusal)
            )
            channel.close(refusal.code)
        except (EOFError, OSError):
            pass
        finally:
            channel.close()
            self._tasks.pop(channel, None)
