"""Write the ledger on a thread of its own, with a backlog for as long as its disk fails."""

import asyncio
import contextlib
import shutil
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

import structlog

from brakewatch.daemon.threads import give_way_to_polls
from brakewatch.errors import ServiceError
from brakewatch.ledger import backlog as backlogs
from brakewatch.ledger.batch import Batch
from brakewatch.ledger.ledger import Ledger, LedgerContents

ResultT = TypeVar("ResultT")

_PATIENCE_S = 3.0  # with a disk that does not answer; outputs count as stale after five
_RETRY_S = 1.0
_KEEPING_SHARE = 0.05  # of the time, at most, goes into copying a long backlog to the reserve
_FULL_BYTES = 64 * 1024
# The alarm ends only when the disk has worked for this long, and has this much room again.
_SOUND_FOR_S = 3.0
_ROOM_BYTES = 16 * 1024 * 1024
_ROOM_SHARE = 1 / 8  # of a disk that is too small for the above

log = structlog.get_logger()


class Storage:
    """This commits batches in order, and keeps and retries those that could not be written."""

    def __init__(self, data_dir: Path) -> None:
        self.ledger = Ledger(data_dir)
        self.problem: str | None = None  # while there is one, what is shown is not in the ledger
        self.lasting_problem: str | None = None  # that or a full disk, until the disk is sound
        self._data_dir = data_dir
        self._thread = ThreadPoolExecutor(1, "ledger", initializer=give_way_to_polls)
        self._backlog = Batch()
        self._kept = backlogs.KeptBacklog(data_dir)
        self._attempt: tuple[Batch, asyncio.Future[None]] | None = None
        self._retry_at_s = 0.0
        self._keep_at_s = 0.0
        self._review_at_s = 0.0
        self._is_reserve_due = True

    def open(self) -> LedgerContents:
        """Open the ledger, and return its contents with any backlog that the last run kept."""
        contents = self.ledger.open()
        self._backlog = backlogs.unwritten(self._kept.read(), contents)
        if self._backlog:
            log.info("a backlog from the last run was found", events=len(self._backlog.entries))
        self._review_room(*self._free_bytes())
        return backlogs.after(self._backlog, contents)

    def call(self, function: Callable[[], ResultT]) -> asyncio.Future[ResultT]:
        """Run a function on the ledger's thread, after what is already waiting there."""
        return asyncio.get_running_loop().run_in_executor(self._thread, function)

    def backlog(self) -> Batch:
        """Return a copy of all that is not known to be in the ledger yet, without waveforms."""
        copy = Batch()
        if self._attempt is not None:
            copy.append(self._attempt[0])
        copy.append(self._backlog)
        return copy

    async def store(self, batch: Batch) -> None:
        """Return once the batch is on disk, or else with `problem` set and the batch kept."""
        self._queue(batch)
        await self._await_attempt(wait_s=0.0)
        if self._attempt is None and self._backlog and time.monotonic() >= self._retry_at_s:
            # A long backlog is written without holding up the outputs.
            is_catching_up = self.problem is not None and len(self._backlog.entries) > 1000
            self._begin_attempt()
            await self._await_attempt(wait_s=0.0 if is_catching_up else _PATIENCE_S)
        self._review_lasting_problem()

    async def close(self, last: Batch) -> None:
        """Write the backlog and the last batch, to the reserve if need be, and close the ledger.

        Raises ServiceError if something could be written to neither.
        """
        try:
            await self._await_attempt(wait_s=2 * _PATIENCE_S)
            self._queue(last)
            if self._attempt is None:
                self._begin_attempt()
                await self._await_attempt(wait_s=2 * _PATIENCE_S)
            if self.problem is not None:
                await self._keep_at_close()
        finally:
            self._thread.submit(self.ledger.close)
            self._thread.shutdown(wait=self._attempt is None)

    def _queue(self, batch: Batch) -> None:
        if self._backlog or self._attempt is not None:
            self._backlog.append(batch)
        else:
            self._backlog = batch

    def _begin_attempt(self) -> None:
        batch, self._backlog = self._backlog, Batch()
        self._attempt = (batch, self.call(lambda: self._commit(batch)))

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

    def _review_lasting_problem(self) -> None:
        now_s = time.monotonic()
        if self.problem is not None:
            self.lasting_problem, self._review_at_s = self.problem, now_s + _SOUND_FOR_S
        elif now_s >= self._review_at_s:
            self._review_at_s = now_s + _RETRY_S
            if self._is_reserve_due:
                self._is_reserve_due = False
                self._thread.submit(self._reserve_space)
            measuring = self.call(self._free_bytes)
            measuring.add_done_callback(lambda _: self._review_room(*measuring.result()))

    def _review_room(self, free_bytes: float, enough_bytes: float) -> None:
        if free_bytes < min(_FULL_BYTES, enough_bytes):
            # SQLite can reuse its own space for a while, and nobody should wait for that to end.
            self.lasting_problem = self.lasting_problem or f"The disk of {self._data_dir} is full."
        elif free_bytes >= enough_bytes and self.lasting_problem and self.problem is None:
            self.lasting_problem, self._is_reserve_due = None, True

    async def _keep_at_close(self) -> None:
        backlog = self.backlog()
        # Behind a write that hangs, this one would never begin.
        if self._attempt is None and await self.call(lambda: self._keep(backlog)):
            log.warning("the backlog is kept in the reserve, and the next start writes it")
            return
        raise ServiceError(
            "Neither the ledger nor the reserve can be written, so what was only in memory is lost."
            f" {self.problem} Stops come back as estimates where a brake has a counter. Check the"
            " service record for missing entries."
        )

    # The methods below run on the ledger's thread.

    def _commit(self, batch: Batch) -> None:
        try:
            self.ledger.commit(batch)
        except ServiceError:
            if time.monotonic() >= self._keep_at_s:
                (without_waveforms := Batch()).append(batch)
                self._keep(without_waveforms)
            raise
        with contextlib.suppress(OSError):  # `unwritten` would know a backlog that stays
            self._kept.discard()

    def _keep(self, backlog: Batch) -> bool:
        began_s = time.thread_time()
        try:
            self._kept.write(backlog)
        except OSError as error:
            log.error(
                "the reserve cannot be written either; stopping now would lose the backlog",
                problem=error.strerror,
            )
            return False
        finally:
            self._keep_at_s = time.monotonic() + (time.thread_time() - began_s) / _KEEPING_SHARE
        return True

    def _reserve_space(self) -> None:
        try:
            self._kept.reserve_space()
        except OSError as error:
            log.warning("no disk space could be reserved for a backlog", problem=error.strerror)

    def _free_bytes(self) -> tuple[float, float]:
        """Return the disk's free space, and how much is enough. Both are 0 if unknown."""
        try:
            disk = shutil.disk_usage(self._data_dir)
        except OSError:
            return 0, 0
        return disk.free, min(_ROOM_BYTES, _ROOM_SHARE * disk.total)
