"""Collect what is to be written to the ledger in one transaction."""

from dataclasses import dataclass, field
from typing import NamedTuple

from brakewatch.ledger.records import Identity
from brakewatch_models.events import AlarmEvent, Booking, Event, Margins, ServiceEntry, Totals
from brakewatch_models.saved import Saved
from brakewatch_models.status import Forecast

MAX_BACKLOG_EVENTS = 100_000
DAY_S = 86400


class Entry(NamedTuple):
    """This is one event to be written, with its brake's forecast at that time."""

    id: int  # given before the first try, so that a second try cannot book it twice
    brake_id: int
    event: Event
    forecast: Forecast


class DaySums(NamedTuple):
    """This is all that is kept of the bookings that a full backlog has folded into their day."""

    totals: Totals = Totals()
    margins: Margins = Margins()


@dataclass(slots=True)
class Batch:
    """This holds the changes of one transaction. Its dictionaries are keyed by brake id."""

    identities: dict[int, Identity] = field(default_factory=dict)
    saved: dict[int, Saved] = field(default_factory=dict)
    entries: list[Entry] = field(default_factory=list)
    day_totals: dict[tuple[int, int], DaySums] = field(default_factory=dict)  # by brake and day

    def __bool__(self) -> bool:
        return bool(self.identities or self.saved or self.entries or self.day_totals)

    def append(self, later: "Batch", max_events: int | None = None) -> None:
        """Add a later batch to this backlog, which stays bounded and loses no energy.

        The later waveforms are dropped. Past `max_events`, by default MAX_BACKLOG_EVENTS, so are
        alarm events, and bookings are only added to their day's totals.
        """
        self.identities |= later.identities
        self.saved |= later.saved
        for key, sums in later.day_totals.items():
            self._add_to_day(key, sums)
        for entry in later.entries:
            event = entry.event
            has_room = len(self.entries) < (max_events or MAX_BACKLOG_EVENTS)
            if isinstance(event, ServiceEntry) or (
                has_room and isinstance(event, Booking | AlarmEvent)
            ):
                self.entries.append(entry)
            elif isinstance(event, Booking):
                key = (entry.brake_id, int(event.unix_s // DAY_S))
                self._add_to_day(key, event)

    def _add_to_day(self, key: tuple[int, int], more: DaySums | Booking) -> None:
        totals, margins = self.day_totals.get(key, DaySums())
        self.day_totals[key] = DaySums(totals.plus(more.totals), margins.plus(more.margins))
