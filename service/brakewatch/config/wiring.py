"""Read where a brake's signals are: its [signals] when live, its [columns] in recordings."""

from collections.abc import Iterator, Mapping
from typing import Any

from brakewatch.config.brake_table import BrakeTable
from brakewatch.config.problems import Problems
from brakewatch.config.registry import SOURCE_KINDS, kind_of
from brakewatch.config.replay import Column
from brakewatch.config.scaling import Scaling
from brakewatch.config.source_table import SourceConfig, Wire
from brakewatch_models.errors import suggest
from brakewatch_models.signals import Signal


def read_wiring(
    key: str, table: BrakeTable, sources: Mapping[str, SourceConfig | None], problems: Problems
) -> dict[Signal, Wire]:
    """Return where each of a brake's signals is read, and note each fault in `problems`.

    A faulty source is None in `sources`, and has been reported already.
    """
    default_source = table.source or (next(iter(sources)) if len(sources) == 1 else None)
    if table.source is not None and table.source not in sources:
        problems.add(f"{key}.source", _no_such_source(table.source, sources))
    wiring: dict[Signal, Wire] = {}
    for signal, place, value in _by_signal(f"{key}.signals", table.signals, problems):
        wire = _read_wire(place, value, problems)
        if wire is None:
            continue
        _report_misfits(place, wire, signal, problems)
        name = wire.source or default_source
        if name is None:
            problems.add(f"{key}.source", f"its signals are on no source. {_choice(sources)}")
        elif wire.source is not None and name not in sources:
            problems.add(f"{place}.source", _no_such_source(name, sources))
        elif (source := sources.get(name)) is None:
            continue
        elif isinstance(wire, kind_of(source).wire):
            wiring[signal] = wire.on_source(name, source, table)
            for misfit, fix in wiring[signal].misfits_on(source).items():
                problems.add(f"{place if misfit in wire.model_fields_set else key}.{misfit}", fix)
        else:
            wanted = kind_of(source).wire_key_in_words
            problems.add(place, f"the source {name} takes {wanted}; give that, or another source")
    return wiring


def read_columns(key: str, table: BrakeTable, problems: Problems) -> dict[Signal, Column]:
    """Return the recording's column for each signal that has one, and note each fault."""
    columns = {}
    for signal, place, value in _by_signal(f"{key}.columns", table.columns, problems):
        if (column := problems.validate(Column, place, value)) is not None:
            _report_misfits(place, column, signal, problems)
            columns[signal] = column
    return columns


def _by_signal(
    key: str, entries: Mapping[str, Any], problems: Problems
) -> Iterator[tuple[Signal, str, Any]]:
    for name, value in entries.items():
        if name in tuple(Signal):
            yield Signal(name), f"{key}.{name}", value
        else:
            problems.add(f"{key}.{name}", f"unknown signal. {suggest(name, Signal)}")


def _read_wire(place: str, value: object, problems: Problems) -> Wire | None:
    if not isinstance(value, dict):
        problems.add(place, 'write a table, such as { address = "holding:0", bit = 0 }')
        return None
    kind = next((kind for kind in SOURCE_KINDS[::-1] if kind.wire_key in value), SOURCE_KINDS[0])
    return problems.validate(kind.wire, place, value)


def _report_misfits(place: str, scaling: Scaling, signal: Signal, problems: Problems) -> None:
    for misfit in scaling.misfits(signal):
        name, _, fix = misfit.partition(": ")
        problems.add(f"{place}.{name}", fix)


def _no_such_source(name: str, sources: Mapping[str, object]) -> str:
    hint = suggest(name, sources) if sources else _choice(sources)
    return f"there is no source {name!r}. {hint}"


def _choice(sources: Mapping[str, object]) -> str:
    if sources:
        return f"Name one of {', '.join(sources)}."
    return "Add a [sources.NAME] table with its url."
