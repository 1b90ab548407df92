"""Provide `brakewatch export`."""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer

from brakewatch import wording
from brakewatch.cli.options import DEFAULT_CONFIG, ConfigFile, FromDate, ToDate
from brakewatch.errors import require_known
from brakewatch.snapshot import SERVICE
from brakewatch.typed_period import parse_period
from brakewatch_models.errors import InputError, suggest


def export(
    sheet: Annotated[
        str | None, typer.Argument(help="stops, alarms, maintenance or days. Default: all four.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            help="A file for one sheet (default: print it), or a folder (default: export).",
        ),
    ] = None,
    brake: Annotated[str | None, typer.Option(help="Only this brake.")] = None,
    start: FromDate = None,
    end: ToDate = None,
    decimal_comma: Annotated[
        bool, typer.Option("--decimal-comma", help="0,5 and semicolons, as much of Europe needs.")
    ] = False,
    config: ConfigFile = DEFAULT_CONFIG,
) -> None:
    """Write stops, alarms and maintenance as CSV. Times are UTC."""
    from brakewatch.config.load import load_data_dir
    from brakewatch.ledger.database import require_existing
    from brakewatch.ledger.export import Sheet, write_sheet
    from brakewatch.ledger.history import History

    if sheet is not None:
        require_known("sheet", sheet, tuple(Sheet))
    period_s = parse_period(start, end, ("--from", "--to"))
    data_dir = load_data_dir(config)
    require_existing(data_dir)
    with History(data_dir) as history:
        known = history.names()
        if brake is not None and brake not in known:
            raise InputError(f"--brake: the ledger has no {brake!r}. {suggest(brake, known)}")
        names = [*known, SERVICE] if brake is None else [brake]
        if sheet is not None and output is None:
            if isinstance(sys.stdout, io.TextIOWrapper):
                sys.stdout.reconfigure(encoding="utf-8-sig", newline="")
            write_sheet(
                sys.stdout, Sheet(sheet), history, names, period_s, decimal_comma=decimal_comma
            )
            return
        folder = output or Path("export")
        for each in Sheet if sheet is None else [Sheet(sheet)]:
            path = folder / f"{each}.csv" if sheet is None or folder.is_dir() else folder
            if path.suffix.lower() not in (".csv", ".txt") and path.exists():
                raise InputError(f"--output: {path} exists, and is no CSV file. Name another.")
            path.parent.mkdir(parents=True, exist_ok=True)
            # The byte-order mark is how Excel tells UTF-8.
            with path.open("w", encoding="utf-8-sig", newline="") as file:
                rows = write_sheet(
                    file, each, history, names, period_s, decimal_comma=decimal_comma
                )
            print(f"Wrote {wording.count(rows, 'row')} to {path}")
