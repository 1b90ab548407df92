"""Define the events that a supervisor reports and the ledger keeps."""

import operator
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from brakewatch_models.alarms import Alarm
from brakewatch_models.signals import Sample

if TYPE_CHECKING:
    from brakewatch_models.saved import Memory


class Totals(NamedTuple):
    """Totals are the counts and the energy of some bookings."""

    operations: int = 0
    stops: int = 0
    estimated_stops: int = 0
    energy_j: float = 0.0

    def plus(self, more: "Totals") -> "Totals":
        """Return the sum of both."""
        return Totals._make(map(operator.add, self, more))

    def since(self, earlier: "Totals") -> "Totals":
        """Return what was added after the earlier totals."""
        return Totals._make(map(operator.sub, self, earlier))


class Margins(NamedTuple):
    """Margins say how far the true energy may lie below and above the booked one.

    Margins add up, because the errors of one brake repeat from stop to stop.
    """

    below_j: float = 0.0
    above_j: float = 0.0

    def plus(self, more: "Margins") -> "Margins":
        """Return the sum of both."""
        return Margins(self.below_j + more.below_j, self.above_j + more.above_j)

    def since(self, earlier: "Margins") -> "Margins":
        """Return what was added after the earlier margins."""
        return Margins(self.below_j - earlier.below_j, self.above_j - earlier.above_j)


class Tally(NamedTuple):
    """A tally is all that was booked under a brake's name by some time, before any correction."""

    totals: Totals = Totals()
    margins: Margins = Margins()
    is_apportioned: bool = False  # the time lies within a rolled-up day, which was split evenly


class Period(NamedTuple):
    """A period is the bookings between two tallies. Setting the clock cannot move it."""

    start: Tally
    end: Tally

    @property
    def totals(self) -> Totals:
        """Return what was booked in the period."""
        return self.end.totals.since(self.start.totals)


class Method(StrEnum):
    """A method says how a booking's energy was obtained."""

    MEASURED = "measured"
    RATED_TORQUE = "rated_torque"
    DRIVE_ASSISTED = "drive_assisted"
    CONFIGURED_SPEED = "configured_speed"
    NO_SLIP = "no_slip"
    FORCED_SLIP = "forced_slip"
    LAST_KNOWN_SPEED = "last_known_speed"
    COUNTER = "counter"


class Waveform(NamedTuple):
    """A waveform holds the samples around a stop or an alarm, which happened at `origin_s`."""

    origin_s: float
    samples: tuple[Sample, ...]


class Booking(NamedTuple):
    """A booking is one operation, a run of missed ones, or a stretch of forced slip."""

    unix_s: float
    method: Method
    energy_j: float
    operations: int = 1
    stops: int = 0
    estimated: bool = False
    speed_rpm: float | None = None
    torque_nm: float | None = None
    braking_time_s: float | None = None
    angle_deg: float | None = None
    engage_time_s: float | None = None
    release_time_s: float | None = None  # of the release before this operation
    resolution_s: float | None = None  # of the times: the sample interval
    # The range that holds the true energy nine times in ten. Format 1 of the ledger has none.
    energy_low_j: float | None = None
    energy_high_j: float | None = None
    load_torque_nm: float | None = None  # measured or estimated; None where it was only assumed

    @property
    def margins(self) -> Margins:
        """Return what this booking adds to the range of the total."""
        if self.energy_low_j is None or self.energy_high_j is None:
            return Margins()
        return Margins(self.energy_j - self.energy_low_j, self.energy_high_j - self.energy_j)

    @property
    def totals(self) -> Totals:
        """Return what this booking adds to the totals."""
        return Totals(self.operations, self.stops, self.stops * self.estimated, self.energy_j)


class StopWaveform(NamedTuple):
    """This is the waveform of the booking with the same date. It comes after that booking."""

    unix_s: float
    waveform: Waveform


class AlarmAction(StrEnum):
    """These are the things that can happen to an alarm."""

    RAISED = "raised"
    CLEARED = "cleared"
    LATCHED = "latched"  # the symptom went, and the alarm waits to be acknowledged
    ACKNOWLEDGED = "acknowledged"
    COMMENTED = "commented"
    SHELVED = "shelved"
    UNSHELVED = "unshelved"


class AlarmState(NamedTuple):
    """This is the state of one alarm of one brake."""

    alarm: Alarm
    active: bool = False
    acknowledged: bool = True
    symptom: bool = False
    message: str = ""  # the measured value against the limit, and what to check
    raised_unix_s: float | None = None
    changed_unix_s: float = 0.0
    shelved_until_unix_s: float | None = None
    user: str = ""  # who last acted on it
    note: str = ""


class AlarmEvent(NamedTuple):
    """An alarm event reports one change of an alarm."""

    action: AlarmAction
    state: AlarmState  # after the action, which happened at its `changed_unix_s`
    user: str = ""  # empty where the supervisor itself acted
    note: str = ""


class AlarmWaveform(NamedTuple):
    """This is the waveform of an alarm. It comes a second later, to show what followed too."""

    alarm: Alarm
    waveform: Waveform


class Work(StrEnum):
    """These are the kinds of entry in a service record."""

    MEASURED = "measured"
    ADJUSTED = "adjusted"
    REPLACED = "replaced"
    USED = "used"
    UNDO = "undo"
    CONFIRMED = "confirmed"  # still the same brake, though the configuration has changed
    CORRECTED = "corrected"  # the wear of a period was rescaled
    INSPECTED = "inspected"
    TESTED = "tested"  # the closed brake held a torque
    ACCEPTED = "accepted"  # the operations that `counter_implausible` held back were booked
    REJECTED = "rejected"  # or they were dropped
    RECONFIGURED = "reconfigured"  # a value that the energy depends on changed; no person's entry


class ServiceEntry(NamedTuple):
    """An entry is one line of a service record. It never changes: an undo is a new entry."""

    number: int  # from 1, for each brake
    unix_s: float  # when it was recorded
    work: Work
    user: str
    note: str
    lifetime: Totals  # all that had been booked under this name by the time of the work
    age_s: float  # since supervision began; unlike a date, setting the clock cannot move it
    model: str
    gap_mm: float | None = None
    rotor_mm: float | None = None
    energy_j: float | None = None
    undoes: int | None = None
    former_model: str | None = None  # where this entry changed the model
    margins: Margins = Margins()  # of `lifetime`
    date_unix_s: float | None = None  # of the work, if that was before it was recorded
    torque_nm: float | None = None
    held_operations: int | None = None  # that were accepted or rejected
    factor: float | None = None  # of a correction; `reconfigured` only suggests this and its dates
    from_unix_s: float | None = None  # of a correction; None is since fitting
    to_unix_s: float | None = None  # None is until `unix_s`
    period: Period | None = None  # the bookings that were corrected, or made by `accepted`
    energy_before_j: float | None = None  # since fitting, where this entry changed it
    energy_after_j: float | None = None
    memory_before: "Memory | None" = None  # for `undo`, where the work resets what was learned

    @property
    def tally(self) -> Tally:
        """Return what had been booked by the time of the work."""
        return Tally(self.lifetime, self.margins)

    @property
    def work_unix_s(self) -> float:
        """Return the date of the work."""
        return self.unix_s if self.date_unix_s is None else self.date_unix_s


Event = Booking | StopWaveform | AlarmEvent | AlarmWaveform | ServiceEntry
