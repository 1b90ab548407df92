"""Write small files so that a power cut leaves the old one or the new one, whole."""

import os
import sys
import tempfile
from pathlib import Path


def write_private(path: Path, content: bytes) -> None:
    """Write a file atomically, so that only the folder's owner can read it."""
    make_folder(path.parent)
    descriptor, draft_name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    draft = Path(draft_name)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(content)
        replace_durably(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def overwrite(path: Path, content: bytes) -> None:
    """Write over the start of an existing file, and flush it. A full disk allows that."""
    with path.open("r+b") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def replace_durably(draft: Path, path: Path) -> None:
    """Rename `draft` to `path`, and return once the content and the new name are on the disk."""
    with draft.open("r+b") as file:
        os.fsync(file.fileno())
    give_to_folder_owner(draft)
    draft.replace(path)
    if sys.platform != "win32":
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def make_folder(folder: Path) -> None:
    """Create a folder and its missing parents, each owned like the folder above it."""
    if not folder.is_dir():
        make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        give_to_folder_owner(folder)


def give_to_folder_owner(path: Path) -> None:
    """Give a file to the owner of its folder, if this process runs as root.

    A command run with sudo must not leave files that the service's own user cannot open.
    """
    if sys.platform != "win32" and os.geteuid() == 0:
        folder = path.parent.stat()
        if folder.st_uid != 0:
            os.chown(path, folder.st_uid, folder.st_gid)
