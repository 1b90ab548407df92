"""Subscribe for `check --connect` as the daemon would, and report what came."""

import asyncio
import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from brakewatch.config.opcua_source import OpcUaSignal, OpcUaSourceConfig
from brakewatch.sources.opcua.readings import NodeReading
from brakewatch.sources.opcua.source import OpcUaSource
from brakewatch.sources.report import SignalReport, SourceReport
from brakewatch.sources.series import Series
from brakewatch.sources.signal_hints import level_hints, signal_hints
from brakewatch.sources.source import Tap
from brakewatch.sources.wiring_warnings import WiringWarning, is_cure, wiring_warnings
from brakewatch_models.brake import Brake
from brakewatch_models.signals import BOOLEAN_SIGNALS, FIELD_INDEX, Sample, Signal

_CONNECT_S = 30.0  # longer than any attempt takes to fail
_SCALE_SLIPS = (0.1, 0.01, 0.001, 10, 100, 1000)
_FINE_MS = 100
_COARSE = (
    "The PLC samples only every {:g} ms, and brakewatch follows that. Shorter stops are estimated,"
    " and shorter pulses can be missed. To measure them, lower the PLC's minimum sampling interval."
)
_UNREAD = NodeReading(None, "no value came")


async def probe(
    name: str,
    config: OpcUaSourceConfig,
    wiring: Mapping[str, Mapping[Signal, OpcUaSignal]],
    brakes: Mapping[str, Brake],
    seconds: float,
    data_dir: Path,
) -> SourceReport:
    """Read a source for `seconds`, and return a report on its link and its signals.

    `wiring` holds only the signals that are on this source.
    """
    samples: dict[str, list[Sample]] = {brake: [] for brake in wiring}
    source = OpcUaSource(name, config, data_dir)
    source.set_taps([Tap(brake, wiring[brake], samples[brake].append) for brake in wiring])
    running = asyncio.create_task(source.run())
    try:
        deadline_s = time.monotonic() + _CONNECT_S
        while not (source.status().errors or all(samples.values())):
            if time.monotonic() > deadline_s:
                break
            await asyncio.sleep(0.05)
        if not source.status().errors:
            await asyncio.sleep(seconds)
        link = _link_report(name, config, source)
        readings = {wire.label: reading for wire, reading in source.table.readings()}
    finally:
        running.cancel()
        await asyncio.wait([running])

    def signal_reports() -> Iterator[SignalReport]:
        for brake, signals in wiring.items():
            seen = {signal: _series(samples[brake], signal) for signal in signals}
            seen = {signal: series for signal, series in seen.items() if series}
            found = wiring_warnings(brakes[brake], seen)
            advice = signal_hints(brakes[brake], seen)
            for signal, wire in signals.items():
                raw, problem = readings.get(wire.label, _UNREAD)
                values = seen.get(signal, {}).values()
                warning = found.get(signal)
                hints = level_hints(signal, wire, raw, seen.get(signal, {}))
                if warning and not hints:
                    hints = _hints(brakes[brake], seen, signal, wire, warning)
                unread = (raw is not None and wire.bad_quality(signal, raw)) or "it has no bits"
                yield SignalReport(
                    brake,
                    signal,
                    wire.label + ("" if wire.bit is None else f" bit {wire.bit}"),
                    raw,
                    value := None if raw is None else wire.convert(signal, raw),
                    "" if value is not None else link.problem or problem or unread,
                    (min(values), max(values)) if values else None,
                    (*hints, advice[signal]) if signal in advice else hints,
                )

    return replace(link, signals=await asyncio.to_thread(tuple, signal_reports()))


def _link_report(name: str, config: OpcUaSourceConfig, source: OpcUaSource) -> SourceReport:
    status, subscription = source.status(), source.subscription
    if subscription is None:
        problem = status.problem or "The PLC did not finish the handshake."
        return SourceReport(name, config.url, config.poll_ms, problem=problem)
    sampling_ms = round(source.table.slowest_step_s * 1000, 3)
    request = (
        f"a subscription to {len(source.table.items)} nodes, sampled every"
        f" {sampling_ms:g} ms and published every"
        f" {subscription.publishing_s * 1000:g} ms"
    )
    notes = [
        subscription.shortfall,
        _COARSE.format(sampling_ms) if sampling_ms > max(config.poll_ms, _FINE_MS) else "",
        "The link broke once and came back." if status.errors else "",
        "The PLC's queues overflowed, and changes were lost." if status.scans_late else "",
    ]
    return SourceReport(
        name,
        config.url,
        config.poll_ms,
        requests=(request,),
        notes=tuple(filter(None, notes)),
    )


def _series(samples: list[Sample], signal: Signal) -> Series:
    index = FIELD_INDEX[signal]
    return {sample.time_s: value for sample in samples if (value := sample[index]) is not None}


def _hints(
    brake: Brake,
    seen: Mapping[Signal, Series],
    signal: Signal,
    wire: OpcUaSignal,
    warning: WiringWarning,
) -> tuple[str, ...]:
    before = wiring_warnings(brake, seen, strict=True)
    for fix, series in _other_settings(signal, wire, seen[signal]):
        if is_cure(signal, before, wiring_warnings(brake, {**seen, signal: series}, strict=True)):
            return (f"{warning.finding}. With {fix} it would fit.",)
    return () if warning.needs_a_fix else (f"{warning.finding}. Check the node and the wiring.",)


def _other_settings(
    signal: Signal, wire: OpcUaSignal, series: Series
) -> Iterator[tuple[str, Series]]:
    if signal in BOOLEAN_SIGNALS:
        inverted = {time_s: 1.0 - value for time_s, value in series.items()}
        yield f"invert = {str(not wire.invert).lower()}", inverted
    elif signal in (Signal.COIL_CURRENT, Signal.COIL_VOLTAGE):
        # Only these have a known right value. Any reading fits a speed, once it is scaled down.
        for factor in _SCALE_SLIPS:
            scaled = {
                at: (value - wire.offset) * factor + wire.offset for at, value in series.items()
            }
            yield f"scale = {wire.scale * factor:g}", scaled
