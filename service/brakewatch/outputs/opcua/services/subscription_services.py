"""The Subscription service set."""

import struct

from asyncua import ua
from asyncua.ua import StatusCodes

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import NO_DIAGNOSTICS, StatusCodeError, array, uint32
from brakewatch.outputs.opcua.services.request import Request
from brakewatch.outputs.opcua.services.sessions import Session, Sessions
from brakewatch.outputs.opcua.services.subscription import Timing


class SubscriptionServices:
    def __init__(self, sessions: Sessions) -> None:
        self._sessions = sessions

    async def create(self, request: Request, session: Session) -> bytes:
        asked = request.take(ua.CreateSubscriptionParameters)
        in_all = sum(len(each.publisher.subscriptions) for each in self._sessions)
        if in_all >= limits.MAX_SUBSCRIPTIONS:
            raise StatusCodeError(StatusCodes.BadTooManySubscriptions)
        subscription = session.publisher.subscribe(Timing.revised(asked, session.timeout_s))
        subscription.publishing = asked.PublishingEnabled
        return uint32(subscription.id) + _revised(subscription.timing)

    async def modify(self, request: Request, session: Session) -> bytes:
        asked = request.take(ua.ModifySubscriptionParameters)
        subscription = session.publisher.subscription(asked.SubscriptionId)
        subscription.retime(Timing.revised(asked, session.timeout_s))
        return _revised(subscription.timing)

    async def set_publishing_mode(self, request: Request, session: Session) -> bytes:
        publishing = request.take(ua.Boolean)

        def set_one(subscription_id: int) -> bytes:
            session.publisher.subscription(subscription_id).publishing = publishing
            return b""

        return await request.results(ua.UInt32, set_one)

    async def delete(self, request: Request, session: Session) -> bytes:
        def delete_one(subscription_id: int) -> bytes:
            session.publisher.unsubscribe(subscription_id)
            return b""

        return await request.results(ua.UInt32, delete_one)

    async def publish(self, request: Request, session: Session) -> None:
        session.publisher.publish(request)

    async def republish(self, request: Request, session: Session) -> bytes:
        asked = request.take(ua.RepublishParameters)
        return session.publisher.republish(asked.SubscriptionId, asked.RetransmitSequenceNumber)

    async def transfer(self, request: Request, _session: Session) -> bytes:
        """Subscriptions never leave their session. This answer makes a client subscribe anew."""
        refused = uint32(StatusCodes.BadSubscriptionIdInvalid) + array([])
        return array([refused] * request.take_count()) + NO_DIAGNOSTICS


def _revised(timing: Timing) -> bytes:
    return struct.pack(
        "<dII", 1000 * timing.interval_s, timing.lifetime_cycles, timing.keep_alive_cycles
    )
