"""Define the options that the commands share, and find out who runs a command."""

import getpass
import os
from pathlib import Path
from typing import Annotated

import typer

DEFAULT_CONFIG = Path("brakewatch.toml")
ConfigFile = Annotated[
    Path, typer.Option("--config", "-c", metavar="FILE", help="The configuration file.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
Note = Annotated[str, typer.Option("--note", help="A remark for the record.")]
FromDate = Annotated[
    str | None, typer.Option("--from", metavar="DATE", help="The first day, such as 2026-03-01.")
]
ToDate = Annotated[str | None, typer.Option("--to", metavar="DATE", help="The last day.")]


def local_user() -> str:
    """Return who is at the command line, for the record. Behind sudo, that is the person."""
    try:
        name = os.environ.get("SUDO_USER") or getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        name = "unknown"
    return f"{name if name.isprintable() else ascii(name)} (command line)"
