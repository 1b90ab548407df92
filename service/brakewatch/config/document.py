"""Read the configuration as plain data: the TOML file, overridden by the environment."""

import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import create_model
from pydantic_settings import BaseSettings, SettingsConfigDict, SettingsError

from brakewatch.config.registry import OUTPUT_KINDS
from brakewatch.encoding import detect_encoding
from brakewatch_models.errors import InputError

MAX_FILE_BYTES = 4 * 1024 * 1024
Document = dict[str, Any]

_LINE = re.compile(r"at line (\d+)")
_MAX_KEY_PARTS = 8
_TEXT_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{0,5}'
    r"|'''(?:[^']|'(?!''))*+'{0,5}"
    r'|"(?:[^"\\\n]|\\.)*+"?'
    r"|'[^'\n]*+'?"
    r"|#.*"
)
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{_MAX_KEY_PARTS}}}")
_TOML_HINTS = (
    (re.compile("[\u201c-\u201e\u2018\u2019]"), 'Use straight quotes (").'),
    (
        re.compile("[\u00a0\u200b\u202f\u3000]"),
        "It holds an invisible kind of space; type it again.",
    ),
    (re.compile(r"=\s*-?\d+,\d"), "Write decimals with a point, and no thousands separator."),
    (re.compile(r"=\s*(True|False|TRUE|FALSE)\b"), "Write true and false in lower case."),
    (re.compile(r'"[^"]*\\'), "Write a Windows path in single quotes, or with forward slashes."),
    (re.compile(r"=\s*(?!true|false)[A-Za-z]"), "Put text in quotes."),
    (re.compile(r"=\s*-?[\d.]+\s*[A-DF-Za-df-z]"), "Write the number without its unit."),
)


class _EnvironmentBase(BaseSettings):
    """Values stay text here; each table's own validation converts them."""

    model_config = SettingsConfigDict(
        env_prefix="BRAKEWATCH_", env_nested_delimiter="__", enable_decoding=False, extra="ignore"
    )

    data_dir: str | None = None


_tables: dict[str, Any] = dict.fromkeys(
    (*OUTPUT_KINDS, "ledger", "notify", "sources", "models", "brakes"), (Document | None, None)
)
_Environment = create_model("_Environment", __base__=_EnvironmentBase, **_tables)
TOP_LEVEL_KEYS = tuple(_Environment.model_fields)


def read_document(path: Path) -> Document:
    """Return the file's content with the BRAKEWATCH_ environment variables applied.

    Raises InputError if the file cannot be read or is not TOML.
    """
    document = _parse(path, _read_text(path))
    try:
        overrides = _Environment().model_dump(exclude_none=True)
    except (ValueError, SettingsError):
        raise InputError(
            "A BRAKEWATCH_ environment variable names a table. Name a key in it, as in"
            " BRAKEWATCH_HTTP__LISTEN."
        ) from None
    _overlay(document, overrides)
    return document


def _read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(
            f"{path}: no such file. Write one with `brakewatch init`, or name yours with --config."
        ) from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Name a readable file with --config.") from None
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{path}: larger than {MAX_FILE_BYTES >> 20} MB. Is it the right file?")
    # The line end lets a byte that is last in the file tell against UTF-8 too.
    encoding = detect_encoding(content + b"\n")
    try:
        text = content.decode(encoding, "replace" if encoding == "cp1252" else "strict")
    except UnicodeDecodeError:
        raise InputError(f"{path}: this is no {encoding} text. Save it as UTF-8.") from None
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _refuse_deep_keys(path: Path, text: str) -> None:
    """Refuse a key of many dotted parts: tomllib's memory grows with the square of their number."""
    bare = _TEXT_OR_COMMENT.sub(lambda found: "x" + "\n" * found[0].count("\n"), text)
    if found := _DEEP_KEY.search(bare):
        line = bare.count("\n", 0, found.start()) + 1
        raise InputError(
            f"{path}: line {line}: a key has more than {_MAX_KEY_PARTS} parts between dots. No"
            " setting has so many. Remove the line, or put its text in quotes."
        )


def _parse(path: Path, text: str) -> Document:
    _refuse_deep_keys(path, text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        # The line itself is not shown, since it may hold a password.
        number = _LINE.search(str(error))
        lines = text.split("\n")
        line = lines[min(int(number[1]), len(lines)) - 1 if number else -1]
        hints = (hint for pattern, hint in _TOML_HINTS if pattern.search(line))
        hint = next(hints, "Each line is `key = value` or `[table]`, and each key stands once.")
        raise InputError(f"{path}: not valid TOML: {error}. {hint}") from None


def _overlay(document: Document, overrides: Document) -> None:
    """Apply overrides, whose names are in lower case and cannot hold a dash or a space."""
    names = {re.sub(r"\W", "_", name.lower()): name for name in document}
    for key, value in overrides.items():
        name = key if key in document else names.get(re.sub(r"\W", "_", key), key)
        if isinstance(value, dict) and isinstance(document.get(name), dict):
            _overlay(document[name], value)
        else:
            document[name] = value
