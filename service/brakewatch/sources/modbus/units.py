"""Keep what is known of each unit: whether it answers, how quickly, and what it refuses."""

from collections.abc import Collection
from math import inf

from brakewatch.sources.modbus.plan import Span

FIRST_BACK_OFF_S = 0.05
MAX_BACK_OFF_S = 2.0  # with the resync, a unit is read again within 5 s of its return
MAX_LONE_BACK_OFF_S = 1.0  # where probes can delay no other unit
RETRY_MISSING_S = 2.0
RETRY_MERGING_S = 60.0


class Unit:
    """Track one Modbus unit's replies, and decide when to retry after silence or a refusal."""

    def __init__(self) -> None:
        self.good_s = -inf  # when it last gave data
        self.reply_s: float | None = None  # its slowest recent reply
        self.silences = 0  # in a row
        self.problem = ""  # why it counts as silent
        self.probe_at_s = 0.0
        self.short_probes = 0  # since the last one with the full time-out
        self.refused: dict[Span, str] = {}  # each read with the reason, next to be retried first
        self._retried_s = self._retry_wait_s = 0.0

    def gave_data(self, reply_s: float) -> None:
        """Note a good reply, which took `reply_s` to come."""
        self.reply_s = max(reply_s, 0.9 * (self.reply_s or 0.0))
        self.silences, self.problem = 0, ""

    def is_resynchronising(self, reply_s: float) -> None:
        """Note an answer whose data could not be used. A silent unit is now first to be probed."""
        self.reply_s = max(reply_s, self.reply_s or 0.0)
        self.silences, self.probe_at_s = min(self.silences, 1), 0.0

    def answered(self) -> None:
        """Note that the unit is alive, even if its reply was an error."""
        self.silences, self.problem = 0, ""

    def was_silent(self, problem: str, now_s: float, *, alone: bool) -> None:
        """Note a missing reply, and set when to try again.

        One lost frame costs no wait; after that the waits double. `alone` says that no other unit
        is answering, so probes delay nobody.
        """
        back_off_s = FIRST_BACK_OFF_S * (2 ** min(self.silences, 10) - 1)
        self.probe_at_s = now_s + min(back_off_s, MAX_LONE_BACK_OFF_S if alone else MAX_BACK_OFF_S)
        self.silences += 1
        self.problem = problem

    def short_timeout_s(self, others_reply_s: float) -> float:
        """Return a time-out that is just long enough for the unit to answer if it is alive.

        If it has never answered, the others' reply time stands in.
        """
        return 0.05 + 2 * (others_reply_s if self.reply_s is None else self.reply_s)

    def refuse(self, read: Span, reason: str, now_s: float) -> None:
        """Note a refused read, and forget the longer ones that cover it: they tell no more."""
        self.refused = {old: why for old, why in self.refused.items() if not old.covers(read)}
        self.refused[read] = reason
        # Soon at first, so that one stray refusal does not lose a signal.
        self._retried_s, self._retry_wait_s = now_s, FIRST_BACK_OFF_S

    def take_retry(self, missing: Collection[Span], now_s: float) -> Span | None:
        """Return the refused read that is due for a retry, if any, and move it to the back.

        A download to the PLC may have added its addresses.
        """
        waited_s = now_s - self._retried_s
        if waited_s < self._retry_wait_s:
            return None
        reads = (read for read in self.refused if any(span.covers(read) for span in missing))
        read = next(reads, next(iter(self.refused)) if waited_s >= RETRY_MERGING_S else None)
        if read is not None:
            self.refused[read] = self.refused.pop(read)
            self._retried_s = now_s
            self._retry_wait_s = min(2 * self._retry_wait_s, RETRY_MISSING_S)
        return read
