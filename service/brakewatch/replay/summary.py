"""Lay an evaluation out for the terminal."""

from collections.abc import Iterator

from rich import box
from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from brakewatch import wording
from brakewatch.replay import account
from brakewatch.replay.evaluation import Evaluation
from brakewatch.sources.recordings.spelling import printable
from brakewatch_models.alarms import Health

_LISTED_BOOKINGS = 10
_LISTED_TIMES = 5


def summary(evaluation: Evaluation) -> RenderableType:
    """Return the headline results, bookings, alarms and notes, ready for a console to print."""
    brake = evaluation.status.brake
    return Group(
        Text(f"{brake.name} ({brake.device.model})", "bold"),
        Text(account.recording_line(evaluation)),
        Text(printable(account.columns_line(evaluation))),
        *map(Text, filter(None, [account.assumed_line(evaluation)])),
        "",
        _facts(evaluation),
        *_bookings(evaluation),
        *_timing(evaluation),
        *_alarms(evaluation),
        *_list("Notes", evaluation.notes),
    )


def _facts(evaluation: Evaluation) -> Table:
    table = Table.grid(padding=(0, 2))
    table.add_column(no_wrap=True)
    table.add_column(no_wrap=True, justify="right", style="bold")
    for fact in account.facts(evaluation):
        table.add_row(*fact)
    return table


def _bookings(evaluation: Evaluation) -> Iterator[RenderableType]:
    findings = evaluation.findings
    if not findings.booking_count:
        return
    heading, bookings = "Bookings", findings.bookings
    if findings.booking_count > _LISTED_BOOKINGS:
        heading, bookings = "The hardest stops", [stop for stop, _ in findings.hardest_stops]
    table = _table()
    *numeric, method = account.BOOKING_HEADINGS
    for title in numeric:
        table.add_column(title, justify="right", no_wrap=True)
    table.add_column(method)
    for booking in bookings:
        table.add_row(*account.booking_cells(evaluation, booking))
    if bookings:
        yield from ("", Text(heading, "bold"), table)


def _timing(evaluation: Evaluation) -> Iterator[RenderableType]:
    table = _table(*wording.TIMING_HEADINGS)
    for row in account.timing_rows(evaluation):
        table.add_row(*row)
    if table.rows:
        yield from ("", Text("Signal timing", "bold"), table)


def _table(*headings: str) -> Table:
    return Table(
        *headings,
        box=box.SIMPLE_HEAD,
        show_edge=False,
        pad_edge=False,
        collapse_padding=True,
        header_style="",
    )


def _alarms(evaluation: Evaluation) -> Iterator[RenderableType]:
    findings = evaluation.findings
    yield from ("", Text("Alarms" if findings.raised else "No alarms", "bold"))
    for alarm, count in findings.raised.items():
        episodes = [episode for episode in findings.episodes if episode.alarm is alarm]
        times = ", ".join(
            f"{account.when(evaluation, episode.raised_s)} ({account.lasted(episode)})"
            for episode in episodes[:_LISTED_TIMES]
        )
        times += (
            f", and {wording.count(count - _LISTED_TIMES)} more" if count > _LISTED_TIMES else ""
        )
        colour = "red" if alarm.value.health is Health.FAILURE else "yellow"
        yield Text.assemble((f"{alarm.value.health.letter} {alarm.key}", colour), f" at {times}")
        yield Padding(Text(episodes[0].message), (0, 0, 0, 2), expand=False)
    if keys := [key for keys in account.unchecked(evaluation).values() for key in keys]:
        yield Text(f"Not checked, for lack of a signal: {', '.join(keys)}", "dim")


def _list(heading: str, lines: list[str]) -> Iterator[RenderableType]:
    table = Table.grid(padding=(0, 1))
    for line in lines:
        table.add_row("-", Text(line))
    if lines:
        yield from ("", Text(heading, "bold"), table)
