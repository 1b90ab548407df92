"""Word the messages that tell of alarms. They are plain text, with no markup."""

import socket
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote

from brakewatch import wording
from brakewatch.config.http import HttpConfig
from brakewatch.config.table import Endpoint
from brakewatch.notify.notices import Notice
from brakewatch.snapshot import SERVICE, Snapshot
from brakewatch_models.alarms import Health

_MOST_NAMES = 30


@dataclass(frozen=True)
class Notification:
    """A notification is one message to a receiver. Its `health` gives it a colour or an icon."""

    title: str
    body: str
    health: Health = Health.NORMAL


def page_url(http: HttpConfig, listening: Endpoint) -> str:
    """Return the address at which people most likely reach the page."""
    host = listening.host
    if not listening.is_loopback and http.host_names:
        host = http.host_names[0]
    elif host in ("0.0.0.0", "::"):
        host = socket.gethostname()
    return f"{'https' if http.tls_certificate else 'http'}://{Endpoint(host, listening.port)}"


def brake_link(page: str, brake: str) -> str:
    """Return the address of a brake's page, or of the overview for the service."""
    return f"{page}/" if brake == SERVICE else f"{page}/brakes/{quote(brake, safe='')}"


def moment(unix_s: float) -> str:
    """Format a time with its zone, since the reader may be in another."""
    return f"{wording.local_time(unix_s)} {wording.time_zone(unix_s)}"


def alarm_message(notices: Sequence[Notice], snapshot: Snapshot, page: str) -> Notification:
    """Return one message for notices that share a brake, an alarm or a source.

    The most urgent notice must come first.
    """
    first = notices[0]
    declared = first.alarm.value
    brakes = sorted({notice.brake for notice in notices}, key=wording.natural_order)
    if len(brakes) == 1:
        subject = first.brake or socket.gethostname()
        heading = _nameplate(first.brake, snapshot)
        details = [_details(notice) for notice in notices]
        link = brake_link(page, first.brake)
    else:
        subject = wording.count(len(brakes), "brake")
        heading = f"Brakes: {wording.some_names(brakes, _MOST_NAMES)}"
        details = [_summary(notices)]
        link = f"{page}/alarms?alarm={first.alarm.key}"
    title = f"{subject}: {declared.title}"
    if len(details) > 1:
        title += f", and {wording.count(len(details) - 1, 'more alarm')}"
    if first.source:
        title += f" from {first.source}"
        heading += f"\nSource {first.source}: {first.source_problem or 'the link works.'}"
    body = "\n\n".join((heading, *details, link))
    return Notification(f"{wording.HEALTH[declared.health]}: {title}", body, declared.health)


def _nameplate(name: str, snapshot: Snapshot) -> str:
    if name not in snapshot.brakes:
        return f"brakewatch on {socket.gethostname()}"
    brake = snapshot.brakes[name].brake
    facts = (brake.description, brake.device.model, brake.area and f"area {brake.area}")
    return f"Brake: {name} ({', '.join(filter(None, facts))})"


def _details(notice: Notice) -> str:
    lines = [_raised(notice), notice.message]
    if notice.untold > 1:
        lines.append(f"It was raised {notice.untold} times since the last message.")
    if not notice.is_active:
        lines.append("It has ended since.")
    return "\n".join(lines)


def _summary(notices: Sequence[Notice]) -> str:
    first = notices[0]
    lines = [_raised(first), first.alarm.value.remedy]
    if ended := sum(not notice.is_active for notice in notices):
        lines.append(f"Of these {len(notices)} alarms, {ended} ended since.")
    return "\n".join(lines)


def _raised(notice: Notice) -> str:
    alarm = notice.alarm
    return f"{alarm.value.title} ({alarm.key}), raised {moment(notice.raised_unix_s or 0.0)}."
