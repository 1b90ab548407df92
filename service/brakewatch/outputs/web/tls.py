"""Set up the server's side of TLS, with errors that name the configuration key to fix."""

import ssl
from pathlib import Path
from typing import NoReturn

from brakewatch.errors import ServiceError


def tls_context(certificate: Path, key: Path) -> ssl.SSLContext:
    """Return a server context from two PEM files. Raises ServiceError if they are unusable."""
    for setting, path, marker in (
        ("tls_certificate", certificate, "CERTIFICATE"),
        ("tls_key", key, "PRIVATE KEY"),
    ):
        try:
            content = path.read_bytes()
        except OSError as error:
            raise ServiceError(
                f"http.{setting}: cannot read {path}: {error.strerror}. Check the path and who"
                " may read it."
            ) from None
        if f"{marker}-----".encode() not in content:
            raise ServiceError(
                f"http.{setting}: {path} holds no {marker.lower()} in PEM form. Give a file with"
                f" a line -----BEGIN {marker}-----."
            )

    def refuse_passphrase() -> NoReturn:
        # OpenSSL would otherwise wait for ever at a terminal that a service does not have.
        raise ServiceError(
            f"http.tls_key: {key} has a passphrase. Write a copy without one:"
            " openssl pkey -in OLD -out NEW"
        )

    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(certificate, key, password=refuse_passphrase)
    except ssl.SSLError as error:
        raise ServiceError(
            f"http.tls_key: {key} and {certificate} are not a usable pair"
            f" ({error.reason or 'damaged'}). Give the key that the certificate was issued for."
        ) from None
    return context
