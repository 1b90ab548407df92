"""Find what is odd about a brake's readings. A healthy, rightly wired brake gets no warning."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from math import inf, log
from statistics import median
from typing import NamedTuple

from brakewatch.sources.series import Series, settled_times, settling_s
from brakewatch.sources.signal_hints import output_frequency_finding
from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.validation import valid_ranges
from brakewatch_models.signals import BOOLEAN_SIGNALS, Signal

MIN_SCANS = 3
MOSTLY = 0.8
RARELY = 0.05
LASTING_S = 0.5
CHATTER_EDGES_PER_S = 12  # noise in an analogue value's low bit, and beyond any brake
STILL_FACTOR = 3  # times the speed that counts as standstill
TINY = 1e-20
DRIVE_AT_REST = 0.1  # of the full speed: what an output frequency may show against the brake
# The slowest that ordinary instruments are. Nothing has been learned of them yet.
SPEED_FILTER_S = 0.5
SPEED_DELAY_S = 0.1
UPDATE_PERIOD_S = 0.25
CURRENT_FILTER_S = 0.3


class WiringWarning(NamedTuple):
    """A warning says in words what is odd about one signal's readings."""

    finding: str
    needs_a_fix: bool = False  # it can be innocent, so it counts only if some change would cure it


def wiring_warnings(
    brake: Brake, readings: Mapping[Signal, Series], *, strict: bool = False
) -> dict[Signal, WiringWarning]:
    """Return a warning for each signal that is implausible alone or beside the command.

    `strict` is for a proposed fix, which must fit nearly every scan, and not just by luck.
    """
    found = {
        signal: warning
        for signal, series in readings.items()
        if (warning := _check_alone(brake, signal, series))
    }
    if Signal.COMMAND in readings and Signal.COMMAND not in found:
        sound = {signal: series for signal, series in readings.items() if signal not in found}
        for on in (True, False):
            found = _check_against_command(brake, sound, on=on, strict=strict) | found
    return found


def is_cure(
    signal: Signal, before: Mapping[Signal, WiringWarning], after: Mapping[Signal, WiringWarning]
) -> bool:
    """Return whether a change to one signal's keys explains its readings, by the strict warnings.

    It is not enough that the signal's own warning goes: the blame may have moved to the command.
    """
    return signal not in after and after.keys() < before.keys()


def _check_alone(brake: Brake, signal: Signal, series: Series) -> WiringWarning | None:
    values = list(series.values())
    if not values:
        return WiringWarning("It cannot be read", needs_a_fix=True)
    if inf in values:
        return WiringWarning("It reads as something that is not a number")
    if signal is Signal.REVERSE:
        return None  # the sign of a speed flickers at rest
    if signal in BOOLEAN_SIGNALS:
        edges = sum(before != after for before, after in pairwise(values))
        chatters = edges > CHATTER_EDGES_PER_S * max(1.0, max(series) - min(series))
        return WiringWarning("It changes faster than any brake can") if chatters else None
    low, high = _usual_range(brake, signal)
    if outside := [value for value in values if not low <= value <= high]:
        return WiringWarning(
            f"It reads {max(outside, key=abs):.6g}, outside {low:.4g} to {high:.4g}"
        )
    if any(values) and all(abs(value) < TINY for value in values):
        return WiringWarning(
            f"It reads {max(values, key=abs):.3g}, nearly nothing", needs_a_fix=True
        )
    if signal is Signal.COUNTER and any(values) and not any(value % 2**16 for value in values):
        return WiringWarning("It counts in steps of 65536", needs_a_fix=True)
    return None


def _usual_range(brake: Brake, signal: Signal) -> tuple[float, float]:
    top = {
        Signal.COIL_CURRENT: 2 * (brake.coil.rated_current_a or inf),
        Signal.COIL_VOLTAGE: 2 * (brake.coil.voltage_v or inf),
        Signal.SPEED: 1.5 * max(brake.speed_rpm, brake.device.max_rpm or inf),
        Signal.AMBIENT: 100.0,
    }.get(signal, inf)
    low, high = valid_ranges(brake)[signal]
    return max(low, -top), min(high, top)


def _check_against_command(
    brake: Brake, readings: Mapping[Signal, Series], *, on: bool, strict: bool
) -> dict[Signal, WiringWarning]:
    """Return warnings for the signals that contradict the command once it has settled at `on`."""
    command, state = readings[Signal.COMMAND], "on" if on else "off"
    switched_s = settling_s(brake) + (brake.coil.boost_s or 0)
    settled = settled_times(command, on, switched_s)
    found: dict[Signal, WiringWarning] = {}

    def odd_median(
        series: Series, times: list[float], is_odd: Callable[[float], bool]
    ) -> float | None:
        checked = {time_s: series[time_s] for time_s in times if time_s in series}
        odd = {time_s: value for time_s, value in checked.items() if is_odd(value)}
        often = len(odd) >= (RARELY if strict else MOSTLY) * len(checked)
        lasting = settled_times({time_s: time_s in odd for time_s in series}, True, LASTING_S)
        return median(odd.values()) if len(odd) >= MIN_SCANS and (often or lasting) else None

    switch = readings.get(Signal.SWITCH, {})
    if odd_median(switch, settled, lambda pulled_in: pulled_in != on) is not None:
        found[Signal.SWITCH] = WiringWarning(
            f"It shows the armature {'dropped out' if on else 'pulled in'} with the command {state}"
        )
    if expected_a := brake.coil.expected_current_a:
        low_a, high_a = (share * expected_a for share in ((0.5, 1.5) if on else (-0.3, 0.3)))
        filter_s = _given_or(brake.current_filter_s, CURRENT_FILTER_S)
        shown = settled_times(command, on, switched_s + 2 * filter_s)
        current = readings.get(Signal.COIL_CURRENT, {})
        odd_a = odd_median(current, shown, lambda amperes: not low_a <= amperes <= high_a)
        if odd_a is not None and Signal.SWITCH in found and (odd_a < low_a) == on:
            cause = ", unless the supply is off" if on else ""
            return {
                Signal.COMMAND: WiringWarning(
                    f"It is {state}, but current and switch disagree{cause}"
                )
            }
        if odd_a is not None:
            found[Signal.COIL_CURRENT] = WiringWarning(
                f"It reads {odd_a:.4g} A with the command {state}, where about"
                f" {expected_a * on:.3g} A is expected"
            )
    if on and (expected_v := brake.coil.expected_voltage_v):
        voltage = readings.get(Signal.COIL_VOLTAGE, {})
        odd_v = odd_median(voltage, settled, lambda volts: abs(volts / expected_v - 1) > 0.5)
        if odd_v is not None:
            found[Signal.COIL_VOLTAGE] = WiringWarning(
                f"It reads {odd_v:.4g} V on a {expected_v:g} V coil"
            )
    if on == brake.closes_when_on:
        stopping_s = 3 * (brake.torque_rise_s + brake.braking_time_s(-brake.speed_rpm))
        still_rpm = STILL_FACTOR * brake.standstill_rpm
        stopped_s = settling_s(brake) + stopping_s + _given_or(brake.speed_delay_s, SPEED_DELAY_S)
        held = settled_times(command, on, stopped_s)
        if brake.speed_from == "drive" or output_frequency_finding(brake, readings):
            still_rpm = max(still_rpm, DRIVE_AT_REST * brake.speed_rpm)
        speed = _without_filter_tails(brake, readings.get(Signal.SPEED, {}), set(held))
        odd_rpm = odd_median(speed, held, lambda rpm: abs(rpm) > still_rpm)
        if odd_rpm is not None:
            found[Signal.SPEED] = WiringWarning(
                f"It reads {odd_rpm:.4g} rpm while the brake is closed"
            )
        held = settled_times(command, on, stopped_s + _fading_s(brake, brake.speed_rpm))
        if odd_median(readings.get(Signal.MOVING, {}), held, bool) is not None:
            found[Signal.MOVING] = WiringWarning("It is true while the brake is closed")
    return found


def _without_filter_tails(brake: Brake, speed: Series, held: set[float]) -> Series:
    """Return the speed, with 0 where the shaft is held and the signal fades as a filter's does."""
    cleaned, faded_s = dict(speed), inf
    for time_s, rpm in speed.items():
        fades_by_s = time_s + _fading_s(brake, abs(rpm))
        if time_s not in held:
            faded_s = fades_by_s + 2 * UPDATE_PERIOD_S  # a value may be held, and then read late
        elif fades_by_s <= faded_s:
            cleaned[time_s] = 0.0
    return cleaned


def _fading_s(brake: Brake, speed_rpm: float) -> float:
    """Return how long a signal that shows this speed for a shaft at rest may take to follow."""
    time_constants = log(max(1.0, speed_rpm / (STILL_FACTOR * brake.standstill_rpm)))
    return UPDATE_PERIOD_S + time_constants * _given_or(brake.speed_filter_s, SPEED_FILTER_S)


def _given_or(given_s: float | None, slowest_s: float) -> float:
    return slowest_s if given_s is None else given_s
