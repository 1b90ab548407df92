"""Provide `brakewatch alarms`, which lists the plant's standing alarms or their history."""

from pathlib import Path
from typing import Annotated

import typer

from brakewatch import wording
from brakewatch.cli.options import DEFAULT_CONFIG, AsJson, ConfigFile, FromDate, ToDate
from brakewatch.cli.printing import console, plain_table, print_json
from brakewatch.dates import from_iso_time
from brakewatch.outputs.alarm_filter import CLASSES, AlarmFilter
from brakewatch.outputs.documents import Document, alarm_event_document
from brakewatch.snapshot import SERVICE
from brakewatch.typed_period import parse_period
from brakewatch_models.alarms import ALARMS_BY_KEY
from brakewatch_models.errors import InputError

AreaOption = Annotated[str | None, typer.Option("--area", help="Only brakes of this area.")]
AlarmOption = Annotated[
    str | None, typer.Option("--alarm", metavar="NAME", help="Only this alarm.")
]
ClassOption = Annotated[
    str | None, typer.Option("--class", metavar="F|C|S|M", help="Only this NE 107 class.")
]


def alarms(
    brake: Annotated[str | None, typer.Option(help="Only this brake.")] = None,
    area: AreaOption = None,
    alarm: AlarmOption = None,
    letter: ClassOption = None,
    unacknowledged: Annotated[
        bool, typer.Option("--unacknowledged", help="Only those that `ack --all` would take.")
    ] = False,
    history: Annotated[
        bool, typer.Option("--history", help="List past events, newest first.")
    ] = False,
    start: FromDate = None,
    end: ToDate = None,
    limit: Annotated[int, typer.Option(min=1, max=100_000, help="The most past events.")] = 100,
    config: ConfigFile = DEFAULT_CONFIG,
    as_json: AsJson = False,
) -> None:
    """List the alarms that are active, unacknowledged or shelved, or the alarm history.

    --from and --to imply --history.
    """
    from brakewatch.config.load import load
    from brakewatch.daemon import command_client

    chosen = AlarmFilter(area or "", brake or "", alarm or "", letter or "")
    if history or start or end:
        if unacknowledged:
            raise InputError(
                "--unacknowledged is for standing alarms. Leave it or the history out."
            )
        events = _events(config, chosen, parse_period(start, end, ("--from", "--to")), limit + 1)
        if as_json:
            print_json({"events": events[:limit]})
        else:
            _print_events(events, limit)
        return
    document = command_client.status(load(config, needs_sources=False))
    listed = standing_alarms(document, chosen, only_unacknowledged=unacknowledged)
    if as_json:
        print_json({"alarms": listed, "running": document["running"]})
        return
    _print_standing(listed)
    if not document["running"]:
        print("The daemon is not running, so this is the state at which it stopped.")


def standing_alarms(
    document: Document, chosen: AlarmFilter, *, only_unacknowledged: bool
) -> list[Document]:
    """Return the chosen alarms of a status document, each with its brake, most urgent first."""
    owners = {**document["brakes"], SERVICE: document["service"]}
    areas = {name: brake.get("area") or "" for name, brake in document["brakes"].items()}
    keys = {alarm.key for alarm in chosen.alarms()}
    listed = [
        {"brake": name or None, **alarm}
        for name in sorted(chosen.brakes(areas), key=wording.natural_order)
        for alarm in owners[name]["alarms"]
        if alarm["name"] in keys
        and not (only_unacknowledged and (alarm["acknowledged"] or alarm["shelved_until"]))
    ]
    return sorted(
        listed,
        key=lambda it: (bool(it["shelved_until"]), not it["active"], -CLASSES[it["class"]].urgency),
    )


def _events(
    path: Path, chosen: AlarmFilter, period_s: tuple[float, float], limit: int
) -> list[Document]:
    from brakewatch.config.load import load
    from brakewatch.ledger.history import History

    config = load(path, needs_sources=False)
    areas = {name: brake.area for name, brake in config.brakes.items()}
    with History(config.data_dir) as history:
        brakes = chosen.brakes(dict.fromkeys(history.names(), "") | areas)
        events = history.find_alarm_events(brakes, limit, alarms=chosen.alarms(), period_s=period_s)
    return [alarm_event_document(event) for event in events]


def _print_standing(listed: list[Document]) -> None:
    if not listed:
        print("No alarms.")
        return
    table = plain_table("Raised", "Brake", "Class", "Alarm", "State", "Finding")
    for alarm in listed:
        states = {
            "active": alarm["active"],
            "ended": alarm["raised"] and not alarm["active"],
            "unacknowledged": not alarm["acknowledged"],
            "shelved": alarm["shelved_until"],
        }
        table.add_row(
            *_first_cells(alarm, alarm["raised"]),
            ", ".join(state for state, applies in states.items() if applies),
            _finding(alarm),
        )
    console().print(table)


def _print_events(events: list[Document], limit: int) -> None:
    if not events:
        print("No alarm events.")
        return
    table = plain_table("Time", "Brake", "Class", "Alarm", "Event", "Finding or note")
    for event in events[:limit]:
        action = wording.ALARM_ACTIONS[event["action"]]
        table.add_row(
            *_first_cells(event, event["time"]),
            f"{action} by {event['user']}" if event["user"] else action,
            _finding(event) if event["action"] == "raised" else event["note"],
        )
    console().print(table)
    if events[limit:]:
        print("There are older events. See them with --limit or --to.")


def _first_cells(alarm: Document, iso_time: str | None) -> tuple[str, ...]:
    time = wording.local_time(from_iso_time(iso_time)) if iso_time else ""
    return time, alarm["brake"] or "service", alarm["class"], alarm["name"]


def _finding(alarm: Document) -> str:
    return str(alarm["message"]).replace(ALARMS_BY_KEY[alarm["name"]].value.remedy, "").strip()
