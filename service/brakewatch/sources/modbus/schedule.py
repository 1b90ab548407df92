"""The work of one scan: each unit's requests, and the brakes that each request completes."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from brakewatch.config.modbus_source import ModbusSignal, ModbusSourceConfig
from brakewatch.sources.modbus.brake_group import BrakeGroup
from brakewatch.sources.modbus.plan import Span, plan_requests, span_of
from brakewatch.sources.source import Tap
from brakewatch_models.signals import Signal


class Schedule:
    """The requests of a scan, planned around the addresses that a unit has refused."""

    def __init__(
        self,
        config: ModbusSourceConfig,
        taps: Sequence[Tap[ModbusSignal]],
        refused: Collection[Span],
    ) -> None:
        spans = [
            {signal: span_of(wire, config.unit) for signal, wire in tap.signals.items()}
            for tap in taps
        ]
        owners = {span: owner for owner, own in enumerate(spans) for span in own.values()}
        wanted = set(owners)
        self.plan = plan_requests(
            wanted, config.max_registers, config.gap_registers, refused, owners
        )
        self.missing = sorted(wanted - self.plan.keys())
        self.requests: dict[int, list[Span]] = {span.unit: [] for span in sorted(wanted)}
        for request in dict.fromkeys(self.plan.values()):
            self.requests[request.unit].append(request)

        alike: defaultdict[frozenset[tuple[Signal, Span]], list[Tap[ModbusSignal]]]
        alike = defaultdict(list)
        for tap, brake_spans in zip(taps, spans, strict=True):
            readable = (item for item in brake_spans.items() if item[1] in self.plan)
            if routes := frozenset((signal, self.plan[span]) for signal, span in readable):
                alike[routes].append(tap)
        self.completed_by: dict[Span, list[BrakeGroup]] = {
            request: [] for request in self.plan.values()
        }
        for routes, members in alike.items():
            group = BrakeGroup(members, dict(routes))
            self.completed_by[group.requests[-1]].append(group)

    def hand_over(self, taps: Sequence[Tap[ModbusSignal]]) -> None:
        """Give the scan that is under way at a reload the new receivers of its samples."""
        by_brake = {tap.brake: tap for tap in taps}
        for groups in self.completed_by.values():
            for group in groups:
                group.hand_over(by_brake)
