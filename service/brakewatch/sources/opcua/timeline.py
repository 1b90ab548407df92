"""Turn one brake's changes, which come signal by signal, into the samples that the PLC took.

A PLC samples all nodes at one moment of each step, and sends those that have changed. It stamps
them either with that moment, or each with the time of its own change, up to a step earlier. While
the shaft moves, the speed changes all the time, so its stamp is that moment in both cases. Other
changes therefore join the next change of the speed, and no sample shows an old speed as a new one.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable
from operator import itemgetter
from typing import Any

from brakewatch_models.signals import FIELD_INDEX, Sample, Signal

_QUIET_STEPS = 1.75  # a longer time between two samples holds a sampling without a change
TRAIL_STEPS = 1 + _QUIET_STEPS  # by which the newest sample can trail the PLC's sampling
# A busy PLC samples late. Where the speed has been new in every scan, a pause is more likely that.
_LONGEST_STALL_S = 0.15
_RESTLESS_SCANS = 4
_SAME_SCAN_STEPS = 0.25  # a PLC stamps the nodes of one scan microseconds or milliseconds apart
_BEFORE_SPEED_STEPS = 0.85  # a whole step would reach the sampling before, given some jitter
_MIN_GAP_S = 0.0002
_SPEED = FIELD_INDEX[Signal.SPEED]
_TIME = itemgetter(0)

_FieldChange = tuple[float, int, object]  # the time, the index in a sample, and the value


class Timeline:
    """Queue one brake's changes until `release` says that no earlier one can still come."""

    def __init__(
        self,
        signals: Iterable[Signal],
        deliver: Callable[[Sample], None],
        step_s: float,
        after_s: float = -math.inf,
    ) -> None:
        self.deliver = deliver
        self.step_s = step_s  # the PLC's sampling interval
        # The fields of numbers that are sampled more often. They make no sample of their own.
        self.oversampled: frozenset[int] = frozenset()
        self._indexes = frozenset(FIELD_INDEX[signal] for signal in signals)
        self._fields: list[Any] = list(Sample(after_s))  # of the latest sample
        self._changes: list[_FieldChange] = []
        self._oversampled_changes: list[_FieldChange] = []
        self._latest: dict[int, object] = {}
        self._unheard = set(self._indexes)
        self._scans_with_new_speed = 0  # in a row

    @property
    def delivered_s(self) -> float:
        """Return the time of the latest sample that was delivered."""
        return float(self._fields[0])

    def change(self, time_s: float, index: int, value: object) -> None:
        """Queue a new value for the field at `index` of a sample.

        One signal's changes must come in their order.
        """
        is_first = index not in self._latest
        if is_first or self._latest[index] != value:
            self._latest[index] = value
            is_oversampled = index in self.oversampled and not is_first
            changes = self._oversampled_changes if is_oversampled else self._changes
            changes.append((time_s, index, value))

    def interrupt(self) -> None:
        """Forget all values after an outage. No sample follows until every signal is heard."""
        self._changes.clear()
        self._oversampled_changes.clear()
        self._latest.clear()
        self._unheard = set(self._indexes)

    def release(self, sampled_s: float) -> None:
        """Deliver the samples that are certain, now that all that was sampled by then has come.

        That is one for each scan with a change, and one each step between them.
        """
        until_s = sampled_s - self.step_s
        changes, done = self._changes, 0
        changes.sort(key=_TIME)
        self._oversampled_changes.sort(key=_TIME)
        while done < len(changes) and changes[done][0] <= until_s:
            scan_s, end = self._find_scan(done)
            self._hold(scan_s)
            speed_rpm = self._fields[_SPEED]
            for _, index, value in changes[done:end]:
                self._fields[index] = value
                self._unheard.discard(index)
            has_new_speed = self._fields[_SPEED] != speed_rpm
            self._scans_with_new_speed = self._scans_with_new_speed + 1 if has_new_speed else 0
            done = end
            # A change that came too late for its time still gets a sample, so no edge is lost.
            self._deliver(max(scan_s, self._fields[0] + _MIN_GAP_S))
        del changes[:done]
        self._hold(until_s)

    def _find_scan(self, first: int) -> tuple[float, int]:
        """Return the time of the scan that begins with this change, and the index of its end."""
        changes, seen = self._changes, set()
        scan_s, end = changes[first][0], first + 1
        reach_s = scan_s + _BEFORE_SPEED_STEPS * self.step_s
        same_scan_s = _SAME_SCAN_STEPS * self.step_s
        for at in range(first, len(changes)):
            time_s, index, _ = changes[at]
            if index in seen or time_s > reach_s:
                break
            seen.add(index)
            if index == _SPEED:
                scan_s, reach_s = time_s, time_s + same_scan_s
            if time_s <= scan_s + same_scan_s:
                end = at + 1
        return scan_s, end

    def _hold(self, until_s: float) -> None:
        """Repeat the latest values each step, and stop most of a step before `until_s`.

        The PLC has sampled these values, and has sent nothing because they were the same.
        """
        fields, step_s = self._fields, self.step_s
        last_s = until_s - _QUIET_STEPS * step_s
        stall_s = _LONGEST_STALL_S if self._scans_with_new_speed >= _RESTLESS_SCANS else 0.0
        if not self._unheard and fields[0] <= last_s - stall_s:
            self._scans_with_new_speed = 0
            while fields[0] <= last_s:
                self._deliver(fields[0] + step_s)

    def _deliver(self, time_s: float) -> None:
        fields = self._fields
        if changes := self._oversampled_changes:
            count = bisect_right(changes, time_s, key=_TIME)
            for _, index, value in changes[:count]:
                fields[index] = value
            del changes[:count]
        if not self._unheard:
            fields[0] = time_s
            self.deliver(tuple.__new__(Sample, fields))
