"""Read every source for a few seconds for `check --connect`, and show what was found."""

import asyncio
import math
from collections.abc import Iterator
from pkgutil import resolve_name
from typing import Any

from rich import box
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from brakewatch.cli.printing import console
from brakewatch.config.load import Config
from brakewatch.config.registry import kind_of
from brakewatch.sources.report import Decoding, SignalReport, SourceReport

POLL_MARGIN = 1.2  # on the measured scan time, for the poll_ms that is advised


def check_sources(config: Config, seconds: float) -> bool:
    """Print a report on each source, and return whether every signal was read."""
    with console(stderr=True).status(f"Reading for {seconds:g} s. Run each brake if you can."):
        reports = asyncio.run(_probe_all(config, seconds))
    output = console()
    for report in reports:
        output.print()
        for part in _describe(report):
            output.print(part)
    return all(report.all_read for report in reports)


async def _probe_all(config: Config, seconds: float) -> list[SourceReport]:
    for source in config.sources.values():
        resolve_name(kind_of(source).probe)  # a slow import would make another link time out
    return await asyncio.gather(*(_probe(name, config, seconds) for name in config.sources))


async def _probe(name: str, config: Config, seconds: float) -> SourceReport:
    source = config.sources[name]
    wiring: dict[str, Any] = {
        brake: own
        for brake, signals in config.wiring.items()
        if (own := {signal: wire for signal, wire in signals.items() if wire.source == name})
    }
    if not wiring:
        unused = "No brake takes a signal from it, so it was not read."
        return SourceReport(name, source.url, source.poll_ms, notes=(unused,))
    kind = kind_of(source)
    report: SourceReport = await kind.call(
        kind.probe, name, source, wiring, config.brakes, seconds, data_dir=config.data_dir
    )
    return report


def _describe(report: SourceReport) -> Iterator[RenderableType]:
    yield Text(f"Source {report.name} at {report.url}", "bold")
    if report.problem:
        yield _labelled("Problem", report.problem, "red")
    if not report.problem or any(signal.raw is not None for signal in report.signals):
        yield from _describe_signals(report.signals)
    if report.requests:
        yield _labelled(f"Requests ({len(report.requests)})", "; ".join(report.requests))
    if report.fastest_poll_ms is not None:
        yield _poll_advice(report, report.fastest_poll_ms)
    for note in report.notes:
        yield _labelled("Note", note)


def _describe_signals(signals: tuple[SignalReport, ...]) -> Iterator[RenderableType]:
    if signals:
        yield _signal_table(signals)
    unread: dict[str, list[str]] = {}
    for signal in signals:
        name = f"{signal.brake}.{signal.signal}"
        if signal.problem:
            unread.setdefault(signal.problem, []).append(name)
        if signal.decodings:
            yield _labelled(f"Decodings of {name}", "; ".join(map(_decoding, signal.decodings)))
        for hint in signal.hints:
            yield _labelled(f"Hint for {name}", hint, "yellow")
    for problem, names in unread.items():
        others = f" and {len(names) - 1} more" if len(names) > 1 else ""
        yield _labelled(f"Not read, {names[0]}{others}", problem, "red")


def _signal_table(signals: tuple[SignalReport, ...]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    has_neighbours = any(signal.neighbours for signal in signals)
    for heading in ["Brake", "Signal", "Place", "Raw", "Value", "Seen"]:
        is_number = heading in ("Raw", "Value")
        table.add_column(heading, justify="right" if is_number else "left", overflow="fold")
    if has_neighbours:
        table.add_column("Nearby (address=raw)", overflow="fold")
    for signal in signals:
        low, high = signal.seen or (None, None)
        cells = [
            signal.brake,
            signal.signal.value,
            signal.place,
            _number(signal.raw),
            "not read" if signal.value is None else _number(signal.value),
            "" if low == high else f"{_number(low)} to {_number(high)}",
        ]
        if has_neighbours:
            cells.append(" ".join(f"{at.split(':')[-1]}={raw}" for at, raw in signal.neighbours))
        style = "red" if signal.problem else "yellow" if signal.hints else None
        table.add_row(*map(Text, cells), style=style)
    return table


def _poll_advice(report: SourceReport, fastest_ms: float) -> Text:
    holds = f"the link can hold about one scan in {_number(float(f'{fastest_ms:.2g}'))} ms"
    if report.meets_poll:
        return _labelled("Poll rate", f"{holds}, so poll_ms = {report.poll_ms:g} can be met.")
    return _labelled(
        "Poll rate",
        f"{holds}, so poll_ms = {report.poll_ms:g} cannot be met. Set poll_ms ="
        f" {math.ceil(POLL_MARGIN * fastest_ms)}, or make the link faster or its requests fewer.",
        "yellow",
    )


def _decoding(decoding: Decoding) -> str:
    marks = ["configured"] * decoding.configured + ["plausible"] * decoding.plausible
    return f"{decoding.label} = {_number(decoding.value)}" + f" ({', '.join(marks)})" * bool(marks)


def _number(value: float | bool | None) -> str:
    if value is None:
        return ""
    if isinstance(value, int):
        return str(value).lower()
    return f"{value:.0f}" if 1e6 <= abs(value) < 1e12 else f"{value:.6g}"


def _labelled(label: str, text: str, colour: str = "") -> Text:
    return Text.assemble((f"{label}: ", f"bold {colour}"), text)
