"""Find out whether a table holds the rows of several machines, which must not be merged."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

from brakewatch.sources.recordings import names, spelling
from brakewatch.sources.recordings.layouts.header import Header
from brakewatch.sources.recordings.table import Columns
from brakewatch.sources.recordings.tracks import Numbers

_MAX_SERIES = 1000
_LISTED_SERIES = 10
_NAMES_A_SOURCE = re.compile(
    r"(machine|maschine|device|asset|equipment|axis|line|station|crane|host|plc|unit|site)"
    r"(id|no|nr|number|name)?|(brake|drive|motor|hoist|lift|source)(id|no|nr|number)|id"
)
_DESCRIBES_A_ROW = re.compile(
    r"(value|quality|status).*|table|result|.*(value|wert|quality|state|status|comment|kommentar"
    r"|remark|note|annotation|description|text|message|event|reason|marker|flag|user|operator|mode"
    r"|batch|shift|recipe|count|index)s?"
)


@dataclass
class _Series:
    start_s: float = math.inf
    end_s: float = -math.inf
    rows: int = 0
    runs: int = 0


class SeriesCheck:
    """Watch the columns that may say where a row comes from, such as a machine's name."""

    def __init__(
        self, header: Header, used: Collection[int | None], is_one_tag_a_row: bool
    ) -> None:
        self._header = header
        self._is_one_tag_a_row = is_one_tag_a_row
        chosen = {names.fold(name) for name, _ in header.table.options.where}
        # By column, tag and cell.
        self._series: dict[int, dict[str, dict[str, _Series]]] = {
            at: {}
            for at, name in enumerate(map(names.fold, header.names))
            if name and at not in used and name not in chosen and self._may_name_series(at, name)
        }
        self._last_cell: dict[tuple[int, str], str] = {}

    def take(self, columns: Columns, tags: Sequence[str], times_s: Numbers) -> None:
        """Add a block of rows, with the tag and the time of each."""
        for at, by_tag in list(self._series.items()):
            for tag, cell, time_s in zip(tags, columns.cells[at], times_s.tolist(), strict=False):
                if not (cell := cell.strip()):
                    continue
                known = by_tag.setdefault(tag, {})
                series = known.get(cell) or known.setdefault(cell, _Series())
                series.rows += 1
                series.start_s, series.end_s = (
                    min(series.start_s, time_s),
                    max(series.end_s, time_s),
                )
                if self._last_cell.get((at, tag)) != cell:
                    self._last_cell[at, tag] = cell
                    series.runs += 1
            if any(len(known) > _MAX_SERIES for known in by_tag.values()):
                del self._series[at]

    def finish(self) -> None:
        """Raise InputError if series run side by side, and add a note if they follow each other."""
        for at, by_tag in self._series.items():
            for known in by_tag.values():
                if not 1 < len(known) < sum(series.rows for series in known.values()):
                    continue
                name, table = self._header.names[at], self._header.table
                found = (
                    f"column {spelling.quoted(name)} tells {len(known)} series apart:"
                    f" {', '.join(map(spelling.quoted, list(known)[:_LISTED_SERIES]))}"
                )
                fix = f'pick one, as in --where "{name}={next(iter(known))}"'
                spans = sorted((series.start_s, series.end_s) for series in known.values())
                if not any(later[0] < earlier[1] for earlier, later in pairwise(spans)):
                    table.note(
                        f"The {found}. They were joined. If they are of several brakes, {fix}."
                    )
                elif self._is_one_tag_a_row or _run_side_by_side(known.values()):
                    raise table.refusal(
                        f"the {found}. To go on, {fix}. If all are of one brake, pass"
                        f' --where "{name}=*".'
                    )

    def _may_name_series(self, column: int, name: str) -> bool:
        cells = self._header.cells(column)
        if _DESCRIBES_A_ROW.fullmatch(name):
            return False
        if self._is_one_tag_a_row or _NAMES_A_SOURCE.fullmatch(name):
            return all(cell.isdigit() or not spelling.is_data(cell) for cell in cells)
        return bool(cells) and all(map(spelling.is_text, cells))


def _run_side_by_side(all_series: Collection[_Series]) -> bool:
    """Return whether the series' rows stand in groups or take turns, as no machine's states do."""
    *_, second, first = sorted(all_series, key=lambda series: series.rows)
    takes_turns = 2 * second.runs > second.rows > first.rows / 20
    return takes_turns or all(series.runs == 1 for series in all_series)
