"""Decode a PLC's own structures, by the definitions that it serves (OPC 10000-6, 5.2.6 to 5.2.8).

The library would turn each definition into Python code, and register it for the whole process. Two
PLCs, or two downloads, may use one id for different structures, so we keep plain layouts instead.
"""

import math
import struct
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from asyncua import ua
from asyncua.common.utils import Buffer
from asyncua.ua.ua_binary import Primitives, struct_to_binary, unpack_uatype

from brakewatch.sources.opcua.session import ClientSession

_MAX_TYPES = 500  # that are looked up for one batch of nodes
_UNIONS = (ua.StructureType.Union, ua.StructureType.UnionWithSubtypedValues)
_WITH_SUBTYPES = (
    ua.StructureType.StructureWithSubtypedValues,
    ua.StructureType.UnionWithSubtypedValues,
)
_BUILT_IN = {ua.NodeId(kind.value): kind for kind in ua.VariantType if kind.value} | {
    ua.NodeId(ua.ObjectIds.Number): ua.VariantType.Variant,
    ua.NodeId(ua.ObjectIds.Integer): ua.VariantType.Variant,
    ua.NodeId(ua.ObjectIds.UInteger): ua.VariantType.Variant,
    ua.NodeId(ua.ObjectIds.Enumeration): ua.VariantType.Int32,
}


class _UndefinedTypeError(Exception):
    """The PLC does not say how a data type is encoded."""


class StructureMember(NamedTuple):
    """A member is one field of a structure."""

    name: str
    kind: "ua.VariantType | StructureLayout"
    dimensions: int  # 0 for a single value
    is_optional: bool


@dataclass(eq=False, slots=True)
class StructureLayout:
    """A layout lists the members of one structure, in the order of their encoding."""

    is_union: bool
    members: list[StructureMember] = field(default_factory=list)

    def decode(self, value: Any) -> dict[str, Any] | None:
        """Return the members of a value by name, or None if the value does not fit the layout."""
        # The library has already decoded the structures that the standard defines.
        is_raw = isinstance(value, ua.ExtensionObject)
        data = Buffer((value.Body or b"") if is_raw else struct_to_binary(value))
        try:
            members = self._read(data)
        except (ua.UaError, struct.error, ValueError, RecursionError):
            return None
        return None if data else members

    def _read(self, data: Buffer) -> dict[str, Any]:
        present = self.members
        if self.is_union:
            chosen = Primitives.UInt32.unpack(data)
            present = present[chosen - 1 : chosen]
        elif optional := [member.name for member in present if member.is_optional]:
            mask = Primitives.UInt32.unpack(data)
            absent = {name for bit, name in enumerate(optional) if not mask >> bit & 1}
            present = [member for member in present if member.name not in absent]
        values: dict[str, Any] = dict.fromkeys(member.name for member in self.members)
        for name, kind, dimensions, _ in present:
            values[name] = _read_array(kind, dimensions, data) if dimensions else _read(kind, data)
        return values


def _read(kind: ua.VariantType | StructureLayout, data: Buffer) -> Any:
    if isinstance(kind, StructureLayout):
        return kind._read(data)
    value = unpack_uatype(kind, data)
    return value.Value if isinstance(value, ua.Variant) else value


def _read_array(kind: ua.VariantType | StructureLayout, dimensions: int, data: Buffer) -> list[Any]:
    count, lengths = Primitives.Int32.unpack(data), []
    if dimensions > 1:  # a matrix starts with the list of its lengths
        lengths = [max(Primitives.Int32.unpack(data), 0) for _ in range(min(count, dimensions))]
        count = math.prod(lengths) if lengths else 0
    if count > len(data):
        raise ValueError("an array is longer than its structure")
    values = [_read(kind, data) for _ in range(count)]
    for length in reversed(lengths[1:] if values else []):
        values = [values[start : start + length] for start in range(0, len(values), length)]
    return values


class LayoutReader:
    """Read layouts from a PLC. Make a new reader after a while, since a download changes them."""

    def __init__(self, session: ClientSession) -> None:
        self._session = session
        self._kinds: dict[ua.NodeId, ua.VariantType | StructureLayout] = dict(_BUILT_IN)
        self._lookups = 0

    async def layout_of(self, node_id: ua.NodeId) -> StructureLayout | None:
        """Return the layout of a variable's structures, or None if the PLC defines none for it."""
        try:
            kind = await self._kind(await self._attribute(node_id, ua.AttributeIds.DataType))
        except (_UndefinedTypeError, ua.UaStatusCodeError, RecursionError):
            self._kinds = dict(_BUILT_IN)  # some are unfinished
            return None
        return kind if isinstance(kind, StructureLayout) else None

    async def _kind(self, type_id: Any) -> ua.VariantType | StructureLayout:
        if not isinstance(type_id, ua.NodeId):
            raise _UndefinedTypeError
        if type_id in self._kinds:
            return self._kinds[type_id]
        self._lookups += 1
        if self._lookups > _MAX_TYPES:
            raise _UndefinedTypeError
        definition = await self._attribute(type_id, ua.AttributeIds.DataTypeDefinition)
        is_abstract = await self._attribute(type_id, ua.AttributeIds.IsAbstract)
        if isinstance(definition, ua.StructureDefinition) and not is_abstract:
            return await self._layout(type_id, definition)
        kind = await self._kind(await self._supertype(type_id))
        if isinstance(kind, StructureLayout) or kind is ua.VariantType.ExtensionObject:
            if not is_abstract:
                raise _UndefinedTypeError  # a structure without a definition
            kind = ua.VariantType.ExtensionObject
        self._kinds[type_id] = kind
        return kind

    async def _layout(
        self, type_id: ua.NodeId, definition: ua.StructureDefinition
    ) -> StructureLayout:
        # Entered first, since a structure may hold an array of its own kind.
        self._kinds[type_id] = layout = StructureLayout(definition.StructureType in _UNIONS)
        has_options = definition.StructureType == ua.StructureType.StructureWithOptionalFields
        for member in definition.Fields or []:
            kind = await self._kind(member.DataType)
            if member.IsOptional and definition.StructureType in _WITH_SUBTYPES:
                # Here the flag means that a subtype may stand in, so the value names its type.
                is_structure = isinstance(kind, StructureLayout) or kind.name == "ExtensionObject"
                kind = ua.VariantType.ExtensionObject if is_structure else ua.VariantType.Variant
            is_optional = has_options and member.IsOptional
            dimensions = max(member.ValueRank, 0)
            layout.members.append(StructureMember(member.Name or "", kind, dimensions, is_optional))
        return layout

    async def _attribute(self, node_id: ua.NodeId, attribute: ua.AttributeIds) -> Any:
        (result,) = await self._session.read([node_id], attribute=attribute)
        return result.value

    async def _supertype(self, type_id: ua.NodeId) -> ua.NodeId | None:
        request = ua.BrowseRequest()
        request.Parameters.NodesToBrowse = [
            ua.BrowseDescription(
                NodeId=type_id,
                BrowseDirection=ua.BrowseDirection.Inverse,
                ReferenceTypeId=ua.NodeId(ua.ObjectIds.HasSubtype),
            )
        ]
        (result,) = (await self._session.call(request, ua.BrowseResponse)).Results
        parents = [reference.NodeId for reference in result.References or []]
        return ua.NodeId(parents[0].Identifier, parents[0].NamespaceIndex) if parents else None
