"""Refuse a file that its survey shows to be wrong, and tell the user what is suspect."""

from collections.abc import Mapping, Sequence
from datetime import timedelta

from brakewatch.config.replay import Column
from brakewatch.dates import utc
from brakewatch.sources.recordings.spelling import quoted
from brakewatch.sources.recordings.survey import Survey, Values
from brakewatch.sources.recordings.table import TextTable
from brakewatch.sources.recordings.times import DAY_S
from brakewatch_models.signals import BOOLEAN_SIGNALS, Signal

MAX_SPAN_YEARS = 10
_YEAR_S = 365.25 * DAY_S
_FINE_STEP_S = 0.05  # losing one of two rows this close together changes no result
_CLOCK_CHANGE_MONTHS = (3, 4, 9, 10, 11)


def check_times(table: TextTable, found: Survey, on_change: bool) -> None:
    """Raise InputError if the times leap by years or lack their milliseconds.

    A few rows with the same time but other values only get a note.
    """
    step_s, line = found.longest_step
    if found.end_s - found.start_s > MAX_SPAN_YEARS * _YEAR_S or (
        step_s > _YEAR_S and not on_change
    ):
        raise table.refusal(
            f"the time leaps by {step_s / DAY_S:,.0f} days. If the clock was not yet set, delete"
            f" the rows before. A recording may span {MAX_SPAN_YEARS} years at most.",
            line,
        )
    if not found.conflicts:
        return
    rows = found.track.rows
    are_many = found.conflicts > max(2, rows / 20) or (found.repeats > rows / 3 and not on_change)
    if are_many and (found.usual_step_s or 1) >= _FINE_STEP_S:
        raise table.refusal(
            f"{found.repeats:,} of {rows:,} rows have the time of the row before, and values"
            " differ between them: the times lack their milliseconds, as after saving from a"
            " spreadsheet. Replay the original export or, if the rows are evenly spaced, pass"
            " --interval-ms.",
            found.first_conflict_line,
        )
    table.note(
        f"Line {found.first_conflict_line} has the time of the row before, but other values. In"
        f" such cases ({found.conflicts:,}) the later row was used."
    )


def check_values(
    table: TextTable, found: Survey, columns: Mapping[Signal, Column], held: bool
) -> None:
    """Note gaps and odd values in each signal. Raises InputError if one has no good reading."""
    for at, (signal, values) in enumerate(zip(found.track.signals, found.values, strict=True)):
        column, name = columns[signal], quoted(columns[signal].column)
        if values.faulty:
            table.note(
                f"{name} is of bad quality in {values.faulty:,} of its rows."
                f" In {values.first_fault}."
            )
        elif values.low > values.high:
            fix = (
                "Export it again" if signal is Signal.COMMAND else f"Leave it out: --map {signal}="
            )
            raise table.refusal(f"{name} has no good reading of {signal}. {fix}")
        holds = held or found.is_sparse(at)
        if holds and values.empty:
            table.note(f"An empty cell of {name} was read as no change.")
        if missing := values.bad + (0 if holds else values.empty):
            where = "" if holds and values.empty else f", first in line {values.first_missing_line}"
            table.note(f"{name} has no good reading in {missing:,} of its rows{where}.")
        if signal in BOOLEAN_SIGNALS and (column.bit, column.above) == (None, None):
            _check_levels(table, signal, column, values)


def _check_levels(table: TextTable, signal: Signal, column: Column, values: Values) -> None:
    """Refuse a number that 0 cannot part into true and false, and note one that it may not."""
    ends = {values.low, values.high}
    if (ends <= {0, 1} or ends <= {0, -1}) and not values.has_fractions:
        return
    seen = f"{quoted(column.column)} runs from {values.low:g} to {values.high:g}"
    middle = float(f"{(values.low + values.high) / 2:.2g}")
    fix = (
        f'If it is a measured level, pass --map "{signal}={column.column},'
        f'above={middle:g}". If it is a status word, pass'
        f' --map "{signal}={column.column},bit=N".'
    )
    has_noise = values.has_fractions and values.least < max(map(abs, ends)) / 2
    has_noise |= -values.high / 20 < values.low < 0
    if len(ends) > 1 and (has_noise or not values.has_zero):
        raise table.refusal(f"{seen}, and all but exactly 0 would be read as true. {fix}")
    table.note(f"{seen}, and all but 0 was read as true. {fix}")


def check_local_clock(table: TextTable, surveys: Sequence[Survey]) -> None:
    """Add a note if times without a zone span a night on which the clocks may have changed.

    Without a zone, a change to or from summer time cannot be told from a pause.
    """
    start = utc(min(found.start_s for found in surveys))
    end = utc(max(found.end_s for found in surveys))
    sunday = start.replace(hour=0, minute=0, second=0) + timedelta(days=6 - start.weekday())
    while sunday <= end:
        in_the_night = start < sunday + timedelta(hours=4) and end - start > timedelta(minutes=59)
        if sunday.month in _CLOCK_CHANGE_MONTHS and in_the_night:
            table.note(
                "The times have no zone. If the clocks changed for daylight saving during the"
                " recording, durations are an hour off there: pass the zone, as in --timezone"
                " Europe/Berlin."
            )
            return
        sunday += timedelta(days=7)
