"""Decide what counts as a change of a monitored item, and queue it (Part 4, 5.12)."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from asyncua import ua
from asyncua.ua import DataChangeTrigger, MonitoringMode

from brakewatch.outputs.opcua.encoding import Reading, data_value, uint32
from brakewatch.outputs.opcua.model.events import QUEUE_OVERFLOW, Event, marker_event
from brakewatch.outputs.opcua.services.event_filter import EventFilter
from brakewatch.outputs.opcua.space.address_space import Point

_OVERFLOW_BITS = 0x480  # Part 4, 7.39.1: the info bits are a DataValue's, and say "overflow"
# Looking up an enum's member is slow before Python 3.12.
_DISABLED, _REPORTING = MonitoringMode.Disabled, MonitoringMode.Reporting
_ONLY_STATUS, ANY_TIMESTAMP = DataChangeTrigger.Status, DataChangeTrigger.StatusValueTimestamp


class PendingItems:
    """These items of one subscription wait to be sent or sampled. Dicts serve as ordered sets."""

    def __init__(self, wake: Callable[[], None]) -> None:
        self.wake = wake  # whoever adds an item calls it
        self.values: dict[ValueItem, None] = {}
        self.events: dict[EventItem, None] = {}
        self.to_sample: dict[ValueItem, None] = {}  # changed sooner than their interval allows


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
        "_pending",
        "_queue",
        "basis",
        "mode",
        "next_s",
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
        self.next_s = 0.0
        self.basis: object = None  # of the last reading that was offered, if it has one
        self._last: Reading | None = None  # the last one queued, so that slow drift shows too
        self._queue: list[tuple[Reading, float]] = []

    def set_mode(self, mode: MonitoringMode) -> None:
        """Set the monitoring mode. Disabling the item empties its queue."""
        self.mode = mode
        self._pending.values.pop(self, None)
        if mode is _DISABLED:
            self._pending.to_sample.pop(self, None)
            self._queue.clear()
            self._last, self.next_s = None, 0.0
        elif mode is _REPORTING and self._queue:
            self._pending.values[self] = None
            self._pending.wake()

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
        if now_s < self.next_s:
            self._pending.to_sample[self] = None
            self._pending.wake()
            return
        self._last, self.next_s = reading, now_s + settings.interval_s
        self._enqueue(reading, now_unix_s)
        if self.mode is _REPORTING:
            self._pending.values[self] = None
            self._pending.wake()

    def notifications(self) -> Iterator[bytes]:
        """Yield each queued change encoded, dequeuing one at a time so that a message can fill."""
        handle, stamps = uint32(self.settings.handle), self.settings.stamps
        while self._queue:
            reading, unix_s = self._queue.pop(0)
            if not self._queue:
                del self._pending.values[self]
            yield handle + data_value(reading, self.point.data_type, stamps, unix_s)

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

    def notifications(self) -> Iterator[bytes]:
        """Dequeue and yield each event encoded, after an overflow event if any were dropped."""
        while self._queue:
            event = marker_event(QUEUE_OVERFLOW) if self._overflowed else self._queue.popleft()
            self._overflowed = False
            if not self._queue:
                del self._pending.events[self]
            yield uint32(self.handle) + self.filter.selected(event)
