"""List the standing alarms of the whole plant, and remember which of them a user was shown."""

import secrets
from collections.abc import Callable, Iterable
from typing import NamedTuple

from brakewatch import wording
from brakewatch.errors import require_known
from brakewatch.outputs.web import queries
from brakewatch.outputs.web.expiring_map import ExpiringMap
from brakewatch.outputs.web.standing_alarms import needs_acknowledgement, urgency, waits_for_reset
from brakewatch.snapshot import SERVICE, Snapshot
from brakewatch_models.alarms import Alarm
from brakewatch_models.errors import InputError
from brakewatch_models.events import AlarmState

STATES: dict[str, Callable[[AlarmState], bool]] = {
    "unacknowledged": needs_acknowledgement,
    "active": lambda state: state.active,
    "shelved": lambda state: state.shelved_until_unix_s is not None,
}
_REMEMBERED_LISTS = 100


class ListedAlarm(NamedTuple):
    """This is a standing alarm with its brake's name, or with `SERVICE`."""

    brake: str
    state: AlarmState

    @property
    def occurrence(self) -> tuple[str, Alarm, float | None, bool]:
        """Return what must be unchanged for an acknowledgement to mean what the user saw."""
        state = self.state
        return self.brake, state.alarm, state.raised_unix_s, waits_for_reset(state)


def select(snapshot: Snapshot, query: queries.Query) -> list[ListedAlarm]:
    """Return the standing alarms that the query selects, most urgent first.

    Raises InputError for a filter that names something unknown.
    """
    chosen, state_name = queries.alarm_filter(query), query.get("state", "")
    if state_name:
        require_known("state", state_name, STATES)
    alarms = chosen.alarms()
    listed = [
        ListedAlarm(name, state)
        for name in chosen.brakes(queries.areas_by_brake(snapshot))
        for state in (snapshot.service_alarms if name == SERVICE else snapshot.brakes[name].alarms)
        if state.alarm in alarms and (not state_name or STATES[state_name](state))
    ]
    return sorted(
        listed,
        key=lambda it: (urgency(it.state), it.state.acknowledged, wording.natural_order(it.brake)),
    )


def unacknowledged(listed: Iterable[ListedAlarm]) -> list[ListedAlarm]:
    """Return those of the alarms that a bulk acknowledgement takes."""
    return [one for one in listed if needs_acknowledgement(one.state)]


class ShownAlarms:
    """This remembers the lists that pages offer, so that no alarm is acknowledged unseen."""

    def __init__(self) -> None:
        self._tokens = ExpiringMap[str](_REMEMBERED_LISTS)
        self._lists = ExpiringMap[tuple[object, ...]](_REMEMBERED_LISTS)

    def remember(self, listed: Iterable[ListedAlarm]) -> str:
        """Return a token for these alarms. `TOKEN:N` stands for the one at index N."""
        shown = tuple(one.occurrence for one in listed)
        token = self._tokens.put(shown, self._tokens.get(shown) or secrets.token_urlsafe(12))
        self._lists.put(token, shown)
        return token

    def still_waiting(self, token: str, snapshot: Snapshot) -> list[ListedAlarm]:
        """Return those of a token's alarms that still wait. Raises InputError for an old token."""
        token, _, index = token.partition(":")
        shown = self._lists.get(token)
        if shown is None:
            raise InputError("The list was out of date. Look at it again, and then acknowledge.")
        chosen = {one for number, one in enumerate(shown) if index in ("", str(number))}
        return [one for one in unacknowledged(select(snapshot, {})) if one.occurrence in chosen]
