"""Declare and read the options that take a number, which may have a decimal comma."""

from typing import Any

import typer

from brakewatch.typed_numbers import parse_number
from brakewatch_models.errors import InputError


def option(name: str, unit: str, meaning: str) -> Any:
    """Return an option whose help shows its unit."""
    return typer.Option(name, metavar=unit, help=meaning)


def number(text: str, name: str, low: float, high: float, unit: str = "") -> float:
    """Return the option's number. Raises InputError if it is none, or out of this range."""
    value = parse_number(text, name)
    if not low <= value <= high:
        limits = f"{low:.15g} to {high:.15g} {unit}".rstrip()
        raise InputError(f"{name}: {value:g} is out of range. Give {limits}.")
    return value


def optional_number(text: str | None, name: str, low: float, high: float) -> float | None:
    """Return the option's number as `number` does, or None if the option was not given."""
    return None if text is None else number(text, name, low, high)
