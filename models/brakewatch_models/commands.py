"""Define what a person can ask of a supervisor."""

import unicodedata
from dataclasses import dataclass

from brakewatch_models.alarms import Alarm
from brakewatch_models.errors import InputError
from brakewatch_models.events import Work

MAX_NOTE_CHARACTERS = 1000
MAX_SHELVE_S = 7 * 86400.0


@dataclass(frozen=True, slots=True)
class Acknowledge:
    """Confirm that a person has seen an alarm."""

    alarm: Alarm
    note: str = ""


@dataclass(frozen=True, slots=True)
class Comment:
    """Add a note to an alarm, without acknowledging it."""

    alarm: Alarm
    note: str


@dataclass(frozen=True, slots=True)
class Shelve:
    """Silence an alarm for a time. It stays active, and still blocks a start."""

    alarm: Alarm
    duration_s: float
    note: str = ""


@dataclass(frozen=True, slots=True)
class Unshelve:
    """End an alarm's shelving early."""

    alarm: Alarm
    note: str = ""


@dataclass(frozen=True, slots=True)
class Maintain:
    """Add work or a measurement to a brake's service record."""

    work: Work
    gap_mm: float | None = None
    rotor_mm: float | None = None
    energy_j: float | None = None
    note: str = ""
    model: str | None = None  # as the file names it now, which a daemon may not have read yet
    date_unix_s: float | None = None  # of the work; None is now
    torque_nm: float | None = None  # that the brake held in a test
    factor: float | None = None  # for the wear of a period; 0 voids it
    from_unix_s: float | None = None  # None is since fitting
    to_unix_s: float | None = None  # None is until now
    entry: int | None = None  # to undo; None is the latest
    operations: int | None = None  # to accept; None is all that are held

    @property
    def dates_unix_s(self) -> list[float]:
        """Return the dates for which the supervisor must be told what had been booked by then."""
        dates = (self.date_unix_s, self.from_unix_s, self.to_unix_s)
        return [unix_s for unix_s in dates if unix_s is not None]


# The values that each kind of work takes, beside a note and a date.
WORK_VALUES: dict[Work, tuple[str, ...]] = {
    Work.MEASURED: ("gap_mm", "rotor_mm"),
    Work.ADJUSTED: ("gap_mm", "rotor_mm"),
    Work.REPLACED: ("gap_mm",),
    Work.INSPECTED: (),
    Work.TESTED: ("torque_nm",),
    Work.USED: ("energy_j",),
    Work.CORRECTED: ("factor", "from_unix_s", "to_unix_s"),
    Work.ACCEPTED: ("operations",),
    Work.REJECTED: (),
    Work.UNDO: ("entry",),
    Work.CONFIRMED: (),
}

AlarmCommand = Acknowledge | Comment | Shelve | Unshelve
Command = AlarmCommand | Maintain


def option_of(field: str) -> str:
    """Return the command line's option for a field of `Maintain`, such as --gap-mm."""
    return "--" + field.removesuffix("_unix_s").replace("_", "-")


def check_note(note: str) -> None:
    """Raise InputError if a note is too long, or holds control characters or broken text."""
    if len(note) > MAX_NOTE_CHARACTERS:
        raise InputError(
            f"The note has {len(note)} characters. Shorten it to {MAX_NOTE_CHARACTERS}."
        )
    if any(unicodedata.category(sign) in ("Cc", "Cs") and sign not in "\t\r\n" for sign in note):
        raise InputError("The note holds a control character or broken text. Type it again.")
