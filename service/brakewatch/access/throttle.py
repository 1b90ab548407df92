"""Check passwords, and stop checking for those who fail too often."""

import math
import threading
import time
from collections import OrderedDict
from collections.abc import Callable

from brakewatch.access.users import MAX_PASSWORD_CHARACTERS, User, UserStore

WINDOW_S = 300.0
# The tightest limit is on the pair, so that a stranger at one PC cannot lock an operator out.
MAX_FAILURES_PER_PAIR = 5
MAX_FAILURES_PER_ADDRESS = 20
MAX_FAILURES_PER_NAME = 50
MAX_REMEMBERED = 10_000

_Key = tuple[str | None, str | None]  # an address and a name; None stands for any


class ThrottledError(Exception):
    """Too many sign-ins have failed, and the next must wait for `wait_s` seconds."""

    def __init__(self, wait_s: float) -> None:
        self.wait_s = math.ceil(wait_s)
        super().__init__(f"Too many failed sign-ins. Try again in {self.wait_s} s.")


class Throttle:
    """A throttle limits failed sign-ins for each name, each address and each pair of the two."""

    def __init__(self, users: UserStore, clock: Callable[[], float] = time.monotonic) -> None:
        self._users = users
        self._clock = clock
        # Held while hashing too: parallel guesses gain nothing, and take one core at most.
        self._lock = threading.RLock()
        self._failures_s: OrderedDict[_Key, list[float]] = OrderedDict()

    def admit(self, name: str, address: str) -> None:
        """Raise ThrottledError if this name or address has to wait."""
        with self._lock:
            limits = _limits(name, address).items()
            wait_s = max(self._wait_s(key, limit) for key, limit in limits)
        if wait_s > 0:
            raise ThrottledError(wait_s)

    def authenticate(self, name: str, password: str, address: str) -> User | None:
        """Return the user if the password is right, or else count a failure and return None.

        It blocks like `UserStore.authenticate`. Once a limit is reached, it raises ThrottledError
        even for the right password.
        """
        with self._lock:
            self.admit(name, address)
            user = self._users.authenticate(name, password[: MAX_PASSWORD_CHARACTERS + 1])
            if user is None:
                for key, limit in _limits(name, address).items():
                    self._remember(key, limit)
            else:
                self._failures_s.pop((address, name), None)
            return user

    def _wait_s(self, key: _Key, limit: int) -> float:
        failures_s = self._failures_s.get(key, [])
        return failures_s[0] + WINDOW_S - self._clock() if len(failures_s) == limit else 0.0

    def _remember(self, key: _Key, limit: int) -> None:
        self._failures_s[key] = [*self._failures_s.pop(key, []), self._clock()][-limit:]
        if len(self._failures_s) > MAX_REMEMBERED:
            self._failures_s.popitem(last=False)


def _limits(name: str, address: str) -> dict[_Key, int]:
    name = name[:65]  # one more than any user's, so that no long name turns into a real one
    return {
        (address, name): MAX_FAILURES_PER_PAIR,
        (address, None): MAX_FAILURES_PER_ADDRESS,
        (None, name): MAX_FAILURES_PER_NAME,
    }
