"""Work out when a change happened on our monotonic clock, whatever the PLC's clock says."""

import math
from collections.abc import Sequence

MAX_LAG_S = 0.3  # by which a gateway may be later than its sampling explains
_LEAST_HOLDBACK_S = 0.02
_MAX_DRIFT = 0.002  # seconds a second: twenty times that of a poor crystal
_TOLERANCE_S = 0.05
_LAG_DECAY = 0.002  # seconds a second


class PlcClock:
    """Follow the PLC's clock by the time of sending that each of its messages carries.

    A message was sent after we asked for it and before it arrived. That bounds the offset between
    the clocks from both sides, so a jump shows at once and a slow message moves nothing.
    """

    def __init__(self, now_s: float) -> None:
        self.sent_s = now_s  # when the latest message left the PLC
        self._offset_s = math.inf
        self.complete_s = now_s  # when the PLC last had nothing more to send
        self._lag_s = 0.0

    @property
    def holdback_s(self) -> float:
        """Return how long after the PLC has sampled a change we may still be told of it."""
        return self._lag_s + _LEAST_HOLDBACK_S

    def read(self, plc_s: float | None, asked_s: float, arrived_s: float) -> None:
        """Update the offset from a message's time of sending, `plc_s`, if it has one."""
        elapsed_s = min(max(arrived_s - self.sent_s, 0.0), 60.0)
        self._lag_s = max(self._lag_s - _LAG_DECAY * elapsed_s, 0.0)
        if plc_s is None:
            self._offset_s, self.sent_s = math.inf, arrived_s
            return
        offset_s = self._offset_s + _MAX_DRIFT * elapsed_s
        if not asked_s - _TOLERANCE_S <= plc_s + offset_s <= arrived_s:
            offset_s = arrived_s - plc_s
        self._offset_s, self.sent_s = offset_s, plc_s + offset_s

    def complete(self, time_s: float) -> float:
        """Note that the PLC had sent all it had by then. Return until when no sample is missing."""
        self.complete_s = max(self.complete_s, time_s)
        return time_s - self.holdback_s

    def place(self, stamps_s: Sequence[float | None], sampling_s: float) -> list[float] | None:
        """Return our times for one node's latest changes, or None if a stamp cannot be true.

        A stamp may be that of the change itself, and so a sampling interval older than its sample.
        A gateway may stamp values by a device's clock, which need not agree with its own.
        """
        due_s = self.complete_s - sampling_s
        earliest_s, latest_s = due_s - MAX_LAG_S, self.sent_s + _TOLERANCE_S
        times_s = []
        for stamp_s in stamps_s:
            if (
                stamp_s is None
                or not earliest_s <= (time_s := stamp_s + self._offset_s) <= latest_s
            ):
                return None
            times_s.append(time_s)
        self._lag_s = max(self._lag_s, due_s - times_s[0])
        return times_s

    def spread(self, count: int, sampling_s: float) -> list[float]:
        """Return times for changes with no usable stamp: a sampling interval apart, up to now."""
        return [self.sent_s - sampling_s * back for back in range(count - 1, -1, -1)]
