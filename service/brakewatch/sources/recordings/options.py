"""Define what a user can tell us where a file is ambiguous."""

from dataclasses import dataclass
from datetime import tzinfo
from enum import StrEnum

ANY = "*"  # as a value of --where, it takes all rows as one series


class TimeUnit(StrEnum):
    """These are the units in which a column of numbers can count time."""

    S = "s"
    MS = "ms"
    US = "us"
    NS = "ns"
    MIN = "min"
    H = "h"
    DAYS = "days"


class DateOrder(StrEnum):
    """These are the orders in which a date can give its day, month and year."""

    DMY = "dmy"
    MDY = "mdy"
    YMD = "ymd"


class DecimalMark(StrEnum):
    """These are the signs that can stand before a number's fraction."""

    POINT = "point"
    COMMA = "comma"


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """These options say how to read a recording. None leaves the matter to the file."""

    time_column: str | None = None
    time_unit: TimeUnit | None = None
    date_order: DateOrder | None = None
    timezone: tzinfo | None = None
    interval_s: float | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    on_change: bool | None = None
    skip_broken_rows: bool = False
    where: tuple[tuple[str, str], ...] = ()  # a column, and the cell of the rows to be read
