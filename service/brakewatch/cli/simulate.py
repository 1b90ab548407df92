"""Provide `brakewatch simulate`, which runs the simulated plant without a daemon."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from brakewatch.cli.demo_options import Seconds, until_interrupted
from brakewatch.cli.printing import console
from brakewatch_models.errors import InputError

if TYPE_CHECKING:
    from brakewatch.config.table import Endpoint


def simulate(
    modbus: Annotated[
        str, typer.Option(metavar="HOST:PORT", help="Where to serve Modbus TCP.")
    ] = "127.0.0.1:1502",
    opcua: Annotated[
        str, typer.Option(metavar="HOST:PORT", help="Where to serve OPC UA, or off.")
    ] = "127.0.0.1:4841",
    write_config: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the configuration here, and do not print it."),
    ] = None,
    seconds: Seconds = None,
) -> None:
    """Run a simulated plant of four brakes, and give the configuration that supervises it."""
    import asyncio

    if write_config:
        _require_writable(write_config)
    modbus_at = _address("--modbus", modbus)
    opcua_at = None if opcua == "off" else _address("--opcua", opcua)
    with until_interrupted():
        asyncio.run(_serve(modbus_at, opcua_at, write_config, seconds))


def _address(option: str, text: str) -> "Endpoint":
    from brakewatch.config.table import parse_endpoint

    try:
        text.encode("idna")
        return parse_endpoint(text)
    except ValueError:
        raise InputError(
            f"{option}: write a host and a port up to 65535, such as 127.0.0.1:1502."
        ) from None


def _require_writable(path: Path) -> None:
    from brakewatch.simulator.configuration import is_generated

    if not path.parent.is_dir():
        raise InputError(f"--write-config: there is no folder {path.parent}. Make it first.")
    if path.exists() and not is_generated(path):
        raise InputError(
            f"--write-config: {path} exists, and is not the simulator's. Name another."
        )


async def _serve(
    modbus: "Endpoint", opcua: "Endpoint | None", config_path: Path | None, seconds: float | None
) -> None:
    import asyncio
    import logging

    from brakewatch import logs
    from brakewatch.simulator.configuration import USUAL_OUTPUTS, PlcAddresses, configuration
    from brakewatch.simulator.plant import SimulatedPlant
    from brakewatch.simulator.rigs import PLANT

    logs.configure(logging.WARNING)
    plant = SimulatedPlant(PLANT)
    async with plant.serve(PlcAddresses(modbus, opcua)) as plcs:
        text = configuration(PLANT, plcs, USUAL_OUTPUTS, data_dir="simulated-data")
        if config_path:
            await asyncio.to_thread(config_path.write_text, text, "utf-8")
        else:
            print(text, end="", flush=True)
        plant.start()
        also = f" and opc.tcp://{plcs.opcua}" if plcs.opcua else ""
        save = "" if config_path else "save the configuration above as FILE, and "
        console(stderr=True).print(
            f"A simulated plant is running at modbus+tcp://{plcs.modbus}{also}\n"
            f"To supervise it, {save}run: brakewatch run --config {config_path or 'FILE'}\n"
            "Ctrl-C stops it."
        )
        await asyncio.sleep(math.inf if seconds is None else seconds)
