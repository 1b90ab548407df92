"""Keep the fixed times at which scans are due, and count how well they were met."""

LATENESS_BUCKETS = 101


class PollTimer:
    """Schedule scans at a fixed period, without drift. It reads no clock: time is an argument."""

    def __init__(self, period_s: float) -> None:
        self.period_s = period_s
        self.due_s = 0.0
        self.scans = 0
        self.skipped = 0
        self.lateness_counts = [0] * LATENESS_BUCKETS
        self.worst_lateness_s = 0.0

    def begin(self, now_s: float) -> float:
        """Return how late the scan that begins now is, and set `due_s` for the next one.

        Times that have passed are skipped, never caught up on.
        """
        lateness_s = max(0.0, now_s - self.due_s)
        self.due_s += (lateness_s // self.period_s + 1) * self.period_s
        return lateness_s

    def count(self, lateness_s: float) -> None:
        """Add one scan of this lateness to the statistics."""
        self.scans += 1
        self.skipped += int(lateness_s // self.period_s)
        self.lateness_counts[min(int(lateness_s * 1000), LATENESS_BUCKETS - 1)] += 1
        self.worst_lateness_s = max(self.worst_lateness_s, lateness_s)
