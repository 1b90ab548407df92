"""Define the records that are read from the ledger."""

from typing import NamedTuple

from brakewatch_models.alarms import Alarm
from brakewatch_models.events import AlarmAction, Booking, Margins, Totals
from brakewatch_models.saved import Saved


class Identity(NamedTuple):
    """This is what the configuration said of a brake when it was last accepted."""

    id: int
    name: str
    model: str
    signature: str
    slot: int | None
    renamed_from: str | None
    entries_seen: int  # the length of its service record at that time


class StoredBrake(NamedTuple):
    """This is a brake's identity with its saved state, which is None until its first save."""

    identity: Identity
    saved: Saved | None


class StoredBooking(NamedTuple):
    """This is a booking with its brake's name, and the id by which its waveform is found."""

    brake: str
    id: int
    booking: Booking


class StoredAlarmEvent(NamedTuple):
    """This is one change of an alarm, with the id by which its waveform is found."""

    brake: str
    id: int
    unix_s: float
    alarm: Alarm
    action: AlarmAction
    message: str
    user: str
    note: str
    shelved_until_unix_s: float | None


class Day(NamedTuple):
    """This sums up one UTC day's bookings. The means are None without a measurement."""

    start_unix_s: float
    totals: Totals
    remaining_ratio: float | None  # as forecast at the day's last booking
    air_gap_mm: float | None
    torque_nm: float | None
    engage_time_s: float | None
    release_time_s: float | None
    margins: Margins = Margins()  # of `totals`
    air_gap_low_mm: float | None = None
    air_gap_high_mm: float | None = None
    air_gap_by_energy_mm: float | None = None
    air_gap_by_timing_mm: float | None = None
