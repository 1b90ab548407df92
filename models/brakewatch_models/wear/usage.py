"""How hard the brake has lately been used."""

from dataclasses import replace

from brakewatch_models.events import Booking
from brakewatch_models.saved import SavedUsage

DAY_S = 86400.0
_WINDOW_DAYS = 30
_LEAST_HISTORY_S = 3600.0
_RECENT = 20  # the means are plain over this many, and fade from then on


class Usage:
    """The energy of each recent day, and the means of the recent operations."""

    def __init__(self, saved: SavedUsage) -> None:
        self.recent = replace(saved, energy_by_day_j=dict(saved.energy_by_day_j))

    def add(self, booking: Booking, age_s: float) -> None:
        """Add a booking. One that was estimated leaves the means as they are."""
        recent = self.recent
        if booking.energy_j:
            today, by_day = int(age_s // DAY_S), recent.energy_by_day_j
            if today not in by_day:
                by_day = {day: j for day, j in by_day.items() if day >= today - _WINDOW_DAYS}
                recent.energy_by_day_j = by_day
            by_day[today] = by_day.get(today, 0.0) + booking.energy_j
        if booking.estimated or not booking.operations:
            return
        recent.operations = min(recent.operations + 1, _RECENT)
        recent.mean_operation_j += (booking.energy_j - recent.mean_operation_j) / recent.operations
        recent.stop_share += (booking.stops - recent.stop_share) / recent.operations
        if booking.stops:
            recent.stops = min(recent.stops + 1, _RECENT)
            recent.mean_stop_j += (booking.energy_j - recent.mean_stop_j) / recent.stops

    def energy_per_day_j(self, age_s: float) -> float | None:
        """Return the mean of the last 30 days, or None while there is too little to go by."""
        first_day = max(0, int(age_s // DAY_S) - _WINDOW_DAYS)
        energy_j = sum(j for day, j in self.recent.energy_by_day_j.items() if day >= first_day)
        if age_s < _LEAST_HISTORY_S or not energy_j:
            return None
        return energy_j / (age_s / DAY_S - first_day)

    def save(self) -> SavedUsage:
        """Return a copy for the ledger."""
        recent = self.recent
        return SavedUsage(
            dict(recent.energy_by_day_j),
            recent.operations,
            recent.stops,
            recent.mean_operation_j,
            recent.mean_stop_j,
            recent.stop_share,
        )
