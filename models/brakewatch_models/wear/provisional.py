"""Hold back the energy of slip whose only evidence is a micro-switch that may be wrong."""

from brakewatch_models.events import Booking, Method


class ProvisionalSlip:
    """Provisional slip is not yet wear. Until it is settled, it only widens the total's range."""

    def __init__(self, energy_j: float) -> None:
        self._held = _slip(energy_j, 0.0, energy_j) if energy_j else None

    @property
    def energy_j(self) -> float:
        """Return the most that is held."""
        return 0.0 if self._held is None else self._held.energy_high_j or 0.0

    def add(self, slip: Booking) -> None:
        """Hold one more stretch."""
        held = self._held or _slip(0.0, 0.0, 0.0)
        self._held = slip._replace(
            energy_j=held.energy_j + slip.energy_j,
            energy_low_j=(held.energy_low_j or 0.0) + (slip.energy_low_j or 0.0),
            energy_high_j=(held.energy_high_j or 0.0) + (slip.energy_high_j or 0.0),
            braking_time_s=(held.braking_time_s or 0.0) + (slip.braking_time_s or 0.0),
        )

    def settle(self, happened: bool | None) -> list[Booking]:
        """Return the slip as wear if it happened, as a range if that is unknown, or not at all."""
        held, self._held = self._held, None
        if held is None or happened is False:
            return []
        return [held if happened else held._replace(energy_j=0.0, energy_low_j=0.0, estimated=True)]


def _slip(energy_j: float, low_j: float, high_j: float) -> Booking:
    return Booking(0.0, Method.FORCED_SLIP, energy_j, 0, energy_low_j=low_j, energy_high_j=high_j)
