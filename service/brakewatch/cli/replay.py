"""Provide `brakewatch replay`, which evaluates a recording."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import tzinfo
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from brakewatch.cli.options import DEFAULT_CONFIG, AsJson, ConfigFile
from brakewatch.cli.printing import console, print_json
from brakewatch.sources.recordings.options import DateOrder, DecimalMark, ReadOptions, TimeUnit
from brakewatch.typed_numbers import parse_number
from brakewatch_models.errors import InputError, suggest

if TYPE_CHECKING:
    from brakewatch.config.load import Config
    from brakewatch.config.replay import Column
    from brakewatch_models.signals import Signal


def _format_option(flag: str, meaning: str, metavar: str | None = None) -> Any:
    panel = "Where the file is ambiguous"
    return typer.Option(
        flag, help=meaning, metavar=metavar, rich_help_panel=panel, case_sensitive=False
    )


def replay(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A CSV export, or its gzip.")],
    config: ConfigFile = DEFAULT_CONFIG,
    brake: Annotated[
        str | None, typer.Option("--brake", metavar="NAME", help="The brake that it shows.")
    ] = None,
    maps: Annotated[
        list[str] | None,
        typer.Option(
            "--map",
            metavar="SIGNAL=COLUMN",
            help="A signal's column, and keys such as ,scale=X ,bit=N ,above=X or ,invert.",
        ),
    ] = None,
    readings: Annotated[
        list[str] | None,
        typer.Option(
            "--reading",
            metavar="AT_S=MM",
            help="The air gap that was measured this many seconds into the recording.",
        ),
    ] = None,
    as_json: AsJson = False,
    html: Annotated[
        Path | None, typer.Option("--html", metavar="FILE", help="Write a report with plots.")
    ] = None,
    time_column: Annotated[
        str | None, _format_option("--time-column", "The column with the time.", "NAME")
    ] = None,
    time_unit: Annotated[
        TimeUnit | None, _format_option("--time-unit", "The unit of times that are numbers.")
    ] = None,
    date_order: Annotated[
        DateOrder | None, _format_option("--date-order", "The order of day, month and year.")
    ] = None,
    timezone: Annotated[
        str | None, _format_option("--timezone", "Of local times, such as Europe/Berlin.", "ZONE")
    ] = None,
    interval_ms: Annotated[
        str | None, _format_option("--interval-ms", "Take the rows to be this far apart.", "MS")
    ] = None,
    decimal: Annotated[DecimalMark | None, _format_option("--decimal", "The decimal mark.")] = None,
    encoding: Annotated[
        str | None, _format_option("--encoding", "A code page, such as cp1251.", "NAME")
    ] = None,
    on_change: Annotated[
        bool | None,
        _format_option(
            "--on-change/--cyclic", "Whether a pause means no change, or a lost signal."
        ),
    ] = None,
    where: Annotated[
        list[str] | None,
        _format_option("--where", "Read only these rows, as of one machine.", "COLUMN=VALUE"),
    ] = None,
    skip_broken_rows: Annotated[
        bool, _format_option("--skip-broken-rows", "Do without rows that cannot be read.")
    ] = False,
) -> None:
    """Evaluate a recording from a PLC, a historian or a spreadsheet. The ledger is left alone."""
    from brakewatch.config.load import load
    from brakewatch.replay.document import evaluation_document
    from brakewatch.replay.evaluation import evaluate
    from brakewatch.replay.gap_readings import parse_gap_readings
    from brakewatch.replay.summary import summary
    from brakewatch.replay.units import trace_units
    from brakewatch.sources.recordings.matching import parse_maps
    from brakewatch.sources.recordings.recording import open_recording

    options = ReadOptions(
        time_column,
        time_unit,
        date_order,
        _zone(timezone),
        _interval_s(interval_ms),
        decimal,
        _encoding(encoding),
        on_change,
        skip_broken_rows,
        tuple(map(_condition, where or ())),
    )
    mapped = parse_maps(maps or ())
    gap_readings = parse_gap_readings(readings or ())
    plant = load(config, needs_sources=False)
    if html is not None:
        _check_report_path(html, file, config)
    evaluations = {}
    chosen = _chosen_brakes(plant, brake, for_one_brake=bool(mapped or gap_readings or where))
    units = trace_units(
        plant, chosen, lambda part: open_recording(file, part, plant.columns[part], options)
    )
    for name in chosen:
        given: dict[Signal, Column | str] = {**plant.columns.get(name, {}), **mapped}
        with _progress() as progress, open_recording(file, name, given, options, progress) as found:
            evaluations[name] = evaluate(
                plant.brakes[name],
                plant.given_keys[name],
                found,
                progress,
                html is not None,
                gap_readings,
                units.get(name),
            )
    if html is not None:
        from brakewatch.replay.report import report

        page = report(file.name, list(evaluations.values()))
        html.write_text(page, encoding="utf-8", errors="replace")
    if as_json:
        print_json(
            {"brakes": {name: evaluation_document(one) for name, one in evaluations.items()}}
        )
    for number, (name, evaluation) in enumerate(evaluations.items()):
        if as_json:
            for note in evaluation.notes:
                print(f"note: {name}: {note}", file=sys.stderr)
        else:
            console().print(*[""] * bool(number), summary(evaluation))
    if html is not None:
        print(f"The report is in {html}", file=sys.stderr)


def _chosen_brakes(plant: "Config", asked: str | None, for_one_brake: bool) -> list[str]:
    if asked is not None:
        if asked not in plant.brakes:
            raise InputError(
                f"--brake: there is no brake {asked!r}. {suggest(asked, plant.brakes)}"
            )
        return [asked]
    if len(plant.brakes) == 1:
        return list(plant.brakes)
    with_columns = [name for name in plant.brakes if plant.columns.get(name)]
    if not with_columns or for_one_brake:
        raise InputError(
            f"Name the brake that the recording shows with --brake. {suggest('', plant.brakes)}"
        )
    return with_columns


def _check_report_path(html: Path, *inputs: Path) -> None:
    if html.is_dir() or not html.parent.is_dir():
        raise InputError(f"--html {html}: name a file in a folder that exists.")
    is_input = html.exists() and any(path.exists() and html.samefile(path) for path in inputs)
    # In `replay --html a.csv b.csv` the first recording would be lost.
    if is_input or html.suffix.lower() in (".csv", ".gz", ".toml"):
        raise InputError(
            f"--html {html}: this would overwrite data. Name a file such as report.html."
        )


def _zone(name: str | None) -> tzinfo | None:
    from zoneinfo import ZoneInfo, available_timezones

    try:
        return None if name is None else ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        known = sorted(available_timezones())
        raise InputError(f"--timezone: {name!r} is unknown. {suggest(name or '', known)}") from None


def _interval_s(typed_ms: str | None) -> float | None:
    if typed_ms is None:
        return None
    interval_ms = parse_number(typed_ms, "--interval-ms")
    if not 0.01 <= interval_ms <= 3_600_000:
        raise InputError("--interval-ms: give the time between rows, from 0.01 to 3600000.")
    return interval_ms / 1000


def _condition(typed: str) -> tuple[str, str]:
    column, _, value = map(str.strip, typed.partition("="))
    if not column or not value:
        raise InputError(f"--where {typed[:60]!r}: write COLUMN=VALUE, such as machine=lift_a.")
    return column, value


def _encoding(name: str | None) -> str | None:
    try:
        b"a".decode("ascii" if name is None else name, "replace")
    except (LookupError, ValueError):
        raise InputError(f"--encoding: {name!r} is unknown. Name one such as cp1251.") from None
    return name


@contextmanager
def _progress() -> Iterator[Callable[[str, float], None]]:
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = TextColumn("{task.description}"), BarColumn(), TaskProgressColumn()
    if not sys.stderr.isatty():
        yield lambda task, share: None
        return
    with Progress(*columns, console=console(stderr=True), transient=True) as bar:
        line = bar.add_task("Reading", total=1)
        yield lambda task, share: bar.update(line, description=task, completed=share)
