"""Provide `brakewatch status`."""

from typing import Annotated

import typer

from brakewatch import wording
from brakewatch.cli.options import DEFAULT_CONFIG, AsJson, ConfigFile, console, print_json
from brakewatch.cli.plant_table import forecast_of, plant_table, time_of
from brakewatch.outputs.documents import Document
from brakewatch_models.errors import InputError, suggest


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
        if wording.is_due_soon(forecast_of(brake), time_of(document))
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
    areas = {brake["area"] for brake in brakes.values() if brake.get("area")}
    if name is not None and name not in brakes:
        raise InputError(f"There is no brake {name!r}. {suggest(name, brakes)}")
    if area is not None and area not in areas:
        hint = suggest(area, areas) if areas else "Give the brakes an area in the configuration."
        raise InputError(f"No brake is in the area {area!r}. {hint}")
    return {
        each: brake
        for each, brake in brakes.items()
        if name in (None, each) and area in (None, brake.get("area"))
    }
