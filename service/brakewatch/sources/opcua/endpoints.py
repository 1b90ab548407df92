"""Ask a PLC which endpoints it offers, and choose the one to use."""

import asyncio
import logging

from asyncua import Client, ua
from asyncua.crypto import security_policies
from cryptography import x509

from brakewatch.access.certificates import parse_certificate
from brakewatch.config.opcua_source import OpcUaSourceConfig, Security
from brakewatch.sources.opcua.failures import RejectedError

# Best first. Basic128Rsa15 and Basic256 rest on SHA-1, and the OPC Foundation has retired them.
POLICIES: dict[str, type[security_policies.SecurityPolicy]] = {
    policy.URI: policy
    for policy in (
        security_policies.SecurityPolicyAes256Sha256RsaPss,
        security_policies.SecurityPolicyBasic256Sha256,
        security_policies.SecurityPolicyAes128Sha256RsaOaep,
        security_policies.SecurityPolicyNone,
    )
}
_MODES: dict[Security, ua.MessageSecurityMode] = {
    "sign_and_encrypt": ua.MessageSecurityMode.SignAndEncrypt,
    "sign": ua.MessageSecurityMode.Sign,
    "none": ua.MessageSecurityMode.None_,
}
REQUEST_TIMEOUT_S = 10.0  # a small PLC needs seconds for the RSA of a handshake
_CONNECT_TIMEOUT_S = 2.5
_MAX_MESSAGE_BYTES = 16 * 1024 * 1024

# We report each failure ourselves, once. The library would log tracebacks at every attempt and,
# at its debug level, whole requests with the password in them.
logging.getLogger("asyncua.client").setLevel(logging.CRITICAL + 1)


def new_client(url: str) -> Client:
    """Return an unconnected client with our name and limits, which never reconnects by itself."""
    client = Client(url, timeout=REQUEST_TIMEOUT_S)
    client.name = client.description = "brakewatch"
    client.product_uri = client.application_uri = "urn:brakewatch"
    client.max_messagesize = _MAX_MESSAGE_BYTES
    client.uaclient.pre_request_hook = None  # serves the library's own reconnection
    return client


async def open_connection(client: Client) -> None:
    """Open the client's socket and exchange Hello. Raises OSError, also for a time-out."""
    async with asyncio.timeout(_CONNECT_TIMEOUT_S):
        # Not `connect_socket`: before Python 3.12 its `wait_for` can swallow a cancellation.
        await asyncio.get_running_loop().create_connection(
            client.uaclient._make_protocol, client.server_url.hostname, client.server_url.port
        )
        await client.send_hello()


def abort_connection(client: Client) -> None:
    """Drop the client's socket, without waiting for a dead peer to take what is unsent."""
    protocol = client.uaclient.protocol
    if protocol and protocol.transport:
        protocol.transport.abort()


async def find_endpoint(config: OpcUaSourceConfig) -> ua.EndpointDescription:
    """Ask the PLC for its endpoints, and return the best one with the configured security.

    Call it at each connect, since a download may give the PLC another certificate. Raises
    RejectedError if no endpoint fits.
    """
    client = new_client(config.url)
    try:
        await open_connection(client)
        await client.open_secure_channel()
        offered = await client.get_endpoints()
        await client.close_secure_channel()
    finally:
        abort_connection(client)
    return choose_endpoint(offered, config.security)


def choose_endpoint(
    offered: list[ua.EndpointDescription], security: Security
) -> ua.EndpointDescription:
    """Return the endpoint with this security and the best policy, or raise RejectedError."""
    usable = [
        endpoint
        for uri in POLICIES
        for endpoint in offered
        if endpoint.SecurityPolicyUri == uri and (endpoint.EndpointUrl or "").startswith("opc.tcp")
    ]
    for endpoint in usable:
        encrypts = endpoint.SecurityPolicyUri != security_policies.SecurityPolicyNone.URI
        if endpoint.SecurityMode == _MODES[security] and encrypts == (security != "none"):
            return endpoint
    modes = {endpoint.SecurityMode for endpoint in usable}
    others = [f'"{name}"' for name, mode in _MODES.items() if mode in modes and name != security]
    fix = "Enable it on the PLC"
    if security != "none":
        fix += " with Basic256Sha256, Aes128_Sha256_RsaOaep or Aes256_Sha256_RsaPss"
    if others:
        fix += f", or set security = {' or '.join(others)} for this source"
    raise RejectedError(f'The PLC does not offer security = "{security}". {fix}.')


def certificate_of(endpoint: ua.EndpointDescription) -> x509.Certificate:
    """Return the PLC's certificate. Raises RejectedError if the endpoint has no readable one."""
    try:
        return parse_certificate(endpoint.ServerCertificate or b"")
    except ValueError:
        raise RejectedError(
            "The PLC has no readable server certificate. Create one in its engineering tool."
        ) from None
