"""Commit what the supervisors have found, and only then show it."""

import asyncio
import contextlib
import logging
from collections.abc import Callable, Mapping

import structlog

from brakewatch import dates, entry_wording
from brakewatch.daemon.plant import Changes, Plant
from brakewatch.daemon.storage import Storage
from brakewatch.outputs.feed import Feed
from brakewatch.snapshot import SourceStatus
from brakewatch_models.alarms import Health
from brakewatch_models.events import AlarmAction, AlarmEvent, ServiceEntry, Work

_GROUP_S = 0.1  # bookings wait this long to share a commit; alarms and commands do not
_RAISED_LEVELS = {
    Health.FAILURE: logging.ERROR,
    Health.CHECK_FUNCTION: logging.WARNING,
    Health.OUT_OF_SPECIFICATION: logging.WARNING,
}

log = structlog.get_logger()


class Publisher:
    """This moves the plant's changes into the ledger, and then into the outputs' feed."""

    def __init__(
        self,
        plant: Plant,
        storage: Storage,
        feed: Feed,
        source_statuses: Callable[[], Mapping[str, SourceStatus]],
        urgent: asyncio.Event,
    ) -> None:
        self._plant = plant
        self._storage = storage
        self._feed = feed
        self._source_statuses = source_statuses
        self._urgent = urgent
        self._waiters: list[asyncio.Future[None]] = []
        self.damage: str | None = None  # found by a backup, though writing may still work

    async def run(self) -> None:
        """Publish at a steady rate, and at once when something is urgent, until cancelled."""
        loop = asyncio.get_running_loop()
        while True:
            due_s = loop.time() + _GROUP_S
            while loop.time() < due_s and await self._is_urgent_before(due_s):
                await self.publish(only_urgent=not self._waiters)
            await self.publish()

    async def _is_urgent_before(self, due_s: float) -> bool:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout_at(due_s):
                return await self._urgent.wait()
        return False

    async def shown(self) -> None:
        """Return once all that has happened so far is in the feed."""
        self._waiters.append(waiter := asyncio.get_running_loop().create_future())
        self._urgent.set()
        await waiter

    async def publish(self, *, only_urgent: bool = False) -> None:
        """Commit the plant's changes, and then publish a snapshot with them.

        If the ledger cannot be written, the snapshot is published with storage_failed raised.
        """
        plant, storage = self._plant, self._storage
        self._urgent.clear()
        waiters, self._waiters = self._waiters, []
        changes = plant.take_changes(only_urgent=only_urgent)
        slots, brake_sources, alarms = plant.slots, plant.brake_sources, plant.service.standing
        await storage.store(changes.batch)
        plant.service.set_storage_problem(
            storage.lasting_problem or self.damage, now := dates.now()
        )
        if storage.problem is not None:
            alarms = plant.service.standing  # wear that is not on disk never shows without it
        before = self._feed.snapshot
        brakes = {**before.brakes, **changes.statuses}
        changed = list(changes.statuses)
        if slots is not before.slots:  # the configuration was reloaded
            changed = list(brakes)
            brakes = {name: brakes[name] for name in slots}
        snapshot = before._replace(
            monotonic_s=now.monotonic_s,
            unix_s=now.unix_s,
            brakes=brakes,
            slots=slots,
            sources=self._source_statuses(),
            service_alarms=alarms,
            brake_sources=brake_sources,
        )
        self._feed.publish(snapshot, changed, changes.events)
        _log_events(changes)
        for waiter in waiters:
            if not waiter.done():
                waiter.set_result(None)


def _log_events(changes: Changes) -> None:
    for name, event in changes.events:
        if isinstance(event, AlarmEvent):
            state, level = event.state, logging.INFO
            details = {"user": event.user} if event.user else {"message": state.message}
            if event.action is AlarmAction.RAISED:
                level = _RAISED_LEVELS.get(state.alarm.value.health, logging.INFO)
                # The time also keeps the log from folding this into an earlier, equal line.
                details["raised"] = dates.iso_time(state.changed_unix_s)
            log.log(level, f"alarm {event.action}", brake=name, alarm=state.alarm.key, **details)
        elif isinstance(event, ServiceEntry) and event.work is Work.RECONFIGURED:
            log.warning(entry_wording.change_notice(event, name), brake=name)
        elif isinstance(event, ServiceEntry):
            log.info("maintenance recorded", brake=name, work=event.work.value, user=event.user)
