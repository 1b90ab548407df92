"""Count the notifications and bytes that still fit into one NotificationMessage."""

from brakewatch.outputs.opcua import limits

_ENVELOPE_BYTES = 64  # a message's number, time and arrays, and the heads of its two lists


class MessageBudget:
    """A budget collects encoded notifications until the message is full."""

    def __init__(self, notifications: int, message_bytes: int) -> None:
        """Take the client's limits on the number of notifications and on the message's size."""
        self.largest_bytes = message_bytes - _ENVELOPE_BYTES  # of a notification that is sent alone
        self.taken: list[bytes] = []
        self._notifications = notifications
        self._bytes = min(self.largest_bytes, limits.MAX_NOTIFICATION_BYTES)

    def take(self, encoded: bytes) -> bool:
        """Add a notification if it fits, and return whether it did. The first one always does."""
        if self.taken and (len(encoded) > self._bytes or len(self.taken) >= self._notifications):
            return False
        self.taken.append(encoded)
        self._bytes -= len(encoded)
        return True
