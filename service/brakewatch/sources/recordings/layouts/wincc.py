"""Read the tag log of a WinCC panel or runtime, which has one tag a row."""

from datetime import tzinfo

from brakewatch.sources.recordings import spelling
from brakewatch.sources.recordings.layouts.header import Header
from brakewatch.sources.recordings.layouts.tag_rows import TagRows
from brakewatch.sources.recordings.matching import Channel
from brakewatch.sources.recordings.table import Columns
from brakewatch.sources.recordings.times import DAY_S, SPREADSHEET_EPOCH_S, CountedTimes
from brakewatch.sources.recordings.tracks import Numbers

_NAMES = ("varname", "varvalue", "validity", "timems")


class WinCc(TagRows):
    """In this layout a tag is written at each logging cycle, not only when it changes."""

    title = "WinCC"
    on_change = False

    @classmethod
    def recognise(cls, header: Header) -> "WinCc | None":
        """Return a reader if the table has WinCC's column names, and otherwise None."""
        tag, value, validity, time = (header.find({name}) for name in _NAMES)
        if tag is None or value is None or (validity is None and time is None):
            return None
        return cls(header, tag, value, validity)

    def _find_times(self) -> set[int]:
        place = self._header.find({"timems"})
        if place is None:
            raise self._table.refusal(
                "the column Time_ms is missing, and TimeString has whole seconds only. Replay the"
                " log as WinCC wrote it."
            )
        self._time = place
        # In spite of its name it counts millionths of a day.
        self._clock = CountedTimes(self._table, "Time_ms", DAY_S / 1e6, SPREADSHEET_EPOCH_S)
        # WinCC has no column that could tell one machine from another.
        return set(range(len(self._header.names)))

    def _read_times(self, columns: Columns) -> Numbers:
        return self._clock.read(columns.cells[self._time], columns.lines)

    def _calendar(self) -> tuple[bool, tzinfo | None]:
        return True, self._clock.zone

    def _find_tags(self) -> list[Channel]:
        return [tag for tag in super()._find_tags() if not tag.name.startswith("$RT_")]

    def _is_good(self, quality: str) -> bool | None:
        codes = spelling.readings(quality).values()
        return 1 in codes if codes else None
