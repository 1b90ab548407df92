"""Make and keep the daemon's own OPC UA application certificate, and read those of its peers."""

import ipaddress
import re
import secrets
import socket
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    load_pem_private_key,
)
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from filelock import FileLock

from brakewatch.errors import ServiceError
from brakewatch.files import give_to_folder_owner, make_folder, write_private

MAX_CERTIFICATE_BYTES = 64 * 1024
# A PLC whose battery died believes in a year long past, and refuses what is not valid yet.
_VALID_FROM = datetime(2000, 1, 1, tzinfo=UTC)
_VALID_UNTIL_AT_LEAST = datetime(2045, 1, 1, tzinfo=UTC)
_LIFETIME = timedelta(days=20 * 365)


@dataclass(frozen=True, slots=True)
class KeyPair:
    """An OPC UA application proves its identity with this certificate and private key."""

    certificate: x509.Certificate
    private_key: rsa.RSAPrivateKey = field(repr=False)
    application_uri: str

    @property
    def certificate_der(self) -> bytes:
        """Return the certificate in DER, the form that OPC UA sends."""
        return self.certificate.public_bytes(Encoding.DER)


def own_identity(data_dir: Path) -> KeyPair:
    """Return the daemon's key and certificate, which the first call makes and stores.

    It blocks, so an event loop calls it in a thread. Raises ServiceError if the file is damaged.
    """
    # The key and the certificate share a file, so that a power cut cannot part them.
    path = data_dir / "pki" / "own.pem"
    if not path.exists():
        make_folder(path.parent)
        lock = path.with_suffix(".lock")
        with FileLock(lock):
            give_to_folder_owner(lock)
            if not path.exists():
                write_private(path, _new_key_and_certificate())
    try:
        return _parse_identity(path.read_bytes())
    except (ValueError, TypeError, UnsupportedAlgorithm, x509.ExtensionNotFound):
        raise ServiceError(
            f"{path} does not hold an RSA key and its certificate with an application URI."
            " Restore it, or delete it to get a new one, which every PLC and client must then"
            " trust again."
        ) from None


def parse_certificate(content: bytes) -> x509.Certificate:
    """Return the first certificate in DER or PEM content. Raises ValueError if there is none."""
    if len(content) > MAX_CERTIFICATE_BYTES:
        raise ValueError("too large for a certificate")
    try:
        if content.startswith(b"\x30\x82"):  # a DER sequence, and then two bytes of length
            return x509.load_der_x509_certificate(content[: 4 + int.from_bytes(content[2:4])])
        return x509.load_pem_x509_certificate(content)
    except x509.InvalidVersion as error:
        raise ValueError(str(error)) from None


def fingerprint(certificate: x509.Certificate) -> str:
    """Return the certificate's SHA-256 digest in hexadecimal, by which brakewatch names it."""
    return certificate.fingerprint(hashes.SHA256()).hex()


def thumbprint(certificate: x509.Certificate) -> str:
    """Return the SHA-1 digest that PLC tools and SCADA systems show. Trust never rests on it."""
    return certificate.fingerprint(hashes.SHA1()).hex()


def subject(certificate: x509.Certificate) -> str:
    """Return the certificate's subject, shortened and safe to print.

    A stranger chose this text, and may have put terminal codes into it.
    """
    try:
        text = certificate.subject.rfc4514_string()
    except (ValueError, TypeError):
        return "(unreadable)"
    return "".join(letter if letter.isprintable() else "?" for letter in text[:200])


def _parse_identity(content: bytes) -> KeyPair:
    certificate = x509.load_pem_x509_certificate(content)
    # The skipped check holds the GIL for 50 ms, and this is a key that we made.
    key = load_pem_private_key(content, password=None, unsafe_skip_rsa_key_validation=True)
    names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    uris = names.get_values_for_type(x509.UniformResourceIdentifier)
    if not isinstance(key, rsa.RSAPrivateKey) or key.public_key() != certificate.public_key():
        raise ValueError("the key is not the certificate's")
    if not uris:
        raise ValueError("no application URI")
    return KeyPair(certificate, key, uris[0])


def _new_key_and_certificate() -> bytes:
    """Return a new key and self-signed certificate in PEM, with the fields of OPC 10000-6."""
    host = re.sub(r"[^A-Za-z0-9.-]", "-", socket.gethostname()) or "localhost"
    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    name = x509.Name(
        [
            x509.NameAttribute(NameOID.COMMON_NAME, f"brakewatch@{host}"[:64]),
            x509.NameAttribute(NameOID.ORGANIZATION_NAME, "brakewatch"),
        ]
    )
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=True,
        data_encipherment=True,
        key_agreement=False,
        key_cert_sign=True,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    roles = x509.ExtendedKeyUsage(
        [ExtendedKeyUsageOID.SERVER_AUTH, ExtendedKeyUsageOID.CLIENT_AUTH]
    )
    certificate = (
        x509.CertificateBuilder()
        .subject_name(name)
        .issuer_name(name)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(_VALID_FROM)
        .not_valid_after(max(datetime.now(UTC) + _LIFETIME, _VALID_UNTIL_AT_LEAST))
        .add_extension(x509.SubjectAlternativeName(_names_of(host)), critical=False)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(roles, critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(
            x509.AuthorityKeyIdentifier.from_issuer_public_key(key.public_key()), critical=False
        )
        .sign(key, hashes.SHA256())
    )
    key_pem = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    return key_pem + certificate.public_bytes(Encoding.PEM)


def _names_of(host: str) -> list[x509.GeneralName]:
    addresses = {"127.0.0.1", "::1"}
    with suppress(OSError, UnicodeError):
        addresses.update(socket.gethostbyname_ex(host)[2])
    return [
        # Edge PCs cloned from one image share a host name, and application URIs must differ.
        x509.UniformResourceIdentifier(f"urn:{host}:brakewatch:{secrets.token_hex(4)}"),
        *(x509.DNSName(name) for name in dict.fromkeys([host, "localhost"])),
        *(x509.IPAddress(ipaddress.ip_address(address)) for address in sorted(addresses)),
    ]
