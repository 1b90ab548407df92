"""Keep the sessions, and decide which channel may use each."""

import secrets
import time
import uuid
from collections.abc import Iterator

from asyncua import ua
from asyncua.ua import StatusCodes

from brakewatch.access.users import User
from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import StatusCodeError
from brakewatch.outputs.opcua.services.channel import SecureChannel
from brakewatch.outputs.opcua.services.publish_queue import PublishQueue
from brakewatch.outputs.opcua.services.request import Request
from brakewatch.outputs.opcua.services.watchers import Watchers

NONCE_BYTES = 32


class Session:
    """A session holds one client's user, subscriptions and browse continuation points."""

    def __init__(
        self, channel: SecureChannel, timeout_s: float, publish_queue: PublishQueue
    ) -> None:
        self.id = ua.NodeId(uuid.uuid4(), 1)
        self.token = ua.NodeId(secrets.token_bytes(NONCE_BYTES))
        self.nonce = secrets.token_bytes(NONCE_BYTES)
        self.channel = channel
        self.timeout_s = timeout_s
        self.publish_queue = publish_queue
        self.max_response_bytes = limits.MAX_RESPONSE_BYTES
        self.activated = False
        self.user: User | None = None  # None is anonymous
        self.last_request_s = time.monotonic()
        self.continuations: dict[bytes, tuple[ua.BrowseDescription, int, int]] = {}

    def activate(self, channel: SecureChannel, user: User | None) -> None:
        """Bind the session to this channel and user, and renew its nonce."""
        if channel is not self.channel:
            self.publish_queue.refuse_requests(StatusCodes.BadSecureChannelIdInvalid)
        self.channel, self.user, self.activated = channel, user, True
        channel.allow_large_requests()
        self.publish_queue.restart_lifetimes()
        self.nonce = secrets.token_bytes(NONCE_BYTES)
        self.last_request_s = channel.last_in_use_s = time.monotonic()


class Sessions:
    """This class holds every open session, by its secret authentication token."""

    def __init__(self, watchers: Watchers) -> None:
        self._watchers = watchers
        self._by_token: dict[ua.NodeId, Session] = {}

    def __iter__(self) -> Iterator[Session]:
        return iter(list(self._by_token.values()))

    def create(self, channel: SecureChannel, timeout_s: float) -> Session:
        """Open and return a session, at the cap in place of an unactivated or disconnected one.

        Raises StatusCodeError if every session is in use.
        """
        if len(self._by_token) >= limits.MAX_SESSIONS:
            # Neither a client that never signs in nor one that crashed may lock the SCADA out.
            idle = [each for each in self if not each.activated or each.channel.is_closed]
            if not idle:
                raise StatusCodeError(StatusCodes.BadTooManySessions)
            self.close(min(idle, key=lambda each: (each.activated, each.last_request_s)))
        session = Session(channel, timeout_s, PublishQueue(self._watchers))
        self._by_token[session.token] = session
        return session

    def named_by(self, request: Request) -> Session:
        """Return the session whose token the request carries. Raises StatusCodeError if none."""
        if (session := self._by_token.get(request.header.AuthenticationToken)) is None:
            raise StatusCodeError(StatusCodes.BadSessionIdInvalid)
        return session

    def bound_to(self, request: Request) -> Session:
        """Return the request's session. Raises StatusCodeError unless it is on this channel."""
        session = self.named_by(request)
        if session.channel is not request.channel:
            raise StatusCodeError(StatusCodes.BadSecureChannelIdInvalid)
        return session

    def active_for(self, request: Request) -> Session:
        """Return the request's session, and restart its timeout.

        Raises StatusCodeError unless it is activated and on this channel.
        """
        session = self.bound_to(request)
        if not session.activated:
            raise StatusCodeError(StatusCodes.BadSessionNotActivated)
        session.last_request_s = time.monotonic()
        request.limit_response(session.max_response_bytes)
        return session

    def close(self, session: Session) -> None:
        """End a session and its subscriptions, unless it has already ended."""
        if self._by_token.pop(session.token, None):
            session.publish_queue.close()

    def close_timed_out(self) -> None:
        """End the sessions that have timed out, and mark the activated ones' channels as in use.

        A session outlives its connection until then, so that a client can take it up again.
        """
        now_s = time.monotonic()
        for session in self:
            if now_s - session.last_request_s > session.timeout_s:
                self.close(session)
            elif session.activated:
                session.channel.last_in_use_s = now_s
