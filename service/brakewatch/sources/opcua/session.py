"""Hold one session with a PLC, from the trust check to its closing.

The library's own `connect` starts watchdogs that reconnect behind our back, so we take its steps
one by one.
"""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from asyncua import Client, ua
from asyncua.common.utils import Buffer
from asyncua.ua.ua_binary import struct_from_binary

from brakewatch.access.certificates import fingerprint, own_identity, subject
from brakewatch.access.trust import Peer, TrustStore
from brakewatch.config.opcua_source import OpcUaSourceConfig
from brakewatch.errors import ServiceError
from brakewatch.sources.opcua.credentials import Credentials, load_credentials
from brakewatch.sources.opcua.endpoints import (
    POLICIES,
    REQUEST_TIMEOUT_S,
    abort_connection,
    certificate_of,
    find_endpoint,
    new_client,
    open_connection,
)
from brakewatch.sources.opcua.failures import RejectedError, handshake_dropped
from brakewatch.sources.opcua.messages import (
    DataChange,
    PublishedMessage,
    change_of,
    decode_publish_response,
)

_SESSION_TIMEOUT_MS = 15_000  # a PLC has few sessions, and keeps an abandoned one for this long
_CLOSE_TIMEOUT_S = 0.5
_TRUST_CHECK_S = 2.0


class ClientSession:
    """Send requests over an open session, and keep its secure channel valid."""

    def __init__(self, client: Client, require_trust: Callable[[], object]) -> None:
        self._client = client
        self._require_trust = require_trust

    async def call(
        self, request: Any, response_type: type, timeout_s: float = REQUEST_TIMEOUT_S
    ) -> Any:
        """Send a service request, and return its response.

        Raises UaStatusCodeError if the PLC refuses, and TimeoutError or ConnectionError if it does
        not answer.
        """
        response = struct_from_binary(response_type, await self._send(request, timeout_s))
        response.ResponseHeader.ServiceResult.check()
        return response

    async def read(
        self,
        node_ids: list[ua.NodeId],
        timeout_s: float = REQUEST_TIMEOUT_S,
        attribute: ua.AttributeIds = ua.AttributeIds.Value,
    ) -> list[DataChange]:
        """Return the present value of each node, or another attribute, in the order given."""
        request = ua.ReadRequest()
        request.Parameters.TimestampsToReturn = ua.TimestampsToReturn.Neither
        request.Parameters.NodesToRead = [ua.ReadValueId(node, attribute) for node in node_ids]
        return list(map(change_of, (await self.call(request, ua.ReadResponse, timeout_s)).Results))

    async def publish(
        self, acknowledgements: list[ua.SubscriptionAcknowledgement], timeout_s: float
    ) -> PublishedMessage:
        """Wait for the subscription's next message, and return it. This raises as `call` does."""
        request = ua.PublishRequest()
        request.Parameters.SubscriptionAcknowledgements = acknowledgements
        return decode_publish_response(await self._send(request, timeout_s))

    async def keep_channel_open(self) -> None:
        """Renew the channel's keys for ever, at 75% of their lifetime, as OPC 10000-4 asks."""
        while True:
            await asyncio.sleep(max(0.75 * self._client.secure_channel_timeout / 1000, 0.5))
            await self._client.open_secure_channel(renew=True)
            self._client.uaclient.revolve_security_token()

    async def watch_trust(self) -> None:
        """Raise RejectedError once the PLC is no longer trusted. Without security, return."""
        while self._client.security_policy.Mode != ua.MessageSecurityMode.None_:
            await asyncio.sleep(_TRUST_CHECK_S)
            await asyncio.to_thread(self._require_trust)

    async def _send(self, request: Any, timeout_s: float) -> Buffer:
        protocol = self._client.uaclient.protocol
        if protocol is None:
            raise ConnectionError
        return await protocol.send_request(request, timeout_s)


@asynccontextmanager
async def open_session(
    name: str, config: OpcUaSourceConfig, data_dir: Path
) -> AsyncIterator[ClientSession]:
    """Connect and sign in to the PLC, yield the session, and close it afterwards.

    Raises RejectedError if either side refuses the other. `failures.explain` words any other error.
    """
    credentials = await asyncio.to_thread(load_credentials, config)
    endpoint = await find_endpoint(config)
    client = new_client(config.url)
    client.session_timeout = _SESSION_TIMEOUT_MS
    require_trust = partial(_require_trust, endpoint, name, data_dir)
    if config.security != "none":
        await asyncio.to_thread(require_trust)
        await asyncio.to_thread(_secure, client, endpoint, data_dir)
    _check_sign_in(endpoint, credentials)
    client.user_private_key = credentials.private_key
    try:
        await open_connection(client)
        try:
            await client.open_secure_channel()
            await client.create_session()
        # The library fails an assertion where the channel is refused with a service fault.
        except (ConnectionError, TimeoutError, AssertionError):
            if config.security == "none":
                raise
            raise handshake_dropped() from None
        await client.activate_session(
            credentials.username, credentials.password, credentials.certificate
        )
        yield ClientSession(client, require_trust)
    finally:
        await _close_session(client)


def _require_trust(endpoint: ua.EndpointDescription, name: str, data_dir: Path) -> None:
    certificate = certificate_of(endpoint)
    try:
        if TrustStore(data_dir, Peer.PLC).admit(certificate):
            return
    except OSError as error:
        raise RejectedError(f"Cannot read the trusted certificates: {error}") from None
    raise RejectedError(
        f"brakewatch does not trust this PLC's certificate ({subject(certificate)},"
        f" fingerprint {fingerprint(certificate)[:16]}). If it is the PLC's, run:"
        f" brakewatch trust source {name}"
    )


def _secure(client: Client, endpoint: ua.EndpointDescription, data_dir: Path) -> None:
    """Give the client our identity and the endpoint's security policy. This blocks.

    The handshake then succeeds only if the PLC holds its certificate's key.
    """
    try:
        identity = own_identity(data_dir)
    except (ServiceError, OSError) as error:
        raise RejectedError(f"Cannot use our own certificate: {error}") from None
    client.application_uri = identity.application_uri
    client.security_policy = POLICIES[endpoint.SecurityPolicyUri](
        certificate_of(endpoint), identity.certificate, identity.private_key, endpoint.SecurityMode
    )
    client.uaclient.set_security(client.security_policy)


def _check_sign_in(endpoint: ua.EndpointDescription, credentials: Credentials) -> None:
    ways = {
        ua.UserTokenType.Anonymous: "no user",
        ua.UserTokenType.UserName: "username and password",
        ua.UserTokenType.Certificate: "user_certificate and user_key",
    }
    ours = ua.UserTokenType.UserName if credentials.username else ua.UserTokenType.Anonymous
    if credentials.certificate:
        ours = ua.UserTokenType.Certificate
    offered = {policy.TokenType for policy in endpoint.UserIdentityTokens or []}
    if ours not in offered and (others := [way for kind, way in ways.items() if kind in offered]):
        raise RejectedError(
            f"The PLC takes no session with {ways[ours]}. Give this source {', or '.join(others)}."
        )


async def _close_session(client: Client) -> None:
    try:
        with suppress(Exception):  # the link is often dead by now
            async with asyncio.timeout(_CLOSE_TIMEOUT_S):
                await client.uaclient.close_session(delete_subscriptions=True)
                await client.close_secure_channel()
    finally:
        abort_connection(client)
