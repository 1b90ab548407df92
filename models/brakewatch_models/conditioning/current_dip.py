"""Find when the armature pulled in, from the dip that its movement makes in the coil current.

The current of a coil rises smoothly. A moving armature induces a voltage against the supply, so
the current falls behind, and goes on from a lower curve once the armature has arrived. A slow poll
shows no fall, only a rise that stalls. So a dip is measured against the trend of the rise.

A false dip would hide a jammed brake. A dip therefore needs two readings on each side, and must
stand far out of the noise and ripple of the readings that follow it.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

# Shares of the settled current.
_ZERO_SHARE = 0.05
_RISEN_SHARE = 0.15
_SPIKE_SHARE = 0.2
_LEAST_DEPTH_SHARE = 0.03
_LEAST_SETTLED_SHARE = 0.5
# Near its final value, the current also dips with a sag of the supply, but not this deep.
_PLATEAU_SHARE = 0.85
_SAG_SHARE = 0.2
# Mains ripple of 8% cannot make the current fall by more than this share of it.
_RIPPLE_SHARE = 0.22
_RIPPLE_MARGIN = 1.5
_RIPPLE_READINGS = 8  # from a wave's fall to its rise; slower waves show in the averages

_READINGS_BEFORE = 3
_READINGS_AFTER = 7
_LEAST_AFTER_S = 0.04  # two periods of the mains
_LONGEST_FALL = 3  # intervals; a longer fall is found in the averages of neighbouring readings
# A PLC's scan beats against the poll, and can take half of the rise out of one interval.
_SCAN_BEAT_SHARE = 0.55
_LEAST_RISING_READINGS = 3
# Standard deviations of the noise. Few readings can be quiet by chance, so they need more.
_NOISE_MARGIN = 5
_FEW_READINGS_MARGIN = 500


class Dip(NamedTuple):
    """The armature arrived between these times, and the current fell this far below its trend."""

    earliest_s: float
    latest_s: float
    depth_share: float  # of the expected settled current


class DipSearch(NamedTuple):
    """This is the dip of a record, if any, and the shallowest that the record would have shown.

    No dip proves nothing where `smallest_visible_share` is infinite, or above the brake's usual
    `depth_share`. The last seven readings and the last 40 ms of a record never show a dip.
    """

    dip: Dip | None
    smallest_visible_share: float


def find_dip(times_s: Sequence[float], currents_a: Sequence[float], settled_a: float) -> DipSearch:
    """Search the readings of one release for the armature's last movement.

    The record begins at the last reading before the command, and holds no switching of the supply
    after that. The true settled current may be 55 to 135% of `settled_a`.
    """
    if not 0 < settled_a < math.inf:
        return DipSearch(None, math.inf)
    times, shares = _fresh_readings(times_s, currents_a, settled_a)
    if len(times) <= _READINGS_BEFORE + _READINGS_AFTER:
        return DipSearch(None, math.inf)
    dip, least_depth = _search(times, shares)
    visible = _smallest_visible(times, shares, least_depth, times_s[-1])
    half_width_s = 0.0
    while dip is None and len(times) > 4 * (_READINGS_BEFORE + _READINGS_AFTER):
        half_width_s += (times[-1] - times[0]) / (len(times) - 1) / 2
        times, shares = _pair_means(times), _pair_means(shares)
        dip, _ = _search(times, shares, half_width_s)
    return DipSearch(dip, visible)


def deepest_sag_share(
    times_s: Sequence[float], currents_a: Sequence[float], settled_a: float
) -> float:
    """Return how far the rise falls below a smooth one at most, whatever the cause.

    The search misses a true dip now and then, because it must be sure of each that it finds. Only
    a small sag shows that there was none. A smooth rise is concave, so it lies on its upper hull.
    """
    times, shares = _fresh_readings(times_s, currents_a, settled_a)
    first = next((at for at, share in enumerate(shares) if share > _RISEN_SHARE), len(shares))
    points = list(zip(times, shares, strict=True))[first:]
    hull: list[tuple[float, float]] = []
    for point in points:
        while len(hull) > 1 and _slope(hull[-2], hull[-1]) <= _slope(hull[-1], point):
            hull.pop()
        hull.append(point)
    plateau = _PLATEAU_SHARE * max(shares, default=0.0)
    rising = [point for point in points if point[1] < plateau]
    if not rising:
        return 0.0
    (rising_s, levels), (hull_s, tops) = np.transpose(rising), np.transpose(hull)
    return float(max(np.interp(rising_s, hull_s, tops) - levels))


def _slope(one: tuple[float, float], two: tuple[float, float]) -> float:
    return (two[1] - one[1]) / (two[0] - one[0])


def _fresh_readings(
    times_s: Sequence[float], currents_a: Sequence[float], settled_a: float
) -> tuple[list[float], list[float]]:
    """Return times and shares of the settled current, without repeats, false zeros and spikes."""
    times: list[float] = []
    shares: list[float] = []
    last_s, last, zero = -math.inf, math.inf, -math.inf
    for time_s, current_a in zip(times_s, currents_a, strict=True):
        share = current_a / settled_a
        if share == last or time_s <= last_s or not zero < share < math.inf:
            continue
        if len(shares) > 1 and abs(last - share) > _SPIKE_SHARE:
            before = shares[-2]
            if not min(before, share) - _SPIKE_SHARE < last < max(before, share) + _SPIKE_SHARE:
                del times[-1], shares[-1]
        if share > _RISEN_SHARE and shares and shares[-1] > _RISEN_SHARE:
            zero = _ZERO_SHARE
        times.append(time_s)
        shares.append(share)
        last_s, last = time_s, share
    return times, shares


def _pair_means(values: list[float]) -> list[float]:
    return [(a + b) / 2 for a, b in zip(values[::2], values[1::2], strict=False)]


def _search(
    times: list[float], shares: list[float], half_width_s: float = 0.0
) -> tuple[Dip | None, float]:
    """Go back from the end to the last dip. Return it, and the depth that the noise demands."""
    spans = [b - a for a, b in pairwise(times)]
    slopes = [(b - a) / span for (a, b), span in zip(pairwise(shares), spans, strict=True)]
    peak, squares, bend, least_depth = shares[-1], 0.0, 0.0, math.inf
    rebounds: list[float] = []
    for low in range(len(times) - 3, _READINGS_BEFORE - 1, -1):
        # How far the next reading lies from the line through its neighbours. The curve's own
        # bend changes little from one reading to the next, so the change of that is noise.
        first, second = spans[low], spans[low + 1]
        later, bend = bend, (slopes[low] - slopes[low + 1]) * first * second / (first + second)
        squares += (bend - later) ** 2
        if shares[low + 1] > peak:
            peak = shares[low + 1]
        count = len(times) - 2 - low
        if count < _READINGS_AFTER - 1 or times[-1] - times[low] < _LEAST_AFTER_S:
            continue
        noise = math.sqrt(squares / count / 5)
        noise_depth = noise * (_NOISE_MARGIN + _FEW_READINGS_MARGIN / count**2)
        least_depth = noise_depth if noise_depth > _LEAST_DEPTH_SHARE else _LEAST_DEPTH_SHARE
        if not _ZERO_SHARE < shares[low] < peak - least_depth:
            continue  # a true dip does not reach zero, and the current rises again
        # One spike cannot move the median of three slopes, and held values not their mean.
        mean_slope = (shares[low + 3] - shares[low]) / (times[low + 3] - times[low])
        trend = max(0.0, min(sorted(slopes[low : low + 3])[1], mean_slope))
        bottom = max(shares[low], shares[low + 1] - trend * first)
        for high in range(low - 1, max(low - _LONGEST_FALL, _READINGS_BEFORE - 1) - 1, -1):
            fall_s = times[low] - times[high]
            if shares[high] + trend * fall_s - bottom < least_depth:
                continue
            top, slope = _confirmed_top(spans, shares, high, peak, trend)
            rebounds = rebounds or _rebounds(spans, shares, slopes)
            ripple_slope = max(rebounds[: max(0, high - _LONGEST_FALL)] + rebounds[low:])
            most_ripple = _RIPPLE_SHARE * top + slope * fall_s + least_depth
            needed = max(
                least_depth * (2 + low - high) / 3,  # the trend's error grows with the distance
                _SCAN_BEAT_SHARE * slope * max(spans[high:low]) + least_depth / 4,
                min(_RIPPLE_MARGIN * ripple_slope * fall_s, most_ripple),
                _SAG_SHARE * peak + noise_depth / 2 if top > _PLATEAU_SHARE * peak else 0.0,
            )
            rises_again = peak - bottom > max(least_depth, (top - bottom) / 2)
            if top + slope * fall_s - bottom > needed and rises_again:
                return _bracket(times, shares, high, low, trend, noise, half_width_s), least_depth
    return None, least_depth


def _rebounds(spans: list[float], shares: list[float], slopes: list[float]) -> list[float]:
    """Return how much steeper the rise gets soon after each reading, if ripple can explain it."""
    rebounds = (max(slopes[at : at + _RIPPLE_READINGS]) - it for at, it in enumerate(slopes))
    return [
        rebound if share > _ZERO_SHARE and rebound * span < 2 * _RIPPLE_SHARE * share else 0.0
        for rebound, span, share in zip(rebounds, spans, shares, strict=False)
    ]


def _confirmed_top(
    spans: list[float], shares: list[float], high: int, peak: float, trend: float
) -> tuple[float, float]:
    """Return the level and slope before a fall, as far as the two earlier readings confirm them."""
    earlier, before = shares[high - 2], shares[high - 1]
    if not earlier < before < peak:
        return min(shares[high], before), 0.0
    # They lie on an exponential curve towards the peak.
    rate = math.log((peak - earlier) / (peak - before)) / spans[high - 2]
    expected = peak - (peak - before) * math.exp(-rate * spans[high - 1])
    return min(shares[high], expected), min(trend, (before - earlier) / spans[high - 2])


def _bracket(
    times: list[float],
    shares: list[float],
    high: int,
    low: int,
    trend: float,
    noise: float,
    half_width_s: float,
) -> Dip:
    """Return the dip with the times around the first reading that lies on the lower curve."""

    def level(index: int) -> float:
        return shares[index] - trend * (times[index] - times[low])

    while high > 0 and level(high - 1) > level(high) and shares[high - 1] > shares[high]:
        high -= 1
    bottom = max(level(low), level(low + 1))
    depth = level(high) - bottom
    fall = range(high + 1, low + 2)
    first = next(i for i in fall if i > low or level(i) <= bottom + 2 * noise + depth / 20)
    last = max(first, min(fall, key=shares.__getitem__))
    return Dip(times[first - 1] - half_width_s, times[last] + half_width_s, depth)


def _smallest_visible(
    times: list[float], shares: list[float], least_depth: float, end_s: float
) -> float:
    """Return the depth that the search hardly ever misses, or infinity for an unfit record."""
    final = sorted(shares[-3:])[1]
    if final < _LEAST_SETTLED_SHARE:
        return math.inf
    rise = final - shares[0]
    start, early, middle, late = (
        next((i for i, share in enumerate(shares) if share > shares[0] + part * rise), 0)
        for part in (0.03, 0.15, 0.45, 0.8)
    )
    early = max(early, start + 1)
    coarse = start == 0 or middle - start < _LEAST_RISING_READINGS or middle <= early
    if coarse or times[late] > (times[0] + end_s) / 2:
        return math.inf
    # A coil's current is steepest at its start. A filter rounds that corner, and a dip as well.
    first_slope = (shares[early] - shares[start]) / (times[early] - times[start])
    if first_slope < 1.1 * (shares[middle] - shares[early]) / (times[middle] - times[early]):
        return math.inf
    longest_s = max(b - a for a, b in pairwise(times[start : late + 2]))
    return 1.5 * least_depth + first_slope * longest_s
