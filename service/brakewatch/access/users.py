"""Keep named users with hashed passwords, for the page, the API and OPC UA alike."""

import json
import re
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache
from pathlib import Path

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from brakewatch.errors import ServiceError, require_known
from brakewatch.files import write_private
from brakewatch_models.errors import InputError

MIN_PASSWORD_CHARACTERS = 8
MAX_PASSWORD_CHARACTERS = 256
_NAME = re.compile(r"\w[\w.@-]{0,63}")
# OWASP's smallest Argon2id profile: the default's 64 MB and four lanes would starve an edge PC.
_HASHER = PasswordHasher(time_cost=2, memory_cost=19 * 1024, parallelism=1)


class Role(StrEnum):
    """A role says what a user may do. Each allows all that those before it allow."""

    VIEWER = "viewer"
    OPERATOR = "operator"
    MAINTENANCE = "maintenance"

    def covers(self, needed: "Role") -> bool:
        """Return whether this role allows everything that `needed` allows."""
        roles = list(Role)
        return roles.index(self) >= roles.index(needed)


@dataclass(frozen=True, slots=True)
class User:
    """A user has a name, one role and the hash of a password."""

    name: str
    role: Role
    password_hash: str = field(default="", repr=False)


class UserStore:
    """The store keeps the users in the data folder's `users.json`.

    It reads the file at every call, so that a change applies to a running daemon at once.
    """

    def __init__(self, data_dir: Path) -> None:
        self._path = data_dir / "users.json"

    def all(self) -> dict[str, User]:
        """Return every user by name. Raises ServiceError if the file is damaged."""
        try:
            stored = json.loads(self._path.read_bytes())
            return {
                name: User(name, Role(entry["role"]), entry["password_hash"])
                for name, entry in stored.items()
            }
        except FileNotFoundError:
            return {}
        except (ValueError, KeyError, TypeError, AttributeError):
            raise ServiceError(
                f"{self._path} is damaged. Delete it, and add the users again."
            ) from None

    def authenticate(self, name: str, password: str) -> User | None:
        """Return the user if the name and password are right, or else None.

        It blocks for some 30 ms, and as long for an unknown name as for a known one.
        """
        user = self.all().get(name)
        try:
            _HASHER.verify(user.password_hash if user else _decoy_hash(), password)
        except (VerificationError, InvalidHashError, UnicodeError):
            return None
        return user

    def is_current(self, user: User) -> bool:
        """Return False if the user has since been removed, or given another role or password."""
        return self.all().get(user.name) == user

    def add(self, name: str, role: Role, password: str) -> None:
        """Add a user, or replace the role and password of one who exists.

        Raises InputError if the name or the password's length is not allowed.
        """
        if not _NAME.fullmatch(name):
            raise InputError("A user's name is 1 to 64 letters, digits and the signs . _ @ -")
        if not MIN_PASSWORD_CHARACTERS <= len(password) <= MAX_PASSWORD_CHARACTERS:
            raise InputError(
                f"A password needs {MIN_PASSWORD_CHARACTERS} to {MAX_PASSWORD_CHARACTERS}"
                " characters."
            )
        self._save(self.all() | {name: User(name, role, _HASHER.hash(password))})

    def remove(self, name: str) -> None:
        """Delete a user. Raises InputError if there is none of that name."""
        users = self.all()
        require_known("user", name, users)
        del users[name]
        self._save(users)

    def _save(self, users: dict[str, User]) -> None:
        stored = {
            name: {"role": user.role, "password_hash": user.password_hash}
            for name, user in users.items()
        }
        write_private(self._path, json.dumps(stored, indent=2).encode())


@cache
def _decoy_hash() -> str:
    return _HASHER.hash("no such user")
