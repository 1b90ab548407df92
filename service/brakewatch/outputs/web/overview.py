"""Choose which brakes the overview lists, and in which order."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain
from urllib.parse import urlencode

from brakewatch.snapshot import Snapshot
from brakewatch_models.alarms import Health
from brakewatch_models.events import AlarmState
from brakewatch_models.status import BrakeStatus

PAGE_ROWS = 50

_HEALTHS = {health.name.lower(): health for health in Health}
_URGENCY = {health: health.urgency for health in Health}


@dataclass(frozen=True, slots=True)
class Listing:
    """A listing is one page of the overview, with its filters and the whole plant's counts."""

    rows: list[BrakeStatus]
    tally: list[tuple[Health, int]]  # of the whole plant, worst first
    unacknowledged: int
    matches: int
    search: str
    health: Health | None
    page: int | None  # from 1; None lists every match, for printing
    pages: int

    def url(self, **changes: object) -> str:
        """Return this listing's URL, with the given query parameters changed."""
        query = {
            "search": self.search,
            "health": "" if self.health is None else self.health.name.lower(),
            "page": {None: "all", 1: ""}.get(self.page, self.page),
        } | changes
        return f"/?{urlencode({key: value for key, value in query.items() if value})}".rstrip("?")


def listing(snapshot: Snapshot, query: Mapping[str, str]) -> Listing:
    """Return the page of brakes that the query's filters select, most urgent first."""
    search, health = query.get("search", "").strip()[:100], _HEALTHS.get(query.get("health", ""))
    brakes = snapshot.brakes.values()
    words = search.casefold().split()
    matches = [
        status
        for status in brakes
        if health in (None, status.health) and (not words or _mentions(status, words))
    ]
    matches.sort(key=_urgency)
    pages = max(1, math.ceil(len(matches) / PAGE_ROWS))
    page = _page(query.get("page", ""), pages)
    alarms = chain(snapshot.service_alarms, *(status.alarms for status in brakes))
    counts = Counter(status.health for status in brakes)
    return Listing(
        rows=matches if page is None else matches[(page - 1) * PAGE_ROWS : page * PAGE_ROWS],
        tally=[(one, counts[one]) for one in sorted(Health, key=lambda one: -one.urgency)],
        unacknowledged=sum(map(_needs_acknowledgement, alarms)),
        matches=len(matches),
        search=search,
        health=health,
        page=page,
        pages=pages,
    )


def _needs_acknowledgement(state: AlarmState) -> bool:
    return not state.acknowledged and state.shelved_until_unix_s is None


def by_urgency(alarms: tuple[AlarmState, ...]) -> list[AlarmState]:
    """Return the alarms with the most urgent first, and the shelved ones last."""
    return sorted(
        alarms,
        key=lambda state: (
            state.shelved_until_unix_s is not None,
            not state.active,
            -state.alarm.value.health.urgency,
            not state.alarm.value.blocks_start,
            state.alarm.value.bit,
        ),
    )


def _urgency(status: BrakeStatus) -> tuple[int, bool, bool, str, float, str]:
    """Return a key that sorts by health, blocked start, unacknowledged alarms and next work."""
    forecast = status.forecast
    ratio = forecast.remaining_ratio
    return (
        -_URGENCY[status.health],
        status.ok_to_start is not False,
        not (status.alarms and any(map(_needs_acknowledgement, status.alarms))),
        forecast.due_date or "never",
        math.inf if ratio is None else round(ratio, 2),  # rounded, so that rows do not jostle
        status.brake.name,
    )


def _mentions(status: BrakeStatus, words: list[str]) -> bool:
    brake = status.brake
    alarms = (f"{state.alarm.key} {state.alarm.value.title}" for state in status.alarms)
    text = " ".join((brake.name, brake.description, brake.device.model, *alarms)).casefold()
    return all(word in text for word in words)


def _page(typed: str, pages: int) -> int | None:
    if typed == "all":
        return None
    return min(max(int(typed[:9]), 1), pages) if typed.isdecimal() else 1
