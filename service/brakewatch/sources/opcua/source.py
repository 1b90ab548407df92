"""Subscribe to one PLC, and start again from nothing whenever that fails."""

import asyncio
import time
from collections.abc import Sequence
from pathlib import Path

import structlog

from brakewatch.config.opcua_source import OpcUaSignal, OpcUaSourceConfig
from brakewatch.snapshot import SourceStatus
from brakewatch.sources.opcua.failures import DeliveryError, RejectedError, explain
from brakewatch.sources.opcua.item_table import ItemTable
from brakewatch.sources.opcua.session import open_session
from brakewatch.sources.opcua.subscription import ClientSubscription, LinkCounters
from brakewatch.sources.source import Tap

log = structlog.get_logger()

_RETRY_S = 0.5
_RETRY_REFUSED_S = 3.0
_REVIEW_S = 0.25
_NODES_NAMED = 3


class OpcUaSource:
    """Deliver the samples of the brakes on one OPC UA server, and report the link's health."""

    def __init__(self, name: str, config: OpcUaSourceConfig, data_dir: Path) -> None:
        self._poll_s = config.poll_ms / 1000
        self.table = ItemTable(self._poll_s)
        self.subscription: ClientSubscription | None = None
        self._name = name
        self._config = config
        self._data_dir = data_dir
        self._counters = LinkCounters()
        self._errors = 0
        self._problem = ""
        self._has_good_node = False

    def set_taps(self, taps: Sequence[Tap[OpcUaSignal]]) -> None:
        """Replace the brakes to be read. This may be called while the source runs."""
        self.table.set_taps(taps)

    def status(self) -> SourceStatus:
        """Return whether the source is up, its counters and its present problem."""
        patience_s = 1.0 + (self.subscription.quiet_s if self.subscription else 0.0)
        alive = time.monotonic() - self._counters.alive_s < patience_s
        silence = "The PLC has stopped answering." if self._has_good_node and not alive else ""
        return SourceStatus(
            up=alive and self._has_good_node,
            scans=self._counters.messages,
            scans_late=self._counters.late,
            errors=self._errors,
            problem=silence or self._problem,
        )

    async def run(self) -> None:
        """Stay subscribed until cancelled. Raises DeliveryError if a sample's receiver fails."""
        if self._config.username and self._config.security == "none":
            log.warning("without security, the password can be intercepted", source=self._name)
        while True:
            try:
                await self._subscribe()
            except DeliveryError:
                raise
            except Exception as error:  # a peer's bytes can make the library raise anything
                failure = explain(error, self._config.url)
                self._errors += 1
                self._report(str(failure))
                refused = isinstance(failure, RejectedError)
            await asyncio.sleep(_RETRY_REFUSED_S if refused else _RETRY_S)

    async def _subscribe(self) -> None:
        async with open_session(self._name, self._config, self._data_dir) as session:
            self.subscription = ClientSubscription(
                self._name, session, self.table, self._poll_s, self._counters
            )
            review = asyncio.create_task(self._review(self.subscription))
            try:
                await self.subscription.run()
            finally:
                review.cancel()
                self.subscription, self._has_good_node = None, False
                self.table.interrupt()

    async def _review(self, subscription: ClientSubscription) -> None:
        """Look over all nodes now and then, so that `status` is cheap."""
        while True:
            await asyncio.sleep(_REVIEW_S if self._has_good_node else _REVIEW_S / 5)
            heard = list(self.table.readings())
            if self.table.items and not heard:
                continue
            bad = [f"{wire.label}: {reading.problem}" for wire, reading in heard if reading.problem]
            was_up, self._has_good_node = self._has_good_node, not bad or len(bad) < len(heard)
            if self._has_good_node and not was_up:
                log.info("source up", source=self._name, url=self._config.url)
            self._report(_unreadable(list(dict.fromkeys(bad))) if bad else subscription.shortfall)

    def _report(self, problem: str) -> None:
        if problem and problem != self._problem:
            log.warning("source has a problem", source=self._name, problem=problem)
        self._problem = problem


def _unreadable(nodes: list[str]) -> str:
    more = f"; and {len(nodes) - _NODES_NAMED} more" if len(nodes) > _NODES_NAMED else ""
    text = f"Cannot read {'; '.join(nodes[:_NODES_NAMED])}{more}"
    return text if text.endswith("?") else f"{text}."
