"""Build the JSON documents that `status`, `replay` and the API share."""

from collections.abc import Iterable
from typing import Any

from brakewatch.dates import iso_time
from brakewatch.ledger.records import StoredAlarmEvent
from brakewatch.outputs.values import VALUES, signal_timings
from brakewatch.snapshot import Snapshot
from brakewatch_models.events import AlarmState, Booking
from brakewatch_models.signals import FIELD_INDEX
from brakewatch_models.status import BrakeStatus

Document = dict[str, Any]


def plant_document(snapshot: Snapshot) -> Document:
    """Return the document of the whole plant: brakes, sources and the service's own alarms."""
    return {
        "brakes": {name: brake_document(status) for name, status in snapshot.brakes.items()},
        "sources": {
            name: {"up": source.up, "problem": source.problem or None}
            for name, source in snapshot.sources.items()
        },
        "service": _alarm_keys(snapshot.service_alarms),
        "time": iso_time(snapshot.unix_s),
        "simulated": snapshot.simulated,
    }


def brake_document(status: BrakeStatus) -> Document:
    """Return the document of one brake: its values, alarms, signals and last stop."""
    return {
        "model": status.brake.device.model,
        "area": status.brake.area or None,
        **{value.key: value.read(status) for value in VALUES},
        "health": status.health.name.lower(),
        **_alarm_keys(status.alarms),
        "signals": {
            signal.value: status.sample[index]
            for signal, index in FIELD_INDEX.items()
            if signal in status.brake.signals
        },
        "signal_timing": {
            signal.value: timing._asdict() for signal, timing in signal_timings(status).items()
        },
        "last_stop": status.last_stop and booking_document(status.last_stop),
    }


def booking_document(booking: Booking) -> Document:
    """Return the document of one booking, with its time in ISO 8601."""
    fields = booking._asdict()
    return {"time": iso_time(fields.pop("unix_s")), **fields}


def alarm_document(state: AlarmState) -> Document:
    """Return the document of one alarm's state, with its times in ISO 8601."""
    raised_s, shelved_s = state.raised_unix_s, state.shelved_until_unix_s
    return {
        "name": state.alarm.key,
        "class": state.alarm.value.health.letter,
        "active": state.active,
        "acknowledged": state.acknowledged,
        "message": state.message,
        "raised": None if raised_s is None else iso_time(raised_s),
        "shelved_until": None if shelved_s is None else iso_time(shelved_s),
        "user": state.user or None,
        "note": state.note or None,
    }


def alarm_event_document(event: StoredAlarmEvent) -> Document:
    """Return the document of one event of the alarm history. The service's has no brake."""
    shelved_s = event.shelved_until_unix_s
    return {
        "time": iso_time(event.unix_s),
        "brake": event.brake or None,
        "name": event.alarm.key,
        "class": event.alarm.value.health.letter,
        "action": event.action,
        "message": event.message,
        "shelved_until": None if shelved_s is None else iso_time(shelved_s),
        "user": event.user or None,
        "note": event.note or None,
    }


def _alarm_keys(states: Iterable[AlarmState]) -> Document:
    alarms = [alarm_document(state) for state in states]
    return {
        "alarms_active": [alarm["name"] for alarm in alarms if alarm["active"]],
        "alarms": alarms,
    }
