"""Simulate the friction torque of a brake's lining."""

from random import Random

from brakewatch.simulator.condition import Condition
from brakewatch_models.brake import Brake

UNPUBLISHED_RISE_S = 0.004
_RATED_AT_RPM = 100.0
# With these, torque falls by a quarter at 1,500 rpm and by a third at 2,900.
_GREATEST_FALL, _HALF_FALL_RPM = 0.5, 1400.0


class Lining:
    """Give one brake's torque, which rises after closing, falls with speed and scatters."""

    def __init__(self, brake: Brake, random: Random) -> None:
        self._rated_nm, self._random = brake.torque_nm, random
        self._scatter = 1.0
        # Makers time the rise to about 80% of the torque.
        self.full_rise_s = (brake.torque_rise_s or UNPUBLISHED_RISE_S) / 0.8

    def engage(self, condition: Condition) -> None:
        """Draw the friction of a new engagement."""
        deviations = max(-2.5, min(2.5, self._random.gauss()))
        self._scatter = 1 + deviations * condition.torque_scatter_share

    def torque_nm(self, closed_for_s: float, slip_rpm: float, condition: Condition) -> float:
        """Return the torque at this slip speed, this long after the armature closed."""
        risen = min(1.0, closed_for_s / self.full_rise_s)
        above_rpm = max(0.0, abs(slip_rpm) - _RATED_AT_RPM)
        fall = condition.torque_fall * _GREATEST_FALL * above_rpm / (above_rpm + _HALF_FALL_RPM)
        return self._rated_nm * condition.torque_share * self._scatter * risen * (1 - fall)
