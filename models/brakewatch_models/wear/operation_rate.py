"""Say how many operations a brake can plausibly have made in some time, by its own history."""

from dataclasses import replace

from brakewatch_models.saved import SavedWindow

_WINDOWS_S = (60.0, 3600.0, 86400.0)
_WINDOWS_TO_TRUST = 3
_TIMES_THE_BUSIEST = 2.0
_ALWAYS_PLAUSIBLE = 100
_LEAST_PER_MINUTE = 3


class OperationRate:
    """Keep the most operations that were seen in one minute, in one hour and in one day."""

    def __init__(self, saved: tuple[SavedWindow, ...], mean_per_s: float) -> None:
        """Go on from what was saved. Without that, allow three times the mean rate so far."""
        per_minute = max(_LEAST_PER_MINUTE, round(3 * 60 * mean_per_s))
        minute = SavedWindow(busiest=per_minute, seen=_WINDOWS_TO_TRUST)
        self.windows = saved or (minute, SavedWindow(), SavedWindow())

    def add(self, age_s: float) -> None:
        """Count an operation that was seen."""
        self.windows = tuple(
            _with_operation(window, int(age_s // length_s))
            for window, length_s in zip(self.windows, _WINDOWS_S, strict=True)
        )

    def most_operations(self, elapsed_s: float) -> float:
        """Return the largest number of operations that is plausible within this time."""
        limits = (
            _TIMES_THE_BUSIEST * window.busiest * max(1.0, elapsed_s / length_s)
            for window, length_s in zip(self.windows, _WINDOWS_S, strict=True)
            if window.seen >= _WINDOWS_TO_TRUST
        )
        return max(_ALWAYS_PLAUSIBLE, min(limits, default=0.0))


def _with_operation(window: SavedWindow, number: int) -> SavedWindow:
    if number != window.number:
        window = replace(window, number=number, count=0, seen=window.seen + bool(window.count))
    return replace(window, count=window.count + 1, busiest=max(window.busiest, window.count + 1))
