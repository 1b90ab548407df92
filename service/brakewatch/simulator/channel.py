"""Simulate the way of one analogue value: through a filter, a delay and a sample-and-hold."""

import math
from collections import deque
from random import Random


class Ticker:
    """A ticker marks moments a period apart, which are in step with nothing else."""

    def __init__(self, period_s: float, random: Random) -> None:
        self._period_s, self._offset_s = period_s, random.random() * period_s

    def latest_s(self, time_s: float) -> float:
        """Return the last tick up to this time. Without a period, every moment is one."""
        if not self._period_s:
            return time_s
        ticks = math.floor((time_s - self._offset_s) / self._period_s)
        return min(time_s, self._offset_s + ticks * self._period_s)


class LowPass:
    """Pass a value through a first-order filter, and recall the output for `memory_s`.

    The input is a chain of straight stretches, over which the filter is solved exactly.
    """

    def __init__(self, time_s: float, value: float, filter_s: float, memory_s: float = 0.0) -> None:
        self._filter_s, self._memory_s = filter_s, memory_s
        self._time_s, self._output = time_s, value
        # Each has its start, the output and the input at that time, and the input's slope.
        self._stretches: deque[tuple[float, float, float, float]] = deque()

    def feed(self, end_s: float, first: float, last: float) -> None:
        """Let the input go in a straight line from `first`, now, to `last` at `end_s`."""
        stretch = (self._time_s, self._output, first, (last - first) / (end_s - self._time_s))
        self._time_s = end_s
        self._output = self._solve(stretch, end_s) if self._filter_s else last
        if self._memory_s:
            self._stretches.append(stretch)
            while len(self._stretches) > 1 and self._stretches[1][0] < end_s - self._memory_s:
                self._stretches.popleft()

    def output(self, time_s: float) -> float:
        """Return the output at this time, or the earliest one that is recalled."""
        if time_s >= self._time_s or not self._stretches:
            return self._output
        for stretch in reversed(self._stretches):
            if stretch[0] <= time_s:
                return self._solve(stretch, time_s)
        return self._stretches[0][1]

    def _solve(self, stretch: tuple[float, float, float, float], time_s: float) -> float:
        start_s, output, first, slope = stretch
        trailing = first - slope * self._filter_s
        left = math.exp((start_s - time_s) / self._filter_s) if self._filter_s else 0.0
        return trailing + slope * (time_s - start_s) + (output - trailing) * left
