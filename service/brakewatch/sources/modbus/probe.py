"""Read a source for `check --connect` as the daemon would, and then the addresses nearby."""

import asyncio
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from statistics import median
from time import monotonic

from brakewatch.config.modbus_source import ADDRESSES, ModbusSignal, ModbusSourceConfig
from brakewatch.sources.modbus.commissioning.hints import Examiner
from brakewatch.sources.modbus.commissioning.trace import Trace
from brakewatch.sources.modbus.errors import LinkDownError
from brakewatch.sources.modbus.link import wire_time_s
from brakewatch.sources.modbus.plan import Span
from brakewatch.sources.modbus.scanner import Scanner
from brakewatch.sources.report import SignalReport, SourceReport
from brakewatch.sources.source import Tap
from brakewatch_models.brake import Brake
from brakewatch_models.signals import Signal

Wiring = Mapping[str, Mapping[Signal, ModbusSignal]]

TIMED_SHARE = 0.25  # of the time is spent on the daemon's own requests, and nothing else
MIN_SCANS = 3
MAX_SCANS = 6000  # two minutes at the usual poll, which the hint for a drive's frequency needs
MAX_OVERTIME_S = 10.0  # to find holes, or for a slow link to make its few scans
MAX_NOTES = 5


async def probe(
    name: str,
    config: ModbusSourceConfig,
    wiring: Wiring,
    brakes: Mapping[str, Brake],
    seconds: float,
) -> SourceReport:
    """Read a source for about `seconds`, and return a report on its link and its signals.

    `wiring` holds only the signals that are on this source.
    """
    faults: Counter[str] = Counter()
    scanner = Scanner(config, lambda problem: faults.update([problem]))
    trace = Trace(config.unit)
    taps = [Tap(brake, signals, _discard) for brake, signals in wiring.items()]
    spans = {trace.span(wire) for tap in taps for wire in tap.signals.values()}
    period_s = max(min(config.poll_ms / 1000, seconds / 20), seconds / MAX_SCANS)
    try:
        scanner.set_taps(taps)
        scan_times_s, link_problem = await _watch(scanner, trace, TIMED_SHARE * seconds, period_s)
        requests = [request for unit in scanner.schedule.requests.values() for request in unit]
        problems = {span: link_problem or scanner.problem_at(span) for span in spans}
        notes = [
            f"Seen {count} times: {problem}" if count > 1 else f"Seen once: {problem}"
            for problem, count in faults.most_common()
            if problem not in problems.values()
        ]
        if not link_problem and any(unit.reply_s is not None for unit in scanner.units.values()):
            nearby = {address for span in spans for address in _around(span)}
            scanner.set_taps([*taps, *(Tap("", {Signal.COMMAND: w}, _discard) for w in nearby)])
            await _watch(scanner, trace, (1 - TIMED_SHARE) * seconds, period_s)
    finally:
        scanner.link.close()

    least_s = sum(wire_time_s(config, request) + scanner.link.pause_s for request in requests)
    signals = await asyncio.to_thread(list, _signal_reports(wiring, brakes, trace, problems))
    return SourceReport(
        name,
        config.url,
        config.poll_ms,
        tuple(signals),
        link_problem,
        tuple(map(str, requests)),
        1000 * max(median(scan_times_s), least_s) if scan_times_s else None,
        tuple(notes[:MAX_NOTES]),
    )


def _discard(_: object) -> None:
    """Ignore a sample, since the trace keeps the replies themselves."""


def _around(span: Span) -> Iterator[ModbusSignal]:
    for address in range(max(0, span.start - 1), min(span.end + 1, ADDRESSES)):
        yield ModbusSignal(address=f"{span.table}:{address}", unit=span.unit)


async def _watch(
    scanner: Scanner, trace: Trace, seconds: float, period_s: float
) -> tuple[list[float], str]:
    """Scan into the trace. Return how long each faultless scan took, and any link failure."""
    end_s = monotonic() + seconds
    scan_times_s: list[float] = []
    scans = 0
    while monotonic() < end_s + (MAX_OVERTIME_S if scans < MIN_SCANS else 0):
        start_s, errors = monotonic(), scanner.errors
        try:
            replies = await scanner.scan()
        except LinkDownError as error:
            return scan_times_s, str(error)
        trace.add(start_s, replies)
        if scanner.learned:
            scans = 0
            continue
        scans += 1
        if replies and scanner.errors == errors:
            scan_times_s.append(monotonic() - start_s)
        await asyncio.sleep(start_s + period_s - monotonic())
    return scan_times_s, ""


def _signal_reports(
    wiring: Wiring, brakes: Mapping[str, Brake], trace: Trace, problems: Mapping[Span, str]
) -> Iterator[SignalReport]:
    taken = {wire.place for signals in wiring.values() for wire in signals.values()}
    for brake, signals in wiring.items():
        examiner = Examiner(brakes[brake], signals, trace, taken)
        for signal, wire in signals.items():
            span = trace.span(wire)
            raw = trace.latest(wire)
            value = None if raw is None or problems[span] else wire.convert(signal, raw)
            finite = list(filter(math.isfinite, examiner.readings[signal].values()))
            unread = "no reply"
            if raw is not None:
                unread = (
                    f"{wire.bad_quality(signal, raw) or 'not a number'}; check its type and order"
                )
            yield SignalReport(
                brake,
                signal,
                str(span) + ("" if wire.bit is None else f" bit {wire.bit}"),
                raw,
                value,
                problem=(problems[span] or unread) if value is None else "",
                seen=(min(finite), max(finite)) if finite else None,
                hints=examiner.hints(signal),
                neighbours=tuple(
                    (near.address, int(content))
                    for near in _around(span)
                    if (content := trace.latest(near)) is not None
                ),
                decodings=examiner.decodings(signal),
            )
