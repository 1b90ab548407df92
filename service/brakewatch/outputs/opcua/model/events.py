"""Declare the events and their fields. A field is worked out only when a client selects it."""

import hashlib
import os
import time
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from asyncua import ua

from brakewatch.outputs.opcua.encoding import (
    BOOLEAN,
    BYTE_STRING,
    DURATION,
    GOOD,
    NODE_ID,
    STATUS_CODE,
    STRING,
    TEXT,
    TIME,
    UINT16,
    DataType,
)
from brakewatch.outputs.opcua.model import names
from brakewatch.outputs.opcua.model.names import core_id, instance_id
from brakewatch.outputs.opcua.model.variables import STOP_FIELDS, RecordField
from brakewatch.snapshot import SERVICE
from brakewatch_models.alarms import Health
from brakewatch_models.commands import MAX_SHELVE_S
from brakewatch_models.events import AlarmState, Booking

SEVERITY = {
    Health.FAILURE: 900,
    Health.CHECK_FUNCTION: 700,
    Health.OUT_OF_SPECIFICATION: 500,
    Health.MAINTENANCE_REQUIRED: 300,
}
_NOTICE_SEVERITY = 100
CONDITION_ID = ""  # selected by an empty path
_HALF_ID_BYTES = 8


class Field(NamedTuple):
    """An event field has a data type, and a function that reads its value from an event."""

    data_type: DataType
    read: Callable[["Event"], Any]  # None is null


class EventKind(NamedTuple):
    """A kind of event has an OPC UA event type, and the fields that clients can select."""

    type_id: ua.NodeId
    fields: Mapping[str, Field]  # by browse path, with dots


class Event(NamedTuple):
    """An event holds the record from which its fields are worked out on demand."""

    kind: EventKind
    owner: str | None  # a brake's name, SERVICE, or None for the server itself
    unix_s: float
    record: Any  # an AlarmState, or else a random id and the Booking if there is one
    quality: int = GOOD

    def value(self, path: str) -> Any:
        """Return the field with this dotted browse path, or None if it is null or absent."""
        field = self.kind.fields.get(path)
        return field and field.read(self)


def alarm_event(owner: str, state: AlarmState, quality: int = GOOD) -> Event:
    """Return the event that reports an alarm's state. The owner is a brake's name, or SERVICE."""
    return Event(ALARM, owner, state.changed_unix_s, state, quality)


def stop_event(brake_name: str, stop: Booking) -> Event:
    """Return the event that reports a booked stop, with a new random id."""
    return Event(STOP, brake_name, stop.unix_s, _Notice(os.urandom(2 * _HALF_ID_BYTES), stop))


def marker_event(kind: EventKind) -> Event:
    """Return an event of the server itself, which marks a refresh or a queue overflow."""
    return Event(kind, None, time.time(), _Notice(os.urandom(2 * _HALF_ID_BYTES)))


def is_same_occurrence(event_id: bytes, owner: str, state: AlarmState) -> bool:
    """Return whether the id is that of an event since this alarm was last raised."""
    return event_id[:_HALF_ID_BYTES] == _occurrence(owner, state)


def is_retained(state: AlarmState) -> bool:
    """Return whether clients should still list the alarm: active, unacknowledged or shelved."""
    return state.active or not state.acknowledged or state.shelved_until_unix_s is not None


class _Notice(NamedTuple):
    event_id: bytes
    stop: Booking | None = None


def _digest(*parts: object) -> bytes:
    return hashlib.blake2s(ascii(parts).encode(), digest_size=_HALF_ID_BYTES).digest()


def _occurrence(owner: str | None, state: AlarmState) -> bytes:
    return _digest(owner, state.alarm.key, state.raised_unix_s)


def _alarm_event_id(event: Event) -> bytes:
    """Derive the id from the state, so that a refresh repeats it, also after a restart."""
    return _occurrence(event.owner, event.record) + _digest(*event.record[1:])


def _constant(data_type: DataType, value: object) -> Field:
    return Field(data_type, lambda event: value)


def _of_state(data_type: DataType, read: Callable[[AlarmState], object]) -> Field:
    return Field(data_type, lambda event: read(event.record))


def _of_stop(field: RecordField) -> Field:
    return Field(field.data_type, lambda event: getattr(event.record.stop, field.source))


def _node(event: Event, path: str = "") -> ua.NodeId:
    return names.SERVER if event.owner is None else instance_id(event.owner, path)


def _source_name(event: Event) -> str:
    if event.owner is None:
        return "Server"
    return names.SERVICE_NAME if event.owner == SERVICE else event.owner


def _two_state(name: str, true: str, false: str, read: Callable[[AlarmState], bool]) -> Any:
    return {
        name: _of_state(TEXT, lambda state: true if read(state) else false),
        f"{name}.Id": _of_state(BOOLEAN, read),
    }


def _is_shelved(state: AlarmState) -> bool:
    return state.shelved_until_unix_s is not None


def _shelving(state: AlarmState) -> str:
    return "TimedShelved" if _is_shelved(state) else "Unshelved"


def _unshelve_ms(state: AlarmState) -> float:
    return 1000 * max(0.0, (state.shelved_until_unix_s or 0.0) - time.time())


def _condition_class(state: AlarmState) -> str:
    by_health = {Health.MAINTENANCE_REQUIRED: "Maintenance", Health.CHECK_FUNCTION: "System"}
    return f"{by_health.get(state.alarm.value.health, 'Process')}ConditionClassType"


def _stop_message(event: Event) -> str:
    stop: Booking = event.record.stop
    what = "Stop" if stop.stops == 1 else f"{stop.stops} stops"
    return f"{what}: {stop.energy_j:.1f} J{', estimated' if stop.estimated else ''}"


_EVENT_TIME = Field(TIME, lambda event: event.unix_s)
_ALARM_SEVERITY = _of_state(UINT16, lambda state: SEVERITY[state.alarm.value.health])
_BASE_FIELDS = {
    "EventId": Field(BYTE_STRING, lambda event: event.record.event_id),
    "EventType": Field(NODE_ID, lambda event: event.kind.type_id),
    "SourceNode": Field(NODE_ID, _node),
    "SourceName": Field(STRING, _source_name),
    "Time": _EVENT_TIME,
    "ReceiveTime": _EVENT_TIME,
    "Severity": _constant(UINT16, _NOTICE_SEVERITY),
}
_ALARM_FIELDS: dict[str, Field] = {
    CONDITION_ID: Field(
        NODE_ID, lambda event: _node(event, names.condition_path(event.record.alarm))
    ),
    "EventId": Field(BYTE_STRING, _alarm_event_id),
    "Message": _of_state(TEXT, lambda state: state.message or state.alarm.value.title),
    "Severity": _ALARM_SEVERITY,
    "LastSeverity": _ALARM_SEVERITY,
    "LastSeverity.SourceTimestamp": _EVENT_TIME,
    "ConditionClassId": _of_state(NODE_ID, lambda state: core_id(_condition_class(state))),
    "ConditionClassName": _of_state(TEXT, _condition_class),
    "ConditionName": _of_state(STRING, lambda state: state.alarm.key),
    "BranchId": _constant(NODE_ID, ua.NodeId()),
    "Retain": _of_state(BOOLEAN, is_retained),
    "Quality": Field(STATUS_CODE, lambda event: event.quality),
    "Quality.SourceTimestamp": _EVENT_TIME,
    "Comment": _of_state(TEXT, lambda state: state.note),
    "Comment.SourceTimestamp": _EVENT_TIME,
    "ClientUserId": _of_state(STRING, lambda state: state.user),
    **_two_state("EnabledState", "Enabled", "Disabled", lambda state: True),
    **_two_state("AckedState", "Acknowledged", "Unacknowledged", lambda state: state.acknowledged),
    **_two_state("ActiveState", "Active", "Inactive", lambda state: state.active),
    "ActiveState.TransitionTime": _of_state(
        TIME, lambda state: state.raised_unix_s if state.active else None
    ),
    "InputNode": Field(NODE_ID, lambda event: _node(event, names.alarm_path(event.record.alarm))),
    "SuppressedOrShelved": _of_state(BOOLEAN, _is_shelved),
    "MaxTimeShelved": _constant(DURATION, 1000 * MAX_SHELVE_S),
    "ShelvingState.CurrentState": _of_state(TEXT, _shelving),
    "ShelvingState.CurrentState.Id": _of_state(
        NODE_ID, lambda state: core_id(f"ShelvedStateMachineType_{_shelving(state)}")
    ),
    "ShelvingState.UnshelveTime": _of_state(DURATION, _unshelve_ms),
    "HealthClass": _of_state(STRING, lambda state: state.alarm.value.health.letter),
    "BlocksStart": _of_state(BOOLEAN, lambda state: state.alarm.value.blocks_start),
    "Remedy": _of_state(STRING, lambda state: state.alarm.value.remedy),
}
# What BrakeAlarmType adds to the core's AlarmConditionType.
OWN_ALARM_FIELDS = {
    "HealthClass": "The alarm's class by NAMUR NE 107: F, C, S or M.",
    "BlocksStart": "OkToStart is false while this alarm is active.",
    "Remedy": "What to do about it.",
}


def _marker(type_name: str, message: str) -> EventKind:
    return EventKind(core_id(type_name), _BASE_FIELDS | {"Message": _constant(TEXT, message)})


ALARM = EventKind(names.ALARM_TYPE, _BASE_FIELDS | _ALARM_FIELDS)
STOP = EventKind(
    names.STOP_EVENT_TYPE,
    _BASE_FIELDS
    | {"Message": Field(TEXT, _stop_message)}
    | {field.name: _of_stop(field) for field in STOP_FIELDS},
)
REFRESH_START = _marker("RefreshStartEventType", "The standing alarms follow.")
REFRESH_END = _marker("RefreshEndEventType", "All standing alarms were sent.")
QUEUE_OVERFLOW = _marker("EventQueueOverflowEventType", "Events were lost. Refresh the alarms.")
EVENT_KINDS = (ALARM, STOP, REFRESH_START, REFRESH_END, QUEUE_OVERFLOW)
