"""List every kind of live source and every output. A new one needs one entry here.

Their code is named as "module:name" and imported on first use. So the configuration depends on no
layer above it, and a Modbus plant is spared asyncua, which takes a second and 50 MB to import.
"""

from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from brakewatch.config import modbus_source, opcua_source
from brakewatch.config.http import HttpConfig
from brakewatch.config.opcua_server import OpcUaServerConfig
from brakewatch.config.source_table import SourceConfig, Wire
from brakewatch.config.status_block import StatusBlockConfig
from brakewatch.config.table import OutputConfig


@dataclass(frozen=True, kw_only=True)
class SourceKind:
    """This describes one protocol from which signals can be read."""

    schemes: tuple[str, ...]  # with which its URLs begin
    table: type[SourceConfig]
    wire: type[Wire]
    wire_key: str  # the key by which a signal is known to be of this kind
    wire_key_in_words: str
    source: str  # a `Source`, made of (name, table)
    probe: str  # for `check --connect`: takes (name, table, wiring, brakes, seconds)
    needs_data_dir: bool = False  # then both also take `data_dir`
    start_grace_s: float = 0.0  # more time for its first sample, before that counts as lost

    def call(self, code: str, *arguments: object, data_dir: Path) -> Any:
        """Import this kind's `source` or `probe`, call it, and return the result."""
        more = {"data_dir": data_dir} if self.needs_data_dir else {}
        return resolve_name(code)(*arguments, **more)


@dataclass(frozen=True)
class OutputKind:
    """This describes one server that publishes the brakes' status."""

    table: type[OutputConfig]
    serve: str  # as `outputs/context.py` describes it
    is_always_on: bool = False  # otherwise it runs only where the file has its table


# A faulty source or signal that fits no kind is checked as one of the first.
SOURCE_KINDS = [
    SourceKind(
        schemes=modbus_source.SCHEMES,
        table=modbus_source.ModbusSourceConfig,
        wire=modbus_source.ModbusSignal,
        wire_key="address",
        wire_key_in_words="an address",
        source="brakewatch.sources.modbus.source:ModbusSource",
        probe="brakewatch.sources.modbus.probe:probe",
    ),
    SourceKind(
        schemes=opcua_source.SCHEMES,
        table=opcua_source.OpcUaSourceConfig,
        wire=opcua_source.OpcUaSignal,
        wire_key="node",
        wire_key_in_words="a node",
        source="brakewatch.sources.opcua.source:OpcUaSource",
        probe="brakewatch.sources.opcua.probe:probe",
        needs_data_dir=True,  # for its certificates
        start_grace_s=5.0,  # for the first handshake and subscription
    ),
]

# By their table in the file. They start in this order, so the slowest to import comes last.
OUTPUT_KINDS = {
    "http": OutputKind(HttpConfig, "brakewatch.outputs.web.server:serve", is_always_on=True),
    "modbus_server": OutputKind(StatusBlockConfig, "brakewatch.outputs.status_block.server:serve"),
    "opcua": OutputKind(OpcUaServerConfig, "brakewatch.outputs.opcua.server:serve"),
}


def kind_of(source: SourceConfig) -> SourceKind:
    """Return the kind of source that a table configures."""
    return next(kind for kind in SOURCE_KINDS if isinstance(source, kind.table))
