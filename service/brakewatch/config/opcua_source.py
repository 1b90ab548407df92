"""Define an OPC UA source's table, and the signals that are read from one."""

import re
from typing import Literal, Self
from urllib.parse import urlsplit

from pydantic import Field, SecretStr, field_validator, model_validator

from brakewatch.config.node_address import NodePart, parse_member, parse_node
from brakewatch.config.source_table import SourceConfig, Wire
from brakewatch.config.table import RelativePath

SCHEMES = ("opc.tcp",)
_DEFAULT_PORT = 4840

Security = Literal["sign_and_encrypt", "sign", "none"]


class OpcUaSourceConfig(SourceConfig):
    """This is the [sources.NAME] table of a PLC's OPC UA server."""

    security: Security = "sign_and_encrypt"
    username: str | None = Field(None, min_length=1)
    password: SecretStr | None = None
    password_file: RelativePath | None = None
    user_certificate: RelativePath | None = None
    user_key: RelativePath | None = None

    @field_validator("url")
    @classmethod
    def _names_a_server(cls, url: str) -> str:
        # No message repeats the URL, nor the parser's own error: either may hold a password.
        if "@" in url:
            raise ValueError("take the user out of the URL, and set username and password instead")
        fix = 'write a host and a port up to 65535, such as "opc.tcp://192.168.0.10:4840"'
        try:
            parts = urlsplit(url.strip())
            port = parts.port
            host = (parts.hostname or "").encode("idna")
        except ValueError:
            raise ValueError(fix) from None
        if parts.scheme not in SCHEMES or not host or b" " in host or port == 0:
            raise ValueError(fix)
        if port is None:
            parts = parts._replace(netloc=f"{parts.netloc.removesuffix(':')}:{_DEFAULT_PORT}")
        return parts.geturl()

    @model_validator(mode="after")
    def _signs_in_one_way(self) -> Self:
        has_password = self.password is not None or self.password_file is not None
        if self.password is not None and self.password_file is not None:
            raise ValueError("set password or password_file, not both")
        if (self.user_certificate is None) != (self.user_key is None):
            raise ValueError("set user_certificate and user_key together")
        if self.username and self.user_certificate:
            raise ValueError("set username or user_certificate, not both")
        if has_password and not (self.username or self.user_key):
            raise ValueError("a password needs a username; add one")
        return self


class OpcUaSignal(Wire):
    """This says which node of an OPC UA server holds a signal."""

    node: str
    index: tuple[int, ...] = ()
    member: str | None = None

    @field_validator("node")
    @classmethod
    def _is_a_node_id(cls, node: str) -> str:
        parse_node(node.strip())
        return node.strip()

    @field_validator("index", mode="before")
    @classmethod
    def _names_an_element(cls, index: object) -> tuple[int, ...]:
        numbers = tuple(index) if isinstance(index, list | tuple) else (index,)
        # The environment gives every number as text.
        if not all(re.fullmatch(r"[0-9]{1,9}", str(number)) for number in numbers):
            raise ValueError(
                "write a whole number, counted from 0, or one for each dimension, such as [1, 2]"
            )
        return tuple(int(str(number)) for number in numbers)

    @field_validator("member")
    @classmethod
    def _is_a_member_path(cls, member: str | None) -> str | None:
        if member is not None:
            parse_member(member := member.strip())
        return member

    @property
    def part(self) -> NodePart | None:
        """Return the part of the node's value that holds the signal, or None for the whole."""
        member = parse_member(self.member) if self.member else ()
        return NodePart(self.index, member) if self.index or member else None

    @property
    def label(self) -> str:
        """Return the node with its index and member, as people read it."""
        index = f" index {','.join(map(str, self.index))}" if self.index else ""
        return self.node + index + (f" member {self.member}" if self.member else "")

    @property
    def place(self) -> str:
        """Return the node, its part and the bit, by which the ledger recognises a renamed brake."""
        return f"{self.label}/{self.bit}"
