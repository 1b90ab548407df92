"""Serve machines over Modbus TCP, reading them at the moment of each request."""

import asyncio
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from typing import cast

from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from brakewatch.config.table import Endpoint
from brakewatch.errors import ServiceError
from brakewatch.simulator.machine import Machine
from brakewatch.simulator.registers import encode, register_count

ANY_UNIT = 0


@asynccontextmanager
async def serve_modbus(
    machines: Sequence[Machine], host: str, port: int, clock: Callable[[], float]
) -> AsyncIterator[int]:
    """Serve the machines, and yield the port. Raises ServiceError if it cannot listen.

    The machines' registers follow one another from address 0, and are read-only.
    """

    async def refresh(
        _function: int, _start: int, _address: int, _count: int, registers: list[int], _set: object
    ) -> None:
        now_s = clock()
        words = [word for machine in machines for word in encode(machine.sample(now_s))]
        registers[: len(words)] = words

    count = sum(register_count(machine.brake.signals) for machine in machines)
    block = SimData(0, count=count, values=0, datatype=DataType.REGISTERS, readonly=True)
    server = ModbusTcpServer(SimDevice(ANY_UNIT, [block], action=refresh), address=(host, port))
    if not await server.listen():
        raise ServiceError(
            f"The simulated PLC cannot listen for Modbus on {Endpoint(host, port)}."
            " Stop what is using that port, or choose another address."
        )
    try:
        yield cast(asyncio.Server, server.transport).sockets[0].getsockname()[1]
    finally:
        await server.shutdown()
