"""A supervisor's idea of time. It only ever learns the time from its caller."""

from datetime import date, timedelta

from brakewatch_models.signals import Instant

_YEAR_2020_UNIX_S = 1_577_836_800


class Clock:
    """The present on the monotonic clock, with the date and the age that belong to it."""

    __slots__ = ("_age_offset_s", "_unix_offset_s", "now_s")

    def __init__(self, now: Instant, age_s: float) -> None:
        self.now_s = now.monotonic_s
        self._unix_offset_s = now.unix_s - now.monotonic_s
        self._age_offset_s = age_s - now.monotonic_s

    def set(self, now: Instant) -> None:
        """Take the time from the caller. The monotonic time never goes back."""
        self._unix_offset_s = now.unix_s - now.monotonic_s
        self.now_s = max(self.now_s, now.monotonic_s)

    def unix_at(self, monotonic_s: float) -> float:
        """Return the date of this monotonic time."""
        return monotonic_s + self._unix_offset_s

    @property
    def unix_s(self) -> float:
        """Return the present date."""
        return self.now_s + self._unix_offset_s

    @property
    def age_s(self) -> float:
        """Return the time since supervision began. Restarts and setting the date leave it."""
        return self.now_s + self._age_offset_s


def iso_day(unix_s: float) -> str | None:
    """Return the UTC day of this time in ISO 8601, or None if the calendar does not reach it."""
    try:
        return (date(1970, 1, 1) + timedelta(seconds=unix_s)).isoformat()
    except OverflowError:
        return None


def downtime_s(then: Instant, now: Instant) -> float:
    """Return the best guess at the time between two runs. A date before 2020 is unset."""
    return max(0.0, now.unix_s - then.unix_s) if then.unix_s > _YEAR_2020_UNIX_S else 0.0


def certain_downtime_s(then: Instant, now: Instant) -> float:
    """Return the time that has passed between two runs, whatever was done to the date.

    The monotonic clock starts again at each boot, so its gain is a lower bound, reboot or not.
    """
    gain_s = now.monotonic_s - then.monotonic_s
    return min(gain_s if gain_s >= 0 else now.monotonic_s, downtime_s(then, now))
