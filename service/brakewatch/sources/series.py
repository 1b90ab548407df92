"""Look at one signal's readings over a stretch of time."""

from math import inf

from brakewatch_models.brake import Brake

Series = dict[float, float]  # by the time of the scan, in rising order

_UNPUBLISHED_SWITCHING_S = 0.3


def settled_times(flags: Series, on: bool, for_s: float) -> list[float]:
    """Return the times at which the flag has had the value `on` for at least `for_s`.

    The first scan counts as an edge, since nothing is known of the time before it.
    """
    times, since_s = [], inf
    for time_s, value in flags.items():
        since_s = min(since_s, time_s) if value == on else inf
        if time_s - since_s >= for_s:
            times.append(time_s)
    return times


def settling_s(brake: Brake) -> float:
    """Return how long after a change of the command a healthy armature has surely followed."""
    switching_s = max(brake.device.pull_in_s or 0, brake.drop_out_s or 0)
    return brake.switching_limit_s(switching_s or _UNPUBLISHED_SWITCHING_S)
