"""Handle one client's connection: its framing and its secure channel (Part 6, 6.7 and 7.1)."""

import asyncio
import itertools
import struct
import time
from collections.abc import AsyncIterator, Sequence
from typing import Any

from asyncua import ua
from asyncua.common.connection import SecureConnection, TransportLimits
from asyncua.common.utils import Buffer
from asyncua.crypto.security_policies import SecurityPolicyFactory, SecurityPolicyNone
from asyncua.ua import MessageType, StatusCodes, ua_binary

from brakewatch.config.table import Endpoint
from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import StatusCodeError
from brakewatch.outputs.opcua.services.decoding import Body

_HEADER = struct.Struct("<3scI")
_MIN_CHUNK_BYTES = 8192
_CHUNK_OVERHEAD_BYTES = 128
_TOKEN_LIFETIME_MS = (1_000, 3_600_000)
_channel_ids = itertools.count(1)


class SecureChannel:
    """A secure channel turns one TCP connection into requests, and sends their responses."""

    def __init__(
        self,
        reader: asyncio.StreamReader,
        writer: asyncio.StreamWriter,
        policies: Sequence[SecurityPolicyFactory],
    ) -> None:
        self._reader, self._writer = reader, writer
        self.client_host: str = (writer.get_extra_info("peername") or ("unknown",))[0]
        self.own_address = Endpoint(*writer.get_extra_info("sockname")[:2])
        self.last_in_use_s = time.monotonic()  # by an activated session
        self.max_response_bytes = limits.MAX_RESPONSE_BYTES
        self._limits = TransportLimits(
            max_chunk_count=2 * limits.MAX_REQUEST_BYTES // _MIN_CHUNK_BYTES,
            max_message_size=limits.MAX_REQUEST_BEFORE_SESSION_BYTES,
        )
        self._secure = SecureConnection(SecurityPolicyNone(), self._limits)
        self._secure.set_policy_factories(list(policies))

    @property
    def policy(self) -> Any:
        """Return asyncua's object for the security policy that this channel uses."""
        return self._secure.security_policy

    @property
    def certificate_der(self) -> bytes | None:
        """Return the certificate whose key the client proved to hold, or None if unencrypted."""
        encrypted = self.policy.Mode == ua.MessageSecurityMode.SignAndEncrypt
        return self.policy.peer_certificate if encrypted else None

    @property
    def is_closed(self) -> bool:
        """Return whether the connection is closed or closing."""
        return self._writer.is_closing()

    async def messages(self) -> AsyncIterator[tuple[int, Body]]:
        """Open the channel, and then yield each request's id and body.

        Raises StatusCodeError if the client breaks the protocol, and EOFError when it leaves.
        """
        self._acknowledge(await self._receive(MessageType.Hello))
        self._open(await self._receive(MessageType.SecureOpen))
        kinds = (MessageType.SecureMessage, MessageType.SecureOpen, MessageType.SecureClose)
        while not self.is_closed:
            await self._writer.drain()  # a client that reads no answers gets no more of them
            message = await self._receive(*kinds)
            if message is None:
                continue
            if isinstance(message.SecurityHeader(), ua.AsymmetricAlgorithmHeader):
                self._open(message)
            else:
                yield message.request_id(), Body(bytes(message.body()))

    def allow_large_requests(self) -> None:
        """Raise the limit on a request's size to the one for an activated session."""
        self._limits.max_message_size = limits.MAX_REQUEST_BYTES

    def send(self, request_id: int, body: bytes) -> None:
        """Send the response to a request, unless the connection has closed."""
        if not self.is_closed:
            self._writer.write(self._secure.message_to_binary(body, request_id=request_id))

    def close(self, code: int | None = None) -> None:
        """Drop the connection, after an Error message with `code` if one is given."""
        if code is not None and not self.is_closed:
            error = ua.ErrorMessage(ua.StatusCode(code), ua.StatusCode(code).doc)
            self._writer.write(ua_binary.uatcp_to_binary(MessageType.Error, error))
        self._writer.transport.abort()

    @staticmethod
    def get_new_channel_id() -> int:
        """Return an unused channel id. asyncua calls this when it opens a channel."""
        return next(_channel_ids)

    async def _receive(self, *kinds: bytes) -> Any:
        head = await self._reader.readexactly(_HEADER.size)
        kind, finality, size = _HEADER.unpack(head)
        whole = finality == ua.ChunkType.Single
        if kind not in kinds or not (whole or kind == MessageType.SecureMessage):
            raise StatusCodeError(StatusCodes.BadTcpMessageTypeInvalid)
        if not _HEADER.size < size <= limits.MAX_CHUNK_BYTES:
            raise StatusCodeError(StatusCodes.BadTcpMessageTooLarge)
        chunk = Buffer(head + await self._reader.readexactly(size - _HEADER.size))
        if kind == MessageType.SecureClose:
            raise EOFError
        try:
            header = ua_binary.header_from_binary(chunk)
            return self._secure.receive_from_header_and_body(header, chunk)
        except ua.UaStatusCodeError as error:
            raise StatusCodeError(error.code) from None
        except Exception:  # from the decoder or the cryptography, and alike so as to tell nothing
            raise StatusCodeError(StatusCodes.BadSecurityChecksFailed) from None

    def _acknowledge(self, hello: ua.Hello) -> None:
        if min(hello.ReceiveBufferSize, hello.SendBufferSize) < _MIN_CHUNK_BYTES:
            raise StatusCodeError(StatusCodes.BadConnectionRejected)
        send_bytes = min(hello.ReceiveBufferSize, limits.MAX_CHUNK_BYTES)
        self._limits.max_send_buffer = send_bytes
        in_chunks = hello.MaxChunkCount * (send_bytes - _CHUNK_OVERHEAD_BYTES)
        stated = filter(None, (self.max_response_bytes, hello.MaxMessageSize, in_chunks))
        self.max_response_bytes = min(stated)
        answer = ua.Acknowledge(
            ReceiveBufferSize=min(hello.SendBufferSize, limits.MAX_CHUNK_BYTES),
            SendBufferSize=send_bytes,
            MaxMessageSize=limits.MAX_REQUEST_BYTES,
            MaxChunkCount=self._limits.max_chunk_count,
        )
        self._writer.write(ua_binary.uatcp_to_binary(MessageType.Acknowledge, answer))

    def _open(self, message: ua.Message) -> None:
        request = Body(bytes(message.body())).take(ua.OpenSecureChannelRequest)
        asked = request.Parameters
        if asked.SecurityMode != self.policy.Mode:
            raise StatusCodeError(StatusCodes.BadSecurityModeRejected)
        asked.ClientNonce = asked.ClientNonce or b""
        if len(asked.ClientNonce) < self.policy.secure_channel_nonce_length:
            raise StatusCodeError(StatusCodes.BadNonceInvalid)
        shortest_ms, longest_ms = _TOKEN_LIFETIME_MS
        asked.RequestedLifetime = min(
            max(asked.RequestedLifetime or longest_ms, shortest_ms), longest_ms
        )
        response = ua.OpenSecureChannelResponse(Parameters=self._secure.open(asked, self))
        response.ResponseHeader.RequestHandle = request.RequestHeader.RequestHandle
        self._writer.write(
            self._secure.message_to_binary(
                ua_binary.struct_to_binary(response),
                MessageType.SecureOpen,
                message.request_id(),
            )
        )
