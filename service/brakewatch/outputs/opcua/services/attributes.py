"""Serve the Attribute service set, in which anything can be read and nothing written."""

import re
import time

from asyncua import ua
from asyncua.ua import AttributeIds, StatusCodes

from brakewatch.access.users import User
from brakewatch.outputs.opcua.encoding import (
    BOOLEAN,
    GOOD,
    NO_DIAGNOSTICS,
    VARIANT,
    Reading,
    StatusCodeError,
    array,
    data_value,
    uint32,
)
from brakewatch.outputs.opcua.services.calls import may_call
from brakewatch.outputs.opcua.services.request import Request, Results
from brakewatch.outputs.opcua.services.sessions import Session
from brakewatch.outputs.opcua.space.address_space import AddressSpace, Node, Point

_INDEX_RANGE = re.compile(r"([0-9]{1,10})(?::([0-9]{1,10}))?")


class Attributes:
    """This class answers Read and Write requests from the address space."""

    def __init__(self, space: AddressSpace) -> None:
        self._space = space

    async def read(self, request: Request, session: Session) -> bytes:
        """Answer a Read request with a value or a Bad status for each attribute."""
        if request.take(ua.Double) < 0:
            raise StatusCodeError(StatusCodes.BadMaxAgeInvalid)
        stamps = request.take_timestamps()
        results = Results(request)
        async for asked in request.operations(ua.ReadValueId):
            try:
                point = self.point(self._space.find(asked.NodeId), asked, session.user)
                reading, data_type = self._space.read(point), point.data_type
            except StatusCodeError as refusal:
                reading, data_type = Reading(refusal.code), VARIANT
            results.add(data_value(reading, data_type, stamps, time.time()))
        return results.encoded()

    async def write(self, request: Request, _session: Session) -> bytes:
        """Answer a Write request with BadNotWritable for each attribute."""
        return array([uint32(StatusCodes.BadNotWritable)] * request.take_count()) + NO_DIAGNOSTICS

    def point(self, node: Node, asked: ua.ReadValueId, user: User | None) -> Point:
        """Return the point that reads the asked attribute of a node, as this user sees it.

        Raises StatusCodeError if the attribute, its encoding or its index range is not served.
        """
        point = self._space.point(node, asked.AttributeId)
        if asked.DataEncoding.Name not in (None, "", "Default Binary"):
            raise StatusCodeError(StatusCodes.BadDataEncodingUnsupported)
        if asked.AttributeId == AttributeIds.UserExecutable:
            reading = Reading(GOOD, may_call(node, user))
            return Point(None, BOOLEAN, lambda _: reading)
        return _part_of(point, asked.IndexRange) if asked.IndexRange else point


def _part_of(point: Point, index_range: str) -> Point:
    """Return a point for an index range. Only arrays are cut, and all of those are constant."""
    match = _INDEX_RANGE.fullmatch(index_range)
    if match is None or (match[2] and int(match[2]) <= int(match[1])):
        raise StatusCodeError(StatusCodes.BadIndexRangeInvalid)
    if point.data_type is VARIANT:
        whole = point.sample(None)
        held = None if whole.value is None else whole.value.Value
        items = held if isinstance(held, list) else []
        if part := items[int(match[1]) : int(match[2] or match[1]) + 1]:
            reading = whole._replace(value=ua.Variant(part, whole.value.VariantType))
            return Point(None, VARIANT, lambda _: reading)
    raise StatusCodeError(StatusCodes.BadIndexRangeNoData)
