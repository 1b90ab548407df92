"""Collect all of a configuration's faults, each with its key and the fix."""

from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from brakewatch.config.table import Table
from brakewatch_models.errors import InputError, suggest

TableT = TypeVar("TableT", bound=Table)

_MOST_SHOWN = 200


class Problems:
    """This collects the faults of one file, so that the user sees all of them at once."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._found: dict[str, str] = {}
        self.warnings: list[str] = []

    def __bool__(self) -> bool:
        return bool(self._found)

    def add(self, key: str, problem: str) -> None:
        """Note a problem with a key. Only its first is kept, since the others follow from that."""
        self._found.setdefault(key, _sentence(problem))

    def warn(self, key: str, warning: str) -> None:
        """Note that a key's value is valid but probably wrong. `check` and `run` show it."""
        self.warnings.append(f"{self._path}: {_printable(key)}: {_sentence(warning)}")

    def unknown(self, key: str, name: str, known: Iterable[str]) -> None:
        """Note that a key is unknown, and suggest the known name that is nearest to it."""
        self.add(key, f"unknown key. {suggest(name, known)}")

    def validate(self, kind: type[TableT], key: str, value: object) -> TableT | None:
        """Return the value as a table of this kind, or None, and note each fault in it.

        If it can, this goes on without the faulty keys, so that later checks still find their
        faults.
        """
        context = {"folder": self._path.parent}
        try:
            table = kind.model_validate(value, context=context)
        except ValidationError as error:
            faults = error.errors(include_input=False, include_url=False)
            for fault in faults:
                self._add_fault(kind, key, fault)
            faulty = {fault["loc"][0] for fault in faults if fault["loc"]}
            if not isinstance(value, dict) or faulty.isdisjoint(value):
                return None
            rest = {name: item for name, item in value.items() if name not in faulty}
            return self.validate(kind, key, rest)
        for name, item in value.items() if isinstance(value, dict) else ():
            if isinstance(item, bool) and not isinstance(getattr(table, name, item), bool):
                self.add(f"{key}.{name}", "must be a number, not true or false")
        return table

    def raise_if_any(self) -> None:
        """Raise InputError with a line for each problem, if there is any."""
        lines = [f"{self._path}: {_printable(key)}: {text}" for key, text in self._found.items()]
        if len(lines) > _MOST_SHOWN:
            lines[_MOST_SHOWN:] = [f"{self._path}: and {len(lines) - _MOST_SHOWN} more."]
        if lines:
            raise InputError(*lines)

    def _add_fault(self, kind: type[Table], key: str, fault: ErrorDetails) -> None:
        place = ".".join((key, *map(str, fault["loc"])))
        if fault["type"] == "extra_forbidden":
            self.unknown(place, str(fault["loc"][-1]), kind.model_fields)
        elif fault["type"] == "missing":
            self.add(place, "missing; add this key")
        elif fault["type"] in ("model_type", "dict_type"):
            self.add(place, "must be a table of keys and values")
        else:
            message = fault["msg"].removeprefix("Value error, ")
            self.add(place, message.replace("Input should", "must", 1))


def _sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else f"{text}."


def _printable(key: str) -> str:
    return key[:200] if key.isprintable() else ascii(key[:200])
