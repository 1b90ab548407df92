"""Finds the operations that the PLC counted and we missed, in an outage or between two samples."""

from dataclasses import replace

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.timers import Timers
from brakewatch_models.saved import SavedCounter

# A PLC may count at the command, at the switch or even at the next release, so for a while the two
# counts differ by one though nothing was missed. An engagement that the PLC has not counted by the
# next one, it never will.
_CONFIRM_S = 2.0
# Where counters of 8, 15, 16, 31 and 32 bits, signed or not, start over.
_WRAPS = [  # the top, and the span
    (2**top, 2**span)
    for top, span in ((7, 8), (8, 8), (15, 15), (15, 16), (16, 16), (31, 31), (31, 32), (32, 32))
]
_SHORTEST_CYCLE_S = 0.02
_UNKNOWN_DOWNTIME_S = 7 * 86400


def after_unknown_downtime(saved: SavedCounter) -> SavedCounter:
    """Allow for a long downtime: with the clock set back, a large count is likely true."""
    return replace(saved, age_s=saved.age_s - _UNKNOWN_DOWNTIME_S)


class CounterCheck:
    """Holds the PLC's count of engagements against our own."""

    def __init__(self, brake: Brake, saved: SavedCounter | None) -> None:
        self._place = brake.counter_place
        self._cycle_s = max(_SHORTEST_CYCLE_S, (brake.engage_s or 0) + (brake.release_s or 0))
        if saved is not None and saved.place != self._place:
            saved = None
        self._value = None if saved is None else saved.value
        self._read_age_s = self.even_age_s = 0.0 if saved is None else saved.age_s
        self._unseen = 0 if saved is None else saved.unseen
        self._before_reset = None if saved is None else saved.before_reset
        self._lasting: int | None = None  # how much of the difference has stood the whole time
        self._lasting_since_s = 0.0
        self._engagements = 0  # seen meanwhile

    def saw_engagement(self) -> None:
        """Count an engagement of our own."""
        if self._value is not None:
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
            self._unseen += self._advance(last, value, elapsed_s)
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

    def save(self) -> SavedCounter | None:
        """Return what a restart must remember, or None before the first reading."""
        if self._value is None:
            return None
        return SavedCounter(
            self._place, self._value, self._read_age_s, self._unseen, self._before_reset
        )

    def _advance(self, last: float, value: float, elapsed_s: float) -> int:
        """Return the step. More than the brake can have done is a counter that someone has set."""
        before_reset, self._before_reset = self._before_reset, None
        if before_reset is not None and last == 0 and value >= before_reset:
            last = before_reset  # it read 0 only while the PLC started
        advance = value - last
        if advance < 0:
            wrapped = (
                advance + span
                for top, span in _WRAPS
                # To land on exactly 0 from afar is a reset.
                if top - (min(span / 16, 4096) if value else 2) <= last < top and advance + span > 0
            )
            advance = next(wrapped, 0)
            if not advance:  # it was reset, and may have counted on
                self._before_reset, advance = last, max(0, value)
        # The PLC may hand over its count up to a second late.
        return round(advance) if advance <= (elapsed_s + 1) / self._cycle_s + 1 else 0
