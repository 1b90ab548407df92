"""Read dates in their many spellings, and find whether the day or the month comes first."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from functools import cached_property

from brakewatch.sources.recordings import spelling
from brakewatch.sources.recordings.options import DateOrder
from brakewatch.sources.recordings.table import TextTable
from brakewatch_models.errors import InputError

SPREADSHEET_EPOCH_DAY = -25569  # 1899-12-30, in days since 1970
_EPOCH = date(1970, 1, 1).toordinal()
_MONTH_STARTS = (
    "jan jän ene gen", "feb fév fev", "mar mär mrz mrt", "apr avr abr", "may mai mag mei",
    "jun juin giu", "jul juil lug", "aug aoû ago", "sep set", "oct okt ott out", "nov",
    "dec dez déc dic",
)  # fmt: skip
_MONTHS = {start: n for n, starts in enumerate(_MONTH_STARTS, 1) for start in starts.split()}
_NUMERIC = re.compile(r"(?:l?dt?#)?(\d{1,4})\s?([-./年])\s?(\d\d?)\s?[-./月]\s?(\d{1,4})[.日]?")
_IN_TEXT = re.compile(r"(?<!\d)(\d\d?)[-/](\d\d?)[-/]\d\d")
_SERIAL_OR_COMPACT = re.compile(r"(\d{5})(?:[.,]0*)?|(\d{4})(\d\d)(\d\d)")


class Days:
    """Read the dates of one column as numbers of days.

    `all_cells` goes through the whole column, and is called only if a date is ambiguous.
    """

    def __init__(self, table: TextTable, all_cells: Callable[[], Iterable[Iterable[str]]]) -> None:
        self._table = table
        self._all_cells = all_cells

    def since_1970(self, text: str, line: int) -> int | None:
        """Return the days from 1970 to this date, or None if the text is no date.

        Raises InputError if nothing settles whether the day or the month comes first.
        """
        text = spelling.clean(text)
        try:
            if numeric := _NUMERIC.fullmatch(text):
                day = self._from_numbers(numeric, line)
            elif (bare := _SERIAL_OR_COMPACT.fullmatch(text)) is None:
                day = _from_words(text)
            elif bare[1]:
                return SPREADSHEET_EPOCH_DAY + int(bare[1])
            else:
                day = date(int(bare[2]), int(bare[3]), int(bare[4]))
        except InputError:
            raise
        except (ValueError, OverflowError):
            return None
        return day.toordinal() - _EPOCH if 1899 <= day.year <= 2400 else None

    def _from_numbers(self, numeric: re.Match[str], line: int) -> date:
        first, separator, middle, last = numeric.groups()
        order = DateOrder.YMD if len(first) == 4 else self._table.options.date_order
        if order is None:
            order = DateOrder.DMY if separator == "." else self._order_shown
            if order is None and first.lstrip("0") != middle.lstrip("0"):
                raise self._table.refusal(
                    f"in {spelling.quoted(numeric[0])} the day or the month may come first, and no"
                    " other date settles it. Pass --date-order dmy or --date-order mdy.",
                    line,
                )
            if len(last) <= 2:
                self._table.note(
                    "The dates have two-digit years, which were taken to come last. If they come"
                    " first, pass --date-order ymd."
                )
        parts = dict(zip(order or DateOrder.DMY, (first, middle, last), strict=True))
        return date(_year(parts["y"]), int(parts["m"]), int(parts["d"]))

    @cached_property
    def _order_shown(self) -> DateOrder | None:
        for cells in self._all_cells():
            for first, second in dict.fromkeys(_IN_TEXT.findall("\n".join(cells))):
                if (int(first) > 12) != (int(second) > 12):
                    return DateOrder.DMY if int(first) > 12 else DateOrder.MDY
        return None


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < 69 else 1900)


def _from_words(text: str) -> date:
    """Read a date such as '17-Mar-26' or 'Tuesday, March 17, 2026', or raise ValueError.

    The last word that looks like a month is taken, since a weekday comes before the month.
    """
    months = [
        _MONTHS.get(word[:4], _MONTHS.get(word[:3])) for word in re.findall(r"[^\W\d]+", text)
    ]
    *_, month = filter(None, months)
    day, year = re.findall(r"\d+", text)
    if len(day) == 4:
        day, year = year, day
    return date(_year(year), month, int(day))
