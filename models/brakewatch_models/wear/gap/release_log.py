"""Keeps a brake's release times over its whole life, in a bounded number of means."""

import math
from collections.abc import Collection, Sequence
from itertools import pairwise
from statistics import fmean, median

from brakewatch_models.saved import ReleaseGroup, TimedRelease

MOST_GROUPS = 48
_FEWEST_RELEASES, _MOST_RELEASES = 5, 20  # in a new group; more would show dragging late
_WANTED_ERROR = 0.025  # of a new group's mean time, as a share of it
_OUTLIER_SHARE = 0.3  # beyond the resolution


def is_complete(releases: Sequence[TimedRelease]) -> bool:
    """Return whether these releases are enough to average out the poll."""
    if not _FEWEST_RELEASES <= len(releases) < _MOST_RELEASES:
        return len(releases) >= _MOST_RELEASES
    wanted_s = _WANTED_ERROR * fmean(release.time_s for release in releases)
    return _variance(_without_outliers(releases)) / len(releases) <= wanted_s**2


def group_of(releases: Sequence[TimedRelease], age_s: float) -> ReleaseGroup | None:
    """Return the means of these releases without outliers, or None if they took no time."""
    kept = _without_outliers(releases)
    if (mean_s := fmean(release.time_s for release in kept)) <= 0:
        return None
    return _rounded(
        ReleaseGroup(
            releases[0].operation,
            releases[-1].operation,
            len(kept),
            age_s,
            math.log(mean_s),
            math.sqrt(_variance(kept) / len(kept)) / mean_s,
            fmean(math.log(release.current_a) for release in kept),
            fmean(math.log(release.voltage_share) for release in kept),
        )
    )


def thinned(
    groups: Sequence[ReleaseGroup], marks: Collection[int], settings: Collection[int]
) -> tuple[ReleaseGroup, ...]:
    """Return at most MOST_GROUPS, which stay fine near the newest and near the `marks`.

    Both collections hold counts of operations. No group reaches across one of the `settings`, at
    which the gap was set again.
    """
    kept = list(groups)
    marks = [*marks, kept[-1].last_operation]
    while len(kept) > MOST_GROUPS:
        costs = [_merging_cost(early, late, marks, settings) for early, late in pairwise(kept)]
        if (cost := min(costs)) == math.inf:
            del kept[0]
        else:
            at = costs.index(cost)
            kept[at : at + 2] = [_merged(*kept[at : at + 2])]
    return tuple(kept)


def _merging_cost(
    earlier: ReleaseGroup, later: ReleaseGroup, marks: Collection[int], settings: Collection[int]
) -> float:
    """Return the length of both together, over their distance from the nearest mark."""
    first, last = earlier.first_operation, later.last_operation
    if any(first < setting <= last for setting in settings):
        return math.inf
    *readings, newest = marks
    distances = [newest - last, *(4 * max(first - mark, mark - last, 0) for mark in readings)]
    return (last - first + 1) / (min(distances) + _FEWEST_RELEASES)


def _merged(earlier: ReleaseGroup, later: ReleaseGroup) -> ReleaseGroup:
    releases = earlier.releases + later.releases
    share = later.releases / releases

    def mean(first: float, second: float) -> float:
        return first + share * (second - first)

    return _rounded(
        ReleaseGroup(
            earlier.first_operation,
            later.last_operation,
            releases,
            mean(earlier.age_s, later.age_s),
            mean(earlier.log_time, later.log_time),
            math.hypot((1 - share) * earlier.error, share * later.error),
            mean(earlier.log_current, later.log_current),
            mean(earlier.log_voltage, later.log_voltage),
        )
    )


def _without_outliers(releases: Sequence[TimedRelease]) -> Sequence[TimedRelease]:
    """Leave out a few odd times. Many odd ones are scatter, and belong in the mean."""
    middle_s = median(release.time_s for release in releases)
    kept = [
        release
        for release in releases
        if abs(release.time_s - middle_s) <= 1.5 * release.resolution_s + _OUTLIER_SHARE * middle_s
    ]
    return kept if len(releases) - len(kept) <= (len(releases) + 5) // 10 else releases


def _variance(releases: Sequence[TimedRelease]) -> float:
    """Return the variance of one time. Each of its ends falls anywhere between two polls."""
    mean_s = fmean(release.time_s for release in releases)
    scatter = sum((release.time_s - mean_s) ** 2 for release in releases) / max(
        1, len(releases) - 1
    )
    return max(scatter, fmean(release.resolution_s**2 for release in releases) / 6)


def _rounded(group: ReleaseGroup) -> ReleaseGroup:
    return ReleaseGroup._make(round(value, 5) for value in group)
