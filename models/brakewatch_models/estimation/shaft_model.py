"""Model the shaft's motion in a stop, and what a filtered, late speed signal shows of it.

Speeds are in rpm and positive in the direction of travel. Torques appear as the deceleration that
they cause, in rpm/s. Times count from the cause of the engagement.

1. The drive holds the speed, or keeps to a ramp.
2. From `FREE` on the drive has let go, and only the load acts.
3. From `ONSET` on the brake's torque rises, for the time `RISE`.
4. It then goes on growing a little, since friction is higher at low speed, until the shaft rests.

The signal is that speed after a delay and a first-order filter. The acceleration is a sum of steps
and ramps, whose filtered responses are known in closed form, and so are their derivatives.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]

# The parameters, by their place in a vector.
SPEED = 0  # at the first reading
FILTER_LAG = 1  # the first reading less that speed
RAMP = 2  # the drive's acceleration
LOAD = 3  # positive where it helps the stop
BRAKE = 4  # the mean over the stop, weighted by the energy
GAIN = 5  # by how much the brake's torque grows during the stop
FREE = 6
ONSET = 7
RISE = 8
FILTER = 9  # the time constant; below zero it acts as a shorter delay, so a fit meets no bound
DELAY = 10
PARAMETERS = 11

_LEAST_FILTER_S = 1e-3
_LEAST_RISE_S = 2e-3
# Each of the four corners of the acceleration has these four responses. A row of ones follows.
_STEP, _RAMP, _SQUARE, _PULSE, _ONE = 0, 4, 8, 12, 16
_READING = PARAMETERS
_TERMS = (
    (SPEED, [_ONE]),
    (FILTER_LAG, [_ONE, _STEP]),
    (RAMP, [_RAMP, _RAMP + 1]),
    (LOAD, [_RAMP + 1]),
    (BRAKE, [_SQUARE + 2, _SQUARE + 3]),
    (GAIN, [_SQUARE + 2, _SQUARE + 3]),
    (FREE, [_STEP + 1]),
    (ONSET, [_RAMP + 2, _RAMP + 3]),
    (RISE, [_SQUARE + 2, _SQUARE + 3, _RAMP + 3]),
    (DELAY, [_STEP + 1, _RAMP + 2, _RAMP + 3]),
    (FILTER, [*range(_STEP, _STEP + 4), _RAMP + 2, _RAMP + 3, *range(_PULSE, _PULSE + 4)]),
    (_READING, [_ONE, _STEP, _RAMP, _RAMP + 1, _SQUARE + 2, _SQUARE + 3]),
)
_TERM_PLACES = np.array([row * (_ONE + 1) + term for row, terms in _TERMS for term in terms])


class Travel(NamedTuple):
    """This says what the shaft did from the onset of torque until it rested or the brake opened."""

    duration_s: float
    rpm_seconds: float  # the angle
    braked_rpm_seconds: float  # the same, weighted by the share of the torque that had risen
    brake_work: float  # the integral of the brake's deceleration times the speed


class Motion:
    """This is one course of the shaft's speed. Its times are those at which the signal shows it."""

    def __init__(self, x: Sequence[float], start_s: float, braking_s: float) -> None:
        """Take the parameters, the time of the first reading, and about how long a stop takes."""
        self.x, self._braking_s = x, braking_s
        self.filter_s = max(x[FILTER], _LEAST_FILTER_S)
        self.delay_s = x[DELAY] + x[FILTER] - self.filter_s
        self.rise_s = max(x[RISE], _LEAST_RISE_S)
        self.start_s = start_s
        self.free_s = max(start_s, x[FREE] + self.delay_s)
        self.onset_s = max(start_s, x[ONSET] + self.delay_s)
        self.full_s = self.onset_s + self.rise_s
        # The changes of the acceleration, and of its slope, at the three corners.
        self._at_free = -x[LOAD] - x[RAMP]
        self._at_onset = -(x[BRAKE] - x[GAIN] / 3) / self.rise_s
        self._at_full = -self._at_onset - x[GAIN] / braking_s
        self.rest_s = self._find_rest_s()

    def with_parameters(self, x: Sequence[float]) -> "Motion":
        """Return the motion of the same stop for other parameters."""
        return Motion(x, self.start_s, self._braking_s)

    def speed_rpm(self, time_s: float) -> float:
        """Return the shaft's speed."""
        return max(0.0, self._unbounded_rpm(time_s)) if time_s < self.rest_s else 0.0

    def travel(self, until_s: float) -> Travel:
        """Return the integrals up to this time. Simpson's rule is exact for these polynomials."""
        end_s = max(self.onset_s, min(until_s, self.rest_s))
        full_s = min(self.full_s, end_s)
        angle = braked = work = 0.0
        for from_s, to_s in ((self.onset_s, full_s), (full_s, end_s)):
            for weight, time_s in ((1, from_s), (4, (from_s + to_s) / 2), (1, to_s)):
                step = weight * (to_s - from_s) / 6 * self.speed_rpm(time_s)
                since_s = time_s - self.onset_s
                angle += step
                braked += step * min(1.0, since_s / self.rise_s)
                work -= step * (self._at_onset * since_s)
                work -= step * self._at_full * max(0.0, time_s - self.full_s)
        return Travel(end_s - self.onset_s, angle, braked, max(0.0, work))

    def readings(self, times_s: Vector) -> Vector:
        """Return a row of derivatives for each parameter, and last the readings themselves."""
        filter_s = self.filter_s
        moving_s = np.minimum(times_s, self.rest_s)
        corners_s = np.array([self.start_s, self.free_s, self.onset_s, self.full_s])
        since_s = np.maximum(moving_s - corners_s[:, None], 0.0)
        constants = since_s / filter_s
        left = np.exp(-constants)
        responses = np.empty((_ONE + 1, len(times_s)))
        responses[_ONE] = 1.0
        step = np.subtract(1.0, left, out=responses[_STEP:_RAMP])
        ramp = np.subtract(since_s, filter_s * step, out=responses[_RAMP:_SQUARE])
        np.subtract(0.5 * since_s * since_s, filter_s * ramp, out=responses[_SQUARE:_PULSE])
        np.multiply(constants, left, out=responses[_PULSE:_ONE])
        weights = np.zeros((PARAMETERS + 1, _ONE + 1))
        weights.put(_TERM_PLACES, self._term_weights())
        rows: Vector = weights.dot(responses)
        # Once the shaft rests, the reading only decays, and so does every derivative.
        resting = (times_s - moving_s) / filter_s
        rows *= np.exp(-resting)
        if self.x[FILTER] > _LEAST_FILTER_S:
            rows[FILTER] += rows[_READING] * resting / filter_s
        else:
            rows[FILTER] = rows[DELAY]
        return rows

    def _term_weights(self) -> list[float]:
        """Return the weight of each response in `_TERMS`, line for line."""
        x, filter_s, per_rise = self.x, self.filter_s, 1 / self.rise_s
        lag, ramp = x[FILTER_LAG], x[RAMP]
        free, onset, full = self._at_free, self._at_onset, self._at_full
        # fmt: off
        return [
            1,
            1, -1,
            1, -1,
            -1,
            -per_rise, per_rise,
            per_rise / 3, -per_rise / 3 - 1 / self._braking_s,
            -free,
            -onset, -full,
            -onset * per_rise, onset * per_rise, -full,
            -free, -onset, -full,
            -ramp, -free, onset * filter_s, full * filter_s, -onset, -full,
            ramp + lag / filter_s, free, -onset * filter_s, -full * filter_s,
            x[SPEED] + lag, -lag, ramp, free, onset, full,
        ]
        # fmt: on

    def _unbounded_rpm(self, time_s: float) -> float:
        speed_rpm = self.x[SPEED] + self.x[RAMP] * (time_s - self.start_s)
        if time_s > self.free_s:
            speed_rpm += self._at_free * (time_s - self.free_s)
        if time_s > self.onset_s:
            speed_rpm += self._at_onset * (time_s - self.onset_s) ** 2 / 2
        if time_s > self.full_s:
            speed_rpm += self._at_full * (time_s - self.full_s) ** 2 / 2
        return speed_rpm

    def _find_rest_s(self) -> float:
        """Return when the speed first falls to zero, or the start if it is never above zero."""
        corners = sorted(
            [
                (self.free_s, self._at_free, 0.0),
                (self.onset_s, 0.0, self._at_onset),
                (self.full_s, 0.0, self._at_full),
                (math.inf, 0.0, 0.0),
            ]
        )
        time_s, speed, slope, bend = self.start_s, self.x[SPEED], self.x[RAMP], 0.0
        for corner_s, slope_step, bend_step in corners:
            if speed <= 0 and (slope <= 0 or time_s >= self.free_s):
                return time_s
            discriminant = slope * slope - 2 * speed * bend
            if speed > 0 and discriminant >= 0 and (fall := math.sqrt(discriminant) - slope) > 0:
                rest_s = time_s + 2 * speed / fall
                if rest_s <= corner_s:
                    return rest_s
            if corner_s == math.inf:
                break
            span_s = corner_s - time_s
            speed += (slope + bend * span_s / 2) * span_s
            time_s, slope, bend = corner_s, slope + bend * span_s + slope_step, bend + bend_step
        return math.inf
