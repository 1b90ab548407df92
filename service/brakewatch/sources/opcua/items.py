"""Track one node that brakes read, and pass its changes to their timelines."""

import math
from typing import NamedTuple

from asyncua import ua

from brakewatch.config.node_address import NodeAddress, NodePart, find_namespace
from brakewatch.config.opcua_source import OpcUaSignal
from brakewatch.sources.opcua.clock import PlcClock
from brakewatch.sources.opcua.messages import DataChange
from brakewatch.sources.opcua.readings import NodeReading, readings_of
from brakewatch.sources.opcua.structures import StructureLayout
from brakewatch.sources.opcua.timeline import Timeline
from brakewatch_models.signals import FIELD_INDEX, SIGNAL_TABLE, Signal

# A barely plausible stamp must not make a node's times jump to and fro.
_DISTRUST_S = 10.0


class _Reader(NamedTuple):
    timeline: Timeline
    field: int
    signal: Signal
    config: OpcUaSignal


class Item:
    """An item is one node that we read. It outlives sessions, and signals may share it."""

    def __init__(self, address: NodeAddress) -> None:
        self.readers: list[_Reader] = []
        self.readings: list[NodeReading] = []  # for each reader, once this session has told us
        self.layout: StructureLayout | None = None
        self.sampling_s = 0.0  # as the PLC has granted it
        self._parts: list[NodePart | None] = []
        self._latest: DataChange | str | None = None  # a text says why there is no value
        self._address = address
        self._known_uri: str | None = None
        self._time_s = -math.inf
        self._distrusted_until_s = -math.inf

    @property
    def is_time_critical(self) -> bool:
        """Return whether the node holds a signal by which stops are timed.

        A PLC may sample a temperature once in seconds, and that must not slow the rest.
        """
        return any(SIGNAL_TABLE[reader.signal].fast for reader in self.readers)

    @property
    def needs_layout(self) -> bool:
        """Return whether a signal is a member of a structure in this node."""
        return any(part and part.member for part in self._parts)

    def clear_readers(self) -> None:
        """Forget which signals read this node, but keep its value."""
        self.readers, self.readings, self._parts = [], [], []

    def add_reader(self, timeline: Timeline, signal: Signal, config: OpcUaSignal) -> None:
        """Pass this node's values to a signal of a timeline from now on."""
        self.readers.append(_Reader(timeline, FIELD_INDEX[signal], signal, config))
        self._parts.append(config.part)

    def resolve(self, namespaces: list[str]) -> ua.NodeId | None:
        """Return the node's id on a PLC with these namespaces, or None if its own is absent.

        An index that once worked follows its namespace, so that it cannot land on another's node.
        """
        namespace, identifier = self._address
        if isinstance(namespace, str):
            index = find_namespace(namespace, namespaces)
        elif self._known_uri is not None and self._known_uri in namespaces:
            index = namespaces.index(self._known_uri)
        else:
            index = namespace
        return None if index is None else ua.NodeId(identifier, index)

    def found_in(self, index: int, namespaces: list[str]) -> str | None:
        """Remember the node's namespace. Return its URI if it has left the configured index."""
        if isinstance(self._address.namespace, str) or index >= len(namespaces):
            return None
        self._known_uri = namespaces[index]
        return None if index == self._address.namespace else self._known_uri

    def take_first(self, changes: list[DataChange], clock: PlcClock) -> None:
        """Pass on the first values that a new monitored item reports.

        The very first is dated now, since its stamp is that of its last change, which may be long
        ago.
        """
        initial, *changes = changes
        times_s = self._times_s(changes, clock) if changes else []
        self._set(initial, min([clock.sent_s, *times_s]))
        for change, time_s in zip(changes, times_s, strict=True):
            self._set(change, time_s)

    def take(self, changes: list[DataChange], clock: PlcClock, longest_hole_s: float) -> bool:
        """Pass on the node's changes, and return whether a hole in the data came before them.

        A hole is a time of more than `longest_hole_s`. The signal counts as lost during it.
        """
        times_s = self._times_s(changes, clock)
        known_s = max(self._time_s, clock.complete_s)
        if has_hole := times_s[0] - known_s > longest_hole_s:
            self.fail("the PLC's queue overflowed", known_s)
        for change, time_s in zip(changes, times_s, strict=True):
            self._set(change, time_s)
        return has_hole

    def fail(self, problem: str, time_s: float) -> None:
        """Let the node's signals be lost from then on, for this reason."""
        self._set(problem, time_s)

    def repeat(self, time_s: float) -> None:
        """Pass on the latest value again, for a new brake on a node that is already watched."""
        if self._latest is not None:
            self._set(self._latest, time_s)

    def interrupt(self) -> None:
        """Forget the value, since the session has ended."""
        self._latest, self.readings = None, []

    def readings_of(self, change: DataChange) -> list[NodeReading]:
        """Return what each reader would find in this value."""
        return readings_of(change, self._parts, self.layout)

    def _set(self, latest: DataChange | str, time_s: float) -> None:
        self._latest = latest
        if isinstance(latest, str):
            self.readings = [NodeReading(None, latest)] * len(self.readers)
        else:
            self.readings = readings_of(latest, self._parts, self.layout)
        self._time_s = time_s = max(time_s, self._time_s)
        for (timeline, index, signal, config), (raw, _) in zip(
            self.readers, self.readings, strict=True
        ):
            timeline.change(time_s, index, None if raw is None else config.convert(signal, raw))

    def _times_s(self, changes: list[DataChange], clock: PlcClock) -> list[float]:
        sampling_s = self.sampling_s
        if clock.sent_s >= self._distrusted_until_s:
            if times_s := clock.place([change.source_s for change in changes], sampling_s):
                return times_s
            self._distrusted_until_s = clock.sent_s + _DISTRUST_S
        times_s = clock.place([change.server_s for change in changes], sampling_s)
        return times_s or clock.spread(len(changes), sampling_s)
