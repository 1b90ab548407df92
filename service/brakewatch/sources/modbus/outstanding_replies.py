"""Keep a late reply from passing for the answer to a later request.

An RTU reply, or one with transaction id 0, shows only its function and its length: its shape. So no
data is used while the unit may still owe a reply of the same shape. A unit answers in order, which
gives two ways to learn that it owes nothing:

- The quick way is a resync read: a short read of another shape. Its answer proves that nothing
  older will come. It is tried once for each sign of life, since some devices ignore it.
- The sure way is to repeat the request, which the unit is known to serve, until it is answered.
  Replies that had queued up then follow, and once they have ceased none is owed.
"""

from math import inf

from brakewatch.config.modbus_source import ADDRESSES, BIT_TABLES, TABLES
from brakewatch.sources.modbus.plan import Span

Shape = tuple[int, int]  # the function code and the byte count

MIN_QUIET_S = 1.5


def shape_of(request: Span) -> Shape:
    """Return the function code and the byte count that a reply to this request has."""
    return TABLES.index(request.table) + 1, request.reply_bytes


class OutstandingReplies:
    """Track the shapes of the replies that one unit may still send."""

    def __init__(self, timeout_s: float) -> None:
        self.shapes: set[Shape] = set()
        self._quiet_s = max(MIN_QUIET_S, timeout_s)
        self._ceased_at_s = inf  # finite once a repeated request has been answered
        self._may_resync = True

    def is_ambiguous(self, request: Span, now_s: float) -> bool:
        """Return whether an older reply could pass for the answer to this request."""
        if now_s >= self._ceased_at_s:
            self.clear()
        return shape_of(request) in self.shapes

    def take_substitute(self, request: Span) -> Span | None:
        """Return the read to send in place of an ambiguous request, or None if we must wait."""
        if not self._may_resync:
            return request if self._ceased_at_s == inf else None
        self._may_resync = False
        resync = request._replace(end=request.start + 1)
        while shape_of(resync) in self.shapes:
            length = resync.length + (8 if request.table in BIT_TABLES else 1)
            start = min(request.start, ADDRESSES - length)
            resync = request._replace(start=start, end=start + length)
        return resync

    def missed(self, request: Span) -> None:
        """Note that the reply to one of a scan's requests did not come, and may yet arrive."""
        self.shapes.add(shape_of(request))
        self._ceased_at_s = inf

    def substitute_answered(self, read: Span, now_s: float) -> None:
        """Note the answer to a resync read or to a repeated request."""
        if shape_of(read) in self.shapes:
            self._ceased_at_s, self._may_resync = now_s + self._quiet_s, True
        else:
            self.clear()

    def heard_late_reply(self, now_s: float) -> None:
        """Note a reply that nobody waited for, which more may follow."""
        self._ceased_at_s = max(self._ceased_at_s, now_s + self._quiet_s)

    def gave_data(self) -> None:
        """Note a good reply that was certainly the answer to its request."""
        self._may_resync = True
        if self.shapes:
            self.clear()

    def clear(self) -> None:
        """Note that the unit owes no reply."""
        self.shapes.clear()
        self._ceased_at_s = inf
