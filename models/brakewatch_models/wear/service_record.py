"""Read what a service record says about the brake that is fitted now."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from brakewatch_models.events import ServiceEntry, Tally, Work
from brakewatch_models.saved import Memory
from brakewatch_models.wear.corrections import Corrections

GapReading = tuple[float, float]  # corrected lifetime energy_j, gap_mm


@dataclass(slots=True)
class Interval:
    """An interval runs from one setting of the gap to the next, in corrected lifetime energy."""

    start_j: float
    start_mm: float | None = None  # None: the nominal gap
    start_is_known: bool = True  # False for a brake that was found in service
    readings: list[GapReading] = field(default_factory=list)
    end_j: float | None = None
    rotor: tuple[float, float | None] | None = None  # a measured thickness, and the gap with it
    rotor_at_j: float = 0.0  # when that was measured


@dataclass(slots=True)
class FittedBrake:
    """This is the record of the brake that is fitted now, by intervals between adjustments."""

    corrections: Corrections
    fitted_at: Tally = field(default_factory=Tally)  # as booked
    intervals: list[Interval] = field(default_factory=lambda: [Interval(0.0, None, False)])
    gap_checked_age_s: float = 0.0

    def since_fitting(self, booked: Tally) -> Tally:
        """Return the corrected totals and margins from fitting up to this tally."""
        start, end = self.corrections.tally(self.fitted_at), self.corrections.tally(booked)
        return Tally(end.totals.since(start.totals), end.margins.since(start.margins))

    def factor(self, end_j: float, energy_j: float) -> float:
        """Return the share that counts for this brake, of the `energy_j` booked up to `end_j`."""
        own_j = min(energy_j, end_j - self.fitted_at.totals.energy_j)
        return own_j / energy_j * self.corrections.factor(end_j, own_j) if own_j > 0 else 0.0


class Undone(NamedTuple):
    """This tells the rules that the last entry of the record has taken back another."""

    record: Sequence[ServiceEntry]

    @property
    def entry(self) -> ServiceEntry:
        """Return the entry that was taken back."""
        return self.record[(self.record[-1].undoes or 0) - 1]

    def memory_before(self, *resetting: Work) -> Memory | None:
        """Return the memory to go back to, for something that these kinds of work reset.

        It is None if the entry reset nothing, or if a later one has reset it again.
        """
        undone_by = {entry.undoes: entry.number for entry in self.record}
        first = self.entry
        resets = [entry for entry in self.record if entry.work in resetting]
        later = (entry.number for entry in resets if entry.number > first.number)
        if first.work not in resetting or any(number not in undone_by for number in later):
            return None
        for entry in reversed(resets):
            if entry.number >= first.number:
                continue
            if entry.number not in undone_by:
                break
            if undone_by[entry.number] > first.number:  # its undo could restore nothing then
                first = entry
        return first.memory_before


def standing_entries(record: Sequence[ServiceEntry]) -> list[ServiceEntry]:
    """Return the entries that are no undo and were not undone, in the order of the work."""
    undone = {entry.undoes for entry in record}
    standing = (it for it in record if it.work is not Work.UNDO and it.number not in undone)
    return sorted(standing, key=lambda entry: entry.age_s)


def read_fitted_brake(record: Sequence[ServiceEntry]) -> FittedBrake:
    """Return what the standing entries say of the brake that is fitted now."""
    corrections = Corrections(record)
    fitted = FittedBrake(corrections)
    for entry in standing_entries(record):
        energy_j, interval = corrections.energy_j(entry.lifetime.energy_j), fitted.intervals[-1]
        if entry.work is Work.USED:
            # It was used before the daemon watched, so it lies before any reading.
            interval.start_j -= entry.energy_j or 0.0
            interval.start_is_known = True
        elif entry.work is Work.REPLACED:
            fitted = FittedBrake(corrections, entry.tally, [Interval(energy_j, entry.gap_mm)])
        elif entry.work is Work.ADJUSTED:
            interval.end_j = energy_j
            fitted.intervals.append(interval := Interval(energy_j, entry.gap_mm))
        elif entry.gap_mm is not None:
            interval.readings.append((energy_j, entry.gap_mm))
        if entry.work in (Work.REPLACED, Work.ADJUSTED) or entry.gap_mm is not None:
            fitted.gap_checked_age_s = entry.age_s
        if entry.rotor_mm is not None:
            interval.rotor, interval.rotor_at_j = (entry.rotor_mm, entry.gap_mm), energy_j
    return fitted
