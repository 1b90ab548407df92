"""Wire the live sources to the supervisors."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from brakewatch.config.load import Config
from brakewatch.config.registry import kind_of
from brakewatch.config.source_table import SourceConfig, Wire
from brakewatch.daemon.tasks import Tasks
from brakewatch.snapshot import SourceStatus
from brakewatch.sources.merger import Merger
from brakewatch.sources.source import Source, Tap
from brakewatch_models.signals import Signal
from brakewatch_models.supervisor import Supervisor


class Links:
    """This owns the running sources, and routes their samples to each brake's supervisor."""

    def __init__(self, tasks: Tasks) -> None:
        self._tasks = tasks
        self._sources: dict[str, tuple[SourceConfig, Source[Any]]] = {}
        self._taps: dict[str, tuple[Supervisor, dict[str, Tap[Any]]]] = {}

    def statuses(self) -> dict[str, SourceStatus]:
        """Return the status of each running source, by name."""
        return {name: source.status() for name, (_, source) in self._sources.items()}

    def prepare(self, config: Config) -> dict[str, Source[Any]]:
        """Return the sources that a configuration uses, making those that are new or changed.

        This starts nothing. It blocks while it imports a source's library.
        """
        used = {wire.source for wiring in config.wiring.values() for wire in wiring.values()}
        running = {name: table for name, (table, _) in self._sources.items()}
        return {
            name: self._sources[name][1]
            if running.get(name) == table
            else _make_source(name, table, config.data_dir)
            for name, table in config.sources.items()
            if name in used
        }

    async def connect(
        self,
        config: Config,
        sources: Mapping[str, Source[Any]],
        supervisors: Mapping[str, Supervisor],
    ) -> None:
        """Connect these sources to the supervisors, start the new ones and stop all others.

        Sources and taps that have not changed are left running.
        """
        taps_by_source: dict[str, list[Tap[Any]]] = defaultdict(list)
        before, self._taps = self._taps, {}
        for name, supervisor in supervisors.items():
            is_kept = name in before and before[name][0] is supervisor
            taps = before[name][1] if is_kept else _make_taps(supervisor, config.wiring[name])
            self._taps[name] = (supervisor, taps)
            for source_name, tap in taps.items():
                taps_by_source[source_name].append(tap)
        for name, source in sources.items():
            source.set_taps(taps_by_source[name])
        kept = {name for name, (_, old) in self._sources.items() if sources.get(name) is old}
        retired = [f"source {name}" for name in self._sources if name not in kept]
        self._sources = {name: (config.sources[name], source) for name, source in sources.items()}
        if retired:
            await self._tasks.stop(*retired)  # first, since a serial port opens only once
        for name in sources.keys() - kept:
            self._tasks.start(f"source {name}", sources[name].run, restart=lambda: True)


def _make_source(name: str, table: SourceConfig, data_dir: Path) -> Source[Any]:
    kind = kind_of(table)
    source: Source[Any] = kind.call(kind.source, name, table, data_dir=data_dir)
    return source


def _make_taps(supervisor: Supervisor, wiring: Mapping[Signal, Wire]) -> dict[str, Tap[Any]]:
    parts: dict[str, dict[Signal, Wire]] = defaultdict(dict)
    for signal, wire in wiring.items():
        parts[wire.source or ""][signal] = wire
    brake = supervisor.brake
    if len(parts) == 1:
        tap = Tap(brake.name, wiring, supervisor.inlet, supervisor.follow_pace)
        return dict.fromkeys(parts, tap)
    merger = Merger([frozenset(part) for part in parts.values()], supervisor)
    return {
        source: Tap(brake.name, part, merger.inlet(index), merger.pace_inlet(index))
        for index, (source, part) in enumerate(parts.items())
    }
