"""Hand snapshots and events from the poll loop to outputs on other threads."""

import asyncio
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from brakewatch.snapshot import Snapshot
from brakewatch_models.events import Event

MAX_WAITING_EVENTS = 10_000


class Update(NamedTuple):
    """An update holds the latest snapshot, and what happened since the reader last asked."""

    snapshot: Snapshot
    changed: set[str]  # brakes with a new status; some may since have been removed
    events: list[tuple[str, Event]]  # with their brake's name, oldest first


class FeedReader:
    """One output receives its updates through a reader, on its own event loop.

    A slow output gets the latest snapshot and the newest events, never a growing queue.
    """

    def __init__(self, snapshot: Snapshot) -> None:
        self._loop = asyncio.get_running_loop()
        self._lock = threading.Lock()
        self._snapshot = snapshot
        self._changed = set(snapshot.brakes)
        self._events: deque[tuple[str, Event]] = deque(maxlen=MAX_WAITING_EVENTS)
        self._waiting = asyncio.Event()
        self._waiting.set()
        self._woken = True

    async def next(self) -> Update:
        """Wait for an update, and return it. The first one names every brake as changed."""
        await self._waiting.wait()
        with self._lock:
            self._waiting.clear()
            self._woken = False
            update = Update(self._snapshot, self._changed, list(self._events))
            self._changed = set()
            self._events.clear()
        return update

    def offer(
        self, snapshot: Snapshot, changed: Sequence[str], events: Sequence[tuple[str, Event]]
    ) -> None:
        """Merge a publication into the next update, and wake the reader. Any thread may call it."""
        with self._lock:
            self._snapshot = snapshot
            self._changed.update(changed)
            self._events.extend(events)
            if not self._woken:
                self._woken = True
                self._loop.call_soon_threadsafe(self._waiting.set)


class Feed:
    """The feed holds the latest snapshot, and passes each new one to its readers."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self._lock = threading.Lock()
        self._readers: list[FeedReader] = []

    def publish(
        self, snapshot: Snapshot, changed: Sequence[str], events: Sequence[tuple[str, Event]]
    ) -> None:
        """Make this the latest snapshot, and tell every reader of the changed brakes and events."""
        with self._lock:
            self.snapshot = snapshot
            for reader in self._readers:
                reader.offer(snapshot, changed, events)

    @contextmanager
    def subscribe(self) -> Iterator[FeedReader]:
        """Yield a reader for the running event loop, which gets updates until the block ends."""
        with self._lock:
            reader = FeedReader(self.snapshot)
            self._readers.append(reader)
        try:
            yield reader
        finally:
            with self._lock:
                self._readers.remove(reader)
