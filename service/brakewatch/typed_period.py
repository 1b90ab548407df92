"""Parse the period that a person gives to a history or an export."""

import math

from brakewatch import wording
from brakewatch.typed_numbers import parse_time
from brakewatch_models.errors import InputError


def parse_period(start: str | None, end: str | None, names: tuple[str, str]) -> tuple[float, float]:
    """Return the Unix times of a period in local time, whose last day counts whole.

    An end that is not given is open. Raises InputError, which uses `names` for the two ends.
    """
    zone = wording.ZONE.get()
    start_s = parse_time(start, names[0], zone=zone) if start else -math.inf
    end_s = parse_time(end, names[1], is_end=True, zone=zone) if end else math.inf
    if start_s > end_s:
        raise InputError(f"{names[0]} is later than {names[1]}. Swap the two dates.")
    return start_s, end_s
