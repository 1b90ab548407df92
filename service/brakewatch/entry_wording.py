"""Describe the entries of a service record for people."""

import math
import shlex
from collections.abc import Sequence

from brakewatch import wording
from brakewatch.dates import iso_time
from brakewatch_models.commands import option_of
from brakewatch_models.events import ServiceEntry, Work


def describe(entry: ServiceEntry) -> str:
    """Describe an entry with its values, such as "Measured: air gap 0.45 mm"."""
    operations = wording.count(entry.held_operations, "operation")
    match entry.work:
        case Work.UNDO:
            return f"Undid entry {entry.undoes}"
        case Work.USED:
            return f"Already used: {wording.energy(entry.energy_j)}"
        case Work.CONFIRMED:
            return f"Confirmed as the same brake, now {entry.model}"
        case Work.TESTED:
            return f"Tested: held {wording.figure(entry.torque_nm, 'N·m', digits=4)}"
        case Work.CORRECTED:
            return _correction(entry)
        case Work.ACCEPTED:
            return f"Accepted {operations} from the PLC's counter"
        case Work.REJECTED:
            what = operations if entry.held_operations else "the step"
            return f"Rejected {what} of the PLC's counter"
        case Work.RECONFIGURED:
            return "Configuration changed"
    readings = [
        f"{what} {wording.millimetres(length_mm)}"
        for what, length_mm in (("air gap", entry.gap_mm), ("rotor", entry.rotor_mm))
        if length_mm is not None
    ]
    work = entry.work.capitalize()
    return f"{work}: {', '.join(readings)}" if readings else work


def effect(entry: ServiceEntry) -> str:
    """Return whole sentences on how the entry changed the energy, or an empty text."""
    if entry.energy_before_j is None or entry.energy_after_j is None:
        return ""
    before, after = wording.energy(entry.energy_before_j), wording.energy(entry.energy_after_j)
    text = f"Friction energy since fitting: {before} before, {after} after."
    if entry.period is not None and any(end.is_apportioned for end in entry.period):
        text += (
            " The period begins or ends within a day of which only the total is kept, so that"
            " day's energy was split by time."
        )
    return text


def receipt(entry: ServiceEntry, record: Sequence[ServiceEntry]) -> str:
    """Repeat an entry as the record has it, so that a typing error shows."""
    text = describe(entry)
    if entry.undoes is not None:
        text += f" ({describe(record[entry.undoes - 1])})"
    if entry.date_unix_s is not None:
        # A day that was typed without a time is stored as its end.
        text += f", dated {wording.local_time(entry.date_unix_s).removesuffix(' 23:59:59')}"
    return f"Recorded as entry {entry.number}. {text}.\n{effect(entry)}".rstrip()


def advice(entry: ServiceEntry, brake: str) -> str:
    """Return how to correct the wear booked before a change of configuration, or an empty text."""
    if entry.work is not Work.RECONFIGURED or entry.to_unix_s is None:
        return ""
    values = correction(entry)
    options = "".join(
        f" {option_of(name)} {shlex.quote(text or 'F')}" for name, text in values.items()
    )
    find = "" if values["factor"] else ", where F is a stop's energy now over a like stop's before"
    return (
        f"The wear booked so far stays as it is. If the old value was wrong, correct it{find}:"
        f" brakewatch maintain {shlex.quote(brake)} corrected{options}"
    )


def correction(change: ServiceEntry) -> dict[str, str]:
    """Return the correction that a change of configuration suggests, as a person would type it.

    The keys are fields of `Maintain`. The factor is empty where it cannot be worked out.
    """
    times = {"from_unix_s": change.from_unix_s, "to_unix_s": change.to_unix_s}
    return {
        "factor": "" if change.factor is None else f"{change.factor:.5g}",
        **{name: _next_millisecond(it) for name, it in times.items() if it is not None},
        "note": f"see entry {change.number}",
    }


def change_notice(change: ServiceEntry, brake: str) -> str:
    """Return what has changed in a brake's configuration, and how to correct its wear."""
    return f"{brake}: changed {change.note}. {advice(change, brake)}".rstrip()


def _correction(entry: ServiceEntry) -> str:
    start = "fitting" if entry.from_unix_s is None else wording.local_time(entry.from_unix_s)
    end = wording.local_time(entry.unix_s if entry.to_unix_s is None else entry.to_unix_s)
    change = f"multiplied by {entry.factor:g}" if entry.factor else "voided"
    return f"Corrected: the wear from {start} to {end} was {change}"


def _next_millisecond(unix_s: float) -> str:
    return iso_time((math.floor(unix_s * 1000) + 1.5) / 1000)
