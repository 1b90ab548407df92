"""Hand messages to Apprise, and keep the secrets of its URLs out of every error and log."""

import logging
import re
from contextvars import ContextVar, copy_context
from typing import Any

from apprise import Apprise, AppriseAsset, NotifyFormat, NotifyType
from apprise.plugins.base import _delivery_tracker

from brakewatch.errors import ServiceError
from brakewatch.notify.messages import Notification
from brakewatch_models.alarms import Health

# Apprise's own 4 s would send a message again and again to a receiver that is only slow.
_ANSWER_WITHIN_S = 20.0
_TRIES_FOR_REFUSED_ADDRESSES = 5
_TYPES = {Health.NORMAL: NotifyType.INFO, Health.FAILURE: NotifyType.FAILURE}
_MARKUP = re.compile(r"[][<>*`~@]")
# Apprise's log may quote a URL, so only these fixed words are ever passed on.
_REASONS = (
    (re.compile(r"CERTIFICATE_VERIFY_FAILED"), "its certificate is not trusted"),
    (re.compile(r"SSL|STARTTLS"), "TLS failed; check the scheme and the port"),
    (re.compile(r"NameResolution|not known|name resolution|getaddrinfo"), "its name is unknown"),
    (re.compile(r"timed out"), "it does not answer"),
    (re.compile(r"onnection refused|actively refused"), "it refuses the connection"),
    (re.compile(r"\(53[045],|error=40[13]"), "it refuses the user, the password or the token"),
    (re.compile(r"error=([1-5][0-9][0-9])\b"), r"it answers with HTTP status \1"),
    (re.compile(r"Sending email to"), "the mail server refuses the sender or an address"),
    (re.compile(r"Connection error"), "it cannot be reached"),
)


_logged: ContextVar[list[str]] = ContextVar("logged")


class _LibraryLog(logging.Handler):
    """This gives what Apprise logs to the call of `send` that caused it, and drops the rest."""

    def emit(self, record: logging.LogRecord) -> None:
        _logged.get([]).append(record.getMessage())


logging.getLogger("apprise").setLevel(logging.DEBUG)
for _library in ("apprise", "urllib3", "oauthlib", "requests_oauthlib"):
    logging.getLogger(_library).addHandler(_LibraryLog())
    logging.getLogger(_library).propagate = False


class Sender:
    """This sends messages to one Apprise URL. Raises ValueError for one that Apprise refuses."""

    def __init__(self, url: str) -> None:
        # Without images, no message points at a host on the internet.
        asset = AppriseAsset(
            app_id="brakewatch",
            app_desc="brakewatch",
            app_url="",
            image_url_mask="",
            image_url_logo="",
            interpret_emojis=False,
        )
        try:
            service = Apprise.instantiate(url.strip(), asset)
        except Exception:  # its text may quote the URL
            service = None
        if service is None:
            raise ValueError("Apprise cannot use this URL")
        if "rto=" not in url:
            service.socket_read_timeout = _ANSWER_WITHIN_S
        self.service_name = str(service.service_name)
        self._service = service
        self._title = ""  # of the message that the two below belong to
        self._accepted: set[Any] = set()
        self._partial_tries = 0

    def send(self, message: Notification) -> str | None:
        """Send a message, and block until that is done. Raises ServiceError with the reason.

        When a message is sent again, the addresses that have taken it are left out. If the others
        keep refusing, it counts as sent, so that later ones are not held up; why is returned.
        """
        if message.title != self._title:
            self._title, self._accepted, self._partial_tries = message.title, set(), 0
        lines: list[str] = []
        if copy_context().run(self._notify, message, lines):
            self._title = ""
            return None
        logged = "\n".join(lines)
        reasons = (
            found.expand(words) for text, words in _REASONS if (found := text.search(logged))
        )
        reason = next(reasons, "it does not accept the message")
        self._partial_tries += bool(self._accepted)
        if self._partial_tries >= _TRIES_FOR_REFUSED_ADDRESSES:
            self._title = ""
            return reason
        raise ServiceError(reason)

    def _notify(self, message: Notification, logged: list[str]) -> bool:
        title = message.title
        if self._service.resolve_format(NotifyFormat.TEXT) != NotifyFormat.TEXT:
            title = _MARKUP.sub(" ", title)  # Apprise escapes only the body
        _logged.set(logged)
        _delivery_tracker.set(self._accepted)
        try:
            return self._service.notify(
                body=message.body,
                title=title,
                notify_type=_TYPES.get(message.health, NotifyType.WARNING),
                body_format=NotifyFormat.TEXT,
            )
        except Exception as error:  # its text may quote the URL
            logged.append(str(error))
            return False
