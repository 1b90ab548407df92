"""Turn what was booked into what counts as wear, by the corrections in the service record.

No booking is ever changed, and so no lifetime counter falls. A correction gives a factor to a
stretch of the lifetime totals. Where two stretches overlap, their factors multiply.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise

from brakewatch_models.events import Margins, Period, ServiceEntry, Tally, Totals, Work

LEAST_FACTOR, GREATEST_FACTOR = 1e-6, 1e6


class Corrections:
    """Apply the corrections of one brake that have not been undone."""

    def __init__(self, record: Sequence[ServiceEntry]) -> None:
        undone = {entry.undoes for entry in record}
        rescaled, withdrawn = [], []
        for entry in record:
            if entry.period is None:
                continue
            if entry.work is Work.CORRECTED and entry.number not in undone:
                rescaled.append((entry.period, entry.factor or 0.0))
            elif entry.work is Work.ACCEPTED and entry.number in undone:
                withdrawn.append((entry.period, 0.0))  # these never happened, so their counts go
        self._operations = _Scale(withdrawn, lambda it: it.totals.operations)
        self._stops = _Scale(withdrawn, lambda it: it.totals.stops)
        self._estimated = _Scale(withdrawn, lambda it: it.totals.estimated_stops)
        self._energy = _Scale(rescaled + withdrawn, lambda it: it.totals.energy_j)
        self._below = _Scale(rescaled + withdrawn, lambda it: it.margins.below_j)
        self._above = _Scale(rescaled + withdrawn, lambda it: it.margins.above_j)
        self._is_empty = not (rescaled or withdrawn)

    def energy_j(self, lifetime_j: float) -> float:
        """Return the corrected energy of all bookings up to this lifetime energy."""
        return self._energy.at(lifetime_j)

    def factor(self, end_j: float, energy_j: float) -> float:
        """Return the mean factor of the `energy_j` that was booked last before `end_j`."""
        if self._is_empty or energy_j <= 0:
            return 1.0
        factor = (self.energy_j(end_j) - self.energy_j(end_j - energy_j)) / energy_j
        return factor if factor > LEAST_FACTOR / 2 else 0.0  # less is what rounding left over

    def tally(self, booked: Tally) -> Tally:
        """Return a tally as it is after the corrections."""
        if self._is_empty:
            return booked
        totals, margins = booked.totals, booked.margins
        return Tally(
            Totals(
                round(self._operations.at(totals.operations)),
                round(self._stops.at(totals.stops)),
                round(self._estimated.at(totals.estimated_stops)),
                self.energy_j(totals.energy_j),
            ),
            Margins(self._below.at(margins.below_j), self._above.at(margins.above_j)),
        )


class _Scale:
    """A scale is a piecewise linear map from a running sum as booked to that sum corrected."""

    __slots__ = ("_booked", "_corrected", "_factors")

    def __init__(
        self, periods: Sequence[tuple[Period, float]], value: Callable[[Tally], float]
    ) -> None:
        spans = [(value(period.start), value(period.end), factor) for period, factor in periods]
        self._booked = sorted({0.0, *(end for span in spans for end in span[:2])})
        self._factors = [
            math.prod(factor for start, end, factor in spans if start <= point < end)
            for point in self._booked
        ]
        pieces = zip(pairwise(self._booked), self._factors, strict=False)
        growths = ((end - start) * factor for (start, end), factor in pieces)
        self._corrected = list(accumulate(growths, initial=0.0))

    def at(self, booked: float) -> float:
        piece = max(0, bisect_right(self._booked, booked) - 1)
        return self._corrected[piece] + (booked - self._booked[piece]) * self._factors[piece]
