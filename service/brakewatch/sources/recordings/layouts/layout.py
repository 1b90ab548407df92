"""Define what a recording asks of the reader of its layout."""

from collections.abc import Mapping
from datetime import tzinfo
from typing import IO, NamedTuple, Protocol

from brakewatch.sources.recordings.matching import Channel
from brakewatch.sources.recordings.tracks import Track
from brakewatch_models.signals import Signal


class Contents(NamedTuple):
    """The contents are a file's tracks, and whether their times have dates and a zone."""

    tracks: list[Track]  # each in order of time
    dated: bool = False
    zone: tzinfo | None = None


class Layout(Protocol):
    """A layout lists the channels of one kind of file, and reads those that are wanted."""

    title: str
    on_change: bool  # rows are written only when a value changes
    channels: list[Channel]

    def read(self, wanted: Mapping[Signal, int], spool: IO[bytes]) -> Contents:
        """Read the wanted signals into tracks that are stored in `spool`.

        `wanted` gives each signal's place in `channels`. Raises InputError for data that cannot be
        read.
        """


def signals_by_channel(wanted: Mapping[Signal, int]) -> dict[int, list[Signal]]:
    """Return the signals that each wanted channel holds. A status word holds several."""
    signals: dict[int, list[Signal]] = {}
    for signal, channel in wanted.items():
        signals.setdefault(channel, []).append(signal)
    return signals
