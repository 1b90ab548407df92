"""Keep the state of one brake's alarms. No other module changes it.

| From               | What happens   | To                                 |
|--------------------|----------------|------------------------------------|
| inactive           | `raise_`       | active, unacknowledged             |
| active             | `clear`        | inactive, acknowledged or not      |
| active, symptom    | acknowledged   | active, acknowledged               |
| latched, symptom   | `symptom_gone` | active, unacknowledged, no symptom |
| active, no symptom | acknowledged   | inactive                           |

A one-off alarm never has a symptom. Shelving lies across all of this and changes none of it.
"""

from collections.abc import Callable, Collection, Mapping

from brakewatch_models.alarms import ALARMS_BY_KEY, Alarm, Health, Reset
from brakewatch_models.clock import Clock
from brakewatch_models.commands import (
    MAX_SHELVE_S,
    Acknowledge,
    AlarmCommand,
    Comment,
    Shelve,
    Unshelve,
)
from brakewatch_models.errors import InputError
from brakewatch_models.events import AlarmAction, AlarmEvent, AlarmState
from brakewatch_models.outbox import Change, Outbox
from brakewatch_models.saved import SavedAlarm


class AlarmBoard:
    """Raise, clear, acknowledge and shelve the alarms of one brake, and report each change."""

    def __init__(
        self,
        clock: Clock,
        outbox: Outbox,
        saved: Mapping[str, SavedAlarm],
        on_raise: Callable[[Alarm], None] | None = None,
    ) -> None:
        self._clock = clock
        self._outbox = outbox
        self._on_raise = on_raise
        self._states: dict[Alarm, AlarmState] = {}
        self._shelved_until_age_s: dict[Alarm, float] = {}
        self.active: set[Alarm] = set()
        self.standing: tuple[AlarmState, ...] = ()
        self.health = Health.NORMAL
        self.blocks_start = False
        for key, alarm in saved.items():
            self._restore(ALARMS_BY_KEY[key], alarm)

    def state(self, alarm: Alarm) -> AlarmState:
        """Return the alarm's present state."""
        return self._states.get(alarm) or AlarmState(alarm)

    def raise_(self, alarm: Alarm, finding: str) -> None:
        """Raise the alarm, unless it is active. `finding` gives the value against the limit."""
        self._raise(alarm, f"When raised: {finding} {alarm.value.remedy}")

    def reinstate(self, alarm: Alarm, saved: Mapping[str, SavedAlarm]) -> None:
        """Make the alarm active again if it was so when `saved`, with the text that it had."""
        if (before := saved.get(alarm.key)) is not None and before.active:
            self._raise(alarm, before.message)

    def clear(self, alarm: Alarm) -> None:
        """End the alarm, if it is active."""
        if alarm in self.active:
            cleared = self._states[alarm]._replace(active=False, symptom=False)
            self._report(AlarmAction.CLEARED, cleared)

    def symptom_gone(self, alarm: Alarm) -> None:
        """Have a latched alarm ask to be acknowledged again, since only now would that end it."""
        state = self.state(alarm)
        if state.symptom and alarm.value.reset is Reset.LATCHED:
            self._report(AlarmAction.LATCHED, state._replace(symptom=False, acknowledged=False))

    def keep_only(self, possible: Collection[Alarm]) -> None:
        """End the alarms whose rules are off, since nothing else ever would."""
        for state in self.standing:
            if state.alarm not in possible and state.alarm.value.reset is Reset.CONDITION:
                self.clear(state.alarm)
            elif state.alarm not in possible:
                self.symptom_gone(state.alarm)

    def execute(self, command: AlarmCommand, user: str) -> None:
        """Acknowledge, comment, shelve or unshelve. Raises InputError if that cannot be done."""
        state = self.state(command.alarm)
        match command:
            case Acknowledge():
                self._acknowledge(state, user, command.note)
            case Comment():
                self._report(AlarmAction.COMMENTED, state, user, command.note)
            case Shelve():
                self._shelve(state, command.duration_s, user, command.note)
            case Unshelve():
                if state.shelved_until_unix_s is None:
                    raise InputError(f"{state.alarm.key} is not shelved.")
                self._unshelve(state, user, command.note)

    def end_expired_shelving(self) -> None:
        """Unshelve the alarms whose time is over."""
        for alarm, until_age_s in tuple(self._shelved_until_age_s.items()):
            if self._clock.age_s >= until_age_s:
                self._unshelve(self._states[alarm])

    def save(self) -> dict[str, SavedAlarm]:
        """Return the standing alarms, by name, for the ledger."""
        return {
            state.alarm.key: SavedAlarm(
                state.active,
                state.acknowledged,
                state.symptom,
                state.message,
                state.raised_unix_s,
                state.changed_unix_s,
                self._shelved_until_age_s.get(state.alarm),
                state.user,
                state.note,
            )
            for state in self.standing
        }

    def _raise(self, alarm: Alarm, message: str) -> None:
        state = self.state(alarm)
        symptom = alarm.value.reset is not Reset.ONE_OFF
        if not state.active:
            raised = state._replace(
                active=True,
                acknowledged=False,
                symptom=symptom,
                message=message,
                raised_unix_s=self._clock.unix_s,
            )
            self._report(AlarmAction.RAISED, raised)
            if self._on_raise is not None:
                self._on_raise(alarm)
        elif symptom and not state.symptom:
            self._keep(state._replace(symptom=True))
            self._outbox.changed(Change.SAVE)

    def _restore(self, alarm: Alarm, saved: SavedAlarm) -> None:
        until_unix_s = None
        if saved.shelved_until_age_s is not None:
            self._shelved_until_age_s[alarm] = saved.shelved_until_age_s
            until_unix_s = self._clock.unix_s + saved.shelved_until_age_s - self._clock.age_s
        self._keep(
            AlarmState(
                alarm,
                saved.active,
                saved.acknowledged,
                saved.symptom,
                saved.message,
                saved.raised_unix_s,
                saved.changed_unix_s,
                until_unix_s,
                saved.user,
                saved.note,
            )
        )

    def _acknowledge(self, state: AlarmState, user: str, note: str) -> None:
        if state.acknowledged and not state.active:
            waiting = [other.alarm.key for other in self.standing if not other.acknowledged]
            raise InputError(
                f"{state.alarm.key} is not active, so there is nothing to acknowledge."
                f" Waiting for it: {', '.join(waiting) or 'no alarm'}."
            )
        self._report(AlarmAction.ACKNOWLEDGED, state._replace(acknowledged=True), user, note)
        if not state.symptom:
            self.clear(state.alarm)

    def _shelve(self, state: AlarmState, duration_s: float, user: str, note: str) -> None:
        if not 0 < duration_s <= MAX_SHELVE_S:
            raise InputError(f"Shelve for a time above 0 and up to {MAX_SHELVE_S / 86400:g} days.")
        self._shelved_until_age_s[state.alarm] = self._clock.age_s + duration_s
        shelved = state._replace(shelved_until_unix_s=self._clock.unix_s + duration_s)
        self._report(AlarmAction.SHELVED, shelved, user, note)

    def _unshelve(self, state: AlarmState, user: str = "", note: str = "") -> None:
        del self._shelved_until_age_s[state.alarm]
        self._report(AlarmAction.UNSHELVED, state._replace(shelved_until_unix_s=None), user, note)

    def _report(
        self, action: AlarmAction, state: AlarmState, user: str = "", note: str = ""
    ) -> None:
        state = state._replace(changed_unix_s=self._clock.unix_s)
        if user or action is AlarmAction.RAISED:
            state = state._replace(user=user, note=note)
        self._keep(state)
        self._outbox.put(AlarmEvent(action, state, user, note), Change.URGENT)

    def _keep(self, state: AlarmState) -> None:
        self._states[state.alarm] = state
        self.standing = tuple(
            other
            for other in sorted(self._states.values(), key=lambda other: other.alarm.value.bit)
            if other.active or not other.acknowledged or other.shelved_until_unix_s is not None
        )
        self.active = {other.alarm for other in self.standing if other.active}
        classes = (alarm.value.health for alarm in self.active)
        self.health = max(classes, key=lambda health: health.urgency, default=Health.NORMAL)
        self.blocks_start = any(alarm.value.blocks_start for alarm in self.active)
