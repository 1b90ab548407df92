"""Track the nodes that the brakes read, and pass each one's changes to their timelines."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from asyncua import ua

from brakewatch.config.node_address import NodeAddress, find_namespace, parse_node
from brakewatch.config.opcua_source import OpcUaSignal
from brakewatch.sources.opcua.clock import PlcClock
from brakewatch.sources.opcua.timeline import Timeline
from brakewatch.sources.source import Tap
from brakewatch_models.signals import FIELD_INDEX, SIGNAL_TABLE, Signal

_NOT_GOOD = 0xC000_0000  # the severity bits of a status code: Uncertain or Bad
# A barely plausible stamp must not make a node's times jump to and fro.
_DISTRUST_S = 10.0


class NodeReading(NamedTuple):
    """A reading is a node's unscaled value, or None with the reason why there is none."""

    raw: float | None
    problem: str = ""


def reading_of(value: ua.DataValue) -> NodeReading:
    """Return a data value as a reading. Only a finite number or Boolean of Good status counts."""
    if value.StatusCode is not None and value.StatusCode.value & _NOT_GOOD:
        return NodeReading(None, ua.StatusCode(value.StatusCode.value & 0xFFFF_0000).name)
    variant = value.Value
    if variant is None or variant.Value is None:
        return NodeReading(None, "it has no value")
    if isinstance(variant.Value, int | float):
        raw = variant.Value
        return NodeReading(raw) if math.isfinite(raw) else NodeReading(None, f"its value is {raw}")
    kind = "an array" if isinstance(variant.Value, list) else f"of type {variant.VariantType.name}"
    return NodeReading(None, f"it is {kind}; name a node that holds one number or Boolean")


class _Reader(NamedTuple):
    timeline: Timeline
    field: int
    signal: Signal
    config: OpcUaSignal


class Item:
    """An item is one node that we read. It outlives sessions, and signals may share it."""

    def __init__(self, text: str, address: NodeAddress) -> None:
        self.text = text
        self.readers: list[_Reader] = []
        self.reading: NodeReading | None = None  # None until this session has told us something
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

    def take_first(self, values: list[ua.DataValue], clock: PlcClock) -> None:
        """Pass on the first values that a new monitored item reports.

        The very first is dated now, since its stamp is that of its last change, which may be long
        ago.
        """
        initial, *values = values
        times_s = self._times_s(values, clock) if values else []
        self.set(reading_of(initial), min([clock.sent_s, *times_s]))
        self._set_all(values, times_s)

    def take(self, values: list[ua.DataValue], clock: PlcClock, longest_hole_s: float) -> bool:
        """Pass on the node's changes, and return whether a hole in the data came before them.

        A hole is a time of more than `longest_hole_s`. The signal counts as lost during it.
        """
        times_s = self._times_s(values, clock)
        known_s = max(self._time_s, clock.complete_s)
        if has_hole := times_s[0] - known_s > longest_hole_s:
            self.set(NodeReading(None, "the PLC's queue overflowed"), known_s)
        self._set_all(values, times_s)
        return has_hole

    def set(self, reading: NodeReading, time_s: float) -> None:
        """Make this the node's reading from then on, and pass it, scaled, to each signal."""
        self.reading = reading
        self._time_s = time_s = max(time_s, self._time_s)
        raw = reading.raw
        for timeline, index, signal, config in self.readers:
            timeline.change(time_s, index, None if raw is None else config.convert(signal, raw))

    def _set_all(self, values: list[ua.DataValue], times_s: list[float]) -> None:
        for time_s, value in zip(times_s, values, strict=True):
            self.set(reading_of(value), time_s)

    def _times_s(self, values: list[ua.DataValue], clock: PlcClock) -> list[float]:
        if clock.sent_s >= self._distrusted_until_s:
            if times_s := clock.place([value.SourceTimestamp for value in values]):
                return times_s
            self._distrusted_until_s = clock.sent_s + _DISTRUST_S
        return clock.place([value.ServerTimestamp for value in values]) or clock.spread(len(values))


class ItemTable:
    """The table holds an item for each node and a timeline for each brake of one source."""

    def __init__(self) -> None:
        self.items: dict[NodeAddress, Item] = {}
        self.timelines: list[Timeline] = []
        self._taps: dict[str, tuple[Tap[OpcUaSignal], Timeline]] = {}
        self._released_s = -math.inf

    def set_taps(self, taps: Sequence[Tap[OpcUaSignal]]) -> None:
        """Replace the brakes to be read, keeping the items and timelines that are unchanged."""
        old_items, self.items = self.items, {}
        for item in old_items.values():
            item.readers = []
        self._taps = {tap.brake: (tap, self._timeline_for(tap)) for tap in taps}
        self.timelines = [timeline for _, timeline in self._taps.values()]
        for tap, timeline in self._taps.values():
            for signal, config in tap.signals.items():
                address = parse_node(config.node)
                if address not in self.items:
                    self.items[address] = old_items.get(address) or Item(config.node, address)
                reader = _Reader(timeline, FIELD_INDEX[signal], signal, config)
                self.items[address].readers.append(reader)
        for item in self.items.values():
            if item.reading is not None:
                item.set(
                    item.reading, self._released_s
                )  # for a new brake on a node already watched

    def release(self, brakes: slice, until_s: float, step_s: float) -> None:
        """Deliver the samples up to `until_s` for this slice of the brakes."""
        self._released_s = max(self._released_s, until_s)
        for timeline in self.timelines[brakes]:
            timeline.release(until_s, step_s)

    def interrupt(self) -> None:
        """Forget every reading, since the session has ended."""
        for item in self.items.values():
            item.reading = None
        for timeline in self.timelines:
            timeline.interrupt()

    def _timeline_for(self, tap: Tap[OpcUaSignal]) -> Timeline:
        if tap.brake not in self._taps:
            return Timeline(tap.signals, tap.deliver)
        old_tap, timeline = self._taps[tap.brake]
        if old_tap.signals != tap.signals:
            return Timeline(tap.signals, tap.deliver, timeline.delivered_s)
        timeline.deliver = tap.deliver
        return timeline
