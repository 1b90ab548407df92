"""Which entries the service record refuses, and why."""

from collections.abc import Sequence

from brakewatch_models.commands import Maintain
from brakewatch_models.device import Device
from brakewatch_models.errors import InputError
from brakewatch_models.events import ServiceEntry, Work
from brakewatch_models.wear.service_record import FittedBrake, standing_entries

_VALUES_TAKEN = {
    Work.MEASURED: {"gap_mm", "rotor_mm"},
    Work.ADJUSTED: {"gap_mm", "rotor_mm"},
    Work.REPLACED: {"gap_mm"},
    Work.USED: {"energy_j"},
}
_REQUIRED = {Work.MEASURED: "gap_mm", Work.USED: "energy_j"}
_SHRINK_MM = 0.1 + 1e-9  # two people with two feeler gauges can differ by this much
_ANY_GAP_MM = (0.02, 3.0)
_ANY_USE_J = 1e11


def check_entry(command: Maintain, device: Device, fitted: FittedBrake) -> None:
    """Raise InputError if the entry lacks a value, or has one that cannot be true."""
    values = {"gap_mm": command.gap_mm, "rotor_mm": command.rotor_mm, "energy_j": command.energy_j}
    for name, value in values.items():
        option = "--" + name.replace("_", "-")
        if value is None and _REQUIRED.get(command.work) == name:
            raise InputError(f"`{command.work}` needs the value {name} ({option}).")
        if value is not None and name not in _VALUES_TAKEN.get(command.work, ()):
            raise InputError(f"`{command.work}` takes no {name}. Leave out {option}.")
    if command.work is Work.ADJUSTED and not device.adjustable:
        raise InputError(
            f"The air gap of a {device.model} is set at the factory, and is not adjusted."
            " If a new one was fitted, record `replaced`."
        )
    if command.gap_mm is not None:
        _check_gap(command.work, command.gap_mm, device, fitted)
    if command.rotor_mm is not None:
        _check_rotor(command.rotor_mm, device)
    if command.energy_j is not None:
        _check_energy(command.energy_j, device)


def entry_to_undo(record: Sequence[ServiceEntry]) -> ServiceEntry:
    """Return the entry that `undo` would take back. Raises InputError if there is none."""
    standing = [entry for entry in standing_entries(record) if entry.work is not Work.CONFIRMED]
    if not standing:
        raise InputError("The service record has no entry left to undo.")
    entry = standing[-1]
    if entry.work is Work.REPLACED and entry.former_model is not None:
        raise InputError(
            f"That replacement took out a {entry.former_model}, whose wear cannot count against"
            f" a {entry.model}. Correct the remaining life with `used` instead."
        )
    return entry


def _check_gap(work: Work, gap_mm: float, device: Device, fitted: FittedBrake) -> None:
    nominal_mm, max_mm = device.air_gap_mm, device.air_gap_max_mm
    low_mm, high_mm = _ANY_GAP_MM
    if nominal_mm is not None:
        low_mm, high_mm = nominal_mm / 2, 2 * max_mm if max_mm else 6 * nominal_mm
    if not low_mm <= gap_mm <= high_mm:
        tenth = f" Did you mean {gap_mm / 10:g}?" if low_mm <= gap_mm / 10 <= high_mm else ""
        raise InputError(
            f"A gap of {gap_mm:g} mm is not plausible for a {device.model}:"
            f" expected {low_mm:g} to {high_mm:g} mm.{tenth}"
        )
    if work is not Work.MEASURED and max_mm is not None and gap_mm >= max_mm:
        raise InputError(
            f"{gap_mm:g} mm is not below the limit of {max_mm:g} mm. Give the gap as it is after"
            " the work, and record the one before it as `measured`."
        )
    readings = fitted.intervals[-1].readings
    if work is Work.MEASURED and readings and readings[-1][1] - gap_mm > _SHRINK_MM:
        raise InputError(
            f"A gap of {gap_mm:g} mm is not plausible after a reading of {readings[-1][1]:g} mm,"
            " since wear only widens it. Record the work as `adjusted` or `replaced`, or `undo`"
            " the earlier reading."
        )


def _check_rotor(rotor_mm: float, device: Device) -> None:
    if device.rotor_new_mm is None or device.rotor_min_mm is None:
        raise InputError(f"A {device.model} has no rotor figures. Leave out the rotor's thickness.")
    low_mm, high_mm = device.rotor_min_mm / 2, 1.05 * device.rotor_new_mm
    if not low_mm <= rotor_mm <= high_mm:
        raise InputError(
            f"A rotor of {rotor_mm:g} mm is not plausible for a {device.model}:"
            f" expected {low_mm:g} to {high_mm:g} mm."
        )


def _check_energy(energy_j: float, device: Device) -> None:
    if device.kind == "tooth_clutch":
        raise InputError("A tooth clutch has no lining, so no friction energy counts against it.")
    most_j = 10 * device.total_energy_j if device.total_energy_j else _ANY_USE_J
    if not 0 < energy_j <= most_j:
        raise InputError(
            f"{energy_j:g} J is not plausible for a {device.model}: expected above 0 and up to"
            f" {most_j:g} J. To take back an entry, use `undo`."
        )
