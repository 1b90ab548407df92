"""Provide `brakewatch backup` and `restore`."""

import time
from pathlib import Path
from typing import Annotated

import typer

from brakewatch import wording
from brakewatch.cli.options import DEFAULT_CONFIG, ConfigFile
from brakewatch_models.errors import InputError


def backup(
    target: Annotated[
        Path | None, typer.Argument(help="A new file, or a folder. Default: data_dir/backups.")
    ] = None,
    config: ConfigFile = DEFAULT_CONFIG,
) -> None:
    """Make a consistent, checked copy of the ledger, also while the daemon runs."""
    from brakewatch.config.load import load_data_dir
    from brakewatch.files import make_folder
    from brakewatch.ledger import backups, database

    data_dir = load_data_dir(config)
    database.require_existing(data_dir)
    if target is None:
        make_folder(target := database.backups_in(data_dir))
    if target.is_dir():
        target /= f"ledger-{wording.local(time.time()):%Y-%m-%d-%H%M%S}.sqlite"
    if target.exists():
        raise InputError(f"{target} exists, and was left as it is. Name a new file.")
    if not target.parent.is_dir():
        raise InputError(f"{target.parent}: no such folder. Make it first.")
    backups.copy(database.ledger_in(data_dir), target)
    print(f"Backed up to {target}")


def restore(
    source: Annotated[
        Path | None, typer.Argument(help="Default: the newest sound one in data_dir/backups.")
    ] = None,
    config: ConfigFile = DEFAULT_CONFIG,
) -> None:
    """Put back a backup, with the daemon stopped. The present ledger is set aside, not deleted."""
    from brakewatch.config.load import load_data_dir
    from brakewatch.ledger import backups
    from brakewatch.ledger.lock import lock

    data_dir = load_data_dir(config)
    with lock(data_dir):
        used, aside = backups.restore(data_dir, source)
    print(f"Restored {used}")
    if aside is not None:
        print(f"The former ledger is now {aside}")
    print(
        "Work recorded since that backup must be entered again. Stops since then come back as"
        " estimates where a brake has a counter; otherwise add them with `maintain BRAKE used`."
    )
