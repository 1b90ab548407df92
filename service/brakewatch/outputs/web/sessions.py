"""Find out who is asking, and whether they may read."""

import base64
import hmac
import ipaddress
import secrets
import socket
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import urlsplit

import structlog
from aiohttp import web

from brakewatch.access.throttle import Throttle
from brakewatch.access.users import User, UserStore
from brakewatch.config.http import HttpConfig
from brakewatch.outputs.web.expiring_map import ExpiringMap
from brakewatch.outputs.web.refusals import HttpError
from brakewatch.outputs.web.worker import Worker

SESSION_S = 12 * 3600
MAX_SESSIONS = 200
_BASIC_REMEMBERED_S = 300  # spares a script that polls 30 ms of hashing for each request

log = structlog.get_logger()


class Outcome(NamedTuple):
    """An outcome says what became of a form, for the page that the browser is sent to next."""

    path: str  # of the page that the form was on
    text: str
    refused: bool
    typed: dict[str, str]


@dataclass
class WebSession:
    """A web session is one browser's sign-in, with the token that its forms must carry."""

    user: User
    form_token: str = field(default_factory=secrets.token_urlsafe)
    outcome: Outcome | None = None


class Requester(NamedTuple):
    """A requester is whoever sent a request. Both fields are None for an anonymous one."""

    user: User | None = None
    session: WebSession | None = None  # None with HTTP Basic


class WebSessions:
    """This class signs users in and out, and identifies them by cookie or by HTTP Basic."""

    def __init__(self, config: HttpConfig, users: UserStore, worker: Worker) -> None:
        self._config = config
        self._users = users
        self._worker = worker
        self._throttle = Throttle(users)
        self._sessions = ExpiringMap[WebSession](MAX_SESSIONS, SESSION_S)
        self._basic = ExpiringMap[User](MAX_SESSIONS, _BASIC_REMEMBERED_S)
        self._basic_key = secrets.token_bytes()
        own_name = socket.gethostname().lower()
        self._names = {"localhost", own_name, config.listen.host.lower(), *config.host_names}

    async def identify(self, request: web.Request) -> Requester:
        """Return who sent the request, who is anonymous without a valid cookie or HTTP Basic.

        Raises HttpError for wrong Basic credentials, and ThrottledError after too many of them.
        """
        scheme, _, credentials = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() == "basic":
            return Requester(await self._basic_user(request, credentials))
        session = self._sessions.get(request.cookies.get(_cookie(request)))
        if session and await self._is_current(session.user):
            return Requester(session.user, session)
        return Requester()

    def why_sign_in(self, request: web.Request) -> str:
        """Return why this request needs a user in order to read, or "" if it needs none."""
        if self._config.readers == "users":
            return "Sign in to read."
        if self._config.readers == "local" and not _is_loopback(request.remote):
            return 'Sign in to read from another computer, or set readers = "anyone" under [http].'
        # DNS rebinding: a foreign site can point its own name at this PC, but has no cookie here.
        name = _host_name(request)
        if name not in self._names and not _is_address(name):
            return f"Sign in to read as {name[:100]!r}, or add that to host_names under [http]."
        return ""

    async def any_users(self) -> bool:
        """Return whether any user has been added."""
        return bool(await self._worker.run(self._users.all))

    async def sign_in(
        self, request: web.Request, response: web.StreamResponse, name: str, password: str
    ) -> WebSession:
        """Start and return a session, and set its cookie on the response.

        Raises HttpError for a wrong name or password, and ThrottledError after too many of them.
        """
        session = WebSession(await self._authenticate(request, name, password))
        self._sessions.forget(request.cookies.get(_cookie(request)))
        token = secrets.token_urlsafe()
        response.set_cookie(
            _cookie(request), token, httponly=True, samesite="Lax", secure=request.secure
        )
        log.info("signed in", user=name, address=request.remote)
        return self._sessions.put(token, session)

    def sign_out(self, request: web.Request, response: web.StreamResponse) -> None:
        """End the request's session, and delete its cookie through the response."""
        self._sessions.forget(request.cookies.get(_cookie(request)))
        response.del_cookie(_cookie(request))

    async def _basic_user(self, request: web.Request, credentials: str) -> User:
        try:
            decoded = base64.b64decode(credentials.strip(), validate=True)
        except ValueError:
            raise HttpError(401, "The Authorization header is not valid HTTP Basic.") from None
        # A hit still passes the throttle, or a locked-out guesser could go on guessing here.
        key = hmac.digest(self._basic_key, decoded, "sha256")
        name, _, password = _text(decoded).partition(":")
        user = self._basic.get(key)
        if user and await self._is_current(user):
            await self._worker.run(lambda: self._throttle.admit(name, request.remote or ""))
            return user
        return self._basic.put(key, await self._authenticate(request, name, password))

    async def _authenticate(self, request: web.Request, name: str, password: str) -> User:
        address = request.remote or ""
        user = await self._worker.run(lambda: self._throttle.authenticate(name, password, address))
        if user is None:
            # Without the name: people type passwords into that field.
            log.warning("sign-in failed", output="http", address=address)
            raise HttpError(401, "The name or the password is wrong.")
        return user

    async def _is_current(self, user: User) -> bool:
        return await self._worker.run(lambda: self._users.is_current(user))


def _cookie(request: web.Request) -> str:
    """Return the cookie's name, which holds the port, as browsers share cookies between ports."""
    return f"brakewatch-{request.get_extra_info('sockname', ('', 0))[1]}"


def _text(credentials: bytes) -> str:
    """Decode credentials as UTF-8, as browsers and curl send, or else as requests' Latin-1."""
    try:
        return credentials.decode()
    except UnicodeDecodeError:
        return credentials.decode("latin-1")


def _host_name(request: web.Request) -> str:
    try:
        name = urlsplit(f"//{request.headers.get('Host', 'localhost')}").hostname
    except ValueError:
        return ""
    return (name or "").rstrip(".")


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True


def _is_loopback(address: str | None) -> bool:
    return bool(address and _is_address(address) and ipaddress.ip_address(address).is_loopback)
