"""What a supervisor must remember across a restart.

The ledger stores this as JSON, so these names are part of its format: a new field needs a default,
and none may be renamed.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from brakewatch_models.events import Booking, Margins, ServiceEntry, Totals


@dataclass(slots=True)
class SavedAlarm:
    """A standing alarm."""

    active: bool
    acknowledged: bool
    symptom: bool
    message: str
    raised_unix_s: float | None
    changed_unix_s: float
    shelved_until_age_s: float | None
    user: str
    note: str


@dataclass(slots=True)
class LastOpen:
    """The brake was open when last seen, so finding it closed means that a stop was missed."""

    age_s: float
    speed_rpm: float | None
    moving: bool | None
    stopping: bool = False  # it had closed, but its stop was not booked yet


@dataclass(frozen=True, slots=True)
class SavedWindow:
    """The operations that were seen within windows of time of one length."""

    number: int = 0  # of the present window
    count: int = 0  # in it
    busiest: int = 0  # the highest count of any
    seen: int = 0  # earlier windows that had an operation


@dataclass(frozen=True, slots=True)
class HeldCount:
    """What the PLC's counter has claimed, and a person must accept or reject."""

    operations: int
    finding: str


@dataclass(slots=True)
class SavedCounter:
    """The PLC's counter as last read, and by how much it was ahead of ours."""

    place: str  # another address is another counter, whatever it reads
    value: float
    age_s: float
    unseen: int
    before_reset: float | None = None  # its value before its last step, if that was no counting
    held: HeldCount | None = None
    held_before_reset: HeldCount | None = None
    pace: tuple[SavedWindow, ...] = ()
    stop_fraction: float = 0.0  # what rounding has left of the missed operations' stops


class HeatingStop(NamedTuple):
    """A recent booking as it was made, from which its heat can be worked out again."""

    time_s: float  # on the scale of `SavedHeat.time_s`
    end_j: float  # the lifetime energy with it
    energy_j: float
    stored_j: float | None  # the heat after it; None for missed operations, which need no cooldown


@dataclass(slots=True)
class SavedHeat:
    """The thermal state."""

    duty_ratio: float = 0.0
    cooldown_remaining_s: float = 0.0
    since_stop_s: float | None = None
    booked_duty_ratio: float | None = None  # without corrections and replacements, if that differs
    time_s: float = 0.0  # counts only time that has surely passed
    stops: tuple[HeatingStop, ...] = ()


@dataclass(slots=True)
class SavedUsage:
    """The energy of the recent days, and the means of the recent operations."""

    energy_by_day_j: dict[int, float] = field(default_factory=dict)
    operations: int = 0
    stops: int = 0
    mean_operation_j: float = 0.0
    mean_stop_j: float = 0.0
    stop_share: float = 0.0
    stops_j: tuple[tuple[float, float], ...] = ()  # the lifetime energy with each, and its own


@dataclass(frozen=True, slots=True)
class DateStep:
    """A step of the date, while running or between two runs, that may yet prove wrong."""

    age_s: float
    step_s: float
    counted_s: float  # as downtime, from `age_s` on


@dataclass(frozen=True, slots=True)
class SavedDates:
    """The latest steps of the date, and the stretches of age that proved never to have passed."""

    steps: tuple[DateStep, ...] = ()
    false_ages_s: tuple[tuple[float, float], ...] = ()  # from, until


@dataclass(slots=True)
class SavedTimes:
    """The switching time at the last service, and the latest ones."""

    serviced_s: float | None = None
    serviced_resolution_s: float = 0.0
    recent_s: tuple[float, ...] = ()
    resolutions_s: tuple[float, ...] = ()
    current_a: float | None = None  # the settled coil current that the times are corrected to


class TimedRelease(NamedTuple):
    """One release that is not in a group yet. It is stored as a list, so keep the order."""

    operation: int  # the lifetime count before it
    time_s: float
    resolution_s: float
    current_a: float
    voltage_share: float  # of the expected one


class ReleaseGroup(NamedTuple):
    """The means of some releases in a row. It is stored as a list, so keep the order."""

    first_operation: int
    last_operation: int
    releases: int
    age_s: float
    log_time: float
    error: float  # of `log_time`, as a standard deviation
    log_current: float
    log_voltage: float


class SensedHigh(NamedTuple):
    """A step in the growth of the sensor's gap. It is stored as a list, so keep the order."""

    age_s: float
    gap_mm: float
    operation: int


@dataclass(frozen=True, slots=True)
class SavedSensor:
    """What the air gap sensor last showed, and when."""

    gap_mm: float | None = None
    age_s: float = 0.0
    is_lost: bool = False
    highs: tuple[SensedHigh, ...] = ()


@dataclass(frozen=True, slots=True)
class SavedGap:
    """What the release times and the sensor have shown of the air gap."""

    timed_by: str = ""  # the signal
    groups: tuple[ReleaseGroup, ...] = ()
    pending: tuple[TimedRelease, ...] = ()
    voltage_share: float = 1.0  # as last read
    hindrance: str = ""  # why the instruments cannot time a release, in words
    sensor: SavedSensor = SavedSensor()


@dataclass(frozen=True, slots=True)
class SavedTest:
    """The last brake test that the motor's torque showed."""

    age_s: float
    unix_s: float
    torque_nm: float


@dataclass(frozen=True, slots=True)
class SpeedLag:
    """The filter and the delay of the speed signal, and how well they are known."""

    filter_s: float
    delay_s: float
    filter_variance: float
    delay_variance: float
    covariance: float


@dataclass(frozen=True, slots=True)
class SavedTiming:
    """What has been learned of the instruments. None is not learned yet."""

    speed_lag: SpeedLag | None = None
    speed_periods_s: tuple[float, ...] = ()
    speed_is_signed: bool = False  # it has been seen below zero
    renewal_s: float | None = None  # the shortest time between changes of any value
    current_filter_s: float | None = None
    current_zero_a: float | None = None


@dataclass(frozen=True, slots=True)
class TorqueBaseline:
    """The brake's recent torque at low speed, as a share of the rated one."""

    torque: float
    deviation: float
    speed_rpm: float  # of the stops that it comes from
    views: tuple[float, ...]  # the weights, the means and the variances of `load_inference`


@dataclass(frozen=True, slots=True)
class SavedStops:
    """What the earlier stops and run-ups have shown."""

    stops: int = 0
    baseline: TorqueBaseline | None = None
    inertias_kgm2: tuple[float, ...] = ()  # of the latest run-ups
    configured: tuple[float, ...] = ()  # the inertia and the torques that all this was learned for
    assisted_countdown: int = 0  # how many more may have had the drive's help, since one had lately


@dataclass(slots=True)
class SavedWitnesses:
    """What is known of the micro-switch and of the dip in the coil current."""

    switch_has_moved: bool = False
    switch_stuck_at: bool | None = None  # the reading that it is suspected to keep
    switch_overruled_by: str = ""  # the evidence that it does, in words
    dip_depths: tuple[float, ...] = ()  # of the latest releases; 0 where none was found


@dataclass(slots=True)
class SavedReference:
    """The torque that the brake had in its first stops, as a share of the rated one."""

    torque: float = 0.0
    deviation: float = 0.0
    speed_rpm: float = 0.0
    stops: int = 0


@dataclass(slots=True)
class Memory:
    """All that the stages keep across a restart, and the time at which it was saved."""

    monotonic_s: float
    unix_s: float
    age_s: float = 0.0
    unsupervised_s: float = 0.0
    alarms: dict[str, SavedAlarm] = field(default_factory=dict)
    last_open: LastOpen | None = None
    counter: SavedCounter | None = None
    heat: SavedHeat = field(default_factory=SavedHeat)
    usage: SavedUsage = field(default_factory=SavedUsage)
    release_times: SavedTimes = field(default_factory=SavedTimes)
    engage_times: SavedTimes = field(default_factory=SavedTimes)
    weak_stops: int = 0
    wear_switch_tripped: bool = False
    wear_switch_tells_closed: bool | None = None
    timing: SavedTiming = field(default_factory=SavedTiming)
    stops: SavedStops = field(default_factory=SavedStops)
    witnesses: SavedWitnesses = field(default_factory=SavedWitnesses)
    torque_reference: SavedReference = field(default_factory=SavedReference)
    impossible_stops: int = 0
    gap: SavedGap = field(default_factory=SavedGap)
    brake_test: SavedTest | None = None
    provisional_j: float = 0.0  # of dragging that only the micro-switch shows, and is not booked
    dates: SavedDates = field(default_factory=SavedDates)
    settings: dict[str, float | str] = field(default_factory=dict)  # that the energy depends on


@dataclass(slots=True)
class Saved:
    """The memory, with the parts that the ledger keeps in tables of their own."""

    memory: Memory
    lifetime: Totals = field(default_factory=Totals)
    service_record: tuple[ServiceEntry, ...] = ()
    last_stop: Booking | None = None
    margins: Margins = field(default_factory=Margins)  # of `lifetime`
