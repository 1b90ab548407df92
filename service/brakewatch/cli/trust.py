"""Provide `brakewatch trust`, for the certificates of PLCs and OPC UA clients, and our own."""

import re
from pathlib import Path
from typing import Annotated

import typer
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding

from brakewatch.access.certificates import (
    MAX_CERTIFICATE_BYTES,
    fingerprint,
    own_identity,
    parse_certificate,
    subject,
    thumbprint,
)
from brakewatch.access.trust import Peer, TrustEntry, TrustStore
from brakewatch.cli.options import DEFAULT_CONFIG, AsJson, ConfigFile
from brakewatch.cli.printing import console, print_json
from brakewatch.config.load import load, load_data_dir
from brakewatch.config.opcua_source import OpcUaSourceConfig
from brakewatch.dates import iso_time
from brakewatch.errors import ServiceError
from brakewatch_models.errors import InputError, suggest

app = typer.Typer(no_args_is_help=True, help="Decide which PLCs and OPC UA clients to trust.")

_MIN_DIGITS = 8
_NOUNS = {Peer.PLC: "PLC", Peer.CLIENT: "client"}
As = Annotated[
    Peer | None,
    typer.Option("--as", case_sensitive=False, help="Whether it is a PLC's or a client's."),
]


@app.command("list")
def list_certificates(config: ConfigFile = DEFAULT_CONFIG, as_json: AsJson = False) -> None:
    """List the trusted certificates, and those that were rejected."""
    entries = _entries(load_data_dir(config), None)
    if as_json:
        print_json({"certificates": [_document(entry) for entry in entries]})
        return
    for entry in entries:
        state = "Trusted" if entry.trusted else "Rejected"
        _show(f"{state} {_NOUNS[entry.peer]}, {iso_time(entry.since_unix_s)}", entry.certificate)
    if not entries:
        console().print("No certificate is trusted, and none was rejected.")
    elif not all(entry.trusted for entry in entries):
        console().print("To trust one: brakewatch trust accept FINGERPRINT")


@app.command()
def accept(
    which: Annotated[
        str,
        typer.Argument(
            metavar="FINGERPRINT|FILE",
            help="The start of a rejected certificate's fingerprint, or a file in DER or PEM.",
        ),
    ],
    peer: As = None,
    config: ConfigFile = DEFAULT_CONFIG,
) -> None:
    """Trust a certificate. A running daemon follows at once."""
    data_dir = load_data_dir(config)
    if _digits(which) and not Path(which).is_file():
        entry = _find(which, data_dir, peer)
        certificate, peer = entry.certificate, entry.peer
    else:
        certificate = _read(Path(which))
    if peer is None:
        raise InputError(f"Say whose certificate {which} is: add --as plc or --as client.")
    TrustStore(data_dir, peer).accept(certificate)
    _show(f"Now trusted as a {_NOUNS[peer]}", certificate)


@app.command()
def remove(
    which: Annotated[str, typer.Argument(metavar="FINGERPRINT", help="Its start is enough.")],
    peer: As = None,
    config: ConfigFile = DEFAULT_CONFIG,
) -> None:
    """Stop trusting a certificate, or forget a rejected one."""
    data_dir = load_data_dir(config)
    entry = _find(which, data_dir, peer)
    TrustStore(data_dir, entry.peer).remove(entry.certificate)
    _show(f"Removed this {_NOUNS[entry.peer]}", entry.certificate)


@app.command()
def source(
    name: Annotated[str, typer.Argument(metavar="NAME", help="An OPC UA source's name.")],
    expected: Annotated[
        str | None,
        typer.Option("--fingerprint", help="Refuse unless its fingerprint starts like this."),
    ] = None,
    config: ConfigFile = DEFAULT_CONFIG,
) -> None:
    """Fetch the certificate of a source's PLC, and trust it."""
    loaded = load(config, needs_sources=False)
    sources = {
        key: table for key, table in loaded.sources.items() if isinstance(table, OpcUaSourceConfig)
    }
    if name not in sources:
        raise InputError(f"{config} has no OPC UA source {name!r}. {suggest(name, sources)}")
    if sources[name].security == "none":
        raise InputError(f'{name} has security = "none", and uses no certificate. Remove that key.')
    digits = None if expected is None else _require_digits(expected)
    certificate = _fetch(sources[name])
    if digits and not _matches(certificate, digits):
        raise ServiceError(
            f"Not trusted: the PLC shows another certificate, {subject(certificate)} with the"
            f" fingerprint {fingerprint(certificate)}."
        )
    TrustStore(loaded.data_dir, Peer.PLC).accept(certificate)
    _show(f"Now trusted as the PLC of {name}", certificate)
    if not digits:
        console().print("Compare the thumbprint with the one in the PLC's engineering tool.")
    console().print("The PLC must trust brakewatch too: brakewatch trust export brakewatch.der")


@app.command()
def export(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="PEM if it ends in .pem, and otherwise DER.")
    ] = Path("brakewatch.der"),
    config: ConfigFile = DEFAULT_CONFIG,
) -> None:
    """Write our certificate, without its key, for a PLC or a SCADA system to trust."""
    identity = own_identity(load_data_dir(config))
    encoding = Encoding.PEM if file.suffix.lower() == ".pem" else Encoding.DER
    content = identity.certificate.public_bytes(encoding)
    try:
        if file.exists() and not (file.is_file() and file.read_bytes() == content):
            raise InputError(f"{file} exists and holds something else. Name another file.")
        file.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {file}: {error.strerror}.") from None
    _show(f"Wrote {file}, for the application URI {identity.application_uri}", identity.certificate)


def _fetch(config: OpcUaSourceConfig) -> x509.Certificate:
    import asyncio

    from brakewatch.sources.opcua.endpoints import certificate_of, find_endpoint
    from brakewatch.sources.opcua.failures import explain

    try:
        return certificate_of(asyncio.run(find_endpoint(config)))
    except Exception as error:
        raise ServiceError(str(explain(error, config.url))) from None


def _read(path: Path) -> x509.Certificate:
    try:
        with path.open("rb") as file:
            return parse_certificate(file.read(MAX_CERTIFICATE_BYTES + 1))
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror}. Name a certificate's file, or a fingerprint"
            " from: brakewatch trust list"
        ) from None
    except ValueError:
        raise InputError(f"{path} is no certificate in DER or PEM. Export it again.") from None


def _entries(data_dir: Path, peer: Peer | None) -> list[TrustEntry]:
    peers = [peer] if peer else list(Peer)
    return [entry for each in peers for entry in TrustStore(data_dir, each).entries()]


def _digits(text: str) -> str | None:
    """Return a fingerprint's hexadecimal digits in lower case, or None if the text is not one.

    Tools show a fingerprint in either case, with colons, spaces or neither.
    """
    digits = re.sub(r"[:\s]", "", text).lower()
    return digits if re.fullmatch(r"[0-9a-f]{1,64}", digits) else None


def _require_digits(text: str) -> str:
    digits = _digits(text)
    if digits is None or len(digits) < _MIN_DIGITS:
        raise InputError(f"Give at least {_MIN_DIGITS} hexadecimal digits of the fingerprint.")
    return digits


def _matches(certificate: x509.Certificate, digits: str) -> bool:
    return fingerprint(certificate).startswith(digits) or thumbprint(certificate).startswith(digits)


def _find(text: str, data_dir: Path, peer: Peer | None) -> TrustEntry:
    digits = _require_digits(text)
    found = [entry for entry in _entries(data_dir, peer) if _matches(entry.certificate, digits)]
    if not found:
        raise InputError(f"No fingerprint starts with {digits}. See: brakewatch trust list")
    if len({entry.certificate for entry in found}) > 1:
        raise InputError(f"Several fingerprints start with {digits}. Give more digits.")
    if len({entry.peer for entry in found}) > 1:
        raise InputError("This is known as a PLC and as a client. Add --as plc or --as client.")
    return found[0]


def _document(entry: TrustEntry) -> dict[str, object]:
    return {
        "peer": entry.peer,
        "trusted": entry.trusted,
        "subject": subject(entry.certificate),
        "fingerprint": fingerprint(entry.certificate),
        "thumbprint": thumbprint(entry.certificate),
        "valid_until": iso_time(entry.certificate.not_valid_after_utc.timestamp()),
        "since": iso_time(entry.since_unix_s),
    }


def _show(heading: str, certificate: x509.Certificate) -> None:
    console().print(
        f"{heading}\n"
        f"  Subject      {subject(certificate)}\n"
        f"  Fingerprint  {fingerprint(certificate)}\n"
        f"  Thumbprint   {thumbprint(certificate)} (SHA-1)\n"
        f"  Valid until  {certificate.not_valid_after_utc:%Y-%m-%d}\n",
        soft_wrap=True,
    )
