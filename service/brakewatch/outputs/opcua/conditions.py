"""Turn the feed's updates into OPC UA events, and remember which alarms clients should show."""

from collections.abc import Iterator

from brakewatch.outputs.feed import Update
from brakewatch.outputs.opcua.model.events import Event, alarm_event, is_retained, stop_event
from brakewatch.snapshot import SERVICE
from brakewatch_models.alarms import Alarm
from brakewatch_models.events import AlarmEvent, AlarmState, Booking


class Conditions:
    """This class tracks the retained alarms: those that are active, unacknowledged or shelved."""

    def __init__(self) -> None:
        self._retained: dict[str, dict[Alarm, AlarmState]] = {}

    def follow(self, update: Update) -> list[Event]:
        """Take in an update, and return the alarm and stop events that clients must be sent."""
        events = []
        for owner, happened in update.events:
            if isinstance(happened, AlarmEvent):
                # A snapshot may have shown this state ahead of its event.
                if happened.state != self._retained.get(owner, {}).get(happened.state.alarm):
                    events.append(self._report(owner, happened.state))
            elif isinstance(happened, Booking) and happened.stops:
                events.append(stop_event(owner, happened))
        snapshot = update.snapshot
        events += self._catch_up(SERVICE, snapshot.service_alarms, snapshot.unix_s)
        for name in update.changed - {SERVICE}:
            status = snapshot.brakes.get(name)
            if name in self._retained or (status and status.alarms):
                events += self._catch_up(name, status.alarms if status else (), snapshot.unix_s)
        return events

    def retained(self, quality: int) -> list[Event]:
        """Return an event of the given quality for each retained alarm, for a ConditionRefresh."""
        return [
            alarm_event(owner, state, quality)
            for owner, states in self._retained.items()
            for state in states.values()
        ]

    def _report(self, owner: str, state: AlarmState) -> Event:
        states = self._retained.setdefault(owner, {})
        states[state.alarm] = state
        if not is_retained(state):
            del states[state.alarm]
        if not states:
            del self._retained[owner]
        return alarm_event(owner, state)

    def _catch_up(
        self, owner: str, current: tuple[AlarmState, ...], unix_s: float
    ) -> Iterator[Event]:
        """Yield events for changes that came with none: a restart, a reload or a feed overflow."""
        reported = dict(self._retained.get(owner, {}))
        for state in current:
            before = reported.pop(state.alarm, None)
            if before is None or _compared_fields(before) != _compared_fields(state):
                yield self._report(owner, state)
        for gone in reported.values():
            ended = gone._replace(
                active=False, acknowledged=True, shelved_until_unix_s=None, changed_unix_s=unix_s
            )
            yield self._report(owner, ended)


def _compared_fields(state: AlarmState) -> tuple[object, ...]:
    return state.active, state.acknowledged, state.raised_unix_s, state.shelved_until_unix_s
