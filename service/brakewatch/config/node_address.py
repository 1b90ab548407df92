"""Parses an OPC UA node id (OPC 10000-6, 5.3.1.10 and 11), without importing the stack."""

import base64
import re
from typing import NamedTuple
from urllib.parse import unquote
from uuid import UUID

_FORM = re.compile(
    r"(?:ns=(?P<index>[0-9]{1,5});|nsu=(?P<uri>[^;]+);)?(?P<kind>[isgb])=(?P<identifier>.+)"
)
_MAX_CHARACTERS = 4096
_FIX = 'write a node id such as "nsu=urn:plc;s=Hoist.Cmd" or "ns=3;i=1001"'


class NodeAddress(NamedTuple):
    """This is a parsed node id, whose namespace may still have to be looked up."""

    namespace: int | str  # an index, or a URI to look up on the PLC
    identifier: int | str | UUID | bytes


def parse_node(text: str) -> NodeAddress:
    """Return the node that a text such as `ns=3;i=1001` names, or raise ValueError with the fix."""
    match = _FORM.fullmatch(text)
    if not match or len(text) > _MAX_CHARACTERS or not text.isprintable():
        raise ValueError(_FIX)
    index = int(match["index"] or 0)
    if index > 0xFFFF:
        raise ValueError(f"a namespace index is 65535 at most; {_FIX}")
    return NodeAddress(match["uri"] or index, _identifier(match["kind"], match["identifier"]))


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
