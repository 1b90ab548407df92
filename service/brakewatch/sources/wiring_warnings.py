"""Find what is odd about a brake's readings. A healthy, rightly wired brake gets no warning."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from math import inf
from statistics import median
from typing import NamedTuple

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.validation import valid_ranges
from brakewatch_models.signals import BOOLEAN_SIGNALS, Signal

Series = dict[float, float]  # by the time of the scan, in rising order

MIN_SCANS = 3
MOSTLY = 0.8
RARELY = 0.05
LASTING_S = 0.5
CHATTER_EDGES_PER_S = 12  # noise in an analogue value's low bit, and beyond any brake
STILL_FACTOR = 3  # times the speed that counts as standstill
TINY = 1e-20
UNPUBLISHED_SWITCHING_S = 0.3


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


def _check_alone(brake: Brake, signal: Signal, series: Series) -> WiringWarning | None:
    values = list(series.values())
    if not values:
        return WiringWarning("It cannot be read", needs_a_fix=True)
    if inf in values:
        return WiringWarning("It reads as something that is not a number")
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
    switching_s = max(brake.device.pull_in_s or 0, brake.drop_out_s or 0)
    settling_s = brake.switching_limit_s(switching_s or UNPUBLISHED_SWITCHING_S)
    settled = _settled_times(command, on, settling_s + (brake.coil.boost_s or 0))
    found: dict[Signal, WiringWarning] = {}

    def odd_median(
        signal: Signal, times: list[float], is_odd: Callable[[float], bool]
    ) -> float | None:
        series = readings.get(signal, {})
        checked = {time_s: series[time_s] for time_s in times if time_s in series}
        odd = {time_s: value for time_s, value in checked.items() if is_odd(value)}
        often = len(odd) >= (RARELY if strict else MOSTLY) * len(checked)
        lasting = _settled_times({time_s: time_s in odd for time_s in series}, True, LASTING_S)
        return median(odd.values()) if len(odd) >= MIN_SCANS and (often or lasting) else None

    if odd_median(Signal.SWITCH, settled, lambda pulled_in: pulled_in != on) is not None:
        found[Signal.SWITCH] = WiringWarning(
            f"It shows the armature {'dropped out' if on else 'pulled in'} with the command {state}"
        )
    if expected_a := brake.coil.expected_current_a:
        low_a, high_a = (share * expected_a for share in ((0.5, 1.5) if on else (-0.3, 0.3)))
        odd_a = odd_median(
            Signal.COIL_CURRENT, settled, lambda amperes: not low_a <= amperes <= high_a
        )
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
        odd_v = odd_median(
            Signal.COIL_VOLTAGE, settled, lambda volts: abs(volts / expected_v - 1) > 0.5
        )
        if odd_v is not None:
            found[Signal.COIL_VOLTAGE] = WiringWarning(
                f"It reads {odd_v:.4g} V on a {expected_v:g} V coil"
            )
    if on == brake.closes_when_on:
        stopping_s = 3 * (brake.torque_rise_s + brake.braking_time_s(-brake.speed_rpm))
        held = _settled_times(command, on, settling_s + stopping_s)
        still_rpm = STILL_FACTOR * brake.standstill_rpm
        odd_rpm = odd_median(Signal.SPEED, held, lambda rpm: abs(rpm) > still_rpm)
        if odd_rpm is not None:
            found[Signal.SPEED] = WiringWarning(
                f"It reads {odd_rpm:.4g} rpm while the brake is closed"
            )
        if odd_median(Signal.MOVING, held, bool) is not None:
            found[Signal.MOVING] = WiringWarning("It is true while the brake is closed")
    return found


def _settled_times(flags: Series, on: bool, for_s: float) -> list[float]:
    """Return the times at which the flag has had the value `on` for at least `for_s`.

    The first scan counts as an edge, since nothing is known of the time before it.
    """
    times, since_s = [], inf
    for time_s, value in flags.items():
        since_s = min(since_s, time_s) if value == on else inf
        if time_s - since_s >= for_s:
            times.append(time_s)
    return times
