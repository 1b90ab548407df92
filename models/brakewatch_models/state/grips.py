"""Record when each part of a clutch and brake unit has gripped, for all their supervisors."""

import math
from bisect import bisect_right
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from brakewatch_models.brake import Brake

_FROM, _UNTIL = attrgetter("from_s"), attrgetter("until_s")


class Grip(NamedTuple):
    """A grip is a time in which a part gave over half its torque. Each end is uncertain."""

    from_s: float
    from_error_s: float
    was_commanded: bool  # false where the part was found closed
    until_s: float = math.inf
    until_error_s: float = 0.0


@dataclass
class PartGrips:
    """These are the grips of one part, in order of time."""

    brake: Brake
    grips: list[Grip] = field(default_factory=list)
    seen_until_s: float = -math.inf

    def between(self, from_s: float, until_s: float) -> list[Grip]:
        """Return the grips that lie between these times, wholly or in part."""
        first = bisect_right(self.grips, from_s, key=_UNTIL)
        return self.grips[first : bisect_right(self.grips, until_s, key=_FROM)]

    def forget_until(self, time_s: float) -> None:
        """Drop the grips that had ended at this time."""
        del self.grips[: bisect_right(self.grips, time_s, key=_UNTIL)]


@dataclass(frozen=True)
class UnitGrips:
    """These are the grips of all parts of one unit, by their names.

    Parts that are replayed one after the other need all grips kept, and each its own origin.
    """

    parts: dict[str, PartGrips] = field(default_factory=dict)
    kept_s: float = 30.0
    origin_s: float = 0.0  # a sample's time plus this is the time that all parts share
