"""Provide `brakewatch size`."""

from collections.abc import Iterable
from dataclasses import replace
from enum import StrEnum
from typing import Annotated

import typer

from brakewatch.cli import size_report
from brakewatch.cli.model_options import ModelsFile, own_models
from brakewatch.cli.number_options import number, option, optional_number
from brakewatch.cli.options import AsJson
from brakewatch.cli.printing import console
from brakewatch_models import catalog, sizing
from brakewatch_models.catalog import Part
from brakewatch_models.device import Device
from brakewatch_models.errors import InputError
from brakewatch_models.sizing import Job, Sizing

_LEAST = 0.000001


class Load(StrEnum):
    """These are the choices of `--load`: friction helps a stop, and gravity can hinder it."""

    FRICTION = "friction"
    GRAVITY = "gravity"


class Purpose(StrEnum):
    """These are the choices of `--purpose`: routine stops, or holding a load at standstill."""

    BRAKING = "braking"
    HOLDING = "holding"


def size(
    inertia: Annotated[str, option("--inertia", "KGM2", "Of the load, without the brake's own.")],
    speed: Annotated[str, option("--speed", "RPM", "At the brake's shaft.")],
    load_torque: Annotated[str, option("--load-torque", "NM", "At the brake's shaft.")] = "0",
    load: Annotated[Load, typer.Option(help="Gravity hinders a stop downwards.")] = Load.FRICTION,
    model: Annotated[str | None, option("--model", "CODE", "Check only this one.")] = None,
    purpose: Annotated[
        Purpose | None, typer.Option(help="Default: what each model is made for.")
    ] = None,
    safety_factor: Annotated[str, option("--safety-factor", "K", "1.5 to 3; 4.5 for shock.")] = "2",
    stop_within: Annotated[str | None, option("--stop-within", "S", "Longest braking.")] = None,
    total_within: Annotated[
        str | None, option("--total-within", "S", "Longest delays plus braking.")
    ] = None,
    per_minute: Annotated[str | None, option("--per-minute", "STOPS", "Rate needed.")] = None,
    life_stops: Annotated[str | None, option("--life-stops", "STOPS", "Life needed.")] = None,
    motor_power: Annotated[str | None, option("--motor-power", "KW", "Match a motor.")] = None,
    efficiency: Annotated[str, option("--efficiency", "SHARE", "From that motor on.")] = "1",
    inertia_speed: Annotated[
        str | None, option("--inertia-speed", "RPM", "If the inertia is on another shaft.")
    ] = None,
    relay_delay: Annotated[str, option("--relay-delay", "S", "Of the control circuit.")] = "0",
    torque: Annotated[str | None, option("--torque", "NM", "In place of the catalogue's.")] = None,
    allowable_power: Annotated[
        str | None, option("--allowable-power", "W", "In place of the catalogue's.")
    ] = None,
    engage_speed: Annotated[
        str | None, option("--engage-speed", "RPM", "The slip when it closes, if not --speed.")
    ] = None,
    to_speed: Annotated[
        str | None, option("--to-speed", "RPM", "A clutch takes its load from --speed to this.")
    ] = None,
    boost: Annotated[bool, typer.Option("--boost", help="With over-excitation.")] = False,
    shaft_mounted: Annotated[
        bool, typer.Option("--shaft-mounted", help="A power-on type is not on a wall.")
    ] = False,
    ac_side: Annotated[bool, typer.Option("--ac-side", help="Switched on the AC side.")] = False,
    clutches: Annotated[
        bool, typer.Option("--clutches", help="Size clutches, not brakes.")
    ] = False,
    config: ModelsFile = None,
    as_json: AsJson = False,
) -> None:
    """Check one model against a job by its maker's procedure, or list those that fit."""
    speed_rpm = number(speed, "--speed", 0.001, 200_000)
    inertia_rpm = optional_number(inertia_speed, "--inertia-speed", _LEAST, 200_000) or speed_rpm
    inertia_kgm2 = number(inertia, "--inertia", 0, 1e6)
    power_kw = optional_number(motor_power, "--motor-power", _LEAST, 1e5)
    share = number(efficiency, "--efficiency", 0.01, 1)
    job = Job(
        sizing.inertia_at_brake_kgm2(inertia_kgm2, inertia_rpm, speed_rpm),
        speed_rpm,
        number(load_torque, "--load-torque", 0, 1e7),
        "gravity" if load is Load.GRAVITY else "friction",
        None if purpose is None else "holding" if purpose is Purpose.HOLDING else "braking",
        number(safety_factor, "--safety-factor", 1, 10),
        optional_number(stop_within, "--stop-within", _LEAST, 3600),
        optional_number(per_minute, "--per-minute", _LEAST, 6000),
        optional_number(life_stops, "--life-stops", _LEAST, 1e12),
        power_kw and sizing.motor_torque_nm(power_kw, speed_rpm, share),
        number(relay_delay, "--relay-delay", 0, 10),
        "ac" if ac_side else "dc",
        optional_number(total_within, "--total-within", _LEAST, 3600),
        optional_number(engage_speed, "--engage-speed", 0, 400_000),
        optional_number(to_speed, "--to-speed", 0, 200_000),
    )
    torque_nm = optional_number(torque, "--torque", _LEAST, 1e7)
    power_w = optional_number(allowable_power, "--allowable-power", _LEAST, 1e7)
    if engage_speed is not None and to_speed is not None:
        raise InputError("--engage-speed and --to-speed both set the slip. Give one of them.")
    clutches = clutches or to_speed is not None

    def installed(part: Part) -> Device:
        device = part.boosted if boost else part.device
        device = replace(device, allowable_power_w=power_w or device.allowable_power_w)
        return device.mounted_on_shaft() if shaft_mounted and _is_power_on(part) else device

    if model is not None:
        product = catalog.read(model, own_models(config))
        part = product.part("clutch" if clutches else "brake")
        result = _check_one(installed(part), torque_nm, replace(job, teeth=product.teeth))
        for is_ignored, flag, reason in (
            (clutches and part.device.kind == "brake", "--clutches", "is a brake"),
            (boost and not part.boosted_times, "--boost", "has no times for over-excitation"),
            (shaft_mounted and not _is_power_on(part), "--shaft-mounted", "is no power-on type"),
        ):
            if is_ignored:
                console(stderr=True).print(f"note: {flag} is ignored: {product.model} {reason}.")
        size_report.print_one(result, as_json=as_json)
    elif torque_nm or power_w:
        name = "--torque" if torque_nm else "--allowable-power"
        raise InputError(f"{name} stands in for one model's value. Name the model with --model.")
    else:
        products = (*catalog.singles().values(), *own_models(config).values())
        devices = (installed(product.parts[0]) for product in products)
        results = _check_all((it for it in devices if (it.kind != "brake") == clutches), job)
        size_report.print_list(results, job, as_json=as_json)


def _is_power_on(part: Part) -> bool:
    return part.device.actuation == "power_on"


def _check_one(device: Device, torque_nm: float | None, job: Job) -> Sizing:
    torque_nm = torque_nm or device.torque_nm
    if torque_nm is None:
        raise InputError(f"The catalogue has no torque for {device.model}. Give it with --torque.")
    if device.kind == "brake" and job.to_speed_rpm is not None:
        raise InputError(
            f"--to-speed is for a clutch, and {device.model} is a brake. Leave it out."
        )
    result = sizing.check(device, torque_nm, job)
    if result.objection and result.worse is None and job.load_torque_nm >= torque_nm:
        raise InputError(
            f"--load-torque: {job.load_torque_nm:g} N·m overcomes the {torque_nm:g} N·m of a"
            f" {device.model}. Leave out --model to list those that fit."
        )
    return result


def _check_all(devices: Iterable[Device], job: Job) -> list[Sizing]:
    results = (sizing.check(each, each.torque_nm, job) for each in devices if each.torque_nm)
    return sorted(results, key=lambda result: result.device.torque_nm or 0)
