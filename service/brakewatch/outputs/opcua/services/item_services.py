"""Serve the MonitoredItem service set."""

import struct

from asyncua import ua
from asyncua.ua import AttributeIds, DataChangeTrigger, DeadbandType, StatusCodes, uaprotocol_auto

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import DOUBLE, INT64, UINT32, StatusCodeError, uint32
from brakewatch.outputs.opcua.model import names
from brakewatch.outputs.opcua.services.attributes import Attributes
from brakewatch.outputs.opcua.services.event_filter import EventFilter
from brakewatch.outputs.opcua.services.monitored_items import EventItem, ValueItem, ValueSettings
from brakewatch.outputs.opcua.services.request import Request
from brakewatch.outputs.opcua.services.sessions import Session
from brakewatch.outputs.opcua.services.subscription import Item, Subscription, within
from brakewatch.outputs.opcua.space.address_space import AddressSpace, Node, Point

_NO_FILTER_RESULT = bytes(3)
_NOTHING_REVISED = struct.pack("<dI", 0, 0) + _NO_FILTER_RESULT


class ItemServices:
    """This class answers the requests that manage a subscription's monitored items."""

    def __init__(self, space: AddressSpace, attributes: Attributes) -> None:
        self._space = space
        self._attributes = attributes

    async def create(self, request: Request, session: Session) -> bytes:
        """Answer CreateMonitoredItems with each new item's id and revised settings."""
        subscription = session.publish_queue.subscription(request.take(ua.UInt32))
        stamps = request.take_timestamps()

        def create_one(asked: ua.MonitoredItemCreateRequest) -> bytes:
            node = self._space.find(asked.ItemToMonitor.NodeId)
            item: Item
            if asked.ItemToMonitor.AttributeId == AttributeIds.EventNotifier:
                item = _event_item(subscription, node, asked.RequestedParameters)
            else:
                point = self._attributes.point(node, asked.ItemToMonitor, session.user)
                settings = self._settings(
                    subscription, node.node_id, point, asked.RequestedParameters, stamps
                )
                item = ValueItem(subscription.pending, node.node_id, point, settings)
            item_id = subscription.add(item)
            subscription.set_mode(item, asked.MonitoringMode)
            return uint32(item_id) + _revised(item)

        return await request.results(
            ua.MonitoredItemCreateRequest, create_one, uint32(0) + _NOTHING_REVISED
        )

    async def modify(self, request: Request, session: Session) -> bytes:
        """Answer ModifyMonitoredItems by replacing each item's settings or event filter."""
        subscription = session.publish_queue.subscription(request.take(ua.UInt32))
        stamps = request.take_timestamps()

        def modify_one(asked: ua.MonitoredItemModifyRequest) -> bytes:
            item = subscription.item(asked.MonitoredItemId)
            parameters = asked.RequestedParameters
            if isinstance(item, EventItem):
                item.filter, item.handle = EventFilter(parameters.Filter), parameters.ClientHandle
            else:
                item.settings = self._settings(
                    subscription, item.node_id, item.point, parameters, stamps
                )
                item.next_s = 0.0
            return _revised(item)

        return await request.results(ua.MonitoredItemModifyRequest, modify_one, _NOTHING_REVISED)

    async def set_mode(self, request: Request, session: Session) -> bytes:
        """Answer SetMonitoringMode by making each item disabled, sampling or reporting."""
        subscription = session.publish_queue.subscription(request.take(ua.UInt32))
        if (mode := request.take(ua.UInt32)) > ua.MonitoringMode.Reporting:
            raise StatusCodeError(StatusCodes.BadMonitoringModeInvalid)

        def set_one(item_id: int) -> bytes:
            subscription.set_mode(subscription.item(item_id), ua.MonitoringMode(mode))
            return b""

        return await request.results(ua.UInt32, set_one)

    async def delete(self, request: Request, session: Session) -> bytes:
        """Answer DeleteMonitoredItems by removing each item from its subscription."""
        subscription = session.publish_queue.subscription(request.take(ua.UInt32))

        def delete_one(item_id: int) -> bytes:
            subscription.remove(item_id)
            return b""

        return await request.results(ua.UInt32, delete_one)

    def _settings(
        self,
        subscription: Subscription,
        node_id: ua.NodeId,
        point: Point,
        asked: ua.MonitoringParameters,
        stamps: ua.TimestampsToReturn,
    ) -> ValueSettings:
        trigger, deadband = DataChangeTrigger.StatusValue, 0.0
        if isinstance(asked.Filter, uaprotocol_auto.DataChangeFilter):  # the base of ua's
            trigger, deadband = asked.Filter.Trigger, self._deadband(node_id, point, asked.Filter)
        elif asked.Filter:
            raise StatusCodeError(StatusCodes.BadMonitoredItemFilterUnsupported)
        interval_s = asked.SamplingInterval / 1000
        if interval_s < 0:
            interval_s = subscription.timing.interval_s
        return ValueSettings(
            asked.ClientHandle,
            stamps,
            within(interval_s, 0.0, limits.MAX_PUBLISHING_INTERVAL_S),
            min(max(1, asked.QueueSize), limits.MAX_VALUE_QUEUE),
            bool(asked.DiscardOldest),
            trigger,
            deadband,
        )

    def _deadband(self, node_id: ua.NodeId, point: Point, asked: ua.DataChangeFilter) -> float:
        if asked.DeadbandType == DeadbandType.None_:
            return 0.0
        if point.data_type not in (DOUBLE, INT64, UINT32):
            raise StatusCodeError(StatusCodes.BadFilterNotAllowed)
        if asked.DeadbandType == DeadbandType.Absolute and asked.DeadbandValue >= 0:
            return float(asked.DeadbandValue)
        if asked.DeadbandType == DeadbandType.Percent and 0 <= asked.DeadbandValue <= 100:
            span = self._space.relative(self._space.find(node_id), "EURange")
            if span and (
                ends := self._space.read(self._space.point(span, AttributeIds.Value)).value
            ):
                return float(asked.DeadbandValue / 100 * (ends[1] - ends[0]))
        raise StatusCodeError(StatusCodes.BadDeadbandFilterInvalid)


def _event_item(subscription: Subscription, node: Node, asked: ua.MonitoringParameters) -> Item:
    """Return an event item with a queue of our size, as a smaller could not hold a refresh."""
    if node.node_id in (names.SERVER, names.BRAKES):
        queue_size = limits.PLANT_EVENT_QUEUE
    elif node.member is not None and not node.member.path:
        queue_size = limits.BRAKE_EVENT_QUEUE
    elif AttributeIds.EventNotifier in node.declaration.attributes:
        raise StatusCodeError(StatusCodes.BadNotReadable)
    else:
        raise StatusCodeError(StatusCodes.BadAttributeIdInvalid)
    wanted = EventFilter(asked.Filter)
    return EventItem(subscription.pending, node.node_id, queue_size, asked.ClientHandle, wanted)


def _revised(item: Item) -> bytes:
    if isinstance(item, EventItem):
        interval_s, queue_size = 0.0, item.queue_size
    else:
        interval_s, queue_size = item.settings.interval_s, item.settings.queue_size
    return struct.pack("<dI", 1000 * interval_s, queue_size) + _NO_FILTER_RESULT
