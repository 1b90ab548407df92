"""A small store that forgets, for all that visitors can make the server remember."""

import math
import time
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class ExpiringMap(Generic[Value]):
    """Forgets an entry when it is too old, and the oldest when there are too many."""

    def __init__(self, most: int, lasts_s: float = math.inf) -> None:
        self._most = most
        self._lasts_s = lasts_s
        self._entries: dict[Hashable, tuple[float, Value]] = {}

    def get(self, key: Hashable) -> Value | None:
        ends_s, value = self._entries.get(key, (-math.inf, None))
        return value if time.monotonic() < ends_s else None

    def put(self, key: Hashable, value: Value) -> Value:
        self.forget(key)
        self._entries[key] = (time.monotonic() + self._lasts_s, value)
        if len(self._entries) > self._most:
            self.forget(next(iter(self._entries)))
        return value

    def recall(self, key: Hashable, make: Callable[[], Value]) -> Value:
        value = self.get(key)
        return self.put(key, make()) if value is None else value

    def forget(self, key: Hashable) -> None:
        self._entries.pop(key, None)
