"""Start the whole service, take its commands, reload it and stop it."""

import asyncio
import base64
from contextlib import suppress
from functools import partial
from pkgutil import resolve_name
from typing import Any

import structlog

from brakewatch import dates
from brakewatch.access.rights import require_right
from brakewatch.access.users import User
from brakewatch.config.load import Config, load
from brakewatch.config.registry import OUTPUT_KINDS
from brakewatch.config.table import Endpoint
from brakewatch.daemon import control, housekeeping
from brakewatch.daemon.brake_registry import unrecorded_changes
from brakewatch.daemon.links import Links
from brakewatch.daemon.plant import Plant
from brakewatch.daemon.publisher import Publisher
from brakewatch.daemon.storage import Storage
from brakewatch.daemon.tasks import Tasks
from brakewatch.daemon.threads import on_own_thread
from brakewatch.entry_wording import change_notice
from brakewatch.errors import ServiceError
from brakewatch.ledger import backlog
from brakewatch.ledger.lock import lock
from brakewatch.notify.messages import page_url
from brakewatch.notify.notifier import Notifier
from brakewatch.notify.receivers import receivers_of
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.documents import plant_document
from brakewatch.outputs.feed import Feed
from brakewatch.snapshot import Snapshot
from brakewatch_models.commands import Command, Maintain
from brakewatch_models.errors import InputError
from brakewatch_models.wear.entry_drafts import Tallies

_LOCK_WAIT_S = 2.0  # a command may be holding the ledger for a moment

log = structlog.get_logger()


class Daemon:
    """This is the service for one configuration. `ready` is set once every output listens."""

    _plant: Plant
    _links: Links
    _publisher: Publisher
    _storage: Storage

    def __init__(self, config: Config, *, simulated: bool = False) -> None:
        self.config = config
        self.feed = Feed(Snapshot(*dates.now(), {}, {}, {}, simulated=simulated))
        self.ready = asyncio.Event()
        self.endpoints: dict[str, Endpoint] = {}
        self._notifier = Notifier(config.data_dir, self.feed)
        self._has_receivers = asyncio.Event()
        self._reloading = asyncio.Lock()
        self._takes_commands = False
        self._change_notices: list[str] = []  # of the latest start or reload

    async def run(self, stop: asyncio.Event) -> None:
        """Supervise until `stop` is set, or raise the error of a task that cannot go on.

        Either way, what has been booked is written to the ledger first.
        """
        data_dir = self.config.data_dir
        with lock(data_dir, _LOCK_WAIT_S):
            control.forget_address(data_dir)
            urgent, tasks = asyncio.Event(), Tasks()
            self._storage = storage = Storage(data_dir)
            self._plant = plant = Plant(storage.open(), dates.now(), urgent.set)
            self._links = Links(tasks)
            self._publisher = Publisher(plant, storage, self.feed, self._links.statuses, urgent)
            try:
                await self._adopt(self.config)
                await self._publisher.publish()
                self._start(tasks, storage)
                stopped = asyncio.ensure_future(stop.wait())
                ends: list[asyncio.Future[Any]] = [stopped, tasks.failure]
                await asyncio.wait(ends, return_when=asyncio.FIRST_COMPLETED)
                stopped.cancel()
            finally:
                self._takes_commands = False
                await tasks.stop()
                plant.finish()
                await storage.close(plant.take_changes().batch)
            if tasks.failure.done():
                raise tasks.failure.result()
        log.info("stopped")

    async def submit(self, brake: str, command: Command, user: User) -> None:
        """Check the user's role, carry out the command, and return once the feed shows it.

        Every command from the page, the API and OPC UA comes through here.
        """
        require_right(user, command)
        await self._execute(brake, command, user.name)

    async def reload(self) -> None:
        """Read the configuration again and apply it.

        Raises InputError for a bad file, and the old configuration stays in force.
        """
        async with self._reloading:
            try:
                if not self._takes_commands:
                    raise ServiceError("The daemon is starting or stopping. Try again.")
                config = await asyncio.to_thread(load, self.config.path)
                self._require_same_servers(config)
                await self._adopt(config)
            except (InputError, ServiceError) as error:
                log.error("reload refused; the old configuration stays", problem=str(error))
                raise
            except Exception as error:  # no file may end the daemon, or its later reloads
                log.exception("reload failed")
                raise ServiceError(
                    f"The reload failed with {type(error).__name__}. The daemon's log has the"
                    " details. Check the file with `brakewatch check`."
                ) from error
            await self._publisher.shown()
            log.info("reloaded", brakes=len(config.brakes))

    async def _adopt(self, config: Config) -> None:
        sources = await asyncio.to_thread(self._links.prepare, config)
        receivers = await asyncio.to_thread(receivers_of, config)
        registry = self._plant.match(config)
        registry.require_settled()
        for warning in config.warnings:
            log.warning(f"warning: {warning}")
        for name in registry.absent:
            log.warning("not in the configuration; its wear stays in the ledger", brake=name)
        self.config, self._notifier.receivers = config, receivers
        if receivers:
            self._has_receivers.set()
        self._plant.adopt(config, registry, dates.now())
        self._change_notices = [
            change_notice(self._plant.supervisors[name].save().service_record[-1], name)
            for name in unrecorded_changes(config, registry)
        ]
        await self._links.connect(config, sources, self._plant.supervisors)

    def _require_same_servers(self, config: Config) -> None:
        old, new = ({"data_dir": it.data_dir, **it.outputs} for it in (self.config, config))
        if problems := [
            f"{config.path}: {key}: a change here takes a restart. Restart, or undo the change."
            for key in old | new
            if old.get(key) != new.get(key)
        ]:
            raise InputError(*problems)

    def _start(self, tasks: Tasks, storage: Storage) -> None:
        plant, publisher = self._plant, self._publisher
        self._takes_commands = True
        tasks.start("publisher", publisher.run)
        tasks.start("ticks", partial(housekeeping.tick, plant))
        tasks.start("roll-up", partial(housekeeping.roll_up, plant, storage, lambda: self.config))
        tasks.start(
            "backups", partial(housekeeping.back_up, publisher, storage, lambda: self.config)
        )
        tasks.start("control", partial(control.serve, self.config.data_dir, self._answer))
        tasks.start("notifier", self._notify, restart=lambda: True)
        importing = asyncio.Lock()  # two threads that import one library can see half of it
        for name in self.config.outputs:
            # One that never came up has a fault that a restart will not mend.
            has_served = partial(self.endpoints.__contains__, name)
            tasks.start(name, partial(self._serve, name, importing), restart=has_served)

    async def _serve(self, name: str, importing: asyncio.Lock) -> None:
        async with importing:  # only now, so that polling begins first
            serve = await asyncio.to_thread(resolve_name, OUTPUT_KINDS[name].serve)
        loop = asyncio.get_running_loop()

        async def submit(brake: str, command: Command, user: User) -> None:
            future = asyncio.run_coroutine_threadsafe(self.submit(brake, command, user), loop)
            await asyncio.wrap_future(future)

        def listening(endpoint: Endpoint) -> None:
            loop.call_soon_threadsafe(self._note_listening, name, endpoint)

        context = OutputContext(self.config.data_dir, self.feed, submit, listening)
        await on_own_thread(name, partial(serve, self.config.outputs[name], context))

    async def _notify(self) -> None:
        await self._has_receivers.wait()
        await self.ready.wait()
        page = page_url(self.config.http, self.endpoints["http"])
        await on_own_thread("notifier", partial(self._notifier.run, page))

    def _note_listening(self, name: str, endpoint: Endpoint) -> None:
        self.endpoints[name] = endpoint
        log.info("listening", output=name, address=str(endpoint))
        if len(self.endpoints) == len(self.config.outputs) and not self.ready.is_set():
            self.ready.set()
            log.info("ready", brakes=len(self.config.brakes))

    async def _execute(self, brake: str, command: Command, user: str) -> None:
        tallies: Tallies = {}
        if self._takes_commands and isinstance(command, Maintain) and command.dates_unix_s:
            await self._publisher.shown()  # so that the ledger holds every booking so far
            if self._storage.problem is None:
                data_dir = self.config.data_dir
                tallies = await asyncio.to_thread(self._plant.tallies, data_dir, brake, command)
        if not self._takes_commands:
            raise ServiceError("The daemon is stopping. Try again in a moment.")
        self._plant.execute(brake, command, user, dates.now(), tallies)
        await self._publisher.shown()

    async def _try(self, brake: str, command: Command, user: str) -> None:
        with suppress(InputError):
            await self._execute(brake, command, user)

    async def _answer(self, request: control.Message) -> control.Message:
        """Answer a request from the command line. Whoever can send one may do anything."""
        if "backlog" in request:
            record = await asyncio.to_thread(backlog.pack, self._storage.backlog())
            return {"backlog": base64.b64encode(record).decode()}
        more: control.Message = {"receivers": self._notifier.status}
        if "reload" in request:
            await self.reload()
            more["warnings"] = [*self.config.warnings, *self._change_notices]
        elif "command" in request:
            command = control.decode_command(request["command"])
            await self._execute(request["brake"], command, request["user"])
        elif "on_each" in request:
            command = control.decode_command(request["on_each"])
            await asyncio.gather(
                *(self._try(name, command, request["user"]) for name in request["brakes"])
            )
        document = await asyncio.to_thread(plant_document, self.feed.snapshot)
        return document | {"running": True, "absent": list(self._plant.absent)} | more
