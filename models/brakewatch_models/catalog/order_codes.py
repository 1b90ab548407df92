"""Read an order code: the model that it stands for, and the options that it names."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

from brakewatch_models.brake import Teeth
from brakewatch_models.catalog.product import Product, singles
from brakewatch_models.catalog.units import units
from brakewatch_models.device import Device
from brakewatch_models.errors import InputError, suggest

_SEPARATORS = re.compile(r"[\s_\-\u2010-\u2015\u2212]+")
_VOLTAGE = re.compile(r"-(?:DC-?)?(\d{2,3})-?V(?:-?DC)?(?![A-Z0-9])")
_SAB = re.compile(
    r"SAB-?(?P<size>\d+)(?:-?(?P<design>[A-Z])(?![A-Z]))?(?:-?(?P<volts>\d{2,3})(?!\d))?"
)
_HAND_LEVER = re.compile(r"\+-?H(?![A-Z])")
_TEETH: dict[Teeth, re.Pattern[str]] = {
    "nf": re.compile(r"(?<![A-Z])NF(?![A-Z])"),
    "ns": re.compile(r"(?<![A-Z])NS(?![A-Z])"),
}
# What is left of each family's code without its options. 12 for 10 is a release lever.
_FAMILIES = tuple(
    (re.compile(pattern), model)
    for pattern, model in (
        (r"BXW-?(\d\d)-?1[02]-?([LHSR])(?![A-Z])", r"BXW-\1-10\2"),
        (r"BXR-?(\d{3})-?10-?LE", r"BXR-\1-10LE"),
        (r"BXL-?(\d\d)-?1[02]-?N-?(\d{3})(?!\d)", r"BXL-\1-10N-\2"),
        (r"(BX[LH])-?(\d\d)-?1[02](?!\d|-?N)", r"\1-\2-10"),
        (r"(12[256])-?(\d\d)(?:\d\d)?(?!\d)", r"\1-\2"),
    )
)


class Match(NamedTuple):
    """A match is the model that an order code stands for, and the coil voltage that it names."""

    device: Device
    voltage_v: float | None  # where the code names one


def find(order_code: str) -> Match:
    """Return the model of an order code; of a unit, its clutch. Raises InputError if unknown."""
    product = read(order_code)
    return Match(product.parts[0].device, product.voltage_v)


def read(order_code: str, own: Mapping[str, Product] = MappingProxyType({})) -> Product:
    """Return all that an order code says. The user's `own` models, by their names, come first.

    Raises InputError, with near misses, if it is unknown.
    """
    if order_code in own:
        return own[order_code]
    typed = unicodedata.normalize("NFKC", order_code[:200]).strip().upper()
    code = _SEPARATORS.sub("-", typed)
    if (product := _products().get(_model(code))) is None:
        hint = _near_miss(code, own)
        raise InputError(f"{order_code[:60]!r} is not in the catalogue. {hint}")
    product = product._replace(voltage_v=_voltage_v(code))
    if sab := _SAB.match(code):
        return _with_sab_options(product, sab["design"], bool(_HAND_LEVER.search(code)))
    if product.parts[0].device.kind == "tooth_clutch":
        named = (teeth for teeth, pattern in _TEETH.items() if pattern.search(code))
        return product._replace(teeth=next(named, None))
    return product


def _with_sab_options(product: Product, design: str | None, has_hand_lever: bool) -> Product:
    (part,) = product.parts
    device = part.device
    if design == "N":
        device = replace(device, notch_nm=None)
    if has_hand_lever:
        device = replace(device, hand_lever=True)
    return product._replace(parts=(part._replace(device=device),), design=design)


def _model(code: str) -> str:
    if sab := _SAB.match(code):
        return f"SAB-{int(sab['size'])}"
    for pattern, model in _FAMILIES:
        if match := pattern.match(code):
            return match.expand(model)
    return next((model for model, start in _starts().items() if start.match(code)), "")


@cache
def _products() -> Mapping[str, Product]:
    return {**singles(), **units()}


@cache
def _starts() -> dict[str, re.Pattern[str]]:
    """Return, for each model, a pattern for the start of its order codes.

    An N after a BX brake's code is no option: it begins another series, such as BXL-N.
    """
    return {
        model: re.compile(
            model.replace("-", "-?") + (r"(?!\d|-?N)" if model.startswith("BX") else r"(?!\d)")
        )
        for model in _products()
    }


def _voltage_v(code: str) -> float | None:
    if sab := _SAB.match(code):
        if sab["volts"]:
            return float(sab["volts"])
        code = code[sab.end("size") :]
    volts = _VOLTAGE.search(code)
    return float(volts[1]) if volts else None


def _near_miss(code: str, own: Iterable[str]) -> str:
    longer = [model for model in _products() if code and model.startswith(code)]
    if longer:
        return f"Did you mean {' or '.join(longer[:6])}?"
    hint = suggest(_VOLTAGE.split(code)[0], (*own, *_products()))
    return hint if hint.startswith("Did") else "`brakewatch catalog` lists all models."
