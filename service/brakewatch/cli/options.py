"""Define the options and the ways of printing that the commands share."""

import getpass
import json
import os
import sys
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.table import Table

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


def console(*, stderr: bool = False) -> Console:
    """Return a console that prints users' text as it is: brackets in a name are no markup.

    A pipe gets long lines.
    """
    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else 200
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=width)


def plain_table(*headings: str) -> Table:
    """Return an empty table in the command line's style, with these column headings."""
    table = Table(*headings, box=box.SIMPLE_HEAD, pad_edge=False)
    for column in table.columns:
        column.overflow = "fold"  # a narrow terminal must not cut a number short
    return table


def print_json(document: object) -> None:
    """Print the document as indented JSON. Raises ValueError if it holds NaN or infinity."""
    print(json.dumps(document, indent=2, allow_nan=False))


def local_user() -> str:
    """Return who is at the command line, for the record. Behind sudo, that is the person."""
    try:
        name = os.environ.get("SUDO_USER") or getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        name = "unknown"
    return f"{name if name.isprintable() else ascii(name)} (command line)"
