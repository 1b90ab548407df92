"""Provide `brakewatch catalog`."""

from dataclasses import asdict
from typing import Annotated

import typer

from brakewatch import wording
from brakewatch.cli.options import AsJson, console, plain_table, print_json
from brakewatch_models import catalog as makers
from brakewatch_models.device import Device

_UNPUBLISHED = "-"


def catalog(
    model: Annotated[
        list[str] | None, typer.Argument(help="An order code, as on the nameplate.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show the makers' data: a list of all models, or every parameter of one."""
    if model:
        device = makers.find(" ".join(model)).device
        if as_json:
            print_json(_document(device))
        else:
            _print_one(device)
    elif as_json:
        print_json({"models": [_document(device) for device in makers.devices().values()]})
    else:
        _print_all()


def _document(device: Device) -> dict[str, object]:
    return {**asdict(device), "coils": [asdict(coil) for coil in makers.coils()[device.model]]}


def _print_all() -> None:
    table = plain_table("Model", "Kind", "Use", "Torque", "E_bal", "P_bal", "E_T")
    for device in makers.devices().values():
        ratings = (
            wording.figure(device.torque_nm, "N·m"),
            wording.energy(device.allowable_energy_j),
            wording.figure(device.allowable_power_w, "W", digits=4),
            wording.energy(device.total_energy_j),
        )
        kind = (
            "tooth clutch" if device.kind == "tooth_clutch" else f"{device.actuation} {device.kind}"
        )
        cells = (rating.replace(wording.UNKNOWN, _UNPUBLISHED) for rating in ratings)
        table.add_row(device.model, kind.replace("_", "-"), device.use or "", *cells)
    console().print(table)


def _print_one(device: Device) -> None:
    parameters = plain_table("Key", "Value")
    for key, value in asdict(device).items():
        if value is not None:
            parameters.add_row(key, _cell(value))
    windings = [asdict(coil) for coil in makers.coils()[device.model]]
    keys = [key for key in windings[0] if any(coil[key] for coil in windings)]
    coils = plain_table(*keys)
    for coil in windings:
        coils.add_row(*(_cell(coil[key]) for key in keys))
    console().print(parameters, coils)
    print("The maker's pages give no other parameter. Any of these keys can be set for a brake.")


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else str(value or _UNPUBLISHED)
