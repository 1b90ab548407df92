"""Turn one brake's changes, which come signal by signal, into whole samples in rising time."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable
from operator import itemgetter
from typing import Any

from brakewatch_models.signals import FIELD_INDEX, Sample, Signal

_MIN_GAP_S = 0.0002
_TIME = itemgetter(0)


class Timeline:
    """Queue one brake's changes until `release` says that no earlier one can still come."""

    def __init__(
        self,
        signals: Iterable[Signal],
        deliver: Callable[[Sample], None],
        after_s: float = -math.inf,
    ) -> None:
        self.deliver = deliver
        self._indexes = frozenset(FIELD_INDEX[signal] for signal in signals)
        self._fields: list[Any] = list(Sample(after_s))  # of the latest sample
        self._changes: list[tuple[float, int, object]] = []
        self._latest: dict[int, object] = {}
        self._unheard = set(self._indexes)

    @property
    def delivered_s(self) -> float:
        """Return the time of the latest sample that was delivered."""
        return float(self._fields[0])

    def change(self, time_s: float, index: int, value: object) -> None:
        """Queue a new value for the field at `index` of a sample.

        One signal's changes must come in their order.
        """
        if index not in self._latest or self._latest[index] != value:
            self._latest[index] = value
            self._changes.append((time_s, index, value))

    def interrupt(self) -> None:
        """Forget all values after an outage. No sample follows until every signal is heard."""
        self._changes.clear()
        self._latest.clear()
        self._unheard = set(self._indexes)

    def release(self, until_s: float, step_s: float) -> None:
        """Deliver a sample for each change until then, and one each step between the changes."""
        if self._changes:
            self._changes.sort(key=_TIME)
            count = bisect_right(self._changes, until_s, key=_TIME)
            due, self._changes = self._changes[:count], self._changes[count:]
            self._deliver_changes(due, step_s)
        self._hold(until_s, step_s)

    def _deliver_changes(self, changes: list[tuple[float, int, object]], step_s: float) -> None:
        # A PLC stamps the nodes of one scan microseconds apart, and they belong in one sample.
        scan: set[int] = set()
        scan_s = -math.inf
        for time_s, index, value in changes:
            if index in scan or time_s - scan_s > step_s / 4:
                if scan:
                    self._deliver(scan_s)
                    scan.clear()
                self._hold(time_s, step_s)
                scan_s = time_s
            scan.add(index)
            self._fields[index] = value
            self._unheard.discard(index)
        if scan:
            self._deliver(scan_s)

    def _deliver(self, time_s: float) -> None:
        if not self._unheard:
            # A change that came too late for its time still gets a sample, so no edge is lost.
            self._fields[0] = max(time_s, self._fields[0] + _MIN_GAP_S)
            self.deliver(Sample._make(self._fields))

    def _hold(self, until_s: float, step_s: float) -> None:
        """Repeat the latest values each step, and stop more than half a step before `until_s`.

        So a signal that changes each step gets no stale sample.
        """
        if not self._unheard:
            fields, last_s = self._fields, until_s - 1.5 * step_s
            while fields[0] <= last_s:
                fields[0] += step_s
                self.deliver(Sample._make(fields))
