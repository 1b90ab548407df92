"""Starts, watches and stops every task. One that dies is restarted, or ends the process."""

import asyncio
import contextlib
import os
import sys
from collections.abc import Awaitable, Callable
from concurrent.futures import Future
from threading import Thread

import structlog

Work = Callable[[], Awaitable[None]]

_RESTART_AFTER_S = 1.0
_STOP_WITHIN_S = 5.0

log = structlog.get_logger()


class Tasks:
    """This owns named tasks. `failure` gets the error of the first that dies for good."""

    def __init__(self) -> None:
        self._running: dict[str, asyncio.Task[None]] = {}
        self.failure: asyncio.Future[BaseException] = asyncio.get_running_loop().create_future()

    def start(self, name: str, work: Work, restart: Callable[[], bool] = lambda: False) -> None:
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

    async def _watch(self, name: str, work: Work, restart: Callable[[], bool]) -> None:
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


def give_way_to_polls() -> None:
    """Keep this thread, and those that it starts, from pre-empting a poll when they wake.

    Their share of the CPU is kept: a starved thread that held the GIL would stop the poll too.
    """
    if sys.platform == "linux":
        with contextlib.suppress(OSError):  # a sandbox may forbid it, and all still works
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))


async def on_own_thread(name: str, work: Work) -> None:
    """Run the work on a thread and an event loop of its own, where it cannot delay a poll."""
    cancel: Future[Callable[[], object]] = Future()
    ended: Future[None] = Future()

    async def cancellable() -> None:
        task = asyncio.ensure_future(work())
        cancel.set_result(lambda: task.get_loop().call_soon_threadsafe(task.cancel))
        with contextlib.suppress(asyncio.CancelledError):
            await task

    def run() -> None:
        give_way_to_polls()
        try:
            ended.set_result(asyncio.run(cancellable()))
        except BaseException as error:
            ended.set_exception(error)

    Thread(target=run, name=name, daemon=True).start()
    outcome = asyncio.wrap_future(ended)
    try:
        await asyncio.shield(outcome)
    except asyncio.CancelledError:
        with contextlib.suppress(RuntimeError):  # its loop has just closed by itself
            (await asyncio.wrap_future(cancel))()
        await outcome
        raise
