"""Answer one session's Publish requests with the messages of its subscriptions."""

from collections import deque
from typing import Any

from asyncua import ua
from asyncua.ua import StatusCodes

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import GOOD, NO_DIAGNOSTICS, StatusCodeError, array, uint32
from brakewatch.outputs.opcua.services.request import Request
from brakewatch.outputs.opcua.services.subscription import PublishTiming, Subscription
from brakewatch.outputs.opcua.services.watchers import Watchers

_RESPONSE_HEAD_BYTES = 13  # the subscription's id, two counts and a flag
_MAX_UNACKNOWLEDGED = 2 * limits.MAX_PUBLISH_REQUESTS


class PublishQueue:
    """This queue holds a session's subscriptions, Publish requests and unacknowledged messages."""

    def __init__(self, watchers: Watchers) -> None:
        self._watchers = watchers
        self.subscriptions: dict[int, Subscription] = {}
        self._requests: deque[tuple[Request, bytes]] = deque()  # with the acknowledgements' results
        self._due: dict[Subscription, None] = {}
        self._unacknowledged: dict[tuple[int, int], bytes] = {}  # by subscription and number
        self._unacknowledged_bytes = 0

    def subscribe(self, timing: PublishTiming) -> Subscription:
        """Create and return a subscription. Raises StatusCodeError if the session has too many."""
        # Those that expired stay due until the client has been told.
        if max(len(self.subscriptions), len(self._due)) >= limits.MAX_SUBSCRIPTIONS_PER_SESSION:
            raise StatusCodeError(StatusCodes.BadTooManySubscriptions)
        subscription = Subscription(self._watchers, timing, self._on_cycle)
        self.subscriptions[subscription.id] = subscription
        return subscription

    def subscription(self, subscription_id: int) -> Subscription:
        """Return a subscription by its id. Raises StatusCodeError if this session has none such.

        It also restarts the subscription's lifetime, since any use shows that the client is alive.
        """
        if (subscription := self.subscriptions.get(subscription_id)) is None:
            raise StatusCodeError(StatusCodes.BadSubscriptionIdInvalid)
        subscription.unserved_cycles = 0
        return subscription

    def unsubscribe(self, subscription_id: int) -> None:
        """Delete a subscription and its messages. Raises StatusCodeError if the id is unknown."""
        subscription = self.subscription(subscription_id)
        subscription.close()
        del self.subscriptions[subscription_id]
        self._due.pop(subscription, None)
        for key in [key for key in self._unacknowledged if key[0] == subscription_id]:
            self._forget(key)
        if not self.subscriptions:
            self.refuse_requests(StatusCodes.BadNoSubscription)

    def close(self) -> None:
        """Refuse the waiting Publish requests, and delete every subscription."""
        self.refuse_requests(StatusCodes.BadSessionClosed)
        for subscription_id in list(self.subscriptions):
            self.unsubscribe(subscription_id)

    def refuse_requests(self, code: int) -> None:
        """Answer every waiting Publish request with this Bad status code."""
        while self._requests:
            self._requests.popleft()[0].refuse(code)

    def publish(self, request: Request) -> None:
        """Take a Publish request's acknowledgements, and hold it until a message is due.

        Raises StatusCodeError if there is no subscription, or there are too many acknowledgements.
        """
        if not self.subscriptions and not self._due:
            raise StatusCodeError(StatusCodes.BadNoSubscription)
        if (count := request.take(ua.Int32)) > limits.MAX_OPERATIONS:
            raise StatusCodeError(StatusCodes.BadTooManyOperations)
        results = [
            uint32(self._acknowledge(request.take(ua.UInt32), request.take(ua.UInt32)))
            for _ in range(count)
        ]
        if len(self._requests) >= limits.MAX_PUBLISH_REQUESTS:
            self._requests.popleft()[0].refuse(StatusCodes.BadTooManyPublishRequests)
        self._requests.append((request, array(results)))
        self.restart_lifetimes()
        self._answer()

    def restart_lifetimes(self) -> None:
        """Restart the lifetime of every subscription, since the client has shown itself."""
        for subscription in self.subscriptions.values():
            subscription.unserved_cycles = 0

    def republish(self, subscription_id: int, number: int) -> bytes:
        """Return an unacknowledged message again. Raises StatusCodeError if it is not kept."""
        self.subscription(subscription_id)
        if (message := self._unacknowledged.get((subscription_id, number))) is None:
            raise StatusCodeError(StatusCodes.BadMessageNotAvailable)
        return message

    def _acknowledge(self, subscription_id: int, number: int) -> Any:
        if subscription_id not in self.subscriptions:
            return StatusCodes.BadSubscriptionIdInvalid
        if (subscription_id, number) not in self._unacknowledged:
            return StatusCodes.BadSequenceNumberUnknown
        self._forget((subscription_id, number))
        return GOOD

    def _forget(self, key: tuple[int, int]) -> None:
        self._unacknowledged_bytes -= len(self._unacknowledged.pop(key))

    def _on_cycle(self, subscription: Subscription, cycles: int) -> None:
        if not self._has_request():
            subscription.unserved_cycles += cycles
        if subscription.unserved_cycles >= subscription.timing.lifetime_cycles:
            self.unsubscribe(subscription.id)
            subscription.expired = True
        if subscription.is_due or subscription.expired:
            self._due[subscription] = None
            self._answer()

    def _has_request(self) -> bool:
        while self._requests:
            request = self._requests[0][0]
            if not request.channel.is_closed and not request.has_timed_out:
                return True
            self._requests.popleft()[0].refuse(StatusCodes.BadTimeout)
        return False

    def _answer(self) -> None:
        while self._due and self._has_request():
            subscription = max(self._due, key=lambda each: each.timing.priority)
            del self._due[subscription]
            request, results = self._requests.popleft()
            numbers_bytes = 4 * (len(self._unacknowledged) + 1)
            message = subscription.next_message(
                request.max_body_bytes - _RESPONSE_HEAD_BYTES - numbers_bytes - len(results)
            )
            if message.has_content and not subscription.expired:
                self._keep((subscription.id, message.number), message.encoded)
            if more := subscription.has_notifications:
                self._due[subscription] = None
            available = [
                uint32(key[1]) for key in self._unacknowledged if key[0] == subscription.id
            ]
            head = uint32(subscription.id) + array(available) + bytes((more,))
            request.respond(head + message.encoded + results + NO_DIAGNOSTICS)

    def _keep(self, key: tuple[int, int], message: bytes) -> None:
        self._unacknowledged[key] = message
        self._unacknowledged_bytes += len(message)
        while (
            self._unacknowledged_bytes > limits.MAX_UNACKNOWLEDGED_BYTES
            or len(self._unacknowledged) > _MAX_UNACKNOWLEDGED
        ):
            self._forget(next(iter(self._unacknowledged)))
