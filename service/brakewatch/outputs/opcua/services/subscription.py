"""Run one subscription: its items, its timer and its messages (Part 4, 5.13.1)."""

import asyncio
import itertools
import math
import secrets
import time
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from asyncua import ua
from asyncua.ua import StatusCodes

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import (
    NO_DIAGNOSTICS,
    StatusCodeError,
    array,
    date_time,
    extension_object,
    uint32,
)
from brakewatch.outputs.opcua.services.message_budget import MessageBudget
from brakewatch.outputs.opcua.services.monitored_items import EventItem, PendingItems, ValueItem
from brakewatch.outputs.opcua.services.watchers import Watchers

# The feed is read on a beat, and subscriptions publish just after one. A change then waits only
# once, and the thread wakes half as often.
BEAT_S = limits.MIN_PUBLISHING_INTERVAL_S
_AFTER_BEAT_S = 0.002
_MAX_UINT32 = 2**32 - 1
_MAX_LIFETIME_S = 3600.0
# After a restart, a client must not take another's subscription for the one it had.
_ids = itertools.count(1 + secrets.randbelow(2**30))
Item = ValueItem | EventItem


class PublishTiming(NamedTuple):
    """These are a subscription's publishing parameters, as the server revised them."""

    interval_s: float
    lifetime_cycles: int
    keep_alive_cycles: int
    max_notifications: int
    priority: int

    @classmethod
    def revised(cls, asked: Any, session_timeout_s: float) -> "PublishTiming":
        """Return the parameters that a client asked for, brought within the server's limits."""
        interval_s = within(
            asked.RequestedPublishingInterval / 1000,
            limits.MIN_PUBLISHING_INTERVAL_S,
            limits.MAX_PUBLISHING_INTERVAL_S,
        )
        # Each keep-alive prompts a request, and that keeps a quiet client's session alive.
        most_keep_alive = int(session_timeout_s / 2 / interval_s)
        least_keep_alive = math.ceil(limits.MIN_KEEP_ALIVE_S / interval_s)
        keep_alive = max(least_keep_alive, min(asked.RequestedMaxKeepAliveCount, most_keep_alive))
        lifetime = min(asked.RequestedLifetimeCount, int(_MAX_LIFETIME_S / interval_s))
        # A client that comes back to its session must find its subscriptions there.
        session_cycles = math.ceil(session_timeout_s / interval_s)
        return cls(
            interval_s,
            max(lifetime, 3 * keep_alive, session_cycles + keep_alive),
            keep_alive,
            asked.MaxNotificationsPerPublish or _MAX_UINT32,
            asked.Priority,
        )


class Message(NamedTuple):
    """A message is one encoded NotificationMessage, with its sequence number."""

    number: int
    encoded: bytes
    has_content: bool  # or else it is a keep-alive


def until_next_beat_s() -> float:
    """Return the seconds until the loop's clock reaches the next multiple of `BEAT_S`."""
    return BEAT_S - asyncio.get_running_loop().time() % BEAT_S


def within(asked: float, low: float, high: float) -> float:
    """Return `asked` clamped between `low` and `high`, or `low` if it is NaN."""
    return low if math.isnan(asked) else min(max(asked, low), high)


class Subscription:
    """A subscription gathers its items' notifications into a message at each publishing cycle."""

    def __init__(
        self,
        watchers: Watchers,
        timing: PublishTiming,
        on_cycle: Callable[["Subscription", int], None],
    ) -> None:
        """Start the timer, which calls `on_cycle` with the number of cycles that have passed."""
        self.id = next(_ids)
        self.timing = timing
        self.publishing = True
        self.pending = PendingItems(self._wake, watchers.sample)
        self.items: dict[int, Item] = {}
        self.unserved_cycles = 0  # in a row, with no Publish request to answer
        self.expired = False
        self._watchers = watchers
        self._on_cycle = on_cycle
        self._item_ids = itertools.count(1)
        self._next_number = 1
        self._quiet_cycles = _MAX_UINT32  # the first cycle tells the client that this works
        self._is_closed = self._is_resting = False
        self._start_timer()

    @property
    def has_notifications(self) -> bool:
        """Return whether publishing is on and an item has something to send."""
        return self.publishing and bool(self.pending.values or self.pending.events)

    @property
    def is_due(self) -> bool:
        """Return whether there are notifications to send, or a keep-alive is due."""
        return self.has_notifications or self._quiet_cycles >= self.timing.keep_alive_cycles

    def retime(self, timing: PublishTiming) -> None:
        """Apply new publishing parameters, and restart the timer."""
        self.timing = timing
        self._timer.cancel()
        self._start_timer()

    def add(self, item: Item) -> int:
        """Add an item and return its id. Raises StatusCodeError at a limit, or once closed."""
        if self._is_closed:  # while a long request rested
            raise StatusCodeError(StatusCodes.BadSubscriptionIdInvalid)
        self._watchers.add(item)
        item_id = next(self._item_ids)
        self.items[item_id] = item
        return item_id

    def item(self, item_id: int) -> Item:
        """Return the item with this id. Raises StatusCodeError if there is none."""
        if item_id not in self.items:
            raise StatusCodeError(StatusCodes.BadMonitoredItemIdInvalid)
        return self.items[item_id]

    def set_mode(self, item: Item, mode: ua.MonitoringMode) -> None:
        """Set an item's monitoring mode, and sample a value item at once."""
        item.set_mode(mode)
        if isinstance(item, ValueItem):
            self._watchers.sample(item)

    def remove(self, item_id: int) -> None:
        """Delete the item with this id. Raises StatusCodeError if there is none."""
        self._watchers.remove(self.item(item_id))
        del self.items[item_id]

    def close(self) -> None:
        """Stop the timer, and delete every item."""
        self._is_closed = True
        self._timer.cancel()
        while self.items:
            self._watchers.remove(self.items.popitem()[1])

    def next_message(self, max_bytes: int) -> Message:
        """Return a message of as many notifications as fit, a keep-alive, or a notice of expiry."""
        self._quiet_cycles = 0
        content = self._content(max_bytes)
        number = self._next_number
        if content:
            self._next_number = number % _MAX_UINT32 + 1
        encoded = uint32(number) + date_time(time.time()) + array(content)
        return Message(number, encoded, bool(content))

    def _start_timer(self) -> None:
        now_s = asyncio.get_running_loop().time()
        self._cycle_s = now_s + until_next_beat_s() + _AFTER_BEAT_S - BEAT_S
        self._set_timer(1)

    def _set_timer(self, cycles: int) -> None:
        self._cycles_to_wait = cycles
        due_s = self._cycle_s + cycles * self.timing.interval_s
        self._timer = asyncio.get_running_loop().call_at(due_s, self._cycle)

    def _cycles_passed(self) -> int:
        return int((asyncio.get_running_loop().time() - self._cycle_s) / self.timing.interval_s)

    def _wake(self) -> None:
        if self._is_resting and not self._is_closed:
            self._is_resting = False
            self._timer.cancel()
            self._set_timer(min(self._cycles_passed() + 1, self._cycles_to_wait))

    def _cycle(self) -> None:
        """Run one publishing cycle, and set the timer for the next.

        With nothing to send, it rests until the keep-alive, since each waking costs CPU.
        """
        pending, cycles, self._is_resting = self.pending, self._cycles_to_wait, False
        self._cycle_s += max(cycles, self._cycles_passed()) * self.timing.interval_s
        self._quiet_cycles += cycles
        self._on_cycle(self, cycles)
        if not self._is_closed:
            self._is_resting = not (pending.values or pending.events)
            until_keep_alive = self.timing.keep_alive_cycles - self._quiet_cycles
            self._set_timer(max(1, until_keep_alive) if self._is_resting else 1)

    def _content(self, max_bytes: int) -> list[bytes]:
        ids = ua.ObjectIds
        if self.expired:
            status = uint32(StatusCodes.BadTimeout) + b"\x00"
            return [extension_object(ids.StatusChangeNotification_Encoding_DefaultBinary, status)]
        if not self.has_notifications:
            return []
        budget = MessageBudget(self.timing.max_notifications, max_bytes)
        content = []
        if events := _fill(budget, self.pending.events):  # first, so that no value delays an alarm
            body = array(events)
            content.append(extension_object(ids.EventNotificationList_Encoding_DefaultBinary, body))
        if values := _fill(budget, self.pending.values):
            body = array(values) + NO_DIAGNOSTICS
            content.append(
                extension_object(ids.DataChangeNotification_Encoding_DefaultBinary, body)
            )
        return content


def _fill(budget: MessageBudget, items: Iterable[Item]) -> list[bytes]:
    """Return as many of the items' notifications as still fit into the message."""
    before = len(budget.taken)
    for item in list(items):
        if not item.send(budget):
            break
    return budget.taken[before:]
