"""Write the configuration that supervises a simulated plant."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from brakewatch.config.http import HttpConfig
from brakewatch.config.opcua_server import OpcUaServerConfig
from brakewatch.config.status_block import StatusBlockConfig
from brakewatch.config.table import Endpoint
from brakewatch.simulator.registers import register_count, signal_tables
from brakewatch.simulator.rigs import Rig
from brakewatch_models.signals import Signal

_HEADING = "# A simulated plant. Remove this line to keep the simulator from writing here again."
MODBUS_SOURCE = "plc1"
OPCUA_SOURCE = "plc2"
USUAL_OUTPUTS = {
    "http": HttpConfig().listen,
    "opcua": OpcUaServerConfig().listen,
    "modbus_server": StatusBlockConfig().listen,
}


class PlcAddresses(NamedTuple):
    """These are the addresses on which the simulated PLCs listen."""

    modbus: Endpoint
    opcua: Endpoint | None = None  # without it, every brake is read over Modbus


def configuration(
    rigs: Sequence[Rig],
    plcs: PlcAddresses,
    outputs: Mapping[str, Endpoint],
    *,
    data_dir: str,
    poll_ms: float = 20,
) -> str:
    """Return the TOML text of a configuration that supervises these rigs.

    `outputs` gives where the daemon listens, by the name of each output's table.
    """
    tables = [_HEADING, f"data_dir = {_toml(data_dir)}"]
    tables += [_table(name, {"listen": str(listen)}) for name, listen in outputs.items()]
    modbus = {"url": f"modbus+tcp://{plcs.modbus}", "poll_ms": poll_ms}
    tables.append(_table(f"sources.{MODBUS_SOURCE}", modbus))
    if plcs.opcua:
        opcua = {"url": f"opc.tcp://{plcs.opcua}", "poll_ms": poll_ms, "security": "none"}
        tables.append(_table(f"sources.{OPCUA_SOURCE}", opcua))
    first_register = 0
    for rig in rigs:
        source, signals = MODBUS_SOURCE, signal_tables(rig.signals, first_register)
        if rig.over_opcua and plcs.opcua:
            from brakewatch.simulator.opcua_plc import node_id  # slow to import

            source = OPCUA_SOURCE
            signals = {signal: {"node": node_id(rig.name, signal)} for signal in signals}
        tables.append(brake_tables(rig.name, {**rig.keys, "source": source}, signals))
        first_register += register_count(rig.signals)
    return "\n\n".join(tables) + "\n"


def is_generated(path: Path) -> bool:
    """Return whether the simulator wrote this file, and so may overwrite it."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(_HEADING)) == _HEADING.encode()


def brake_tables(name: str, keys: Mapping[str, object], signals: Mapping[Signal, object]) -> str:
    """Return the TOML text of one brake's table and the table of its signals."""
    wiring = {signal.value: table for signal, table in signals.items()}
    return f"{_table(f'brakes.{name}', keys)}\n\n{_table(f'brakes.{name}.signals', wiring)}"


def _table(name: str, keys: Mapping[str, object]) -> str:
    return "\n".join([f"[{name}]", *(f"{key} = {_toml(value)}" for key, value in keys.items())])


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{key} = {_toml(inner)}' for key, inner in value.items())} }}"
    return json.dumps(value, ensure_ascii=False)
