"""Work out which of a file's channels holds which signal, and how its values are scaled."""

import difflib
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from pydantic import ValidationError

from brakewatch.config.replay import Column
from brakewatch.sources.recordings import names
from brakewatch.sources.recordings.spelling import clean, quoted
from brakewatch.sources.recordings.table import TextTable
from brakewatch.typed_numbers import parse_number
from brakewatch_models.errors import InputError, suggest
from brakewatch_models.signals import SIGNAL_TABLE, Signal

_LISTED_NAMES = 60
_MODIFIER = re.compile(
    r"(.*),\s*(?:(invert)|(scale|offset|bit|above|valid_min|valid_max)\s*=([^=]*))\s*", re.DOTALL
)
_NO_UNITS = ("", "-", "bool", "bit", "0/1")


class Channel(NamedTuple):
    """A channel is one named series in a file: a column, a tag or a variable."""

    name: str
    unit: str = ""  # where the file states one apart from the name
    caveat: str = ""  # for the user, if this channel is used


class ChannelMatch(NamedTuple):
    """A match gives the index of a signal's channel, and how to convert its values."""

    channel: int
    column: Column  # with the file's own spelling of the name


def parse_maps(texts: Iterable[str]) -> dict[Signal, str]:
    """Return the text after the = of each --map option, by signal. Raises InputError.

    That text can be read only once the file's names are known.
    """
    signals = {names.fold(signal): signal for signal in Signal}
    maps: dict[Signal, str] = {}
    for text in texts:
        typed, equals, column = text.partition("=")
        if not equals:
            raise InputError(f"--map {quoted(text)}: write SIGNAL=COLUMN, such as speed=Hoist.Rpm.")
        if (signal := signals.get(names.fold(typed))) is None:
            raise InputError(f"--map: {quoted(typed)} is no signal. {suggest(typed, Signal)}")
        if maps.setdefault(signal, column) != column:
            raise InputError(f"--map: {signal} is given twice. Keep one.")
    return maps


def match(
    table: TextTable, channels: Sequence[Channel], brake: str, given: Mapping[Signal, Column | str]
) -> dict[Signal, ChannelMatch]:
    """Return the channel of each signal: the one in `given`, or else one named after it.

    Raises InputError if a given column is missing or ambiguous, or if none holds the command.
    """
    matches: dict[Signal, ChannelMatch] = {}
    problems: list[str] = []
    for signal in Signal:
        try:
            if found := _match_signal(table, channels, brake, signal, given.get(signal)):
                matches[signal] = found
        except InputError as error:
            problems += error.problems
    if not problems and Signal.COMMAND not in matches:
        problems.append("no column holds the command. Name it with --map command=COLUMN.")
    if problems:
        listed = ", ".join(quoted(channel.name) for channel in channels[:_LISTED_NAMES])
        more = len(channels) - _LISTED_NAMES
        listed += f" and {more:,} more" if more > 0 else ""
        listed = listed or "only those of the time"
        problems.append(f"its columns are {listed}. {table.naming_hint}".strip())
        raise InputError(*(str(table.refusal(problem)) for problem in problems))
    _note_lookalikes(table, channels, matches, given)
    return matches


def _match_signal(
    table: TextTable,
    channels: Sequence[Channel],
    brake: str,
    signal: Signal,
    given: Column | str | None,
) -> ChannelMatch | None:
    if given is None:
        column = Column(column=signal)
        index = _find(channels, f"{brake}.{signal}")
        index = _find(channels, signal) if index is None else index
        if index is None or _is_optional_in_another_unit(channels[index], signal):
            return None
    else:
        column = _parse_column(channels, signal, given) if isinstance(given, str) else given
        if not column.column.strip():
            return None
        if (index := _find(channels, column.column)) is None:
            known = [channel.name for channel in channels]
            near = difflib.get_close_matches(
                column.column[:100], known, n=1, cutoff=0.65 if len(column.column) < 6 else 0.85
            )
            hint = f"Did you mean {quoted(near[0])}?" if near else f"Correct --map {signal}=COLUMN."
            raise InputError(f"there is no column {quoted(column.column)} for {signal}. {hint}")
    channel = channels[index]
    if channel.caveat:
        table.note(channel.caveat)
    update = {"column": channel.name, **_unit_scaling(table, channel, signal, column)}
    return ChannelMatch(index, column.model_copy(update=update))


def _is_optional_in_another_unit(channel: Channel, signal: Signal) -> bool:
    """Return whether to do without a column that nobody asked for, such as a torque in percent."""
    units = names.SIGNAL_UNITS.get(signal)
    if SIGNAL_TABLE[signal].essential or not units:
        return False
    return _unit_of(channel) in names.KNOWN_UNITS.difference(units)


def _unit_of(channel: Channel) -> str:
    return clean(channel.unit).strip("[]()-") or names.split_unit(channel.name)[1]


def _find(channels: Sequence[Channel], name: str) -> int | None:
    """Return the index of the channel of this name, by the strictest comparison that finds any.

    Returns None if none does, and raises InputError if several channels fit.
    """
    comparisons: tuple[tuple[Callable[[str], str], str], ...] = (
        (str, name.strip()),
        (clean, clean(name)),
        (names.fold, names.fold(name)),
        (names.stem, names.fold(name)),
    )
    for key, wanted in comparisons:
        found = [
            at for at, channel in enumerate(channels) if wanted and key(channel.name) == wanted
        ]
        if len(found) > 1:
            both = " and ".join(quoted(channels[at].name) for at in found[:2])
            raise InputError(
                f"{quoted(name)} fits both {both}. Give --map the exact name, or rename one."
            )
        if found:
            return found[0]
    return None


def _parse_column(channels: Sequence[Channel], signal: Signal, text: str) -> Column:
    """Read a name with keys after it, as in NAME,bit=3,invert, unless it is all one name."""
    keys: dict[str, object] = {}
    known = {clean(channel.name) for channel in channels}
    while clean(text) not in known and (modifier := _MODIFIER.fullmatch(text)):
        text, invert, key, number = modifier.groups()
        keys[invert or key] = bool(invert) or parse_number(number, f"--map {signal}: {key}")
    try:
        column = Column.model_validate({"column": text, **keys})
    except ValidationError as error:
        faults = [f"{fault['loc'][0]}: {fault['msg']}" for fault in error.errors()]
    else:
        if not (faults := column.misfits(signal)):
            return column
    raise InputError(*(f"--map {signal}: {fault}." for fault in faults))


def _unit_scaling(
    table: TextTable, channel: Channel, signal: Signal, column: Column
) -> dict[str, float]:
    units = names.SIGNAL_UNITS.get(signal)
    unit = _unit_of(channel)
    if (
        not units
        and unit not in _NO_UNITS
        and names.fold(column.column) != names.fold(channel.name)
    ):
        table.note(f"{quoted(channel.name)} was used as {signal}. To change that, pass --map.")
    if not units or not unit or column.model_fields_set & {"scale", "offset"}:
        return {}
    name, ours = quoted(channel.name), SIGNAL_TABLE[signal].unit
    if unit in units:
        scale, offset = units[unit]
        if (scale, offset) != (1, 0):
            table.note(f"{name} is marked {quoted(unit)}, and was converted to {ours}.")
        return {"scale": scale, "offset": offset}
    fix = f'--map "{signal}={channel.name},scale=FACTOR"'
    if unit in names.KNOWN_UNITS and len(unit) + (unit == "%") + bool(channel.unit) > 1:
        raise InputError(f"{name} is in {quoted(unit)}, but {signal} needs {ours}. Pass {fix}.")
    table.note(f"{name} is marked {quoted(unit)}, and was read as {ours}. If wrong, pass {fix}.")
    return {}


def _note_lookalikes(
    table: TextTable,
    channels: Sequence[Channel],
    matches: Mapping[Signal, ChannelMatch],
    given: Mapping[Signal, object],
) -> None:
    used = {found.channel for found in matches.values()}
    unused = [channel.name for at, channel in enumerate(channels) if at not in used]
    for signal, row in SIGNAL_TABLE.items():
        if not row.column_pattern or signal in matches or signal in given:
            continue
        for name in unused:
            folded = names.fold(name)
            misspelt = difflib.get_close_matches(folded[:40], [names.fold(signal)], cutoff=0.75)
            if misspelt or re.search(row.column_pattern, folded):
                table.note(
                    f"{quoted(name)} was not used. If it holds this brake's {signal}, pass"
                    f' --map "{signal}={name}".'
                )
                break
