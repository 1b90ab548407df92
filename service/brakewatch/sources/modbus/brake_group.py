"""Brakes that take the same signals from the same requests, and so are served together."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from brakewatch.config.modbus_source import ModbusSignal
from brakewatch.sources.modbus.cells import locate
from brakewatch.sources.modbus.decoder import ScanDecoder
from brakewatch.sources.modbus.plan import Span
from brakewatch.sources.source import Tap
from brakewatch_models.conditioning.scan_buffer import ScanBuffer
from brakewatch_models.signals import Signal

Routes = Mapping[Signal, Span]  # the request that brings each of a brake's readable signals


class Reply(NamedTuple):
    """The data of one answered request, and when it came."""

    time_s: float
    data: bytes


class BrakeGroup:
    """Delivers its brakes' samples as soon as the last of their requests has been made."""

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
        self._decoder = ScanDecoder([tap.signals for tap in taps], places)
        self._buffer = ScanBuffer(self._decoder.signals, [tap.deliver for tap in taps])

    def deliver(self, replies: Mapping[Span, Reply]) -> None:
        """Deliver one sample to each brake. Signals whose request failed are None in it."""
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
        self._buffer.push(self._decoder.decode(time_s, data, unread))

    def hand_over(self, taps: Mapping[str, Tap[ModbusSignal]]) -> None:
        """Let the scan under way at a reload serve only the brakes that are wired as before."""
        for at, old in enumerate(self._taps):
            new = taps.get(old.brake)
            if new is None or new.signals != old.signals:
                self._buffer.redirect(at, lambda _: None)
            elif new.deliver != old.deliver:
                self._buffer.redirect(at, new.deliver)
