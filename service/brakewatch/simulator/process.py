"""Run a plant in a process of its own, where its work cannot delay a daemon's polls."""

import asyncio
import logging
import multiprocessing
import signal
from collections.abc import Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, Literal, Self

from brakewatch.errors import ServiceError
from brakewatch.simulator.configuration import PlcAddresses
from brakewatch.simulator.machine import Truth
from brakewatch.simulator.plant import SimulatedPlant
from brakewatch.simulator.rigs import Rig

_Command = Literal["start", "wind_down", "report"]
_EXIT_WITHIN_S = 5.0


class PlantProcess:
    """Run a simulated plant in a child process for the length of a `with` block.

    Its calls block, and raise ServiceError if the plant has failed. The plant ends with this
    process, however that ends.
    """

    def __init__(self, rigs: Sequence[Rig], listen: PlcAddresses) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, self._far_end = context.Pipe()
        self._process = context.Process(target=_main, args=(rigs, listen, self._far_end))
        self._addresses: PlcAddresses | None = None

    def __enter__(self) -> Self:
        # A terminal's Ctrl-C goes to both processes, and the plant must outlast its daemon.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            self._process.start()
        finally:
            signal.signal(signal.SIGINT, handler)
        self._far_end.close()
        return self

    def __exit__(self, *_: object) -> None:
        self._pipe.close()
        self._process.join(_EXIT_WITHIN_S if self._addresses else 0)
        self._process.kill()
        self._process.join()
        self._process.close()

    def addresses(self) -> PlcAddresses:
        """Wait until the plant listens, and return its addresses."""
        self._addresses = self._addresses or self._receive()
        return self._addresses

    def start(self) -> None:
        """Let the machines begin their cycles."""
        self._ask("start")

    def truths(self) -> dict[str, Truth]:
        """Return what each machine has really done so far, by its name."""
        return self._ask("report")[0]

    def wind_down(self) -> bool:
        """Let no new cycle begin, and return whether every machine has come to rest."""
        return self._ask("wind_down")[1]

    def _ask(self, command: _Command) -> tuple[dict[str, Truth], bool]:
        self.addresses()
        self._pipe.send(command)
        truths, finished = self._receive()
        return truths, finished

    def _receive(self) -> Any:
        try:
            answer = self._pipe.recv()
        except EOFError:
            raise ServiceError("The simulated plant has stopped unexpectedly.") from None
        if isinstance(answer, ServiceError):
            raise answer
        return answer


def _main(rigs: Sequence[Rig], listen: PlcAddresses, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # on Windows this is not inherited
    logging.disable(logging.WARNING)
    with pipe, suppress(EOFError, ConnectionError):
        try:
            asyncio.run(_serve_commands(SimulatedPlant(rigs), listen, pipe))
        except ServiceError as error:
            pipe.send(error)


async def _serve_commands(plant: SimulatedPlant, listen: PlcAddresses, pipe: Connection) -> None:
    async with plant.serve(listen) as addresses:
        pipe.send(addresses)
        while True:
            command: _Command = await asyncio.to_thread(pipe.recv)
            if command == "start":
                plant.start()
            elif command == "wind_down":
                plant.wind_down()
            truths = {machine.brake.name: machine.truth for machine in plant.machines}
            pipe.send((truths, all(machine.finished for machine in plant.machines)))
