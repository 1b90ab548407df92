"""Build the JSON documents that `status`, `replay` and the API share."""

from collections.abc import Iterable
from typing import Any

from brakewatch.dates import iso_time
from brakewatch.ledger.records import StoredAlarmEvent
from brakewatch.outputs.values import VALUES, signal_timings
from brakewatch.snapshot import Snapshot
from brakewatch_models.events import AlarmState, Booking, ServiceEntry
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
    return {
        "name": state.alarm.key,
        "class": state.alarm.value.health.letter,
        "active": state.active,
        "acknowledged": state.acknowledged,
        "message": state.message,
        "raised": _time(state.raised_unix_s),
        "shelved_until": _time(state.shelved_until_unix_s),
        "user": state.user or None,
        "note": state.note or None,
    }


def alarm_event_document(event: StoredAlarmEvent) -> Document:
    """Return the document of one event of the alarm history. The service's has no brake."""
    return {
        "time": iso_time(event.unix_s),
        "brake": event.brake or None,
        "name": event.alarm.key,
        "class": event.alarm.value.health.letter,
        "action": event.action,
        "message": event.message,
        "shelved_until": _time(event.shelved_until_unix_s),
        "user": event.user or None,
        "note": event.note or None,
    }


def entry_document(entry: ServiceEntry) -> Document:
    """Return the document of one entry of the service record, with its times in ISO 8601."""
    keys = (
        *("work", "user", "note", "model", "gap_mm", "rotor_mm", "energy_j", "undoes"),
        *("torque_nm", "held_operations", "factor", "energy_before_j", "energy_after_j"),
    )
    return {
        "number": entry.number,
        "time": iso_time(entry.unix_s),
        **{key: getattr(entry, key) for key in keys},
        "date": iso_time(entry.work_unix_s),
        "from": _time(entry.from_unix_s),
        "to": _time(entry.to_unix_s),
    }


def _time(unix_s: float | None) -> str | None:
    return None if unix_s is None else iso_time(unix_s)


def _alarm_keys(states: Iterable[AlarmState]) -> Document:
    alarms = [alarm_document(state) for state in states]
    return {
        "alarms_active": [alarm["name"] for alarm in alarms if alarm["active"]],
        "alarms": alarms,
    }
