"""Follow the heat that the stops leave in the brake: its duty, and the time that it must cool."""

import math
from collections.abc import Callable
from typing import NamedTuple

from brakewatch_models import duty
from brakewatch_models.brake import Brake
from brakewatch_models.events import Booking, Method
from brakewatch_models.saved import HeatingStop, SavedHeat
from brakewatch_models.state.reports import SLIP_REPORT_INTERVAL_S

EMERGENCY_SPACING_S = 60.0

_KEPT_STOPS, _KEPT_HEAVY_STOPS = 12, 5

# From a lifetime energy and an energy booked just before it, to the share of that which counts.
Factor = Callable[[float, float], float]


class HeatInput(NamedTuple):
    """This is what the latest booking means for the makers' limits on single stops."""

    energy_j: float = 0.0  # forced slip that goes on counts as one long stop
    cooldown_s: float | None = None  # if it began one
    spacing_s: float = math.inf  # since the stop before it


class Recount(NamedTuple):
    """A recount lists the recent stops, after a service entry has changed what they count for."""

    stops_j: list[tuple[float, float]]  # the monotonic time and the energy of each
    cool_at_s: float  # when their last cooldown ends or has ended


class Heat:
    """Keep the thermal state of one brake.

    It also keeps the heat as it was booked, and the latest stops. From those it is worked out
    again when a correction, a replacement or an undo changes what counts.
    """

    def __init__(self, brake: Brake, saved: SavedHeat, saved_at_s: float) -> None:
        self._brake = brake
        self._limit_j = limit_j = duty.duty_limit_j(brake.device)
        self._decay_s = decay_s = duty.time_constant_s(brake.device)
        self._heat = self._booked = self._store(saved_at_s, saved.duty_ratio * (limit_j or 0.0))
        if saved.booked_duty_ratio is not None:
            self._booked = self._store(saved_at_s, saved.booked_duty_ratio * (limit_j or 0.0))
        self._memory_s = decay_s or duty.DUTY_WINDOW_S
        self._rate_window_s = 600.0 if decay_s else duty.DUTY_WINDOW_S
        self._stops = duty.SpreadSum(self._rate_window_s)
        self._recent, self._origin_s = saved.stops, saved_at_s - saved.time_s
        self._cool_at_s = saved_at_s + saved.cooldown_remaining_s
        self._last_stop_s = -math.inf
        if saved.since_stop_s is not None:
            self._last_stop_s = saved_at_s - saved.since_stop_s
        self._run_j, self._run_until_s = 0.0, -math.inf
        self.latest = HeatInput()
        self.recounted: Recount | None = None  # by the latest entry of the service record

    def duty_ratio(self, now_s: float) -> float | None:
        """Return the stored heat as a share of the maker's limit, if there is one."""
        return None if self._limit_j is None else self._heat.at(now_s) / self._limit_j

    def stops_per_minute(self, now_s: float) -> float:
        """Return the recent rate of stops."""
        return self._stops.at(now_s) * 60 / self._rate_window_s

    def cooldown_remaining_s(self, now_s: float) -> float:
        """Return for how much longer the brake must cool."""
        return max(0.0, self._cool_at_s - now_s)

    def add(self, booking: Booking, now_s: float, ago_s: float, lifetime_j: float) -> None:
        """Add a booking that arose within the last `ago_s`. Only the heat that is sure counts."""
        self.latest = HeatInput()
        if booking.method is Method.COUNTER:
            share = self._share_still_stored(ago_s)
            self._add_heat(now_s, booking.energy_j * share)
            self._stops.add(now_s, booking.stops * min(1.0, self._rate_window_s / max(ago_s, 1)))
            self._keep(now_s, lifetime_j, booking.energy_j * share, None)
        elif booking.stops or booking.energy_j:
            time_s, spacing_s = now_s - ago_s, math.inf
            self._add_heat(time_s, booking.energy_j)
            if booking.stops:
                self._stops.add(time_s, 1)
                spacing_s, self._last_stop_s = now_s - self._last_stop_s, time_s
            energy_j, stored_j = self._energy_of_run_j(booking, time_s), self._heat.at(time_s)
            if energy_j > booking.energy_j:
                self._recent = self._recent[:-1]  # the run's earlier part
            self._keep(time_s, lifetime_j, energy_j, stored_j)
            if (wait_s := self._cooldown_s(energy_j, stored_j)) is not None:
                self._cool_at_s = max(self._cool_at_s, time_s + wait_s)
            self.latest = HeatInput(energy_j, wait_s, spacing_s)

    def assume_cause(self, energy_j: float, time_s: float, lifetime_j: float) -> None:
        """Take this stop as the latest if none is kept, as in format 1 of the ledger."""
        if not self._recent:
            self._keep(time_s, lifetime_j, energy_j, energy_j)

    def recount(self, old: Factor, new: Factor, now_s: float) -> None:
        """Work out the heat and the cooldown again, if what they came from now counts otherwise."""
        self.recounted = None
        if not self._recent:
            return
        parts = self._parts_of_heat(now_s)
        spans = [*(part[:2] for part in parts), *((it.end_j, it.energy_j) for it in self._recent)]
        if all(math.isclose(old(*span), new(*span), rel_tol=1e-6) for span in spans):
            return
        heat_j = sum(stored_j * new(end_j, energy_j) for end_j, energy_j, stored_j in parts)
        self._heat, self._cool_at_s = self._store(now_s, heat_j), -math.inf
        stops_j = []
        for time_s, end_j, energy_j, stored_j in self._recent:
            if stored_j is not None:
                factor, at_s = new(end_j, energy_j), self._origin_s + time_s
                stops_j.append((at_s, factor * energy_j))
                if (wait_s := self._cooldown_s(factor * energy_j, factor * stored_j)) is not None:
                    self._cool_at_s = max(self._cool_at_s, at_s + wait_s)
        self.recounted = Recount(stops_j, self._cool_at_s)

    def save(self, now_s: float) -> SavedHeat:
        """Return what a restart must remember."""
        since_stop_s, booked_ratio = now_s - self._last_stop_s, None
        if self._booked is not self._heat and self._limit_j:
            booked_ratio = self._booked.at(now_s) / self._limit_j
        return SavedHeat(
            self.duty_ratio(now_s) or 0.0,
            self.cooldown_remaining_s(now_s),
            since_stop_s if since_stop_s < EMERGENCY_SPACING_S else None,
            booked_ratio,
            now_s - self._origin_s,
            self._recent,
        )

    def _store(self, time_s: float, heat_j: float) -> duty.HeatStore | duty.SpreadSum:
        decay_s = self._decay_s
        store = duty.HeatStore(decay_s) if decay_s else duty.SpreadSum(duty.DUTY_WINDOW_S)
        if heat_j:
            store.add(time_s, heat_j)
        return store

    def _add_heat(self, time_s: float, heat_j: float) -> None:
        self._heat.add(time_s, heat_j)
        if self._booked is not self._heat:
            self._booked.add(time_s, heat_j)

    def _keep(self, time_s: float, end_j: float, energy_j: float, stored_j: float | None) -> None:
        """Keep the latest stops, and the heavy ones for longer, since their alarms outlast them."""
        stops = (*self._recent, HeatingStop(time_s - self._origin_s, end_j, energy_j, stored_j))
        heavy = [it for it in stops[:-_KEPT_STOPS] if self._is_heavy(it.energy_j)]
        self._recent = (*heavy[-_KEPT_HEAVY_STOPS:], *stops[-_KEPT_STOPS:])

    def _parts_of_heat(self, now_s: float) -> list[tuple[float, float, float]]:
        """Split the booked heat by its origin: lifetime energy, energy, and heat that is left."""
        left_j, parts = self._booked.at(now_s), []
        latest = self._recent[-_KEPT_STOPS:]
        for time_s, end_j, energy_j, _ in reversed(latest):
            ago_s = max(0.0, now_s - self._origin_s - time_s)
            share = math.exp(-ago_s / self._decay_s) if self._decay_s else 1.0
            parts.append((end_j, energy_j, stored_j := min(left_j, share * energy_j)))
            left_j -= stored_j
        return [*parts, (latest[0].end_j - latest[0].energy_j, left_j, left_j)]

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

    def _is_heavy(self, energy_j: float) -> bool:
        limit_j = self._brake.device.stop_limit_j
        return limit_j is not None and energy_j >= self._brake.thresholds.cooldown_ratio * limit_j

    def _cooldown_s(self, energy_j: float, stored_j: float) -> float | None:
        if not self._is_heavy(energy_j):
            return None
        return self._brake.cooldown_s or duty.cooldown_s(self._brake.device, energy_j, stored_j)
