"""Define what all tables of the configuration have in common."""

import ipaddress
from pathlib import Path
from typing import Annotated, NamedTuple

from pydantic import AfterValidator, BaseModel, ConfigDict, PlainValidator, ValidationInfo


class Table(BaseModel):
    """This is an immutable table that refuses unknown keys.

    A validator's ValueError is shown after its key, so it should name the fix.
    """

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, hide_input_in_errors=True
    )


class Endpoint(NamedTuple):
    """This is a host with a TCP port."""

    host: str
    port: int  # 0 lets the system pick

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def is_loopback(self) -> bool:
        """Return whether only this PC can reach the host."""
        try:
            return ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return self.host == "localhost"


def parse_endpoint(text: object) -> Endpoint:
    """Return the endpoint that `HOST:PORT` names, or raise ValueError with the fix."""
    if isinstance(text, Endpoint):
        return text
    host, _, port = str(text).strip().rpartition(":")
    if not host or "/" in host or not port.isdecimal() or int(port) > 65535:
        raise ValueError('write a host and a port up to 65535, such as "127.0.0.1:9842"')
    return Endpoint(host.strip("[]"), int(port))


def path_from(folder: Path, path: Path) -> Path:
    """Return a path of the configuration as seen from its folder, or raise ValueError."""
    if "\0" in str(path):
        raise ValueError("a path cannot hold a NUL character; remove it")
    try:
        return folder / path.expanduser()
    except RuntimeError:
        raise ValueError(
            f"{path.parts[0][:50]} names the home folder of a user whom this PC does not know."
            " Write the whole path"
        ) from None


def _beside_the_file(path: Path, info: ValidationInfo) -> Path:
    return path_from(info.context["folder"] if info.context else Path(), path)


RelativePath = Annotated[Path, AfterValidator(_beside_the_file)]
Listen = Annotated[Endpoint, PlainValidator(parse_endpoint)]


class OutputConfig(Table):
    """This is the table of an output. Each gives `listen` a default, and adds its own keys."""

    listen: Listen
