"""Keep one working monitored item on the PLC for each node that the brakes read."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import TypeVar

import structlog
from asyncua import ua

from brakewatch.sources.opcua.clock import PlcClock
from brakewatch.sources.opcua.item_table import ItemTable
from brakewatch.sources.opcua.items import Item
from brakewatch.sources.opcua.messages import DataChange
from brakewatch.sources.opcua.readings import NO_LAYOUT, WRONG_LAYOUT
from brakewatch.sources.opcua.session import ClientSession
from brakewatch.sources.opcua.structures import LayoutReader

T = TypeVar("T")
log = structlog.get_logger()

MAX_BATCH = 200  # nodes a request: some 5 ms of encoding
_QUEUE_S = 3.0  # the PLC keeps this much of each node's changes for us
_MAX_QUEUE = 300
_HELD_OVER_S = 0.2  # a value that stood in for lost changes any longer could raise an alarm
_RETRY_S = 1.5
_PATIENCE_S = 1.0  # with a value that is owed, beyond the intervals that the PLC has granted
_OVERFLOW = 0x480  # the info bits of a value before which the PLC dropped some
# After a download these last for good, although a new item on the same node would work.
_GONE = frozenset(
    {
        "BadNodeIdUnknown",
        "BadNodeIdInvalid",
        "BadNotReadable",
        "BadUserAccessDenied",
        NO_LAYOUT,
        WRONG_LAYOUT,
    }
)


@dataclass(slots=True)
class _Monitor:
    item: Item
    node_id: ua.NodeId
    handle: int
    server_id: int = 0
    queue_size: int = _MAX_QUEUE
    heard: bool = False
    # Since when it has owed us a value: its first one, or one that a plain read has shown.
    owing_since_s: float = math.inf


class Monitors:
    """Create, check and replace the monitored items of one subscription."""

    def __init__(
        self,
        source: str,
        session: ClientSession,
        subscription_id: int,
        table: ItemTable,
        clock: PlcClock,
        poll_s: float,
        publishing_s: float,
    ) -> None:
        self.batch = MAX_BATCH
        self.has_short_queue = False  # one that cannot hold the changes of a publishing interval
        self._source = source
        self._session = session
        self._subscription_id = subscription_id
        self._table = table
        self._clock = clock
        self._poll_s = poll_s
        self._publishing_s = publishing_s
        self._by_handle: dict[int, _Monitor] = {}
        self._handles = count(1)
        self._tried_s: dict[Item, float] = {}
        self._unaudited: list[_Monitor] = []
        self._namespaces: list[str] = []

    def take(self, changes_by_handle: dict[int, list[DataChange]]) -> int:
        """Pass changes to their items. Return how many nodes lost some in the PLC's queue."""
        overflows = 0
        for handle, changes in changes_by_handle.items():
            if (monitor := self._by_handle.get(handle)) is None:
                continue
            # We have the oldest discarded, and the mark is then on the first that is left.
            has_overflowed = changes[0].status & _OVERFLOW == _OVERFLOW
            # Not every PLC marks an overflow, and none does for a queue of one.
            was_full = has_overflowed or len(changes) >= monitor.queue_size
            longest_hole_s = self._publishing_s + _HELD_OVER_S if was_full else math.inf
            if not monitor.heard:
                monitor.item.take_first(changes, self._clock)
            elif monitor.item.take(changes, self._clock, longest_hole_s) or (
                has_overflowed and not self.has_short_queue  # that is reported once
            ):
                overflows += 1
            monitor.heard, monitor.owing_since_s = True, math.inf
        return overflows

    async def repair(self, namespaces: list[str]) -> None:
        """Drop the items that are unwanted, dead or misdirected, and create what is missing."""
        now_s = time.monotonic()
        shifted, self._namespaces = namespaces != self._namespaces, namespaces
        wanted = self._table.items.values()
        self._tried_s = {item: self._tried_s.get(item, -math.inf) for item in wanted}
        broken = []
        for monitor in self._by_handle.values():
            item = monitor.item
            if shifted and item.resolve(namespaces) != monitor.node_id:
                item.fail("its namespace has moved", now_s)
            elif now_s - monitor.owing_since_s > self._publishing_s + item.sampling_s + _PATIENCE_S:
                if not monitor.heard:
                    item.fail("the PLC sends no value for it", now_s)
            elif item in self._tried_s and not _is_gone(monitor):
                continue
            broken.append(monitor)
        await self._delete(broken)
        watched = {monitor.item for monitor in self._by_handle.values()}
        missing = [
            item
            for item, tried_s in self._tried_s.items()
            if item not in watched and now_s - tried_s >= _RETRY_S
        ]
        for items in self._batches(missing):
            await self._create(items)

    async def audit(self) -> None:
        """Read the next few nodes directly: a download can leave an item silent, not Bad."""
        self._unaudited = self._unaudited or list(self._by_handle.values())
        turn, self._unaudited = self._unaudited[: self.batch], self._unaudited[self.batch :]
        if not turn:
            return
        before = [monitor.item.readings for monitor in turn]
        values = await self._session.read([monitor.node_id for monitor in turn])
        for monitor, held, value in zip(turn, before, values, strict=True):
            if monitor.item.readings is held and monitor.item.readings_of(value) != held:
                monitor.owing_since_s = min(monitor.owing_since_s, time.monotonic())

    async def _create(self, items: Sequence[Item]) -> None:
        monitors, layouts = [], LayoutReader(self._session)
        for item in items:
            self._tried_s[item] = time.monotonic()
            if (node_id := item.resolve(self._namespaces)) is None:
                known = ", ".join(repr(uri) for uri in self._namespaces[1:9])
                problem = f"the PLC has no such namespace, but {known or 'none of its own'}"
                item.fail(problem, time.monotonic())
            else:
                item.layout = await layouts.layout_of(node_id) if item.needs_layout else None
                # Entered first, since a value may overtake the answer to our request.
                monitor = _Monitor(item, node_id, next(self._handles))
                self._by_handle[monitor.handle] = monitor
                monitors.append(monitor)
        if not monitors:
            return
        request = ua.CreateMonitoredItemsRequest()
        request.Parameters.SubscriptionId = self._subscription_id
        request.Parameters.TimestampsToReturn = ua.TimestampsToReturn.Both
        request.Parameters.ItemsToCreate = [self._request_for(monitor) for monitor in monitors]
        response = await self._session.call(request, ua.CreateMonitoredItemsResponse)
        for monitor, result in zip(monitors, response.Results, strict=True):
            self._note_result(monitor, result)

    def _request_for(self, monitor: _Monitor) -> ua.MonitoredItemCreateRequest:
        parameters = ua.MonitoringParameters()
        parameters.ClientHandle = monitor.handle
        parameters.SamplingInterval = self._poll_s * 1000
        parameters.QueueSize = min(max(math.ceil(_QUEUE_S / self._poll_s), 10), _MAX_QUEUE)
        parameters.DiscardOldest = True
        value = ua.ReadValueId(monitor.node_id, ua.AttributeIds.Value)
        return ua.MonitoredItemCreateRequest(value, ua.MonitoringMode.Reporting, parameters)

    def _note_result(self, monitor: _Monitor, result: ua.MonitoredItemCreateResult) -> None:
        item = monitor.item
        if not result.StatusCode.is_good():
            del self._by_handle[monitor.handle]
            item.fail(result.StatusCode.name, time.monotonic())
            return
        monitor.server_id = result.MonitoredItemId
        monitor.queue_size = max(result.RevisedQueueSize, 1)
        if not monitor.heard:
            monitor.owing_since_s = time.monotonic()
        revised_s = result.RevisedSamplingInterval / 1000
        item.sampling_s = revised_s if 0 < revised_s < math.inf else self._poll_s
        if monitor.queue_size * item.sampling_s < self._publishing_s:
            # Only the end of each publishing interval is then known.
            item.sampling_s = self._publishing_s
            self.has_short_queue |= item.is_time_critical
        self._table.needs_pacing = True
        if uri := item.found_in(monitor.node_id.NamespaceIndex, self._namespaces):
            log.warning(
                "namespace index has shifted",
                source=self._source,
                fix=f"write nsu={uri} in place of ns=, or the next restart will lose these nodes",
            )

    async def _delete(self, broken: list[_Monitor]) -> None:
        for monitors in self._batches(broken):
            request = ua.DeleteMonitoredItemsRequest()
            request.Parameters.SubscriptionId = self._subscription_id
            request.Parameters.MonitoredItemIds = [
                self._by_handle.pop(monitor.handle).server_id for monitor in monitors
            ]
            await self._session.call(request, ua.DeleteMonitoredItemsResponse)

    def _batches(self, things: Sequence[T]) -> Iterator[Sequence[T]]:
        for start in range(0, len(things), self.batch):
            yield things[start : start + self.batch]


def _is_gone(monitor: _Monitor) -> bool:
    readings = monitor.item.readings
    return monitor.heard and any(reading.problem in _GONE for reading in readings)
