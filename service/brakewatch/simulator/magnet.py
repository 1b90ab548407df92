"""Simulate a coil behind a relay, and the armature that its current moves."""

import math

from brakewatch.simulator.condition import Condition
from brakewatch.simulator.programme import UNPUBLISHED_DELAY_S
from brakewatch_models.brake import Brake
from brakewatch_models.physics import COPPER_PER_K

UNPUBLISHED_CURRENT_A = 0.5
UNPUBLISHED_VOLTAGE_V = 24.0


class Magnet:
    """Simulate the relay's delay, the coil's current and the armature's position.

    Current and voltage are shares of the cold coil's rated ones.
    """

    def __init__(self, brake: Brake, condition: Condition, *, on: bool) -> None:
        coil = brake.coil
        self.rated_current_a = coil.rated_current_a or UNPUBLISHED_CURRENT_A
        self.rated_voltage_v = coil.voltage_v or UNPUBLISHED_VOLTAGE_V
        self._holding = (coil.expected_current_a or self.rated_current_a) / self.rated_current_a
        self._boost_s = coil.boost_s or 0.0
        self._pull_in_s = brake.device.pull_in_s or UNPUBLISHED_DELAY_S
        self._drop_out_s = brake.drop_out_s or UNPUBLISHED_DELAY_S

        self._commanded_on = self._relay_on = self.pulled_in = on
        self._relay_due_s = self._boost_ends_s = self.moved_s = -math.inf
        self.voltage = self._holding * condition.supply_share if on else 0.0
        self.current = self._final_current(condition)

    def set_command(self, on: bool, time_s: float, condition: Condition) -> None:
        """Command the coil on or off. The relay follows after its delay."""
        if on != self._commanded_on:
            self._commanded_on = on
            self._relay_due_s = time_s + condition.relay_delay_s

    def apply_supply(self, time_s: float, condition: Condition, *, supplied: bool) -> float:
        """Set the voltage as of now, and return the time until which it holds."""
        if time_s >= self._relay_due_s and self._relay_on != self._commanded_on:
            self._relay_on = self._commanded_on
            self._boost_ends_s = time_s + self._boost_s
        boosting = self._relay_on and time_s < self._boost_ends_s
        on = supplied and (self._relay_on or condition.coil_stuck_on)
        self.voltage = (1.0 if boosting else self._holding) * condition.supply_share if on else 0.0
        if self._relay_on != self._commanded_on:
            return self._relay_due_s
        return self._boost_ends_s if boosting else math.inf

    def is_about_to_move(self, condition: Condition) -> bool:
        """Return whether the armature will move once the current has settled."""
        return self._moves_at(self._final_current(condition), condition)

    def step(self, step_s: float, end_s: float, condition: Condition) -> None:
        """Advance the current by a step that ends at `end_s`, and move the armature if due."""
        final = self._final_current(condition)
        decay = math.exp(-step_s / self._time_constant_s(condition, driven=final > 0))
        self.current = final + (self.current - final) * decay
        if self._moves_at(self.current, condition):
            self.pulled_in = not self.pulled_in
            self.moved_s = end_s

    def _final_current(self, condition: Condition) -> float:
        return 0.0 if condition.coil_open else self.voltage / _resistance_share(condition)

    def _time_constant_s(self, condition: Condition, *, driven: bool) -> float:
        """Return L/R, with the L at which a cold coil switches in the catalogue's time."""
        if driven:
            cold_s = self._pull_in_s / -math.log(1 - condition.pulls_in_at_share)
        else:
            cold_s = self._drop_out_s / -math.log(condition.drops_out_at_share)
        return cold_s * condition.delay_share / _resistance_share(condition)

    def _moves_at(self, current: float, condition: Condition) -> bool:
        if condition.armature_stuck:
            return False
        if self.pulled_in:
            return current < condition.drops_out_at_share * self._holding
        return current > condition.pulls_in_at_share


def _resistance_share(condition: Condition) -> float:
    return 1 + COPPER_PER_K * (condition.coil_c - 20)
