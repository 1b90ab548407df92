"""Choose the range of an axis, and ticks at round values."""

import math
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from brakewatch import wording
from brakewatch.dates import utc

_DAY_S = 86400
_CLOCK_STEPS_S = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600)
_DAY_STEPS_S = (43200, _DAY_S, 2 * _DAY_S, 4 * _DAY_S, 7 * _DAY_S, 14 * _DAY_S)
_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 12000, 24000)
_OVERHANG = 0.01  # so that noise just under zero does not add a whole step below it
_MOST_STEPS = 5  # so many labels still fit beside each other on a phone


class Tick(NamedTuple):
    """A tick is a labelled position on an axis."""

    value: float
    label: str


class Axis(NamedTuple):
    """An axis has a range of values, and the ticks to draw within it."""

    low: float
    high: float
    ticks: tuple[Tick, ...]

    def share(self, value: float) -> float:
        """Return where a value lies on the axis, from 0 at the low end to 1 at the high end."""
        return (value - self.low) / (self.high - self.low)


def value_axis(low: float, high: float, steps: int = 4) -> Axis:
    """Return an axis of about `steps` steps, widened until it starts and ends at a tick."""
    if high - low <= 1e-6 * max(abs(low), abs(high), 1e-3):
        high = low + (abs(low) if abs(low) > 1e-6 else 1.0)
    noise = (high - low) * _OVERHANG
    step = _round_step((high - low - 2 * noise) / steps)
    first, last = math.floor((low + noise) / step), math.ceil((high - noise) / step)
    ticks = tuple(Tick(n * step, _number(n * step)) for n in range(first, last + 1))
    return Axis(first * step, last * step, ticks)


def elapsed_axis(low_s: float, high_s: float) -> Axis:
    """Return an axis of elapsed time, labelled in seconds, minutes or hours to suit its span."""
    high_s = max(high_s, low_s + 0.001)
    span_s = high_s - low_s
    unit, size_s = ("h", 3600) if span_s > 18000 else ("min", 60) if span_s > 600 else ("s", 1)
    step_s = _round_step(span_s / size_s / (_MOST_STEPS + 1)) * size_s
    ticks = (Tick(s, f"{_number(s / size_s)} {unit}") for s in _multiples(low_s, high_s, step_s))
    return Axis(low_s, high_s, tuple(ticks))


def date_axis(low_unix_s: float, high_unix_s: float) -> Axis:
    """Return an axis of Unix times, labelled in local time like every date that people see."""
    if high_unix_s - low_unix_s < 2:
        low_unix_s, high_unix_s = low_unix_s - 1, high_unix_s + 1
    least_s = (high_unix_s - low_unix_s) / _MOST_STEPS
    offset = wording.local(high_unix_s).utcoffset()
    offset_s = offset.total_seconds() if offset else 0.0
    low_s, high_s = low_unix_s + offset_s, high_unix_s + offset_s
    step_s = next((step for step in _CLOCK_STEPS_S + _DAY_STEPS_S if step >= least_s), None)
    if step_s is None:
        ticks = _month_ticks(low_s, high_s, least_s)
    else:
        ticks = (Tick(s, _clock_label(s, step_s)) for s in _multiples(low_s, high_s, step_s))
    return Axis(low_unix_s, high_unix_s, tuple(Tick(s - offset_s, text) for s, text in ticks))


def _clock_label(local_s: float, step_s: float) -> str:
    moment = utc(local_s)
    if local_s % _DAY_S == 0:
        return f"{moment.day} {moment:%b}"
    return f"{moment:%H:%M}" if step_s >= 60 else f"{moment:%H:%M:%S}"


def _month_ticks(low_s: float, high_s: float, least_s: float) -> Iterator[Tick]:
    # Months have short labels, so more of them fit.
    step = next(months for months in _MONTH_STEPS if months * 40 * _DAY_S >= least_s)
    first, last = (12 * moment.year + moment.month - 1 for moment in (utc(low_s), utc(high_s)))
    for month in _multiples(first, last, step):
        start = datetime(int(month // 12), int(month % 12) + 1, 1, tzinfo=UTC)
        if start.timestamp() >= low_s:
            yield Tick(start.timestamp(), f"{start:%Y}" if start.month == 1 else f"{start:%b}")


def _multiples(low: float, high: float, step: float) -> list[float]:
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _round_step(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    return next(f * decade for f in (1, 2, 2.5, 5, 10) if f * decade >= least * (1 - 1e-9))


def _number(value: float) -> str:
    for suffix, size, least in (("G", 1e9, 1e9), ("M", 1e6, 1e6), ("k", 1e3, 1e4)):
        if abs(value) >= least:
            return wording.figure(value / size, digits=6) + suffix
    return wording.figure(value, digits=6).replace("-", "−")
