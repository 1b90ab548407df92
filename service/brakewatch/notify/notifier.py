"""Follow the feed, deliver what is due to each receiver, and remember that across a restart."""

import asyncio
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import structlog
from pydantic import TypeAdapter

from brakewatch.errors import ServiceError
from brakewatch.files import write_private
from brakewatch.notify.digest import Digest
from brakewatch.notify.messages import Notification, alarm_message
from brakewatch.notify.notices import Notice, Notices
from brakewatch.notify.receivers import Receiver
from brakewatch.outputs.feed import Feed, Update
from brakewatch.snapshot import Snapshot
from brakewatch_models.events import AlarmAction, AlarmEvent, Booking

_LOOK_EVERY_S = 0.5
_FIRST_RETRY_S = 2.0
_LONGEST_RETRY_S = 20.0
_FINISH_WITHIN_S = 3.0  # at a stop, for a message that is on its way

log = structlog.get_logger()


@dataclass
class SavedReceiver:
    """This is what `notifications.json` holds of one receiver. It never holds the URL."""

    notices: list[Notice] = field(default_factory=list)
    digest: Digest | None = None


_FILE = TypeAdapter(dict[str, SavedReceiver])


class _Delivery:
    """This is one receiver's state. It sends one message at a time, on a thread of its own."""

    def __init__(self, name: str, saved: SavedReceiver | None) -> None:
        self.notices = Notices(saved.notices if saved else None)
        self.digest = saved.digest if saved else None
        self.problem: str | None = None
        self.sending: asyncio.Task[None] | None = None
        self._name = name
        self._retry_s = _FIRST_RETRY_S
        self._retry_at_s = 0.0

    def observe(self, receiver: Receiver, update: Update, page: str) -> None:
        snapshot, table = update.snapshot, receiver.table
        raised = [
            (brake, event.state)
            for brake, event in update.events
            if isinstance(event, AlarmEvent) and event.action is AlarmAction.RAISED
        ]
        self.notices.observe(table, snapshot, raised)
        self.digest = None if table.digest is None else self.digest or Digest(snapshot.unix_s)
        if self.digest is not None:
            for brake, event in update.events:
                if isinstance(event, Booking) and brake in snapshot.brakes:
                    self.digest.add(snapshot.brakes[brake].brake, event)
            self.digest.close_if_due(table, snapshot, page)

    def send_next(self, receiver: Receiver, snapshot: Snapshot, page: str) -> None:
        if (self.sending and not self.sending.done()) or time.monotonic() < self._retry_at_s:
            return
        if self.sending:
            self.sending.result()
        if notices := deepcopy(self.notices.next_due(time.monotonic())):
            message = alarm_message(notices, snapshot, page)
            done: Callable[[], None] = partial(self.notices.mark_told, notices, snapshot.unix_s)
        elif self.digest and self.digest.waiting:
            message, done = self.digest.waiting, partial(setattr, self.digest, "waiting", None)
        else:
            return
        self.sending = asyncio.create_task(self._send(receiver, message, done))

    async def _send(
        self, receiver: Receiver, message: Notification, done: Callable[[], None]
    ) -> None:
        began_s = time.monotonic()
        try:
            refused = await _on_new_thread(partial(receiver.sender.send, message))
        except ServiceError as error:
            self.problem = str(error)
            log.error("a notification waits", receiver=self._name, problem=self.problem)
            self._retry_at_s = began_s + self._retry_s
            self._retry_s = min(2 * self._retry_s, _LONGEST_RETRY_S)
            return
        if refused:
            log.error("some addresses were not notified", receiver=self._name, problem=refused)
        log.info("notified", receiver=self._name, title=message.title)
        self.problem, self._retry_s = refused, _FIRST_RETRY_S
        done()


class Notifier:
    """This serves all receivers. Other threads may replace `receivers`, and read `status`."""

    def __init__(self, data_dir: Path, feed: Feed) -> None:
        self.receivers: Mapping[str, Receiver] = {}
        self.status: dict[str, dict[str, int | str | None]] = {}
        self._path = data_dir / "notifications.json"
        self._feed = feed
        self._deliveries: dict[str, _Delivery] | None = None
        self._written = b""

    async def run(self, page: str) -> None:
        """Deliver until cancelled, with links to this page. It blocks, so give it its own loop."""
        if self._deliveries is None:
            self._deliveries = {name: _Delivery(name, it) for name, it in self._load().items()}
        deliveries = self._deliveries
        try:
            with self._feed.subscribe() as reader:
                while True:
                    self._serve(deliveries, await reader.next(), page)
                    await _sleep_or_wake([it.sending for it in deliveries.values()], _LOOK_EVERY_S)
                    self._save(deliveries)
        finally:
            if sending := [it.sending for it in deliveries.values() if it.sending]:
                await asyncio.wait(sending, timeout=_FINISH_WITHIN_S)
            for delivery in deliveries.values():
                delivery.sending = None
            self._save(deliveries)

    def _serve(self, deliveries: dict[str, _Delivery], update: Update, page: str) -> None:
        receivers = self.receivers
        for name in deliveries.keys() - receivers.keys():
            del deliveries[name]
        for name, receiver in receivers.items():
            if name not in deliveries:
                deliveries[name] = _Delivery(name, None)
            deliveries[name].observe(receiver, update, receiver.table.page_url or page)
            deliveries[name].send_next(receiver, update.snapshot, receiver.table.page_url or page)
        self.status = {
            name: {"waiting": sum(bool(it.untold) for it in each.notices), "problem": each.problem}
            for name, each in deliveries.items()
        }
        self._save(deliveries)

    def _load(self) -> dict[str, SavedReceiver]:
        try:
            return _FILE.validate_json(self._path.read_bytes())
        except FileNotFoundError:
            return {}
        except (OSError, ValueError):
            log.warning("unreadable, so active alarms are notified again", file=str(self._path))
            return {}

    def _save(self, deliveries: Mapping[str, _Delivery]) -> None:
        saved = {
            name: SavedReceiver(list(it.notices), it.digest) for name, it in deliveries.items()
        }
        if (content := _FILE.dump_json(saved)) == self._written:
            return
        try:
            write_private(self._path, content)
        except OSError as error:
            log.error("a restart may repeat notifications", problem=error.strerror)
        else:
            self._written = content


async def _sleep_or_wake(tasks: list[asyncio.Task[None] | None], duration_s: float) -> None:
    """Sleep, but wake as soon as a message has gone out, so that a kill hardly ever repeats it."""
    if running := [task for task in tasks if task and not task.done()]:
        await asyncio.wait(running, timeout=duration_s, return_when=asyncio.FIRST_COMPLETED)
    else:
        await asyncio.sleep(duration_s)


def _on_new_thread(function: Callable[[], str | None]) -> asyncio.Future[str | None]:
    """Run a function on a thread that, unlike an executor's, cannot keep the process alive."""
    outcome: Future[str | None] = Future()

    def run() -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(function())
            except Exception as error:
                outcome.set_exception(error)

    threading.Thread(target=run, name="notify sender", daemon=True).start()
    return asyncio.wrap_future(outcome)
