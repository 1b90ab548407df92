"""Provide `brakewatch backup` and `restore`."""

import os
import time
from pathlib import Path
from typing import Annotated

import typer

from brakewatch import wording
from brakewatch.cli.options import DEFAULT_CONFIG, ConfigFile
from brakewatch_models.errors import InputError


def backup(
    target: Annotated[
        # Not a Path, which would drop the slash that marks a folder.
        str | None, typer.Argument(help="A new file, or a folder. Default: data_dir/backups.")
    ] = None,
    config: ConfigFile = DEFAULT_CONFIG,
) -> None:
    """Make a consistent, checked copy of the ledger, also while the daemon runs."""
    from brakewatch.config.load import load_data_dir
    from brakewatch.daemon import command_client
    from brakewatch.files import make_folder
    from brakewatch.ledger import backups, database

    data_dir = load_data_dir(config)
    database.require_existing(data_dir)
    if target is None:
        make_folder(folder := database.backups_in(data_dir))
        target = str(folder)
    path = _new_file(target)
    backlog, is_whole = command_client.backlog(data_dir)
    backups.copy(database.ledger_in(data_dir), path, backlog)
    print(f"Backed up to {path}")
    if not is_whole:
        print(
            "warning: the daemon could not be asked for its backlog. If storage_failed is active,"
            " this backup may lack what was booked since then."
        )


def _new_file(target: str) -> Path:
    path = Path(target)
    if path.is_dir() or target.endswith(("/", "/.", os.sep)):
        path /= f"ledger-{wording.local(time.time()):%Y-%m-%d-%H%M%S}.sqlite"
    if not path.parent.is_dir():
        raise InputError(f"{path.parent}: no such folder. Mount the drive, or make the folder.")
    if path.exists():
        raise InputError(f"{path} exists, and was left as it is. Name a new file.")
    return path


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
