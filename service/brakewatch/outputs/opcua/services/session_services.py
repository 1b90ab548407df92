"""Serve the Session service set."""

import structlog
from asyncua import ua
from asyncua.ua import StatusCodes
from cryptography.exceptions import InvalidSignature

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import StatusCodeError, structure
from brakewatch.outputs.opcua.services.authentication import Authenticator, check_application_uri
from brakewatch.outputs.opcua.services.discovery import Discovery
from brakewatch.outputs.opcua.services.request import Request
from brakewatch.outputs.opcua.services.sessions import NONCE_BYTES, Sessions
from brakewatch.outputs.opcua.services.subscription import within

log = structlog.get_logger()


class SessionServices:
    """This class answers the requests that create, activate and close sessions."""

    def __init__(
        self, sessions: Sessions, authenticator: Authenticator, discovery: Discovery
    ) -> None:
        self._sessions = sessions
        self._authenticator = authenticator
        self._discovery = discovery

    async def create(self, request: Request) -> bytes:
        """Answer CreateSession with a new session, if the client's channel is admitted."""
        channel = request.channel
        await self._authenticator.admit(channel)
        asked = request.take(ua.CreateSessionParameters)
        proof = ua.SignatureData()
        if channel.certificate_der is not None:
            if not (asked.ClientCertificate or b"").startswith(channel.certificate_der):
                raise StatusCodeError(StatusCodes.BadSecurityChecksFailed)
            check_application_uri(channel, asked.ClientDescription.ApplicationUri)
            if len(asked.ClientNonce or b"") < NONCE_BYTES:
                raise StatusCodeError(StatusCodes.BadNonceInvalid)
            signed = channel.certificate_der + asked.ClientNonce
            signature = channel.policy.asymmetric_cryptography.signature(signed)
            proof = ua.SignatureData(channel.policy.AsymmetricSignatureURI, signature)
        timeout_s = within(
            asked.RequestedSessionTimeout / 1000,
            limits.MIN_SESSION_TIMEOUT_S,
            limits.MAX_SESSION_TIMEOUT_S,
        )
        session = self._sessions.create(channel, timeout_s)
        session.max_response_bytes = asked.MaxResponseMessageSize or session.max_response_bytes
        result = ua.CreateSessionResult(
            SessionId=session.id,
            AuthenticationToken=session.token,
            RevisedSessionTimeout=1000 * timeout_s,
            ServerNonce=session.nonce,
            ServerCertificate=self._authenticator.identity.certificate_der,
            ServerEndpoints=self._discovery.endpoints(request, asked.EndpointUrl),
            ServerSignature=proof,
            MaxRequestMessageSize=limits.MAX_REQUEST_BYTES,
        )
        return structure(result)

    async def activate(self, request: Request) -> bytes:
        """Answer ActivateSession by checking the client's signature and signing its user in.

        An activated session may move to a new channel, with the same certificate and user.
        """
        channel = request.channel
        session = self._sessions.named_by(request)
        may_move = session.activated and channel.certificate_der == session.channel.certificate_der
        if channel is not session.channel and not may_move:
            raise StatusCodeError(StatusCodes.BadSecureChannelIdInvalid)
        await self._authenticator.admit(channel)
        asked = request.take(ua.ActivateSessionParameters)
        signed = self._authenticator.identity.certificate_der + session.nonce
        try:
            channel.policy.asymmetric_cryptography.verify(
                signed, asked.ClientSignature.Signature or b""
            )
        except InvalidSignature:
            raise StatusCodeError(StatusCodes.BadApplicationSignatureInvalid) from None
        user = await self._authenticator.sign_in(channel, asked.UserIdentityToken, session.nonce)
        if channel is not session.channel and user != session.user:
            raise StatusCodeError(StatusCodes.BadIdentityChangeNotSupported)
        self._sessions.named_by(request).activate(channel, user)  # unless it was closed meanwhile
        log.info(
            "OPC UA session activated",
            client=channel.client_host,
            user=user and user.name,
            encrypted=channel.certificate_der is not None,
        )
        return structure(ua.ActivateSessionResult(ServerNonce=session.nonce))

    async def close(self, request: Request) -> bytes:
        """Answer CloseSession by ending the session and its subscriptions."""
        self._sessions.close(self._sessions.bound_to(request))
        return b""
