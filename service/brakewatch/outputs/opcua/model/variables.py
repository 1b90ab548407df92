"""Declare the variables of a brake and of the service, and the quality of each one's value."""

from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import Any, NamedTuple

from asyncua.ua import StatusCodes

from brakewatch.outputs.opcua.encoding import (
    BOOLEAN,
    DOUBLE,
    GOOD,
    INT64,
    STRING,
    TIME,
    UINT32,
    DataType,
    Reading,
)
from brakewatch.outputs.opcua.model.names import alarm_path
from brakewatch.outputs.values import VALUES, Value
from brakewatch_models.alarms import BRAKE_ALARMS, Alarm, Health
from brakewatch_models.brake import Brake
from brakewatch_models.events import AlarmState
from brakewatch_models.signals import BOOLEAN_SIGNALS, FIELD_INDEX, SIGNAL_TABLE, Signal
from brakewatch_models.status import BrakeStatus, State

UNKNOWN = StatusCodes.BadWaitingForInitialData
Span = tuple[float | None, float | None]


class ServiceStatus(NamedTuple):
    """The service's variables are read from this, as a brake's are from its BrakeStatus."""

    unix_s: float
    alarms: tuple[AlarmState, ...]
    simulated: bool


class Variable(NamedTuple):
    """This declares one OPC UA variable, and how to read it from a status."""

    path: str  # from its object, with dots
    data_type: DataType
    description: str
    sample: Callable[[Any], Reading]  # from its object's status
    unit: str = ""
    span: Callable[[Brake], Span] | None = None  # in normal operation
    states: tuple[str, ...] = ()  # what each number means
    basis: Callable[[Any], object] | None = None  # while this and the alarms stay, so does it


class RecordField(NamedTuple):
    """This declares one published field of a brake's nameplate or of a stop."""

    name: str
    source: str
    data_type: DataType
    unit: str
    description: str


FOLDERS = {
    "Nameplate": "The maker's figures, as the configuration completes or overrides them.",
    "Signals": "The latest reading of each signal.",
    "LastStop": "The latest engagement at speed.",
    "Alarms": "True while the alarm is active, for clients that have only tags.",
}

# fmt: off
_NAMEPLATE = (
    RecordField("Model", "device.model", STRING, "", "The maker's order code."),
    RecordField("Manufacturer", "device.maker", STRING, "", "Who made it."),
    RecordField("Description", "description", STRING, "", "What the configuration says of it."),
    RecordField("Kind", "device.kind", STRING, "", "brake, clutch or tooth_clutch."),
    RecordField("Actuation", "device.actuation", STRING, "", "What closes it: spring or power_on."),
    RecordField("Use", "device.use", STRING, "", "What it is made for: braking, holding or both."),
    RecordField("Torque", "torque_nm", DOUBLE, "N·m", "The rated torque T, less any notches."),
    RecordField("Inertia", "inertia_kgm2", DOUBLE, "kg·m²", "The load's inertia plus its own."),
    RecordField("MaxSpeed", "device.max_rpm", DOUBLE, "rpm", "The highest speed allowed."),
    RecordField("CoilVoltage", "coil.voltage_v", DOUBLE, "V", "The coil's rated voltage."),
    RecordField("CoilCurrent", "coil.rated_current_a", DOUBLE, "A",
                "The cold coil's rated current."),
    RecordField("AllowableEnergy", "device.stop_limit_j", DOUBLE, "J",
                "E_bal: the most for one stop."),
    RecordField("AllowablePower", "device.allowable_power_w", DOUBLE, "W",
                "P_bal: the most friction power on average."),
    RecordField("TotalEnergy", "device.total_energy_j", DOUBLE, "J",
                "E_T: the friction energy from one replacement or adjustment to the next."),
)

STOP_FIELDS = (
    RecordField("Energy", "energy_j", DOUBLE, "J", "The friction energy booked for the stop."),
    RecordField("Method", "method", STRING, "", "How the energy was obtained."),
    RecordField("Estimated", "estimated", BOOLEAN, "", "The stop was not seen."),
    RecordField("Count", "stops", INT64, "", "1, or more where missed stops were booked together."),
    RecordField("Speed", "speed_rpm", DOUBLE, "rpm", "The speed when torque began."),
    RecordField("Torque", "torque_nm", DOUBLE, "N·m", "The torque measured from the deceleration."),
    RecordField("BrakingTime", "braking_time_s", DOUBLE, "s",
                "From when torque began to standstill."),
    RecordField("StoppingAngle", "angle_deg", DOUBLE, "°",
                "The angle that the shaft still turned."),
    RecordField("EngageTime", "engage_time_s", DOUBLE, "s",
                "From the command until it had closed."),
    RecordField("ReleaseTime", "release_time_s", DOUBLE, "s",
                "The same for the release before it."),
    RecordField("TimeResolution", "resolution_s", DOUBLE, "s",
                "The sample interval of these times."),
    RecordField("EnergyLow", "energy_low_j", DOUBLE, "J", "The low end of the energy's range."),
    RecordField("EnergyHigh", "energy_high_j", DOUBLE, "J", "The high end of the energy's range."),
    RecordField("LoadTorque", "load_torque_nm", DOUBLE, "N·m",
                "The load's torque in the stop, where it was measured or estimated."),
)

# fmt: on

_DATA_TYPES = {bool: BOOLEAN, int: INT64, float: DOUBLE, str: STRING}
# These tell how hard the brake works now, so a stop that goes unseen makes them wrong.
_NEED_THE_SIGNALS = {"DutyRatio", "StopsPerMinute", "AllowedPerMinute"}


def _speed_span(brake: Brake) -> Span:
    top_rpm = max(brake.device.max_rpm or 0.0, abs(brake.speed_rpm))
    return -top_rpm, top_rpm


def _with_headroom(rated: float | None) -> Span:
    return 0.0, rated and 1.5 * rated


_SPANS: dict[str, Callable[[Brake], Span]] = {
    "RemainingLife": lambda brake: (0.0, 1.0),
    "DutyRatio": lambda brake: (0.0, 1.0),
    "RemainingEnergy": lambda brake: (0.0, brake.device.total_energy_j),
    "AirGap": lambda brake: (brake.device.air_gap_mm, brake.device.air_gap_max_mm),
    "RotorThickness": lambda brake: (brake.device.rotor_min_mm, brake.device.rotor_new_mm),
    "Signals.Speed": _speed_span,
    "Signals.CoilCurrent": lambda brake: _with_headroom(brake.coil.rated_current_a),
    "Signals.CoilVoltage": lambda brake: _with_headroom(brake.coil.voltage_v),
    "LastStop.Energy": lambda brake: (0.0, brake.device.stop_limit_j),
    "LastStop.Speed": _speed_span,
    "LastStop.Torque": lambda brake: _with_headroom(brake.torque_nm),
}


def alarm_state(status: BrakeStatus | ServiceStatus, alarm: Alarm) -> AlarmState | None:
    """Return the alarm's state in this status, or None if the status does not list it."""
    for state in status.alarms:
        if state.alarm is alarm:
            return state
    return None


def known(value: object, unix_s: float) -> Reading:
    """Return a Good reading of the value, or BadWaitingForInitialData if it is None."""
    return Reading(UNKNOWN if value is None else GOOD, value, unix_s)


def _live(value: object, status: BrakeStatus, unix_s: float | None) -> Reading:
    lost = alarm_state(status, Alarm.SIGNAL_LOST) if status.alarms else None
    if lost is None or not lost.active:
        return known(value, unix_s or status.unix_s)
    if value is None:
        return Reading(StatusCodes.BadNoCommunication, None, status.unix_s)
    return Reading(StatusCodes.UncertainLastUsableValue, value, unix_s)


def _state(status: BrakeStatus) -> Reading:
    state = None if status.state is State.UNKNOWN else status.state
    return _live(state, status, status.sample_unix_s)


def _declared(value: Value) -> Variable:
    read = value.read

    def booked(status: BrakeStatus) -> Reading:
        return known(read(status), status.unix_s)

    def live(status: BrakeStatus) -> Reading:
        return _live(read(status), status, status.unix_s)

    sample = (
        _state if value.node == "State" else live if value.node in _NEED_THE_SIGNALS else booked
    )
    variable = Variable(
        value.node, _DATA_TYPES[value.type], value.description, sample, value.unit, basis=read
    )
    if value.node == "Health":
        return variable._replace(data_type=UINT32, states=tuple(health.name for health in Health))
    return variable


def _nameplate(field: RecordField) -> Variable:
    read = attrgetter(field.source)

    def sample(status: BrakeStatus) -> Reading:
        return known(read(status.brake), status.unix_s)

    path = f"Nameplate.{field.name}"
    return Variable(path, field.data_type, field.description, sample, field.unit)


def _signal(signal: Signal) -> Variable:
    index, row = FIELD_INDEX[signal], SIGNAL_TABLE[signal]

    def sample(status: BrakeStatus) -> Reading:
        if signal not in status.brake.signals:
            return Reading(StatusCodes.BadNotConnected, None, status.unix_s)
        return _live(status.sample[index], status, status.sample_unix_s)

    name = signal.value.title().replace("_", "")
    data_type = BOOLEAN if signal in BOOLEAN_SIGNALS else DOUBLE
    return Variable(f"Signals.{name}", data_type, row.description, sample, row.unit)


def _last_stop(field: RecordField) -> Variable:
    def sample(status: BrakeStatus) -> Reading:
        if (stop := status.last_stop) is None:
            return known(None, status.unix_s)
        return known(getattr(stop, field.source), stop.unix_s)

    path = f"LastStop.{field.name}"
    return Variable(path, field.data_type, field.description, sample, field.unit)


def _alarm_flag(alarm: Alarm) -> Variable:
    def sample(status: BrakeStatus | ServiceStatus) -> Reading:
        state = alarm_state(status, alarm)
        if state is not None and state.active:
            return Reading(GOOD, True, state.raised_unix_s)
        return Reading(GOOD, False, status.unix_s)

    text = alarm.value
    return Variable(alarm_path(alarm), BOOLEAN, f"{text.title}. {text.cause} {text.remedy}", sample)


def _brake_variables() -> Iterator[Variable]:
    yield from map(_declared, VALUES)
    yield from map(_nameplate, _NAMEPLATE)
    yield from map(_signal, Signal)
    yield _last_stop(RecordField("Time", "unix_s", TIME, "", "When the stop happened."))
    yield from map(_last_stop, STOP_FIELDS)
    yield from map(_alarm_flag, BRAKE_ALARMS)


BRAKE_VARIABLES = tuple(each._replace(span=_SPANS.get(each.path)) for each in _brake_variables())
SERVICE_ALARMS = tuple(alarm for alarm in Alarm if alarm not in BRAKE_ALARMS)
SERVICE_VARIABLES = (
    Variable(
        "Simulated",
        BOOLEAN,
        "The plant is a simulated one.",
        lambda status: known(status.simulated, status.unix_s),
    ),
    *map(_alarm_flag, SERVICE_ALARMS),
)
