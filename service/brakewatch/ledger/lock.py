"""Allow one writer to a data folder. The system drops the lock when its holder dies."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from brakewatch.errors import ServiceError
from brakewatch.files import give_to_folder_owner, make_folder


class InUseError(ServiceError):
    """Another process holds the data folder's lock."""


@contextmanager
def lock(data_dir: Path, wait_s: float = 0.0) -> Iterator[None]:
    """Hold the folder's lock, and make the folder if it is missing.

    Raises InUseError if another process still holds the lock after `wait_s`.
    """
    path = data_dir / "ledger.lock"
    held = FileLock(path, thread_local=False)
    try:
        make_folder(data_dir)
        held.acquire(timeout=wait_s)
    except Timeout:
        raise InUseError(
            f"Another brakewatch is already running on {data_dir}. Stop it first; two daemons"
            " need a data_dir each."
        ) from None
    except OSError as error:
        raise ServiceError(
            f"Cannot write to data_dir {data_dir}: {error.strerror}. Run this as the user who owns"
            " that folder, and check that its disk is writable."
        ) from None
    try:
        give_to_folder_owner(path)
        yield
    finally:
        held.release()
