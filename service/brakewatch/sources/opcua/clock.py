"""Work out when a change happened on our monotonic clock, whatever the PLC's clock says."""

import math
from collections.abc import Sequence
from datetime import datetime

MAX_HOLDBACK_S = 0.3
_MAX_DRIFT = 0.002  # seconds a second: twenty times that of a poor crystal
_TOLERANCE_S = 0.05
_HOLDBACK_DECAY = 0.002  # seconds a second


def seconds_of(stamp: datetime | None) -> float | None:
    """Return a time stamp as Unix time, or None if it is missing, which OPC UA writes as 1601."""
    return stamp.timestamp() if stamp is not None and stamp.year > 1601 else None


class PlcClock:
    """Follow the PLC's clock by the time of sending that each of its messages carries.

    A message was sent after we asked for it and before it arrived. That bounds the offset between
    the clocks from both sides, so a jump shows at once and a slow message moves nothing.
    """

    def __init__(self, now_s: float) -> None:
        self.sampling_s = 0.0
        self.sent_s = now_s  # when the latest message left the PLC
        self._offset_s = math.inf
        self.complete_s = now_s  # when the PLC last had nothing more to send
        self._lag_s = 0.0

    @property
    def holdback_s(self) -> float:
        """Return how long after a change we may still be told of it."""
        return min(max(self.sampling_s, self._lag_s) + 0.02, MAX_HOLDBACK_S)

    def read(self, plc_s: float | None, asked_s: float, arrived_s: float) -> None:
        """Update the offset from a message's time of sending, `plc_s`, if it has one."""
        elapsed_s = min(max(arrived_s - self.sent_s, 0.0), 60.0)
        self._lag_s -= _HOLDBACK_DECAY * elapsed_s
        if plc_s is None:
            self._offset_s, self.sent_s = math.inf, arrived_s
            return
        offset_s = self._offset_s + _MAX_DRIFT * elapsed_s
        if not asked_s - _TOLERANCE_S <= plc_s + offset_s <= arrived_s:
            offset_s = arrived_s - plc_s
        self._offset_s, self.sent_s = offset_s, plc_s + offset_s

    def complete(self, time_s: float) -> float:
        """Note that the PLC had sent all it had by then. Return until when nothing is missing."""
        self.complete_s = max(self.complete_s, time_s)
        return time_s - self.holdback_s

    def place(self, stamps: Sequence[datetime | None]) -> list[float] | None:
        """Return our times for one node's latest changes, or None if a stamp cannot be true.

        A gateway may stamp values by a device's clock, which need not agree with its own.
        """
        earliest_s, latest_s = self.complete_s - MAX_HOLDBACK_S, self.sent_s + _TOLERANCE_S
        times_s = []
        for stamp in stamps:
            if stamp is None:
                return None
            time_s = stamp.timestamp() + self._offset_s
            if not earliest_s <= time_s <= latest_s:
                return None
            times_s.append(time_s)
        self._lag_s = max(self._lag_s, self.complete_s - times_s[0])
        return times_s

    def spread(self, count: int) -> list[float]:
        """Return times for changes with no usable stamp: a sampling interval apart, up to now."""
        return [self.sent_s - self.sampling_s * back for back in range(count - 1, -1, -1)]
