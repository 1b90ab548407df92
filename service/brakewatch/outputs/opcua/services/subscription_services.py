"""Serve the Subscription service set."""

import struct

from asyncua import ua
from asyncua.ua import StatusCodes

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import NO_DIAGNOSTICS, StatusCodeError, array, uint32
from brakewatch.outputs.opcua.services.request import Request
from brakewatch.outputs.opcua.services.sessions import Session, Sessions
from brakewatch.outputs.opcua.services.subscription import PublishTiming


class SubscriptionServices:
    """This class answers the requests that manage a session's subscriptions."""

    def __init__(self, sessions: Sessions) -> None:
        self._sessions = sessions

    async def create(self, request: Request, session: Session) -> bytes:
        """Answer CreateSubscription with the new subscription's id and revised timing."""
        asked = request.take(ua.CreateSubscriptionParameters)
        in_all = sum(len(each.publish_queue.subscriptions) for each in self._sessions)
        if in_all >= limits.MAX_SUBSCRIPTIONS:
            raise StatusCodeError(StatusCodes.BadTooManySubscriptions)
        subscription = session.publish_queue.subscribe(
            PublishTiming.revised(asked, session.timeout_s)
        )
        subscription.publishing = asked.PublishingEnabled
        return uint32(subscription.id) + _revised(subscription.timing)

    async def modify(self, request: Request, session: Session) -> bytes:
        """Answer ModifySubscription with the revised timing, which applies at once."""
        asked = request.take(ua.ModifySubscriptionParameters)
        subscription = session.publish_queue.subscription(asked.SubscriptionId)
        subscription.retime(PublishTiming.revised(asked, session.timeout_s))
        return _revised(subscription.timing)

    async def set_publishing_mode(self, request: Request, session: Session) -> bytes:
        """Answer SetPublishingMode by switching each subscription's notifications on or off."""
        publishing = request.take(ua.Boolean)

        def set_one(subscription_id: int) -> bytes:
            session.publish_queue.subscription(subscription_id).publishing = publishing
            return b""

        return await request.results(ua.UInt32, set_one)

    async def delete(self, request: Request, session: Session) -> bytes:
        """Answer DeleteSubscriptions by ending each subscription and its items."""

        def delete_one(subscription_id: int) -> bytes:
            session.publish_queue.unsubscribe(subscription_id)
            return b""

        return await request.results(ua.UInt32, delete_one)

    async def publish(self, request: Request, session: Session) -> None:
        """Queue a Publish request, which is answered when a subscription has a message due."""
        session.publish_queue.publish(request)

    async def republish(self, request: Request, session: Session) -> bytes:
        """Answer Republish with a message that the client has not yet acknowledged."""
        asked = request.take(ua.RepublishParameters)
        return session.publish_queue.republish(asked.SubscriptionId, asked.RetransmitSequenceNumber)

    async def transfer(self, request: Request, _session: Session) -> bytes:
        """Refuse each transfer, so that the client subscribes again in its new session."""
        refused = uint32(StatusCodes.BadSubscriptionIdInvalid) + array([])
        return array([refused] * request.take_count()) + NO_DIAGNOSTICS


def _revised(timing: PublishTiming) -> bytes:
    return struct.pack(
        "<dII", 1000 * timing.interval_s, timing.lifetime_cycles, timing.keep_alive_cycles
    )
