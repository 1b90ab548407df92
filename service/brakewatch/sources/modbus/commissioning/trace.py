"""Keep the replies of a series of scans raw, so that they can be decoded in any way."""

from collections import defaultdict
from collections.abc import Mapping
from math import ceil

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
        self._times_s: list[float] = []
        self._replies: defaultdict[Span, dict[float, bytes]] = defaultdict(dict)

    def add(self, time_s: float, replies: Mapping[Span, Reply]) -> None:
        """Keep the replies of the scan that began at this time."""
        self._times_s.append(time_s)
        for request, reply in replies.items():
            self._replies[request][time_s] = reply.data

    def thinned(self, most_scans: int) -> "Trace":
        """Return a trace of the same time with no more than so many scans, evenly spread."""
        thin = Trace(self._default_unit)
        thin._times_s = self._times_s[:: ceil(len(self._times_s) / most_scans) or 1]
        for request, replies in self._replies.items():
            thin._replies[request] = {at: replies[at] for at in thin._times_s if at in replies}
        return thin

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

    def latest(self, wire: ModbusSignal) -> float | None:
        """Return a signal's last unscaled reading, or None if no reply covers it."""
        span, series = self.span(wire), {}
        for request, replies in self._replies.items():
            if replies and request.covers(span):
                time_s, data = next(reversed(replies.items()))
                (series[time_s],) = raw_values(wire, request, [data])
        return series[max(series)] if series else None

    def scaled(self, signal: Signal, wire: ModbusSignal) -> Series:
        """Return a signal's scaled readings by time.

        What is no reading at all shows as infinite, and so falls outside every range.
        """
        values = ((time_s, wire.scaled(signal, raw)) for time_s, raw in self.raw(wire).items())
        return {time_s: float("inf") if value is None else value for time_s, value in values}
