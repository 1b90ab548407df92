"""Accept connections up to their cap, and answer the requests of each in turn."""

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
    """This class owns the open connections, and the task that serves each."""

    def __init__(
        self, dispatcher: Dispatcher, sessions: Sessions, authenticator: Authenticator
    ) -> None:
        self._dispatcher = dispatcher
        self._sessions = sessions
        self._authenticator = authenticator
        self._tasks: dict[SecureChannel, asyncio.Task[None]] = {}

    def accept(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        """Start serving a new connection.

        At the cap, the oldest one without an activated session is dropped. There always is one,
        since the cap on sessions is lower.
        """
        if len(self._tasks) >= limits.MAX_CONNECTIONS:
            in_use = {session.channel for session in self._sessions if session.activated}
            oldest = next(channel for channel in self._tasks if channel not in in_use)
            self._drop(oldest, StatusCodes.BadTcpServerTooBusy)
        channel = SecureChannel(reader, writer, self._authenticator.channel_policies)
        self._tasks[channel] = asyncio.create_task(self._serve_client(channel))

    async def sweep(self) -> None:
        """End what has timed out, and the sessions of those who have lost their right."""
        self._sessions.close_timed_out()
        for channel in list(self._tasks):
            if time.monotonic() - channel.last_in_use_s > limits.MAX_WAIT_FOR_SESSION_S:
                self._drop(channel, StatusCodes.BadTimeout)
        for session in self._sessions:
            certificate_der, user = session.channel.certificate_der, session.user
            if (certificate_der or user) and not await asyncio.to_thread(
                self._authenticator.still_admits, certificate_der, user
            ):
                log.warning("OPC UA session lost its right", client=session.channel.client_host)
                self._sessions.close(session)

    async def close(self) -> None:
        """Close every connection and session, and wait for their tasks to end."""
        tasks = list(self._tasks.values())
        for channel in list(self._tasks):
            self._drop(channel, None)
        for session in self._sessions:
            self._sessions.close(session)
        await asyncio.gather(*tasks, return_exceptions=True)

    def _drop(self, channel: SecureChannel, code: int | None) -> None:
        channel.close(code)
        self._tasks.pop(channel).cancel()

    async def _serve_client(self, channel: SecureChannel) -> None:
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
