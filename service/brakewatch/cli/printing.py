"""Print text, tables and JSON in the command line's style."""

import json
import sys

from rich import box
from rich.console import Console
from rich.table import Table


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
