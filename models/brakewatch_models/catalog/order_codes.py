"""Find an order code's row of the catalogue. Options and bores change no parameter."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from brakewatch_models.catalog.tables import devices
from brakewatch_models.device import Device
from brakewatch_models.errors import InputError, suggest

_SEPARATORS = re.compile(r"[\s_\-\u2010-\u2015\u2212]+")
_VOLTAGE = re.compile(r"-(?:DC-?)?(\d{2,3})-?V(?:-?DC)?(?![A-Z0-9])")
_SAB = re.compile(r"SAB-?(\d+)(?:-?[A-Z](?![A-Z]))?(?:-?(\d{2,3})(?!\d))?")
# What is left of each family's code without its options. 12 for 10 is a release lever.
_FAMILIES = tuple(
    (re.compile(pattern), model)
    for pattern, model in (
        (r"BXW-?(\d\d)-?1[02]-?([LHSR])(?![A-Z])", r"BXW-\1-10\2"),
        (r"BXR-?(\d{3})-?10-?LE", r"BXR-\1-10LE"),
        (r"BXL-?(\d\d)-?1[02]-?N-?(\d{3})(?!\d)", r"BXL-\1-10N-\2"),
        (r"(BX[LH])-?(\d\d)-?1[02](?!\d|-?N)", r"\1-\2-10"),
    )
)


class Match(NamedTuple):
    """A match is the model that an order code stands for, and the coil voltage that it names."""

    device: Device
    voltage_v: float | None  # where the code names one


def find(order_code: str) -> Match:
    """Return the model of an order code. Raises InputError, with near misses, if it has none."""
    typed = unicodedata.normalize("NFKC", order_code[:200]).strip().upper()
    code = _SEPARATORS.sub("-", typed)
    device = devices().get(_model(code))
    if device is None:
        raise InputError(f"{order_code[:60]!r} is not in the catalogue. {_near_miss(code)}")
    return Match(device, _voltage_v(code))


def _model(code: str) -> str:
    if sab := _SAB.match(code):
        return f"SAB-{int(sab[1])}"
    for pattern, model in _FAMILIES:
        if match := pattern.match(code):
            return match.expand(model)
    return next((model for model, start in _starts().items() if start.match(code)), "")


@cache
def _starts() -> dict[str, re.Pattern[str]]:
    """Return, for each model, a pattern for the start of its order codes.

    An N after a BXL's code is no option: it begins another series.
    """
    return {
        model: re.compile(model.replace("-", "-?") + r"(?!\d|(?<=10)-?N)") for model in devices()
    }


def _voltage_v(code: str) -> float | None:
    if sab := _SAB.match(code):
        if sab[2]:
            return float(sab[2])
        code = code[sab.end(1) :]
    volts = _VOLTAGE.search(code)
    return float(volts[1]) if volts else None


def _near_miss(code: str) -> str:
    longer = [model for model in devices() if code and model.startswith(code)]
    if longer:
        return f"Did you mean {' or '.join(longer[:6])}?"
    hint = suggest(_VOLTAGE.split(code)[0], devices())
    return hint if hint.startswith("Did") else "`brakewatch catalog` lists all models."
