"""Follow how hard the brake has lately been used."""

from dataclasses import replace

from brakewatch_models.clock import DAY_S, Clock
from brakewatch_models.events import Booking
from brakewatch_models.saved import SavedUsage
from brakewatch_models.wear.corrections import Corrections

_WINDOW_DAYS = 30
_LEAST_HISTORY_S = 3600.0
_RECENT = 20


class Usage:
    """Keep the energy of each recent day, and the means of the recent operations.

    It keeps energies as they were booked, so that a correction and its undo both reach them.
    """

    def __init__(self, saved: SavedUsage, lifetime_j: float, nominal_j: float) -> None:
        self.recent = recent = replace(saved, energy_by_day_j=dict(saved.energy_by_day_j))
        self._nominal_j = nominal_j
        if not recent.stops_j:  # format 1 of the ledger has only their mean
            mean_j, back = recent.mean_stop_j, reversed(range(recent.stops))
            recent.stops_j = tuple((lifetime_j - each * mean_j, mean_j) for each in back)

    def add(self, booking: Booking, age_s: float, lifetime_j: float) -> None:
        """Add a booking, which `lifetime_j` includes. An estimated one leaves the means alone."""
        recent = self.recent
        if booking.energy_j:
            today, by_day = int(age_s // DAY_S), recent.energy_by_day_j
            by_day[today] = by_day.get(today, 0.0) + booking.energy_j
            # Days go by their number and not by their age, which a wrong date can overstate.
            if len(by_day) > _WINDOW_DAYS + 2:
                del by_day[min(by_day)]
        if booking.estimated or not booking.operations:
            return
        recent.operations = min(recent.operations + 1, _RECENT)
        recent.stop_share += (booking.stops - recent.stop_share) / recent.operations
        if booking.stops:
            recent.stops_j = (*recent.stops_j, (lifetime_j, booking.energy_j))[-_RECENT:]

    def update_means(self, corrections: Corrections) -> None:
        """Take the means of the recent stops that are not voided, or else the nominal stop."""
        recent = self.recent
        counted_j = [
            factor * energy_j
            for end_j, energy_j in recent.stops_j
            if (factor := corrections.factor(end_j, energy_j))
        ]
        recent.stops = len(counted_j)
        recent.mean_stop_j = sum(counted_j) / len(counted_j) if counted_j else self._nominal_j
        recent.mean_operation_j = recent.stop_share * recent.mean_stop_j

    def energy_per_day_j(
        self, clock: Clock, corrections: Corrections, lifetime_j: float
    ) -> float | None:
        """Return the mean of the last 30 days, or None while there is too little to go by."""
        days = clock.true_age_s(clock.age_s) / DAY_S
        first_day = max(0, int(days) - _WINDOW_DAYS)
        booked_j = sum(
            energy_j
            for day, energy_j in self.recent.energy_by_day_j.items()
            if clock.true_age_s((day + 1) * DAY_S) > first_day * DAY_S
        )
        energy_j = booked_j * corrections.factor(lifetime_j, booked_j)
        if days * DAY_S < _LEAST_HISTORY_S or not energy_j:
            return None
        return energy_j / (days - first_day)

    def save(self) -> SavedUsage:
        """Return a copy for the ledger."""
        return replace(self.recent, energy_by_day_j=dict(self.recent.energy_by_day_j))
