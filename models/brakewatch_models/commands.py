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


AlarmCommand = Acknowledge | Comment | Shelve | Unshelve
Command = AlarmCommand | Maintain


def check_note(note: str) -> None:
    """Raise InputError if a note is too long, or holds control characters or broken text."""
    if len(note) > MAX_NOTE_CHARACTERS:
        raise InputError(
            f"The note has {len(note)} characters. Shorten it to {MAX_NOTE_CHARACTERS}."
        )
    if any(unicodedata.category(sign) in ("Cc", "Cs") and sign not in "\t\r\n" for sign in note):
        raise InputError("The note holds a control character or broken text. Type it again.")
