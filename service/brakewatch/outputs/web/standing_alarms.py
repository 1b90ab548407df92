"""Order the standing alarms, and put those with one likely cause together."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from brakewatch_models.alarms import Alarm
from brakewatch_models.events import AlarmState

# What each fault commonly leads to. A follower's own followers count too.
_LEADS_TO: dict[Alarm, tuple[Alarm, ...]] = {
    Alarm.SIGNAL_LOST: (Alarm.SENSOR_LOST,),
    Alarm.COIL_OPEN: (Alarm.FAILS_TO_RELEASE, Alarm.UNEXPECTED_ENGAGE, Alarm.COIL_VOLTAGE),
    Alarm.COIL_VOLTAGE: (Alarm.COIL_CURRENT_LOW, Alarm.COIL_CURRENT_HIGH),
    Alarm.COIL_CURRENT_LOW: (Alarm.SLOW_RELEASE,),
    Alarm.COIL_CURRENT_HIGH: (Alarm.COIL_HOT,),
    Alarm.COIL_STUCK_ON: (Alarm.FAILS_TO_ENGAGE, Alarm.ENERGIZED_TOO_LONG),
    Alarm.FAILS_TO_RELEASE: (Alarm.DRAGGING,),
    Alarm.UNEXPECTED_ENGAGE: (Alarm.DRAGGING,),
    Alarm.DRAGGING: (Alarm.STOP_ENERGY_EXCEEDED, Alarm.DUTY_EXCEEDED),
    Alarm.SLIPPING: (Alarm.TORQUE_LOW, Alarm.STOP_ENERGY_EXCEEDED, Alarm.DUTY_EXCEEDED),
    Alarm.STOP_ENERGY_EXCEEDED: (Alarm.COOLDOWN, Alarm.DUTY_EXCEEDED),
    Alarm.COOLDOWN: (Alarm.COOLDOWN_VIOLATED,),
    Alarm.DUTY_EXCEEDED: (Alarm.DUTY_HIGH,),
    Alarm.LIFE_EXHAUSTED: (Alarm.LIFE_LOW, Alarm.TORQUE_LOW),
    Alarm.GAP_ADJUST_DUE: (Alarm.GAP_ADJUST_SOON,),
    Alarm.GAP_ADJUST_SOON: (Alarm.SLOW_RELEASE, Alarm.GAP_CHECK_DUE),
}


class AlarmGroup(NamedTuple):
    """A group is one alarm, and the standing alarms that commonly follow from it."""

    cause: AlarmState
    followers: list[AlarmState]


def needs_acknowledgement(state: AlarmState) -> bool:
    """Return whether an alarm asks for a person, which a shelved one does not."""
    return not state.acknowledged and state.shelved_until_unix_s is None


def waits_for_reset(state: AlarmState) -> bool:
    """Return whether an alarm blocks a start only until someone acknowledges it."""
    return state.active and not state.symptom and state.alarm.value.blocks_start


def urgency(state: AlarmState) -> tuple[bool, bool, int]:
    """Return a key that sorts active alarms first, by class, and shelved ones last."""
    shelved = state.shelved_until_unix_s is not None
    return shelved, not state.active, -state.alarm.value.health.urgency


def by_cause(states: Iterable[AlarmState]) -> list[AlarmGroup]:
    """Return a brake's alarms in groups, most urgent first.

    No alarm is put under a less urgent one, so a group's heading never understates it.
    """
    groups: list[AlarmGroup] = []
    # A cause has more followers than any of its followers, so it comes before them.
    for state in sorted(states, key=lambda it: (urgency(it), -len(_followers(it.alarm)))):
        group = next((it for it in groups if state.alarm in _followers(it.cause.alarm)), None)
        if group is None:
            groups.append(AlarmGroup(state, []))
        else:
            group.followers.append(state)
    return groups


@cache
def _followers(alarm: Alarm) -> frozenset[Alarm]:
    direct = _LEADS_TO.get(alarm, ())
    return frozenset(direct).union(*map(_followers, direct))
