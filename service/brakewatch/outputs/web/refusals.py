"""Turn requests down, with an HTTP status and a reason for the user."""

from brakewatch.access.throttle import ThrottledError
from brakewatch.errors import ForbiddenError, ServiceError
from brakewatch.snapshot import Snapshot
from brakewatch_models.errors import InputError, suggest
from brakewatch_models.status import BrakeStatus


class HttpError(Exception):
    """A request is refused with this HTTP status, and a reason that the user is shown."""

    def __init__(self, status: int, reason: str) -> None:
        super().__init__(reason)
        self.status = status


REFUSALS = (HttpError, InputError, ForbiddenError, ThrottledError, ServiceError)
_STATUSES = {InputError: 422, ForbiddenError: 403, ThrottledError: 429}


def status_of(error: Exception) -> int:
    """Return the HTTP status for one of `REFUSALS`, which is 503 for a failure of the service."""
    if isinstance(error, HttpError):
        return error.status
    return next((status for kind, status in _STATUSES.items() if isinstance(error, kind)), 503)


def find_brake(snapshot: Snapshot, name: str) -> BrakeStatus:
    """Return the named brake's status. Raises HttpError 404, with a hint, if there is none."""
    if name not in snapshot.brakes:
        hint = suggest(name, snapshot.brakes)
        raise HttpError(404, f"There is no brake {name[:64]!r}. {hint}")
    return snapshot.brakes[name]
