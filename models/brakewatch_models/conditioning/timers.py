"""Timers bring a sample to evaluation although no signal has changed."""

import math


class Timers:
    """Keep the time of the sample under evaluation, and the next time that anything waits for.

    Asking `reached` sets the timer, so a stage that waits for a time cannot forget to. All timers
    are dropped at each evaluation, and set again by whatever still waits.
    """

    __slots__ = ("due_s", "now_s")

    def __init__(self) -> None:
        self.now_s = -math.inf
        self.due_s = -math.inf

    def restart(self, now_s: float, longest_wait_s: float) -> None:
        """Begin an evaluation, after which the next is due within this time at the latest."""
        self.now_s, self.due_s = now_s, now_s + longest_wait_s

    def reached(self, deadline_s: float) -> bool:
        """Return whether this time has come. If not, the first sample from then on is evaluated."""
        if self.now_s >= deadline_s:
            return True
        if deadline_s < self.due_s:
            self.due_s = deadline_s
        return False

    def evaluate_next(self) -> None:
        """Have the next sample evaluated, whatever it shows."""
        self.due_s = -math.inf
