"""Open a recording: recognise its layout, and read and check the whole file."""

import math
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import tzinfo
from itertools import islice, pairwise
from pathlib import Path

import numpy as np

from brakewatch.config.replay import Column
from brakewatch.sources.recordings import import_checks, sampling
from brakewatch.sources.recordings.layouts.codesys import CodesysTrace
from brakewatch.sources.recordings.layouts.header import find_header
from brakewatch.sources.recordings.layouts.layout import Layout
from brakewatch.sources.recordings.layouts.siemens import SiemensDataLog
from brakewatch.sources.recordings.layouts.tag_rows import TagRows
from brakewatch.sources.recordings.layouts.twincat import TwinCatScope
from brakewatch.sources.recordings.layouts.wide import Wide
from brakewatch.sources.recordings.layouts.wincc import WinCc
from brakewatch.sources.recordings.matching import match
from brakewatch.sources.recordings.options import ReadOptions
from brakewatch.sources.recordings.spelling import quoted
from brakewatch.sources.recordings.survey import Survey, survey
from brakewatch.sources.recordings.table import Progress, TextTable
from brakewatch.sources.recordings.tracks import Block, Track
from brakewatch_models.signals import Sample, Signal

_SPOOL_IN_MEMORY_BYTES = 8_000_000
_SLOWEST_SCAN_S = 1.0  # longer pauses in an on-change file tell nothing of its scan
_FASTEST_SCAN_S = 0.001


@dataclass(frozen=True)
class Recording:
    """A recording holds what is known of a checked file, and its samples, to be read once."""

    layout: str
    rows: int
    columns: Mapping[Signal, Column]
    ranges: Mapping[Signal, tuple[float, float]]  # the lowest and highest reading of each number
    start_s: float | None  # since 1970: in UTC if there is a zone, else on the file's own clock
    zone: tzinfo | None
    duration_s: float
    period_s: float
    on_change: bool
    longest_step: tuple[float, int]  # and the line that ends it
    notes: list[str]
    samples: Iterator[Sample]  # their times count from the first row
    origin_s: float = 0.0  # of that row on the file's own clock, with or without dates


@contextmanager
def open_recording(
    path: Path,
    brake: str,
    given: Mapping[Signal, Column | str],
    options: ReadOptions,
    progress: Progress = lambda task, share: None,
) -> Iterator[Recording]:
    """Read and check the file, and yield one brake's recording. Raises InputError.

    `given` names the columns of signals. The samples can be read only inside the `with` block.
    """
    table = TextTable(path, options, progress)
    layout = _recognise(table)
    matches = match(table, layout.channels, brake, given)
    columns = {signal: found.column for signal, found in matches.items()}
    with tempfile.SpooledTemporaryFile(_SPOOL_IN_MEMORY_BYTES) as spool:
        tracks, dated, zone = layout.read({s: found.channel for s, found in matches.items()}, spool)
        table.note_broken_rows()
        for track in tracks:
            if not track.rows:
                name = quoted(columns[track.signals[0]].column)
                raise table.refusal(f"{name} has no rows of data. Export the recording again.")
        if options.interval_s:
            tracks = [track.remade(_evenly(table, track, options.interval_s)) for track in tracks]
        surveys = [survey(track, columns) for track in tracks]
        on_change = _is_on_change(table, layout, surveys)
        for found in surveys:
            import_checks.check_times(table, found, on_change)
            import_checks.check_values(table, found, columns, on_change)
        if dated and zone is None:
            import_checks.check_local_clock(table, surveys)
        start_s = min(found.start_s for found in surveys)
        duration_s = max(found.end_s for found in surveys) - start_s
        pace, period_s = _pace(table, surveys, columns, on_change)
        yield Recording(
            layout=layout.title,
            rows=max(track.rows for track in tracks)
            if isinstance(layout, TwinCatScope)
            else sum(track.rows for track in tracks),
            columns=columns,
            ranges=_ranges(surveys, columns),
            start_s=start_s if dated else None,
            zone=zone,
            duration_s=duration_s,
            period_s=period_s,
            on_change=on_change,
            longest_step=surveys[pace].longest_step,
            notes=table.notes,
            origin_s=start_s,
            samples=_samples(surveys, columns, pace, period_s, on_change),
        )


def _recognise(table: TextTable) -> Layout:
    if layout := CodesysTrace.recognise(table) or TwinCatScope.recognise(table):
        if table.options.where:
            raise table.refusal(
                f"a {layout.title} has no column to pick rows by. Leave --where out."
            )
        return layout
    header = find_header(table)
    return (
        WinCc.recognise(header)
        or TagRows.recognise(header)
        or SiemensDataLog.recognise(header)
        or Wide(header)
    )


def _evenly(table: TextTable, track: Track, interval_s: float) -> Iterator[Block]:
    start_s = next(track.blocks()).times[0]
    done = 0
    for block in track.blocks():
        yield block._replace(times=start_s + (done + np.arange(len(block.times))) * interval_s)
        done += len(block.times)
    table.note(f"The rows were taken to be {1000 * interval_s:g} ms apart, whatever their times.")


def _is_on_change(table: TextTable, layout: Layout, surveys: Sequence[Survey]) -> bool:
    if table.options.on_change is not None:
        return table.options.on_change
    if layout.on_change:
        return not _is_cyclic_after_all(table, surveys)
    for found in surveys:
        signals = found.track.signals
        is_sparse = Signal.COMMAND in signals and found.is_sparse(signals.index(Signal.COMMAND))
        # A life bit changes a word in every row, but at the steady pace of a cyclic log.
        changes = found.signal_changes if found.is_regular(exceptions=0.1) else found.changes
        if is_sparse or 2 * changes >= found.track.rows:
            table.note(
                "Values seem to be written only when they change, so each was held until the"
                " next. If pauses are outages, pass --cyclic."
            )
            return True
    return False


def _is_cyclic_after_all(table: TextTable, surveys: Sequence[Survey]) -> bool:
    """Return whether the command is repeated at a steady pace, and no other tag pauses longer."""
    command = next(found for found in surveys if Signal.COMMAND in found.track.signals)
    step_s, pause_s = command.usual_step_s or math.inf, command.longest_step[0]
    is_cyclic = (
        step_s <= 1.1 * _SLOWEST_SCAN_S
        and 2 * command.signal_changes < command.track.rows
        and all(
            found.is_regular(exceptions=0.002)
            and max(found.longest_step[0], command.end_s - found.end_s)
            <= pause_s + 2 * (found.usual_step_s or 0)
            for found in surveys
        )
    )
    if is_cyclic and pause_s > _SLOWEST_SCAN_S:
        table.note(
            "The tags are written at a steady pace, changed or not, so a pause is an outage."
        )
    return is_cyclic


def _pace(
    table: TextTable, surveys: Sequence[Survey], columns: Mapping[Signal, Column], on_change: bool
) -> tuple[int, float]:
    """Return the index of the track that samples follow, and the time between two samples."""
    quick = [
        at
        for at, found in enumerate(surveys)
        if sampling.QUICK_SIGNALS.intersection(found.track.signals)
    ]
    first_s = min(found.start_s for found in surveys)
    late = max(quick, key=lambda at: surveys[at].start_s)
    if (wait_s := surveys[late].start_s - first_s) > _SLOWEST_SCAN_S:
        name = quoted(columns[surveys[late].track.signals[0]].column)
        table.note(f"The first {wait_s:,.1f} s were not evaluated: {name} has no value until then.")
    leader = Signal.SPEED if Signal.SPEED in columns else Signal.COMMAND
    pace = next(at for at in quick if leader in surveys[at].track.signals)
    if on_change:
        return pace, _scan_s(surveys, columns, pace)
    steps_s = {at: step_s for at in quick if (step_s := surveys[at].usual_step_s)}
    if len(steps_s) < len(quick):
        raise table.refusal("a signal was read at one moment only. Record for longer.")
    slowest = max(steps_s, key=lambda at: steps_s[at])
    pace = slowest if steps_s[slowest] > 1.5 * steps_s[pace] else pace
    return pace, max(round(steps_s[pace], 6), 1e-6)


def _scan_s(surveys: Sequence[Survey], columns: Mapping[Signal, Column], pace: int) -> float:
    """Return the scan period of an on-change file's source, as its quickest changes show it."""
    steps_s = surveys[pace].steps_s
    if Signal.SPEED not in columns:
        times_s = sorted(
            time_s
            for found in surveys
            for block in islice(found.track.blocks(), 10)
            for time_s in block.times.tolist()
        )
        steps_s = sorted(b - a for a, b in pairwise(times_s) if b - a > sampling.SAME_SCAN_S)
    short_s = [step_s for step_s in steps_s if step_s < _SLOWEST_SCAN_S]
    return (
        max(round(short_s[len(short_s) // 4], 6), _FASTEST_SCAN_S) if short_s else _SLOWEST_SCAN_S
    )


def _ranges(
    surveys: Sequence[Survey], columns: Mapping[Signal, Column]
) -> dict[Signal, tuple[float, float]]:
    ranges = {}
    for found in surveys:
        for signal, values in zip(found.track.signals, found.values, strict=True):
            ends = [columns[signal].scaled(signal, raw) or 0 for raw in (values.low, values.high)]
            ranges[signal] = min(ends), max(ends)
    return ranges


def _samples(
    surveys: Sequence[Survey],
    columns: Mapping[Signal, Column],
    pace: int,
    period_s: float,
    on_change: bool,
) -> Iterator[Sample]:
    start_s = min(found.start_s for found in surveys)
    streams = [sampling.track_samples(found, columns, start_s, on_change) for found in surveys]
    samples = streams[0]
    if len(streams) > 1:
        samples = sampling.merged(surveys, streams, pace, period_s, on_change)
    return sampling.with_held_values(samples, period_s) if on_change else samples
