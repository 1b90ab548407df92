"""Turn a recording's bytes into lines: unpack them, decode them and limit their size."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO

from brakewatch.encoding import detect_encoding
from brakewatch_models.errors import InputError

MAX_LINE_CHARS = 1_000_000
MAX_TEXT_BYTES = 20_000_000_000
MAX_GZIP_RATIO = 200  # recordings shrink some 5 to 30 times
MAX_LINES_IN_A_CELL = 20
_SMALL_TEXT_CHARS = 10_000_000
_BLOCK_CHARS = 200_000

_WORKBOOK = "Save the sheet as CSV, or unpack the archive, and replay that file."
_UNPACK = "Unpack it first; only gzip is read directly."
_BINARY_KINDS = (
    (b"PK\x03\x04", "an .xlsx or .ods workbook, or a zip archive", _WORKBOOK),
    (b"\xd0\xcf\x11\xe0", "an .xls workbook", "Save the sheet as CSV, and replay that file."),
    (b"BZh9", "a bzip2 archive", _UNPACK),
    (b"\xfd7zXZ", "an xz archive", _UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive", _UNPACK),
    (b"\x1f\x8b", "compressed twice", _UNPACK),
)
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("brakewatch-cp1252", _as_windows_1252)


def line_blocks(
    path: Path, encoding: str | None, on_progress: Callable[[float], None]
) -> Iterator[tuple[int, list[str]]]:
    """Yield the file's lines in blocks, each with its first line's number.

    No block ends inside a quoted cell. Raises InputError if the file is unreadable, too large or
    not text.
    """
    try:
        with _open(path) as file:
            size = max(1, path.stat().st_size)
            first_line, chars = 1, 0
            with _decoded(path, file, encoding) as text:
                while block := _read_block(text):
                    chars += len(block)
                    if chars > max(_SMALL_TEXT_CHARS, MAX_GZIP_RATIO * file.tell()):
                        raise InputError(
                            f"{path}: it unpacks to over {MAX_GZIP_RATIO} times its size, which"
                            " no recording does. If it is one, unpack it first."
                        )
                    _check_size(path, max(size, chars))
                    lines = block.removesuffix("\n").split("\n")
                    _check_lines(path, first_line, lines)
                    on_progress(file.tell() / size)
                    yield first_line, lines
                    first_line += len(lines)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{path}: the gzip file is damaged ({error}). Copy it again.") from None
    except UnicodeError:
        raise InputError(f"{path}: this is not {encoding} text. Leave --encoding out.") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the file's name and rights.") from None


def _open(path: Path) -> io.BufferedReader:
    if path.exists() and not path.is_file():
        what = "a folder" if path.is_dir() else "a pipe or a device, which cannot be read twice"
        raise InputError(f"{path}: this is {what}. Name a CSV file.")
    return path.open("rb")


def _decoded(path: Path, file: io.BufferedReader, encoding: str | None) -> IO[str]:
    stream = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file
    head = stream.read(4096)
    stream.seek(0)
    for mark, kind, fix in _BINARY_KINDS:
        if head.startswith(mark):
            raise InputError(f"{path}: this is {kind}. {fix}")
    # A code page's first letter may come late in the file, so each byte is decoded where it is.
    codec = encoding or detect_encoding(head).replace("cp1252", "utf-8")
    errors = "brakewatch-cp1252" if codec in ("utf-8", "utf-8-sig") else "replace"
    start = head.decode(codec, errors).lstrip("\ufeff \r\n")
    if len(_CONTROL.findall(start)) > len(start) // 50 or start.startswith(("<?xml", "\0\0")):
        raise InputError(
            f"{path}: this is no CSV text. Export the recording as CSV from the tool that made it."
        )
    return io.TextIOWrapper(stream, codec, errors)


def _read_block(text: IO[str]) -> str:
    block = text.read(_BLOCK_CHARS) + text.readline(MAX_LINE_CHARS + 1)
    for _ in range(MAX_LINES_IN_A_CELL):
        if block.count('"') % 2 == 0:
            break
        block += text.readline(MAX_LINE_CHARS + 1)
    # Files that were joined carry a byte-order mark at each seam.
    return block.replace("\ufeff", "")


def _check_size(path: Path, size: int) -> None:
    if size > MAX_TEXT_BYTES:
        limit = f"{MAX_TEXT_BYTES // 10**9} GB"
        raise InputError(f"{path}: it holds more than {limit} of text. Export a shorter period.")


def _check_lines(path: Path, first_line: int, lines: list[str]) -> None:
    longest = max(lines, key=len)
    if len(longest) > MAX_LINE_CHARS:
        raise InputError(
            f"{path}, line {first_line + lines.index(longest)}: it is longer than"
            f" {MAX_LINE_CHARS:,} characters. Export fewer columns, as CSV with one row a line."
        )
