"""Keep the certificates of trusted PLCs and OPC UA clients. Trust is in one exact certificate."""

from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding

from brakewatch.access.certificates import MAX_CERTIFICATE_BYTES, fingerprint, parse_certificate
from brakewatch.files import write_private

MAX_REJECTED = 50


class Peer(StrEnum):
    """Each kind of peer has its own store, so that a trusted PLC is not let in as a client."""

    PLC = "plc"
    CLIENT = "client"


class TrustEntry(NamedTuple):
    """An entry describes one stored certificate, trusted or rejected."""

    peer: Peer
    trusted: bool
    certificate: x509.Certificate
    since_unix_s: float
    path: Path


class TrustStore:
    """A trust store keeps the trusted and the rejected certificates of one kind of peer.

    It reads its folders at every call, so that a change applies to a running daemon at once.
    """

    def __init__(self, data_dir: Path, peer: Peer) -> None:
        self._peer = peer
        self._folder = data_dir / "pki" / f"{peer}s"

    def is_trusted(self, certificate: x509.Certificate) -> bool:
        """Return whether exactly this certificate is among the trusted ones."""
        return any(entry.certificate == certificate for entry in self._read(trusted=True))

    def admit(self, certificate: x509.Certificate) -> bool:
        """Return whether the certificate is trusted, and if not, keep it to be accepted later."""
        if self.is_trusted(certificate):
            return True
        if not self._path(certificate, trusted=False).exists():
            with suppress(OSError):  # with a full disk, a refusal is still a refusal
                self._write(certificate, trusted=False)
                for entry in self._read(trusted=False)[MAX_REJECTED:]:
                    entry.path.unlink(missing_ok=True)
        return False

    def accept(self, certificate: x509.Certificate) -> None:
        """Trust the certificate, and take it off the rejected list."""
        if not self.is_trusted(certificate):
            self._write(certificate, trusted=True)
        self._path(certificate, trusted=False).unlink(missing_ok=True)

    def remove(self, certificate: x509.Certificate) -> None:
        """Delete every stored copy of the certificate, trusted or rejected."""
        for entry in self.entries():
            if entry.certificate == certificate:
                entry.path.unlink(missing_ok=True)

    def entries(self) -> list[TrustEntry]:
        """Return the trusted certificates and then the rejected ones, each newest first."""
        return self._read(trusted=True) + self._read(trusted=False)

    def _subfolder(self, *, trusted: bool) -> Path:
        return self._folder / ("trusted" if trusted else "rejected")

    def _path(self, certificate: x509.Certificate, *, trusted: bool) -> Path:
        return self._subfolder(trusted=trusted) / f"{fingerprint(certificate)}.der"

    def _write(self, certificate: x509.Certificate, *, trusted: bool) -> None:
        content = certificate.public_bytes(Encoding.DER)
        write_private(self._path(certificate, trusted=trusted), content)

    def _read(self, *, trusted: bool) -> list[TrustEntry]:
        """Return one folder's certificates, including any copied in by hand under any name."""
        try:
            paths = [
                path for path in self._subfolder(trusted=trusted).iterdir() if path.name[0] != "."
            ]
        except (FileNotFoundError, NotADirectoryError):
            return []
        entries = []
        for path in paths:
            with suppress(OSError, ValueError), path.open("rb") as file:
                certificate = parse_certificate(file.read(MAX_CERTIFICATE_BYTES + 1))
                entries.append(
                    TrustEntry(self._peer, trusted, certificate, path.stat().st_mtime, path)
                )
        return sorted(entries, key=lambda entry: entry.since_unix_s, reverse=True)
