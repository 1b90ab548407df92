"""Keep a late reply from passing for the answer to a later request.

An RTU reply, or one with transaction id 0, shows only its function and its length: its shape. So a
request is not sent while the unit may still owe a reply of the same shape. A resync read goes
first: a short read of another shape, whose data is thrown away. A unit answers in order, so the
answer to the resync read proves that nothing older will come.
"""

from brakewatch.config.modbus_source import ADDRESSES, BIT_TABLES, TABLES
from brakewatch.sources.modbus.plan import Span

Shape = tuple[int, int]  # the function code and the byte count

# No reply is this late. Forgetting it frees a unit that ignores resync reads.
FORGET_AFTER_S = 60.0


def shape_of(request: Span) -> Shape:
    """Return the function code and the byte count that a reply to this request has."""
    return TABLES.index(request.table) + 1, request.reply_bytes


class OutstandingReplies:
    """Track the shapes of the replies that one unit may still send, oldest first."""

    def __init__(self) -> None:
        self.shapes: list[Shape] = []
        self._since_s = 0.0

    def missed(self, shape: Shape, now_s: float) -> None:
        """Note that a reply of this shape did not come, and may yet arrive."""
        if shape not in self.shapes:
            self.shapes.append(shape)
            self._since_s = now_s

    def answered(self, shape: Shape) -> None:
        """Note a reply of this shape, which proves that no older one will come.

        If this shape was outstanding it stays so: this may have been the first of several replies.
        """
        del self.shapes[: self.shapes.index(shape) if shape in self.shapes else None]

    def resync_read_before(self, request: Span, now_s: float) -> Span | None:
        """Return the read to send before this request, or None if its reply is unambiguous."""
        if now_s - self._since_s > FORGET_AFTER_S:
            self.shapes.clear()
        if shape_of(request) not in self.shapes:
            return None
        taken = {shape_of(request), *self.shapes[:-1]}
        resync = request._replace(end=request.start + 1)
        while shape_of(resync) in taken:
            length = resync.length + (8 if request.table in BIT_TABLES else 1)
            start = min(request.start, ADDRESSES - length)
            resync = request._replace(start=start, end=start + length)
        return resync
