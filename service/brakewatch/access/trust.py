"""Which PLCs and which OPC UA clients are trusted. Trust is in one exact certificate."""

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
    """Kept apart, so that trusting a PLC as a source does not let it in as a client."""

    PLC = "plc"
    CLIENT = "client"


class TrustEntry(NamedTuple):
    peer: Peer
    trusted: bool
    certificate: x509.Certificate
    since_unix_s: float
    path: Path


class TrustStore:
    """Reads its folders at every call, so that a change applies to a running daemon at once."""

    def __init__(self, data_dir: Path, peer: Peer) -> None:
        self._peer = peer
        self._folder = data_dir / "pki" / f"{peer}s"

    def is_trusted(self, certificate: x509.Certificate) -> bool:
        return any(entry.certificate == certificate for entry in self._read(trusted=True))

    def admit(self, certificate: x509.Certificate) -> bool:
        """Like `is_trusted`, but keeps an unknown certificate for someone to accept later."""
        if self.is_trusted(certificate):
            return True
        if not self._path(certificate, trusted=False).exists():
            with suppress(OSError):  # with a full disk, a refusal is still a refusal
                self._write(certificate, trusted=False)
                for entry in self._read(trusted=False)[MAX_REJECTED:]:
                    entry.path.unlink(missing_ok=True)
        return False

    def accept(self, certificate: x509.Certificate) -> None:
        if not self.is_trusted(certificate):
            self._write(certificate, trusted=True)
        self._path(certificate, trusted=False).unlink(missing_ok=True)

    def remove(self, certificate: x509.Certificate) -> None:
        for entry in self.entries():
            if entry.certificate == certificate:
                entry.path.unlink(missing_ok=True)

    def entries(self) -> list[TrustEntry]:
        """The trusted and then the rejected, each newest first."""
        return self._read(trusted=True) + self._read(trusted=False)

    def _shelf(self, *, trusted: bool) -> Path:
        return self._folder / ("trusted" if trusted else "rejected")

    def _path(self, certificate: x509.Certificate, *, trusted: bool) -> Path:
        return self._shelf(trusted=trusted) / f"{fingerprint(certificate)}.der"

    def _write(self, certificate: x509.Certificate, *, trusted: bool) -> None:
        content = certificate.public_bytes(Encoding.DER)
        write_private(self._path(certificate, trusted=trusted), content)

    def _read(self, *, trusted: bool) -> list[TrustEntry]:
        """A certificate copied into the folder by hand counts, whatever the file's name."""
        try:
            paths = [path for path in self._shelf(trusted=trusted).iterdir() if path.name[0] != "."]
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
