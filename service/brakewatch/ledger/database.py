"""Open the ledger's file, and refuse one that is damaged, foreign or too new."""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from brakewatch.errors import ServiceError
from brakewatch.files import replace_durably
from brakewatch.ledger import format as ledger_format
from brakewatch_models.errors import InputError

_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)
_BUSY_TIMEOUT_S = 2.0
_LARGEST_LOG_BYTES = 4 * 1024 * 1024


class DamagedError(ServiceError):
    """The file is not a sound ledger. The message tells the user how to restore a backup."""

    def __init__(self, path: Path, reason: object) -> None:
        self.reason = reason
        super().__init__(
            f"{path} is damaged ({reason}), and was left as it is. With the daemon stopped,"
            f" `brakewatch restore` puts back the newest sound backup from"
            f" {backups_in(path.parent)}."
        )


def ledger_in(data_dir: Path) -> Path:
    """Return the path of a data folder's ledger."""
    return data_dir / "ledger.sqlite"


def backups_in(data_dir: Path) -> Path:
    """Return the path of a data folder's backups."""
    return data_dir / "backups"


def connect(path: Path, *, writing: bool = False, alone: bool = False) -> sqlite3.Connection:
    """Open an existing ledger, by default only for reading. This never makes a file.

    With `alone`, no other connection may be open. SQLite then needs no shared-memory file, so it
    works on a full disk.
    """
    mode = "rw" if writing or alone else "ro"
    connection = sqlite3.connect(
        f"{path.absolute().as_uri()}?mode={mode}",
        uri=True,
        timeout=_BUSY_TIMEOUT_S,
        isolation_level=None,
        check_same_thread=False,
    )
    try:
        if alone:
            connection.execute("PRAGMA locking_mode = EXCLUSIVE")
        _require_our_format(connection, path)
        if writing:
            connection.execute("PRAGMA journal_mode = WAL")
            # NORMAL can lose commits in a power cut.
            connection.execute("PRAGMA synchronous = FULL")
            _limit_log(connection, path)
    except BaseException:
        connection.close()
        raise
    return connection


def _limit_log(connection: sqlite3.Connection, path: Path) -> None:
    """Keep SQLite's log from filling a small disk, which would leave no room to empty it."""
    log_bytes = min(_LARGEST_LOG_BYTES, shutil.disk_usage(path.parent).free // 16)
    (page_bytes,) = connection.execute("PRAGMA page_size").fetchone()
    connection.execute(f"PRAGMA wal_autocheckpoint = {max(1, log_bytes // page_bytes)}")
    connection.execute(f"PRAGMA journal_size_limit = {4 * log_bytes}")


def connect_for_reading(path: Path) -> sqlite3.Connection:
    """Open an existing ledger for reading, also on a full disk."""
    try:
        return connect(path)
    except sqlite3.OperationalError:
        return connect(path, alone=True)


def exists(data_dir: Path) -> bool:
    """Return whether the folder has a ledger.

    Raises ServiceError if only its backups are left, since an empty ledger must never take the
    place of a lost one.
    """
    path = ledger_in(data_dir)
    if path.exists():
        return True
    if any(backups_in(data_dir).glob("*.sqlite")):
        raise ServiceError(
            f"{path} is missing, but {backups_in(data_dir)} has backups of it. Put one back with"
            " `brakewatch restore`, or move that folder away to begin again."
        )
    return False


def require_existing(data_dir: Path) -> None:
    """Raise InputError if the folder has no ledger yet."""
    if not exists(data_dir):
        raise InputError(
            f"{data_dir} has no ledger yet. `brakewatch run` makes one; or check data_dir."
        )


def create(path: Path) -> None:
    """Make a new ledger of today's format.

    It is built under another name and then moved, so that an empty file always means damage.
    """
    draft = path.with_suffix(".draft")
    for leftover in (draft, *companions(draft), *companions(path)):
        leftover.unlink(missing_ok=True)
    with closing(sqlite3.connect(draft, isolation_level=None)) as connection:
        ledger_format.migrate(connection)
    replace_durably(draft, path)


def companions(path: Path) -> list[Path]:
    """Return the paths of the journal and index files that SQLite may keep beside a database."""
    return [path.with_name(path.name + suffix) for suffix in ("-wal", "-shm", "-journal")]


def require_sound(connection: sqlite3.Connection, path: Path) -> None:
    """Raise DamagedError unless the whole file passes SQLite's integrity check."""
    (finding,) = connection.execute("PRAGMA integrity_check(1)").fetchone()
    if finding != "ok":
        raise DamagedError(path, finding.splitlines()[-1])


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn SQLite's errors into a ServiceError that names the file and says what to do."""
    try:
        yield
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF in _DAMAGE:
            raise DamagedError(path, error) from None
        raise ServiceError(
            f"{path}: {error}. Check that its disk has room, and that this user may write there."
        ) from None


def _require_our_format(connection: sqlite3.Connection, path: Path) -> None:
    if connection.execute("PRAGMA application_id").fetchone()[0] != ledger_format.APPLICATION_ID:
        raise DamagedError(path, "it is empty, or no brakewatch ledger")
    version, newest = ledger_format.version_of(connection), len(ledger_format.MIGRATIONS)
    if version > newest:
        raise ServiceError(
            f"{path} has format {version}, from a newer brakewatch; this one reads up to {newest}."
            " Install the newer version, or put back an older backup with `brakewatch restore`."
        )
