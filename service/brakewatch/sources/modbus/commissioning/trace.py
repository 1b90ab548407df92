"""Keep the replies of a series of scans raw, so that they can be decoded in any way."""

from collections import defaultdict
from collections.abc import Mapping

from brakewatch.config.modbus_source import ModbusSignal
from brakewatch.sources.modbus.brake_group import Reply
from brakewatch.sources.modbus.cells import raw_values
from brakewatch.sources.modbus.plan import Span, span_of
from brakewatch.sources.series import Series
from brakewatch_models.signals import Signal


class Trace:
    """A trace holds each request's reply bytes, by the time of the scan."""

    def __init__(self, default_unit: int) -> None:
        self._default_unit = default_unit
        self._replies: defaultdict[Span, dict[float, bytes]] = defaultdict(dict)

    def add(self, time_s: float, replies: Mapping[Span, Reply]) -> None:
        """Keep the replies of the scan that began at this time."""
        for request, reply in replies.items():
            self._replies[request][time_s] = reply.data

    def span(self, wire: ModbusSignal) -> Span:
        """Return the unit and the addresses that a signal occupies."""
        return span_of(wire, self._default_unit)

    def raw(self, wire: ModbusSignal) -> Series:
        """Return a signal's unscaled readings by time, from every reply that covers it."""
        span = self.span(wire)
        series: Series = {}
        for request, replies in self._replies.items():
            if request.covers(span):
                series.update(
                    zip(replies, raw_values(wire, request, replies.values()), strict=True)
                )
        return dict(sorted(series.items()))

    def scaled(self, signal: Signal, wire: ModbusSignal) -> Series:
        """Return a signal's scaled readings by time.

        What is no reading at all shows as infinite, and so falls outside every range.
        """
        values = ((time_s, wire.scaled(signal, raw)) for time_s, raw in self.raw(wire).items())
        return {time_s: float("inf") if value is None else value for time_s, value in values}
