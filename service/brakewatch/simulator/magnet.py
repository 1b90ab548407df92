"""Simulate a coil behind a relay, its flux, and the armature that the flux moves."""

import math

from brakewatch.simulator.condition import Condition
from brakewatch_models.brake import Brake
from brakewatch_models.physics import COPPER_PER_K

UNPUBLISHED_DELAY_S = 0.03
UNPUBLISHED_CURRENT_A = 0.5
UNPUBLISHED_VOLTAGE_V = 24.0
UNPUBLISHED_GAP_MM = 0.2
AC_SIDE_FACTOR = 6
_TRAVEL_STEPS = 20
_SETTLED_SHARE = 1e-5


def pull_in_s(brake: Brake) -> float:
    """Return how long a cold specimen takes to pull in across its nominal gap."""
    return brake.device.pull_in_s or UNPUBLISHED_DELAY_S


def drop_out_s(brake: Brake) -> float:
    """Return how long a cold specimen takes to drop out, as it is switched."""
    dc_side_s = brake.device.drop_out_s or UNPUBLISHED_DELAY_S
    if brake.switching == "ac":
        return brake.device.drop_out_ac_s or AC_SIDE_FACTOR * dc_side_s
    return dc_side_s


class Magnet:
    """Integrate the flux from the voltage that the coil's resistance leaves.

    The current is the flux times the reluctance, which grows with the gap. So it dips as the
    armature pulls in, and rises as it drops out. Current and voltage are shares of the cold coil's
    rated ones, and a flux of 1 is that of the rated current with no gap.
    """

    def __init__(self, brake: Brake, condition: Condition, *, on: bool) -> None:
        coil = brake.coil
        self.rated_current_a = coil.rated_current_a or UNPUBLISHED_CURRENT_A
        self.rated_voltage_v = coil.voltage_v or UNPUBLISHED_VOLTAGE_V
        self._holding = (coil.expected_current_a or self.rated_current_a) / self.rated_current_a
        self._nominal_gap_mm = brake.device.air_gap_mm or UNPUBLISHED_GAP_MM
        self._boost_s = coil.boost_s or 0.0
        self._pull_in_s, self._drop_out_s = pull_in_s(brake), drop_out_s(brake)

        self._commanded_on = self._relay_on = self.pulled_in = on
        self._relay_due_s = self._boost_ends_s = self.moved_s = -math.inf
        self._travelled_s: float | None = None  # None while the armature lies at one end
        self._stroke = 0.0 if on else 1.0  # the share of the gap that is open
        self._adopt(condition)
        self.voltage = self._holding * condition.supply_share if on else 0.0
        self._flux = self._final_flux()

    @property
    def current(self) -> float:
        """Return the coil's current, as a share of the rated one."""
        return 0.0 if self._condition.coil_open else self._flux * self._reluctance()

    @property
    def open_gap_mm(self) -> float:
        """Return the distance between magnet and armature, which is 0 once that is pulled in."""
        return self._stroke * self._condition.air_gap_share * self._nominal_gap_mm

    def set_command(self, on: bool, time_s: float, condition: Condition) -> None:
        """Command the coil on or off. The relay follows after its delay."""
        if on != self._commanded_on:
            self._commanded_on = on
            self._relay_due_s = time_s + condition.relay_delay_s

    def apply_supply(self, time_s: float, condition: Condition, *, supplied: bool) -> float:
        """Set the voltage as of now, and return the latest time at which the next step may end."""
        if condition is not self._condition:
            self._adopt(condition)
        if time_s >= self._relay_due_s and self._relay_on != self._commanded_on:
            self._relay_on = self._commanded_on
            self._boost_ends_s = time_s + self._boost_s
        boosting = self._relay_on and time_s < self._boost_ends_s
        on = supplied and (self._relay_on or condition.coil_stuck_on)
        self.voltage = (1.0 if boosting else self._holding) * condition.supply_share if on else 0.0
        if self._relay_on != self._commanded_on:
            holds_until_s = self._relay_due_s
        else:
            holds_until_s = self._boost_ends_s if boosting else math.inf
        return min(holds_until_s, time_s + self._armature_allows_s(time_s))

    def straight_for_s(self) -> float:
        """Return for how long the current may be taken for a straight line."""
        is_settled = abs(self._flux - self._final_flux()) < _SETTLED_SHARE
        return math.inf if is_settled else 0.15 * self._time_constant_s()

    def step(self, step_s: float, end_s: float) -> None:
        """Advance flux and armature by a step that ends at `end_s`."""
        final = self._final_flux()
        self._flux = final + (self._flux - final) * math.exp(-step_s / self._time_constant_s())
        if self._travelled_s is None or self._condition.armature_stuck:
            return
        self._travelled_s += step_s
        way = min(1.0, self._travelled_s / self._travel_s()) ** 2  # at a constant acceleration
        self._stroke = way if self.pulled_in else 1 - way
        if way == 1:
            self.pulled_in, self.moved_s, self._travelled_s = not self.pulled_in, end_s, None

    def _adopt(self, condition: Condition) -> None:
        """Choose the inductance at which a cold coil switches in the catalogue's times."""
        self._condition = condition
        self._resistance = 1 + COPPER_PER_K * (condition.coil_c - 20)
        self._gap_reluctance = condition.gap_reluctance_share * condition.air_gap_share
        nominal_reluctance = 1 + condition.gap_reluctance_share
        self._pulls_in_flux = condition.pulls_in_at_share / nominal_reluctance
        self._drops_out_flux = condition.drops_out_at_share * self._holding

        in_s, out_s = (s * condition.delay_share for s in (self._pull_in_s, self._drop_out_s))
        self._travel_in_s, self._travel_out_s = min(0.25 * in_s, 0.03), min(0.1 * out_s, 0.015)
        open_s = (in_s - self._travel_in_s) / -math.log(1 - condition.pulls_in_at_share)
        self._rising_s = open_s * nominal_reluctance
        # The suppressor's resistance sets this one.
        self._falling_s = (out_s - self._travel_out_s) / -math.log(condition.drops_out_at_share)

    def _reluctance(self) -> float:
        return 1 + self._gap_reluctance * self._stroke

    def _is_driven(self) -> bool:
        return self.voltage > 0 and not self._condition.coil_open

    def _final_flux(self) -> float:
        return self.voltage / (self._resistance * self._reluctance()) if self._is_driven() else 0.0

    def _time_constant_s(self) -> float:
        cold_and_closed_s = self._rising_s if self._is_driven() else self._falling_s
        return cold_and_closed_s / (self._resistance * self._reluctance())

    def _travel_s(self) -> float:
        nominal_s = self._travel_out_s if self.pulled_in else self._travel_in_s
        return nominal_s * math.sqrt(self._condition.air_gap_share)

    def _armature_allows_s(self, time_s: float) -> float:
        """Set the armature off if it is due, and return how long a step its movement allows."""
        if self._condition.armature_stuck:
            return math.inf
        # A step must be long enough to change a large time.
        least_s = max(1e-7, 2 * math.ulp(time_s))
        if self._travelled_s is None:
            if (wait_s := self._leaves_in_s()) > least_s:
                return wait_s
            self._travelled_s = 0.0
        travel_s = self._travel_s()
        return max(least_s, min(travel_s / _TRAVEL_STEPS, travel_s - self._travelled_s))

    def _leaves_in_s(self) -> float:
        """Return the time until the magnet's pull overcomes the springs, or yields to them."""
        if self._condition.hand_released:
            return math.inf if self.pulled_in else 0.0
        flux, final = self._flux, self._final_flux()
        level, sign = (self._drops_out_flux, -1) if self.pulled_in else (self._pulls_in_flux, 1)
        if sign * (final - level) <= 0:
            return math.inf
        if sign * (flux - level) >= 0:
            return 0.0
        return self._time_constant_s() * math.log((final - flux) / (final - level))
