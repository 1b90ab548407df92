"""Parse an OPC UA node id (OPC 10000-6, 5.3.1.10 and 11), and the path to a part of its value.

It does not import the stack.
"""

import base64
import re
from typing import NamedTuple
from urllib.parse import unquote
from uuid import UUID

_FORM = re.compile(
    r"(?:ns=(?P<index>[0-9]{1,5});|nsu=(?P<uri>[^;]+);)?(?P<kind>[isgb])=(?P<identifier>.+)"
)
_MEMBER_NAME = r'"[^"]+"|[^".\[\]]+'
_MEMBER = rf"(?:{_MEMBER_NAME})(?:\[[0-9]{{1,9}}(?:, ?[0-9]{{1,9}})*\])*"
_MEMBER_PATH = re.compile(rf"{_MEMBER}(?:\.{_MEMBER})*")
_MEMBER_STEP = re.compile(rf"\[(?P<indexes>[^]]+)\]|(?P<name>{_MEMBER_NAME})")
_MAX_CHARACTERS = 4096
_FIX = 'write a node id such as "nsu=urn:plc;s=Hoist.Cmd" or "ns=3;i=1001"'


class NodeAddress(NamedTuple):
    """This is a parsed node id, whose namespace may still have to be looked up."""

    namespace: int | str  # an index, or a URI to look up on the PLC
    identifier: int | str | UUID | bytes


class NodePart(NamedTuple):
    """This is the part of a node's value that holds a signal.

    The element is one of the node if that is an array, and otherwise one of the member.
    """

    element: tuple[int, ...] = ()  # an index for each dimension
    member: tuple[str | int, ...] = ()  # names, and the indexes of arrays on the way


def parse_node(text: str) -> NodeAddress:
    """Return the node that a text such as `ns=3;i=1001` names, or raise ValueError with the fix."""
    match = _FORM.fullmatch(text)
    if not match or len(text) > _MAX_CHARACTERS or not text.isprintable():
        raise ValueError(_FIX)
    index = int(match["index"] or 0)
    if index > 0xFFFF:
        raise ValueError(f"a namespace index is 65535 at most; {_FIX}")
    return NodeAddress(match["uri"] or index, _identifier(match["kind"], match["identifier"]))


def parse_member(text: str) -> tuple[str | int, ...]:
    """Return the steps of a path such as `Axes[2].Speed`, or raise ValueError with the fix."""
    if len(text) > _MAX_CHARACTERS or not text.isprintable() or not _MEMBER_PATH.fullmatch(text):
        raise ValueError('write a name or a path, such as "Speed" or "Axes[2].Status.Speed"')
    steps: list[str | int] = []
    for step in _MEMBER_STEP.finditer(text):
        steps += [step["name"].strip('"')] if step["name"] else map(int, step["indexes"].split(","))
    return tuple(steps)


def find_namespace(uri: str, namespaces: list[str]) -> int | None:
    """Return the index of a URI among a server's namespaces, or None.

    In a node id, a URI's ; and % are percent-encoded, though not every tool does so.
    """
    return next(
        (namespaces.index(form) for form in (uri, unquote(uri)) if form in namespaces), None
    )


def _identifier(kind: str, text: str) -> int | str | UUID | bytes:
    if kind == "s":
        return text
    if kind == "i":
        if not re.fullmatch(r"[0-9]{1,10}", text) or int(text) > 0xFFFF_FFFF:
            raise ValueError("i= takes a whole number up to 4294967295; for a name, write s=")
        return int(text)
    try:
        return UUID(text) if kind == "g" else base64.b64decode(text, validate=True)
    except ValueError:
        wanted = "a GUID" if kind == "g" else "Base64"
        raise ValueError(f"{kind}= takes {wanted}; for a name, write s=") from None
