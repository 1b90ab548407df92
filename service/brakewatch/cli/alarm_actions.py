"""Provide `brakewatch ack`, `shelve` and `unshelve`."""

import re
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from brakewatch import wording
from brakewatch.cli.alarm_list import AlarmOption, AreaOption, ClassOption, standing_alarms
from brakewatch.cli.options import DEFAULT_CONFIG, ConfigFile, Note, local_user
from brakewatch.dates import from_iso_time
from brakewatch.outputs.alarm_filter import AlarmFilter, find_alarm
from brakewatch.outputs.documents import Document
from brakewatch.snapshot import SERVICE
from brakewatch.typed_numbers import parse_number
from brakewatch_models.alarms import Alarm
from brakewatch_models.commands import Acknowledge, AlarmCommand, Shelve, Unshelve, check_note
from brakewatch_models.errors import InputError

_BRAKE = typer.Argument(help="For storage_failed, any word, such as service.")
_ALARM = typer.Argument(help="As `status` shows it.")
BrakeName = Annotated[str, _BRAKE]
AlarmName = Annotated[str, _ALARM]

_DURATION = re.compile(r"([\d.,]+)\s*(s|m|min|h|d)")
_SECONDS = {"s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}


def ack(
    brake: Annotated[str | None, _BRAKE] = None,
    alarm: Annotated[str | None, _ALARM] = None,
    every: Annotated[
        bool, typer.Option("--all", help="Every unacknowledged alarm that is not shelved.")
    ] = False,
    area: AreaOption = None,
    only_alarm: AlarmOption = None,
    letter: ClassOption = None,
    note: Note = "",
    config: ConfigFile = DEFAULT_CONFIG,
) -> None:
    """Acknowledge one alarm, or with --all those of the plant, an area or a brake."""
    if every:
        filters = (area, brake, alarm if only_alarm is None else only_alarm, letter)
        # An unset variable in a script must not widen the choice to the whole plant.
        if "" in filters or (alarm and only_alarm):
            raise InputError("Give each filter once, and not empty. Leave it out to take all.")
        _ack_all(config, AlarmFilter(*(text or "" for text in filters)), note)
        return
    if brake is None or alarm is None or area or only_alarm or letter:
        raise InputError(
            "Name a brake and an alarm, as in `ack hoist life_low`, or add --all for many."
        )
    state = _execute(config, brake, Acknowledge(find_alarm(alarm), note))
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
    state = _execute(config, brake, Shelve(find_alarm(alarm), duration_s, note))
    until = state.get("shelved_until")
    print(f"Shelved until {wording.local_time(from_iso_time(until)) if until else 'just now'}.")


def unshelve(
    brake: BrakeName, alarm: AlarmName, note: Note = "", config: ConfigFile = DEFAULT_CONFIG
) -> None:
    """End an alarm's shelving early."""
    _execute(config, brake, Unshelve(find_alarm(alarm), note))
    print("No longer shelved.")


def _ack_all(path: Path, chosen: AlarmFilter, note: str) -> None:
    from brakewatch.config.load import load
    from brakewatch.daemon import command_client

    check_note(note)
    config = load(path, needs_sources=False)
    before = after = command_client.status(config)
    waiting = _waiting(before, chosen)
    for key in dict.fromkeys(key for _, key in waiting):
        brakes = [brake for brake, other in waiting if other == key]
        command = Acknowledge(find_alarm(key), note)
        after = command_client.execute_on_each(config, brakes, command, local_user())
    left = set(_waiting(after, chosen))
    done = Counter(key for brake, key in waiting if (brake, key) not in left)
    kinds = ", ".join(f"{number:,} {key}" for key, number in done.most_common())
    if done:
        print(f"Acknowledged {wording.count(done.total(), 'alarm')}: {kinds}.")
    elif not left:
        print("No alarm is waiting to be acknowledged.")
    if freed := [
        name
        for name, brake in after["brakes"].items()
        if before["brakes"].get(name, {}).get("ok_to_start") is False
        and brake["ok_to_start"] is not False
    ]:
        print(f"No longer blocked from starting: {', '.join(freed)}.")
    if left:
        print(f"Still unacknowledged: {len(left):,}. See `brakewatch alarms`.")


def _waiting(document: Document, chosen: AlarmFilter) -> list[tuple[str, str]]:
    return [
        (alarm["brake"] or SERVICE, alarm["name"])
        for alarm in standing_alarms(document, chosen, only_unacknowledged=True)
    ]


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
