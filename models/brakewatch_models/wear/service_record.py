"""What a service record says about the brake that is fitted now."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from brakewatch_models.events import Margins, ServiceEntry, Totals, Work

GapReading = tuple[float, float]  # lifetime energy_j, gap_mm


@dataclass(slots=True)
class Interval:
    """The time from one setting of the air gap to the next. Energies are on the lifetime scale."""

    start_j: float
    start_mm: float | None = None  # None: the nominal gap
    start_is_known: bool = True  # False for a brake that was found in service
    readings: list[GapReading] = field(default_factory=list)
    end_j: float | None = None
    rotor: tuple[float, float | None] | None = None  # a measured thickness, and the gap with it
    rotor_at_j: float = 0.0  # when that was measured


@dataclass(slots=True)
class FittedBrake:
    """The service record of the brake that is fitted now, by intervals between adjustments."""

    fitted_at: Totals = field(default_factory=Totals)
    intervals: list[Interval] = field(default_factory=lambda: [Interval(0.0, None, False)])
    gap_checked_age_s: float = 0.0
    margins_at_fitting: Margins = field(default_factory=Margins)
    last_test: ServiceEntry | None = None  # the latest `tested`


def standing_entries(record: Sequence[ServiceEntry]) -> list[ServiceEntry]:
    """Return the entries that count: those that are no undo, and were not undone."""
    undone = {entry.undoes for entry in record}
    return [entry for entry in record if entry.work is not Work.UNDO and entry.number not in undone]


def read_fitted_brake(record: Sequence[ServiceEntry]) -> FittedBrake:
    """Return what the standing entries say of the brake that is fitted now."""
    fitted = FittedBrake()
    for entry in standing_entries(record):
        energy_j, interval = entry.lifetime.energy_j, fitted.intervals[-1]
        if entry.work is Work.USED:
            # It was used before the daemon watched, so it lies before any reading.
            interval.start_j -= entry.energy_j or 0.0
            interval.start_is_known = True
            continue
        if entry.work is Work.REPLACED:
            fitted = FittedBrake(entry.lifetime, [Interval(energy_j, entry.gap_mm)])
            fitted.margins_at_fitting = entry.margins
        elif entry.work is Work.ADJUSTED:
            interval.end_j = energy_j
            fitted.intervals.append(Interval(energy_j, entry.gap_mm))
        elif entry.work is Work.MEASURED and entry.gap_mm is not None:
            interval.readings.append((energy_j, entry.gap_mm))
        else:
            continue
        fitted.gap_checked_age_s = entry.age_s
        if entry.rotor_mm is not None:
            fitted.intervals[-1].rotor = (entry.rotor_mm, entry.gap_mm)
    return fitted
