"""Make consistent copies of the ledger, and restore one."""

import re
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path

from brakewatch.dates import utc
from brakewatch.errors import ServiceError
from brakewatch.files import make_folder, replace_durably
from brakewatch.ledger import database
from brakewatch.ledger import format as ledger_format
from brakewatch.ledger.backlog import unwritten
from brakewatch.ledger.batch import Batch
from brakewatch.ledger.history import History
from brakewatch.ledger.ledger import read_contents
from brakewatch.ledger.reserve import Reserve
from brakewatch.ledger.writing import write_records
from brakewatch_models.errors import InputError

# Numbered, because dates would put them out of order once the clock is set back.
_AUTOMATIC = re.compile(r"auto-(\d+)-.*\.sqlite")
_WRITE_ERRORS = (
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_IOERR_WRITE,
    sqlite3.SQLITE_IOERR_SHMSIZE,
)


def copy(source: Path, target: Path, backlog: Batch | None = None) -> None:
    """Copy a ledger, with its backlog, to a target that appears whole and checked, or not at all.

    This is safe while the daemon writes to the source, if the backlog was read before this call.
    """
    draft = target.with_name(f".{target.name}.draft")
    try:
        draft.unlink(missing_ok=True)
        with (
            database.explained(source),
            closing(database.connect_for_reading(source)) as original,
            _blaming(target),
            closing(sqlite3.connect(draft, isolation_level=None)) as duplicate,
        ):
            original.backup(duplicate)
            original.close()  # on a full disk it locks the daemon out
            duplicate.execute("PRAGMA journal_mode = DELETE")  # so that it is one file
            database.require_sound(duplicate, source)
            if backlog:
                _add_backlog(duplicate, source.parent, backlog)
        replace_durably(draft, target)
    finally:
        for leftover in (draft, *database.companions(draft)):
            leftover.unlink(missing_ok=True)


def _add_backlog(duplicate: sqlite3.Connection, data_dir: Path, backlog: Batch) -> None:
    ledger_format.migrate(duplicate)
    backlog = unwritten(backlog, read_contents(History(data_dir, duplicate)))
    duplicate.execute("BEGIN")
    write_records(duplicate, backlog)
    duplicate.execute("COMMIT")


@contextmanager
def _blaming(target: Path) -> Iterator[None]:
    """Name the target in the errors that only writing can cause."""
    try:
        yield
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode not in _WRITE_ERRORS:
            raise
        raise ServiceError(
            f"{target} cannot be written ({error}). Use a disk that has room, and a folder where"
            " this user may write."
        ) from None


def automatic(data_dir: Path) -> list[Path]:
    """Return the paths of the automatic backups, oldest first."""
    paths = database.backups_in(data_dir).glob("auto-*.sqlite")
    return sorted((path for path in paths if _AUTOMATIC.fullmatch(path.name)), key=_number)


def rotate(data_dir: Path, keep: int, now_unix_s: float) -> Path:
    """Make an automatic backup, delete all but the newest `keep`, and return its path.

    An old backup is deleted only once the new one has passed its check.
    """
    folder, older = database.backups_in(data_dir), automatic(data_dir)
    make_folder(folder)
    for abandoned in folder.glob(".auto-*"):
        abandoned.unlink()
    if shutil.disk_usage(folder).free < 2 * database.ledger_in(data_dir).stat().st_size:
        raise ServiceError(f"{folder}: a backup would leave too little room. Free some disk space.")
    number = _number(older[-1]) + 1 if older else 1
    target = folder / f"auto-{number:06}-{utc(now_unix_s):%Y-%m-%d}.sqlite"
    copy(database.ledger_in(data_dir), target)
    for surplus in [*older, target][:-keep]:
        surplus.unlink()
    return target


def restore(data_dir: Path, backup: Path | None) -> tuple[Path, Path | None]:
    """Replace the ledger with a backup, by default the newest sound one.

    Returns the backup that was used, and where the former ledger was moved, if there was one. The
    caller must hold the folder's lock.
    """
    path = database.ledger_in(data_dir)
    staged = path.with_suffix(".restored")
    backup = _stage(data_dir, backup, staged)
    names = (path.with_name(f"ledger-before-restore-{number}.sqlite") for number in count(1))
    aside = next(name for name in names if not name.exists())
    had_ledger = path.exists()
    if (reserve := Reserve(data_dir)).read():
        reserve.clear()  # that backlog continues the former ledger, and not the backup
    moves = zip(
        [path, *database.companions(path)], [aside, *database.companions(aside)], strict=True
    )
    for old, new in moves:
        if old.exists():
            old.rename(new)
    replace_durably(staged, path)
    return backup, aside if had_ledger else None


def _stage(data_dir: Path, backup: Path | None, staged: Path) -> Path:
    if backup is not None:
        if not backup.is_file():
            raise InputError(f"{backup}: no such file. Name a backup, or none for the newest.")
        try:
            copy(backup, staged)
        except database.DamagedError as error:
            raise InputError(
                f"{backup} is no sound backup ({error.reason}). Try another."
            ) from None
        return backup
    folder, ours = database.backups_in(data_dir), automatic(data_dir)
    candidates = ours[::-1]
    for manual in sorted(set(folder.glob("*.sqlite")) - set(ours), key=_modified_s):
        if not candidates or _modified_s(manual) > _modified_s(candidates[0]):
            candidates.insert(0, manual)
        else:
            candidates.append(manual)
    for candidate in candidates:
        try:
            copy(candidate, staged)
        except ServiceError:
            continue
        return candidate
    raise InputError(f"{folder} has no sound backup. Name one: brakewatch restore FILE")


def _number(path: Path) -> int:
    return int(path.name.split("-")[1])


def _modified_s(path: Path) -> float:
    return path.stat().st_mtime
