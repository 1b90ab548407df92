"""Find the times in which one part of a unit gripped together with another.

A part's grip follows from its command and its catalogue times, unless a sensor shows that it has
failed to move. Torques cross briefly in every sound changeover, so only half the torque counts.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.grips import Grip, PartGrips, UnitGrips
from brakewatch_models.state.machine import BrakeState
from brakewatch_models.state.phases import FORCED_SLIP_PHASES
from brakewatch_models.state.reports import (
    SLIP_REPORT_INTERVAL_S,
    Engagement,
    Overlap,
    Report,
    Resumed,
)

_SETTLED_AFTER_S = 0.5  # by then, the part's own speed has shown whether it was forced slip
_IDLE_S = 1.0  # the longest time for which a part's idle samples are skipped
_LOOK_BACK_S = 10.0
_LASTING_REPORT_INTERVAL_S = 60.0  # without a speed, a lasting overlap has no news


class _Pair(NamedTuple):
    closing: Grip  # the one that began last
    opening: Grip  # the one that ends first
    closed_last: bool  # `closing` is this part's


class OverlapWitness:
    """Write one part's grips to its unit's record, and hold them against the others'."""

    def __init__(
        self, brake: Brake, signals: Conditioner, state: BrakeState, unit: UnitGrips
    ) -> None:
        self._brake, self._signals, self._state, self._unit = brake, signals, state, unit
        self._own = unit.parts[brake.name] = PartGrips(brake)
        self._forced_slip_s = (-math.inf, -math.inf)  # the latest that the brake state followed
        self._reported_until_s = defaultdict[str, float](lambda: -math.inf)  # by the other part

    def observe(self, sample: Sample, reports: list[Report]) -> list[Report]:
        """Take a sample and its reports. Return those, with the overlaps that are now known."""
        now_s = sample.time_s + self._unit.origin_s
        self._follow_grip(now_s, is_resumed=any(isinstance(it, Resumed) for it in reports))
        if self._state.phase in FORCED_SLIP_PHASES:
            self._forced_slip_s = (self._state.shaft.forced_since_s, sample.time_s)
        return [*map(self._marked, reports), *self._overlaps(is_last=False)]

    def finish(self) -> list[Report]:
        """Return the overlaps that are under way, because no more samples will come."""
        return list(self._overlaps(is_last=True))

    def _follow_grip(self, now_s: float, *, is_resumed: bool) -> None:
        own, armature, brake = self._own, self._state.armature, self._brake
        if is_resumed and self._grips:
            self._end_grip(own.seen_until_s, 0.0)
        own.seen_until_s = now_s
        grips = armature.commanded_closed
        if (
            armature.sensed not in (None, grips)
            and not armature.in_conflict
            and armature.is_overdue
        ):
            grips = armature.sensed
        if grips == self._grips:
            return
        is_edge = armature.command_s + self._unit.origin_s == now_s and not is_resumed
        # The command changed between two samples, or before that behind a gateway.
        error_s = max(self._state.step_s, self._signals.timing.renewal_s) / 2
        if grips:
            delay_s = brake.likely_engage_s + brake.full_rise_s / 2
            own.forget_until(now_s - self._unit.kept_s)
            own.grips.append(Grip(now_s - error_s + delay_s, error_s, is_edge))
        else:
            delay_s = brake.likely_release_s / 2 if is_edge else 0.0
            self._end_grip(now_s - error_s + delay_s, error_s)

    @property
    def _grips(self) -> bool:
        return bool(self._own.grips) and self._own.grips[-1].until_s == math.inf

    def _end_grip(self, until_s: float, error_s: float) -> None:
        grips = self._own.grips
        grips[-1] = grips[-1]._replace(until_s=until_s, until_error_s=error_s)

    def _others(self) -> Iterator[PartGrips]:
        """Yield the parts that must not grip together with this one. Two brakes may."""
        for other in self._unit.parts.values():
            kinds = {other.brake.device.kind, self._brake.device.kind}
            if other is not self._own and kinds != {"brake"}:
                yield other

    def _is_silent(self, other: PartGrips) -> bool:
        return self._own.seen_until_s - other.seen_until_s > _IDLE_S + other.brake.lost_after_s

    def _pairs(self, other: PartGrips, from_s: float, until_s: float) -> Iterator[_Pair]:
        """Yield the grips of both parts in this time that surely overlap for too long."""
        for mine in self._own.between(from_s, until_s):
            for theirs in other.between(from_s, until_s):
                is_later = (mine.from_s, self._brake.name) > (theirs.from_s, other.brake.name)
                closing = mine if is_later else theirs
                opening = mine if mine.until_s < theirs.until_s else theirs
                length_s = min(opening.until_s, until_s) - closing.from_s
                error_s = closing.from_error_s + opening.until_error_s
                if length_s - error_s >= self._brake.thresholds.overlap_s:
                    yield _Pair(closing, opening, is_later)

    def _marked(self, report: Report) -> Report:
        if not isinstance(report, Engagement):
            return report
        from_s, now_s = report.onset.likely_s + self._unit.origin_s, self._own.seen_until_s
        heard = (other for other in self._others() if not self._is_silent(other))
        return report._replace(is_opposed=any(any(self._pairs(it, from_s, now_s)) for it in heard))

    def _overlaps(self, *, is_last: bool) -> Iterator[Overlap]:
        now_s = self._own.seen_until_s
        for other in self._others():
            name, known_s = other.brake.name, min(now_s, other.seen_until_s)
            since_s = max(self._reported_until_s[name], now_s - _LOOK_BACK_S)
            for pair in self._pairs(other, since_s, known_s):
                from_s = max(pair.closing.from_s, self._reported_until_s[name])
                until_s = min(pair.opening.until_s, known_s)
                is_due = is_last or self._is_silent(other) or self._is_due(pair, from_s, until_s)
                if is_due and from_s < until_s:
                    self._reported_until_s[name] = until_s
                    yield self._report(other.brake, pair, from_s, until_s)

    def _is_due(self, pair: _Pair, from_s: float, until_s: float) -> bool:
        if until_s == pair.opening.until_s:
            return self._signals.timers.reached(until_s + _SETTLED_AFTER_S - self._unit.origin_s)
        is_frequent = from_s == pair.closing.from_s or Signal.SPEED in self._brake.signals
        wait_s = SLIP_REPORT_INTERVAL_S if is_frequent else _LASTING_REPORT_INTERVAL_S
        return until_s - from_s >= wait_s + 2 * pair.opening.from_error_s

    def _report(self, other: Brake, pair: _Pair, from_s: float, until_s: float) -> Overlap:
        origin_s, brake = self._unit.origin_s, self._brake
        samples = self._signals.history.between(
            from_s - origin_s - brake.poll_s, until_s - origin_s
        )
        speeds_rpm = {
            it.time_s: abs(it.speed_rpm) if abs(it.speed_rpm) > brake.still_rpm else 0.0
            for it in samples
            if it.speed_rpm is not None and brake.speed_from == "shaft"
        }
        forced_from_s, forced_until_s = self._forced_slip_s
        forced_rpm = (rpm for s, rpm in speeds_rpm.items() if forced_from_s < s <= forced_until_s)
        return Overlap(
            other.name,
            other.torque_nm,
            until_s - origin_s,
            until_s - from_s,
            fmean(speeds_rpm.values()) if speeds_rpm else None,
            closed_last=pair.closed_last,
            is_changeover=from_s == pair.closing.from_s and pair.closing.was_commanded,
            reported_share=sum(forced_rpm) / (sum(speeds_rpm.values()) or 1.0),
        )
