"""Provide `brakewatch nodeset`, which writes the information model for a SCADA's tools."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from brakewatch_models.errors import InputError
from brakewatch_nodeset import NODESET


def nodeset(
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write here, not to standard output."),
    ] = None,
) -> None:
    """Write the OPC UA information model as NodeSet2 XML."""
    xml = NODESET.read_bytes()
    if output is None:
        sys.stdout.buffer.write(xml)
        return
    try:
        output.write_bytes(xml)
    except OSError as error:
        raise InputError(
            f"{output} cannot be written: {error.strerror}. Name a file in a writable folder."
        ) from None
