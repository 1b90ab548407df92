"""Draw the plant as a table for a terminal."""

import shutil
from collections import defaultdict
from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.text import Text

from brakewatch import wording
from brakewatch.cli.printing import plain_table
from brakewatch.dates import from_iso_time
from brakewatch.outputs.documents import Document
from brakewatch_models.alarms import ALARMS_BY_KEY
from brakewatch_models.signals import Signal
from brakewatch_models.status import DueAction, Forecast, SignalTiming

_ROOMY_COLUMNS = 120
_MOST_BRAKES_IN_DETAIL = 10
_MOST_NAMES = 5
_STYLES = {"F": "bold red", "C": "bold magenta", "S": "bold yellow", "M": "bold blue"}


def plant_table(document: Document) -> Group:
    """Return a row for each brake, then the signals' timing, the alarms and what else fails."""
    brakes = dict(sorted(document["brakes"].items(), key=_by_area_and_name))
    has_areas = any(brake.get("area") for brake in brakes.values())
    headings = ("Brake", "State", "Stops", "Energy", "Left", "Next", "Duty", "Start")
    table = plain_table(*["Area"] * has_areas, *headings)
    timings = plain_table("Brake", *wording.TIMING_HEADINGS)
    if is_narrow := shutil.get_terminal_size((200, 0)).columns < _ROOMY_COLUMNS:
        for each in (table, timings):
            each.padding, each.show_edge = (0, 0, 0, 0), False
    now_unix_s = from_iso_time(document["time"])
    for name, brake in brakes.items():
        forecast = forecast_of(brake)
        table.add_row(
            *[Text(brake.get("area") or "")] * has_areas,
            Text(name),
            brake["state"],
            wording.count(brake["stops"]),
            _energy(brake, is_narrow),
            _left(forecast),
            wording.next_action(forecast, now_unix_s),
            wording.percent(brake["duty_ratio"]),
            _start(brake),
        )
        for signal, timing in brake.get("signal_timing", {}).items():
            if any(value is not None for key, value in timing.items() if key != "given"):
                cells = wording.timing_cells(Signal(signal), SignalTiming(**timing))
                timings.add_row(Text(name), *cells)
    learned = [*[timings] * bool(timings.rows), *_inertias(document)]
    return Group(
        table,
        *(learned if len(brakes) <= _MOST_BRAKES_IN_DETAIL else ()),
        *(_alarm_line("service", alarm) for alarm in document["service"]["alarms"]),
        *_alarm_lines(brakes),
        *_failing_links(document),
    )


def forecast_of(brake: Document) -> Forecast:
    """Return as much of the forecast in a brake's document as its wording needs."""
    return Forecast(
        due_action=DueAction(brake["due_action"]) if brake["due_action"] else None,
        remaining_ratio=brake["remaining_ratio"],
        due_date=brake["due_date"],
        needs_reading=brake["needs_reading"],
    )


def _by_area_and_name(item: tuple[str, Document]) -> tuple[object, ...]:
    name, area = item[0], item[1].get("area") or ""
    return not area, wording.natural_order(area), wording.natural_order(name)


def _alarm_lines(brakes: dict[str, Document]) -> Iterator[Text]:
    """Yield a line for each active alarm, but only one for an alarm that many brakes have."""
    by_alarm: dict[str, dict[str, Document]] = defaultdict(dict)
    for name, brake in brakes.items():
        for alarm in brake["alarms"]:
            if alarm["active"]:
                by_alarm[alarm["name"]][name] = alarm
    for key, alarms in by_alarm.items():
        if len(alarms) <= _MOST_BRAKES_IN_DETAIL:
            yield from (_alarm_line(name, alarm) for name, alarm in alarms.items())
            continue
        declared = ALARMS_BY_KEY[key].value
        letter, names = declared.health.letter, wording.some_names(list(alarms), _MOST_NAMES)
        yield Text.assemble((f"{letter} {key}", _STYLES[letter]), f" on {names}: {declared.remedy}")


def _failing_links(document: Document) -> Iterator[Text]:
    for name, source in document["sources"].items():
        if source["problem"] or not source["up"]:
            yield Text(f"source {name}: {source['problem'] or 'down'}")
    for name, receiver in document.get("receivers", {}).items():
        if receiver["problem"]:
            waiting = wording.count(receiver["waiting"], "alarm")
            yield Text(f"notify {name}: {receiver['problem']}. Not sent yet: {waiting}.")


# A daemon that has run since before an upgrade sends none of the keys that are read with `get`.
def _energy(brake: Document, is_narrow: bool) -> str:
    ends_j = brake.get("energy_low_j"), brake.get("energy_high_j")
    text = wording.energy_with_range(brake["energy_j"], *ends_j)
    return text.replace(" (", "\n(") if is_narrow else text


def _inertias(document: Document) -> Iterator[RenderableType]:
    for name, brake in document["brakes"].items():
        if inertia_kgm2 := brake.get("identified_inertia_kgm2"):
            yield Text(f"{name}: identified inertia {wording.figure(inertia_kgm2, 'kg·m²')}")


def _left(forecast: Forecast) -> str:
    if forecast.remaining_ratio is None:
        return wording.UNKNOWN
    return f"{wording.percent(forecast.remaining_ratio)} of {wording.remaining_name(forecast)}"


def _start(brake: Document) -> Text:
    if cooldown_s := brake["cooldown_remaining_s"]:
        return Text(f"cool {wording.duration(max(1, round(cooldown_s)))}", style=_STYLES["S"])
    if brake["ok_to_start"] is False:
        return Text("no", style=_STYLES["F"])
    return Text("ok" if brake["ok_to_start"] else wording.UNKNOWN)


def _alarm_line(owner: str, alarm: Document) -> Text:
    marks = {
        "over": not alarm["active"],
        "acknowledged": alarm["active"] and alarm["acknowledged"],
        "shelved": alarm["shelved_until"],
    }
    remarks = "".join(f" ({mark})" for mark, applies in marks.items() if applies)
    heading = (f"{alarm['class']} {owner} {alarm['name']}", _STYLES[alarm["class"]])
    return Text.assemble(heading, f"{remarks}: {alarm['message']}")
