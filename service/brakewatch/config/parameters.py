"""Turn a table's data-sheet keys into a device and a coil, and find those that contradict."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from brakewatch.config.brake_table import ModelTable
from brakewatch_models.device import Coil, Device, Kind


def given(table: ModelTable, kind: type[Device | Coil]) -> dict[str, Any]:
    """Return the parameters of a device, or of a coil, that the table sets."""
    values = {it.name: getattr(table, it.name) for it in fields(kind) if it.name != "model"}
    return {name: value for name, value in values.items() if value is not None}


def usual_device(kind: Kind | None) -> Device:
    """Return what is assumed of a device that is not in the catalogue."""
    if kind in (None, "brake"):
        return Device(actuation="spring", use="braking")
    return Device(actuation="power_on")


def contradictions(device: Device, coil: Coil) -> Iterator[tuple[str, str]]:
    """Yield each key that cannot be right beside the others, with the fix."""
    if device.air_gap_max_mm and (device.air_gap_mm or 1e9) >= device.air_gap_max_mm:
        yield "air_gap_max_mm", "needs an air_gap_mm, the nominal gap, that is smaller"
    if device.rotor_min_mm and (device.rotor_new_mm or 0) <= device.rotor_min_mm:
        yield "rotor_min_mm", "needs a rotor_new_mm that is larger"
    if coil.boost_s is None and (coil.hold_voltage_v or coil.hold_current_a):
        yield "boost_s", "missing; give the time before the supply drops to holding"
