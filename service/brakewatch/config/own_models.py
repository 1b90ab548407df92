"""Read the [models.NAME] tables, which are the user's own entries of the catalogue."""

from collections.abc import Mapping
from dataclasses import asdict, replace

from brakewatch.config.brake_table import BrakeTable, ModelTable
from brakewatch.config.parameters import contradictions, given, usual_device
from brakewatch.config.problems import Problems
from brakewatch_models import catalog
from brakewatch_models.catalog import Part, Product
from brakewatch_models.device import Coil, Device

OwnModels = Mapping[str, Product]


def read_models(tables: Mapping[str, object], problems: Problems) -> OwnModels:
    """Return each table's model by its name, and note each fault in `problems`."""
    return {name: _read_model(name, value, problems) for name, value in tables.items()}


def with_model_values(table: BrakeTable, models: OwnModels) -> BrakeTable:
    """Return a brake's table with all the values that the user wrote for it, here or in a model."""
    if table.model is None or table.model not in models:
        return table
    (part,) = models[table.model].parts
    of_model = asdict(part.device) | asdict(part.coils[0])
    return table.model_copy(update=of_model | given(table, Device) | given(table, Coil))


def _read_model(name: str, value: object, problems: Problems) -> Product:
    key = f"models.{name}"
    table = problems.validate(ModelTable, key, value) or ModelTable()
    if name in catalog.devices() or name in catalog.units():
        problems.warn(key, "the catalogue has a model of this name; none of its values is used")
    device = replace(usual_device(table.kind), model=name, **given(table, Device))
    coil = Coil(**given(table, Coil))
    for faulty_key, fix in contradictions(device, coil):
        problems.add(f"{key}.{faulty_key}", fix)
    return Product(name, (Part(device, (coil,)),))
