"""How much heat the stops have left in the brake: its duty, and the time that it must cool."""

import math
from typing import NamedTuple

from brakewatch_models import duty
from brakewatch_models.brake import Brake
from brakewatch_models.events import Booking, Method
from brakewatch_models.saved import SavedHeat
from brakewatch_models.state.reports import SLIP_REPORT_INTERVAL_S

EMERGENCY_SPACING_S = 60.0


class HeatInput(NamedTuple):
    """What the latest booking means for the makers' limits on single stops."""

    energy_j: float = 0.0  # forced slip that goes on counts as one long stop
    cooldown_s: float | None = None  # if it began one
    spacing_s: float = math.inf  # since the stop before it


class Heat:
    """The thermal state of one brake."""

    def __init__(self, brake: Brake, saved: SavedHeat, saved_at_s: float) -> None:
        self._brake = brake
        self._limit_j = duty.duty_limit_j(brake.device)
        decay_s = duty.time_constant_s(brake.device)
        self._heat = duty.HeatStore(decay_s) if decay_s else duty.SpreadSum(duty.DUTY_WINDOW_S)
        self._memory_s = decay_s or duty.DUTY_WINDOW_S
        self._rate_window_s = 600.0 if decay_s else duty.DUTY_WINDOW_S
        self._stops = duty.SpreadSum(self._rate_window_s)
        self._cool_at_s = saved_at_s + saved.cooldown_remaining_s
        self._last_stop_s = -math.inf
        if saved.since_stop_s is not None:
            self._last_stop_s = saved_at_s - saved.since_stop_s
        if saved.duty_ratio and self._limit_j:
            self._heat.add(saved_at_s, saved.duty_ratio * self._limit_j)
        self._run_j, self._run_until_s = 0.0, -math.inf
        self.latest = HeatInput()

    def duty_ratio(self, now_s: float) -> float | None:
        """Return the stored heat as a share of the maker's limit, if there is one."""
        return None if self._limit_j is None else self._heat.at(now_s) / self._limit_j

    def stops_per_minute(self, now_s: float) -> float:
        """Return the recent rate of stops."""
        return self._stops.at(now_s) * 60 / self._rate_window_s

    def cooldown_remaining_s(self, now_s: float) -> float:
        """Return for how much longer the brake must cool."""
        return max(0.0, self._cool_at_s - now_s)

    def add(self, booking: Booking, now_s: float, ago_s: float) -> None:
        """Add a booking that arose within the last `ago_s`. Only the heat that is sure counts."""
        self.latest = HeatInput()
        if booking.method is Method.COUNTER:
            self._heat.add(now_s, booking.energy_j * self._share_still_stored(ago_s))
            self._stops.add(now_s, booking.stops * min(1.0, self._rate_window_s / max(ago_s, 1)))
        elif booking.stops or booking.energy_j:
            time_s, spacing_s = now_s - ago_s, math.inf
            self._heat.add(time_s, booking.energy_j)
            if booking.stops:
                self._stops.add(time_s, 1)
                spacing_s, self._last_stop_s = now_s - self._last_stop_s, time_s
            energy_j = self._energy_of_run_j(booking, time_s)
            self.latest = HeatInput(energy_j, self._begin_cooldown(energy_j, time_s), spacing_s)

    def save(self, now_s: float) -> SavedHeat:
        """Return what a restart must remember."""
        since_stop_s = now_s - self._last_stop_s
        return SavedHeat(
            self.duty_ratio(now_s) or 0.0,
            self.cooldown_remaining_s(now_s),
            since_stop_s if since_stop_s < EMERGENCY_SPACING_S else None,
        )

    def _share_still_stored(self, spread_s: float) -> float:
        spreads = max(spread_s, 1e-9) / self._memory_s
        if isinstance(self._heat, duty.HeatStore):
            return -math.expm1(-spreads) / spreads
        return min(1.0, 1 / spreads)

    def _energy_of_run_j(self, booking: Booking, time_s: float) -> float:
        pause_s = time_s - (booking.braking_time_s or 0.0) - self._run_until_s
        goes_on = not booking.operations and pause_s < SLIP_REPORT_INTERVAL_S
        self._run_j = booking.energy_j + (self._run_j if goes_on else 0.0)
        self._run_until_s = time_s
        return self._run_j

    def _begin_cooldown(self, energy_j: float, time_s: float) -> float | None:
        brake = self._brake
        limit_j = brake.device.stop_limit_j
        if limit_j is None or energy_j < brake.thresholds.cooldown_ratio * limit_j:
            return None
        wait_s = brake.cooldown_s or duty.cooldown_s(brake.device, energy_j, self._heat.at(time_s))
        self._cool_at_s = max(self._cool_at_s, time_s + wait_s)
        return wait_s
