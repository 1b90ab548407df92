"""Serve the View service set, with which clients browse and follow browse paths."""

import itertools
import secrets
from collections.abc import Callable
from functools import cache

from asyncua import ua
from asyncua.ua import BrowseDirection, StatusCodes
from asyncua.ua.ua_binary import Primitives, nodeid_to_binary

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import StatusCodeError, array, localized_text, string, uint32
from brakewatch.outputs.opcua.model import names
from brakewatch.outputs.opcua.services.request import Request
from brakewatch.outputs.opcua.services.sessions import Session
from brakewatch.outputs.opcua.space.address_space import (
    HAS_NOTIFIER,
    AddressSpace,
    Edge,
    Node,
)
from brakewatch.outputs.opcua.space.declarations import declarations, subtypes

_HIERARCHICAL = names.core_id("HierarchicalReferences")
_NO_CONTINUATION = string(None)
_NO_REFERENCES = _NO_CONTINUATION + array([])
_WHOLE_PATH = uint32(2**32 - 1)
_MAX_PATH_ELEMENTS = 16


class Views:
    """This class answers the requests that explore the address space."""

    def __init__(self, space: AddressSpace) -> None:
        self._space = space

    async def browse(self, request: Request, session: Session) -> bytes:
        """Answer Browse with each node's references, and a continuation point if more remain."""
        if not request.take(ua.ViewDescription).ViewId.is_null():
            raise StatusCodeError(StatusCodes.BadViewIdUnknown)
        most = request.take(ua.UInt32)
        earlier = list(session.continuations)

        def browse_one(asked: ua.BrowseDescription) -> bytes:
            return self._page(session, asked, 0, most, earlier)

        return await request.results(ua.BrowseDescription, browse_one, _NO_REFERENCES)

    async def browse_next(self, request: Request, session: Session) -> bytes:
        """Answer BrowseNext by continuing from each continuation point, or by releasing it."""
        release = request.take(ua.Boolean)

        def go_on(continuation: bytes) -> bytes:
            if (rest := session.continuations.pop(continuation, None)) is None:
                raise StatusCodeError(StatusCodes.BadContinuationPointInvalid)
            return _NO_REFERENCES if release else self._page(session, *rest, [])

        return await request.results(ua.ByteString, go_on, _NO_REFERENCES)

    async def translate(self, request: Request, _session: Session) -> bytes:
        """Answer TranslateBrowsePathsToNodeIds with the nodes that each path leads to."""
        return await request.results(ua.BrowsePath, self._follow, array([]))

    async def register(self, request: Request, _session: Session) -> bytes:
        """Answer RegisterNodes with the same ids, as the server has no faster ones."""
        return array([nodeid_to_binary(node_id) async for node_id in request.operations(ua.NodeId)])

    async def unregister(self, request: Request, _session: Session) -> bytes:
        """Answer UnregisterNodes, for which there is nothing to release."""
        request.take_count()
        return b""

    def _page(
        self,
        session: Session,
        asked: ua.BrowseDescription,
        start: int,
        most: int,
        dispensable: list[bytes],
    ) -> bytes:
        if asked.BrowseDirection == BrowseDirection.Invalid:
            raise StatusCodeError(StatusCodes.BadBrowseDirectionInvalid)
        wanted = _wanted(asked.ReferenceTypeId, asked.IncludeSubtypes, asked.BrowseDirection)
        edges = (
            edge
            for edge in self._space.edges(self._space.find(asked.NodeId), wanted)
            if not asked.NodeClassMask or asked.NodeClassMask & edge.target.declaration.node_class
        )
        page = list(itertools.islice(edges, start, start + most if most else None))
        continuation = None
        if next(edges, None) is not None:
            kept = session.continuations
            if len(kept) >= limits.MAX_CONTINUATION_POINTS:
                if not dispensable:  # Part 4, 7.9: those of earlier requests give way
                    raise StatusCodeError(StatusCodes.BadNoContinuationPoints)
                kept.pop(dispensable.pop(0), None)
            continuation = secrets.token_bytes(8)
            kept[continuation] = asked, start + most, most
        return string(continuation) + array([_describe(edge) for edge in page])

    def _follow(self, path: ua.BrowsePath) -> bytes:
        nodes = [self._space.find(path.StartingNode)]
        if not path.RelativePath.Elements:
            raise StatusCodeError(StatusCodes.BadNothingToDo)
        if len(path.RelativePath.Elements) > _MAX_PATH_ELEMENTS:
            raise StatusCodeError(StatusCodes.BadQueryTooComplex)
        for step in path.RelativePath.Elements:
            if not step.TargetName.Name:
                raise StatusCodeError(StatusCodes.BadBrowseNameInvalid)
            nodes = self._step(nodes, step)
        if not nodes:
            raise StatusCodeError(StatusCodes.BadNoMatch)
        return array([nodeid_to_binary(node.node_id) + _WHOLE_PATH for node in nodes])

    def _step(self, nodes: list[Node], step: ua.RelativePathElement) -> list[Node]:
        direction = BrowseDirection.Inverse if step.IsInverse else BrowseDirection.Forward
        wanted = _wanted(step.ReferenceTypeId, step.IncludeSubtypes, direction)
        reached = {
            edge.target.node_id: edge.target
            for node in nodes
            for edge in self._space.edges(node, wanted, step.TargetName.Name)
            if edge.target.browse_name == step.TargetName
        }
        return list(reached.values())


def _wanted(
    type_id: ua.NodeId, with_subtypes: object, direction: BrowseDirection
) -> Callable[[ua.NodeId, bool], bool]:
    unwanted_way = {BrowseDirection.Forward: False, BrowseDirection.Inverse: True}.get(direction)
    if type_id.is_null():
        return lambda _, forward: forward is not unwanted_way
    declared = declarations().get(type_id)
    if declared is None or declared.node_class != ua.NodeClass.ReferenceType:
        raise StatusCodeError(StatusCodes.BadReferenceTypeIdInvalid)
    type_ids = _with_subtypes(type_id) if with_subtypes else {type_id}
    return lambda each, forward: forward is not unwanted_way and each in type_ids


@cache
def _with_subtypes(type_id: ua.NodeId) -> set[ua.NodeId]:
    # Every notifier is also organized by a folder. A SCADA that walks the hierarchy to import
    # tags would otherwise get each brake more than once.
    return subtypes(type_id) - ({HAS_NOTIFIER} if type_id == _HIERARCHICAL else set())


def _describe(edge: Edge) -> bytes:
    """Encode an edge as a ReferenceDescription."""
    target = edge.target
    browse_name = target.browse_name
    return b"".join(
        (
            nodeid_to_binary(edge.type_id),
            bytes((edge.forward,)),
            nodeid_to_binary(target.node_id),
            Primitives.UInt16.pack(browse_name.NamespaceIndex) + string(browse_name.Name),
            localized_text(browse_name.Name),
            uint32(target.declaration.node_class),
            nodeid_to_binary(target.declaration.type_definition),
        )
    )
