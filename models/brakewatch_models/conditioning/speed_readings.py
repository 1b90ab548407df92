"""Pick the speeds that an instrument really gave, without held repeats or false zeros."""

from collections.abc import Iterable, Sequence
from itertools import compress, count, groupby, pairwise
from operator import itemgetter, lt
from typing import NamedTuple

from brakewatch_models.signals import Sample

_JITTER_SHARE = 0.06  # of the poll, for the time between the PLC's reading and our stamp
# A drive may be read only a little more often than a slow poll. No repeat shows that age.
_HIDDEN_AGE_SHARE, _FAST_POLL_S = 0.12, 0.03
_SCAN_JITTER_S = 0.001
_MOST_FALSE_ZEROS = 3
_GAP_PERIODS = 0.5
_EVEN = 12**-0.5  # the standard deviation of an even spread over 1
_Read = tuple[float, float, float]


class SpeedReading(NamedTuple):
    """This is one fresh value of the speed."""

    time_s: float
    speed_rpm: float
    time_error_s: float  # as a standard deviation


def is_held(update_period_s: float, poll_s: float) -> bool:
    """Return whether a signal is renewed less often than it is polled."""
    return update_period_s > 1.05 * poll_s


def fresh_speeds(
    samples: Iterable[Sample], poll_s: float, update_period_s: float, standstill_rpm: float
) -> list[SpeedReading]:
    """Return each value once, dated when it was probably taken."""
    jitter_s = _JITTER_SHARE * poll_s + _SCAN_JITTER_S
    jitter_s += _HIDDEN_AGE_SHARE * max(0.0, poll_s - _FAST_POLL_S)
    read = [(one[0], one.speed_rpm, jitter_s) for one in samples if one.speed_rpm is not None]
    _widen_time_errors_at_gaps(read, max(poll_s, update_period_s))
    read = without_dropouts(read, standstill_rpm)
    if is_held(update_period_s, poll_s):
        read = without_dropouts(_without_repeats(read, update_period_s), standstill_rpm)
    return list(map(SpeedReading._make, _without_pauses(read, standstill_rpm)))


def without_dropouts(read: list[_Read], standstill_rpm: float) -> list[_Read]:
    """Remove short zeros between speeds of one sign. A shaft has inertia, and cannot do that."""
    turns = [abs(one[1]) > 2 * standstill_rpm for one in read]
    returns = compress(count(1), map(lt, turns, turns[1:]))
    dropouts = {
        at
        for end in returns
        for at in range(max(0, end - _MOST_FALSE_ZEROS), end)
        if _is_dropout(read, at, standstill_rpm)
    }
    return [one for at, one in enumerate(read) if at not in dropouts] if dropouts else read


def _widen_time_errors_at_gaps(read: list[_Read], period_s: float) -> None:
    """Widen the time errors: a value may freeze before a gap, and a reply come late after it."""
    for at, (before, after) in enumerate(pairwise(read)):
        if (gap_s := after[0] - before[0] - period_s) > _GAP_PERIODS * period_s:
            read[at] = (before[0], before[1], read[at][2] + min(gap_s / 8, period_s / 2))
            read[at + 1] = (after[0], after[1], after[2] + gap_s / 2)


def _without_pauses(read: list[_Read], standstill_rpm: float) -> list[_Read]:
    """Keep only the first of the equal values that interrupt a fall, as when a PLC pauses."""
    if not any(a[1] == b[1] and abs(a[1]) > 2 * standstill_rpm for a, b in pairwise(read)):
        return read
    runs = [list(run) for _, run in groupby(read, itemgetter(1))]
    for before, run, after in zip(runs, runs[1:], runs[2:], strict=False):
        speed_rpm = abs(run[0][1])
        if abs(before[0][1]) - standstill_rpm > speed_rpm > abs(after[0][1]) + 2 * standstill_rpm:
            del run[1:]
    return [one for run in runs for one in run]


def _without_repeats(read: list[_Read], period_s: float) -> list[_Read]:
    fresh: list[_Read] = []
    before_s = before_rpm = taken_s = None
    for time_s, speed_rpm, jitter_s in read:
        if before_s is not None and speed_rpm != before_rpm:
            age_s = min(time_s - before_s, period_s)
        elif taken_s is None or time_s - taken_s > 1.5 * period_s:
            age_s = period_s  # it has been renewed, though with the same value
        else:
            before_s = time_s
            continue
        fresh.append((time_s - age_s / 2, speed_rpm, _EVEN * age_s + jitter_s))
        before_s, before_rpm, taken_s = time_s, speed_rpm, time_s
    return fresh


def _is_dropout(read: Sequence[_Read], at: int, standstill_rpm: float) -> bool:
    if abs(read[at][1]) > standstill_rpm:
        return False
    after = max((one[1] for one in read[at + 1 : at + 1 + _MOST_FALSE_ZEROS]), key=abs)
    earlier = read[max(0, at - _MOST_FALSE_ZEROS) : at]
    before = max((one[1] for one in earlier), key=abs, default=after)
    return abs(before) > 2 * standstill_rpm and before * after > 0
