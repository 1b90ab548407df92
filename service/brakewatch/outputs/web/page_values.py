"""Gather the values that every page's template needs."""

import secrets
import time
from typing import Any

from aiohttp import web

from brakewatch.access.users import Role
from brakewatch.outputs.web.sessions import Requester
from brakewatch.snapshot import Snapshot


def page_values(request: web.Request, requester: Requester, snapshot: Snapshot) -> dict[str, Any]:
    """Return the plant's state, the user's rights, and the outcome of the last form, once."""
    session, outcome = requester.session, None
    if session and "part" not in request.query:
        outcome, session.outcome = session.outcome, None
    return {
        "bare": False,
        "path": request.path,
        "snapshot": snapshot,
        "supervising": snapshot.is_fresh(time.monotonic()),
        "session": session,
        "may_operate": bool(session and session.user.role.covers(Role.OPERATOR)),
        "may_maintain": bool(session and session.user.role.covers(Role.MAINTENANCE)),
        "once": secrets.token_urlsafe(12),
        "outcome": outcome if outcome and outcome.path == request.path else None,
    }
