"""Collect a supervisor's events until its caller takes them."""

from collections.abc import Callable
from enum import IntEnum, auto

from brakewatch_models.events import Event


class Change(IntEnum):
    """A change tells a supervisor's caller what to do about it. Higher values ask for more."""

    JOURNAL = auto()  # there is a waveform, which alters neither status nor memory
    SHOW = auto()  # the status is new
    SAVE = auto()  # so is the memory, and there may be events
    URGENT = auto()  # and someone waits for them


class Outbox:
    """Queue events, and tell `on_change` of each one at once."""

    __slots__ = ("_events", "changed")

    def __init__(self, on_change: Callable[[Change], None] | None) -> None:
        self._events: list[Event] = []
        self.changed = on_change or (lambda _change: None)

    def put(self, event: Event, change: Change = Change.SAVE) -> None:
        """Queue an event, and report it as this kind of change."""
        self._events.append(event)
        self.changed(change)

    def take(self) -> list[Event]:
        """Return the queued events, oldest first, and empty the queue."""
        events, self._events = self._events, []
        return events
