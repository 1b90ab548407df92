"""Define the table of a brake's signals, and one reading of them all.

To add a signal, give it a name in `Signal`, a field at the end of `Sample` and a row in
`SIGNAL_TABLE`. Configuration, sources, validation, the ledger and the outputs follow from that.
"""

import math
from collections.abc import Callable
from enum import StrEnum
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from brakewatch_models.brake import Brake

Range = tuple[float, float]  # of a reading, with both ends
ANY: Range = (-math.inf, math.inf)


class Signal(StrEnum):
    """These are the signals' names, as the configuration and the outputs spell them."""

    COIL_CURRENT = "coil_current"
    SPEED = "speed"
    COMMAND = "command"
    SWITCH = "switch"
    MOVING = "moving"
    WEAR_SWITCH = "wear_switch"
    COUNTER = "counter"
    COIL_VOLTAGE = "coil_voltage"
    AMBIENT = "ambient"
    HEARTBEAT = "heartbeat"
    REVERSE = "reverse"
    MOTOR_TORQUE = "motor_torque"
    LOAD_TORQUE = "load_torque"
    AIR_GAP = "air_gap"


class Sample(NamedTuple):
    """A sample holds all signals at one monotonic time. None is a bad or absent signal."""

    time_s: float
    coil_current_a: float | None = None
    speed_rpm: float | None = None
    command: bool | None = None
    switch: bool | None = None
    moving: bool | None = None
    wear_switch: bool | None = None
    counter: float | None = None
    coil_voltage_v: float | None = None
    ambient_c: float | None = None
    heartbeat: float | None = None
    reverse: bool | None = None
    motor_torque_nm: float | None = None
    load_torque_nm: float | None = None
    air_gap_mm: float | None = None


class Instant(NamedTuple):
    """An instant is one moment on both clocks: durations use the first, dates the second."""

    monotonic_s: float
    unix_s: float


class SignalRow(NamedTuple):
    """A row holds all that the product needs to know of one signal."""

    field: str  # of `Sample`
    type: Literal["boolean", "count", "analogue", "any"]  # the last may be a number or one bit
    label: str
    description: str
    unit: str = ""
    decimals: int = 0  # that are worth showing
    essential: bool = True  # its loss is `signal_lost`; that of any other is `sensor_lost`
    fast: bool = True  # it times a stop, so a source must keep its pace
    # Beyond this range a reading is a fault code, a wrong word order or a broken sensor.
    valid: Callable[["Brake"], Range] = lambda _: (0, 1)
    # A smaller change is not evaluated at once, unless it crosses some limit.
    deadband: Callable[["Brake"], float] = lambda _: 0
    column_pattern: str = ""  # matches the names that recordings usually give it


def _valid_current_a(brake: "Brake") -> Range:
    rated_a = brake.coil.rated_current_a
    return -max(0.05, 0.2 * (rated_a or 1)), 10 * (rated_a or 5)


def _valid_speed_rpm(brake: "Brake") -> Range:
    top_rpm = 3 * max(brake.speed_rpm, brake.device.max_rpm or 2 * brake.speed_rpm)
    return -top_rpm, top_rpm


def _valid_torque_nm(brake: "Brake") -> Range:
    return -50 * brake.shaft_torque_nm, 50 * brake.shaft_torque_nm


# In the order in which people see them.
# fmt: off
SIGNAL_TABLE = {
    Signal.COMMAND: SignalRow(
        "command", "boolean", "Command", "The coil is told to be on.",
    ),
    Signal.SWITCH: SignalRow(
        "switch", "boolean", "Switch", "The micro-switch says that the armature is pulled in.",
        column_pattern="(?<!wear)switch|open|released|feedback|schalter|offen|rückmeld",
    ),
    Signal.COIL_CURRENT: SignalRow(
        "coil_current_a", "analogue", "Coil current", "The current through the coil.", "A", 3,
        valid=_valid_current_a,
        deadband=lambda brake: 1.5 * (brake.coil.expected_current_a or 1),
        column_pattern="curr|amp(s|ere)|strom|courant",
    ),
    Signal.SPEED: SignalRow(
        "speed_rpm", "analogue", "Speed",
        "The speed of the brake's shaft; for a clutch, the slip speed.", "rpm",
        valid=_valid_speed_rpm,
        deadband=lambda brake: 0.5 * brake.speed_rpm,
        column_pattern="speed|rpm|velo|drehzahl|geschw|vitesse",
    ),
    Signal.REVERSE: SignalRow(
        "reverse", "boolean", "Reverse", "The shaft turns in the negative direction: lowering.",
        column_pattern="reverse|lowering|direction|richtung|senken",
    ),
    Signal.MOTOR_TORQUE: SignalRow(
        "motor_torque_nm", "analogue", "Motor torque",
        "The motor's torque at the brake's shaft, signed like the speed.", "N·m", 2,
        essential=False,
        valid=_valid_torque_nm,
        deadband=lambda brake: brake.shaft_torque_nm,
        column_pattern="(motor|drive).*(torque|moment)",
    ),
    Signal.LOAD_TORQUE: SignalRow(
        "load_torque_nm", "analogue", "Load torque",
        "The load's torque at the brake's shaft, as from a load cell.", "N·m", 2,
        essential=False, fast=False,
        valid=_valid_torque_nm,
        deadband=lambda brake: brake.shaft_torque_nm,
        column_pattern="load(torque|cell)|lastmoment",
    ),
    Signal.MOVING: SignalRow(
        "moving", "boolean", "Moving", "The shaft is turning.",
        column_pattern="moving|running",
    ),
    Signal.WEAR_SWITCH: SignalRow(
        "wear_switch", "boolean", "Wear switch", "The wear switch has tripped.",
        fast=False,
        column_pattern="wear|verschlei",
    ),
    Signal.AIR_GAP: SignalRow(
        "air_gap_mm", "analogue", "Air gap sensor", "The air gap, as a sensor reads it.", "mm", 2,
        essential=False, fast=False,
        valid=lambda brake: (-0.2, 3 * (brake.device.air_gap_max_mm or 1.0)),
        deadband=lambda _: 0.1,
        column_pattern="airgap|luftspalt|entrefer",
    ),
    Signal.COUNTER: SignalRow(
        "counter", "count", "PLC's counter", "The PLC's own count of engagements.",
        essential=False, fast=False,
        valid=lambda _: (-(2.0**53), 2.0**53),
        column_pattern="count|zähler",
    ),
    Signal.COIL_VOLTAGE: SignalRow(
        "coil_voltage_v", "analogue", "Coil voltage", "The voltage across the coil.", "V", 1,
        essential=False, fast=False,
        valid=lambda brake: (-0.2 * (brake.coil.voltage_v or 200), 1000.0),
        deadband=lambda brake: 0.1 * (brake.coil.expected_voltage_v or 24),
        column_pattern="volt|spannung",
    ),
    Signal.AMBIENT: SignalRow(
        "ambient_c", "analogue", "Ambient", "The temperature around the brake.", "°C", 1,
        essential=False, fast=False,
        valid=lambda _: (-80.0, 200.0),
        deadband=lambda _: 2.0,
        column_pattern="ambient|umgebung",
    ),
    Signal.HEARTBEAT: SignalRow(
        "heartbeat", "any", "Heartbeat", "Any value that the PLC keeps changing.",
        fast=False,
        valid=lambda _: (-1e38, 1e38),
        deadband=lambda _: math.inf,
        column_pattern="heartbeat|lifebit|lebensbit|watchdog",
    ),
}
# fmt: on

BOOLEAN_SIGNALS = frozenset(name for name, row in SIGNAL_TABLE.items() if row.type == "boolean")
FIELD_INDEX = {signal: Sample._fields.index(SIGNAL_TABLE[signal].field) for signal in Signal}
