"""Provide `brakewatch catalog`."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Annotated

import typer
from rich.table import Table

from brakewatch import wording
from brakewatch.cli.model_options import ModelsFile, own_models
from brakewatch.cli.options import AsJson
from brakewatch.cli.printing import console, plain_table, print_json
from brakewatch_models.catalog import Part, Product, read, series_contents, singles

_NOT_KNOWN = "-"


def catalog(
    model: Annotated[
        list[str] | None, typer.Argument(help="An order code, as on the nameplate.")
    ] = None,
    config: ModelsFile = None,
    as_json: AsJson = False,
) -> None:
    """Show the makers' data: a list of all models, or the parameters of one."""
    if model:
        product = read(" ".join(model), own_models(config))
        if as_json:
            print_json(_document(product))
        else:
            _print_one(product)
        return
    listed, own = singles().values(), own_models(config).values()
    if as_json:
        print_json(
            {"models": list(map(_document, listed)), "own_models": list(map(_document, own))}
        )
        return
    units = plain_table("Unit", "Parts")
    for name, contents in series_contents().items():
        units.add_row(name, contents)
    console().print(_list_table((*listed, *own)), units)
    print("A unit's parts are the 101 clutch and the 111 brake of the same SIZE.")


def _document(product: Product) -> dict[str, object]:
    """Give a unit its clutch's keys too, so that every model has the same ones."""
    parts = [_part_document(part) for part in product.parts]
    options = {"voltage_v": product.voltage_v, "teeth": product.teeth, "design": product.design}
    document = {**parts[0], "model": product.model, "order_code": options}
    return document | {"parts": parts} if product.is_unit else document


def _part_document(part: Part) -> dict[str, object]:
    has_inertia = part.device.rotor_inertia_kgm2 is not None
    return {
        **asdict(part.device),
        "inertia_of": part.inertia_of if has_inertia and part.inertia_of else None,
        "boosted_times": dict(part.boosted_times) or None,
        "coils": [asdict(coil) for coil in part.coils],
    }


def _list_table(products: Iterable[Product]) -> Table:
    table = plain_table("Model", "Kind", "Use", "Torque", "E_bal", "P_bal", "E_T")
    for device in (product.parts[0].device for product in products):
        ratings = (
            wording.figure(device.torque_nm, "N·m"),
            wording.energy(device.allowable_energy_j),
            wording.figure(device.allowable_power_w, "W", digits=4),
            wording.energy(device.total_energy_j),
        )
        kind = (
            "tooth clutch" if device.kind == "tooth_clutch" else f"{device.actuation} {device.kind}"
        )
        use = "standstill" if device.standstill_only else device.use or ""
        cells = (rating.replace(wording.UNKNOWN, _NOT_KNOWN) for rating in ratings)
        table.add_row(device.model, kind.replace("_", "-"), use, *cells)
    return table


def _print_one(product: Product) -> None:
    out = console()
    for part in {part.device.kind: part for part in product.parts}.values():
        parameters = plain_table("Key", "Value", "")
        for key, value in asdict(part.device).items():
            if value is not None:
                parameters.add_row(key, _cell(value), _remark(part, key))
        out.print(parameters)
        windings = [asdict(coil) for coil in part.coils]
        if keys := [key for key in windings[0] if any(coil[key] for coil in windings)]:
            coils = plain_table(*keys)
            for coil in windings:
                coils.add_row(*(_cell(coil[key]) for key in keys))
            out.print(coils)
    for note in _notes(product):
        out.print(note)


def _remark(part: Part, key: str) -> str:
    if key == "rotor_inertia_kgm2" and part.inertia_of:
        return f"of the {part.inertia_of}"
    if key in part.boosted_times:
        return f"{_cell(part.boosted_times[key])} with over-excitation (boost_s)"
    return ""


def _notes(product: Product) -> Iterator[str]:
    device = product.parts[0].device
    if product.is_unit:
        yield f"{product.model} has {product.contents}. Each part needs its own [brakes.NAME]."
    voltages_v = {coil.voltage_v for coil in product.parts[0].coils}
    if product.voltage_v and voltages_v.isdisjoint({product.voltage_v, None}):
        yield f"No {product.voltage_v:g} V coil is listed. For one, give voltage_v and current_a."
    if product.teeth:
        yield f"Its teeth are {product.teeth.upper()}, so engage_rpm_{product.teeth} applies."
    if product.design == "N":
        yield "Design N has no torque ring."
    if device.hand_lever and device.adjustable:
        yield "With a hand lever, the air gap must be checked more often."
    yield (
        "These are the values that brakewatch holds; the maker's data sheet may give more."
        " Any key can be set for a brake."
    )


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else str(value or _NOT_KNOWN)
