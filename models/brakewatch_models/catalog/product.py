"""Describe what one order code buys: a brake, a clutch, or a unit that is made of several."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from brakewatch_models.brake import Teeth
from brakewatch_models.catalog.tables import boosted_times, coils, devices
from brakewatch_models.device import Coil, Device, Kind


class Part(NamedTuple):
    """A part is one brake or clutch, with the coils that are offered for it."""

    device: Device
    coils: tuple[Coil, ...]
    boosted_times: Mapping[str, Any] = {}  # fields of `device`; empty if it has no such times
    inertia_of: str = ""  # what `rotor_inertia_kgm2` covers

    @property
    def boosted(self) -> Device:
        """Return the device with its times for an over-excitation supply, if it has such times."""
        return replace(self.device, **self.boosted_times)


class Product(NamedTuple):
    """A product holds a model's parts, and the options that its order code names."""

    model: str
    parts: tuple[Part, ...]
    voltage_v: float | None = None
    teeth: Teeth | None = None
    design: str | None = None  # of an SAB: P has a torque ring, and N has none

    @property
    def is_unit(self) -> bool:
        """Return whether it has several clutches and brakes on one shaft."""
        return len(self.parts) > 1

    @property
    def contents(self) -> str:
        """Return a unit's parts in words, such as "two clutches and a brake"."""
        kinds = [part.device.kind for part in self.parts]
        clutches = "two clutches" if kinds.count("clutch") > 1 else "a clutch"
        return f"{clutches} and a brake" if "brake" in kinds else clutches

    def part(self, kind: Kind | None) -> Part:
        """Return the part of this kind, or else the first one."""
        return next((part for part in self.parts if part.device.kind == kind), self.parts[0])


@cache
def singles() -> Mapping[str, Product]:
    """Return every model of the catalogue's tables that is no unit, by its name."""
    return {model: Product(model, (_part(device),)) for model, device in devices().items()}


def _part(device: Device) -> Part:
    model = device.model
    is_rotor = device.actuation == "spring" or model.startswith("101-")
    inertia_of = "rotor" if is_rotor else "armature"
    return Part(device, coils()[model], boosted_times().get(model, {}), inertia_of)
