"""Decide who is let in, by security policy, trusted certificate and named user."""

import asyncio
import hmac

import structlog
from asyncua import ua
from asyncua.crypto import security_policies as policies
from asyncua.crypto import uacrypto
from asyncua.ua import MessageSecurityMode, StatusCodes
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import rsa

from brakewatch.access.certificates import KeyPair, fingerprint, parse_certificate, subject
from brakewatch.access.throttle import Throttle, ThrottledError
from brakewatch.access.trust import TrustStore
from brakewatch.access.users import User, UserStore
from brakewatch.errors import ServiceError
from brakewatch.outputs.opcua.encoding import StatusCodeError
from brakewatch.outputs.opcua.services.channel import SecureChannel

log = structlog.get_logger()

# From the weakest to the strongest. The deprecated ones and those that only sign are left out.
ENCRYPTED_POLICIES = (
    policies.SecurityPolicyBasic256Sha256,
    policies.SecurityPolicyAes128Sha256RsaOaep,
    policies.SecurityPolicyAes256Sha256RsaPss,
)
_MIN_KEY_BITS = 2048
_MAX_SECRET_BYTES = 2048
_MAX_LOGGED_CHARACTERS = 200
_DECRYPTORS = {
    policies.SecurityPolicyBasic256Sha256.AsymmetricEncryptionURI: uacrypto.decrypt_rsa_oaep,
    policies.SecurityPolicyAes256Sha256RsaPss.AsymmetricEncryptionURI: (
        uacrypto.decrypt_rsa_oaep_sha256
    ),
}


def check_application_uri(channel: SecureChannel, claimed_uri: str | None) -> None:
    """Raise StatusCodeError unless the channel's certificate holds this URI (Part 4, 5.6.2)."""
    try:
        extensions = parse_certificate(channel.certificate_der or b"").extensions
        names = extensions.get_extension_for_class(x509.SubjectAlternativeName).value
        uris = names.get_values_for_type(x509.UniformResourceIdentifier)
    except (ValueError, x509.ExtensionNotFound, x509.DuplicateExtension):
        uris = []
    if claimed_uri in uris:
        return
    fix = "give the client a certificate that holds its application URI, and trust that"
    if uris:
        fix = f"set the client's application URI to {uris[0][:_MAX_LOGGED_CHARACTERS]!a}, or {fix}"
    log.warning(
        "OPC UA client's application URI is not its certificate's",
        client=channel.client_host,
        application_uri=ascii(claimed_uri)[:_MAX_LOGGED_CHARACTERS],
        fix=fix,
    )
    raise StatusCodeError(StatusCodes.BadCertificateUriInvalid)


class Authenticator:
    """The authenticator checks each client's channel and user, and holds the server's key."""

    def __init__(
        self, identity: KeyPair, trust: TrustStore, users: UserStore, *, allow_unencrypted: bool
    ) -> None:
        self.identity = identity
        self.allow_unencrypted = allow_unencrypted
        self._trust = trust
        self._users = users
        self._throttle = Throttle(users)
        # An unencrypted channel opens in any case: clients ask on one for the endpoints.
        self.channel_policies = [
            policies.SecurityPolicyFactory(
                policy,
                MessageSecurityMode.SignAndEncrypt,
                identity.certificate,
                identity.private_key,
            )
            for policy in ENCRYPTED_POLICIES
        ]

    async def admit(self, channel: SecureChannel) -> None:
        """Raise StatusCodeError unless this channel may carry a session.

        It checks the channel's certificate: unlike the one in a request, that cannot be borrowed.
        """
        if channel.certificate_der is None:
            if not self.allow_unencrypted:
                log.warning(
                    "unencrypted OPC UA session refused",
                    client=channel.client_host,
                    fix="choose SignAndEncrypt in the client",
                )
                raise StatusCodeError(StatusCodes.BadSecurityPolicyRejected)
            return
        certificate = parse_certificate(channel.certificate_der)
        key = certificate.public_key()
        if not isinstance(key, rsa.RSAPublicKey) or key.key_size < _MIN_KEY_BITS:
            raise StatusCodeError(StatusCodes.BadCertificatePolicyCheckFailed)
        if not await asyncio.to_thread(self._trust.admit, certificate):
            log.warning(
                "OPC UA client is not trusted",
                client=channel.client_host,
                subject=subject(certificate),
                fix=f"brakewatch trust accept {fingerprint(certificate)[:16]}",
            )
            raise StatusCodeError(StatusCodes.BadCertificateUntrusted)

    async def sign_in(self, channel: SecureChannel, token: object, nonce: bytes) -> User | None:
        """Return the token's user, or None for an anonymous one, who may only read.

        Raises StatusCodeError if the token, the name or the password is refused.
        """
        if isinstance(token, ua.AnonymousIdentityToken) or token == ua.ExtensionObject():
            return None
        if not isinstance(token, ua.UserNameIdentityToken):
            raise StatusCodeError(StatusCodes.BadIdentityTokenRejected)
        password = self._password(channel, token, nonce)
        try:
            user = await asyncio.to_thread(
                self._throttle.authenticate, token.UserName or "", password, channel.client_host
            )
            problem = "wrong name or password"
        except (ThrottledError, ServiceError, OSError) as error:
            user, problem = None, str(error)
        if user is None:  # the name stays out of the log: it may be a password in the wrong box
            log.warning("OPC UA sign-in refused", client=channel.client_host, problem=problem)
            raise StatusCodeError(StatusCodes.BadUserAccessDenied)
        return user

    def still_admits(self, certificate_der: bytes | None, user: User | None) -> bool:
        """Return False if the certificate or user was since removed or changed. It blocks."""
        try:
            return (user is None or self._users.is_current(user)) and (
                certificate_der is None
                or self._trust.is_trusted(parse_certificate(certificate_der))
            )
        except (ServiceError, OSError):
            return False

    def _password(
        self, channel: SecureChannel, token: ua.UserNameIdentityToken, nonce: bytes
    ) -> str:
        secret: bytes = token.Password or b""
        if token.EncryptionAlgorithm:
            secret = self._decrypt(token.EncryptionAlgorithm, secret, nonce)
        elif channel.certificate_der is None:
            log.warning("OPC UA password sent in clear refused", client=channel.client_host)
            raise StatusCodeError(StatusCodes.BadIdentityTokenInvalid)
        return secret.decode(errors="replace")

    def _decrypt(self, algorithm: str, secret: bytes, nonce: bytes) -> bytes:
        """Return the password from an encrypted secret (Part 4, 7.41.2.2).

        The secret holds a length, the password and our last nonce, which foils a replay.
        """
        key = self.identity.private_key
        size = key.key_size // 8
        try:
            if len(secret) > _MAX_SECRET_BYTES:
                raise ValueError
            blocks = (secret[start : start + size] for start in range(0, len(secret), size))
            plain = b"".join(_DECRYPTORS[algorithm](key, block) for block in blocks)
        except (KeyError, ValueError):
            plain = b""
        content = plain[4 : 4 + int.from_bytes(plain[:4], "little")]
        if not hmac.compare_digest(content[-len(nonce) :], nonce):
            raise StatusCodeError(StatusCodes.BadIdentityTokenInvalid)
        return content[: -len(nonce)]
