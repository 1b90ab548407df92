"""The ledger's one writer. Its methods block, and whoever makes it must hold the folder's lock."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from brakewatch.config.ledger import LedgerConfig
from brakewatch.errors import ServiceError
from brakewatch.ledger import database, rollup
from brakewatch.ledger import format as ledger_format
from brakewatch.ledger.batch import Batch
from brakewatch.ledger.history import History
from brakewatch.ledger.records import StoredBrake
from brakewatch.ledger.writing import write_batch
from brakewatch_models.saved import Saved

# A larger file would delay the first poll. Each backup checks all of it.
_CHECKED_AT_START_BYTES = 32 * 1024 * 1024


class LedgerContents(NamedTuple):
    brakes: dict[str, StoredBrake]
    service: Saved | None
    last_event_id: int


def read_contents(history: History) -> LedgerContents:
    service = history.saved(ledger_format.SERVICE_ID)
    return LedgerContents(history.brakes(), service, history.last_event_id())


class Ledger:
    def __init__(self, data_dir: Path) -> None:
        self._path = database.ledger_in(data_dir)
        self._connection: sqlite3.Connection | None = None
        self._inode = 0

    def open(self) -> LedgerContents:
        """An existing ledger of this format is only read, so a daemon starts on a full disk."""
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
                ledger_format.migrate(connection)
                self._inode = path.stat().st_ino
                return read_contents(history)

    def commit(self, batch: Batch) -> None:
        with self._transaction() as connection:
            write_batch(connection, batch)

    def roll_up(self, brake_id: int, config: LedgerConfig, now_unix_s: float) -> bool:
        with self._transaction() as connection:
            return rollup.roll_up(connection, brake_id, config, now_unix_s)

    def close(self) -> None:
        connection, self._connection = self._connection, None
        if connection is not None:
            connection.close()

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        """After any failure the file is opened anew, since its disk may have been remounted."""
        try:
            with database.explained(self._path):
                if self._is_gone():
                    raise ServiceError(f"{self._path} was moved or deleted. Put it back.")
                if self._connection is None:
                    self._connection = database.connect(self._path, writing=True)
                self._connection.execute("BEGIN IMMEDIATE")
                yield self._connection
                self._connection.execute("COMMIT")
        except BaseException:
            self.close()
            raise

    def _is_gone(self) -> bool:
        """SQLite would go on writing to a deleted file, and report no error."""
        try:
            inode, self._inode = self._inode, self._path.stat().st_ino
        except OSError:
            return True
        return inode != self._inode and self._connection is not None
