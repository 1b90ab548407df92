"""Parse numbers as people type them into a command or a form."""

import math
import re

from brakewatch_models.errors import InputError

_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def parse_number(text: str, name: str) -> float:
    """Return the finite number in `text`, which may have a decimal comma, as in 0,5.

    Raises InputError, which names `name`, for anything else, and for text such as 200,000, where
    the comma could be meant either way.
    """
    typed = text.strip()
    if _THOUSANDS_OR_DECIMAL.fullmatch(typed):
        whole, decimal = typed.replace(",", ""), typed.replace(",", ".")
        raise InputError(f"{name}: {typed} is ambiguous. Write {whole} or {decimal}.")
    try:
        number = float(typed.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{name}: {typed[:40]!r} is not a number. Write one such as 0.5.")
    return number
