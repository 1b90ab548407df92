"""Run blocking work on a thread, so that the server goes on answering."""

import asyncio
import contextvars
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from brakewatch.outputs.web.refusals import HttpError

MAX_WAITING = 32

Result = TypeVar("Result")


class Worker:
    """A worker has one thread only, so that clients never take much time from the poll loop."""

    def __init__(self, name: str) -> None:
        self._thread = ThreadPoolExecutor(1, name)
        self._waiting = 0

    async def run(self, work: Callable[[], Result]) -> Result:
        """Run `work` on the thread and return its result. Raises HttpError if too many wait."""
        if self._waiting >= MAX_WAITING:
            raise HttpError(503, "Too many requests are waiting. Try again in a moment.")
        self._waiting += 1
        try:
            context = contextvars.copy_context()  # it holds the browser's time zone
            return await asyncio.get_running_loop().run_in_executor(self._thread, context.run, work)
        finally:
            self._waiting -= 1

    def close(self) -> None:
        """Cancel the waiting work, and wait for any that is running."""
        self._thread.shutdown(cancel_futures=True)
