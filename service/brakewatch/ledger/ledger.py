"""Open the ledger for the one process that may write to it."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import structlog

from brakewatch.config.ledger import LedgerConfig
from brakewatch.errors import ServiceError
from brakewatch.ledger import database, rollup
from brakewatch.ledger import format as ledger_format
from brakewatch.ledger.batch import Batch
from brakewatch.ledger.history import History
from brakewatch.ledger.records import StoredBrake
from brakewatch.ledger.writing import waveform_rows, write_records, write_waveforms
from brakewatch_models.saved import Saved

# A larger file would delay the first poll. Each backup checks all of it.
_CHECKED_AT_START_BYTES = 32 * 1024 * 1024

log = structlog.get_logger()


class LedgerContents(NamedTuple):
    """This holds what the daemon needs from the ledger at its start."""

    brakes: dict[str, StoredBrake]
    service: Saved | None
    last_event_id: int


def read_contents(history: History) -> LedgerContents:
    """Return the saved state of every brake and of the service, and the last event's id."""
    service = history.saved(ledger_format.SERVICE_ID)
    return LedgerContents(history.brakes(), service, history.last_event_id())


class Ledger:
    """This is the ledger's only writer. Its methods block, and need the folder's lock held."""

    def __init__(self, data_dir: Path) -> None:
        self._path = database.ledger_in(data_dir)
        self._connection: sqlite3.Connection | None = None
        self._inode = 0

    def open(self) -> LedgerContents:
        """Check the ledger, or make one if there is none, and return its contents.

        An existing ledger is only read, so that a daemon starts on a full disk. An older format is
        migrated before the first write.
        """
        path = self._path
        with database.explained(path):
            if not database.exists(path.parent):
                database.create(path)
            try:
                connection = database.connect(path, writing=True)
            except sqlite3.OperationalError:
                connection = database.connect(path, alone=True)
            with History(path.parent, connection) as history:
                if path.stat().st_size <= _CHECKED_AT_START_BYTES:
                    database.require_sound(connection, path)
                self._inode = path.stat().st_ino
                return read_contents(history)

    def commit(self, batch: Batch) -> None:
        """Write the batch in one flushed transaction, or raise ServiceError.

        Waveforms never make it fail: if it can only be written without them, they are dropped.
        """
        waveforms = waveform_rows(batch)
        try:
            with self._transaction() as connection:
                write_records(connection, batch)
                write_waveforms(connection, waveforms)
        except ServiceError as error:
            if not waveforms:
                raise
            # A savepoint would not do: a full disk shows only at the commit, and SQLite refuses
            # to commit a transaction that has met a damaged page.
            with self._transaction() as connection:
                write_records(connection, batch)
            log.warning("waveforms were dropped", problem=str(error))

    def roll_up(self, brake_id: int, config: LedgerConfig, now_unix_s: float) -> bool:
        """Move some of a brake's old bookings into daily totals, and return whether any moved."""
        with self._transaction() as connection:
            return rollup.roll_up(connection, brake_id, config, now_unix_s)

    def close(self) -> None:
        """Close the file. The next write opens it again."""
        connection, self._connection = self._connection, None
        if connection is not None:
            connection.close()

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        """Run a transaction. A failure closes the file, since its disk may have been remounted."""
        try:
            with database.explained(self._path):
                if self._is_gone():
                    raise ServiceError(f"{self._path} was moved or deleted. Put it back.")
                if self._connection is None:
                    self._connection = database.connect(self._path, writing=True)
                    ledger_format.migrate(self._connection)
                self._connection.execute("BEGIN IMMEDIATE")
                yield self._connection
                self._connection.execute("COMMIT")
        except BaseException:
            self.close()
            raise

    def _is_gone(self) -> bool:
        """Return whether the file was moved or deleted, which SQLite itself would not report."""
        try:
            inode, self._inode = self._inode, self._path.stat().st_ino
        except OSError:
            return True
        return inode != self._inode and self._connection is not None
