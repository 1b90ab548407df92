"""Decide what counts as a change of a monitored item, and queue it (Part 4, 5.12)."""

import asyncio
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from asyncua import ua
from asyncua.ua import DataChangeTrigger, MonitoringMode, StatusCodes

from brakewatch.outputs.opcua.encoding import Reading, data_value, uint32
from brakewatch.outputs.opcua.model.events import QUEUE_OVERFLOW, Event, marker_event
from brakewatch.outputs.opcua.services.event_filter import EventFilter
from brakewatch.outputs.opcua.services.message_budget import MessageBudget
from brakewatch.outputs.opcua.space.address_space import Point

_OVERFLOW_BITS = 0x480  # Part 4, 7.39.1: the info bits are a DataValue's, and say "overflow"
# Looking up an enum's member is slow before Python 3.12.
_DISABLED, _REPORTING = MonitoringMode.Disabled, MonitoringMode.Reporting
_ONLY_STATUS, ANY_TIMESTAMP = DataChangeTrigger.Status, DataChangeTrigger.StatusValueTimestamp


class PendingItems:
    """These items of one subscription wait to be sent. Dicts serve as ordered sets."""

    def __init__(self, wake: Callable[[], None], sample: Callable[["ValueItem"], None]) -> None:
        self.wake = wake  # whoever adds an item calls it
        self.sample = sample  # reads an item's attribute, and offers it the reading
        self.values: dict[ValueItem, None] = {}
        self.events: dict[EventItem, None] = {}


class ValueSettings(NamedTuple):
    """These are a value item's monitoring parameters, as the server revised them."""

    handle: int
    stamps: ua.TimestampsToReturn
    interval_s: float
    queue_size: int
    discard_oldest: bool
    trigger: DataChangeTrigger
    deadband: float


class ValueItem:
    """A value item monitors one attribute, and queues its changes for a subscription."""

    __slots__ = (
        "_last",
        "_next_s",
        "_pending",
        "_queue",
        "_timer",
        "basis",
        "mode",
        "node_id",
        "point",
        "settings",
    )

    def __init__(
        self, pending: PendingItems, node_id: ua.NodeId, point: Point, settings: ValueSettings
    ) -> None:
        self._pending = pending
        self.node_id = node_id
        self.point = point
        self.settings = settings
        self.mode = _DISABLED
        self._next_s = 0.0  # when the sampling interval allows the next change
        self._timer: asyncio.TimerHandle | None = None  # set if a change came sooner
        self.basis: object = None  # of the last reading that was offered, if it has one
        self._last: Reading | None = None  # the last one queued, so that slow drift shows too
        self._queue: list[tuple[Reading, float]] = []

    def set_mode(self, mode: MonitoringMode) -> None:
        """Set the monitoring mode. Disabling the item empties its queue."""
        self.mode = mode
        self._pending.values.pop(self, None)
        if mode is _DISABLED:
            self._restart_interval()
            self._queue.clear()
            self._last = None
        elif mode is _REPORTING and self._queue:
            self._pending.values[self] = None
            self._pending.wake()

    def modify(self, settings: ValueSettings) -> None:
        """Apply new settings, and sample the item at once."""
        self.settings = settings
        self._restart_interval()
        self._pending.sample(self)

    def offer(self, reading: Reading, now_s: float, now_unix_s: float) -> None:
        """Queue the reading if it counts as a change.

        If the sampling interval has not yet passed, the item is sampled again when it has.
        """
        last, settings = self._last, self.settings
        if last is not None and last.code == reading.code:
            if settings.trigger is not ANY_TIMESTAMP:
                if last.value == reading.value or self._is_within_filter(last, reading):
                    return
            elif last == reading or self._is_within_filter(last, reading):
                return
        if self.mode is _DISABLED:
            return
        if now_s < self._next_s:
            if self._timer is None:
                loop = asyncio.get_running_loop()
                self._timer = loop.call_later(self._next_s - now_s, self._sample_again)
            return
        self._last, self._next_s = reading, now_s + settings.interval_s
        self._enqueue(reading, now_unix_s)
        if self.mode is _REPORTING:
            self._pending.values[self] = None
            self._pending.wake()

    def send(self, budget: MessageBudget) -> bool:
        """Move the queued changes into a message, and return whether all of them fitted."""
        handle, stamps, queue = uint32(self.settings.handle), self.settings.stamps, self._queue
        while queue:
            reading, unix_s = queue[0]
            encoded = handle + data_value(reading, self.point.data_type, stamps, unix_s)
            if len(encoded) > budget.largest_bytes:
                too_large = Reading(StatusCodes.BadEncodingLimitsExceeded)
                encoded = handle + data_value(too_large, self.point.data_type, stamps, unix_s)
            if not budget.take(encoded):
                return False
            del queue[0]
        del self._pending.values[self]
        return True

    def _sample_again(self) -> None:
        self._timer = None
        self._pending.sample(self)

    def _restart_interval(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
        self._next_s, self._timer = 0.0, None

    def _is_within_filter(self, last: Reading, reading: Reading) -> bool:
        if self.settings.trigger is _ONLY_STATUS:
            return True
        if not self.settings.deadband:
            return False
        return reading.value is None or abs(reading.value - last.value) <= self.settings.deadband

    def _enqueue(self, reading: Reading, unix_s: float) -> None:
        queue, settings = self._queue, self.settings
        queue.append((reading, unix_s))
        if (excess := len(queue) - settings.queue_size) <= 0:
            return
        if settings.discard_oldest:
            del queue[:excess]
        else:
            del queue[-1 - excess : -1]
        if settings.queue_size > 1:
            beside_gap = 0 if settings.discard_oldest else -1
            marked, marked_unix_s = queue[beside_gap]
            queue[beside_gap] = marked._replace(code=marked.code | _OVERFLOW_BITS), marked_unix_s


class EventItem:
    """An event item queues the events of one node that pass a client's filter.

    A full queue drops its oldest events: the newest tell each alarm's present state.
    """

    def __init__(
        self,
        pending: PendingItems,
        node_id: ua.NodeId,
        queue_size: int,
        handle: int,
        wanted: EventFilter,
    ) -> None:
        self._pending = pending
        self.node_id = node_id
        self.queue_size = queue_size
        self.handle = handle
        self.filter = wanted
        self.mode = _DISABLED
        self._queue: deque[Event] = deque(maxlen=queue_size)
        self._overflowed = False

    def set_mode(self, mode: MonitoringMode) -> None:
        """Set the monitoring mode. Disabling the item empties its queue."""
        self.mode = mode
        self._pending.events.pop(self, None)
        if mode is _DISABLED:
            self._queue.clear()
            self._overflowed = False
        elif mode is _REPORTING and self._queue:
            self._pending.events[self] = None
            self._pending.wake()

    def offer(self, event: Event) -> None:
        """Queue the event if it passes the filter, as refresh markers always do (Part 9, 4.5)."""
        if self.mode is _DISABLED:
            return
        if event.owner is None or self.filter.passes(event):
            self._overflowed |= len(self._queue) == self.queue_size
            self._queue.append(event)
            if self.mode is _REPORTING:
                self._pending.events[self] = None
                self._pending.wake()

    def send(self, budget: MessageBudget) -> bool:
        """Move the queued events into a message, and return whether all of them fitted.

        An overflow event goes first if any were dropped.
        """
        handle = uint32(self.handle)
        while self._queue:
            event = marker_event(QUEUE_OVERFLOW) if self._overflowed else self._queue[0]
            fields = self.filter.selected(event, budget.largest_bytes - len(handle))
            if not budget.take(handle + fields):
                return False
            if not self._overflowed:
                self._queue.popleft()
            self._overflowed = False
        del self._pending.events[self]
        return True
