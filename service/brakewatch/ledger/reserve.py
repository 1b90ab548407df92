"""Hold disk space back while there is some, so that a record can be kept on a full disk."""

import os
import shutil
import struct
import zlib
from pathlib import Path

from brakewatch.files import give_to_folder_owner, overwrite

_LARGEST_FILE_BYTES = 4 * 1024 * 1024
_SHARE_OF_FREE_SPACE = 1 / 16  # for each file, so that a small disk is left to the ledger
_HEADER = struct.Struct("<QII")  # the record's number, its length and its checksum


class Reserve:
    """This keeps one record in two files, which take turns so that a power cut spoils only one.

    The files are overwritten in place, which needs no free space. Its methods raise OSError.
    """

    def __init__(self, data_dir: Path) -> None:
        self._paths = [data_dir / f"ledger.reserve-{number}" for number in (0, 1)]
        self._number = 0  # of the newest record; 0 for none

    def allocate(self) -> None:
        """Make the files, or enlarge them if the disk now has more room."""
        for path in self._paths:
            free_bytes = shutil.disk_usage(path.parent).free
            wanted_bytes = min(_LARGEST_FILE_BYTES, int(_SHARE_OF_FREE_SPACE * free_bytes))
            with path.open("ab") as file:
                give_to_folder_owner(path)
                if (missing_bytes := wanted_bytes - file.tell()) > 0:
                    # Not zeros, for which a file system that compresses would hold nothing back.
                    file.write(os.urandom(missing_bytes))

    def read(self) -> bytes:
        """Return the newest whole record, which is empty if there is none."""
        self._number, record = max(map(_read, self._paths))
        return record

    def write(self, record: bytes) -> None:
        """Replace the record. One that is larger than a file needs free space for the rest."""
        number = self._number + 1
        header = _HEADER.pack(number, len(record), _checksum(number, record))
        overwrite(self._paths[number % 2], header + record)
        self._number = number

    def clear(self) -> None:
        """Forget the record that was last read or written, and keep the space."""
        if self._number:
            for older_first in (self._number + 1, self._number):
                overwrite(self._paths[older_first % 2], bytes(_HEADER.size))
            self._number = 0


def _read(path: Path) -> tuple[int, bytes]:
    try:
        with path.open("rb") as file:
            number, length, checksum = _HEADER.unpack(file.read(_HEADER.size))
            record = file.read(length) if length <= path.stat().st_size else b""
    except (FileNotFoundError, struct.error):
        return 0, b""
    return (number, record) if record and checksum == _checksum(number, record) else (0, b"")


def _checksum(number: int, record: bytes) -> int:
    return zlib.crc32(record, number & 0xFFFFFFFF)
