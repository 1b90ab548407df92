"""What a supervisor must remember across a restart.

The ledger stores this as JSON, so these names are part of its format: a new field needs a default,
and none may be renamed.
"""

from dataclasses import dataclass, field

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


@dataclass(slots=True)
class SavedCounter:
    """The PLC's counter as last read, and by how much it was ahead of ours."""

    place: str  # another address is another counter, whatever it reads
    value: float
    age_s: float
    unseen: int
    before_reset: float | None = None


@dataclass(slots=True)
class SavedHeat:
    """The thermal state."""

    duty_ratio: float = 0.0
    cooldown_remaining_s: float = 0.0
    since_stop_s: float | None = None


@dataclass(slots=True)
class SavedUsage:
    """The energy of the recent days, and the means of the recent operations."""

    energy_by_day_j: dict[int, float] = field(default_factory=dict)
    operations: int = 0
    stops: int = 0
    mean_operation_j: float = 0.0
    mean_stop_j: float = 0.0
    stop_share: float = 0.0


@dataclass(slots=True)
class SavedTimes:
    """The switching time at the last service, and the latest ones."""

    serviced_s: float | None = None
    serviced_resolution_s: float = 0.0
    recent_s: tuple[float, ...] = ()
    resolutions_s: tuple[float, ...] = ()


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


@dataclass(slots=True)
class Saved:
    """The memory, with the parts that the ledger keeps in tables of their own."""

    memory: Memory
    lifetime: Totals = field(default_factory=Totals)
    service_record: tuple[ServiceEntry, ...] = ()
    last_stop: Booking | None = None
    margins: Margins = field(default_factory=Margins)  # of `lifetime`
