"""Writes the ledger on a thread of its own, with a backlog for as long as its disk fails."""

import asyncio
import contextlib
import shutil
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

import structlog

from brakewatch.daemon.tasks import give_way_to_polls
from brakewatch.errors import ServiceError
from brakewatch.ledger import backlog as backlogs
from brakewatch.ledger.batch import Batch
from brakewatch.ledger.ledger import Ledger, LedgerContents

ResultT = TypeVar("ResultT")

_PATIENCE_S = 3.0  # with a disk that does not answer; outputs count as stale after five
_RETRY_S = 1.0
_KEEPING_SHARE = 0.05  # of the time, at most, goes into copying a long backlog to the reserve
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
        self.lasting_problem: str | None = None  # the same, until the disk is sound again
        self._data_dir = data_dir
        self._thread = ThreadPoolExecutor(1, "ledger", initializer=give_way_to_polls)
        self._backlog = Batch()
        self._kept = backlogs.KeptBacklog(data_dir)
        self._attempt: tuple[Batch, asyncio.Future[None]] | None = None
        self._retry_at_s = 0.0
        self._keep_at_s = 0.0
        self._sound_at_s = 0.0

    def open(self) -> LedgerContents:
        """Open the ledger, and return its contents with any backlog that the last run kept."""
        contents = self.ledger.open()
        self._backlog = backlogs.unwritten(self._kept.read(), contents)
        if self._backlog:
            log.info("a backlog from the last run was found", events=len(self._backlog.entries))
        self._thread.submit(self._reserve_space)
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
        is_first = self.problem is None
        self._attempt = (batch, self.call(lambda: self._commit(batch, is_first=is_first)))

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
            self.lasting_problem, self._sound_at_s = self.problem, now_s + _SOUND_FOR_S
        elif self.lasting_problem is not None and now_s >= self._sound_at_s:
            self._sound_at_s = now_s + _RETRY_S
            self.call(self._regain_room).add_done_callback(self._end_lasting_problem)

    def _end_lasting_problem(self, has_room: asyncio.Future[bool]) -> None:
        if has_room.result() and self.problem is None:
            self.lasting_problem = None

    async def _keep_at_close(self) -> None:
        backlog = self.backlog()
        # Behind a write that hangs, this one would never begin.
        if self._attempt is None and await self.call(lambda: self._keep(backlog)):
            log.warning("the backlog is kept in the reserve, and the next start writes it")
            return
        raise ServiceError(
            "What was booked since the disk failed is lost, as far as the reserve could not be"
            f" written either. {self.problem} Stops come back as estimates where a brake has a"
            " counter. Enter the maintenance of that time again."
        )

    # The methods below run on the ledger's thread.

    def _commit(self, batch: Batch, *, is_first: bool) -> None:
        try:
            try:
                self.ledger.commit(batch)
            except ServiceError:
                if not is_first:
                    raise
                # The failure closed the ledger, which gave back the space of SQLite's log.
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

    def _regain_room(self) -> bool:
        """Return whether the disk has room again, and if so, renew the reserve."""
        try:
            disk = shutil.disk_usage(self._data_dir)
        except OSError:
            return False
        if has_room := disk.free >= min(_ROOM_BYTES, _ROOM_SHARE * disk.total):
            self._reserve_space()
        return has_room
