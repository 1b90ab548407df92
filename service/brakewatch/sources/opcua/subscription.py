"""Take the messages of one subscription, prove the link alive, and release samples."""

import asyncio
import math
import time
from dataclasses import dataclass

import structlog
from asyncua import ua

from brakewatch.sources.opcua.clock import PlcClock, seconds_of
from brakewatch.sources.opcua.failures import DeliveryError, LinkError
from brakewatch.sources.opcua.items import ItemTable, reading_of
from brakewatch.sources.opcua.monitors import MAX_BATCH, Monitors
from brakewatch.sources.opcua.session import ClientSession

log = structlog.get_logger()

_KEEP_ALIVE_S = 0.1  # we want a sign of life this often
_SILENCE_S = 3.0  # without one for this long, the session is given up
_BEHIND_S = 1.0
_LIGHTEN = "check the network, raise poll_ms, or round noisy values in the PLC"
_HOUSEKEEPING_S = 0.5
_LIFETIME_S = 15.0
_MAX_NOTIFICATIONS = 400  # a message: some 5 ms of decoding
_MAX_STEP_S = 0.25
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
        self.clock = PlcClock(time.monotonic())
        self.shortfall = ""  # where the PLC grants too little for sound supervision
        self._source = source
        self._session = session
        self._table = table
        self._poll_s = poll_s
        self._counters = counters
        self._id = 0
        self._keep_alive_s = _KEEP_ALIVE_S
        self._asked_s = time.monotonic()  # when the open publish request was sent
        self._pinged_s = -math.inf  # when the last answered ping was sent

    async def run(self) -> None:
        """Subscribe and deliver samples until an error, after which the session is of no use."""
        await self._create()
        monitors = Monitors(
            self._source, self._session, self._id, self._table, self.clock, self._poll_s
        )
        limits = [reading_of(value).raw for value in await self._session.read(_BATCH_LIMITS)]
        monitors.batch = min([MAX_BATCH, *(int(limit) for limit in limits if limit and limit >= 1)])
        try:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._receive(monitors))
                tasks.create_task(self._ping_when_quiet())
                tasks.create_task(self._maintain_items(monitors))
                tasks.create_task(self._session.keep_channel_open())
                tasks.create_task(self._session.watch_trust())
        except ExceptionGroup as errors:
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

    async def _receive(self, monitors: Monitors) -> None:
        acknowledgements: list[ua.SubscriptionAcknowledgement] = []
        while True:
            request = ua.PublishRequest()
            request.Parameters.SubscriptionAcknowledgements = acknowledgements
            self._asked_s = time.monotonic()
            timeout_s = self._keep_alive_s + self.publishing_s + _SILENCE_S
            result = (await self._session.call(request, ua.PublishResponse, timeout_s)).Parameters
            message = result.NotificationMessage
            arrived_s = time.monotonic()
            if arrived_s - self._asked_s > timeout_s:  # we were suspended ourselves
                raise TimeoutError
            asked_s, self._asked_s = max(self._asked_s, self._pinged_s), math.inf
            self.clock.read(seconds_of(message.PublishTime), asked_s, arrived_s)
            acknowledgements = []
            if message.NotificationData:
                self._take(message, monitors)
                acknowledgements = [
                    ua.SubscriptionAcknowledgement(self._id, message.SequenceNumber)
                ]
            behind_s = self.clock.sent_s - self.clock.complete_s - self._keep_alive_s
            if not result.MoreNotifications:
                if behind_s > _BEHIND_S:
                    self._counters.late += 1
                    log.warning("the PLC's changes arrive late", source=self._source, fix=_LIGHTEN)
                await self._release(self.clock.complete(self.clock.sent_s))
            elif behind_s > _SILENCE_S:
                # Older changes of any node may be among the rest, so no sample can be made.
                self._counters.late += 1
                raise LinkError(f"The PLC has more changes than can be fetched: {_LIGHTEN}.")

    def _take(self, message: ua.NotificationMessage, monitors: Monitors) -> None:
        for data in message.NotificationData:
            if isinstance(data, ua.StatusChangeNotification):
                raise LinkError(f"The PLC ended the subscription with {data.Status.name}.")
            if isinstance(data, ua.DataChangeNotification) and (
                overflows := monitors.take(data.MonitoredItems or [], self.publishing_s)
            ):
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
        overdue_s = max(self.publishing_s, _KEEP_ALIVE_S) + _KEEP_ALIVE_S / 2
        while True:
            await asyncio.sleep(_KEEP_ALIVE_S / 2)
            sent_s = time.monotonic()
            if sent_s - self._asked_s > overdue_s and sent_s - self._pinged_s >= _KEEP_ALIVE_S:
                await self._check_running()
                self._pinged_s = sent_s
                if self._asked_s < sent_s:
                    await self._release(self.clock.complete(sent_s - self.publishing_s))

    async def _check_running(self) -> list[str]:
        state, namespaces = await self._session.read([_STATE, _NAMESPACES], _SILENCE_S)
        if code := reading_of(state).raw:
            name = next((known.name for known in ua.ServerState if known == code), code)
            raise LinkError(f"The PLC's OPC UA server is not running: its state is {name}.")
        uris = namespaces.Value.Value if namespaces.Value else None
        return [str(uri) for uri in uris] if isinstance(uris, list) else []

    async def _maintain_items(self, monitors: Monitors) -> None:
        while True:
            patience_s = self.publishing_s + self.clock.sampling_s + 1.0
            await monitors.repair(await self._check_running(), patience_s)
            self.shortfall = self._find_shortfall(monitors)
            await asyncio.sleep(_HOUSEKEEPING_S)
            await monitors.audit()

    def _find_shortfall(self, monitors: Monitors) -> str:
        publishing = f"The PLC publishes only every {self.publishing_s * 1000:g} ms"
        delay_s = self.publishing_s + self.clock.holdback_s + _KEEP_ALIVE_S
        # A signal is lost after a second or five polls, and part of that is for other sources.
        if delay_s > 0.6 * max(1.0, 5 * self._poll_s):
            enough_ms = math.ceil(self.publishing_s * 10) * 100
            return (
                f"{publishing}, so signals may count as lost. Lower its minimum publishing"
                f" interval to 100 ms, or set poll_ms = {max(enough_ms, 300)}."
            )
        if monitors.shortest_queue_s < self.publishing_s:
            return (
                f"{publishing} and queues too few changes for that, so short pulses can be"
                " missed. Raise its queue size, or lower its minimum publishing interval."
            )
        return ""

    async def _release(self, until_s: float) -> None:
        self._counters.messages += 1
        self._counters.alive_s = time.monotonic()
        # Samples closer than the PLC samples would claim a resolution that the data lacks.
        step_s = max(self._poll_s, min(self.clock.sampling_s, _MAX_STEP_S))
        for start in range(0, len(self._table.timelines), _BRAKES_A_TURN):
            if start:
                await asyncio.sleep(0)
            try:
                self._table.release(slice(start, start + _BRAKES_A_TURN), until_s, step_s)
            except Exception as error:
                raise DeliveryError from error
