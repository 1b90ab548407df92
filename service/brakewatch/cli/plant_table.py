"""Draw the plant as a table for a terminal."""

import shutil
from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.text import Text

from brakewatch import wording
from brakewatch.cli.options import plain_table
from brakewatch.outputs.documents import Document
from brakewatch_models.signals import Signal
from brakewatch_models.status import SignalTiming

_ROOMY_COLUMNS = 120
_STYLES = {"F": "bold red", "C": "bold magenta", "S": "bold yellow", "M": "bold blue"}


def plant_table(document: Document) -> Group:
    """Return a row for each brake, then the signals' timing, the alarms and failing sources."""
    table = plain_table("Brake", "State", "Stops", "Energy", "Left", "Next", "Duty", "Start")
    timings = plain_table("Brake", *wording.TIMING_HEADINGS)
    if is_narrow := shutil.get_terminal_size((200, 0)).columns < _ROOMY_COLUMNS:
        for each in (table, timings):
            each.padding, each.show_edge = (0, 0, 0, 0), False
    below = [_alarm_line("service", alarm) for alarm in document["service"]["alarms"]]
    for name, brake in document["brakes"].items():
        ratio = brake["remaining_ratio"]
        table.add_row(
            Text(name),
            brake["state"],
            wording.count(brake["stops"]),
            _energy(brake, is_narrow),
            # Two decimals show a long life falling.
            wording.UNKNOWN if ratio is None else f"{int(ratio * 1e4) / 100:.2f}%",
            _next_action(brake),
            wording.percent(brake["duty_ratio"]),
            _start(brake),
        )
        for signal, timing in brake.get("signal_timing", {}).items():
            cells = wording.timing_cells(Signal(signal), SignalTiming(**timing))
            timings.add_row(Text(name), *cells)
        below += [_alarm_line(name, alarm) for alarm in brake["alarms"] if alarm["active"]]
    for name, source in document["sources"].items():
        if source["problem"] or not source["up"]:
            below.append(Text(f"source {name}: {source['problem'] or 'down'}"))
    return Group(table, *[timings] * bool(timings.rows), *_inertias(document), *below)


# A daemon that has run since before an upgrade sends none of the keys that are read with `get`.
def _energy(brake: Document, is_narrow: bool) -> str:
    ends_j = brake.get("energy_low_j"), brake.get("energy_high_j")
    text = wording.energy_with_range(brake["energy_j"], *ends_j)
    return text.replace(" (", "\n(") if is_narrow else text


def _inertias(document: Document) -> Iterator[RenderableType]:
    for name, brake in document["brakes"].items():
        if inertia_kgm2 := brake.get("identified_inertia_kgm2"):
            yield Text(f"{name}: identified inertia {wording.figure(inertia_kgm2, 'kg·m²')}")


def _next_action(brake: Document) -> str:
    if brake["needs_reading"]:
        return "measure gap"
    action = (brake["due_action"] or "").removesuffix("_gap")
    return f"{action} {'now' if brake['remaining_ratio'] == 0 else brake['due_date'] or ''}".strip()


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
