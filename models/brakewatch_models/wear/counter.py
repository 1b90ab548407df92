"""Find the operations that the PLC counted and we missed, in an outage or between two samples."""

from dataclasses import replace

from brakewatch_models.brake import Brake
from brakewatch_models.clock import DAY_S
from brakewatch_models.conditioning.timers import Timers
from brakewatch_models.saved import HeldCount, SavedCounter
from brakewatch_models.wear.operation_rate import OperationRate

# A PLC may count at the command, at the switch or even at the next release, so for a while the two
# counts differ by one though nothing was missed. An engagement that the PLC has not counted by the
# next one, it never will.
_CONFIRM_S = 2.0
# Where counters of 8, 15, 16, 31 and 32 bits, signed or not, start over.
_WRAPS: list[tuple[int, int]] = [  # the top, and the span
    (2**top, 2**span)
    for top, span in ((7, 8), (8, 8), (15, 15), (15, 16), (16, 16), (31, 31), (31, 32), (32, 32))
]
_SHORTEST_CYCLE_S = 0.02
_UNKNOWN_DOWNTIME_S = 7 * DAY_S


def after_unknown_downtime(saved: SavedCounter) -> SavedCounter:
    """Allow for a long downtime: with the clock set back, a large count is likely true."""
    return replace(saved, age_s=saved.age_s - _UNKNOWN_DOWNTIME_S)


class CounterCheck:
    """Compare the PLC's count of engagements with our own."""

    def __init__(self, brake: Brake, saved: SavedCounter | None, mean_per_s: float) -> None:
        self._place = brake.counter_place
        self._cycle_s = max(_SHORTEST_CYCLE_S, (brake.engage_s or 0) + (brake.release_s or 0))
        self._rate = OperationRate(() if saved is None else saved.pace, mean_per_s)
        self.held = None if saved is None else saved.held
        self._held_before_reset = None if saved is None else saved.held_before_reset
        self.stop_fraction = 0.0 if saved is None else saved.stop_fraction
        if saved is not None and saved.place != self._place:
            saved = None
        self._value = None if saved is None else saved.value
        self._read_age_s = self.even_age_s = 0.0 if saved is None else saved.age_s
        self._unseen = 0 if saved is None else saved.unseen
        self._before_reset = None if saved is None else saved.before_reset
        self._lasting: int | None = None  # how much of the difference has stood the whole time
        self._lasting_since_s = 0.0
        self._engagements = 0  # seen meanwhile

    def saw_engagement(self, age_s: float) -> None:
        """Count an engagement of our own."""
        if self._value is not None:
            self._rate.add(age_s)
            self._unseen -= 1
            self._engagements += 1

    def stood_until(self, age_s: float) -> None:
        """Note that the count was still the same at this time."""
        self._read_age_s = age_s
        if self._unseen == 0:
            self.even_age_s = age_s

    def read(self, value: float, age_s: float) -> bool:
        """Take the PLC's count, and return whether it is new."""
        last, elapsed_s = self._value, age_s - self._read_age_s
        if self._unseen == 0:
            self.even_age_s = self._read_age_s
        self._value, self._read_age_s = value, age_s
        if last is not None and value != last:
            self._take_step(last, value, elapsed_s)
        return value != last

    def take_missed(self, timers: Timers) -> int:
        """Return how many operations were surely missed, and count them as seen.

        Call this only while no engagement is under way, or that would be counted twice.
        """
        unseen, lasting = self._unseen, self._lasting
        if unseen == 0 or lasting is None or (unseen > 0) != (lasting > 0):
            self._lasting, self._lasting_since_s = unseen or None, timers.now_s
            self._engagements = 0
            if unseen:
                timers.evaluate_next()
            return 0
        self._lasting = lasting = min(lasting, unseen, key=abs)
        is_confirmed = timers.reached(self._lasting_since_s + _CONFIRM_S)
        if not is_confirmed or (lasting < 0 and not self._engagements):
            return 0
        self._unseen -= lasting
        self._lasting = None
        timers.evaluate_next()  # what is left of the difference begins its own wait
        return max(0, lasting)

    def hold(self, operations: int, finding: str) -> None:
        """Add operations to those that a person must accept or reject."""
        held = self.held or HeldCount(0, finding)
        self.held = replace(held, operations=held.operations + operations)

    def release(self) -> None:
        """Forget what was held, since a person has accepted or rejected it."""
        self.held = self._held_before_reset = self._before_reset = None

    def save(self) -> SavedCounter | None:
        """Return what a restart must remember, or None before the first reading."""
        if self._value is None:
            return None
        return SavedCounter(
            self._place,
            self._value,
            self._read_age_s,
            self._unseen,
            self._before_reset,
            self.held,
            self._held_before_reset,
            self._rate.windows,
            self.stop_fraction,
        )

    def _take_step(self, last: float, value: float, elapsed_s: float) -> None:
        # The PLC may hand over its count up to a second late.
        most = min((elapsed_s + 1) / self._cycle_s + 1, self._rate.most_operations(elapsed_s))
        before, self._before_reset = self._before_reset, None
        if before is not None and value >= before:
            is_counting = last != 0 and 0 < value - last <= most
            if not is_counting and (last == 0 or value - before <= most):
                # It was wrong for a while only, as when it reads 0 while the PLC starts.
                last, self.held = before, self._held_before_reset
        advance = _advance(last, value)
        is_plausible = advance is not None and advance <= most
        if not is_plausible or advance == value < last:
            self._before_reset, self._held_before_reset = last, self.held
        if is_plausible:
            self._unseen += round(advance or 0)
            return
        finding = f"The counter went from {last:,.0f} to {value:,.0f}"
        if advance is None:
            self.hold(0, f"{finding}. It stepped back, so any missed operations are unknown.")
            return
        # What was seen here, but not yet counted there, is part of the step.
        seen, self._unseen = max(0, -self._unseen), max(0, self._unseen)
        self.hold(
            max(0, round(advance) - seen),
            f"{finding}. That makes {advance:,.0f} operations, where at most {int(most):,} are"
            " plausible. They are not booked.",
        )


def _advance(last: float, value: float) -> float | None:
    """Return the operations from one count to the next, or None for a step back."""
    if value >= last:
        return value - last
    for top, span in _WRAPS:
        # To land on exactly 0 from afar is a reset.
        if (
            top - (min(span / 16, 4096) if value else 2) <= last < top
            and 0 < value - last + span < span / 2
        ):
            return value - last + span
    # Nearer to 0 than to its last value, it was reset and has counted on.
    return max(0.0, value) if value <= last / 2 else None
