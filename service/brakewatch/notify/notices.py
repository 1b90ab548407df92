"""Decide which alarms one receiver is told of, when, and which of them share a message.

An alarm is known by the time at which it was raised. The ledger keeps that with the alarm, so
after a restart a comparison with the standing alarms finds what has not been told, and only that.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from brakewatch.config.notify import NotifyConfig
from brakewatch.snapshot import SERVICE, Snapshot
from brakewatch_models.alarms import ALARMS_BY_KEY, Alarm, Health
from brakewatch_models.events import AlarmState

_GATHER_S = 2.0  # alarms with one cause follow each other within this time
_LONGEST_GATHER_S = 30.0
_LOST_IS_FAILURE_AFTER_S = 300.0
_MOST_MESSAGES_AN_HOUR = 3  # about one alarm of one brake
_HOUR_S = 3600.0
_MOST_BRAKES_TOLD_SINGLY = 3


@dataclass
class Notice:
    """This is what one receiver has been told of one alarm of one brake."""

    brake: str
    alarm_key: str
    raised_unix_s: float | None = None  # of the latest occurrence that is told, waits or is skipped
    untold: int = 0  # occurrences that wait for a message
    message: str = ""
    is_active: bool = False
    source: str = ""  # whose signals were lost
    source_problem: str = ""
    sent_unix_s: list[float] = field(default_factory=list)  # within the last hour

    @property
    def alarm(self) -> Alarm:
        """Return the alarm that this is about."""
        return ALARMS_BY_KEY[self.alarm_key]


class Notices:
    """This holds one receiver's notices. It reads no clock, and does no I/O."""

    def __init__(self, saved: Iterable[Notice] | None) -> None:
        self._is_new = saved is None
        self._notices = {
            (it.brake, it.alarm): it for it in saved or () if it.alarm_key in ALARMS_BY_KEY
        }
        self._slowest_s: dict[str, float] = {}  # by source, worked out once for each snapshot
        self._due_s: dict[tuple[str, Alarm], float] = {}

    def __iter__(self) -> Iterator[Notice]:
        return iter(self._notices.values())

    def observe(
        self, table: NotifyConfig, snapshot: Snapshot, raised: Iterable[tuple[str, AlarmState]]
    ) -> None:
        """Take in the alarms that were raised since the last call, and those that stand now."""
        standing = {(SERVICE, state.alarm): state for state in snapshot.service_alarms}
        for name, status in snapshot.brakes.items():
            standing |= {(name, state.alarm): state for state in status.alarms}
        for brake, state in (*raised, *((key[0], state) for key, state in standing.items())):
            if brake == SERVICE or brake in snapshot.brakes:
                self._note(table, snapshot, brake, state)
        self._is_new, self._slowest_s = False, {}
        for key, notice in list(self._notices.items()):
            notice.is_active = key in standing and standing[key].active
            notice.sent_unix_s = [
                sent_s for sent_s in notice.sent_unix_s if abs(snapshot.unix_s - sent_s) < _HOUR_S
            ]
            is_removed = notice.brake != SERVICE and notice.brake not in snapshot.brakes
            if is_removed or not (key in standing or notice.untold or notice.sent_unix_s):
                del self._notices[key]
                self._due_s.pop(key, None)
            elif notice.untold and notice.is_active:
                _blame_source(notice, snapshot)

    def next_due(self, now_s: float) -> list[Notice]:
        """Return the notices of the most urgent message that is due, the most urgent first."""
        waiting = sorted(
            (it for it in self if it.untold and len(it.sent_unix_s) < _MOST_MESSAGES_AN_HOUR),
            key=lambda it: (-it.alarm.value.health.urgency, it.raised_unix_s),
        )
        brakes_with: dict[Alarm, int] = defaultdict(int)
        for notice in waiting:
            brakes_with[notice.alarm] += not notice.source
        messages: dict[tuple[str, str], list[Notice]] = defaultdict(list)
        for notice in waiting:
            if notice.source:
                messages["source", notice.source].append(notice)
            elif brakes_with[notice.alarm] > _MOST_BRAKES_TOLD_SINGLY:
                messages["alarm", notice.alarm_key].append(notice)
            else:
                messages["brake", notice.brake].append(notice)
        for notices in messages.values():
            if any(self._due_s.get((it.brake, it.alarm), now_s) <= now_s for it in notices):
                return notices
        return []

    def mark_told(self, told: Iterable[Notice], now_unix_s: float) -> None:
        """Note that a message went out, given copies of its notices from when it was worded."""
        for copy in told:
            if notice := self._notices.get((copy.brake, copy.alarm)):
                notice.untold = max(0, notice.untold - copy.untold)
                notice.sent_unix_s.append(now_unix_s)

    def _note(self, table: NotifyConfig, snapshot: Snapshot, brake: str, state: AlarmState) -> None:
        key = (brake, state.alarm)
        notice = self._notices.setdefault(key, Notice(brake, state.alarm.key))
        is_shelved = state.shelved_until_unix_s is not None
        if is_shelved and notice.untold:
            notice.untold, notice.raised_unix_s = 0, None
        if state.raised_unix_s in (None, notice.raised_unix_s):
            return
        is_old_news = self._is_new and not state.active
        if _is_wanted(table, snapshot, brake, state) and not (is_shelved or is_old_news):
            if not notice.untold:
                self._due_s[key] = snapshot.monotonic_s + self._gather_s(
                    snapshot, brake, state.alarm
                )
                notice.source = notice.source_problem = ""
            notice.raised_unix_s, notice.message = state.raised_unix_s, state.message
            notice.untold += 1
            _blame_source(notice, snapshot)
        elif not state.active:  # while it is active, it may yet be unshelved or become wanted
            notice.raised_unix_s = state.raised_unix_s

    def _gather_s(self, snapshot: Snapshot, brake: str, alarm: Alarm) -> float:
        """Return how long to wait for related alarms, as of the source's other brakes."""
        if alarm not in (Alarm.SIGNAL_LOST, Alarm.SENSOR_LOST):
            return _GATHER_S
        self._slowest_s = self._slowest_s or _slowest_by_source_s(snapshot)
        own_s, sources = snapshot.brakes[brake].brake.lost_after_s, snapshot.brake_sources
        last_s = max((self._slowest_s[name] for name in sources.get(brake, ())), default=own_s)
        return min(_GATHER_S + last_s - own_s, _LONGEST_GATHER_S)


def covers(table: NotifyConfig, snapshot: Snapshot, brake: str) -> bool:
    """Return whether a brake is in the receiver's areas. The service is in all of them."""
    return not table.areas or brake == SERVICE or snapshot.brakes[brake].brake.area in table.areas


def _is_wanted(table: NotifyConfig, snapshot: Snapshot, brake: str, state: AlarmState) -> bool:
    letters = {state.alarm.value.health.letter}
    active_s = snapshot.unix_s - (state.raised_unix_s or 0.0) if state.active else 0.0
    if state.alarm is Alarm.SIGNAL_LOST and active_s >= _LOST_IS_FAILURE_AFTER_S:
        letters.add(Health.FAILURE.letter)  # silence must not pass for a healthy brake
    return not letters.isdisjoint(table.classes) and covers(table, snapshot, brake)


def _slowest_by_source_s(snapshot: Snapshot) -> dict[str, float]:
    """Return how long after each source's death its last brake raises `signal_lost`."""
    slowest_s: dict[str, float] = defaultdict(float)
    for name, status in snapshot.brakes.items():
        for source in snapshot.brake_sources.get(name, ()):
            slowest_s[source] = max(slowest_s[source], status.brake.lost_after_s)
    return slowest_s


def _blame_source(notice: Notice, snapshot: Snapshot) -> None:
    """Put a lost signal down to the brake's source that is down, or else to that of its command."""
    if notice.alarm not in (Alarm.SIGNAL_LOST, Alarm.SENSOR_LOST):
        return
    names = snapshot.brake_sources.get(notice.brake, ())
    for name in names:
        if (source := snapshot.sources.get(name)) and not source.up:
            notice.source, notice.source_problem = name, source.problem or "no good readings."
            return
    if notice.alarm is Alarm.SIGNAL_LOST and names and not notice.source:
        notice.source = names[0]
