"""Read filters and pages from a URL's query, and write them back into links."""

import math
from collections.abc import Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar
from urllib.parse import urlencode

from brakewatch import wording
from brakewatch.outputs.alarm_filter import AlarmFilter
from brakewatch.outputs.web.refusals import HttpError
from brakewatch.snapshot import Snapshot
from brakewatch.typed_period import parse_period

Query = Mapping[str, str]
Row = TypeVar("Row")

MAX_LIMIT = 1000
PAGE_ROWS = 50
FILTER_KEYS = ("area", "brake", "alarm", "class")  # in the order of `AlarmFilter`


class PageLink:
    """A link is a page's address, from which that of another filter or page is made."""

    def __init__(self, path: str, query: Query, keys: Sequence[str]) -> None:
        self.path = path
        self.query = {key: query.get(key, "").strip()[:100] for key in keys}

    def __call__(self, **changes: object) -> str:
        """Return the URL with these parameters changed. Empty ones are left out."""
        kept = {key: value for key, value in (self.query | changes).items() if value}
        return f"{self.path}?{urlencode(kept)}".rstrip("?")


class Page(Generic[Row]):
    """A page is one part of a long list. Its number is None if it holds all, for printing."""

    def __init__(self, rows: list[Row], typed_number: str) -> None:
        self.matches = len(rows)
        self.count = max(1, math.ceil(len(rows) / PAGE_ROWS))
        wanted = int(typed_number[:9]) if typed_number.isdecimal() else 1
        number = min(max(wanted, 1), self.count)
        self.number = None if typed_number == "all" else number
        start = (number - 1) * PAGE_ROWS
        self.rows = rows if self.number is None else rows[start : start + PAGE_ROWS]


class Choices(NamedTuple):
    """These are the areas and the brakes that a filter offers, in natural order."""

    areas: list[str]
    brakes: list[str]


def areas_by_brake(snapshot: Snapshot) -> dict[str, str]:
    """Return the area of each brake, which is empty where it has none."""
    return {name: status.brake.area for name, status in snapshot.brakes.items()}


def choices(snapshot: Snapshot) -> Choices:
    """Return what the filters of this plant can offer."""
    areas = set(areas_by_brake(snapshot).values()) - {""}
    return Choices(*(sorted(it, key=wording.natural_order) for it in (areas, snapshot.brakes)))


def alarm_filter(query: Query) -> AlarmFilter:
    """Return the filter that `area`, `brake`, `alarm` and `class` describe."""
    return AlarmFilter(*(query.get(key, "") for key in FILTER_KEYS))


def period_s(query: Query) -> tuple[float, float]:
    """Return the period from `from` to `to`. Raises InputError for a bad date."""
    return parse_period(query.get("from"), query.get("to"), ("From", "To"))


def before_id(query: Query) -> int | None:
    """Return the id before which a page of older rows begins, or None for the newest rows."""
    typed = query.get("before", "")
    if typed and not (typed.isdecimal() and len(typed) <= 18):
        raise HttpError(400, "before: give the number that the page of newer rows names.")
    return int(typed) if typed else None


def limit(query: Query) -> int:
    """Return how many rows a program asks for. Raises HttpError for a bad number."""
    typed = query.get("limit", "100")
    if not (typed.isdecimal() and len(typed) < 9 and 1 <= int(typed) <= MAX_LIMIT):
        raise HttpError(400, f"limit: write a whole number from 1 to {MAX_LIMIT}.")
    return int(typed)
