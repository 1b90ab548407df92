"""Provide `brakewatch ack`, `shelve` and `unshelve`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from brakewatch.cli.options import DEFAULT_CONFIG, ConfigFile, Note, local_user
from brakewatch.outputs.documents import Document
from brakewatch.snapshot import SERVICE
from brakewatch.typed_numbers import parse_number
from brakewatch_models.alarms import ALARMS_BY_KEY, Alarm
from brakewatch_models.commands import Acknowledge, AlarmCommand, Shelve, Unshelve
from brakewatch_models.errors import InputError, suggest

BrakeName = Annotated[str, typer.Argument(help="For storage_failed, any word, such as service.")]
AlarmName = Annotated[str, typer.Argument(help="As `status` shows it.")]

_DURATION = re.compile(r"([\d.,]+)\s*(s|m|min|h|d)")
_SECONDS = {"s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}


def ack(
    brake: BrakeName, alarm: AlarmName, note: Note = "", config: ConfigFile = DEFAULT_CONFIG
) -> None:
    """Acknowledge an alarm."""
    state = _execute(config, brake, Acknowledge(_alarm(alarm), note))
    outcome = "stays active: its cause is still there" if state.get("active") else "is over"
    print(f"Acknowledged. It {outcome}.")


def shelve(
    brake: BrakeName,
    alarm: AlarmName,
    duration: Annotated[str, typer.Option("--for", help="Such as 30m, 8h or 2d; 7d at most.")],
    note: Note = "",
    config: ConfigFile = DEFAULT_CONFIG,
) -> None:
    """Silence an alarm for a time. It stays active, and still blocks a start."""
    typed = _DURATION.fullmatch(duration.strip().lower())
    if typed is None:
        raise InputError(f"--for: {duration[:40]!r} is no time. Write one such as 30m, 8h or 2d.")
    duration_s = parse_number(typed[1], "--for") * _SECONDS[typed[2]]
    state = _execute(config, brake, Shelve(_alarm(alarm), duration_s, note))
    print(f"Shelved until {state.get('shelved_until') or 'just now'}.")


def unshelve(
    brake: BrakeName, alarm: AlarmName, note: Note = "", config: ConfigFile = DEFAULT_CONFIG
) -> None:
    """End an alarm's shelving early."""
    _execute(config, brake, Unshelve(_alarm(alarm), note))
    print("No longer shelved.")


def _alarm(key: str) -> Alarm:
    if key not in ALARMS_BY_KEY:
        raise InputError(f"There is no alarm {key[:60]!r}. {suggest(key, ALARMS_BY_KEY)}")
    return ALARMS_BY_KEY[key]


def _execute(config: Path, brake: str, command: AlarmCommand) -> Document:
    """Run the command, and return the alarm's state after it: empty if it is no longer listed."""
    from brakewatch.config.load import load
    from brakewatch.daemon import command_client

    name = SERVICE if command.alarm is Alarm.STORAGE_FAILED else brake
    document = command_client.execute(
        load(config, needs_sources=False), name, command, local_user()
    )
    owner = document["service"] if name == SERVICE else document["brakes"][name]
    return next((alarm for alarm in owner["alarms"] if alarm["name"] == command.alarm.key), {})
