"""Provide `brakewatch status`."""

from typing import Annotated

import typer

from brakewatch import wording
from brakewatch.cli.options import DEFAULT_CONFIG, AsJson, ConfigFile
from brakewatch.cli.plant_table import forecast_of, plant_table
from brakewatch.cli.printing import console, print_json
from brakewatch.dates import from_iso_time
from brakewatch.outputs.alarm_filter import AlarmFilter
from brakewatch.outputs.documents import Document
from brakewatch.snapshot import SERVICE


def status(
    config: ConfigFile = DEFAULT_CONFIG,
    as_json: AsJson = False,
    name: Annotated[
        str | None, typer.Option("--brake", metavar="NAME", help="Only this brake.")
    ] = None,
    area: Annotated[str | None, typer.Option(help="Only the brakes of this area.")] = None,
    due_soon: Annotated[
        bool, typer.Option("--due-soon", help="Only brakes with work due within 30 days.")
    ] = False,
) -> None:
    """Show every brake, from the running daemon or else from the ledger."""
    from brakewatch.config.load import load
    from brakewatch.daemon import command_client

    document = command_client.status(load(config, needs_sources=False))
    brakes = _chosen(document["brakes"], name, area)
    due = {
        each: brake
        for each, brake in brakes.items()
        if wording.is_due_soon(forecast_of(brake), from_iso_time(document["time"]))
    }
    document["brakes"] = due if due_soon else brakes
    notes = console(stderr=as_json)
    if as_json:
        print_json(document)
    else:
        console().print(plant_table(document))
        for each, brake in document["brakes"].items():
            if brake.get("air_gap_note") and (name or brake["wear_unexplained"]):
                notes.print(f"{each}: {brake['air_gap_note']}")
        undated = sum(not brakes[each]["due_date"] for each in brakes.keys() - due.keys())
        notes.print(
            f"Work is due within 30 days on {len(due)} of {wording.count(len(brakes), 'brake')}."
            + f" For {undated}, no date is known yet." * bool(undated)
        )
    if not document["running"]:
        notes.print("The daemon is not running: this is what the ledger holds.")
    for absent in document["absent"]:
        notes.print(f"{absent} is in the ledger but not in the configuration. Its wear is kept.")


def _chosen(brakes: dict[str, Document], name: str | None, area: str | None) -> dict[str, Document]:
    areas = {each: brake.get("area") or "" for each, brake in brakes.items()}
    chosen = AlarmFilter(area or "", name or "").brakes(areas)
    return {each: brakes[each] for each in chosen if each != SERVICE}
