"""Run work on threads that cannot delay a poll."""

import asyncio
import contextlib
import os
import sys
from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread

from brakewatch.daemon.tasks import TaskFunction


def give_way_to_polls() -> None:
    """Keep this thread, and those that it starts, from pre-empting a poll when they wake.

    Their share of the CPU is kept: a starved thread that held the GIL would stop the poll too.
    """
    if sys.platform == "linux":
        with contextlib.suppress(OSError):  # a sandbox may forbid it, and all still works
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))


async def on_own_thread(name: str, work: TaskFunction) -> None:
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
