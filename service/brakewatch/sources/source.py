"""What the daemon asks of a live source."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from brakewatch.snapshot import SourceStatus
from brakewatch_models.signals import Sample, Signal

SignalConfigT = TypeVar("SignalConfigT")


@dataclass(frozen=True, slots=True)
class Tap(Generic[SignalConfigT]):
    """The signals that one brake takes from one source."""

    brake: str
    signals: Mapping[Signal, SignalConfigT]
    # Takes samples in rising `time.monotonic()` order, about one a poll while the link is good,
    # also when nothing changes. While it is down the source just delivers none.
    deliver: Callable[[Sample], None]
    # Where a PLC sets the pace, this takes the time between its samples, and how far the newest
    # one can trail real time. Both are in seconds.
    follow_pace: Callable[[float, float], None] = lambda _sampling_s, _delivery_delay_s: None


class Source(Protocol[SignalConfigT]):
    """A live source. It only delivers samples, and hears nothing of what becomes of them."""

    def set_taps(self, taps: Sequence[Tap[SignalConfigT]]) -> None:
        """Take the brakes to read, before `run` and at each reload. Unchanged ones miss nothing."""

    async def run(self) -> None:
        """Read and reconnect until cancelled. This shares the poll loop, so it must never block."""

    def status(self) -> SourceStatus:
        """Return the health of the link."""
