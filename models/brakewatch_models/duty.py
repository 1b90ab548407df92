"""Compute the duty rate S: the heat that a brake has lately taken, against what it can shed."""

import math
from collections import deque

from brakewatch_models.device import Device

DUTY_WINDOW_S = 60.0
MAX_COOLDOWN_S = 600.0


class SpreadSum:
    """Sum over a sliding window, with each amount spread over the time since the one before.

    For a steady pattern this gives the true rate at each event, where a plain count over the
    window is up to twice too high.
    """

    def __init__(self, window_s: float) -> None:
        self._window_s = window_s
        self._spans: deque[tuple[float, float, float]] = deque()  # from, until, amount
        self._sum = 0.0
        self._last_s = -math.inf

    def add(self, time_s: float, amount: float) -> None:
        """Add an amount at this time, or at the time of the one before if that is later."""
        time_s = max(time_s, self._last_s)
        self._spans.append((max(self._last_s, time_s - self._window_s), time_s, amount))
        self._sum += amount
        self._last_s = time_s

    def at(self, time_s: float) -> float:
        """Return the sum over the window that ends at this time, and forget what is older."""
        spans, start_s = self._spans, time_s - self._window_s
        while spans and spans[0][1] <= start_s:
            self._sum -= spans.popleft()[2]
        if not spans:
            self._sum = 0.0
            return 0.0
        from_s, until_s, amount = spans[0]
        expired = amount * (start_s - from_s) / (until_s - from_s) if from_s < start_s else 0.0
        return max(0.0, self._sum - expired)


class HeatStore:
    """A heat store is filled by each stop, and decays exponentially with its time constant."""

    def __init__(self, time_constant_s: float) -> None:
        self._time_constant_s = time_constant_s
        self._heat_j = 0.0
        self._last_s = -math.inf

    def add(self, time_s: float, amount: float) -> None:
        """Add `amount` joules at this time, or at the time of the last ones if that is later."""
        time_s = max(time_s, self._last_s)
        self._heat_j = self.at(time_s) + amount
        self._last_s = time_s

    def at(self, time_s: float) -> float:
        """Return the joules that are still stored at this time."""
        return self._heat_j * math.exp(min(0.0, self._last_s - time_s) / self._time_constant_s)


def time_constant_s(device: Device) -> float | None:
    """Return the heat store's time constant, or None if the device has no heat store.

    It has one if its maker gives a transition frequency and an allowable energy, but no power.
    """
    if device.allowable_power_w or not (device.transition_per_h and device.allowable_energy_j):
        return None
    return 3600 / device.transition_per_h


def duty_limit_j(device: Device) -> float | None:
    """Return the heat at which `duty_ratio` is 1, or None if no limit is known."""
    if device.allowable_power_w:
        return DUTY_WINDOW_S * device.allowable_power_w
    return device.allowable_energy_j if time_constant_s(device) else None


def allowed_per_minute(device: Device, energy_j: float) -> float | None:
    """Return how many stops of this energy are allowed a minute, S_allowed.

    Without a published limit, a holding brake is allowed one, and any other device gives None.
    """
    limit_j, decay_s = duty_limit_j(device), time_constant_s(device)
    if limit_j is None or energy_j <= 0:
        return 1.0 if device.use == "holding" else None
    if decay_s is None:
        return limit_j / energy_j
    return 0.0 if energy_j >= limit_j else -60 / (decay_s * math.log1p(-energy_j / limit_j))


def cooldown_s(device: Device, energy_j: float, stored_j: float) -> float:
    """Return how long to cool after a stop of `energy_j`, with `stored_j` in the heat store.

    No maker gives a time, so this rule is ours.
    """
    if device.use == "braking" and device.allowable_power_w:
        return energy_j / device.allowable_power_w
    decay_s, room_j = time_constant_s(device), (device.allowable_energy_j or 0.0) - energy_j
    if decay_s is None or room_j <= 0:
        return MAX_COOLDOWN_S
    return min(MAX_COOLDOWN_S, decay_s * math.log(max(1.0, stored_j / room_j)))
