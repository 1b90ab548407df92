"""Add up the angle through which a shaft is forced against the closed brake."""

from brakewatch_models.physics import RAD_S_PER_RPM
from brakewatch_models.state.reports import ForcedSlip


class SlipSum:
    """This is the forced slip that has not been reported yet."""

    def __init__(self, *, measured: bool) -> None:
        self._measured = measured
        self._angle_rad = self.top_rpm = self._end_s = self.duration_s = 0.0

    def add(self, speed_rpm: float, duration_s: float, end_s: float) -> None:
        """Add a step at this mean speed."""
        self._angle_rad += abs(speed_rpm) * RAD_S_PER_RPM * duration_s
        self.top_rpm = max(self.top_rpm, speed_rpm, key=abs)
        self.duration_s += duration_s
        self._end_s = end_s

    def take(self) -> list[ForcedSlip]:
        """Return what was added, if anything, and begin again."""
        slip = ForcedSlip(
            self._end_s, self.duration_s, self._angle_rad, self.top_rpm, self._measured
        )
        self.drop()
        return [slip] if slip.angle_rad > 0 else []

    def drop(self) -> None:
        """Forget what was added."""
        self._angle_rad = self.top_rpm = self.duration_s = 0.0
