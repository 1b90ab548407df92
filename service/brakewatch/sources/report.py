"""Describe what `check --connect` found on a source, whatever its protocol."""

from dataclasses import dataclass

from brakewatch_models.signals import Signal


@dataclass(frozen=True, slots=True)
class Decoding:
    """A decoding is one way to read the bytes at a signal's address, with the value it gives."""

    label: str  # such as "float32 CDAB"
    value: float
    plausible: bool
    configured: bool = False


@dataclass(frozen=True, slots=True)
class SignalReport:
    """A signal's report says what was read, or why nothing was, and what looks wrong."""

    brake: str
    signal: Signal
    place: str  # the address or node, for people
    raw: float | bool | None = None  # the latest reading
    value: float | bool | None = None  # the same, scaled; None if it was not read
    problem: str = ""  # why it was not read, and the fix
    seen: tuple[float, float] | None = None  # the lowest and the highest scaled value
    hints: tuple[str, ...] = ()  # it was read, but looks wrongly configured
    neighbours: tuple[tuple[str, int], ...] = ()  # nearby addresses with their contents
    decodings: tuple[Decoding, ...] = ()


@dataclass(frozen=True, slots=True)
class SourceReport:
    """A source's report says whether the link works, how fast it is, and what each signal read."""

    name: str
    url: str
    poll_ms: float
    signals: tuple[SignalReport, ...] = ()
    problem: str = ""  # of the link as a whole
    requests: tuple[str, ...] = ()  # those of one scan, or the subscriptions, in words
    fastest_poll_ms: float | None = None  # what the link can hold, if that is known
    notes: tuple[str, ...] = ()

    @property
    def all_read(self) -> bool:
        """Return whether the link works and every signal gave a value."""
        return not self.problem and all(signal.value is not None for signal in self.signals)

    @property
    def meets_poll(self) -> bool | None:
        """Return whether the link can hold the configured poll period, or None if unknown."""
        return None if self.fastest_poll_ms is None else self.fastest_poll_ms <= self.poll_ms
