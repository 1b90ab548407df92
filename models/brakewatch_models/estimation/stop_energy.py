"""The energy of one engagement, from the speeds around it."""

import math
from collections.abc import Sequence
from itertools import pairwise
from operator import mul
from typing import NamedTuple

from brakewatch_models.brake import Brake
from brakewatch_models.events import Method
from brakewatch_models.physics import RAD_S_PER_RPM, kinetic_energy_j
from brakewatch_models.state.reports import Onset

Point = tuple[float, float]  # time_s, speed_rpm

# Makers give the time to 80% of the torque.
FULL_RISE = 1.25
# A slope from fewer or closer points than this says more about jitter and noise than about torque.
_LEAST_SPAN_S = 0.035
_LEAST_SPAN_OF_TWO_S = 0.08
_LEAST_DROP_STANDSTILLS = 4
_RISE_STEPS = 6
_IMPOSSIBLE_TORQUES = 5  # no drive stops a load this many times faster than its brake
_CRAWL_SHARE = 0.2  # of `speed_rpm`, which is 4% of the energy


class Measurement(NamedTuple):
    """The results for one engagement."""

    method: Method
    energy_j: float
    speed_rpm: float
    torque_nm: float | None = None
    braking_time_s: float | None = None
    angle_deg: float | None = None


class _Line(NamedTuple):
    time_s: float
    speed_rpm: float
    rpm_per_s: float

    def at(self, time_s: float) -> float:
        return self.speed_rpm + self.rpm_per_s * max(0.0, time_s - self.time_s)


def anchor_index(points: Sequence[Point], onset: Onset) -> int:
    """Return the last point that the brake has surely not yet slowed."""
    limit_s = (max(onset.earliest_s, onset.cause_s) + onset.likely_s) / 2
    limit_s = min(limit_s, onset.likely_s)
    index = 0
    while index + 1 < len(points) and points[index + 1][0] <= limit_s:
        index += 1
    return index


def measure(brake: Brake, onset: Onset, points: Sequence[Point], *, to_rest: bool) -> Measurement:
    """With `to_rest` false, the stop was broken off at the last point."""
    if collapse := _collapse(brake, onset, points):
        return collapse
    anchor = anchor_index(points, onset)
    signed_rpm = points[anchor][1]
    if abs(signed_rpm) <= brake.standstill_rpm:
        return Measurement(Method.NO_SLIP, 0.0, signed_rpm)
    sign = math.copysign(1.0, signed_rpm)
    forward = [(time_s, speed_rpm * sign) for time_s, speed_rpm in points]
    stop = _Stop(brake, onset, _without_spikes(forward, brake.standstill_rpm), anchor, sign)
    measurement = stop.measure(to_rest)
    return measurement._replace(speed_rpm=measurement.speed_rpm * sign)


def _collapse(brake: Brake, onset: Onset, points: Sequence[Point]) -> Measurement | None:
    """Find a drive without an encoder, which reports 0 from the moment that it lets go."""
    last = len(points) - 1
    while last >= 0 and abs(points[last][1]) <= brake.standstill_rpm:
        last -= 1
    if not 0 <= last < len(points) - 1 or brake.device.kind == "tooth_clutch":
        return None
    (time_s, speed_rpm), still_s = points[last], points[last + 1][0]
    if still_s < onset.cause_s - brake.poll_s or time_s > onset.latest_s:
        return None
    if brake.braking_time_s(speed_rpm) < _IMPOSSIBLE_TORQUES * max(still_s - time_s, brake.poll_s):
        return None
    if abs(speed_rpm) < _CRAWL_SHARE * brake.speed_rpm:
        return None
    return Measurement(Method.LAST_KNOWN_SPEED, brake.stop_energy_j(speed_rpm), speed_rpm)


def _without_spikes(points: list[Point], standstill_rpm: float) -> list[Point]:
    """One wild reading between two that agree is a fault of the signal: shafts have inertia."""
    for index in range(1, len(points) - 1):
        before_rpm, after_rpm = points[index - 1][1], points[index + 1][1]
        if after_rpm <= points[index][1] <= before_rpm:
            continue
        middle_rpm = (before_rpm + after_rpm) / 2
        allowed_rpm = 3 * abs(before_rpm - after_rpm) + 0.25 * middle_rpm + standstill_rpm
        if after_rpm > standstill_rpm and abs(points[index][1] - middle_rpm) > allowed_rpm:
            points[index] = (points[index][0], middle_rpm)
    return points


class _Stop:
    """Speeds here are positive in the direction of travel."""

    def __init__(
        self, brake: Brake, onset: Onset, points: list[Point], anchor: int, sign: float
    ) -> None:
        self._brake = brake
        self._onset = onset
        self._before = points[: anchor + 1]
        # A repeated speed is one that the PLC has not updated yet.
        self._after = [
            point
            for earlier, point in pairwise(points[anchor:])
            if point[1] != earlier[1] or point[1] <= brake.standstill_rpm
        ]
        self._braked = [point for point in self._after if point[0] >= onset.latest_s]
        self._helping_nm = brake.helping_torque_nm(sign)
        self._nm_per_rpm_s = brake.inertia_kgm2 * RAD_S_PER_RPM
        self._rise_s = FULL_RISE * brake.torque_rise_s

    def measure(self, to_rest: bool) -> Measurement:
        brake, onset = self._brake, self._onset
        approach, driven_down = self._approach()
        onset_rpm = max(0.0, approach.at(onset.likely_s))
        # A drive that ramps to rest and then parks gets the benefit of the sampling's doubt.
        parked = driven_down and approach.at(onset.latest_s) <= brake.standstill_rpm
        moves_on = any(speed_rpm > brake.standstill_rpm for _, speed_rpm in self._braked)
        if (parked or onset_rpm <= brake.standstill_rpm) and not moves_on:
            return Measurement(Method.NO_SLIP, 0.0, 0.0)
        if brake.device.kind == "tooth_clutch":
            return Measurement(Method.NO_SLIP, 0.0, onset_rpm)
        if driven_down and moves_on and self._keeps_to(approach):
            if onset_rpm < _CRAWL_SHARE * brake.speed_rpm:  # a late signal shows a parking so
                return Measurement(Method.NO_SLIP, 0.0, 0.0)
            return self._drive_assisted(approach, -approach.rpm_per_s, onset_rpm)

        line = self._deceleration()
        slowing_rpm_s = self._least_slowing_rpm_s() if line is None else -line.rpm_per_s
        torque_nm = slowing_rpm_s * self._nm_per_rpm_s - self._helping_nm
        if torque_nm > brake.thresholds.drive_braking_ratio * brake.torque_nm:
            return self._drive_assisted(approach, slowing_rpm_s, onset_rpm)
        moving = [point for point in self._after if point[1] > brake.standstill_rpm]
        if line is None and sum(time_s > onset.likely_s for time_s, _ in moving) < 2:
            path = self._rated_path(approach, to_rest)
            return Measurement(Method.RATED_TORQUE, self._balance_j(path), path[0][1])
        path = self._sampled_path(approach, line, moving, to_rest)
        return Measurement(
            Method.MEASURED,
            self._balance_j(path),
            path[0][1],
            None if line is None else max(0.0, torque_nm),
            path[-1][0] - path[0][0],
            6 * _area_from(path[0][0], path),
        )

    def _approach(self) -> tuple[_Line, bool]:
        """Return the speed until torque begins, and whether a drive slows it."""
        time_s, speed_rpm = self._before[-1]
        free_rpm_s = -self._helping_nm / self._nm_per_rpm_s if self._nm_per_rpm_s else 0.0
        if self._brake.device.kind != "brake" and not self._gains_speed():
            free_rpm_s = 0.0  # a load that an open clutch has left at rest stays there
        for earlier_s, earlier_rpm in reversed(self._before[:-1]):
            drop_rpm = earlier_rpm - speed_rpm
            if drop_rpm > self._brake.standstill_rpm and earlier_s < time_s:
                seen_rpm_s = -drop_rpm / (time_s - earlier_s)
                if seen_rpm_s < free_rpm_s:
                    return _Line(time_s, speed_rpm, seen_rpm_s), True
                break
        return _Line(max(time_s, self._onset.cause_s), speed_rpm, free_rpm_s), False

    def _deceleration(self) -> _Line | None:
        """Return a line through the speeds under full torque, if there are enough of them."""
        standstill_rpm = self._brake.standstill_rpm
        full_s = self._onset.latest_s + self._rise_s
        steady = [
            point for point in self._after if point[0] >= full_s and point[1] > standstill_rpm
        ]
        # A filtered or late speed signal rounds off the top of the ramp.
        top_rpm = 0.9 * max(speed_rpm for _, speed_rpm in (self._before[-1], *self._after))
        below_top = [point for point in steady if point[1] < top_rpm]
        return _fit(below_top, standstill_rpm) or _fit(steady, standstill_rpm)

    def _least_slowing_rpm_s(self) -> float:
        """Return what the points prove even if braking began as early as it can have."""
        anchor_s, anchor_rpm = self._before[-1]
        return max(
            (
                (anchor_rpm - max(0.0, speed_rpm) - self._brake.standstill_rpm)
                / (time_s - anchor_s)
                for time_s, speed_rpm in self._braked
                if time_s - anchor_s >= _LEAST_SPAN_S
            ),
            default=0.0,
        )

    def _keeps_to(self, ramp: _Line) -> bool:
        """Whether a ramp from before the command goes on to rest as if there were no brake."""
        earlier_rpm = [
            speed_rpm for time_s, speed_rpm in self._before if time_s <= self._onset.cause_s
        ]
        if not earlier_rpm or earlier_rpm[0] - earlier_rpm[-1] <= 2 * self._brake.standstill_rpm:
            return False
        allowed_rpm = 0.1 * ramp.speed_rpm + self._brake.standstill_rpm
        return all(
            abs(speed_rpm - max(0.0, ramp.at(time_s))) <= allowed_rpm
            for time_s, speed_rpm in self._after
        )

    def _gains_speed(self) -> bool:
        speeds_rpm = [rpm for time_s, rpm in self._before if time_s < self._onset.cause_s]
        top_rpm = max(speed_rpm for _, speed_rpm in (self._before[-1], *self._after))
        return top_rpm > (speeds_rpm or [top_rpm])[-1] + self._brake.standstill_rpm

    def _balance_j(self, path: list[Point]) -> float:
        """Return what the shaft lost, less the load's work."""
        inertia = self._brake.inertia_kgm2
        kinetic_j = kinetic_energy_j(inertia, path[0][1]) - kinetic_energy_j(inertia, path[-1][1])
        return max(0.0, kinetic_j - self._helping_nm * RAD_S_PER_RPM * _area_from(-math.inf, path))

    def _sampled_path(
        self, approach: _Line, line: _Line | None, moving: list[Point], to_rest: bool
    ) -> list[Point]:
        """Return the samples, with the corners that fell between them."""
        lag_s = self._rise_s / 2
        if approach.rpm_per_s == 0:  # a load at rest stays there until the torque exceeds it
            lag_s *= 1 - self._helping_nm / self._brake.torque_nm
        grip_s = self._onset.likely_s + lag_s
        slowing_rpm_s = (self._brake.torque_nm + self._helping_nm) / self._nm_per_rpm_s
        if line is not None and line.rpm_per_s < approach.rpm_per_s:
            # The two lines cross halfway up the torque's rise, wherever the samples fell.
            slowing_rpm_s = -line.rpm_per_s
            line_rpm = line.speed_rpm + line.rpm_per_s * (approach.time_s - line.time_s)
            lead_s = (line_rpm - approach.speed_rpm) / (approach.rpm_per_s - line.rpm_per_s)
            grip_s = min(approach.time_s + max(0.0, lead_s), self._onset.latest_s + lag_s)
        begin_s = max(approach.time_s, grip_s - self._rise_s / 2)
        if line is None and approach.rpm_per_s:  # on a free shaft, an early start adds no error
            begin_s = min(begin_s, moving[0][0])
        path = [(begin_s, max(approach.at(begin_s), 0.0))]
        if line is not None:
            top_rpm = max(speed_rpm for _, speed_rpm in (self._before[-1], *moving))
            top_s = line.time_s + (top_rpm - line.speed_rpm) / line.rpm_per_s
            if top_s > self._onset.latest_s + self._rise_s + self._brake.poll_s:
                begin_s, grip_s, path = top_s, math.inf, [(top_s, top_rpm)]  # the signal is late
        later = [point for point in moving if point[0] > begin_s] or moving[-1:]
        if later[0][0] > grip_s + self._rise_s / 4:
            path.append((grip_s, max(approach.at(grip_s), 0.0)))
        path += later
        if to_rest:
            last_s, last_rpm = path[-1]
            path.append((last_s + last_rpm / slowing_rpm_s, 0.0))
        return path

    def _rated_path(self, approach: _Line, to_rest: bool) -> list[Point]:
        """Return the stop that the rated torque would make."""
        time_s = self._onset.likely_s
        seen_rpm = max((speed_rpm for _, speed_rpm in self._braked), default=0.0)
        speed_rpm = max(approach.at(time_s), seen_rpm)
        end_rpm = 0.0 if to_rest else max(0.0, (self._after or self._before)[-1][1])
        path = [(time_s, speed_rpm)]
        for step in range(_RISE_STEPS + 1):
            share = min(1.0, (step + 0.5) / _RISE_STEPS)
            slowing_rpm_s = (share * self._brake.torque_nm + self._helping_nm) / self._nm_per_rpm_s
            step_s = self._rise_s / _RISE_STEPS if step < _RISE_STEPS else math.inf
            if slowing_rpm_s > 0:
                step_s = min(step_s, max(0.0, speed_rpm - end_rpm) / slowing_rpm_s)
            elif approach.rpm_per_s == 0:
                slowing_rpm_s = 0.0
            time_s, speed_rpm = time_s + step_s, speed_rpm - slowing_rpm_s * step_s
            path.append((time_s, speed_rpm))
        return path

    def _drive_assisted(
        self, approach: _Line, slowing_rpm_s: float, onset_rpm: float
    ) -> Measurement:
        """Return the rated torque times the angle turned from halfway through its rise."""
        start_s = self._onset.likely_s + self._rise_s / 2
        path = [(approach.time_s, approach.speed_rpm)]
        for time_s, speed_rpm in self._after:
            last_s, last_rpm = path[-1]
            if speed_rpm <= self._brake.standstill_rpm:
                path.append((min(time_s, last_s + last_rpm / slowing_rpm_s), 0.0))
                break
            path.append((time_s, speed_rpm))
        rpm_seconds = _area_from(start_s, path)
        energy_j = self._brake.torque_nm * RAD_S_PER_RPM * rpm_seconds
        time_s = max(0.0, path[-1][0] - self._onset.likely_s)
        angle_deg = 6 * _area_from(self._onset.likely_s, path)
        return Measurement(Method.DRIVE_ASSISTED, energy_j, onset_rpm, None, time_s, angle_deg)


def _fit(points: list[Point], standstill_rpm: float) -> _Line | None:
    if len(points) < 2:
        return None
    (first_s, first_rpm), (last_s, last_rpm) = points[0], points[-1]
    least_span_s = _LEAST_SPAN_S if len(points) > 2 else _LEAST_SPAN_OF_TWO_S
    if last_s - first_s < least_span_s:
        return None
    if first_rpm - last_rpm < _LEAST_DROP_STANDSTILLS * standstill_rpm:
        return None
    times_s = [time_s - first_s for time_s, _ in points]
    speeds_rpm = [speed_rpm for _, speed_rpm in points]
    # Least squares by plain sums: the exact ones of `statistics` take five times as long.
    count, sum_s, sum_rpm = len(points), sum(times_s), sum(speeds_rpm)
    spread = count * sum(map(mul, times_s, times_s)) - sum_s**2
    slope = (count * sum(map(mul, times_s, speeds_rpm)) - sum_s * sum_rpm) / spread
    return _Line(first_s, (sum_rpm - slope * sum_s) / count, slope) if slope < 0 else None


def _area_from(start_s: float, path: list[Point]) -> float:
    area = 0.0
    for (from_s, from_rpm), (to_s, to_rpm) in pairwise(path):
        if from_s >= start_s:
            area += (from_rpm + to_rpm) / 2 * (to_s - from_s)
        elif to_s > start_s:
            skipped = (start_s - from_s) / (to_s - from_s)
            entry_rpm = from_rpm + (to_rpm - from_rpm) * skipped
            area += (entry_rpm + to_rpm) / 2 * (to_s - from_s) * (1 - skipped)
    return area
