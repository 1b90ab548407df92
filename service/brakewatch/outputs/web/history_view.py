"""Read what the pages show from the ledger."""

import sqlite3
from collections.abc import Callable
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from markupsafe import Markup

from brakewatch import wording
from brakewatch.errors import ServiceError
from brakewatch.ledger.history import History
from brakewatch.ledger.records import StoredAlarmEvent, StoredBooking
from brakewatch.outputs.charts.figures import waveform_chart
from brakewatch.outputs.web import queries, rendering, trends
from brakewatch.outputs.web.expiring_map import ExpiringMap
from brakewatch.outputs.web.work_fields import can_undo, suggested_corrections
from brakewatch.snapshot import Snapshot
from brakewatch_models.events import AlarmAction, Waveform
from brakewatch_models.status import BrakeStatus

LISTED_STOPS = 10
LISTED_ALARM_EVENTS = 15
LISTED_ENTRIES = 200
TREND_BOOKINGS = 100
_DAYS_KEPT_S = 30.0  # years of days are the one costly thing here, and they change slowly

Stored = TypeVar("Stored", StoredBooking, StoredAlarmEvent)


class LedgerPage(NamedTuple, Generic[Stored]):
    """A ledger page holds rows, newest first, each with the chart of its waveform if it has one."""

    rows: list[tuple[Stored, Markup]]
    older_id: int | None  # the `before` of the next page, if there is one


def find_alarm_events(
    history: History, snapshot: Snapshot, query: queries.Query, limit: int
) -> list[StoredAlarmEvent]:
    """Return the events that a query selects, also of brakes that have left the configuration."""
    chosen = queries.alarm_filter(query)
    return history.find_alarm_events(
        chosen.brakes(dict.fromkeys(history.names(), "") | queries.areas_by_brake(snapshot)),
        limit,
        alarms=chosen.alarms(),
        period_s=queries.period_s(query),
        before_id=queries.before_id(query),
    )


class HistoryView:
    """This reads history and caches its charts. It blocks, and is for one thread."""

    def __init__(self, data_dir: Path) -> None:
        self._data_dir = data_dir
        self._waveforms = ExpiringMap[Markup](300)
        self._days = ExpiringMap[tuple[list[Markup], list[Markup]]](20, _DAYS_KEPT_S)

    def render(self, status: BrakeStatus, page_values: dict[str, Any]) -> Markup:
        """Return the HTML of a brake's history, or a notice if the ledger cannot be read.

        An unreadable ledger must not take the live half of the page with it.
        """
        try:
            with History(self._data_dir) as history:
                values = self._read(history, status)
        except (ServiceError, sqlite3.Error, OSError) as error:
            return rendering.render("brake_history_unreadable.html", reason=str(error))
        return rendering.render("brake_history.html", **page_values, **values)

    def stops(self, brake: str, before_id: int | None) -> LedgerPage[StoredBooking]:
        """Return one page of a brake's stops."""
        with History(self._data_dir) as history:
            return self._stops(history, brake, queries.PAGE_ROWS, before_id)

    def alarm_events(
        self, snapshot: Snapshot, query: queries.Query
    ) -> LedgerPage[StoredAlarmEvent]:
        """Return one page of the plant's alarm events. Raises InputError for a bad filter."""
        with History(self._data_dir) as history:
            events = find_alarm_events(history, snapshot, query, queries.PAGE_ROWS + 1)
            return self._events(history, events, queries.PAGE_ROWS)

    def _read(self, history: History, status: BrakeStatus) -> dict[str, Any]:
        brake, name = status.brake, status.brake.name
        record = history.service_record(name)

        def day_charts() -> tuple[list[Markup], list[Markup]]:
            days = history.days(name)
            wear = trends.wear_charts(status, days, record)
            return wear, trends.daily_charts(brake, days)

        wear, daily = self._days.get_or_make((name, len(record), wording.ZONE.get()), day_charts)
        recent = [stored.booking for stored in reversed(history.bookings(name, TREND_BOOKINGS))]
        return {
            "wear_charts": wear,
            "daily_charts": daily,
            "recent_charts": trends.recent_charts(brake, recent),
            "recent_count": len(recent),
            "stops": self._stops(history, name, LISTED_STOPS, None),
            "events": self._events(
                history, history.alarm_events(name, LISTED_ALARM_EVENTS + 1), LISTED_ALARM_EVENTS
            ),
            "record": record[-LISTED_ENTRIES:][::-1],
            "undoable": {it.number for it in record[-LISTED_ENTRIES:] if can_undo(record, it)},
            "suggested": suggested_corrections(record),
            "undone_by": {entry.undoes: entry.number for entry in record},
        }

    def _stops(
        self, history: History, brake: str, size: int, before_id: int | None
    ) -> LedgerPage[StoredBooking]:
        stops = history.bookings(brake, size + 1, stops_only=True, before_id=before_id)
        rows = [(it, self._waveform("stop", it.id, history.stop_waveform)) for it in stops[:size]]
        return LedgerPage(rows, stops[size - 1].id if stops[size:] else None)

    def _events(
        self, history: History, events: list[StoredAlarmEvent], size: int
    ) -> LedgerPage[StoredAlarmEvent]:
        rows = [
            (event, self._waveform("alarm", event.id, history.alarm_waveform))
            if event.action is AlarmAction.RAISED
            else (event, Markup())
            for event in events[:size]
        ]
        return LedgerPage(rows, events[size - 1].id if events[size:] else None)

    def _waveform(self, kind: str, row_id: int, read: Callable[[int], Waveform | None]) -> Markup:
        """Return a waveform's chart, or empty markup if there is none yet.

        Its absence is not cached: an alarm's waveform arrives a second after the alarm.
        """
        chart = self._waveforms.get((kind, row_id))
        if chart is None and (waveform := read(row_id)):
            chart = self._waveforms.put((kind, row_id), waveform_chart(waveform))
        return chart or Markup()
