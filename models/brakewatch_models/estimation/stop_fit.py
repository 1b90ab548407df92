"""Set up the fit of one stop: its readings, what is known before them, and where to begin.

Each `Explanation` of the readings is the same model with another prior.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.speed_readings import SpeedReading
from brakewatch_models.estimation.least_squares import Fit, Prior, Readings, fit_motion
from brakewatch_models.estimation.shaft_model import (
    BRAKE,
    FILTER,
    FILTER_LAG,
    FREE,
    LOAD,
    RAMP,
    SPEED,
)
from brakewatch_models.saved import SpeedLag
from brakewatch_models.state.reports import Onset

GOOD_MISFIT = 2.0
_MODEL_ERROR_SHARE = 0.002  # of the top speed
_MOST_READINGS = (12, 24, 28)  # before the cause, around the onset, and after it
_TRIED_FILTERS_S = (0.0, 0.12, 0.4)
_USUAL_GAIN, _GAIN_DEVIATION = 0.05, 0.1  # shares of the brake's torque
_UNPUBLISHED_RISE_S = 0.01
# A delay counts from the command, which can be late too. But no signal runs far ahead of it.
_LEAST_DELAY_S, _AT_BOUND_S = -0.02, 0.005


class Explanation(Enum):
    """This says what slows the shaft."""

    BRAKED = auto()  # the brake and the load, since the drive has let go
    DRIVEN = auto()  # the drive, which keeps to a straight ramp whatever the brake does
    SHARED = auto()  # the drive with a steady torque, to which the brake's is added


class Expectation(NamedTuple):
    """This says what is expected of a stop, as decelerations in rpm/s."""

    rated: float
    brake: float
    load: float
    load_deviation: float


class StopFitter:
    """Fit an explanation to the readings of one stop."""

    def __init__(
        self,
        brake: Brake,
        onset: Onset,
        readings: Sequence[SpeedReading],
        expected: Expectation,
        may_be_jammed: bool,
    ) -> None:
        """Take readings whose speeds are positive in the direction of travel."""
        self._brake, self._onset, self._expected = brake, onset, expected
        self._may_be_jammed = may_be_jammed
        self._points = [(one[0] - onset.cause_s, one[1], one[2]) for one in readings]
        self._onset_s = onset.likely_s - onset.cause_s
        self._rise_s = brake.full_rise_s or _UNPUBLISHED_RISE_S
        self._top_rpm = max(brake.standstill_rpm, *(one[1] for one in readings))
        self._readings = self._weighted(self._thinned())

    def fit(self, lag: SpeedLag, explanation: Explanation) -> Fit:
        """Return the best fit. While the filter is unknown, several are tried."""
        deviation_s = math.sqrt(lag.filter_variance)
        filters_s = [lag.filter_s]
        if deviation_s > 0.05:
            filters_s = [it for it in _TRIED_FILTERS_S if abs(it - lag.filter_s) < 2 * deviation_s]
        fits = [self._fit_from(lag, it, explanation) for it in filters_s or [lag.filter_s]]
        best = min(fits, key=lambda fit: fit.cost)
        if best.motion.delay_s < _LEAST_DELAY_S - _AT_BOUND_S:
            bound = replace(
                lag, delay_s=_LEAST_DELAY_S, delay_variance=_AT_BOUND_S**2, covariance=0.0
            )
            return self._fit_from(bound, max(0.0, best.motion.x[FILTER]), explanation)
        return best

    def _fit_from(self, lag: SpeedLag, filter_s: float, explanation: Explanation) -> Fit:
        driven = explanation is not Explanation.BRAKED
        expected, onset = self._expected, self._onset
        rated, scale_rpm = expected.rated, self._top_rpm + self._brake.speed_rpm
        speed_rpm, ramp, angle = self._first_look(max(0.0, filter_s), lag.delay_s)
        grip_s = 0.0 if driven else self._onset_s + self._rise_s / 2
        slowing = max(expected.brake + expected.load, 0.1 * rated)
        if speed_rpm > 0 and angle is not None:
            braked = max(angle - speed_rpm * grip_s, speed_rpm * 0.002)
            slowing = speed_rpm**2 / (2 * braked)
            slowing = slowing if driven else min(slowing, 4 * rated)
        free_s, free_error_s = 0.0, onset.cause_error_s
        if self._brake.device.kind != "brake" and not driven:
            # A load that an open clutch has left at rest stays there until the torque exceeds it.
            free_s, free_error_s = self._onset_s, free_error_s + self._onset_s / 2
        torques = [expected.load, expected.brake, _USUAL_GAIN * expected.brake]
        torque_errors = [expected.load_deviation, 0.7 * rated, _GAIN_DEVIATION * expected.brake]
        if driven:
            torques, torque_errors = [rated, 0.0, 0.0], [3 * (rated + slowing), 1e-3, 1e-3]
            if explanation is Explanation.SHARED:
                torques[1], torque_errors[1] = expected.brake, 0.25 * rated
            elif self._may_be_jammed:  # then the ramp is the brake's, whose friction changes
                torque_errors[2] = _GAIN_DEVIATION * expected.brake
        rise_error_s = 0.3 * self._rise_s if self._brake.rise_is_published else self._rise_s
        prior = Prior(
            [
                speed_rpm,
                0,
                0,
                *torques,
                free_s,
                self._onset_s,
                self._rise_s,
                lag.filter_s,
                lag.delay_s,
            ],
            [scale_rpm, scale_rpm, 3 * scale_rpm, *torque_errors, 1, 1, rise_error_s, 1, 1],
        )
        # Where the poll hides the command's time, it hides that of the onset in the same way.
        free_var, onset_var = free_error_s**2, onset.error_s**2
        prior.set_pair(FREE, free_var, onset_var, onset.shared_variance)
        prior.set_pair(FILTER, lag.filter_variance, lag.delay_variance, lag.covariance)
        guess = prior.means.tolist()
        first_s, first_rpm, _ = self._points[0]
        guess[SPEED] = speed_rpm + ramp * min(0.0, first_s - lag.delay_s)
        guess[RAMP], guess[FILTER] = ramp, filter_s
        guess[FILTER_LAG] = first_rpm - guess[SPEED] if filter_s > 0.02 else 0.0
        if driven:
            guess[LOAD] = slowing - guess[BRAKE] / 2
        else:
            guess[BRAKE] = max(slowing - expected.load, 0.1 * rated)
        braking_s = max(speed_rpm / slowing, self._rise_s, 0.01)
        return fit_motion(self._readings, prior, guess, braking_s)

    def _first_look(self, filter_s: float, delay_s: float) -> tuple[float, float, float | None]:
        """Return the speed at the cause, the ramp before it, and the angle after it if it rested.

        Behind a filter the true speed is y + τ·dy/dt, and the area under y is too large by τ·y.
        """
        points = self._points
        last = max(
            0, sum(time_s <= delay_s - self._onset.cause_error_s for time_s, _, _ in points) - 1
        )
        time_s, reading_rpm, _ = points[last]
        earlier = next((it for it in reversed(points[:last]) if time_s - it[0] > 0.08), points[0])
        slope = (reading_rpm - earlier[1]) / (time_s - earlier[0]) if time_s > earlier[0] else 0.0
        ramp = slope if filter_s < 0.05 else 0.0
        speed_rpm = reading_rpm + filter_s * slope + ramp * (delay_s - time_s)
        speed_rpm = max(speed_rpm, 0.01 * self._top_rpm)
        end_rpm = points[-1][1]
        parts = [(b[0] - a[0]) * (a[1] + b[1]) / 2 for a, b in pairwise(points[last:])]
        area = sum(parts)
        has_gap = max(parts[2:], default=0.0) > area / 2  # as when a PLC pauses
        if end_rpm > 0.1 * self._top_rpm or has_gap:
            return speed_rpm, ramp, None
        angle = area - filter_s * (reading_rpm - end_rpm) - speed_rpm * (delay_s - time_s)
        return speed_rpm, ramp, angle

    def _thinned(self) -> list[tuple[float, float, float]]:
        """Keep the fit's cost bounded, and the readings around the onset dense."""
        points, kept = self._points, []
        if len(points) <= sum(_MOST_READINGS):
            return points
        around_s = self._onset_s + self._rise_s + 0.2
        zones = (
            [it for it in points if it[0] < 0],
            [it for it in points if 0 <= it[0] < around_s],
            [it for it in points if it[0] >= around_s],
        )
        for zone, most in zip(zones, _MOST_READINGS, strict=True):
            kept += zone[:: -(-len(zone) // most) or 1]
        return kept

    def _weighted(self, points: list[tuple[float, float, float]]) -> Readings:
        """Weigh each reading by its noise, and by its slope times the doubt in its time."""
        before = [speed_rpm for time_s, speed_rpm, _ in points if time_s < 0]
        bends = [
            abs(a - 2 * b + c) for a, b, c in zip(before, before[1:], before[2:], strict=False)
        ]
        noise_rpm = min(0.6 * median(bends), self._brake.standstill_rpm / 2) if bends[3:] else 0.0
        noise_rpm = max(noise_rpm, 0.08 * self._brake.standstill_rpm)
        least_variance = noise_rpm**2 + (_MODEL_ERROR_SHARE * self._top_rpm) ** 2
        least_s = self._brake.poll_s / 2
        slopes = [abs(b[1] - a[1]) / max(b[0] - a[0], least_s) for a, b in pairwise(points)]
        times_s, speeds_rpm, time_errors_s = zip(*points, strict=True)
        weights = [
            1 / (((a + b) * error_s / 2) ** 2 + least_variance)
            for a, b, error_s in zip([0, *slopes], [*slopes, 0], time_errors_s, strict=True)
        ]
        return Readings(np.array(times_s), np.array(speeds_rpm), np.array(weights))
