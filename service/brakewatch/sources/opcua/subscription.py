"""Take the messages of one subscription, prove the link alive, and release samples."""

import asyncio
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import structlog
from asyncua import ua

from brakewatch.sources.opcua.clock import PlcClock
from brakewatch.sources.opcua.failures import DeliveryError, LinkError
from brakewatch.sources.opcua.item_table import ItemTable
from brakewatch.sources.opcua.messages import DataChange, PublishedMessage
from brakewatch.sources.opcua.monitors import MAX_BATCH, Monitors
from brakewatch.sources.opcua.readings import readings_of
from brakewatch.sources.opcua.session import ClientSession

log = structlog.get_logger()

_KEEP_ALIVE_S = 0.1  # we want a sign of life this often
_SILENCE_S = 3.0  # without one for this long, the session is given up
_BEHIND_S = 1.0
_LIGHTEN = "check the network, raise poll_ms, or round noisy values in the PLC"
_HOUSEKEEPING_S = 0.5
_LIFETIME_S = 15.0
_MAX_NOTIFICATIONS = 400  # a message: some 5 ms of decoding
_LATE_SHARE = 0.25  # of its publishing interval, by which a busy PLC may be late
_BRAKES_A_TURN = 100  # between two turns of the loop, which other sources share
_STATE = ua.NodeId(ua.ObjectIds.Server_ServerStatus_State)
_NAMESPACES = ua.NodeId(ua.ObjectIds.Server_NamespaceArray)
_BATCH_LIMITS = [
    ua.NodeId(ua.ObjectIds.Server_ServerCapabilities_OperationLimits_MaxMonitoredItemsPerCall),
    ua.NodeId(ua.ObjectIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerRead),
]


@dataclass(slots=True)
class LinkCounters:
    """These counters of a source are kept across its sessions."""

    messages: int = 0
    late: int = 0  # queues that overflowed, and messages far behind their time
    alive_s: float = -math.inf


class ClientSubscription:
    """Run one subscription in an open session, and feed its changes to the item table."""

    def __init__(
        self,
        source: str,
        session: ClientSession,
        table: ItemTable,
        poll_s: float,
        counters: LinkCounters,
    ) -> None:
        self.publishing_s = min(max(poll_s, 0.01), _KEEP_ALIVE_S)
        self._clock = PlcClock(time.monotonic())
        self.shortfall = ""  # where the PLC grants too little to show every edge
        self._source = source
        self._session = session
        self._table = table
        self._poll_s = poll_s
        self._counters = counters
        self._id = 0
        self._keep_alive_s = _KEEP_ALIVE_S
        self._asked_s = time.monotonic()  # when the open publish request was sent
        self._pinged_s = -math.inf  # when the last answered ping was sent

    @property
    def quiet_s(self) -> float:
        """Return for how long a PLC with nothing to send may give no sign of life."""
        return max(self._due_s, _KEEP_ALIVE_S) + _KEEP_ALIVE_S

    @property
    def _due_s(self) -> float:
        return (1 + _LATE_SHARE) * self.publishing_s

    async def run(self) -> None:
        """Subscribe and deliver samples until an error, after which the session is of no use."""
        await self._create()
        monitors = Monitors(
            self._source,
            self._session,
            self._id,
            self._table,
            self._clock,
            self._poll_s,
            self.publishing_s,
        )
        limits = [_number_of(value) for value in await self._session.read(_BATCH_LIMITS)]
        monitors.batch = min([MAX_BATCH, *(int(limit) for limit in limits if limit and limit >= 1)])
        try:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._receive(monitors))
                tasks.create_task(self._ping_when_quiet())
                tasks.create_task(self._maintain_items(monitors))
                tasks.create_task(self._session.keep_channel_open())
                tasks.create_task(self._session.watch_trust())
        except ExceptionGroup as errors:
            if not errors.subgroup(DeliveryError):
                with _delivering():
                    self._table.finish(self._clock.complete_s)
            raise errors.exceptions[0] from None

    async def _create(self) -> None:
        request = ua.CreateSubscriptionRequest()
        request.Parameters.RequestedPublishingInterval = self.publishing_s * 1000
        request.Parameters.RequestedMaxKeepAliveCount = round(_KEEP_ALIVE_S / self.publishing_s)
        request.Parameters.RequestedLifetimeCount = round(_LIFETIME_S / self.publishing_s)
        request.Parameters.MaxNotificationsPerPublish = _MAX_NOTIFICATIONS
        request.Parameters.PublishingEnabled = True
        granted = (await self._session.call(request, ua.CreateSubscriptionResponse)).Parameters
        self._id = granted.SubscriptionId
        if 0 < granted.RevisedPublishingInterval < math.inf:
            self.publishing_s = granted.RevisedPublishingInterval / 1000
        self._keep_alive_s = self.publishing_s * max(granted.RevisedMaxKeepAliveCount, 1)
        self._table.needs_pacing = True

    async def _receive(self, monitors: Monitors) -> None:
        acknowledgements: list[ua.SubscriptionAcknowledgement] = []
        while True:
            self._asked_s = time.monotonic()
            timeout_s = self._keep_alive_s + self.publishing_s + _SILENCE_S
            message = await self._session.publish(acknowledgements, timeout_s)
            arrived_s = time.monotonic()
            if arrived_s - self._asked_s > timeout_s:  # we were suspended ourselves
                raise TimeoutError
            asked_s, self._asked_s = max(self._asked_s, self._pinged_s), math.inf
            self._clock.read(message.sent_s, asked_s, arrived_s)
            self._take(message, monitors)
            number = message.sequence_number
            acknowledgements = [ua.SubscriptionAcknowledgement(self._id, number)] if number else []
            behind_s = self._clock.sent_s - self._clock.complete_s - self._keep_alive_s
            if not message.has_more:
                if behind_s > _BEHIND_S:
                    self._counters.late += 1
                    log.warning("the PLC's changes arrive late", source=self._source, fix=_LIGHTEN)
                await self._release(self._clock.complete(self._clock.sent_s))
            elif behind_s > _SILENCE_S:
                # Older changes of any node may be among the rest, so no sample can be made.
                self._counters.late += 1
                raise LinkError(f"The PLC has more changes than can be fetched: {_LIGHTEN}.")

    def _take(self, message: PublishedMessage, monitors: Monitors) -> None:
        if message.ended_with:
            raise LinkError(f"The PLC ended the subscription with {message.ended_with}.")
        if overflows := monitors.take(message.changes):
            self._counters.late += overflows
            log.warning(
                "the PLC's queue overflowed, and changes were lost",
                source=self._source,
                fix=_LIGHTEN,
            )

    async def _ping_when_quiet(self) -> None:
        """Ask for a sign of life, since some PLCs grant a keep-alive only every few seconds.

        Its answer cannot overtake a message that was due, so nothing changed until shortly before.
        """
        overdue_s = self.quiet_s - _KEEP_ALIVE_S / 2
        while True:
            await asyncio.sleep(_KEEP_ALIVE_S / 2)
            sent_s = time.monotonic()
            if sent_s - self._asked_s > overdue_s and sent_s - self._pinged_s >= _KEEP_ALIVE_S:
                await self._check_running()
                self._pinged_s = sent_s
                if self._asked_s < sent_s:
                    await self._release(self._clock.complete(sent_s - self._due_s))

    async def _check_running(self) -> list[str]:
        state, namespaces = await self._session.read([_STATE, _NAMESPACES], _SILENCE_S)
        if code := _number_of(state):
            name = next((known.name for known in ua.ServerState if known == code), code)
            raise LinkError(f"The PLC's OPC UA server is not running: its state is {name}.")
        uris = namespaces.value
        return [str(uri) for uri in uris] if isinstance(uris, list) else []

    async def _maintain_items(self, monitors: Monitors) -> None:
        while True:
            await monitors.repair(await self._check_running())
            if monitors.has_short_queue:
                self.shortfall = (
                    f"The PLC publishes only every {self.publishing_s * 1000:g} ms and queues too"
                    " few changes for that, so short pulses can be missed. Raise its queue size,"
                    " or lower its minimum publishing interval."
                )
            await asyncio.sleep(_HOUSEKEEPING_S)
            await monitors.audit()

    async def _release(self, sampled_s: float) -> None:
        self._counters.messages += 1
        self._counters.alive_s = time.monotonic()
        for start in range(0, len(self._table.timelines), _BRAKES_A_TURN):
            if start:
                await asyncio.sleep(0)
            with _delivering():
                if self._table.needs_pacing:
                    self._table.pace(self.quiet_s + _KEEP_ALIVE_S)
                self._table.release(slice(start, start + _BRAKES_A_TURN), sampled_s)


@contextmanager
def _delivering() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise DeliveryError from error


def _number_of(value: DataChange) -> float | None:
    return readings_of(value, [None])[0].raw
