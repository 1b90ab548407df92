"""Bound what clients can make the server remember, in both size and age."""

import math
import time
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class ExpiringMap(Generic[Value]):
    """This map forgets an entry when it is too old, and the oldest when there are too many."""

    def __init__(self, most: int, lasts_s: float = math.inf) -> None:
        self._most = most
        self._lasts_s = lasts_s
        self._entries: dict[Hashable, tuple[float, Value]] = {}

    def get(self, key: Hashable) -> Value | None:
        """Return the key's value, or None if it is absent or has expired."""
        ends_s, value = self._entries.get(key, (-math.inf, None))
        return value if time.monotonic() < ends_s else None

    def put(self, key: Hashable, value: Value) -> Value:
        """Store the value as the newest entry, and return it."""
        self.forget(key)
        self._entries[key] = (time.monotonic() + self._lasts_s, value)
        if len(self._entries) > self._most:
            self.forget(next(iter(self._entries)))
        return value

    def get_or_make(self, key: Hashable, make: Callable[[], Value]) -> Value:
        """Return the key's value, first storing the result of `make` if there is none."""
        value = self.get(key)
        return self.put(key, make()) if value is None else value

    def forget(self, key: Hashable) -> None:
        """Remove the key's entry, if there is one."""
        self._entries.pop(key, None)
