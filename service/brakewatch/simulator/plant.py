"""Run machines in real time, behind a Modbus server and perhaps an OPC UA server."""

import asyncio
import gc
import time
from collections.abc import AsyncIterator, Iterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager
from itertools import cycle, takewhile

from brakewatch.simulator.configuration import PlcAddresses
from brakewatch.simulator.machine import Machine
from brakewatch.simulator.modbus_plc import serve_modbus
from brakewatch.simulator.programme import Cycle
from brakewatch.simulator.rigs import Rig

_KEEP_UP_S = 0.05


class SimulatedPlant:
    """Run a machine for each rig. The plant can be read at once, but stands still until `start`."""

    def __init__(self, rigs: Sequence[Rig]) -> None:
        self._started_s: float | None = None
        self._winding_down = False
        self.machines = [
            Machine(rig.brake(), self._cycles(rig), rig.condition, seed=seed)
            for seed, rig in enumerate(rigs)
        ]

    def start(self) -> None:
        """Let the machines' time begin to run."""
        self._started_s = time.monotonic()

    def wind_down(self) -> None:
        """Let each machine complete the cycle that it has begun, and then rest."""
        self._winding_down = True

    @asynccontextmanager
    async def serve(self, listen: PlcAddresses) -> AsyncIterator[PlcAddresses]:
        """Serve the machines, and yield the addresses with the ports that the system picked."""
        async with AsyncExitStack() as stack:
            modbus, opcua = listen
            # OPC UA first: building its address space would hold up replies to Modbus.
            if opcua:
                with _kept_from_the_collector():
                    from brakewatch.simulator.opcua_plc import serve_opcua  # slow to import

                    server = serve_opcua(self.machines, *opcua, self._elapsed_s)
                    opcua = opcua._replace(port=await stack.enter_async_context(server))
            server = serve_modbus(self.machines, *modbus, self._elapsed_s)
            modbus = modbus._replace(port=await stack.enter_async_context(server))
            keeping_up = asyncio.create_task(self._keep_up())
            try:
                yield PlcAddresses(modbus, opcua)
            finally:
                keeping_up.cancel()
                await asyncio.wait([keeping_up])

    def _cycles(self, rig: Rig) -> Iterator[Cycle]:
        return takewhile(lambda _: not self._winding_down, cycle(rig.cycles))

    def _elapsed_s(self) -> float:
        return 0.0 if self._started_s is None else time.monotonic() - self._started_s

    async def _keep_up(self) -> None:
        """Advance the machines often, so that a request never waits for an hour's physics."""
        while True:
            for machine in self.machines:
                machine.advance(self._elapsed_s())
            await asyncio.sleep(_KEEP_UP_S)


@contextmanager
def _kept_from_the_collector() -> Iterator[None]:
    """Hide what the block creates from the garbage collector.

    Walking an address space doubles the time to build it, and later stalls the machines.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
