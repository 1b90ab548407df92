"""Provide `brakewatch inertia`."""

from typing import Annotated

import typer

from brakewatch import wording
from brakewatch.cli.number_options import number, option, optional_number
from brakewatch.cli.options import AsJson
from brakewatch.cli.printing import print_json
from brakewatch_models.drive_train import DriveTrain, ShaftLoad
from brakewatch_models.errors import InputError

_DIGITS = 4


def inertia(
    motor_inertia: Annotated[
        str, option("--motor-inertia", "KGM2", "All on the motor's shaft, except the brake.")
    ],
    ratio: Annotated[str, option("--ratio", "I", "Turns of the motor for one of the drum.")],
    drum_diameter: Annotated[
        str, option("--drum-diameter", "MM", "Of the drum, pulley or wheel, to the rope's centre.")
    ],
    mass: Annotated[str, option("--mass", "KG", "The heaviest load, with its hook or carrier.")],
    reeving: Annotated[
        str, option("--reeving", "N", "Rope speed over load speed: 2 for 2/1.")
    ] = "1",
    efficiency: Annotated[str, option("--efficiency", "SHARE", "From brake to load.")] = "1",
    drum_inertia: Annotated[str, option("--drum-inertia", "KGM2", "At the drum's shaft.")] = "0",
    counterweight: Annotated[str, option("--counterweight", "KG", "Moves against the load.")] = "0",
    friction: Annotated[
        str | None, option("--friction", "MU", "Makes it a conveyor: resistance over weight.")
    ] = None,
    incline: Annotated[
        str | None, option("--incline", "DEG", "Default: 90 for a hoist, 0 for a conveyor.")
    ] = None,
    belt_mass: Annotated[str, option("--belt-mass", "KG", "The whole belt or chain.")] = "0",
    motor_speed: Annotated[str | None, option("--motor-speed", "RPM", "Adds speed_rpm.")] = None,
    brake_on_drum: Annotated[
        bool, typer.Option("--brake-on-drum", help="The brake is on the drum, not the motor.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Work out a hoist's or a conveyor's inertia and load torque at the brake's shaft."""
    incline_deg = number(incline or ("90" if friction is None else "0"), "--incline", 0, 90)
    train = DriveTrain(
        number(motor_inertia, "--motor-inertia", 0, 1e4, "kg·m²"),
        number(ratio, "--ratio", 0.1, 1e5),
        number(drum_diameter, "--drum-diameter", 10, 20_000, "millimetres") / 1000,
        number(mass, "--mass", 0, 1e7, "kilograms"),
        number(reeving, "--reeving", 1, 64),
        number(efficiency, "--efficiency", 0.05, 1, "(0.9 for 90%)"),
        number(drum_inertia, "--drum-inertia", 0, 1e7, "kg·m²"),
        number(counterweight, "--counterweight", 0, 1e7, "kilograms"),
        number(belt_mass, "--belt-mass", 0, 1e7, "kilograms"),
        incline_deg,
        optional_number(friction, "--friction", 0, 2) or 0.0,
        brake_on_drum,
    )
    motor_rpm = optional_number(motor_speed, "--motor-speed", 0.001, 200_000)
    shaft = train.at_brake()
    if shaft.inertia_kgm2 < 1e-9:
        raise InputError("Nothing has any inertia. Give --motor-inertia or --mass above 0.")
    if as_json:
        print_json(
            {
                "inertia_kgm2": shaft.inertia_kgm2,
                **shaft._asdict(),
                "speed_rpm": motor_rpm and train.brake_rpm(motor_rpm),
                "load_speed_m_s": motor_rpm and train.load_speed_m_s(motor_rpm),
            }
        )
    else:
        _print_keys(train, shaft, motor_rpm)


def _print_keys(train: DriveTrain, shaft: ShaftLoad, motor_rpm: float | None) -> None:
    """Print only what is valid in a [brakes.NAME] table, so that all of it can be pasted."""
    parts = {"motor": shaft.motor_kgm2, "drum": shaft.drum_kgm2, "masses": shaft.masses_kgm2}
    shares = (
        f"{name} {wording.percent(kgm2 / shaft.inertia_kgm2)}"
        for name, kgm2 in parts.items()
        if kgm2
    )
    print(f"inertia_kgm2 = {_toml(shaft.inertia_kgm2)}  # {', '.join(shares)}")
    print(f"load_torque_nm = {_toml(shaft.load_torque_nm)}")
    print(f'load = "{shaft.load}"')
    if motor_rpm is not None:
        load_speed = wording.figure(train.load_speed_m_s(motor_rpm), "m/s")
        print(f"speed_rpm = {_toml(train.brake_rpm(motor_rpm))}  # the load moves at {load_speed}")


def _toml(value: float) -> str:
    return wording.figure(round(value, 9), digits=_DIGITS).replace(",", "")
