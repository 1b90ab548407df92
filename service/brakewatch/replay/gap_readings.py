"""Parse the air gap readings of `--reading`, and enter them while a recording is evaluated."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from brakewatch.typed_numbers import parse_number
from brakewatch_models.commands import Maintain
from brakewatch_models.errors import InputError
from brakewatch_models.events import Work
from brakewatch_models.signals import Instant
from brakewatch_models.supervisor import Supervisor


class GapReading(NamedTuple):
    """A gap reading is the air gap that was measured some seconds into the recording."""

    at_s: float
    gap_mm: float

    def __str__(self) -> str:
        return f"--reading {self.at_s:.10g}={self.gap_mm:g}"


def parse_gap_readings(texts: Iterable[str]) -> list[GapReading]:
    """Return the reading of each AT_S=MM, in order of time. Raises InputError."""
    readings: dict[float, GapReading] = {}
    for text in texts:
        at, equals, gap = text.partition("=")
        if not equals:
            raise InputError(
                f"--reading {text[:40]!r}: write the seconds into the recording and the gap in mm,"
                " such as 120=0.35."
            )
        reading = GapReading(parse_number(at, "--reading"), parse_number(gap, "--reading"))
        if readings.setdefault(reading.at_s, reading) != reading:
            raise InputError(f"{reading}: there is another reading at that time. Keep one.")
    return sorted(readings.values())


class PendingReadings:
    """Hold the gap readings that a replay has not reached yet."""

    def __init__(self, readings: Iterable[GapReading], duration_s: float) -> None:
        """Raise InputError if a reading lies outside the recording."""
        self._waiting = sorted(readings, reverse=True)
        for reading in self._waiting:
            if not 0 <= reading.at_s <= math.ceil(duration_s):
                raise InputError(
                    f"{reading}: the recording lasts {duration_s:.1f} s. Give the time in seconds"
                    " from its first row."
                )

    @property
    def next_s(self) -> float:
        """Return the time of the next reading, or infinity if none is left."""
        return self._waiting[-1].at_s if self._waiting else math.inf

    def enter(self, supervisor: Supervisor, until_s: float, now: Instant) -> None:
        """Record the readings up to `until_s`. Raises InputError for an implausible gap."""
        while self._waiting and self.next_s <= until_s:
            reading = self._waiting.pop()
            try:
                supervisor.execute(Maintain(Work.MEASURED, gap_mm=reading.gap_mm), "replay", now)
            except InputError as error:
                raise InputError(
                    f"{reading}: {error}",
                    "A replay takes no adjustment or replacement. If there was one, split the"
                    " recording there.",
                ) from None
