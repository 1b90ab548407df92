"""Read the catalogue's tables, which are constants that ship inside this package."""

import csv
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.resources import files
from typing import Any

from brakewatch_models.device import Coil, Device

_WORDS = {"model", "maker", "kind", "actuation", "use", "total_energy_ends", "insulation_class"}
_FLAGS = {"micro_switch", "standstill_only"}


@cache
def devices() -> Mapping[str, Device]:
    """Return every brake and clutch of the catalogue, by its model name."""
    return {row["model"]: Device(**row) for row in _rows("models.csv")}


@cache
def coils() -> Mapping[str, tuple[Coil, ...]]:
    """Return each model's windings, one for each voltage, by the model's name."""
    by_model: dict[str, tuple[Coil, ...]] = {}
    for row in _rows("coils.csv"):
        model = row.pop("model")
        by_model[model] = (*by_model.get(model, ()), Coil(**row))
    return by_model


@cache
def boosted_times() -> Mapping[str, Mapping[str, Any]]:
    """Return the times with over-excitation, by the names of the models that have them."""
    return {row.pop("model"): row for row in _rows("boosted_times.csv")}


def _rows(name: str) -> Iterator[dict[str, Any]]:
    text = files(__package__).joinpath(name).read_text(encoding="utf-8")
    for row in csv.DictReader(text.splitlines()):
        yield {column: _value(column, cell) for column, cell in row.items() if cell}


def _value(column: str, cell: str) -> str | bool | float:
    if column in _FLAGS:
        return cell == "yes"
    return cell if column in _WORDS else float(cell)
