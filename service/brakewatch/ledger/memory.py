"""Convert a supervisor's memory to and from the JSON that the ledger stores."""

import json
from itertools import takewhile
from typing import Any

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails, PydanticSerializationError

from brakewatch_models.saved import Memory

_MEMORY = TypeAdapter(Memory)


def pack_memory(memory: Memory) -> str:
    """Return the memory as JSON, where a number that is not finite reads back as unknown."""
    try:
        return _MEMORY.dump_json(memory).decode()
    except PydanticSerializationError:  # some text is not valid Unicode
        text = json.dumps(_MEMORY.dump_python(memory), ensure_ascii=False)
        return text.encode(errors="replace").decode()


def unpack_memory(text: str) -> Memory:
    """Return the memory that the JSON holds, with defaults in place of unknown numbers.

    JSON has null for a number that was infinite or NaN, and that must not keep the daemon from
    starting. Raises ValueError for any other fault, which means damage.
    """
    document = json.loads(text, parse_constant=lambda _name: None)
    is_repaired = False
    while True:
        try:
            return _MEMORY.validate_python(document)
        except ValidationError as error:
            faults = error.errors()
            is_damaged = not is_repaired and any(fault["input"] is not None for fault in faults)
            if is_damaged or not (path := _part_to_forget(faults[0])):
                raise
        _remove(document, path)
        is_repaired = True


def _part_to_forget(fault: ErrorDetails) -> tuple[int | str, ...]:
    """Return the path of the smallest part of the document that can go with the faulty value."""
    path = tuple(takewhile(lambda key: isinstance(key, str), fault["loc"]))
    # A field without a default takes its object along. So does a list, whose items may be paired
    # with those of another list.
    return path[:-1] if fault["type"] == "missing" or path != fault["loc"] else path


def _remove(document: Any, path: tuple[int | str, ...]) -> None:
    *parents, last = path
    for key in parents:
        document = document[key]
    del document[last]
