"""Writes the ledger on a thread of its own, with a backlog for as long as its disk fails."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import structlog

from brakewatch.daemon.tasks import give_way_to_polls
from brakewatch.errors import ServiceError
from brakewatch.ledger.batch import Batch
from brakewatch.ledger.ledger import Ledger

ResultT = TypeVar("ResultT")

_PATIENCE_S = 3.0  # with a disk that does not answer; outputs count as stale after five
_RETRY_S = 1.0

log = structlog.get_logger()


class Storage:
    """This commits batches in order, and keeps and retries those that could not be written."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.problem: str | None = None  # while there is one, what is shown is not on disk
        self._thread = ThreadPoolExecutor(1, "ledger", initializer=give_way_to_polls)
        self._backlog = Batch()
        self._attempt: tuple[Batch, asyncio.Future[None]] | None = None
        self._retry_at_s = 0.0

    def call(self, function: Callable[[], ResultT]) -> asyncio.Future[ResultT]:
        """Run a function on the ledger's thread, after what is already waiting there."""
        return asyncio.get_running_loop().run_in_executor(self._thread, function)

    async def store(self, batch: Batch) -> None:
        """Return once the batch is on disk, or else with `problem` set and the batch kept."""
        if self.problem is None and self._attempt is None:
            self._backlog = batch
        else:
            self._backlog.append(batch)
        await self._await_attempt(wait_s=0.0)
        if self._attempt is None and self._backlog and time.monotonic() >= self._retry_at_s:
            # A long backlog is written without holding up the outputs.
            is_catching_up = self.problem is not None and len(self._backlog.entries) > 1000
            self._begin_attempt()
            await self._await_attempt(wait_s=0.0 if is_catching_up else _PATIENCE_S)

    async def close(self, last: Batch) -> None:
        """Write the backlog and the last batch, and close the ledger.

        Raises ServiceError if something could not be written.
        """
        try:
            await self._await_attempt(wait_s=2 * _PATIENCE_S)
            if self._backlog:
                self._backlog.append(last)
            else:
                self._backlog = last
            if self._attempt is None:
                self._begin_attempt()
                await self._await_attempt(wait_s=2 * _PATIENCE_S)
        finally:
            self._thread.submit(self.ledger.close)
            self._thread.shutdown(wait=self._attempt is None)
        if self.problem is not None:
            raise ServiceError(f"What was booked since the disk failed is lost. {self.problem}")

    def _begin_attempt(self) -> None:
        batch, self._backlog = self._backlog, Batch()
        self._attempt = (batch, self.call(lambda: self.ledger.commit(batch)))

    async def _await_attempt(self, wait_s: float) -> None:
        if self._attempt is None:
            return
        batch, writing = self._attempt
        if wait_s:
            await asyncio.wait([writing], timeout=wait_s)
        if not writing.done():
            self.problem = self.problem or f"The disk has not answered for {_PATIENCE_S:g} s."
            return
        self._attempt = None
        try:
            writing.result()
        except ServiceError as error:
            log.error("the ledger cannot be written", problem=str(error))
            self.problem, self._retry_at_s = str(error), time.monotonic() + _RETRY_S
            batch.append(self._backlog)
            self._backlog = batch
        else:
            if not self._backlog:
                self.problem = None
