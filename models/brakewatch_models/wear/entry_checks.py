"""Refuse the entries that the service record cannot take, and say why."""

from collections.abc import Sequence

from brakewatch_models import catalog
from brakewatch_models.commands import WORK_VALUES, Maintain, option_of
from brakewatch_models.device import Device
from brakewatch_models.errors import InputError
from brakewatch_models.events import ServiceEntry, Work
from brakewatch_models.wear.corrections import GREATEST_FACTOR, LEAST_FACTOR
from brakewatch_models.wear.service_record import FittedBrake, standing_entries

_VALUES = sorted({name for names in WORK_VALUES.values() for name in names})
_NEEDS_ONE_OF = {
    Work.MEASURED: ("gap_mm", "rotor_mm"),
    Work.USED: ("energy_j",),
    Work.TESTED: ("torque_nm",),
    Work.CORRECTED: ("factor",),
}
_CUSTOM = "custom"  # the model of a brake that is not in a catalogue
_MOST_OPERATIONS = 10**9
_MOST_TORQUE_SHARE = 5
_SHRINK_MM = 0.1 + 1e-9  # two people with two feeler gauges can differ by this much
_ANY_GAP_MM = (0.02, 3.0)
_ANY_TORQUE_NM = 1e6
_ANY_USE_J = 1e11


def check_values(command: Maintain) -> None:
    """Raise InputError if the entry lacks a value, or has one that fits no brake."""
    work = command.work
    if work not in WORK_VALUES:
        raise InputError(f"Only brakewatch records `{work}`, when the configuration changes.")
    given = [name for name in _VALUES if getattr(command, name) is not None]
    needed = _NEEDS_ONE_OF.get(work, ())
    if needed and not set(needed).intersection(given):
        values = " or ".join(f"{name} ({option_of(name)})" for name in needed)
        raise InputError(f"`{work}` needs the value {values}.")
    for name in given:
        if name not in WORK_VALUES[work]:
            raise InputError(f"`{work}` takes no {name}. Leave out {option_of(name)}.")
    if command.factor is not None:
        _check_correction(command, command.factor)
    if command.operations is not None and not 0 < command.operations <= _MOST_OPERATIONS:
        raise InputError(f"Accept 1 to {_MOST_OPERATIONS:,} operations, or record `rejected`.")


def check_entry(command: Maintain, device: Device, fitted: FittedBrake) -> None:
    """Raise InputError if the entry lacks a value, or has one that cannot be true."""
    check_values(command)
    if command.work is Work.ADJUSTED and not device.adjustable:
        raise InputError(
            'This brake has no adjustable air gap. If it has one, set total_energy_ends = "air_gap"'
            " in the configuration. If a new brake was fitted, record `replaced`."
            if device.model not in catalog.devices()
            else f"The air gap of {_named(device)} is set at the factory, and is not adjusted."
            " If a new brake was fitted, record `replaced`."
        )
    if command.torque_nm is not None:
        _check_torque(command.torque_nm, device)
    if command.gap_mm is not None:
        _check_gap(command.work, command.gap_mm, device, fitted)
    if command.rotor_mm is not None:
        _check_rotor(command.rotor_mm, device)
    if command.energy_j is not None:
        _check_energy(command.energy_j, device)


def entry_to_undo(record: Sequence[ServiceEntry], number: int | None = None) -> ServiceEntry:
    """Return the entry with this number, or else the latest. Raises InputError if it must stay."""
    standing = {entry.number: entry for entry in standing_entries(record)}
    if number is None:
        passed = (Work.CONFIRMED, Work.RECONFIGURED)
        number = max((it.number for it in standing.values() if it.work not in passed), default=None)
        if number is None:
            raise InputError("The service record has no entry left to undo.")
    if not 1 <= number <= len(record):
        raise InputError(f"There is no entry {number}. The service record has {len(record)}.")
    entry = record[number - 1]
    if entry.work is Work.UNDO:
        raise InputError(f"Entry {number} is an undo. Record entry {entry.undoes} again instead.")
    if number not in standing:
        raise InputError(f"Entry {number} is undone already.")
    if entry.work is Work.REPLACED and entry.former_model is not None:
        raise InputError(
            f"That replacement changed the model from {entry.former_model} to {entry.model}, so"
            " the earlier wear cannot count again. Set the remaining life with `used` instead."
        )
    if entry.work is Work.RECONFIGURED or (entry.work is Work.CONFIRMED and entry.former_model):
        raise InputError(
            f"Entry {number} records a change of the configuration. To take it back, edit the file."
        )
    return entry


def _named(device: Device) -> str:
    return "this brake" if device.model == _CUSTOM else f"the {device.model}"


def _check_correction(command: Maintain, factor: float) -> None:
    if factor == 1 or not (factor == 0 or LEAST_FACTOR <= factor <= GREATEST_FACTOR):
        raise InputError(
            f"The factor {factor:g} cannot be used. Give 0 to void the wear, or a number other than"
            f" 1 from {LEAST_FACTOR:f} to {GREATEST_FACTOR:.0f} to multiply it."
        )
    start_s, end_s = command.from_unix_s, command.to_unix_s
    if start_s is not None and end_s is not None and not start_s < end_s:
        raise InputError("The period ends before it begins. Swap its two dates.")
    if not command.note.strip():
        raise InputError("A correction needs a note (--note) that says why the wear was wrong.")


def _check_torque(torque_nm: float, device: Device) -> None:
    most_nm = _MOST_TORQUE_SHARE * device.torque_nm if device.torque_nm else _ANY_TORQUE_NM
    if not 0 < torque_nm <= most_nm:
        raise InputError(
            f"{torque_nm:g} N·m is not plausible for {_named(device)}: expected above 0 and up to"
            f" {most_nm:g} N·m. Give the torque at the brake's shaft."
        )


def _check_gap(work: Work, gap_mm: float, device: Device, fitted: FittedBrake) -> None:
    nominal_mm, max_mm = device.air_gap_mm, device.air_gap_max_mm
    low_mm, high_mm = _ANY_GAP_MM
    if nominal_mm is not None:
        low_mm, high_mm = nominal_mm / 2, 2 * max_mm if max_mm else 6 * nominal_mm
    if not low_mm <= gap_mm <= high_mm:
        tenth = f" Did you mean {gap_mm / 10:g}?" if low_mm <= gap_mm / 10 <= high_mm else ""
        raise InputError(
            f"A gap of {gap_mm:g} mm is not plausible for {_named(device)}:"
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
        raise InputError(
            f"No rotor thickness is known for {_named(device)}. Leave that value out, or"
            " configure rotor_new_mm and rotor_min_mm."
        )
    low_mm, high_mm = device.rotor_min_mm / 2, 1.05 * device.rotor_new_mm
    if not low_mm <= rotor_mm <= high_mm:
        raise InputError(
            f"A rotor of {rotor_mm:g} mm is not plausible for {_named(device)}:"
            f" expected {low_mm:g} to {high_mm:g} mm."
        )


def _check_energy(energy_j: float, device: Device) -> None:
    if device.kind == "tooth_clutch":
        raise InputError("A tooth clutch has no lining, so no friction energy counts against it.")
    most_j = 10 * device.total_energy_j if device.total_energy_j else _ANY_USE_J
    if not 0 < energy_j <= most_j:
        raise InputError(
            f"{energy_j:g} J is not plausible for {_named(device)}: expected above 0 and up to"
            f" {most_j:g} J. To take back an entry, use `undo`."
        )
