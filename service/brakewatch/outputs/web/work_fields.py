"""Define the kinds of work that the page offers, and the fields in which their values are typed."""

from brakewatch import entry_wording
from brakewatch_models.brake import Brake
from brakewatch_models.commands import WORK_VALUES
from brakewatch_models.errors import InputError
from brakewatch_models.events import ServiceEntry, Work
from brakewatch_models.wear.entry_checks import entry_to_undo
from brakewatch_models.wear.service_record import standing_entries

# By the name in a form or a JSON body: the field of `Maintain`, and the label on the page.
FIELDS = {
    "gap_mm": ("gap_mm", "Air gap"),
    "rotor_mm": ("rotor_mm", "Rotor thickness"),
    "energy_j": ("energy_j", "Energy already used"),
    "torque_nm": ("torque_nm", "Torque held"),
    "factor": ("factor", "Factor"),
    "from": ("from_unix_s", "From"),
    "to": ("to_unix_s", "To"),
    "operations": ("operations", "Operations"),
    "entry": ("entry", "Entry"),
    "date": ("date_unix_s", "Date of the work"),
}
DATED_WORK = (Work.MEASURED, Work.ADJUSTED, Work.REPLACED, Work.INSPECTED, Work.TESTED)

_LABELS = {
    Work.MEASURED: "Measured",
    Work.ADJUSTED: "Adjusted the air gap",
    Work.REPLACED: "Replaced",
    Work.INSPECTED: "Inspected",
    Work.TESTED: "Brake test",
    Work.USED: "Earlier use",
    Work.CORRECTED: "Correct the wear",
}


def offered_work(brake: Brake) -> dict[Work, str]:
    """Return the kinds of work that this brake's form offers, each with its label."""
    device = brake.device
    has_lining = device.kind != "tooth_clutch"
    applies = {Work.ADJUSTED: device.adjustable, Work.USED: has_lining, Work.CORRECTED: has_lining}
    return {work: label for work, label in _LABELS.items() if applies.get(work, True)}


def fields_of(work: Work) -> list[str]:
    """Return the names of the form's fields that belong to a kind of work, beside the note."""
    taken = (*WORK_VALUES.get(work, ()), *["date_unix_s"] * (work in DATED_WORK))
    return [name for name, (field, _) in FIELDS.items() if field in taken]


def can_undo(record: list[ServiceEntry], entry: ServiceEntry) -> bool:
    """Return whether this entry of the record can be undone."""
    try:
        entry_to_undo(record, entry.number)
    except InputError:
        return False
    return True


def suggested_corrections(record: list[ServiceEntry]) -> dict[int, dict[str, str]]:
    """Return the form that corrects the wear before each change of configuration, by its number.

    A change whose period has been corrected since gets none, because two factors would multiply.
    """
    names = {field: name for name, (field, _) in FIELDS.items()}
    changes: list[ServiceEntry] = []
    for entry in standing_entries(record):
        if entry.work is Work.RECONFIGURED and entry.to_unix_s is not None:
            changes.append(entry)
        elif entry.work is Work.REPLACED:
            changes.clear()
        elif entry.work is Work.CORRECTED:
            changes = [change for change in changes if not _overlap(change, entry)]
    return {
        change.number: {"work": Work.CORRECTED}
        | {names.get(key, key): text for key, text in entry_wording.correction(change).items()}
        for change in changes
    }


def _overlap(*entries: ServiceEntry) -> bool:
    """Return whether the entries' periods share more than the rounding of their ends."""
    start_s = max(entry.from_unix_s or 0.0 for entry in entries)
    return min(entry.to_unix_s or entry.unix_s for entry in entries) - start_s > 0.01
