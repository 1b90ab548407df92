"""Recognise a signal that is read rightly, but is not what the configuration takes it for.

`check --connect` and `replay` share this. The readings need only cover the seconds around the
changes of the command.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from enum import Enum, auto
from itertools import pairwise, takewhile
from statistics import median

from brakewatch.config.scaling import Scaling
from brakewatch.sources.series import Series, settled_times, settling_s
from brakewatch_models.brake import Brake
from brakewatch_models.signals import BOOLEAN_SIGNALS, Signal

WINDOW_S = 3.0  # on each side of a change of the command

_LOW_FREQUENCY = (0.02, 0.08)  # of the full speed: 1 to 4 Hz of 50
_STEADY_SHARE = 0.1
_LEAST_STEADY_S = 0.15
_AT_SPEED = 0.2  # of the full speed
_WITH_THE_COMMAND_S = 0.3
_QUICKER_THAN_A_STOP = 4  # which leaves room for a strong brake and a guessed inertia
_LEAST_CURRENT_STEP_A = 0.02  # for a coil whose current is not published
_TRUTH_VALUES = (0, 1, -1, 0xFF, 0xFF00, 0xFFFF)  # as devices write false and true in a number

_DRIVE_HINT = (
    "It looks like a drive's output frequency: it {}. If the drive has no encoder, set"
    ' speed_from = "drive" for this brake.'
)
_WEAR_SWITCH_HINT = (
    "It never changed, though the command and the coil current did. If this switch is set to show"
    " wear, wire it as wear_switch and not as switch. If not, check the switch and the brake."
)
_LEVEL_HINT = (
    "It holds the number {:g} and was never 0. Only 0 counts as false. For a level"
    " such as 0 or 24 V, set above. For a status word, set bit."
)

Readings = Mapping[Signal, Series]
_Points = list[tuple[float, float]]  # seconds from a change of the command, and unsigned rpm


class _Sign(Enum):
    """These are the things that an output frequency does, and a shaft hardly can."""

    STEADY_BEFORE_TRIP = auto()
    STEADY_AFTER_TRIP = auto()
    DROP = auto()
    DROP_WHILE_OPEN = auto()


def signal_hints(brake: Brake, readings: Readings) -> dict[Signal, str]:
    """Return advice for a speed that is a drive's frequency, and a switch that may show wear."""
    hints = {}
    if brake.speed_from != "drive" and (finding := output_frequency_finding(brake, readings)):
        hints[Signal.SPEED] = _DRIVE_HINT.format(finding)
    if _switch_stands_while_the_coil_works(brake, readings):
        hints[Signal.SWITCH] = _WEAR_SWITCH_HINT
    return hints


def level_hints(signal: Signal, wire: Scaling, raw: float | None, seen: Series) -> tuple[str, ...]:
    """Return advice if a true-or-false signal is read from a number that is never 0."""
    takes_any_number = signal in BOOLEAN_SIGNALS and wire.bit is None and wire.above is None
    if not takes_any_number or raw is None or raw in _TRUTH_VALUES:
        return ()
    return (_LEVEL_HINT.format(raw),) if set(seen.values()) == {not wire.invert} else ()


def output_frequency_finding(brake: Brake, readings: Readings) -> str:
    """Return in words what shows the speed to be an output frequency, or an empty text.

    Acting on it turns off the watch for slip, so a sign that has another cause is not enough: a
    late speed stays steady after a stop from creep speed, and one pause of the PLC makes a drop.
    """
    if brake.device.kind != "brake" or not readings.get(Signal.SPEED):
        return ""
    signs = Counter(_signs(brake, readings))
    before = signs[_Sign.STEADY_BEFORE_TRIP]
    if before and signs.total() > 1:
        return "stands at a few percent of the full speed against the closed brake around a trip"
    if signs[_Sign.DROP_WHILE_OPEN] or signs[_Sign.DROP] > 1:
        return "drops to 0 with the command, faster than the brake could stop the shaft"
    return ""


def _signs(brake: Brake, readings: Readings) -> Iterator[_Sign]:
    speed = readings[Signal.SPEED]
    update_s = _update_period_s(speed)
    for (_, was_on), (edge_s, is_on) in pairwise(readings.get(Signal.COMMAND, {}).items()):
        if was_on == is_on:
            continue
        near = [(s - edge_s, abs(rpm)) for s, rpm in speed.items() if abs(s - edge_s) <= WINDOW_S]
        if is_on != brake.closes_when_on:
            if _stands_then_rests(brake, [(-s, rpm) for s, rpm in reversed(near) if s < 0], 0):
                yield _Sign.STEADY_BEFORE_TRIP
        elif _stands_then_rests(brake, [(s, rpm) for s, rpm in near if s >= 0], brake.engage_s):
            yield _Sign.STEADY_AFTER_TRIP
        elif (drop_s := _drop_s(brake, near, update_s)) is not None:
            is_open = _was_open(brake, readings, edge_s + drop_s)
            yield _Sign.DROP_WHILE_OPEN if is_open else _Sign.DROP


def _stands_then_rests(brake: Brake, closed: _Points, closing_s: float | None) -> bool:
    """Return whether the speed, read away from a trip, stands at a low level and then is 0."""
    if not closed:
        return False
    level_rpm = closed[0][1]
    low_rpm, high_rpm = (share * brake.speed_rpm for share in _LOW_FREQUENCY)
    if not max(low_rpm, brake.standstill_rpm) < level_rpm <= high_rpm:
        return False
    turning = list(takewhile(lambda point: point[1] > brake.standstill_rpm, closed))
    steady = list(takewhile(lambda point: abs(point[1] / level_rpm - 1) <= _STEADY_SHARE, closed))
    return (
        len(turning) < len(closed)
        and max(rpm for _, rpm in turning) <= high_rpm
        and 2 * len(steady) >= len(turning)
        and steady[-1][0] - steady[0][0] >= _LEAST_STEADY_S + (closing_s or 0)
    )


def _drop_s(brake: Brake, near: _Points, update_s: float) -> float | None:
    """Return when the speed fell to a lasting 0 in one step, if no shaft could have done that."""
    for (before_s, before_rpm), (at_s, rpm) in pairwise(near):
        if (
            abs(at_s) <= _WITH_THE_COMMAND_S
            and before_rpm >= _AT_SPEED * brake.speed_rpm
            and rpm <= brake.standstill_rpm
            and _QUICKER_THAN_A_STOP * max(at_s - before_s, update_s)
            < brake.braking_time_s(before_rpm)
        ):
            after = [rpm for s, rpm in near if 0 < s - at_s <= _WITH_THE_COMMAND_S + 2 * update_s]
            if len(after) > 1 and max(after) <= brake.standstill_rpm:
                return at_s
    return None


def _update_period_s(speed: Series) -> float:
    """Return the usual time between two changes, which is long for a speed that never ramps."""
    changes_s = [s for (_, before), (s, rpm) in pairwise(speed.items()) if rpm != before]
    return median([later - s for s, later in pairwise(changes_s)] or [WINDOW_S])


def _was_open(brake: Brake, readings: Readings, time_s: float) -> bool:
    switch = readings.get(Signal.SWITCH, {})
    if len(set(switch.values())) < 2:
        return False
    return switch[min(switch, key=lambda s: abs(s - time_s))] != brake.closes_when_on


def _switch_stands_while_the_coil_works(brake: Brake, readings: Readings) -> bool:
    switch, current = readings.get(Signal.SWITCH, {}), readings.get(Signal.COIL_CURRENT, {})
    if len(set(switch.values())) != 1:
        return False
    command = readings.get(Signal.COMMAND, {})
    on_a, off_a = (
        [
            current[time_s]
            for time_s in settled_times(command, on, settling_s(brake))
            if time_s in current and time_s in switch
        ]
        for on in (True, False)
    )
    least_step_a = 0.5 * (brake.coil.expected_current_a or 0) or _LEAST_CURRENT_STEP_A
    return bool(on_a and off_a) and median(on_a) - median(off_a) >= least_step_a
