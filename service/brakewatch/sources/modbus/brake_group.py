"""Brakes that take the same signals from the same requests, and so are served together."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from brakewatch.config.modbus_source import ModbusSignal
from brakewatch.sources.modbus.bank import Bank
from brakewatch.sources.modbus.cells import locate
from brakewatch.sources.modbus.plan import Span
from brakewatch.sources.source import Tap
from brakewatch_models.signals import Signal

Routes = Mapping[Signal, Span]  # the request that brings each of a brake's readable signals


class Reply(NamedTuple):
    time_s: float
    data: bytes


class BrakeGroup:
    def __init__(self, taps: Sequence[Tap[ModbusSignal]], routes: Routes) -> None:
        self._taps = taps
        self._routes = routes
        self.requests = tuple(sorted(set(routes.values())))
        # An odd count of bytes from a table of bits is padded, to keep the registers aligned.
        self._sizes = {it: it.reply_bytes + it.reply_bytes % 2 for it in self.requests}
        bases = dict(zip(self.requests, accumulate(self._sizes.values(), initial=0), strict=False))
        places = [
            {signal: locate(tap.signals[signal], it, bases[it]) for signal, it in routes.items()}
            for tap in taps
        ]
        self._bank = Bank(taps, places)

    def deliver(self, replies: Mapping[Span, Reply]) -> None:
        """One sample for each brake. Signals whose request failed are None in it."""
        time_s, data = None, b""
        unread: tuple[Signal, ...] = ()
        for request, size in self._sizes.items():
            if (reply := replies.get(request)) is None:
                unread += tuple(signal for signal, it in self._routes.items() if it == request)
                data += bytes(size)
            else:
                time_s = reply[0]
                data += reply[1].ljust(size, b"\0")
        if time_s is None:
            return
        if not self._bank.scans:
            for tap, lane in zip(self._taps, self._bank.lanes, strict=True):
                if tap.join is not None:
                    tap.join(lane)
        self._bank.observe((time_s, data, unread))

    def hand_over(self, taps: Mapping[str, Tap[ModbusSignal]]) -> None:
        """After a reload, the scan under way serves only the brakes that are wired as before."""
        for old, lane in zip(self._taps, self._bank.lanes, strict=True):
            new = taps.get(old.brake)
            alike = new is not None and new.signals == old.signals
            lane.deliver = new.deliver if new and alike else lambda _: None
