"""Connect the nodes of one PLC to the brakes that read them, at the pace that the PLC grants."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from brakewatch.config.node_address import NodeAddress, parse_node
from brakewatch.config.opcua_source import OpcUaSignal
from brakewatch.sources.opcua.items import Item
from brakewatch.sources.opcua.readings import NodeReading
from brakewatch.sources.opcua.timeline import TRAIL_STEPS, Timeline
from brakewatch.sources.source import Tap
from brakewatch_models.signals import BOOLEAN_SIGNALS, FIELD_INDEX, SIGNAL_TABLE, Signal

_OVERSAMPLED_SHARE = 0.75  # of the slowest node's sampling interval


class _TappedBrake(NamedTuple):
    tap: Tap[OpcUaSignal]
    timeline: Timeline
    items: dict[Signal, Item]


class ItemTable:
    """The table holds an item for each node and a timeline for each brake of one source."""

    def __init__(self, poll_s: float) -> None:
        self.items: dict[NodeAddress, Item] = {}
        self.timelines: list[Timeline] = []
        self.needs_pacing = True  # the brakes or the granted intervals have changed
        self._poll_s = poll_s
        self._brakes: dict[str, _TappedBrake] = {}
        self._released_s = -math.inf

    @property
    def slowest_step_s(self) -> float:
        """Return the longest time between the samples of any brake."""
        return max([self._poll_s, *(timeline.step_s for timeline in self.timelines)])

    def set_taps(self, taps: Sequence[Tap[OpcUaSignal]]) -> None:
        """Replace the brakes to be read, keeping the items and timelines that are unchanged."""
        old_items, self.items = self.items, {}
        for item in old_items.values():
            item.clear_readers()
        self._brakes = {tap.brake: _TappedBrake(tap, self._timeline_for(tap), {}) for tap in taps}
        self.timelines = [brake.timeline for brake in self._brakes.values()]
        for tap, timeline, items in self._brakes.values():
            for signal, config in tap.signals.items():
                address = parse_node(config.node)
                if address not in self.items:
                    self.items[address] = old_items.get(address) or Item(address)
                items[signal] = self.items[address]
                items[signal].add_reader(timeline, signal, config)
        for item in self.items.values():
            item.repeat(self._released_s)
        self.needs_pacing = True

    def pace(self, message_delay_s: float) -> None:
        """Give each brake the pace of its slowest node that times a stop, and tell its tap.

        `message_delay_s` is the longest that we usually wait to hear of a sampled change.
        """
        self.needs_pacing = False
        for tap, timeline, items in self._brakes.values():
            # A PLC may sample a temperature once in seconds, and that must not slow the rest.
            fast_s = (item.sampling_s for name, item in items.items() if SIGNAL_TABLE[name].fast)
            slowest_s = max(fast_s, default=0.0)
            timeline.step_s = step_s = max(self._poll_s, slowest_s)
            timeline.oversampled = frozenset(
                FIELD_INDEX[name]
                for name, item in items.items()
                if name not in BOOLEAN_SIGNALS
                and 0 < item.sampling_s < _OVERSAMPLED_SHARE * slowest_s
            )
            tap.follow_pace(step_s, message_delay_s + TRAIL_STEPS * step_s)

    def release(self, brakes: slice, sampled_s: float) -> None:
        """Deliver the samples of this slice of the brakes. All that was sampled by then is here."""
        self._released_s = max(self._released_s, sampled_s)
        for timeline in self.timelines[brakes]:
            timeline.release(sampled_s)

    def finish(self, until_s: float) -> None:
        """Deliver the changes until then that still wait for earlier ones, as no more will come."""
        for timeline in self.timelines:
            timeline.release(until_s + timeline.step_s)

    def readings(self) -> Iterator[tuple[OpcUaSignal, NodeReading]]:
        """Yield the latest reading of each signal of which this session has told us."""
        for item in self.items.values():
            for reader, reading in zip(item.readers, item.readings, strict=False):
                yield reader.config, reading

    def interrupt(self) -> None:
        """Forget every reading, since the session has ended."""
        for item in self.items.values():
            item.interrupt()
        for timeline in self.timelines:
            timeline.interrupt()

    def _timeline_for(self, tap: Tap[OpcUaSignal]) -> Timeline:
        if tap.brake not in self._brakes:
            return Timeline(tap.signals, tap.deliver, self._poll_s)
        old_tap, timeline, _ = self._brakes[tap.brake]
        if old_tap.signals != tap.signals:
            return Timeline(tap.signals, tap.deliver, self._poll_s, timeline.delivered_s)
        timeline.deliver = tap.deliver
        return timeline
