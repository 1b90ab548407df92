"""Read a historian's export, which has one tag a row, most often written when it changes."""

import math
from collections.abc import Mapping, Sequence
from datetime import tzinfo
from typing import IO

from brakewatch.sources.recordings import names, spelling
from brakewatch.sources.recordings.layouts.header import Header
from brakewatch.sources.recordings.layouts.layout import Contents, signals_by_channel
from brakewatch.sources.recordings.layouts.series import SeriesCheck
from brakewatch.sources.recordings.layouts.time_columns import TimeColumns
from brakewatch.sources.recordings.matching import Channel
from brakewatch.sources.recordings.numbers import NumberColumn
from brakewatch.sources.recordings.ordering import in_order
from brakewatch.sources.recordings.table import Columns
from brakewatch.sources.recordings.tracks import Block, Numbers, Track
from brakewatch_models.signals import Signal

MAX_TAGS = 100_000
_TAG_NAMES = (
    "tag", "tagname", "tagpath", "variable", "variablename", "varname", "signal", "signalname",
    "nodeid", "item", "itemid", "itemname", "point", "pointname", "datapoint", "channel", "field",
    "path", "name", "tagid", "messstelle",
)  # fmt: skip
_VALUE_NAMES = ("value", "val", "varvalue", "tagvalue", "realvalue", "wert", "valeur", "valor")
_QUALITY_NAMES = ("opcquality", "quality", "qualitycode", "statuscode", "qualität", "status")
_UNIT_NAMES = ("unit", "units", "uom", "engunits", "einheit")
_GOOD_WORDS = ("good", "ok", "gut", "valid")
_BAD_WORDS = ("bad", "uncertain", "error", "invalid", "stale", "questionable", "schlecht")
_OPC_GOOD = 0xC0


class TagRows:
    """In this layout each row has a time, a tag's name, its value and perhaps a quality."""

    title = "one tag a row"
    on_change = True

    def __init__(self, header: Header, tag: int, value: int, quality: int | None) -> None:
        self._header = header
        self._table = header.table
        self._tag, self._value, self._quality = tag, value, quality
        self._codes: set[float] = set()
        self._time_places = self._find_times()
        self.channels = self._find_tags()

    @classmethod
    def recognise(cls, header: Header) -> "TagRows | None":
        """Return a reader if the table has columns for a tag and a value, and otherwise None."""
        tag, value, quality = (
            next((at for name in spellings if (at := header.find({name})) is not None), None)
            for spellings in (_TAG_NAMES, _VALUE_NAMES, _QUALITY_NAMES)
        )
        if tag is not None and {names.fold(cell) for cell in header.cells(tag)} == {"value"}:
            tag = header.find({"measurement"}) or tag  # as InfluxDB has a series of one field
        return None if tag is None or value is None else cls(header, tag, value, quality)

    def read(self, wanted: Mapping[Signal, int], spool: IO[bytes]) -> Contents:
        """Read each wanted tag into a track of its own. A value of bad quality becomes NaN."""
        tracks = {
            self.channels[channel].name: Track(spool, signals)
            for channel, signals in signals_by_channel(wanted).items()
        }
        numbers = {tag: NumberColumn(self._table, tag) for tag in tracks}
        used = {self._tag, self._value, self._quality, *self._time_places}
        series = SeriesCheck(self._header, used, is_one_tag_a_row=True)
        for columns in self._header.columns():
            columns = columns.picked([tag.strip() in tracks for tag in columns.cells[self._tag]])
            if not columns.lines:
                continue
            tags = list(map(str.strip, columns.cells[self._tag]))
            times, values = self._read_times(columns), self._good_values(columns)
            series.take(columns, tags, times)
            for tag, track in tracks.items():
                if rows := [at for at, other in enumerate(tags) if other == tag]:
                    lines = [columns.lines[at] for at in rows]
                    readings = numbers[tag].read([values[at] for at in rows], lines)
                    track.add(Block.of(lines, times[rows], [readings] * len(track.signals)))
        series.finish()
        dated, zone = self._calendar()
        # On a local clock, rows that seem out of order may be those after it went back.
        may_sort = self.on_change and zone is not None
        ordered = [in_order(self._table, track, may_sort) for track in tracks.values()]
        return Contents(ordered, dated, zone)

    def _find_times(self) -> set[int]:
        others = {at for at in (self._tag, self._value, self._quality) if at is not None}
        self._times = TimeColumns(self._header, others)
        return self._times.places

    def _read_times(self, columns: Columns) -> Numbers:
        return self._times.read(columns)

    def _calendar(self) -> tuple[bool, tzinfo | None]:
        clock = self._times.clock
        return (clock.dated, clock.zone) if clock else (False, None)

    def _find_tags(self) -> list[Channel]:
        units: dict[str, str] = {}
        unit = self._header.find(_UNIT_NAMES)
        for _, cells in self._header.columns("Looking for the tags"):
            tags = list(map(str.strip, cells[self._tag]))
            units.update(
                dict.fromkeys(tags, "") if unit is None else zip(tags, cells[unit], strict=True)
            )
            if len(units) > MAX_TAGS:
                raise self._table.refusal(f"it has over {MAX_TAGS:,} tags. Export fewer.")
            if self._quality is not None and len(self._codes) < 1000:
                for cell in set(cells[self._quality]):
                    self._codes.update(spelling.readings(cell).values())
        return [Channel(tag, unit) for tag, unit in units.items() if tag]

    def _good_values(self, columns: Columns) -> Sequence[str]:
        values = columns.cells[self._value]
        if self._quality is None:
            return values
        qualities = columns.cells[self._quality]
        is_good = {cell: self._is_good(cell) for cell in set(qualities)}
        if all(is_good.values()):
            return values
        for cell, line in zip(qualities, columns.lines, strict=True):
            if is_good[cell] is None:
                self._table.broken(line, f"the quality {spelling.quoted(cell)} is not Good or Bad")
        return [cell if is_good[q] else "NaN" for cell, q in zip(values, qualities, strict=True)]

    def _is_good(self, quality: str) -> bool | None:
        word = names.fold(quality)
        if not word or word.startswith(_GOOD_WORDS):
            return True
        if word.startswith(_BAD_WORDS):
            return False
        code = next(iter(spelling.readings(quality).values()), None)
        if code is None or not math.isfinite(code):
            return None
        # Zero is bad in classic OPC and good in OPC UA, so the file's other codes must tell.
        if any(
            _OPC_GOOD <= other < 0x10000 and int(other) & _OPC_GOOD == _OPC_GOOD
            for other in self._codes
        ):
            return int(code) & _OPC_GOOD == _OPC_GOOD
        good = 1 if self._codes <= {0, 1} and 1 in self._codes else 100 if 100 in self._codes else 0
        self._table.note(
            f"A quality of {good} was taken as good, and other numbers as bad. If that is wrong,"
            " replace the numbers by Good and Bad."
        )
        return code == good
