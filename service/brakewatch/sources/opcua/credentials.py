"""Load what we sign in with. Files are read at each connect, so a change needs no restart."""

from dataclasses import dataclass, field
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import load_der_private_key, load_pem_private_key

from brakewatch.access.certificates import MAX_CERTIFICATE_BYTES, parse_certificate
from brakewatch.config.opcua_source import OpcUaSourceConfig
from brakewatch.encoding import detect_encoding
from brakewatch.sources.opcua.failures import RejectedError


@dataclass(frozen=True, slots=True)
class Credentials:
    """Credentials are a user name and password, a certificate and key, or nothing at all."""

    username: str | None = None
    password: str | None = field(default=None, repr=False)
    certificate: x509.Certificate | None = None
    private_key: rsa.RSAPrivateKey | None = field(default=None, repr=False)


def load_credentials(config: OpcUaSourceConfig) -> Credentials:
    """Read the source's credentials, blocking. Raises RejectedError if a file is unusable.

    With a user certificate, the password is that of its key.
    """
    password = config.password.get_secret_value() if config.password else None
    if config.password_file:
        content = _read("password_file", config.password_file)
        password = content.decode(detect_encoding(content), errors="replace").rstrip("\r\n")
    if not (config.user_certificate and config.user_key):
        return Credentials(config.username, password)
    try:
        certificate = parse_certificate(_read("user_certificate", config.user_certificate))
    except ValueError:
        raise RejectedError(
            f"user_certificate: {config.user_certificate} is no certificate in PEM or DER."
        ) from None
    key = _private_key(config.user_key, password)
    if key.public_key() != certificate.public_key():
        raise RejectedError(f"user_key: {config.user_key} is not the key of user_certificate.")
    return Credentials(certificate=certificate, private_key=key)


def _private_key(path: Path, password: str | None) -> rsa.RSAPrivateKey:
    content = _read("user_key", path)
    load = load_pem_private_key if b"-----BEGIN" in content else load_der_private_key
    try:
        # The skipped check holds the GIL for 50 ms. The caller compares with the certificate.
        key = load(
            content, password.encode() if password else None, unsafe_skip_rsa_key_validation=True
        )
    except (ValueError, TypeError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, rsa.RSAPrivateKey):
        raise RejectedError(
            f"user_key: {path} is no RSA key in PEM or DER, or password is not the key's."
        )
    return key


def _read(key: str, path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_CERTIFICATE_BYTES)
    except OSError as error:
        raise RejectedError(f"{key}: cannot read {path}: {error.strerror}.") from None
