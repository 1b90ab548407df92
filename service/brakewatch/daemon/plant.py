"""Hold the supervisors of one configuration, and collect their changes for the ledger."""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from brakewatch.config.load import Config
from brakewatch.config.registry import kind_of
from brakewatch.daemon.brake_registry import BrakeRegistry, match, signal_scales
from brakewatch.daemon.service_alarms import ServiceAlarms
from brakewatch.errors import require_known
from brakewatch.ledger.batch import Batch, Entry
from brakewatch.ledger.format import SERVICE_ID
from brakewatch.ledger.history import History
from brakewatch.ledger.ledger import LedgerContents
from brakewatch.ledger.records import Identity, StoredBrake
from brakewatch.snapshot import SERVICE
from brakewatch_models.commands import Command, Maintain
from brakewatch_models.events import Event
from brakewatch_models.outbox import Change
from brakewatch_models.signals import Instant, Signal
from brakewatch_models.state.grips import UnitGrips
from brakewatch_models.status import BrakeStatus, Forecast
from brakewatch_models.supervisor import Supervisor
from brakewatch_models.wear.entry_drafts import Tallies

# A tick does not renew a status that is younger than this.
_FRESH_S = 0.6
_LARGE_FRESH_S = 1.6
_LARGE_PLANT = 200


class Changes(NamedTuple):
    """This holds a batch to commit, and the statuses and events to show once it is on disk."""

    batch: Batch
    statuses: dict[str, BrakeStatus]
    events: list[tuple[str, Event]]


class Plant:
    """This owns every brake's supervisor, and knows which have something to save or show."""

    def __init__(
        self, contents: LedgerContents, now: Instant, on_urgent: Callable[[], None] = lambda: None
    ) -> None:
        self.supervisors: dict[str, Supervisor] = {}
        self.slots: dict[str, int] = {}
        self.brake_sources: dict[str, tuple[str, ...]] = {}
        self.absent = contents.brakes
        self._identities: dict[str, Identity] = {}
        self._wiring: Mapping[str, object] = {}
        self._units: defaultdict[str, UnitGrips] = defaultdict(UnitGrips)
        self._event_ids = count(contents.last_event_id + 1)
        self._on_urgent = on_urgent
        self._changes = Changes(Batch(), {}, [])
        self._urgent: set[str] = set()
        self._unsaved: set[str] = set()
        self._unshown: set[str] = set()
        self._unjournaled: set[str] = set()
        self._waiting = {
            Change.URGENT: self._urgent,
            Change.SAVE: self._unsaved,
            Change.SHOW: self._unshown,
            Change.JOURNAL: self._unjournaled,
        }
        self._shown_s: dict[str, float] = {}
        self.service = ServiceAlarms(now, contents.service, partial(self._changed, SERVICE))

    @property
    def brake_ids(self) -> list[int]:
        """Return the ledger's ids of the service and of all brakes, configured or not."""
        absent = (brake.identity for brake in self.absent.values())
        return [SERVICE_ID, *(identity.id for identity in (*self._identities.values(), *absent))]

    def match(self, config: Config) -> BrakeRegistry:
        """Match a configuration to the running and the stored brakes, and change nothing."""
        running = {
            name: StoredBrake(self._identities[name], supervisor.save())
            for name, supervisor in self.supervisors.items()
        }
        return match(config, self.absent | running)

    def adopt(self, config: Config, registry: BrakeRegistry, now: Instant) -> None:
        """Switch to a configuration, given the registry that `match` returned for it.

        A brake whose description is unchanged keeps its supervisor, and misses nothing.
        """
        saved = {}
        for name, supervisor in list(self.supervisors.items()):
            brake_id, listed = self._identities[name].id, registry.brakes.get(name)
            if not (
                listed
                and listed.identity.id == brake_id
                and config.brakes[name] == supervisor.brake
                and config.wiring[name] == self._wiring[name]
            ):
                supervisor.finish()
                self._collect_for_saving(name)
                saved[brake_id] = self._changes.batch.saved[brake_id]
                del self.supervisors[name]
        self.absent = {
            name: StoredBrake(identity, saved.get(identity.id, before))
            for name, (identity, before) in registry.absent.items()
        }
        self._identities = {name: brake.identity for name, brake in registry.brakes.items()}
        self._wiring = config.wiring
        self.brake_sources = {name: _sources_of(config, name) for name in registry.brakes}
        self.slots = {name: it.slot for name, it in self._identities.items() if it.slot is not None}
        for identity, _ in (*registry.brakes.values(), *registry.absent.values()):
            self._changes.batch.identities[identity.id] = identity
        self.supervisors = {
            name: self.supervisors.get(name)
            or Supervisor(
                config.brakes[name],
                now,
                saved.get(identity.id, before),
                grace_s=_grace_s(config, name),
                on_change=partial(self._changed, name),
                unit=self._units[unit] if (unit := config.brakes[name].part_of) else None,
                scales=signal_scales(config, name),
            )
            for name, (identity, before) in registry.brakes.items()
        }
        self._urgent.update(self.supervisors)

    def execute(
        self, name: str, command: Command, user: str, now: Instant, tallies: Tallies | None = None
    ) -> None:
        """Carry out a command on the named brake or on the service, or raise InputError."""
        if name == SERVICE:
            self.service.execute(command, user, now)
        else:
            require_known("brake", name, self.supervisors)
            self.supervisors[name].execute(
                command, user, now, self._identities[name].model, tallies
            )

    def tallies(self, data_dir: Path, name: str, command: Command) -> Tallies:
        """Read from the ledger what had been booked by each of a command's dates. This blocks."""
        identity = self._identities.get(name)
        if identity is None or not isinstance(command, Maintain) or not command.dates_unix_s:
            return {}
        with History(data_dir) as history:
            return history.tallies(identity.id, command.dates_unix_s)

    def tick(self, name: str, now: Instant, *, save: bool = False) -> None:
        """Tell a brake's supervisor the time, and mark it to be saved, or shown if that is due."""
        (supervisor := self.supervisors[name]).tick(now)
        fresh_s = _LARGE_FRESH_S if len(self.supervisors) > _LARGE_PLANT else _FRESH_S
        if save:
            self._unsaved.add(name)
        elif now.monotonic_s - self._shown_s.get(name, -math.inf) > fresh_s and not (
            name in self._unsaved or name in self._urgent
        ):
            # All that it shows is on its way to the disk, and now its data is in the CPU's cache.
            self._changes.statuses[name] = supervisor.status()

    def finish(self) -> None:
        """Have every supervisor report what is unfinished, and mark all of them to be saved."""
        for supervisor in self.supervisors.values():
            supervisor.finish()
        self._unsaved.update(self.supervisors)

    def take_changes(self, *, only_urgent: bool = False) -> Changes:
        """Return what has changed since the last call.

        With `only_urgent`, only brakes with an alarm or a command are taken, since other brakes'
        bookings would delay those.
        """
        supervisors = self.supervisors
        saving = set(self._urgent) if only_urgent else self._urgent | self._unsaved
        if SERVICE in saving:
            self._changes.batch.saved[SERVICE_ID] = self.service.save()
            self._add_events(SERVICE, SERVICE_ID, self.service.take_events(), Forecast())
        for name in supervisors.keys() & saving:
            self._collect_for_saving(name)
        for waiting in self._waiting.values():
            waiting -= saving
        if not only_urgent:
            for name in supervisors.keys() & self._unshown:
                self._changes.statuses[name] = supervisors[name].status()
            for name in supervisors.keys() & self._unjournaled:
                events = supervisors[name].take_events()
                self._add_events(name, self._identities[name].id, events, Forecast())
            self._unshown.clear()
            self._unjournaled.clear()
        self._shown_s |= dict.fromkeys(self._changes.statuses, time.monotonic())
        changes, self._changes = self._changes, Changes(Batch(), {}, [])
        return changes

    def _changed(self, name: str, change: Change) -> None:
        (waiting := self._waiting[change]).add(name)
        if waiting is self._urgent:
            self._on_urgent()

    def _collect_for_saving(self, name: str) -> None:
        supervisor, brake_id = self.supervisors[name], self._identities[name].id
        self._changes.statuses[name] = status = supervisor.status()
        self._changes.batch.saved[brake_id] = supervisor.save()
        self._add_events(name, brake_id, supervisor.take_events(), status.forecast)

    def _add_events(
        self, name: str, brake_id: int, events: list[Event], forecast: Forecast
    ) -> None:
        for event in events:
            self._changes.batch.entries.append(
                Entry(next(self._event_ids), brake_id, event, forecast)
            )
            self._changes.events.append((name, event))


def _sources_of(config: Config, name: str) -> tuple[str, ...]:
    wiring = config.wiring[name]
    command_first = sorted(wiring, key=lambda signal: signal is not Signal.COMMAND)
    return tuple(dict.fromkeys(wiring[signal].source or "" for signal in command_first))


def _grace_s(config: Config, name: str) -> float:
    sources = (config.sources[source] for source in _sources_of(config, name))
    return max((kind_of(source).start_grace_s for source in sources), default=0.0)
