"""Choose which brakes the overview lists, and in which order."""

import math
from collections import Counter
from collections.abc import Callable
from itertools import chain
from typing import Any, NamedTuple

from brakewatch import wording
from brakewatch.outputs.web.queries import Page, PageLink, Query
from brakewatch.outputs.web.standing_alarms import needs_acknowledgement
from brakewatch.snapshot import Snapshot
from brakewatch_models.alarms import Health
from brakewatch_models.status import BrakeStatus

_HEALTHS = {health.name.lower(): health for health in Health}
_URGENCY = {health: health.urgency for health in Health}


class Area(NamedTuple):
    """An area is summed up by its worst health, and how many of its brakes are not normal."""

    name: str
    health: Health
    troubled: int
    brakes: int


class Listing(NamedTuple):
    """A listing is one page of the overview. Its counts are of the chosen area, or the plant."""

    link: PageLink
    page: Page[BrakeStatus]
    areas: list[Area]
    total: int
    tally: list[tuple[Health, int]]  # worst first
    unacknowledged: int
    due_soon: int


def listing(snapshot: Snapshot, query: Query) -> Listing:
    """Return the page of brakes that the query's filters select, in the order that it asks for."""
    link = PageLink("/", query, ("area", "search", "health", "due", "sort", "page"))
    area, words = link.query["area"], link.query["search"].casefold().split()
    health = _HEALTHS.get(link.query["health"])
    brakes = [status for status in snapshot.brakes.values() if area in ("", status.brake.area)]
    due_soon = [status for status in brakes if wording.is_due_soon(status.forecast, status.unix_s)]
    matches = [
        status
        for status in (due_soon if link.query["due"] else brakes)
        if health in (None, status.health) and (not words or _mentions(status, words))
    ]
    matches.sort(key=lambda status: wording.natural_order(status.brake.name))
    matches.sort(key=_ORDERS.get(link.query["sort"], _by_urgency))
    alarms = chain(() if area else snapshot.service_alarms, *(status.alarms for status in brakes))
    counts = Counter(status.health for status in brakes)
    return Listing(
        link=link,
        page=Page(matches, link.query["page"]),
        areas=_areas(snapshot),
        total=len(brakes),
        tally=[(one, counts[one]) for one in sorted(Health, key=lambda one: -one.urgency)],
        unacknowledged=sum(map(needs_acknowledgement, alarms)),
        due_soon=len(due_soon),
    )


def _areas(snapshot: Snapshot) -> list[Area]:
    healths: dict[str, list[Health]] = {}
    for status in snapshot.brakes.values():
        healths.setdefault(status.brake.area, []).append(status.health)
    return [
        Area(name, max(each, key=_URGENCY.__getitem__), sum(map(bool, each)), len(each))
        for name, each in sorted(healths.items(), key=lambda it: wording.natural_order(it[0]))
        if name
    ]


def _by_urgency(status: BrakeStatus) -> tuple[object, ...]:
    """Return a key that sorts by health, blocked start, unacknowledged alarms and next work."""
    return (
        -_URGENCY[status.health],
        status.ok_to_start is not False,
        not (status.alarms and any(map(needs_acknowledgement, status.alarms))),
        _by_due_date(status),
    )


def _by_due_date(status: BrakeStatus) -> tuple[bool, str, float]:
    ratio = status.forecast.remaining_ratio
    # Rounded, so that rows do not change places at every stop.
    left = math.inf if ratio is None else round(ratio, 2)
    return ratio != 0, status.forecast.due_date or "never", left


def _by_area(status: BrakeStatus) -> tuple[object, ...]:
    return not status.brake.area, wording.natural_order(status.brake.area)


_ORDERS: dict[str, Callable[[BrakeStatus], Any]] = {"name": _by_area, "due": _by_due_date}


def _mentions(status: BrakeStatus, words: list[str]) -> bool:
    brake = status.brake
    alarms = (f"{state.alarm.key} {state.alarm.value.title}" for state in status.alarms)
    text = " ".join((brake.name, brake.area, brake.description, brake.device.model, *alarms))
    return all(word in text.casefold() for word in words)
