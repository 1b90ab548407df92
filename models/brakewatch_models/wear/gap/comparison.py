"""Holds the measured gap against the one from the readings and the booked energy."""

import math
from typing import NamedTuple

from brakewatch_models.status import GapSource
from brakewatch_models.wear.gap.estimate import BLADE_MM, GapEstimate, Measured

_CONTRADICTION_MM = 2 * BLADE_MM


class BookedGap(NamedTuple):
    """What the service record and the booked energy alone say of the gap."""

    estimate: GapEstimate
    known_mm: float | None  # the last one that was measured or set
    covers_energy: bool  # false where energy was booked since then, at an unknown rate of wear


class Comparison(NamedTuple):
    """The gap that the forecast follows, and what the two sides say of each other."""

    followed: GapEstimate | None = None
    blocking_mm: float | None = None  # the gap that may block a start, which timing never does
    by_energy_mm: float | None = None
    by_timing_mm: float | None = None
    wear_unexplained: bool | None = None
    note: str | None = None


def compare(booked: BookedGap | None, measured: Measured) -> Comparison:
    """Follow a working sensor, and otherwise the larger of the two."""
    result = _choose(booked, measured.estimate)
    return result._replace(note=" ".join(filter(None, (result.note, measured.note))) or None)


def _choose(booked: BookedGap | None, measured: GapEstimate | None) -> Comparison:
    by_timing_mm = measured.mm if measured and measured.source is GapSource.TIMING else None
    sensed_mm = measured.mm if measured and measured.source is GapSource.SENSOR else None
    if booked is None:
        return Comparison(measured, sensed_mm, None, by_timing_mm)
    recorded = booked.estimate
    by_energy_mm = recorded.mm if booked.covers_energy else None
    if measured is None:
        return Comparison(recorded, recorded.mm, by_energy_mm)
    if sensed_mm is not None and measured.high_mm is not None:
        return _by_sensor(measured, booked.known_mm)

    followed = measured
    if recorded.mm > measured.mm:
        # A reading that nothing extrapolates is only the least that the gap can be.
        is_outdated = recorded.source is GapSource.READING and recorded.mm < (measured.high_mm or 0)
        high_mm = measured.high_mm or recorded.high_mm
        followed = GapEstimate(
            recorded.mm,
            min(recorded.low_mm, measured.low_mm),
            high_mm and max(high_mm, round(recorded.mm + BLADE_MM / 2, 3)),
            measured.source if is_outdated else recorded.source,
            measured.growth,
        )
    result = Comparison(followed, max(recorded.mm, sensed_mm or 0.0), by_energy_mm, by_timing_mm)
    return result if by_timing_mm is None else _with_disagreement(result, booked, measured)


def _by_sensor(sensed: GapEstimate, known_mm: float | None) -> Comparison:
    if known_mm is None or known_mm < sensed.mm + _CONTRADICTION_MM:
        return Comparison(sensed, sensed.mm)
    note = (
        f"The sensor shows {sensed.mm:.2f} mm, but the service record says {known_mm:.2f} mm."
        " Record the adjustment if there was one, or else check the sensor's zero."
    )
    known = GapEstimate(known_mm, sensed.low_mm, None, GapSource.READING)
    return Comparison(known, known_mm, note=note)


def _contradicts(timed: GapEstimate, gap_mm: float) -> bool:
    """Return whether the gap lies clearly outside the range, and far enough to matter."""
    low_mm, high_mm = timed.low_mm - BLADE_MM / 2, (timed.high_mm or math.inf) + BLADE_MM / 2
    return abs(timed.mm - gap_mm) > _CONTRADICTION_MM and not low_mm <= gap_mm <= high_mm


def _with_disagreement(result: Comparison, booked: BookedGap, timed: GapEstimate) -> Comparison:
    recorded = booked.estimate
    shows = f"The release time shows {timed.mm:.2f} mm"
    if booked.covers_energy:
        is_unexplained = timed.mm > recorded.mm and _contradicts(timed, recorded.mm)
        result = result._replace(wear_unexplained=is_unexplained)
        if is_unexplained:
            return result._replace(
                note=f"{shows}, but the booked energy explains only {recorded.mm:.2f} mm."
                " Measure the gap, and check for dragging, a hot lining or too low an inertia."
            )
    if timed.mm > recorded.mm or not _contradicts(timed, recorded.mm):
        return result
    if (known_mm := booked.known_mm or 0.0) > timed.mm and _contradicts(timed, known_mm):
        return result._replace(
            note=f"{shows}, but the service record says {known_mm:.2f} mm."
            " Record the adjustment if there was one, or else measure the gap again."
        )
    return result._replace(
        note=f"{shows}, but the booked energy gives {recorded.mm:.2f} mm. Measure the gap."
        " The lining may wear more slowly now, or the drive may do some of the stopping."
    )
