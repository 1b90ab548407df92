"""Build Miki Pulley's clutch and brake units from its 101 clutch and its 111 brake."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from brakewatch_models.catalog.product import Part, Product, singles

_CLUTCH, _BRAKE = "101", "111"
_SIZES = ("06", "08", "10", "12", "16", "20", "25")
# The order matters: a code is matched against the longer name of the 121 first.
_SERIES = {
    "121-SIZE-10": (_CLUTCH, _CLUTCH),
    "121-SIZE": (_CLUTCH, _BRAKE),
    "122-SIZE": (_CLUTCH, _CLUTCH, _BRAKE),
    "125-SIZE": (_CLUTCH, _BRAKE),
    "126-SIZE": (_CLUTCH, _BRAKE),
    "CBW-SIZE": (_CLUTCH, _BRAKE),
    "CMW-SIZE": (_CLUTCH, _BRAKE),
}
_ROTATING_PARTS_KGM2 = {"121-08-10": 0.000475}


@cache
def units() -> Mapping[str, Product]:
    """Return each series in each size of its parts, by model name. Not all need be made."""
    found = {}
    for name, built_from in _SERIES.items():
        for size in _SIZES:
            model = name.replace("SIZE", size)
            found[model] = Product(model, tuple(_part(model, f"{it}-{size}") for it in built_from))
    return found


def series_contents() -> dict[str, str]:
    """Return the parts of each series in words, by its name with SIZE for the size."""
    return {name: units()[name.replace("SIZE", _SIZES[0])].contents for name in _SERIES}


def _part(unit: str, single_model: str) -> Part:
    """Return the single model as a part of this unit, with the inertia of the unit's shaft."""
    (part,) = singles()[single_model].parts
    device = replace(
        part.device,
        model=f"{unit} {part.device.kind}",
        rotor_inertia_kgm2=_ROTATING_PARTS_KGM2.get(unit),
    )
    return part._replace(device=device, inertia_of="unit's rotating parts")
