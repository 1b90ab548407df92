"""What any source says of the air gap."""

from typing import NamedTuple

from brakewatch_models.status import GapSource

BLADE_MM = 0.05  # of a feeler gauge
RECENT_S = 30 * 86400.0  # the due date follows the growth in this time, if there was any


class Growth(NamedTuple):
    """The gap has grown by this much since the brake had this age and this count of operations."""

    mm: float
    since_age_s: float
    since_operation: int


class GapEstimate(NamedTuple):
    """An air gap, with the range that holds the true one nine times in ten."""

    mm: float
    low_mm: float
    high_mm: float | None  # None: it may have grown by any amount
    source: GapSource
    growth: Growth | None = None
    may_be_scatter: bool = False  # supply and poll could explain its rise over the last known gap


class Measured(NamedTuple):
    """The gap that timing or a sensor gives, and a note on anything that they lack."""

    estimate: GapEstimate | None = None
    note: str | None = None
