"""Read plain traces and spreadsheets, with a row for each moment and a column for each signal."""

from collections.abc import Collection, Mapping, Sequence
from typing import IO

from brakewatch.sources.recordings.layouts.header import Header
from brakewatch.sources.recordings.layouts.layout import Contents
from brakewatch.sources.recordings.layouts.series import SeriesCheck
from brakewatch.sources.recordings.layouts.time_columns import TimeColumns
from brakewatch.sources.recordings.matching import Channel
from brakewatch.sources.recordings.numbers import EMPTY, NumberColumn
from brakewatch.sources.recordings.ordering import in_order
from brakewatch.sources.recordings.tracks import Block, Track
from brakewatch_models.signals import Signal


class Wide:
    """In this layout all signals share one time column."""

    title = "one column a signal"
    on_change = False

    def __init__(self, header: Header, extras: Sequence[int] = ()) -> None:
        """Find the time and the channels. A track carries the `extras` after its signals."""
        self._header = header
        self._extras = extras
        self._times = TimeColumns(header, extras)
        taken: Collection[int] = self._times.places.union(extras)
        self._places = [at for at, name in enumerate(header.names) if name and at not in taken]
        self.channels = [Channel(header.names[at], header.units[at]) for at in self._places]

    def read(self, wanted: Mapping[Signal, int], spool: IO[bytes]) -> Contents:
        """Read the wanted columns into one track. Raises InputError for bad data."""
        header = self._header
        places = [*(self._places[channel] for channel in wanted.values()), *self._extras]
        numbers = {at: NumberColumn(header.table, header.names[at], EMPTY) for at in places}
        track = Track(spool, list(wanted))
        needed = [*self._times.places, *places]
        series = SeriesCheck(header, needed, is_one_tag_a_row=False)
        for columns in header.columns():
            if not all(map(str.strip, columns.cells[needed[0]])):
                # Rows that only hold a remark beside the table.
                rows = zip(*(columns.cells[at] for at in needed), strict=True)
                columns = columns.picked([bool("".join(row).strip()) for row in rows])
            if not columns.lines:
                continue
            times = self._times.read(columns)
            series.take(columns, [""] * len(times), times)
            values = {at: numbers[at].read(columns.cells[at], columns.lines) for at in numbers}
            track.add(Block.of(columns.lines, times, [values[at] for at in places]))
        series.finish()
        clock = self._times.clock
        tracks = [self._in_order(track)]
        return Contents(tracks, clock.dated, clock.zone) if clock else Contents(tracks)

    def _in_order(self, track: Track) -> Track:
        return in_order(self._header.table, track, may_sort=False)
