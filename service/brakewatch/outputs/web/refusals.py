"""Requests that are turned down, with their HTTP status and a reason for the user."""

from brakewatch.access.throttle import ThrottledError
from brakewatch.errors import ForbiddenError, ServiceError
from brakewatch.snapshot import Snapshot
from brakewatch_models.errors import InputError, suggest
from brakewatch_models.status import BrakeStatus


class HttpError(Exception):
    def __init__(self, status: int, reason: str) -> None:
        super().__init__(reason)
        self.status = status


REFUSALS = (HttpError, InputError, ForbiddenError, ThrottledError, ServiceError)
_STATUSES = {InputError: 422, ForbiddenError: 403, ThrottledError: 429}


def status_of(error: Exception) -> int:
    if isinstance(error, HttpError):
        return error.status
    return next((status for kind, status in _STATUSES.items() if isinstance(error, kind)), 503)


def find_brake(snapshot: Snapshot, name: str) -> BrakeStatus:
    if name not in snapshot.brakes:
        hint = suggest(name, snapshot.brakes)
        raise HttpError(404, f"There is no brake {name[:64]!r}. {hint}")
    return snapshot.brakes[name]
