"""Tell which fields the event types declare, whether or not our events fill them."""

from collections.abc import Iterable, Mapping
from functools import cache

from asyncua import ua

from brakewatch.outputs.opcua.model.names import core_id
from brakewatch.outputs.opcua.space.declarations import (
    TO_CHILDREN,
    declarations,
    subtypes,
    supertypes,
)


def is_event_field(browse_names: Iterable[str]) -> bool:
    """Return whether any event type, of the core or our own, has a field at this browse path."""
    nodes = _event_types()
    for name in browse_names:
        nodes = _children(nodes).get(name, frozenset())
    return bool(nodes)


@cache
def _event_types() -> frozenset[ua.NodeId]:
    return frozenset(subtypes(core_id("BaseEventType")))


@cache
def _children(parents: frozenset[ua.NodeId]) -> Mapping[str, frozenset[ua.NodeId]]:
    """Return the children of these nodes and of their types, by browse name."""
    declared = declarations()
    types = {declared[parent].type_definition for parent in parents} & declared.keys()
    children: dict[str, frozenset[ua.NodeId]] = {}
    for parent in parents.union(*map(supertypes, types)):
        for reference_type, forward, child in declared[parent].references:
            if forward and reference_type in TO_CHILDREN:
                name = declared[child].browse_name.Name
                children[name] = children.get(name, frozenset()) | {child}
    return children
