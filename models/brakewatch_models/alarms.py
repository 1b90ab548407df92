"""Declare every alarm once. All outputs and the manual's table follow from this file."""

from dataclasses import dataclass
from enum import Enum, IntEnum, StrEnum


class Health(IntEnum):
    """Health is a class of NAMUR NE 107, numbered as OPC UA for Devices numbers it."""

    NORMAL = 0
    FAILURE = 1
    CHECK_FUNCTION = 2
    OUT_OF_SPECIFICATION = 3
    MAINTENANCE_REQUIRED = 4

    @property
    def letter(self) -> str:
        """Return the class's letter in NE 107, or a dash for normal."""
        return "-FCSM"[self]

    @property
    def urgency(self) -> int:
        """Return a rank in which higher is worse."""
        return 0 if self is Health.NORMAL else len(Health) - self


class Reset(StrEnum):
    """A reset says what ends an alarm."""

    CONDITION = "when its cause ends"
    ONE_OFF = "when acknowledged"
    # A PLC that obeys ok_to_start drops the command, and that hides these faults.
    LATCHED = "when seen to work, or acknowledged with the symptom absent"


@dataclass(frozen=True, slots=True)
class Declaration:
    """A declaration holds an alarm's bit, class and texts, which all outputs share."""

    bit: int  # in the status block; PLC programs depend on it, so never renumber
    health: Health
    title: str
    cause: str
    remedy: str
    reset: Reset = Reset.CONDITION
    blocks_start: bool = False


_F, _C, _S, _M = tuple(Health)[1:]


class Alarm(Enum):
    """These are all the alarms that a brake or the service can have."""

    SIGNAL_LOST = Declaration(
        0, _C, "Signal lost",
        "A signal that supervision needs had no good reading for 1 s or five polls, whichever is"
        " longer. A slow OPC UA server lengthens that time.",
        "Check the PLC, the link and the address with `brakewatch check --connect`.",
        blocks_start=True,
    )  # fmt: skip
    FAILS_TO_RELEASE = Declaration(
        1, _F, "Fails to release",
        "Not open 3 × the catalogue time + 0.25 s after the command.",
        "Check the coil's supply, the micro-switch and the air gap: too wide a gap cannot be"
        " pulled in.",
        Reset.LATCHED, blocks_start=True,
    )  # fmt: skip
    FAILS_TO_ENGAGE = Declaration(
        2, _F, "Fails to engage",
        "Not closed 3 × the catalogue time + 0.25 s after the command.",
        "Secure the load. Check the hand release, the armature, the contactor and the"
        " micro-switch.",
        Reset.LATCHED, blocks_start=True,
    )  # fmt: skip
    UNEXPECTED_ENGAGE = Declaration(
        3, _F, "Engaged without a command",
        "It was open, and closed while still commanded open.",
        "Check the coil's supply, its wiring and the emergency circuit.",
        Reset.ONE_OFF,
    )  # fmt: skip
    DRAGGING = Declaration(
        4, _F, "Dragging",
        "Commanded open, but closed with the shaft turning, for 0.3 s.",
        "Stop the drive. Check the coil, the air gap and the drive's start delay, then the lining.",
        Reset.LATCHED, blocks_start=True,
    )  # fmt: skip
    SLIPPING = Declaration(
        5, _F, "Slipping",
        "Commanded closed, and the shaft creeps from standstill or fails to slow, for 0.3 s.",
        "Secure the load. Check for overload, oil, a worn lining or a drive that still pulls.",
        Reset.LATCHED, blocks_start=True,
    )  # fmt: skip
    TORQUE_LOW = Declaration(
        6, _M, "Torque low",
        "On two stops in a row, the torque was under 70% of the rated at low speed, or of this"
        " brake's usual torque at that speed.",
        "Check the lining for oil or glazing, and the configured inertia. New power-on types"
        " need running in.",
    )  # fmt: skip
    SLOW_RELEASE = Declaration(
        7, _M, "Slow to release",
        "The median of five release times, corrected for the coil's temperature and supply, is"
        " 1.5 × what it was when last serviced.",
        "Measure the air gap, and check the coil's voltage and the armature's guides.",
    )  # fmt: skip
    SLOW_ENGAGE = Declaration(
        8, _M, "Slow to engage",
        "The median of five engaging times is 1.5 × what it was when last serviced.",
        "Check the DC-side contact, the suppressor, the springs and the armature's guides.",
    )  # fmt: skip
    COIL_OPEN = Declaration(
        9, _F, "Coil circuit open",
        "Under 10% of the expected current for 0.5 s, once settled.",
        "Check the fuse, the rectifier, the wiring and the coil's resistance.",
        Reset.LATCHED, blocks_start=True,
    )  # fmt: skip
    COIL_CURRENT_LOW = Declaration(
        10, _S, "Coil current low",
        "10 to 55% of the expected current for 0.5 s, once settled.",
        "Check the supply, the rectifier, the terminals and that `voltage_v` is the coil's.",
    )  # fmt: skip
    COIL_CURRENT_HIGH = Declaration(
        11, _S, "Coil current high",
        "Over 135% of the expected current for 0.5 s, once settled.",
        "Check for shorted turns, too high a supply, or a boost that does not end.",
    )  # fmt: skip
    COIL_STUCK_ON = Declaration(
        12, _F, "Coil stuck on",
        "Over 30% of the expected current for 0.5 s with the command off, once settled.",
        "Secure the load. Check for a welded contact or a shorted output.",
        Reset.LATCHED, blocks_start=True,
    )  # fmt: skip
    COIL_VOLTAGE = Declaration(
        13, _S, "Coil voltage out of range",
        "The settled coil is outside ±10% of its expected voltage (tooth clutch: −10%, +5%).",
        "Check the supply, the rectifier and the drop along the cable.",
    )  # fmt: skip
    COIL_HOT = Declaration(
        14, _S, "Coil hot",
        "The temperature from the coil's resistance is above its insulation class.",
        "Check the cooling, the ambient temperature, the on-time and the terminals.",
    )  # fmt: skip
    AMBIENT = Declaration(
        15, _S, "Ambient temperature out of range",
        "Outside −10 to 40 °C (BXL-N and tooth clutches: 0 to 40 °C).",
        "Check the heating or ventilation around the brake.",
    )  # fmt: skip
    OVERSPEED = Declaration(
        16, _S, "Overspeed",
        "The shaft is faster than `max_rpm`.",
        "Check the drive's speed limit and the scale of the speed signal.",
    )  # fmt: skip
    ENERGIZED_TOO_LONG = Declaration(
        17, _S, "Energized too long",
        "The coil was on for more than `max_energized_share` of the last ten minutes.",
        "Shorten the on-time, or fit a type that is rated for continuous duty.",
    )  # fmt: skip
    ENGAGE_SPEED_EXCEEDED = Declaration(
        18, _S, "Engaged too fast",
        "A tooth clutch engaged above its limit.",
        "Inspect the teeth, and engage only once both shafts turn alike.",
        Reset.ONE_OFF,
    )  # fmt: skip
    DUTY_HIGH = Declaration(
        19, _S, "Duty high",
        "`duty_ratio` is above 0.8.",
        "Stop less often, or let the drive slow the load first.",
    )  # fmt: skip
    DUTY_EXCEEDED = Declaration(
        20, _S, "Duty exceeded",
        "`duty_ratio` is above 1.0, the maker's limit.",
        "Let the brake cool. Then stop less often, or let the drive slow the load first.",
        blocks_start=True,
    )  # fmt: skip
    STOP_ENERGY_EXCEEDED = Declaration(
        21, _S, "Stop energy exceeded",
        "One stop was above E_bal, or a brake that is rated for standstill only made a stop.",
        "Inspect the lining, and check the brake's size with `brakewatch size`.",
        Reset.ONE_OFF,
    )  # fmt: skip
    COOLDOWN = Declaration(
        22, _S, "Cooling down",
        "A stop took 70% of E_bal or more.",
        "Wait until the cooldown ends before the next start.",
        blocks_start=True,
    )  # fmt: skip
    COOLDOWN_VIOLATED = Declaration(
        23, _S, "Started during a cooldown",
        "A new release command (for a clutch, an engage command) came during a cooldown.",
        "Inspect the lining, and have the PLC wait for `ok_to_start`.",
        Reset.ONE_OFF,
    )  # fmt: skip
    EMERGENCY_STOPS_FREQUENT = Declaration(
        24, _S, "Emergency stops too frequent",
        "A holding brake made two stops within 60 s.",
        "Find out why it closes at speed: the drive should stop the axis first.",
        Reset.ONE_OFF,
    )  # fmt: skip
    LIFE_LOW = Declaration(
        25, _M, "Life low",
        "20% or less is left until replacement, or a gap reading is 3 × that of a new brake.",
        "Order a spare and plan the replacement.",
    )  # fmt: skip
    LIFE_EXHAUSTED = Declaration(
        26, _F, "Life exhausted",
        "Nothing is left until replacement.",
        "Replace the brake or its rotor, and record that as `replaced`.",
        blocks_start=True,
    )  # fmt: skip
    GAP_ADJUST_SOON = Declaration(
        27, _M, "Air gap needs adjusting soon",
        "20% or less of the interval is left, the gap from the release time may be that near its"
        " limit, or the wear switch has tripped.",
        "Measure the air gap, record it as `measured`, and plan the adjustment.",
    )  # fmt: skip
    GAP_ADJUST_DUE = Declaration(
        28, _M, "Air gap adjustment due",
        "Nothing of the interval is left by energy, or a reading or the sensor is at the limit.",
        "Adjust the air gap, and record that as `adjusted`.",
        blocks_start=True,
    )  # fmt: skip
    GAP_CHECK_DUE = Declaration(
        29, _M, "Air gap reading due",
        "An adjustable brake has had no reading for 180 days, or for 90 with a hand lever.",
        "Measure the air gap with a feeler gauge, and record it as `measured`.",
    )  # fmt: skip
    STORAGE_FAILED = Declaration(
        30, _F, "Storage failed",
        "The ledger cannot be written. This alarm belongs to the service, not to a brake.",
        "Free or repair the disk without stopping the daemon: it then writes its backlog.",
    )  # fmt: skip
    SENSOR_LOST = Declaration(
        31, _C, "Sensor lost",
        "A signal that only adds to supervision, such as `ambient`, had no good reading for as"
        " long as `signal_lost` allows.",
        "Check the sensor, its wiring and its address with `brakewatch check --connect`.",
    )  # fmt: skip
    SWITCH_FAULT = Declaration(
        32, _C, "Micro-switch fault",
        "The micro-switch did not follow, though the coil current, the motor's torque or the"
        " stops show that the brake works.",
        "Check the micro-switch, its setting and its wiring. If it is set to show wear, wire it"
        " as `wear_switch` and not as `switch`.",
        blocks_start=True,
    )  # fmt: skip
    INERTIA_MISMATCH = Declaration(
        33, _C, "Inertia mismatch",
        "The inertia that the run-ups show is over 25% from the configured one, or every stop"
        " implies a torque that the brake cannot have.",
        "Check `inertia_kgm2`, and the scales of `speed` and `motor_torque`.",
    )  # fmt: skip
    COUNTER_IMPLAUSIBLE = Declaration(
        34, _C, "Counter implausible",
        "The PLC's counter stepped back, or jumped further than the brake's history explains.",
        "Find out whether the brake made these operations. Record `accepted` to book them, or"
        " `rejected` if the counter was set or restored.",
    )  # fmt: skip
    TORQUE_OVERLAP = Declaration(
        35, _S, "Clutch and brake overlap",
        "A unit's clutch and brake, or its two clutches, gripped at the same time.",
        "Have the PLC wait between switching one part off and the other on. Switching on the AC"
        " side needs a longer wait.",
        Reset.ONE_OFF,
    )  # fmt: skip

    # The default hashes the name in Python code, which the per-sample path would feel.
    __hash__ = object.__hash__

    @property
    def key(self) -> str:
        """Return the name that users see."""
        return self.name.lower()


ALARMS_BY_KEY = {alarm.key: alarm for alarm in Alarm}
BRAKE_ALARMS = tuple(alarm for alarm in Alarm if alarm is not Alarm.STORAGE_FAILED)
