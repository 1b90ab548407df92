"""Try likely corrections on a suspect signal, and name those that make the readings fit."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from brakewatch.config.modbus_source import ADDRESSES, BIT_TABLES, ORDERS, ModbusSignal
from brakewatch.sources.modbus.commissioning.trace import Trace
from brakewatch.sources.report import Decoding
from brakewatch.sources.series import Series
from brakewatch.sources.signal_hints import level_hints, signal_hints
from brakewatch.sources.wiring_warnings import STILL_FACTOR, WiringWarning, is_cure, wiring_warnings
from brakewatch_models.brake import Brake
from brakewatch_models.signals import BOOLEAN_SIGNALS, Signal

MAX_FIXES = 3
_TRIAL_SCANS = 150  # on which each of some thirty corrections is tried
_SCALE_FACTORS = (0.1, 10, 0.01, 100, 0.001, 1000, 0.0001)
_SAME_WIDTH = {1: ("uint16", "int16"), 2: ("uint32", "int32", "float32"), 4: ("int64", "float64")}

Change = dict[str, Any]  # new values for keys of a signal


def moved(wire: ModbusSignal, step: int) -> Change | None:
    """Return the change that shifts a signal's address by `step`, or None if out of range."""
    start = wire.start + step
    return {"address": f"{wire.table}:{start}"} if 0 <= start <= ADDRESSES - wire.width else None


class Examiner:
    """Suggest corrections to the configuration of one brake's signals.

    `taken` holds the places of all signals, which no single fix may point to.
    """

    def __init__(
        self,
        brake: Brake,
        wiring: Mapping[Signal, ModbusSignal],
        trace: Trace,
        taken: Collection[str],
    ) -> None:
        self._brake = brake
        self._wiring = wiring
        self._trace = trace.thinned(_TRIAL_SCANS)
        self._taken = taken
        self.readings = {signal: trace.scaled(signal, wire) for signal, wire in wiring.items()}
        self._warnings = wiring_warnings(brake, self.readings)
        self._advice = signal_hints(brake, self.readings)
        self._trial_readings = self._readings_with(wiring)

    def hints(self, signal: Signal) -> tuple[str, ...]:
        """Return what is odd about the signal and how to fix it, or nothing if it looks right."""
        wire = self._wiring[signal]
        advice = (self._advice[signal],) if signal in self._advice else ()
        levels = level_hints(signal, wire, self._trace.latest(wire), self.readings[signal])
        return levels + self._wiring_hints(signal) + advice

    def _wiring_hints(self, signal: Signal) -> tuple[str, ...]:
        if (warning := self._warnings.get(signal)) is None:
            return ()
        # A shift comes first: it must fit every signal at once, which seldom happens by chance.
        if fixes := [*self._shifts(), *self._own_fixes(signal)][:MAX_FIXES]:
            return (f"{warning.finding}. {' Or: '.join(fixes)}",)
        is_bit = signal in BOOLEAN_SIGNALS and self._wiring[signal].above is None
        keys = "address and bit" if is_bit else "address, type and scale"
        advice = f"Check its {keys}; if they are right, check the brake and its wiring."
        return () if warning.needs_a_fix else (f"{warning.finding}. {advice}",)

    def decodings(self, signal: Signal) -> tuple[Decoding, ...]:
        """Return the signal's latest value under each other way to decode it.

        A wide number is read in each byte order, and a suspect word with and without its sign.
        """
        wire = self._wiring[signal]
        is_one_bit = signal in BOOLEAN_SIGNALS or wire.bit is not None
        if is_one_bit or (wire.width == 1 and signal not in self._warnings):
            return ()
        changes = [{"order": order} for order in ORDERS]
        if wire.width == 1:
            changes = [{"type": name} for name in _SAME_WIDTH[1]]
        return tuple(
            Decoding(
                f"{other.type} {other.order}",
                list(raw.values())[-1] * other.scale + other.offset,
                plausible=signal not in self._warnings_with({signal: other}),
                configured=other == wire,
            )
            for other in (wire.model_copy(update=change) for change in changes)
            if (raw := self._trace.raw(other))
        )

    def _warnings_with(self, wiring: Mapping[Signal, ModbusSignal]) -> dict[Signal, WiringWarning]:
        readings = self._trial_readings | self._readings_with(wiring)
        return wiring_warnings(self._brake, readings, strict=True)

    def _readings_with(self, wiring: Mapping[Signal, ModbusSignal]) -> dict[Signal, Series]:
        return {signal: self._trace.scaled(signal, wire) for signal, wire in wiring.items()}

    def _own_fixes(self, signal: Signal) -> Iterator[str]:
        """Yield one sentence for each kind of mistake that would explain the readings."""
        wire = self._wiring[signal]
        fitting: dict[str, list[str]] = {}
        before = self._warnings_with({})
        for suspicion, change in _corrections(signal, wire):
            other = wire.model_copy(update=change)
            if self._fits_trivially(signal, other):
                continue
            if is_cure(signal, before, self._warnings_with({signal: other})):
                settings = ", ".join(f"{key} = {_toml(value)}" for key, value in change.items())
                fitting.setdefault(suspicion, []).append(settings)
        for suspicion, choices in fitting.items():
            yield f"{suspicion}: {' or '.join(choices[:MAX_FIXES])} would fit."

    def _fits_trivially(self, signal: Signal, other: ModbusSignal) -> bool:
        """Return whether a correction would fit whatever the true wiring is.

        Unused memory fits any brake at rest, and so does any speed at a small enough scale.
        """
        wire = self._wiring[signal]
        largest = max(map(abs, self._trace.scaled(signal, other).values()), default=0.0)
        if other.place != wire.place:
            return other.place in self._taken or not largest
        is_still = signal is Signal.SPEED and largest <= STILL_FACTOR * self._brake.standstill_rpm
        return is_still and other.scale != wire.scale

    def _shifts(self) -> Iterator[str]:
        """Yield the shift of all addresses that fits. Of two, it is the one with fewer zeros."""
        in_use: dict[str, int] = {}
        for step, direction in ((-1, "lower"), (1, "higher")):
            wiring = {
                signal: wire.model_copy(update=change)
                for signal, wire in self._wiring.items()
                if (change := moved(wire, step))
            }
            if len(wiring) < max(2, len(self._wiring)) or self._warnings_with(wiring):
                continue
            in_use[direction] = sum(any(self._trace.raw(wire).values()) for wire in wiring.values())
        for direction, signals in in_use.items():
            if signals and signals == max(in_use.values()):
                yield f"This brake's addresses look off by one: each one {direction} would fit."


def _corrections(signal: Signal, wire: ModbusSignal) -> Iterator[tuple[str, Change]]:
    """Yield each suspected mistake with the change that corrects it, the likeliest first."""
    if signal in BOOLEAN_SIGNALS:
        yield "It looks inverted", {"invert": not wire.invert}
    else:
        orders = ORDERS if wire.width > 1 else ()
        for order in orders:
            yield "The word order looks wrong", {"order": order}
        for name in _SAME_WIDTH[wire.width]:
            yield "The type looks wrong", {"type": name}
        for factor in _SCALE_FACTORS if signal is not Signal.COUNTER else ():
            yield "The scale looks wrong", {"scale": wire.scale * factor}
    for step in (-1, 1):
        if change := moved(wire, step):
            yield "The address looks off by one", change
    if signal in BOOLEAN_SIGNALS and wire.table not in BIT_TABLES and not wire.is_float:
        for bit in sorted(range(16 * wire.width), key=lambda bit: abs(bit - (wire.bit or 0))):
            yield "The bit looks wrong", {"bit": bit}


def _toml(value: object) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    return f"{value:g}" if isinstance(value, float) else str(value).lower()
