"""Serve the Discovery service set, which tells what this server is and how to connect to it."""

from contextlib import suppress
from urllib.parse import urlsplit

from asyncua import ua
from asyncua.crypto.security_policies import SecurityPolicyNone

from brakewatch.outputs.opcua.encoding import array, structure
from brakewatch.outputs.opcua.model.names import NAMESPACE_URI
from brakewatch.outputs.opcua.services.authentication import ENCRYPTED_POLICIES, Authenticator
from brakewatch.outputs.opcua.services.request import Request
from brakewatch.outputs.opcua.space.server_object import PRODUCT_NAME

_TRANSPORT = "http://opcfoundation.org/UA-Profile/Transport/uatcp-uasc-uabinary"
_MAX_URL_CHARACTERS = 4096


class Discovery:
    """This class describes the server and its endpoints, to clients without a session too."""

    def __init__(self, authenticator: Authenticator) -> None:
        self._authenticator = authenticator

    async def find_servers(self, request: Request) -> bytes:
        """Answer a FindServers request with this server, unless only others are asked for."""
        asked = request.take(ua.FindServersParameters)
        own = self._application(_url(request, asked.EndpointUrl))
        wanted = not asked.ServerUris or own.ApplicationUri in asked.ServerUris
        return array([structure(own)] if wanted else [])

    async def get_endpoints(self, request: Request) -> bytes:
        """Answer a GetEndpoints request, with none if only other transports are asked for."""
        asked = request.take(ua.GetEndpointsParameters)
        wanted = not asked.ProfileUris or _TRANSPORT in asked.ProfileUris
        endpoints = self.endpoints(request, asked.EndpointUrl) if wanted else []
        return array([structure(endpoint) for endpoint in endpoints])

    def endpoints(self, request: Request, asked_url: str | None) -> list[ua.EndpointDescription]:
        """Return an endpoint for each security policy on offer, at the URL that the client used."""
        url = _url(request, asked_url)
        offers = [
            (policy.URI, ua.MessageSecurityMode.SignAndEncrypt, level, policy.URI)
            for level, policy in enumerate(ENCRYPTED_POLICIES, start=1)
        ]
        if self._authenticator.allow_unencrypted:  # even there, a password is encrypted
            unencrypted = SecurityPolicyNone.URI, ua.MessageSecurityMode.None_, 0
            offers.append((*unencrypted, ENCRYPTED_POLICIES[0].URI))
        return [
            ua.EndpointDescription(
                EndpointUrl=url,
                Server=self._application(url),
                ServerCertificate=self._authenticator.identity.certificate_der,
                SecurityMode=mode,
                SecurityPolicyUri=policy_uri,
                UserIdentityTokens=[
                    ua.UserTokenPolicy("anonymous", ua.UserTokenType.Anonymous),
                    ua.UserTokenPolicy(
                        f"username_{level}",
                        ua.UserTokenType.UserName,
                        SecurityPolicyUri=password_uri,
                    ),
                ],
                TransportProfileUri=_TRANSPORT,
                SecurityLevel=level,
            )
            for policy_uri, mode, level, password_uri in offers
        ]

    def _application(self, url: str) -> ua.ApplicationDescription:
        return ua.ApplicationDescription(
            ApplicationUri=self._authenticator.identity.application_uri,
            ProductUri=NAMESPACE_URI,
            ApplicationName=ua.LocalizedText(PRODUCT_NAME),
            ApplicationType=ua.ApplicationType.Server,
            DiscoveryUrls=[url],
        )


def _url(request: Request, asked_url: str | None) -> str:
    """Return the URL that the client used, or else the address of this end of the connection.

    Only the client knows the way through NAT or into a container.
    """
    with suppress(ValueError):
        if asked_url and len(asked_url) <= _MAX_URL_CHARACTERS and urlsplit(asked_url).hostname:
            return asked_url
    return f"opc.tcp://{request.channel.own_address}"
