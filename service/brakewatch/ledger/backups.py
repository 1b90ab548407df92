"""Makes consistent copies of the ledger, and restores one."""

import re
import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path

from brakewatch.dates import utc
from brakewatch.errors import ServiceError
from brakewatch.files import make_folder, replace_durably
from brakewatch.ledger import database
from brakewatch_models.errors import InputError

# Numbered, because dates would put them out of order once the clock is set back.
_AUTOMATIC = re.compile(r"auto-(\d+)-.*\.sqlite")


def copy(source: Path, target: Path) -> None:
    """Copy a ledger to a target that appears whole and checked, or not at all.

    This is safe while the daemon writes to the source.
    """
    draft = target.with_name(f".{target.name}.draft")
    try:
        draft.unlink(missing_ok=True)
        with database.explained(source), closing(database.connect(source)) as original:
            with closing(sqlite3.connect(draft)) as duplicate:
                original.backup(duplicate)
                duplicate.execute("PRAGMA journal_mode = DELETE")  # so that it is one file
                database.require_sound(duplicate, source)
            replace_durably(draft, target)
    finally:
        for leftover in (draft, *database.companions(draft)):
            leftover.unlink(missing_ok=True)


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
