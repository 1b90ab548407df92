"""Do the work that is due by the clock: ticks, roll-ups and backups."""

import asyncio
import time
from collections.abc import Callable
from functools import partial
from itertools import count

import structlog

from brakewatch import dates
from brakewatch.config.load import Config
from brakewatch.daemon.plant import Plant
from brakewatch.daemon.publisher import Publisher
from brakewatch.daemon.storage import Storage
from brakewatch.errors import ServiceError
from brakewatch.ledger import backups
from brakewatch.ledger.database import DamagedError

_SLICE_S = 0.05
_SLICES = 20  # each brake is ticked once a second, a few at a time, so that no poll waits
_ROUNDS_BETWEEN_SAVES = 60  # after a crash, time without signal counts from the last save
_PAUSE_S = 2.0
_ROLL_UP_EVERY_S = 600.0
_BACKUP_RETRY_S = 600.0

log = structlog.get_logger()


async def tick(plant: Plant) -> None:
    """Tell each supervisor the time once a second, and as soon as its signal is overdue."""
    nearly_lost: set[str] = set()  # brakes whose signal may count as lost before their next turn
    for turn in count():
        await asyncio.sleep(_SLICE_S - time.monotonic() % _SLICE_S)
        now, supervisors = dates.now(), plant.supervisors
        rounds, part = divmod(turn, _SLICES)
        for name in list(supervisors)[part::_SLICES]:
            plant.tick(name, now, save=rounds % _ROUNDS_BETWEEN_SAVES == _ROUNDS_BETWEEN_SAVES - 1)
            left_s = supervisors[name].samples_lost_at_s() - now.monotonic_s
            (nearly_lost.add if left_s < (_SLICES - 1) * _SLICE_S else nearly_lost.discard)(name)
        for name in nearly_lost & supervisors.keys():
            if now.monotonic_s > supervisors[name].samples_lost_at_s():
                plant.tick(name, now)


async def roll_up(plant: Plant, storage: Storage, config: Callable[[], Config]) -> None:
    """Move old bookings into daily totals every few minutes, until cancelled."""
    await asyncio.sleep(_PAUSE_S)
    while True:
        try:
            for brake_id in plant.brake_ids:
                step = partial(storage.ledger.roll_up, brake_id, config().ledger, time.time())
                more = True
                while more and storage.problem is None:
                    more = await storage.call(step)
                    await asyncio.sleep(_SLICE_S)
        except ServiceError as error:
            log.error("old stops could not be rolled up", problem=str(error))
        await asyncio.sleep(_ROLL_UP_EVERY_S)


async def back_up(publisher: Publisher, storage: Storage, config: Callable[[], Config]) -> None:
    """Make the automatic backups until cancelled, and report any damage that one finds."""
    data_dir = config().data_dir
    newest = (await asyncio.to_thread(backups.automatic, data_dir))[-1:]
    age_s = time.time() - newest[0].stat().st_mtime if newest else -1.0
    # A backup from the future means that the clock was set back; its true age is unknown.
    made_s = time.monotonic() - age_s if age_s >= 0 else -float("inf")
    while True:
        await asyncio.sleep(_PAUSE_S)
        keep, every_s = config().ledger.backups, 3600 * config().ledger.backup_every_h
        # A backup without the backlog must not push out an older one.
        if not keep or time.monotonic() - made_s < every_s or storage.problem is not None:
            continue
        try:
            path = await asyncio.to_thread(backups.rotate, data_dir, keep, time.time())
        except (ServiceError, OSError) as error:
            log.error("the backup failed", problem=str(error))
            if isinstance(error, DamagedError):
                publisher.damage = str(error)
            await asyncio.sleep(min(every_s, _BACKUP_RETRY_S))
        else:
            made_s, publisher.damage = time.monotonic(), None
            log.info("backed up", file=str(path))
