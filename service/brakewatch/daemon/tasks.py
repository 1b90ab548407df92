"""Start, watch and stop every task. One that dies is restarted, or ends the process."""

import asyncio
from collections.abc import Awaitable, Callable

import structlog

TaskFunction = Callable[[], Awaitable[None]]

_RESTART_AFTER_S = 1.0
_STOP_WITHIN_S = 5.0

log = structlog.get_logger()


class Tasks:
    """This owns named tasks. `failure` gets the error of the first that dies for good."""

    def __init__(self) -> None:
        self._running: dict[str, asyncio.Task[None]] = {}
        self.failure: asyncio.Future[BaseException] = asyncio.get_running_loop().create_future()

    def start(
        self, name: str, work: TaskFunction, restart: Callable[[], bool] = lambda: False
    ) -> None:
        """Run the work as a task, which should never end by itself.

        If it does, `restart` says whether it runs again. Otherwise its error becomes the `failure`.
        """
        self._running[name] = asyncio.create_task(self._watch(name, work, restart), name=name)

    async def stop(self, *names: str) -> None:
        """Cancel the named tasks, or all if none is named, and wait a few seconds for them."""
        tasks = [self._running.pop(name) for name in names or list(self._running)]
        for task in tasks:
            task.cancel()
        if tasks:
            _, stuck = await asyncio.wait(tasks, timeout=_STOP_WITHIN_S)
            for task in stuck:
                log.error("a task did not stop", task=task.get_name())

    async def _watch(self, name: str, work: TaskFunction, restart: Callable[[], bool]) -> None:
        while True:
            try:
                await work()
                raise RuntimeError(f"{name} ended by itself")
            except (Exception, asyncio.CancelledError) as error:
                if self._running.get(name) is not asyncio.current_task():
                    return  # it was told to stop
                if not restart():
                    if not self.failure.done():
                        self.failure.set_result(error)
                    return
                log.exception("a task died and is restarted", task=name)
            await asyncio.sleep(_RESTART_AFTER_S)
