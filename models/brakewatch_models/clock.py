"""Keep a supervisor's time, which it learns only from its caller."""

from datetime import date, timedelta

from brakewatch_models.saved import DateStep, Memory, SavedDates
from brakewatch_models.signals import Instant

DAY_S = 86400.0
LONGEST_DOWNTIME_S = 5 * 365 * DAY_S  # a longer one is taken for a wrong date

_YEAR_2020_UNIX_S = 1_577_836_800
_KEPT_STEPS = 8
_CANCELS_WITHIN = 0.25  # of a step: an opposite step of about its size shows that it was wrong


class Clock:
    """A clock holds the present monotonic time, with the date and the age that belong to it."""

    __slots__ = ("_age_offset_s", "_unix_offset_s", "dates", "now_s")

    def __init__(self, now: Instant, age_s: float) -> None:
        self.now_s = now.monotonic_s
        self._unix_offset_s = now.unix_s - now.monotonic_s
        self._age_offset_s = age_s - now.monotonic_s
        self.dates = SavedDates()

    @classmethod
    def resume(cls, memory: Memory, now: Instant) -> "Clock":
        """Return a clock that goes on from a saved one, and is older by the downtime."""
        then = Instant(memory.monotonic_s, memory.unix_s)
        certain_s = certain_downtime_s(then, now)
        clock = cls(now, memory.age_s + certain_s)
        clock.dates = memory.dates
        step_s = now.unix_s - then.unix_s - certain_s
        clock._take_step(step_s, is_downtime=downtime_s(then, now) > 0)
        return clock

    def set(self, now: Instant) -> None:
        """Take the time from the caller. The monotonic time never goes back."""
        step_s = now.unix_s - now.monotonic_s - self._unix_offset_s
        self._unix_offset_s = now.unix_s - now.monotonic_s
        self.now_s = max(self.now_s, now.monotonic_s)
        if abs(step_s) >= DAY_S:
            self._take_step(step_s, is_downtime=False)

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

    @property
    def false_downtime_s(self) -> float:
        """Return the part of the age that was counted as downtime because of a wrong date."""
        return sum(until_s - from_s for from_s, until_s in self.dates.false_ages_s)

    def true_age_s(self, age_s: float) -> float:
        """Return an age without the downtime before it that has proved false."""
        spans = self.dates.false_ages_s
        return age_s - sum(max(0.0, min(age_s, until_s) - from_s) for from_s, until_s in spans)

    def elapsed_s(self, since_age_s: float) -> float:
        """Return the time that has truly passed since this age."""
        return self.true_age_s(self.age_s) - self.true_age_s(since_age_s)

    def age_before(self, elapsed_s: float) -> float:
        """Return the age that the clock had this long ago."""
        age_s = self.age_s - elapsed_s
        for from_s, until_s in sorted(self.dates.false_ages_s, reverse=True):
            if age_s < until_s:
                age_s -= until_s - from_s
        return age_s

    def _take_step(self, step_s: float, *, is_downtime: bool) -> None:
        """Count a step of the date as downtime, and take back an earlier one that it cancels."""
        steps, false_ages_s = self.dates.steps, self.dates.false_ages_s
        cancelled = [
            it for it in steps if abs(it.step_s + step_s) < _CANCELS_WITHIN * abs(it.step_s)
        ]
        wrong = cancelled[-1] if cancelled else DateStep(self.age_s, 0.0, 0.0)
        net_s = wrong.step_s + step_s
        passed_s = net_s if 0 < net_s <= LONGEST_DOWNTIME_S else 0.0
        counted_s = max(0.0, passed_s - wrong.counted_s) if is_downtime else 0.0
        if passed_s < wrong.counted_s:
            false_ages_s += ((wrong.age_s + passed_s, wrong.age_s + wrong.counted_s),)
        if cancelled:
            steps = tuple(it for it in steps if it is not wrong)
        elif abs(step_s) >= DAY_S:
            steps = (*steps, DateStep(self.age_s, step_s, counted_s))[-_KEPT_STEPS:]
        self.dates = SavedDates(steps, false_ages_s)
        self._age_offset_s += counted_s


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
