"""Index all monitored items by what they watch, so that a change costs only its own items."""

import time
from collections.abc import Iterable

from asyncua import ua
from asyncua.ua import StatusCodes

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import StatusCodeError
from brakewatch.outputs.opcua.model import names
from brakewatch.outputs.opcua.model.events import Event
from brakewatch.outputs.opcua.services.monitored_items import ANY_TIMESTAMP, EventItem, ValueItem
from brakewatch.outputs.opcua.space.address_space import AddressSpace
from brakewatch.snapshot import SERVICE


class Watchers:
    """This class passes values and events to the monitored items of all clients."""

    def __init__(self, space: AddressSpace) -> None:
        self._space = space
        self._values: dict[str | None, dict[ValueItem, None]] = {}  # by the point's owner
        self._events: dict[ua.NodeId, dict[EventItem, None]] = {}
        self._count = 0
        self._event_count = 0

    def add(self, item: ValueItem | EventItem) -> None:
        """Register an item. Raises StatusCodeError if a limit on items is reached."""
        if self._count >= limits.MAX_MONITORED_ITEMS:
            raise StatusCodeError(StatusCodes.BadTooManyMonitoredItems)
        if isinstance(item, ValueItem):
            self._values.setdefault(item.point.owner, {})[item] = None
        elif (
            self._event_count >= limits.MAX_EVENT_ITEMS
            or len(self._events.get(item.node_id, ())) >= limits.MAX_EVENT_ITEMS_PER_NODE
        ):
            raise StatusCodeError(StatusCodes.BadTooManyMonitoredItems)
        else:
            self._events.setdefault(item.node_id, {})[item] = None
            self._event_count += 1
        self._count += 1

    def remove(self, item: ValueItem | EventItem) -> None:
        """Disable an item, and take it out of the index."""
        item.set_mode(ua.MonitoringMode.Disabled)
        self._count -= 1
        if isinstance(item, ValueItem):
            del self._values[item.point.owner][item]
        else:
            del self._events[item.node_id][item]
            self._event_count -= 1

    def owners(self) -> list[str | None]:
        """Return the owners that value items have watched: brake names, SERVICE or None."""
        return list(self._values)

    def sample(self, item: ValueItem) -> None:
        """Read an item's attribute now, and offer it the reading."""
        item.basis = None
        item.offer(self._space.read(item.point), time.monotonic(), time.time())

    def sample_all_of(self, owner: str | None) -> None:
        """Sample the value items of a brake or of the service, or with None those of neither."""
        if not (items := self._values.get(owner)):
            return
        status = None if owner is None else self._space.status(owner)
        if status is None or not self._space.is_fresh():
            for item in items:
                self.sample(item)
            return
        now_s, now_unix_s = time.monotonic(), time.time()
        for item in items:
            _, _, sample, read_basis = item.point
            if read_basis and item.settings.trigger is not ANY_TIMESTAMP:
                if (basis := (read_basis(status), status.alarms)) == item.basis:
                    continue
                item.basis = basis
            item.offer(sample(status), now_s, now_unix_s)

    def emit(self, event: Event) -> None:
        """Offer an event of a brake or of the service to every item that subscribes to it."""
        if self._event_count and event.owner is not None:
            for node_id in notifiers(event.owner):
                for item in self._events.get(node_id, ()):
                    item.offer(event)


def notifiers(owner: str) -> Iterable[ua.NodeId]:
    """Return the nodes on which a client can subscribe to a brake's or the service's events."""
    source = names.instance_id(owner)
    return (names.SERVER, source) if owner == SERVICE else (names.SERVER, names.BRAKES, source)
