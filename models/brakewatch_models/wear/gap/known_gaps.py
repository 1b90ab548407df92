"""The gaps that people have measured or set, by the count of operations at which they did."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from brakewatch_models.events import ServiceEntry, Work
from brakewatch_models.wear.service_record import standing_entries

# Standard deviations.
_READING_ERROR_MM = 0.02
_NOMINAL_ERROR_MM = 0.03  # of a gap that was set, but not stated


class KnownGap(NamedTuple):
    """One gap from the service record."""

    interval: int  # the number of settings up to it
    operation: int
    age_s: float
    mm: float
    error_mm: float


@dataclass(slots=True)
class KnownGaps:
    """The known gaps of the brake that is fitted now. Counts of operations are lifetime ones."""

    gaps: list[KnownGap] = field(default_factory=list)
    settings: list[int] = field(default_factory=list)  # where the gap was set, by any work
    set_age_s: float = 0.0  # when it last was
    fitted_operation: int = 0

    def interval_of(self, operation: int) -> int:
        """Return the number of settings before this operation."""
        return bisect_right(self.settings, operation)


def read_known_gaps(record: Sequence[ServiceEntry], nominal_mm: float) -> KnownGaps:
    """Return what the standing entries say of the gap."""
    known = KnownGaps()
    for entry in standing_entries(record):
        operation = entry.lifetime.operations
        if entry.work is Work.REPLACED:
            known.gaps, known.fitted_operation = [], operation
        if entry.work in (Work.REPLACED, Work.ADJUSTED):
            known.settings.append(operation)
            known.set_age_s = entry.age_s
        elif entry.gap_mm is None:
            continue
        gap = (entry.gap_mm, _READING_ERROR_MM) if entry.gap_mm else (nominal_mm, _NOMINAL_ERROR_MM)
        known.gaps.append(KnownGap(len(known.settings), operation, entry.age_s, *gap))
    known.settings.sort()
    return known
