"""Find the number that a signal names in a node's value, or say why there is none."""

import math
from collections.abc import Sequence
from dataclasses import is_dataclass
from typing import Any, NamedTuple

from asyncua import ua

from brakewatch.config.node_address import NodePart
from brakewatch.sources.opcua.messages import DataChange
from brakewatch.sources.opcua.structures import StructureLayout
from brakewatch_models.errors import suggest

_NOT_GOOD = 0xC000_0000  # the severity bits of a status code: Uncertain or Bad
_NUMBERS = frozenset({bool, int, float})
NO_LAYOUT = "the PLC does not define its structure; name the member's own node"
WRONG_LAYOUT = "its value does not fit the PLC's definition of the structure"


class NodeReading(NamedTuple):
    """A reading is an unscaled value, or None with the reason why there is none."""

    raw: float | None
    problem: str = ""


class _NoNumberError(Exception):
    """A value has no number where a signal names one. The error's text is for the user."""


def readings_of(
    change: DataChange, parts: Sequence[NodePart | None], layout: StructureLayout | None = None
) -> list[NodeReading]:
    """Return a reading of each part of a value, in which None stands for the whole value.

    Only a finite number or a Boolean of Good status counts.
    """
    value, status = change[0], change[1]
    if status & _NOT_GOOD:
        return [NodeReading(None, ua.StatusCode(status & 0xFFFF_0000).name)] * len(parts)
    if type(value) in _NUMBERS and math.isfinite(value) and not any(parts):
        return [NodeReading(value)] * len(parts)
    finder = _PartFinder(value, layout)
    return [finder.reading(part or NodePart()) for part in parts]


class _PartFinder:
    def __init__(self, value: Any, layout: StructureLayout | None) -> None:
        self._value = value
        self._layout = layout
        self._decoded: dict[int, dict[str, Any] | None] = {}  # since signals share structures

    def reading(self, part: NodePart) -> NodeReading:
        value, layout = self._value, self._layout
        steps = (
            part.element + part.member if isinstance(value, list) else part.member + part.element
        )
        try:
            for step in steps:
                if value is None:
                    break
                if isinstance(step, str):
                    # The node's layout says nothing of a member whose type is left open.
                    value, layout = self._member(value, step, layout), None
                else:
                    value = _at(value, step)
            return NodeReading(_number(value))
        except _NoNumberError as error:
            return NodeReading(None, str(error))

    def _member(self, value: Any, name: str, layout: StructureLayout | None) -> Any:
        if isinstance(value, list):
            raise _NoNumberError("it is an array; name one element with index")
        if not _is_structure(value):
            raise _NoNumberError(f"it is no structure, so it has no member {name!r}")
        members = value if isinstance(value, dict) else self._decode(value, layout)
        if name not in members:
            raise _NoNumberError(f"it has no member {name!r}. {suggest(name, members)}".rstrip("."))
        return members[name]

    def _decode(self, value: Any, layout: StructureLayout | None) -> dict[str, Any]:
        if layout is None:
            raise _NoNumberError(NO_LAYOUT)
        if id(value) not in self._decoded:
            self._decoded[id(value)] = layout.decode(value)
        if (members := self._decoded[id(value)]) is None:
            raise _NoNumberError(WRONG_LAYOUT)
        return members


def _at(value: Any, index: int) -> Any:
    if not isinstance(value, list | bytes):  # many PLCs serve an array of bytes as a ByteString
        raise _NoNumberError("it is no array, or has fewer dimensions; remove the index")
    if index >= len(value):
        raise _NoNumberError(f"it has no element {index}, but {len(value)}, counted from 0")
    return value[index]


def _number(value: Any) -> float:
    if value is None:
        raise _NoNumberError("it has no value")
    if isinstance(value, list | bytes):
        raise _NoNumberError("it is an array; name one element with index")
    if _is_structure(value):
        raise _NoNumberError("it is a structure; name one of its members with member")
    if not isinstance(value, int | float):
        kind = ua.Variant(value).VariantType.name
        raise _NoNumberError(f"it is of type {kind}; name a node that holds a number or a Boolean")
    if not math.isfinite(value):
        raise _NoNumberError(f"its value is {value}")
    return value


def _is_structure(value: Any) -> bool:
    is_standard = is_dataclass(value) and type(value) in ua.typeid_by_extension_objects
    return is_standard or isinstance(value, dict | ua.ExtensionObject)
