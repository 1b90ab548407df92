"""Parse numbers and times as people type them into a command or a form."""

import math
import re
from collections.abc import Mapping
from datetime import date, datetime, time, tzinfo
from decimal import Decimal
from typing import Any

from brakewatch_models.errors import InputError

# For each unit, those that may be typed in its place, with their powers of ten.
_UNITS = {
    "J": {"J": 0, "kJ": 3, "MJ": 6, "GJ": 9},
    "mm": {"mm": 0, "µm": -3, "um": -3},
    "N·m": {"N·m": 0, "Nm": 0, "kN·m": 3, "kNm": 3},
    "": {"%": -2},
}
_NUMBER_AND_UNIT = re.compile(r"([+-]?[\d.,]+(?:[eE][+-]?\d{1,3})?)\s*(\D*)")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+")
_SPACE_IN_NUMBER = re.compile(r"(?<=\d)[\s'_](?=\d{3})")
_FIRST_YEAR, _LAST_YEAR = 1971, 2999
_QUANTITIES = {"gap_mm": "mm", "rotor_mm": "mm", "energy_j": "J", "torque_nm": "N·m", "factor": ""}


def parse_number(text: str, name: str, unit: str | None = None) -> float:
    """Return the finite number in `text`, which may have a decimal comma, as in 0,5.

    With a `unit`, the text may end in that or a multiple, as in 20 MJ. The empty unit takes %.
    Raises InputError, which names `name`, for anything else, and for text such as 200,000, where
    the comma could be meant either way.
    """
    typed = text.strip()
    not_a_number = InputError(f"{name}: {typed[:40]!r} is not a number. Write one such as 0.5.")
    if len(typed) > 40 or not (
        parts := _NUMBER_AND_UNIT.fullmatch(_SPACE_IN_NUMBER.sub("", typed))
    ):
        raise not_a_number
    digits, typed_unit = parts.groups()
    if _GROUPED.fullmatch(digits):
        digits = re.sub("[.,]", "", digits)
    # Nobody means 20 J by 20.000, so there a point is as doubtful as a comma.
    is_round_joules = unit == "J" and typed_unit in ("", "J", "j") and digits.endswith("00")
    if _MAYBE_THOUSANDS.fullmatch(digits) and ("," in digits or is_round_joules):
        whole, decimal = re.sub("[.,]", "", digits), float(digits.replace(",", "."))
        raise InputError(
            f"{name}: {typed} is ambiguous. Write {whole} for thousands, or else {decimal:g}."
        )
    if typed_unit and unit is None:
        raise not_a_number
    exponent = _exponent(typed_unit, unit or "", name) if typed_unit else 0
    try:
        number = float(Decimal(digits.replace(",", ".")).scaleb(exponent))
    except ArithmeticError:
        raise not_a_number from None
    if not math.isfinite(number):
        raise not_a_number
    return number


def parse_count(text: str, name: str) -> int:
    """Return the whole number in `text`. Raises InputError, which names `name`, for other text."""
    digits = _SPACE_IN_NUMBER.sub("", text.strip())
    if not re.fullmatch(r"\d{1,12}", digits):
        raise InputError(f"{name}: {text[:40]!r} is not a whole number. Write one such as 12.")
    return int(digits)


def parse_time(text: str, name: str, *, is_end: bool = False, zone: tzinfo | None = None) -> float:
    """Return the Unix time of an ISO 8601 date or time. Raises InputError, which names `name`.

    Text without an offset is in `zone`, by default this PC's. A date alone means the start of that
    day, or with `is_end` its end.
    """
    typed = text.strip()
    try:
        try:
            last = time(23, 59, 59, 999_000)
            moment = datetime.combine(date.fromisoformat(typed), last if is_end else time.min)
        except ValueError:
            moment = datetime.fromisoformat(typed)
    except ValueError:
        moment = None
    if moment is None or not _FIRST_YEAR <= moment.year <= _LAST_YEAR:
        raise InputError(
            f"{name}: {typed[:40]!r} is not a date. Write year, month and day, such as 2026-03-31"
            " or 2026-03-31T14:30."
        )
    return moment.replace(tzinfo=moment.tzinfo or zone).timestamp()


def parse_work_values(
    typed: Mapping[str, str | None], labels: Mapping[str, str], zone: tzinfo | None = None
) -> dict[str, Any]:
    """Return arguments for `Maintain` from typed text, both by the names of its fields.

    Empty text is left out. `labels` gives the names that errors use.
    """
    values: dict[str, Any] = {}
    for field, text in typed.items():
        label = labels.get(field, field)
        if text is None or not text.strip():
            continue
        if field in _QUANTITIES:
            values[field] = parse_number(text, label, _QUANTITIES[field])
        elif field.endswith("_unix_s"):
            values[field] = parse_time(text, label, is_end=field != "from_unix_s", zone=zone)
        else:
            values[field] = parse_count(text, label)
    return values


def _exponent(typed: str, unit: str, name: str) -> int:
    multiples = _UNITS.get(unit, {unit: 0})
    plain = re.sub(r"[\s.*]", "", typed).casefold()
    # Case is ignored, except where it tells milli from mega.
    if not typed.startswith("mJ"):
        for spelling, exponent in multiples.items():
            if spelling.casefold() == plain:
                return exponent
    raise InputError(
        f"{name}: the unit {typed!r} does not fit. Use {', '.join(multiples)} or none."
    )
