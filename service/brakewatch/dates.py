"""Read the clocks and convert times. Stored times are UTC, so daylight saving cannot touch them."""

import time
from datetime import UTC, datetime, timedelta

from brakewatch_models.signals import Instant

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def now() -> Instant:
    """Return the present time by both the monotonic clock and the wall clock."""
    return Instant(time.monotonic(), time.time())


def utc(unix_s: float) -> datetime:
    """Return a Unix time as a datetime in UTC."""
    # Unlike fromtimestamp, this also takes times before 1970 and after 3000 on Windows.
    return _EPOCH + timedelta(seconds=unix_s)


def iso_time(unix_s: float) -> str:
    """Return a Unix time as ISO 8601 text in UTC, to the millisecond."""
    return utc(unix_s).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def from_iso_time(text: str) -> float:
    """Return the Unix time of text that `iso_time` made."""
    return datetime.fromisoformat(text).timestamp()
