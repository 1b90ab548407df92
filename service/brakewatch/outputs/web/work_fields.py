"""Define the kinds of work that the page offers, and the fields in which their values are typed."""

from brakewatch_models.brake import Brake
from brakewatch_models.commands import WORK_VALUES
from brakewatch_models.events import Work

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
