"""Load the nodes of the core namespace and of our NodeSet through asyncua."""

import asyncio
import gc
from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

from asyncua import Server, ua
from asyncua.server.address_space import NodeData
from asyncua.ua import AttributeIds

from brakewatch.outputs.opcua.model.names import core_id
from brakewatch_nodeset import NODESET

HAS_SUBTYPE = core_id("HasSubtype")
HAS_TYPE_DEFINITION = core_id("HasTypeDefinition")
TO_CHILDREN = (core_id("HasComponent"), core_id("HasProperty"))
_READ_ONLY = {
    AttributeIds.AccessLevel: ua.Variant(ua.AccessLevel.CurrentRead.mask, ua.VariantType.Byte),
    AttributeIds.UserAccessLevel: ua.Variant(ua.AccessLevel.CurrentRead.mask, ua.VariantType.Byte),
    AttributeIds.WriteMask: ua.Variant(0, ua.VariantType.UInt32),
    AttributeIds.UserWriteMask: ua.Variant(0, ua.VariantType.UInt32),
}


class Reference(NamedTuple):
    """A reference links a declared node to another, by the target's node id."""

    type_id: ua.NodeId
    forward: bool
    target: ua.NodeId


class InstanceDeclaration(NamedTuple):
    """This holds the attributes and references of one node of the core or of our NodeSet."""

    node_class: ua.NodeClass
    browse_name: ua.QualifiedName
    type_definition: ua.NodeId
    attributes: Mapping[int, ua.Variant]
    references: tuple[Reference, ...]

    def related(self, type_id: ua.NodeId, *, forward: bool = True) -> Iterator[ua.NodeId]:
        """Yield the targets of this node's references of exactly this type and direction."""
        for reference in self.references:
            if reference.type_id == type_id and reference.forward == forward:
                yield reference.target


@cache
def declarations() -> Mapping[ua.NodeId, InstanceDeclaration]:
    """Return every declared node by its id.

    The first call blocks for seconds, and cannot be made from a running event loop.
    """
    # A collection over these many objects would hold up the poll for a tenth of a second.
    gc.disable()
    try:
        loaded = asyncio.run(_load())
        gc.freeze()
    finally:
        gc.enable()
    return loaded


def subtypes(type_id: ua.NodeId) -> set[ua.NodeId]:
    """Return the type and all its subtypes, at any depth."""
    return {type_id}.union(*map(subtypes, declarations()[type_id].related(HAS_SUBTYPE)))


def supertypes(type_id: ua.NodeId) -> Iterator[ua.NodeId]:
    """Yield the type and then its supertypes, nearest first."""
    yield type_id
    for parent in declarations()[type_id].related(HAS_SUBTYPE, forward=False):
        yield from supertypes(parent)


async def _load() -> dict[ua.NodeId, InstanceDeclaration]:
    importer = Server()  # never started
    await importer.init()
    await importer.import_xml(xmlstring=NODESET.read_text("utf-8"))
    space = importer.iserver.aspace
    # asyncua keeps some references at one end only, and clients browse from both.
    references: dict[ua.NodeId, dict[Reference, None]] = {node_id: {} for node_id in space.keys()}  # noqa: SIM118
    for node_id, own in references.items():
        for each in space[node_id].references:
            own[Reference(each.ReferenceTypeId, bool(each.IsForward), each.NodeId)] = None
    one_way = {HAS_TYPE_DEFINITION, core_id("HasModellingRule")}
    for node_id, own in references.items():
        for type_id, forward, target in list(own):
            if type_id not in one_way:
                references[target][Reference(type_id, not forward, node_id)] = None
    loaded = {
        node_id: _declaration(space[node_id], tuple(own)) for node_id, own in references.items()
    }
    for node_id in loaded:
        del space[node_id]  # one by one, so that no single step holds the GIL for long
    return loaded


def _declaration(node: NodeData, references: tuple[Reference, ...]) -> InstanceDeclaration:
    attributes: dict[int, ua.Variant] = {
        attribute: _READ_ONLY.get(attribute) or held.value.Value
        for attribute, held in node.attributes.items()
        if held.value is not None and held.value.Value is not None
    }
    declaration = InstanceDeclaration(
        ua.NodeClass(attributes[AttributeIds.NodeClass].Value),
        attributes[AttributeIds.BrowseName].Value,
        ua.NodeId(),
        attributes,
        references,
    )
    type_definition = next(declaration.related(HAS_TYPE_DEFINITION), declaration.type_definition)
    return declaration._replace(type_definition=type_definition)
