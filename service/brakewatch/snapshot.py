"""A snapshot is the immutable state of the plant that every output reads."""

from collections.abc import Mapping
from typing import NamedTuple

from brakewatch_models.events import AlarmState
from brakewatch_models.status import BrakeStatus

SERVICE = ""  # stands for a brake's name where an alarm belongs to the service itself
STALE_AFTER_S = 5.0


class SourceStatus(NamedTuple):
    """A source reports its health, and its counts of scans and errors, in this form."""

    up: bool  # decided by the age of the last good reading, not by the socket
    scans: int = 0
    scans_late: int = 0  # due while the link was up, but skipped for lack of time
    errors: int = 0
    problem: str = ""  # what is wrong now, in words
    units_up: Mapping[int, bool] = {}
    # Scans by how long after their due time they began: index n counts n to n + 1 ms, and the
    # last index all that were later still.
    lateness_counts: tuple[int, ...] = ()
    worst_lateness_s: float = 0.0


class Snapshot(NamedTuple):
    """A snapshot holds the status of every brake and source at one moment.

    A new one follows each alarm at once, and any other change within a quarter of a second.
    """

    monotonic_s: float
    unix_s: float
    brakes: Mapping[str, BrakeStatus]
    slots: Mapping[str, int]  # each brake's lasting place in the status block, from 0
    sources: Mapping[str, SourceStatus]
    service_alarms: tuple[AlarmState, ...] = ()
    simulated: bool = False
    brake_sources: Mapping[str, tuple[str, ...]] = {}  # by brake; that of its command comes first

    def is_fresh(self, now_monotonic_s: float) -> bool:
        """Return False if supervision has stopped, so that nothing here may be shown as current."""
        return now_monotonic_s - self.monotonic_s < STALE_AFTER_S
