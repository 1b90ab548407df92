"""Check every request first: where it came from, who sent it, and what they may read."""

import hmac
from collections.abc import Awaitable, Callable
from urllib.parse import urlencode

from aiohttp import web

from brakewatch.access.throttle import ThrottledError
from brakewatch.config.http import HttpConfig
from brakewatch.outputs.web import rendering
from brakewatch.outputs.web.refusals import REFUSALS, HttpError, status_of
from brakewatch.outputs.web.sessions import Requester, WebSession, WebSessions

MAX_BODY_BYTES = 32 * 1024

Handler = Callable[[web.Request], Awaitable[web.StreamResponse]]
RequesterHandler = Callable[[web.Request, Requester], Awaitable[web.StreamResponse]]

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self';"
        " connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
    "Server": "brakewatch",
}
_REASONS = {
    404: "There is nothing at this address.",
    405: "This address does not take that method.",
    413: f"The request is larger than {MAX_BODY_BYTES // 1024} KiB.",
}


@web.middleware
async def answer_safely(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Run the handler, turn its refusals into responses, and add the security headers.

    A change that comes from another site, or a body that is too large, never reaches the handler.
    """
    try:
        if request.method not in ("GET", "HEAD"):
            _refuse_other_sites(request)
        if (request.content_length or 0) > MAX_BODY_BYTES:
            raise HttpError(413, _REASONS[413])
        response = await handler(request)
    except REFUSALS as error:
        response = _refusal(request, status_of(error), str(error))
        if isinstance(error, ThrottledError):
            response.headers["Retry-After"] = str(error.wait_s)
    except web.HTTPClientError as error:
        response = _refusal(request, error.status, _REASONS.get(error.status, error.reason))
        if "Allow" in error.headers:
            response.headers["Allow"] = error.headers["Allow"]
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response


class Middleware:
    """Each method wraps a handler, and decides who gets through to it."""

    def __init__(self, config: HttpConfig, sessions: WebSessions) -> None:
        self._config = config
        self._sessions = sessions

    def anyone(self, handler: RequesterHandler) -> Handler:
        """Wrap a handler so that it is told who is asking, and needs no sign-in."""

        async def wrapped(request: web.Request) -> web.StreamResponse:
            return await handler(request, await self._sessions.identify(request))

        return wrapped

    def readers(self, handler: RequesterHandler) -> Handler:
        """Wrap a handler so that those who may not read get 401 or the sign-in page."""

        async def wrapped(request: web.Request, requester: Requester) -> web.StreamResponse:
            if requester.user or not (reason := self._sessions.why_sign_in(request)):
                return await handler(request, requester)
            if _is_for_programs(request):
                raise HttpError(401, reason)
            return see_other("/sign-in?" + urlencode({"next": request.raw_path}))

        return self.anyone(wrapped)

    def scrapers(self, handler: RequesterHandler) -> Handler:
        """Wrap a handler so that it is open to all, unless `readers` is set to "users".

        Prometheus asks from elsewhere and by any name, and metrics name no person.
        """

        async def unauthenticated(request: web.Request) -> web.StreamResponse:
            return await handler(request, Requester())

        return self.readers(handler) if self._config.readers == "users" else unauthenticated


def see_other(location: str) -> web.Response:
    """Return a 303 redirect, which the browser follows with a GET."""
    return web.Response(status=303, headers={"Location": location})


async def read_form(request: web.Request) -> dict[str, str]:
    """Return a posted form's fields. Raises HttpError unless it is URL-encoded UTF-8."""
    if request.content_type != "application/x-www-form-urlencoded":
        raise HttpError(415, "This address takes the page's forms. Scripts use /api/v1.")
    try:
        return {name: str(value) for name, value in (await request.post()).items()}
    except (ValueError, LookupError):
        raise HttpError(400, "The form is not in UTF-8.") from None


def is_own_form(form: dict[str, str], session: WebSession) -> bool:
    """Return whether the form carries this session's token, which a forged one cannot."""
    sent = form.get("token", "").encode(errors="replace")
    return hmac.compare_digest(sent, session.form_token.encode())


def _refuse_other_sites(request: web.Request) -> None:
    """Raise HttpError if a browser says that the request began on another site.

    Browsers say so by Sec-Fetch-Site over TLS and loopback, and otherwise by Origin.
    """
    site, origin = request.headers.get("Sec-Fetch-Site"), request.headers.get("Origin")
    if site is not None:
        own = site in ("same-origin", "none")
    else:
        own = origin is None or origin.partition("://")[2] == request.headers.get("Host")
    if not own:
        raise HttpError(403, "This request came from another site, so nothing was changed.")


def _is_for_programs(request: web.Request) -> bool:
    return request.path.startswith(("/api/", "/metrics", "/healthz"))


def _refusal(request: web.Request, status: int, reason: str) -> web.Response:
    if not _is_for_programs(request):
        return rendering.page("refusal.html", status, reason=reason, bare=True)
    challenge = {"WWW-Authenticate": 'Basic realm="brakewatch", charset="UTF-8"'}
    return web.json_response(
        {"error": reason}, status=status, headers=challenge if status == 401 else None
    )
