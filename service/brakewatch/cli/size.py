"""Provide `brakewatch size`."""

from enum import StrEnum
from typing import Annotated, Any

import typer
from rich.table import Table

from brakewatch import wording
from brakewatch.cli.options import AsJson, console, plain_table, print_json
from brakewatch.typed_numbers import parse_number
from brakewatch_models import catalog, sizing
from brakewatch_models.errors import InputError
from brakewatch_models.sizing import Job, Sizing, Stop


class Load(StrEnum):
    """These are the choices of `--load`: friction helps a stop, and gravity can hinder it."""

    FRICTION = "friction"
    GRAVITY = "gravity"


class Purpose(StrEnum):
    """These are the choices of `--purpose`: routine stops, or holding a load at standstill."""

    BRAKING = "braking"
    HOLDING = "holding"


def _option(name: str, unit: str, meaning: str) -> Any:
    return typer.Option(name, metavar=unit, help=meaning)


def size(
    inertia: Annotated[str, _option("--inertia", "KGM2", "Of the load, without the brake's own.")],
    speed: Annotated[str, _option("--speed", "RPM", "At the brake's shaft.")],
    load_torque: Annotated[str, _option("--load-torque", "NM", "At the brake's shaft.")] = "0",
    load: Annotated[Load, typer.Option(help="Gravity hinders a stop downwards.")] = Load.FRICTION,
    model: Annotated[str | None, _option("--model", "CODE", "Check only this one.")] = None,
    purpose: Annotated[
        Purpose | None, typer.Option(help="Default: what each model is made for.")
    ] = None,
    safety_factor: Annotated[
        str, _option("--safety-factor", "K", "1.5 to 3; 4.5 for shock.")
    ] = "2",
    stop_within: Annotated[str | None, _option("--stop-within", "S", "Longest braking.")] = None,
    per_minute: Annotated[str | None, _option("--per-minute", "STOPS", "Rate needed.")] = None,
    life_stops: Annotated[str | None, _option("--life-stops", "STOPS", "Life needed.")] = None,
    motor_power: Annotated[str | None, _option("--motor-power", "KW", "Match a motor.")] = None,
    efficiency: Annotated[str, _option("--efficiency", "SHARE", "From that motor on.")] = "1",
    inertia_speed: Annotated[
        str | None, _option("--inertia-speed", "RPM", "If the inertia is on another shaft.")
    ] = None,
    relay_delay: Annotated[str, _option("--relay-delay", "S", "Of the control circuit.")] = "0",
    torque: Annotated[str | None, _option("--torque", "NM", "In place of the catalogue's.")] = None,
    ac_side: Annotated[bool, typer.Option("--ac-side", help="Switched on the AC side.")] = False,
    clutches: Annotated[bool, typer.Option("--clutches", help="List them, not brakes.")] = False,
    as_json: AsJson = False,
) -> None:
    """Check one model against a job by the makers' procedure, or list those that fit."""
    speed_rpm = _number(speed, "--speed", 0.001, 200_000)
    inertia_rpm = _optional(inertia_speed, "--inertia-speed", 200_000) or speed_rpm
    inertia_kgm2 = _number(inertia, "--inertia", 0, 1e6)
    power_kw = _optional(motor_power, "--motor-power", 1e5)
    share = _number(efficiency, "--efficiency", 0.01, 1)
    job = Job(
        sizing.inertia_at_brake_kgm2(inertia_kgm2, inertia_rpm, speed_rpm),
        speed_rpm,
        _number(load_torque, "--load-torque", 0, 1e7),
        "gravity" if load is Load.GRAVITY else "friction",
        None if purpose is None else "holding" if purpose is Purpose.HOLDING else "braking",
        _number(safety_factor, "--safety-factor", 1, 10),
        _optional(stop_within, "--stop-within", 3600),
        _optional(per_minute, "--per-minute", 6000),
        _optional(life_stops, "--life-stops", 1e12),
        power_kw and sizing.motor_torque_nm(power_kw, speed_rpm, share),
        _number(relay_delay, "--relay-delay", 0, 10),
        "ac" if ac_side else "dc",
    )
    if model is not None:
        _check_one(model, _optional(torque, "--torque", 1e7), job, as_json=as_json)
    elif torque is not None:
        raise InputError("--torque stands in for one model's rated torque. Name it with --model.")
    else:
        _list_fitting(job, "clutch" if clutches else "brake", as_json=as_json)


def _number(text: str, name: str, low: float, high: float) -> float:
    number = parse_number(text, name)
    if not low <= number <= high:
        raise InputError(f"{name}: {number:g} is out of range. Give {low:g} to {high:g}.")
    return number


def _optional(text: str | None, name: str, high: float) -> float | None:
    return None if text is None else _number(text, name, 1e-6, high)


def _check_one(model: str, torque_nm: float | None, job: Job, *, as_json: bool) -> None:
    device = catalog.find(model).device
    torque_nm = torque_nm or device.torque_nm
    if torque_nm is None:
        raise InputError(f"The catalogue has no torque for {device.model}. Give it with --torque.")
    result = sizing.check(device, torque_nm, job)
    if result.worse is None and job.load_torque_nm >= torque_nm:
        raise InputError(
            f"--load-torque: {job.load_torque_nm:g} N·m overcomes the {torque_nm:g} N·m of a"
            f" {device.model}. Leave out --model to list those that fit."
        )
    if as_json:
        print_json(_document(result))
        return
    out = console()
    outcome = "fits" if result.fits else "does not fit"
    out.print(f"{device.model} {outcome} for {result.purpose}", style="bold", end="")
    out.print(f": {result.objection}." if result.objection else ".")
    margins = plain_table("Check", "Needed", "Available", "Margin")
    for margin in result.margins:
        needed, available = (
            wording.figure(v, margin.unit) for v in (margin.needed, margin.available)
        )
        margins.add_row(margin.name, needed, available, _margin_text(margin))
    out.print(margins)
    if result.worse is not None:
        out.print(_stop_table(result.worse, result.lifting))
    if result.life_cycles is not None:
        out.print(f"That is {wording.count(result.life_cycles, 'cycle')} up and down.")


def _list_fitting(job: Job, kind: str, *, as_json: bool) -> None:
    devices = [device for device in catalog.devices().values() if device.kind.endswith(kind)]
    checked = (sizing.check(each, each.torque_nm, job) for each in devices if each.torque_nm)
    fitting = sorted(
        (each for each in checked if each.fits), key=lambda it: it.device.torque_nm or 0
    )
    if as_json:
        print_json({"models": [_document(result) for result in fitting]})
        return
    if not fitting:
        print("No model of the catalogue fits. Check one with --model to see which margin fails.")
        return
    checks = list(dict.fromkeys(margin.name for each in fitting for margin in each.margins))
    table = plain_table("Model", "For", "Torque", "Stop", *(f"Margin: {name}" for name in checks))
    for each in fitting:
        texts = {margin.name: _margin_text(margin) for margin in each.margins}
        table.add_row(
            each.device.model,
            each.purpose,
            wording.figure(each.device.torque_nm, "N·m"),
            wording.duration(each.worse.braking_time_s) if each.worse else "",
            *(texts.get(name, "") for name in checks),
        )
    console().print(table)
    print("A holding brake is for emergency stops only; --purpose braking leaves those out.")
    if job.stop_within_s is None:
        print("Give --stop-within to size the torque for a braking time.")


def _margin_text(margin: sizing.Margin) -> str:
    if margin.ratio is None:
        return "not checked" if margin.needed else "no demand"
    return f"{wording.figure(margin.ratio)} ×{'  TOO LOW' if margin.fails else ''}"


def _stop_table(worse: Stop, lifting: Stop | None) -> Table:
    table = plain_table("Stop", "Energy", "Braking", "In all", "Angle ±15%", "Allowed", "Life")
    for name, stop in (("lowering" if lifting else "each", worse), ("lifting", lifting)):
        if stop is not None:
            table.add_row(
                name,
                wording.energy(stop.energy_j),
                wording.duration(stop.braking_time_s),
                wording.duration(stop.total_time_s),
                wording.figure(stop.angle_deg, "°"),
                wording.figure(stop.allowed_per_minute, "a minute"),
                wording.count(stop.life_stops, "stop"),
            )
    return table


def _document(result: Sizing) -> dict[str, object]:
    return {
        "model": result.device.model,
        "purpose": result.purpose,
        "fits": result.fits,
        "objection": result.objection or None,
        **(result.worse._asdict() if result.worse else dict.fromkeys(Stop._fields)),
        "lifting": result.lifting and result.lifting._asdict(),
        "life_cycles": result.life_cycles,
        "margins": [{**margin._asdict(), "ratio": margin.ratio} for margin in result.margins],
    }
