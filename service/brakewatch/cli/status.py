"""Provide `brakewatch status`."""

from brakewatch.cli.options import DEFAULT_CONFIG, AsJson, ConfigFile, console, print_json
from brakewatch.cli.plant_table import plant_table


def status(config: ConfigFile = DEFAULT_CONFIG, as_json: AsJson = False) -> None:
    """Show every brake, from the running daemon or else from the ledger."""
    from brakewatch.config.load import load
    from brakewatch.daemon import command_client

    document = command_client.status(load(config, needs_sources=False))
    if as_json:
        print_json(document)
    else:
        console().print(plant_table(document))
    notes = console(stderr=as_json)
    if not document["running"]:
        notes.print("The daemon is not running: this is what the ledger holds.")
    for name in document["absent"]:
        notes.print(f"{name} is in the ledger but not in the configuration. Its wear is kept.")
