"""Turn the fields of a form or a JSON body into a command, and carry it out once."""

import asyncio
from collections.abc import Mapping, Sequence
from datetime import UTC
from typing import Any

from brakewatch import wording
from brakewatch.access.rights import require_right
from brakewatch.access.users import User
from brakewatch.errors import require_known
from brakewatch.outputs.alarm_filter import find_alarm
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.web.alarm_list import ListedAlarm
from brakewatch.outputs.web.expiring_map import ExpiringMap
from brakewatch.outputs.web.queries import FILTER_KEYS
from brakewatch.outputs.web.work_fields import FIELDS
from brakewatch.typed_numbers import parse_number, parse_work_values
from brakewatch_models.alarms import Alarm
from brakewatch_models.commands import (
    WORK_VALUES,
    Acknowledge,
    AlarmCommand,
    Command,
    Comment,
    Maintain,
    Shelve,
    Unshelve,
    check_note,
)
from brakewatch_models.errors import InputError, suggest
from brakewatch_models.events import Work

MAX_REMEMBERED_COMMANDS = 2000

Fields = Mapping[str, Any]

_ALARM_ACTIONS = ("acknowledge", "comment", "shelve", "unshelve")


def alarm_command(alarm_key: str, action: str, fields: Fields) -> AlarmCommand:
    """Return the command for an action on an alarm. Raises InputError for bad input."""
    alarm = find_alarm(alarm_key)
    require_known("action", action, _ALARM_ACTIONS)
    _refuse_unknown(fields, ("note", "duration_s") if action == "shelve" else ("note",))
    note = _note(fields)
    if action == "acknowledge":
        return Acknowledge(alarm, note)
    if action == "comment":
        return Comment(alarm, note)
    if action == "unshelve":
        return Unshelve(alarm, note)
    if not (duration := _text(fields, "duration_s")):
        raise InputError("duration_s is missing. Give the time to shelve for, such as 3600.")
    return Shelve(alarm, parse_number(duration, "duration_s"), note)


def bulk_fields(fields: Fields) -> dict[str, str]:
    """Return the filter and the note of a bulk acknowledgement. Raises InputError for bad input."""
    _refuse_unknown(fields, (*FILTER_KEYS, "note"))
    # An empty filter selects every alarm, so one that is null or empty by mistake is refused.
    for key in fields.keys() & FILTER_KEYS:
        if not (isinstance(fields[key], str) and fields[key]):
            raise InputError(f"{key}: write text in quotes, or leave the field out.")
    return {**fields, "note": _note(fields)}


def find_work(name: str) -> Work:
    """Return the kind of work that a person can record under this name, or raise InputError."""
    if name not in WORK_VALUES:
        raise InputError(f"work: {name[:40]!r} is not known. {suggest(name, WORK_VALUES)}")
    return Work(name)


def maintain_command(fields: Fields, *, from_form: bool = False) -> Maintain:
    """Return the command that records maintenance. Raises InputError for a bad field.

    For a form, errors name the fields by their labels, and dates are local. Else they are in UTC.
    """
    _refuse_unknown(fields, ("work", "note", *FIELDS))
    work = find_work(str(fields.get("work", "")))
    typed = {field: _text(fields, name) for name, (field, _) in FIELDS.items()}
    labels = {field: label if from_form else name for name, (field, label) in FIELDS.items()}
    values = parse_work_values(typed, labels, wording.ZONE.get() if from_form else UTC)
    return Maintain(work, note=_note(fields), **values)


class CommandHandlers:
    """This class submits commands to the daemon, and recognises a request that is repeated."""

    def __init__(self, context: OutputContext) -> None:
        self._submit = context.submit
        self._submitted = ExpiringMap[asyncio.Future[None]](MAX_REMEMBERED_COMMANDS)

    def was_submitted(self, brake: str, command: Command, user: User, idempotency_key: str) -> bool:
        """Return whether this command with this key is under way or has succeeded."""
        return self._submitted.get((brake, command, user.name, idempotency_key)) is not None

    async def submit(self, brake: str, command: Command, user: User, idempotency_key: str) -> None:
        """Submit a command and wait for it, raising whatever the daemon raises.

        A repeat with the same key shares the first one's result, unless that failed. With an empty
        key, the command is always submitted.
        """
        if not idempotency_key:
            await self._submit(brake, command, user)
            return
        key = (brake, command, user.name, idempotency_key)
        result = self._submitted.get_or_make(
            key, lambda: asyncio.ensure_future(self._submit(brake, command, user))
        )
        try:
            await result
        except Exception:
            self._submitted.forget(key)
            raise

    async def acknowledge_all(self, listed: Sequence[ListedAlarm], note: str, user: User) -> int:
        """Acknowledge these alarms together, so that they share a commit, and return how many.

        One that a colleague has handled a moment ago is skipped.
        """
        require_right(user, Acknowledge(Alarm.SIGNAL_LOST))
        check_note(note)
        results = await asyncio.gather(
            *(self._submit(one.brake, Acknowledge(one.state.alarm, note), user) for one in listed),
            return_exceptions=True,
        )
        for result in results:
            if result is not None and not isinstance(result, InputError):
                raise result
        return results.count(None)


def _refuse_unknown(fields: Fields, known: tuple[str, ...]) -> None:
    unknown = [key for key in fields if key not in known][:10]
    if unknown:
        raise InputError(
            *(f"{key[:40]!r} is not a field here. {suggest(key, known)}" for key in unknown)
        )


def _note(fields: Fields) -> str:
    note = fields.get("note")
    if not isinstance(note, str | None):
        raise InputError("note: write text in quotes.")
    # JSON can spell half a surrogate pair, which no file or database can hold.
    return (note or "").encode(errors="replace").decode().replace("\r\n", "\n").strip()


def _text(fields: Fields, key: str) -> str:
    return "" if fields.get(key) is None else str(fields[key]).strip()
