"""Serve the MonitoredItem service set."""

import struct

import structlog
from asyncua import ua
from asyncua.ua import AttributeIds, DataChangeTrigger, DeadbandType, StatusCodes, uaprotocol_auto

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import DOUBLE, INT64, UINT32, StatusCodeError, uint32
from brakewatch.outputs.opcua.model import names
from brakewatch.outputs.opcua.services.attributes import Attributes
from brakewatch.outputs.opcua.services.event_filter import FIELD_PATHS, EventFilter
from brakewatch.outputs.opcua.services.monitored_items import EventItem, ValueItem, ValueSettings
from brakewatch.outputs.opcua.services.request import Request
from brakewatch.outputs.opcua.services.sessions import Session
from brakewatch.outputs.opcua.services.subscription import Item, Subscription, within
from brakewatch.outputs.opcua.space.address_space import AddressSpace, Node, Point
from brakewatch_models.errors import suggest

log = structlog.get_logger()

_MAX_LOGGED_FIELDS = 100
_NO_FILTER_RESULT = bytes(3)
_NOTHING_REVISED = struct.pack("<dI", 0, 0) + _NO_FILTER_RESULT


class ItemServices:
    """This class answers the requests that manage a subscription's monitored items."""

    def __init__(self, space: AddressSpace, attributes: Attributes) -> None:
        self._space = space
        self._attributes = attributes
        self._logged_fields: set[str] = set()

    async def create(self, request: Request, session: Session) -> bytes:
        """Answer CreateMonitoredItems with each new item's id and revised settings."""
        subscription = session.publish_queue.subscription(request.take(ua.UInt32))
        stamps = request.take_timestamps()

        def create_one(asked: ua.MonitoredItemCreateRequest) -> bytes:
            node = self._space.find(asked.ItemToMonitor.NodeId)
            item: Item
            if asked.ItemToMonitor.AttributeId == AttributeIds.EventNotifier:
                parameters, queue_size = asked.RequestedParameters, _event_queue_size(node)
                wanted = self._event_filter(request, parameters)
                item = EventItem(
                    subscription.pending, node.node_id, queue_size, parameters.ClientHandle, wanted
                )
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
                item.filter = self._event_filter(request, parameters)
                item.handle = parameters.ClientHandle
            else:
                item.modify(
                    self._settings(subscription, item.node_id, item.point, parameters, stamps)
                )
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

    def _event_filter(self, request: Request, asked: ua.MonitoringParameters) -> EventFilter:
        def log_once(path: str) -> None:
            if path not in self._logged_fields and len(self._logged_fields) < _MAX_LOGGED_FIELDS:
                self._logged_fields.add(path)
                log.warning(
                    "OPC UA event filter names an unknown field",
                    client=request.channel.client_host,
                    field=ascii(path),
                    fix=suggest(path, filter(None, FIELD_PATHS)),
                )

        return EventFilter(asked.Filter, log_once)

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


def _event_queue_size(node: Node) -> int:
    """Return our size for a node's event queue, as a client's smaller could not hold a refresh."""
    if node.node_id in (names.SERVER, names.BRAKES):
        return limits.PLANT_EVENT_QUEUE
    if node.member is not None and not node.member.path:
        return limits.BRAKE_EVENT_QUEUE
    if AttributeIds.EventNotifier in node.declaration.attributes:
        raise StatusCodeError(StatusCodes.BadNotReadable)
    raise StatusCodeError(StatusCodes.BadAttributeIdInvalid)


def _revised(item: Item) -> bytes:
    if isinstance(item, EventItem):
        return struct.pack("<dI", 0, item.queue_size) + (item.filter.result() or _NO_FILTER_RESULT)
    interval_ms = 1000 * item.settings.interval_s
    return struct.pack("<dI", interval_ms, item.settings.queue_size) + _NO_FILTER_RESULT
