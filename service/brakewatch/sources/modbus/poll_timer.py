"""The fixed times at which scans are due, and how well they were kept. It reads no clock."""

LATENESS_BUCKETS = 101


class PollTimer:
    def __init__(self, period_s: float) -> None:
        self.period_s = period_s
        self.due_s = 0.0
        self.scans = 0
        self.skipped = 0
        self.lateness_counts = [0] * LATENESS_BUCKETS
        self.worst_lateness_s = 0.0

    def begin(self, now_s: float) -> float:
        """Returns the scan's lateness. Times that have passed are skipped, never caught up on."""
        lateness_s = max(0.0, now_s - self.due_s)
        self.due_s += (lateness_s // self.period_s + 1) * self.period_s
        return lateness_s

    def count(self, lateness_s: float) -> None:
        self.scans += 1
        self.skipped += int(lateness_s // self.period_s)
        self.lateness_counts[min(int(lateness_s * 1000), LATENESS_BUCKETS - 1)] += 1
        self.worst_lateness_s = max(self.worst_lateness_s, lateness_s)
