"""Render the part of a brake's page that comes from the ledger."""

import sqlite3
from collections.abc import Callable
from pathlib import Path
from typing import Any

from markupsafe import Markup

from brakewatch.errors import ServiceError
from brakewatch.ledger.history import History
from brakewatch.outputs.charts.figures import waveform_chart
from brakewatch.outputs.web import rendering, trends
from brakewatch.outputs.web.expiring_map import ExpiringMap
from brakewatch_models.events import AlarmAction, Waveform
from brakewatch_models.status import BrakeStatus
from brakewatch_models.wear.service_record import standing_entries

LISTED_STOPS = 10
LISTED_ALARM_EVENTS = 30
LISTED_ENTRIES = 200
TREND_BOOKINGS = 100
_DAYS_KEPT_S = 30.0  # years of days are the one costly thing here, and they change slowly


class HistoryView:
    """This renders a brake's history and caches its charts. It blocks, and is for one thread."""

    def __init__(self, data_dir: Path) -> None:
        self._data_dir = data_dir
        self._waveforms = ExpiringMap[Markup](200)
        self._days = ExpiringMap[tuple[list[Markup], list[Markup]]](20, _DAYS_KEPT_S)

    def render(self, status: BrakeStatus) -> Markup:
        """Return the HTML of a brake's history, or a notice if the ledger cannot be read.

        An unreadable ledger must not take the live half of the page with it.
        """
        try:
            with History(self._data_dir) as history:
                values = self._read(history, status)
        except (ServiceError, sqlite3.Error, OSError) as error:
            return rendering.render("brake_history_unreadable.html", reason=str(error))
        return rendering.render("brake_history.html", status=status, **values)

    def _read(self, history: History, status: BrakeStatus) -> dict[str, Any]:
        brake, name = status.brake, status.brake.name
        record = history.service_record(name)

        def day_charts() -> tuple[list[Markup], list[Markup]]:
            days = history.days(name)
            wear = trends.wear_charts(status, days, standing_entries(record))
            return wear, trends.daily_charts(brake, days)

        wear, daily = self._days.get_or_make((name, len(record)), day_charts)
        recent = [stored.booking for stored in reversed(history.bookings(name, TREND_BOOKINGS))]
        return {
            "wear_charts": wear,
            "daily_charts": daily,
            "recent_charts": trends.recent_charts(brake, recent),
            "recent_count": len(recent),
            "stops": [
                (stop, self._waveform("stop", stop.id, history.stop_waveform))
                for stop in history.bookings(name, LISTED_STOPS, stops_only=True)
            ],
            "alarm_events": [
                (event, self._waveform("alarm", event.id, history.alarm_waveform))
                if event.action is AlarmAction.RAISED
                else (event, Markup())
                for event in history.alarm_events(name, LISTED_ALARM_EVENTS)
            ],
            "record": record[-LISTED_ENTRIES:][::-1],
            "undone_by": {entry.undoes: entry.number for entry in record},
        }

    def _waveform(self, kind: str, row_id: int, read: Callable[[int], Waveform | None]) -> Markup:
        """Return a waveform's chart, or empty markup if there is none yet.

        Its absence is not cached: an alarm's waveform arrives a second after the alarm.
        """
        chart = self._waveforms.get((kind, row_id))
        if chart is None and (waveform := read(row_id)):
            chart = self._waveforms.put((kind, row_id), waveform_chart(waveform))
        return chart or Markup()
