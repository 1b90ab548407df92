"""Provide `brakewatch maintain`."""

from typing import Annotated

import typer

from brakewatch import wording
from brakewatch.cli.options import (
    DEFAULT_CONFIG,
    AsJson,
    ConfigFile,
    Note,
    console,
    local_user,
    print_json,
)
from brakewatch.cli.plant_table import plant_table
from brakewatch.typed_numbers import parse_number
from brakewatch_models.commands import Maintain
from brakewatch_models.events import Work


def maintain(
    brake: str,
    work: Work,
    gap_mm: Annotated[str | None, typer.Option(metavar="MM", help="The air gap now.")] = None,
    rotor_mm: Annotated[str | None, typer.Option(metavar="MM", help="Rotor thickness.")] = None,
    energy_j: Annotated[str | None, typer.Option(metavar="J", help="Used already.")] = None,
    note: Note = "",
    config: ConfigFile = DEFAULT_CONFIG,
    as_json: AsJson = False,
) -> None:
    """Add to a brake's service record, whether or not the daemon is running.

    measured: a gap reading. adjusted: the gap was reset. replaced: a new brake or rotor.
    used: adds wear from before the daemon watched. undo: takes back the latest entry.
    confirmed: it is the same brake, though the file now describes it differently.
    """
    from brakewatch.config.load import load
    from brakewatch.daemon import command_client
    from brakewatch.ledger.history import History

    typed = {"--gap-mm": gap_mm, "--rotor-mm": rotor_mm, "--energy-j": energy_j}
    gap, rotor, energy = (
        None if text is None else parse_number(text, name) for name, text in typed.items()
    )
    loaded = load(config, needs_sources=False)
    model = loaded.brakes[brake].device.model if brake in loaded.brakes else None
    command = Maintain(work, gap, rotor, energy, note, model)
    document = command_client.execute(loaded, brake, command, local_user())
    document["brakes"] = {brake: document["brakes"][brake]}
    if as_json:
        print_json(document)
        return
    if "storage_failed" in document["service"]["alarms_active"]:
        print("Taken, but not on disk until the ledger can be written again.")
    else:
        with History(loaded.data_dir) as history:
            entry = history.service_record(brake)[-1]
        print(f"Recorded as entry {entry.number}. {wording.service_entry(entry)}.")
    console().print(plant_table(document))
