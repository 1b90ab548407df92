"""What a PLC offers, and which of it we take."""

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
    client = Client(url, timeout=REQUEST_TIMEOUT_S)
    client.name = client.description = "brakewatch"
    client.product_uri = client.application_uri = "urn:brakewatch"
    client.max_messagesize = _MAX_MESSAGE_BYTES
    client.uaclient.pre_request_hook = None  # serves the library's own reconnection
    return client


async def greet(client: Client) -> None:
    async with asyncio.timeout(_CONNECT_TIMEOUT_S):
        # Not `connect_socket`: before Python 3.12 its `wait_for` can swallow a cancellation.
        await asyncio.get_running_loop().create_connection(
            client.uaclient._make_protocol, client.server_url.hostname, client.server_url.port
        )
        await client.send_hello()


def hang_up(client: Client) -> None:
    """Unlike a close, this does not wait for a dead peer to take what is still to be sent."""
    protocol = client.uaclient.protocol
    if protocol and protocol.transport:
        protocol.transport.abort()


async def find_endpoint(config: OpcUaSourceConfig) -> ua.EndpointDescription:
    """Asked anew at each connect, since a download may give the PLC another certificate."""
    client = new_client(config.url)
    try:
        await greet(client)
        await client.open_secure_channel()
        offered = await client.get_endpoints()
        await client.close_secure_channel()
    finally:
        hang_up(client)
    return choose_endpoint(offered, config.security)


def choose_endpoint(
    offered: list[ua.EndpointDescription], security: Security
) -> ua.EndpointDescription:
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
    try:
        return parse_certificate(endpoint.ServerCertificate or b"")
    except ValueError:
        raise RejectedError(
            "The PLC has no readable server certificate. Create one in its engineering tool."
        ) from None
