"""Find nodes, their references and their values, as the latest snapshot has them."""

import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from asyncua import ua
from asyncua.ua import AttributeIds, StatusCodes

from brakewatch.outputs.feed import Feed
from brakewatch.outputs.opcua.encoding import GOOD, VARIANT, DataType, Reading, StatusCodeError
from brakewatch.outputs.opcua.model import names
from brakewatch.outputs.opcua.model.names import core_id, instance_id
from brakewatch.outputs.opcua.model.variables import ServiceStatus
from brakewatch.outputs.opcua.space.declarations import (
    HAS_TYPE_DEFINITION,
    TO_CHILDREN,
    InstanceDeclaration,
    Reference,
    declarations,
)
from brakewatch.outputs.opcua.space.server_object import server_values
from brakewatch.outputs.opcua.space.templates import (
    Member,
    Template,
    brake_template,
    service_template,
)
from brakewatch.snapshot import SERVICE
from brakewatch_models.status import BrakeStatus

ORGANIZES = core_id("Organizes")
HAS_NOTIFIER = core_id("HasNotifier")
_OBJECTS = core_id("ObjectsFolder")
_MAX_IDENTIFIER_CHARACTERS = 200


class Node(NamedTuple):
    """A node is made on demand from its declaration, and from its owner if it has one."""

    node_id: ua.NodeId
    declaration: InstanceDeclaration
    owner: str | None = None  # a brake's name or SERVICE, if this is one of their nodes
    member: Member | None = None

    @property
    def browse_name(self) -> ua.QualifiedName:
        """Return the declared browse name, or the owner's name for the owner's own object."""
        if self.member is None or self.member.path:
            return self.declaration.browse_name
        return ua.QualifiedName(self.owner or names.SERVICE_NAME, names.NAMESPACE_INDEX)


class Edge(NamedTuple):
    """An edge is a reference whose target has been resolved to a node."""

    type_id: ua.NodeId
    forward: bool
    target: Node


class Point(NamedTuple):
    """A point is one attribute of one node, resolved once so that it is cheap to read again."""

    owner: str | None  # whose status it follows from, if anyone's
    data_type: DataType
    sample: Callable[[Any], Reading]  # from that status
    basis: Callable[[Any], object] | None = None  # see Variable


class AddressSpace:
    """The address space serves the fixed nodes, and makes each brake's from a template."""

    def __init__(self, feed: Feed, application_uri: str) -> None:
        """Load the declarations. The first load blocks for seconds, so a loop uses a thread."""
        self._feed = feed
        self._declarations = declarations()
        self._brake_template = brake_template()
        self._service_template = service_template()
        self._server_values = server_values(application_uri, self.is_fresh)
        self._valueless = set(_valueless_variables(_OBJECTS))

    def is_fresh(self) -> bool:
        """Return whether the latest snapshot is recent enough to be served as current."""
        return self._feed.snapshot.is_fresh(time.monotonic())

    def status(self, owner: str) -> BrakeStatus | ServiceStatus | None:
        """Return the latest status of a brake or of the service, or None for an unknown brake."""
        snapshot = self._feed.snapshot
        if owner == SERVICE:
            return ServiceStatus(snapshot.unix_s, snapshot.service_alarms, snapshot.simulated)
        return snapshot.brakes.get(owner)

    def find(self, node_id: ua.NodeId) -> Node:
        """Return the node with this id. Raises StatusCodeError if there is none."""
        if (declaration := self._declarations.get(node_id)) is not None:
            return Node(node_id, declaration)
        identifier = node_id.Identifier
        if (
            node_id.NamespaceIndex == names.NAMESPACE_INDEX
            and isinstance(identifier, str)
            and (found := self._locate(identifier))
        ):
            owner, member = found
            return Node(node_id, member.declaration, owner, member)
        raise StatusCodeError(StatusCodes.BadNodeIdUnknown)

    def is_hidden(self, brake_name: str) -> bool:
        """Return whether another brake's node has this brake's id.

        A brake named `hoist.State` cannot have that node id while there is a `hoist`.
        """
        found = self._locate(brake_name) if "." in brake_name else None
        return found is not None and found[0] != brake_name

    def relative(self, node: Node, path: str) -> Node | None:
        """Return the same owner's node at a dotted path below this one, or None."""
        if node.owner is None or node.member is None:
            return None
        full_path = f"{node.member.path}.{path}" if node.member.path else path
        if full_path not in self._template(node.owner):
            return None
        return self._instance(node.owner, full_path)

    def edges(
        self, node: Node, wanted: Callable[[ua.NodeId, bool], bool], name: str | None = None
    ) -> Iterator[Edge]:
        """Yield the node's references for whose type and direction `wanted` holds.

        With a name, brakes that have another are left out, which spares a walk over all of them.
        """
        fixed: Iterable[Reference] = node.declaration.references
        if node.owner is None or node.member is None:
            for type_id in (ORGANIZES, HAS_NOTIFIER):
                if wanted(type_id, True):
                    for owner in self._owners_below(node.node_id, type_id, name):
                        yield Edge(type_id, True, self._instance(owner, ""))
        else:
            fixed = _fixed_references(node.owner, node.member)
            for type_id, forward, path in node.member.links:
                if wanted(type_id, forward):
                    yield Edge(type_id, forward, self._instance(node.owner, path))
        for type_id, forward, target in fixed:
            if wanted(type_id, forward):
                yield Edge(type_id, forward, self.find(target))

    def point(self, node: Node, attribute: int) -> Point:
        """Return the point that reads a node's attribute. Raises StatusCodeError if it has none."""
        if attribute != AttributeIds.Value:
            reading = Reading(GOOD, _attribute(node, attribute))
            return Point(None, VARIANT, lambda _: reading)
        if node.member is not None and node.member.sample is not None:
            return Point(node.owner, node.member.data_type, node.member.sample, node.member.basis)
        if (current := self._server_values.get(node.node_id)) is not None:
            return Point(None, VARIANT, lambda _: Reading(GOOD, current(), time.time()))
        reading = Reading(GOOD, _attribute(node, attribute), time.time())
        if node.node_id in self._valueless:  # the core declares them for features that we lack
            reading = Reading(StatusCodes.BadNotSupported)
        return Point(None, VARIANT, lambda _: reading)

    def read(self, point: Point) -> Reading:
        """Return a point's reading, which is Bad if its brake is gone or its status is stale."""
        if point.owner is None:
            return point.sample(None)
        if (status := self.status(point.owner)) is None:
            return Reading(StatusCodes.BadNodeIdUnknown)
        if not self.is_fresh():
            return Reading(StatusCodes.BadOutOfService, None, status.unix_s)
        return point.sample(status)

    def _template(self, owner: str) -> Template:
        return self._service_template if owner == SERVICE else self._brake_template

    def _instance(self, owner: str, path: str) -> Node:
        member = self._template(owner)[path]
        return Node(instance_id(owner, path), member.declaration, owner, member)

    def _locate(self, identifier: str) -> tuple[str, Member] | None:
        """Return the owner and the member that an identifier names, or None.

        A brake's name may hold dots too, so each dot is tried as the end of the name.
        """
        if len(identifier) > _MAX_IDENTIFIER_CHARACTERS:
            return None
        brakes = self._feed.snapshot.brakes
        parts = identifier.split(".")
        for count in range(1, len(parts) + 1):
            root, path = ".".join(parts[:count]), ".".join(parts[count:])
            if (root in brakes or root == names.SERVICE_ID) and (path or count == len(parts)):
                owner = SERVICE if root == names.SERVICE_ID else root
                if (member := self._template(owner).get(path)) is not None:
                    return owner, member
        return None

    def _owners_below(self, node_id: ua.NodeId, type_id: ua.NodeId, name: str | None) -> list[str]:
        if node_id != names.BRAKES:
            return [SERVICE] if node_id == _parent(SERVICE, type_id) else []
        brakes = self._feed.snapshot.brakes
        named = brakes if name is None else brakes.keys() & {name}
        return [each for each in named if not self.is_hidden(each)]


def _valueless_variables(node_id: ua.NodeId) -> Iterator[ua.NodeId]:
    """Yield the variables at or below a fixed object whose declaration has no value."""
    declaration = declarations()[node_id]
    value = declaration.attributes.get(AttributeIds.Value)
    if value is not None and value.Value is None:
        yield node_id
    for type_id, forward, child in declaration.references:
        if forward and type_id in (ORGANIZES, *TO_CHILDREN):
            yield from _valueless_variables(child)


def _fixed_references(owner: str, member: Member) -> Iterator[Reference]:
    """Yield the references from a brake's node to nodes that are not the brake's."""
    if not member.declaration.type_definition.is_null():
        yield Reference(HAS_TYPE_DEFINITION, True, member.declaration.type_definition)
    if not member.path:
        for type_id in (ORGANIZES, HAS_NOTIFIER):
            yield Reference(type_id, False, _parent(owner, type_id))


def _parent(owner: str, type_id: ua.NodeId) -> ua.NodeId:
    if owner != SERVICE:
        return names.BRAKES
    return _OBJECTS if type_id == ORGANIZES else names.SERVER


def _attribute(node: Node, attribute: int) -> ua.Variant:
    if attribute == AttributeIds.NodeId:
        return ua.Variant(node.node_id, ua.VariantType.NodeId)
    if attribute == AttributeIds.BrowseName:
        return ua.Variant(node.browse_name)
    if attribute == AttributeIds.DisplayName:
        return ua.Variant(ua.LocalizedText(node.browse_name.Name))
    if (variant := node.declaration.attributes.get(attribute)) is None:
        raise StatusCodeError(StatusCodes.BadAttributeIdInvalid)
    return variant
