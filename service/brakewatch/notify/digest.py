"""Collect heavy stops, and word the daily digest of them and of the work that is due."""

import socket
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta

from brakewatch import wording
from brakewatch.config.notify import NotifyConfig
from brakewatch.notify.messages import Notification, moment
from brakewatch.notify.notices import covers
from brakewatch.snapshot import Snapshot
from brakewatch_models.alarms import Health
from brakewatch_models.brake import Brake
from brakewatch_models.events import Booking

_HEAVY_SHARE_OF_LIMIT = 0.5
_HEAVY_TIMES_NOMINAL = 1.5  # where the maker gives no limit
_MOST_LINES = 30  # in each list


@dataclass
class HeavyStops:
    """This counts one brake's heavy stops, and describes the heaviest."""

    count: int = 0
    energy_j: float = 0.0
    unix_s: float = 0.0


@dataclass
class Digest:
    """This is one receiver's digest: what it has collected, and the message that waits."""

    since_unix_s: float
    heavy: dict[str, HeavyStops] = field(default_factory=dict)  # by brake
    waiting: Notification | None = None

    def add(self, brake: Brake, booking: Booking) -> None:
        """Count a booking if it was heavy. Counted stops that were not seen are taken as equal."""
        count = max(booking.stops, 1)
        if (energy_j := booking.energy_j / count) > _heavy_above_j(brake, booking):
            stops = self.heavy.setdefault(brake.name, HeavyStops())
            stops.count += count
            if energy_j > stops.energy_j:
                stops.energy_j, stops.unix_s = energy_j, booking.unix_s

    def close_if_due(self, table: NotifyConfig, snapshot: Snapshot, page: str) -> None:
        """Word the message and begin a new day, if the time has come and no message waits."""
        now_s = snapshot.unix_s
        if self.since_unix_s > now_s + 86400:  # the clock was set back
            self.since_unix_s = now_s
        if self.waiting or table.digest is None:
            return
        if self.since_unix_s < _latest_unix_s(table.digest, now_s):
            self.waiting = self._message(table, snapshot, page)
            self.since_unix_s, self.heavy = now_s, {}

    def _message(self, table: NotifyConfig, snapshot: Snapshot, page: str) -> Notification:
        now_s = snapshot.unix_s
        names = sorted(snapshot.brakes, key=wording.natural_order)
        brakes = {name: snapshot.brakes[name] for name in names if covers(table, snapshot, name)}
        heavy = [
            _heavy_line(brakes[name].brake, stops)
            for name, stops in sorted(self.heavy.items(), key=lambda item: -item[1].energy_j)
            if name in brakes
        ]
        due = [
            f"{name}: {wording.next_action(status.forecast, now_s)}"
            for name, status in sorted(brakes.items(), key=lambda it: it[1].forecast.due_date or "")
            if wording.is_due_soon(status.forecast, now_s)
        ]
        owners = {"service": snapshot.service_alarms}.items()
        alarms = [
            f"{name}: {', '.join(titles)}"
            for name, states in (*owners, *((name, it.alarms) for name, it in brakes.items()))
            if (
                titles := [
                    state.alarm.value.title
                    for state in states
                    if state.active and state.shelved_until_unix_s is None
                ]
            )
        ]
        paragraphs = (
            f"{wording.count(len(brakes), 'brake')}, from {moment(self.since_unix_s)} until now.",
            _list("Heavy stops", heavy),
            _list("Work due within 30 days", due),
            _list("Active alarms", alarms),
            f"{page}/",
        )
        return Notification(
            f"Daily digest from {socket.gethostname()}: heavy stops on"
            f" {wording.count(len(heavy), 'brake')}, work due on {len(due)}",
            "\n\n".join(paragraphs),
            Health.MAINTENANCE_REQUIRED if due else Health.NORMAL,
        )


def _heavy_above_j(brake: Brake, booking: Booking) -> float:
    if brake.device.use == "holding" and booking.stops:
        return 0.0  # for such a brake, each stop is an emergency stop
    if limit_j := brake.device.stop_limit_j:
        return _HEAVY_SHARE_OF_LIMIT * limit_j
    return _HEAVY_TIMES_NOMINAL * brake.nominal_energy_j


def _latest_unix_s(time_of_day: time, now_unix_s: float) -> float:
    """Return when this PC's clock last showed the time. A repeated hour counts the first time."""
    today = wording.local(now_unix_s).date()
    moments = (datetime.combine(today - timedelta(days), time_of_day) for days in range(3))
    return next(unix_s for each in moments if (unix_s := each.timestamp()) <= now_unix_s)


def _heavy_line(brake: Brake, stops: HeavyStops) -> str:
    limit_j = brake.device.stop_limit_j
    share = f" ({wording.percent(stops.energy_j / limit_j)} of the limit)" if limit_j else ""
    return (
        f"{brake.name}: {wording.count(stops.count, 'stop')}, the heaviest"
        f" {wording.energy(stops.energy_j)}{share} at {wording.local_time(stops.unix_s)}"
    )


def _list(heading: str, lines: list[str]) -> str:
    if not lines:
        return f"{heading}: none."
    more = [f"and {len(lines) - _MOST_LINES} more"] * (len(lines) > _MOST_LINES)
    return "\n- ".join((f"{heading}:", *lines[:_MOST_LINES], *more))
