"""These errors reach users as a message. Bad input is `brakewatch_models.errors.InputError`."""

from collections.abc import Collection

from brakewatch_models.errors import InputError, suggest


class ServiceError(Exception):
    """The input is not at fault, as when a port is in use. Commands exit with 1."""


class ForbiddenError(Exception):
    """The user's role does not allow the command."""


def require_known(noun: str, name: str, known: Collection[str]) -> None:
    """Raise InputError, with the nearest known names, unless `name` is among them."""
    if name not in known:
        raise InputError(f"There is no {noun} {name[:64]!r}. {suggest(name, known)}")
