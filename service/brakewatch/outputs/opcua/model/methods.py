"""Declare the methods that clients can call, and the command that each stands for."""

from collections.abc import Callable
from datetime import UTC
from typing import NamedTuple

from asyncua.ua import StatusCodes

from brakewatch.access.users import Role
from brakewatch.outputs.opcua.encoding import (
    BYTE_STRING,
    DOUBLE,
    DURATION,
    STRING,
    TEXT,
    UINT32,
    DataType,
    StatusCodeError,
)
from brakewatch.outputs.opcua.model.events import is_same_occurrence
from brakewatch.typed_numbers import parse_work_values
from brakewatch_models.alarms import ALARMS_BY_KEY
from brakewatch_models.commands import (
    MAX_SHELVE_S,
    Acknowledge,
    Command,
    Comment,
    Maintain,
    Shelve,
    Unshelve,
)
from brakewatch_models.errors import InputError, suggest
from brakewatch_models.events import AlarmState, Work


class Argument(NamedTuple):
    """This describes one input argument of a method."""

    name: str
    data_type: DataType
    description: str = ""


class MethodDeclaration(NamedTuple):
    """This declares a method: the role it requires, its arguments and the command it makes."""

    path: str  # from its object, with dots
    role: Role
    arguments: tuple[Argument, ...]
    command: Callable[
        ..., Command
    ]  # from the arguments; for a condition, its owner and state first
    description: str = ""


def _acknowledge_by_name(key: str, note: str) -> Command:
    if key not in ALARMS_BY_KEY:
        raise InputError(f"There is no alarm {key[:40]!r}. {suggest(key, ALARMS_BY_KEY)}")
    return Acknowledge(ALARMS_BY_KEY[key], note)


def _correct(factor: float, start: str, end: str, note: str) -> Command:
    typed, labels = (
        {"from_unix_s": start, "to_unix_s": end},
        {"from_unix_s": "From", "to_unix_s": "To"},
    )
    return Maintain(
        Work.CORRECTED, factor=factor, note=note, **parse_work_values(typed, labels, UTC)
    )


_NOTE = Argument("Note", STRING, "A remark for the record. It may be empty.")
_ROTOR = Argument("RotorThickness", DOUBLE, "In mm, or 0 if it was not measured.")
_ACKNOWLEDGE_ALARM = MethodDeclaration(
    "AcknowledgeAlarm",
    Role.OPERATOR,
    (Argument("Alarm", STRING, "Its name, as under Alarms."), _NOTE),
    _acknowledge_by_name,
    "Acknowledge an alarm by its name, for clients without Alarms & Conditions.",
)

SERVICE_METHODS = (_ACKNOWLEDGE_ALARM,)
BRAKE_METHODS = (
    _ACKNOWLEDGE_ALARM,
    MethodDeclaration(
        "RecordMeasured",
        Role.MAINTENANCE,
        (
            Argument("AirGap", DOUBLE, "The feeler gauge's reading in mm, or 0 for none."),
            _ROTOR,
            _NOTE,
        ),
        lambda gap_mm, rotor_mm, note: Maintain(
            Work.MEASURED, gap_mm or None, rotor_mm or None, note=note
        ),
        "Record a reading of the air gap, of the rotor or of both.",
    ),
    MethodDeclaration(
        "RecordAdjusted",
        Role.MAINTENANCE,
        (Argument("AirGap", DOUBLE, "The gap that was set, in mm, or 0 for the rated one."), _NOTE),
        lambda gap_mm, note: Maintain(Work.ADJUSTED, gap_mm or None, note=note),
        "Record that the air gap was adjusted.",
    ),
    MethodDeclaration(
        "RecordReplaced",
        Role.MAINTENANCE,
        (_NOTE,),
        lambda note: Maintain(Work.REPLACED, note=note),
        "Record that the brake or its rotor was replaced.",
    ),
    MethodDeclaration(
        "RecordUsed",
        Role.MAINTENANCE,
        (Argument("Energy", DOUBLE, "The friction energy, in J."), _NOTE),
        lambda energy_j, note: Maintain(Work.USED, energy_j=energy_j, note=note),
        "Record the friction energy that was used before supervision began.",
    ),
    MethodDeclaration(
        "UndoRecord",
        Role.MAINTENANCE,
        (_NOTE,),
        lambda note: Maintain(Work.UNDO, note=note),
        "Take back the latest entry of the service record, by a new entry.",
    ),
    MethodDeclaration(
        "UndoEntry",
        Role.MAINTENANCE,
        (Argument("Entry", UINT32, "Its number in the service record."), _NOTE),
        lambda entry, note: Maintain(Work.UNDO, entry=entry, note=note),
        "Take back any entry of the service record, by a new entry.",
    ),
    MethodDeclaration(
        "RecordInspected",
        Role.MAINTENANCE,
        (_NOTE,),
        lambda note: Maintain(Work.INSPECTED, note=note),
        "Record an inspection without a measurement.",
    ),
    MethodDeclaration(
        "RecordTested",
        Role.MAINTENANCE,
        (Argument("Torque", DOUBLE, "The torque that the closed brake held, in N·m."), _NOTE),
        lambda torque_nm, note: Maintain(Work.TESTED, torque_nm=torque_nm, note=note),
        "Record a brake test that was made by hand.",
    ),
    MethodDeclaration(
        "RecordCorrected",
        Role.MAINTENANCE,
        (
            Argument("Factor", DOUBLE, "What the wear is multiplied by; 0 voids it."),
            Argument("From", STRING, "An ISO 8601 time, or empty for since fitting."),
            Argument("To", STRING, "An ISO 8601 time, or empty for until now."),
            Argument("Note", STRING, "Why the wear was wrong. It must not be empty."),
        ),
        _correct,
        "Multiply or void the wear that was booked in a period. A time without an offset is UTC.",
    ),
    MethodDeclaration(
        "AcceptCount",
        Role.MAINTENANCE,
        (Argument("Operations", UINT32, "How many to book, or 0 for all that are held."), _NOTE),
        lambda count, note: Maintain(Work.ACCEPTED, operations=count or None, note=note),
        "Book the operations that counter_implausible holds back.",
    ),
    MethodDeclaration(
        "RejectCount",
        Role.MAINTENANCE,
        (_NOTE,),
        lambda note: Maintain(Work.REJECTED, note=note),
        "Drop the operations that counter_implausible holds back.",
    ),
)


def _require_event(event_id: bytes, owner: str, state: AlarmState) -> None:
    if not is_same_occurrence(event_id, owner, state):
        raise StatusCodeError(StatusCodes.BadEventIdUnknown)


def _acknowledge(owner: str, state: AlarmState, event_id: bytes, note: str) -> Command:
    if state.acknowledged:
        raise StatusCodeError(StatusCodes.BadConditionBranchAlreadyAcked)
    _require_event(event_id, owner, state)
    return Acknowledge(state.alarm, note)


def _comment(owner: str, state: AlarmState, event_id: bytes, note: str) -> Command:
    _require_event(event_id, owner, state)
    return Comment(state.alarm, note)


def _shelve(_owner: str, state: AlarmState, duration_ms: float, note: str = "") -> Command:
    if not 0 < duration_ms <= 1000 * MAX_SHELVE_S:
        raise StatusCodeError(StatusCodes.BadShelvingTimeOutOfRange)
    if state.shelved_until_unix_s is not None:
        raise StatusCodeError(StatusCodes.BadConditionAlreadyShelved)
    return Shelve(state.alarm, duration_ms / 1000, note)


def _unshelve(_owner: str, state: AlarmState, note: str = "") -> Command:
    if state.shelved_until_unix_s is None:
        raise StatusCodeError(StatusCodes.BadConditionNotShelved)
    return Unshelve(state.alarm, note)


_EVENT_ID = Argument("EventId", BYTE_STRING)
_COMMENT = Argument("Comment", TEXT)
_SHELVING_TIME = Argument("ShelvingTime", DURATION)

CONDITION_METHODS = (
    MethodDeclaration("Acknowledge", Role.OPERATOR, (_EVENT_ID, _COMMENT), _acknowledge),
    MethodDeclaration("AddComment", Role.OPERATOR, (_EVENT_ID, _COMMENT), _comment),
    MethodDeclaration("ShelvingState.TimedShelve", Role.OPERATOR, (_SHELVING_TIME,), _shelve),
    MethodDeclaration(
        "ShelvingState.TimedShelve2", Role.OPERATOR, (_SHELVING_TIME, _COMMENT), _shelve
    ),
    MethodDeclaration("ShelvingState.Unshelve", Role.OPERATOR, (), _unshelve),
    MethodDeclaration("ShelvingState.Unshelve2", Role.OPERATOR, (_COMMENT,), _unshelve),
)
# Part 9 has every alarm show these. Each would silence one for no set time, so none is carried out.
REFUSED_CONDITION_METHODS = ("Enable", "Disable", "ShelvingState.OneShotShelve")
