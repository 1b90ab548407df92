"""Serve the command line through the running daemon, or else directly from the ledger."""

import base64
import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path

from brakewatch import dates
from brakewatch.config.load import Config
from brakewatch.daemon import control
from brakewatch.daemon.plant import Changes, Plant
from brakewatch.entry_wording import change_notice
from brakewatch.errors import ServiceError
from brakewatch.ledger import backlog as backlogs
from brakewatch.ledger.batch import Batch
from brakewatch.ledger.history import History
from brakewatch.ledger.ledger import Ledger, LedgerContents, read_contents
from brakewatch.ledger.lock import InUseError, lock
from brakewatch.outputs.documents import Document, plant_document
from brakewatch.snapshot import Snapshot
from brakewatch_models.commands import AlarmCommand, Command, Maintain
from brakewatch_models.errors import InputError
from brakewatch_models.events import ServiceEntry, Work

_STARTING_S = 10.0  # a daemon holds the lock for a moment before it listens
_RETRY_S = 0.1


def status(config: Config) -> Document:
    """Return the status of all brakes, as `brakewatch status --json` prints it."""
    if not config.data_dir.exists():
        return _read(config)
    return _ask_or(config, {}, lambda: _read(config))


def execute(config: Config, brake: str, command: Command, user: str) -> Document:
    """Carry out a command in this user's name, and return the status of all brakes after it."""
    request = {"brake": brake, "command": control.encode_command(command), "user": user}
    return _ask_or(config, request, lambda: _write(config, brake, command, user))


def execute_on_each(
    config: Config, brakes: Sequence[str], command: AlarmCommand, user: str
) -> Document:
    """Carry out one command on many brakes in one commit, and return the status after it.

    A brake that refuses is skipped, as a colleague may have handled its alarm a moment ago.
    """

    def write() -> Document:
        now = dates.now()
        with closing(Ledger(config.data_dir)) as ledger:
            plant = Plant(_open_with_backlog(ledger, config.data_dir), now)
            (registry := plant.match(config)).require_settled()
            plant.adopt(config, registry, now)
            for brake in brakes:
                with suppress(InputError):
                    plant.execute(brake, command, user, now)
            ledger.commit((changes := plant.take_changes()).batch)
        return _document(plant, changes)

    request = {"brakes": brakes, "on_each": control.encode_command(command), "user": user}
    return _ask_or(config, request, write)


def backlog(data_dir: Path) -> tuple[Batch, bool]:
    """Return what waits to be written to the ledger, and whether that is surely all of it."""
    with suppress(ServiceError, OSError, KeyError):  # an older daemon answers without the key
        record = base64.b64decode(control.ask(data_dir, {"backlog": True})["backlog"])
        return backlogs.unpack(record), True
    kept = backlogs.KeptBacklog(data_dir).read()
    with suppress(ServiceError), lock(data_dir):
        return kept, True
    return kept, False


def _open_with_backlog(ledger: Ledger, data_dir: Path) -> LedgerContents:
    """Open the ledger, write the backlog that a daemon has left, and return the contents."""
    contents, kept = ledger.open(), backlogs.KeptBacklog(data_dir)
    if waiting := backlogs.unwritten(kept.read(), contents):
        ledger.commit(waiting)
    kept.discard()
    return backlogs.after(waiting, contents)


def _ask_or(
    config: Config, request: control.Message, without_daemon: Callable[[], Document]
) -> Document:
    deadline_s = time.monotonic() + _STARTING_S
    while True:
        try:
            with lock(config.data_dir):
                return without_daemon()
        except InUseError:
            pass
        try:
            return control.ask(config.data_dir, request)
        except control.NotListeningError:
            if time.monotonic() > deadline_s:
                raise
        time.sleep(_RETRY_S)


def _read(config: Config) -> Document:
    now = dates.now()
    with History(config.data_dir) as history:
        contents = read_contents(history)
    kept = backlogs.unwritten(backlogs.KeptBacklog(config.data_dir).read(), contents)
    plant = Plant(backlogs.after(kept, contents), now)
    registry = plant.match(config)
    registry.require_settled()
    plant.adopt(config, registry, now)
    return _document(plant, plant.take_changes())


def _write(config: Config, brake: str, command: Command, user: str) -> Document:
    now = dates.now()
    with closing(Ledger(config.data_dir)) as ledger:
        plant = Plant(_open_with_backlog(ledger, config.data_dir), now)
        registry = plant.match(config)
        settles = isinstance(command, Maintain) and command.work in (Work.REPLACED, Work.CONFIRMED)
        if brake in registry.conflicts and not (settles and registry.brakes[brake].saved):
            raise InputError(registry.conflicts[brake])
        # The others with a conflict are left untouched, to be settled one by one.
        for name in registry.conflicts.keys() - {brake}:
            if (stored := registry.brakes.pop(name)).saved is not None:
                registry.absent[name] = stored
        plant.adopt(config, registry, now)
        plant.execute(brake, command, user, now, plant.tallies(config.data_dir, brake, command))
        changes = plant.take_changes()
        ledger.commit(changes.batch)
    return _document(plant, changes)


def _document(plant: Plant, changes: Changes) -> Document:
    brakes = {name: changes.statuses[name] for name in plant.supervisors}
    snapshot = Snapshot(*dates.now(), brakes, plant.slots, {}, plant.service.standing)
    document = plant_document(snapshot) | {"running": False, "absent": list(plant.absent)}
    notices = [
        change_notice(event, name)
        for name, event in changes.events
        if isinstance(event, ServiceEntry) and event.work is Work.RECONFIGURED
    ]
    return document | {"warnings": notices} if notices else document
