"""Notice a change of the configured values that the booked energy depends on."""

import math
from collections.abc import Mapping
from dataclasses import replace

from brakewatch_models.brake import Brake
from brakewatch_models.signals import Signal

Settings = Mapping[str, float | str]  # by their keys in the configuration

_SCALED_SIGNALS = (Signal.SPEED, Signal.MOTOR_TORQUE, Signal.LOAD_TORQUE)
_SPEED_SCALE = "signals.speed.scale"


def settings_of(brake: Brake, scales: Mapping[Signal, float]) -> dict[str, float | str]:
    """Return the values that a stop's energy depends on, as the user configured them."""
    numbers = {
        "inertia_kgm2": brake.inertia_kgm2 - _own_inertia_kgm2(brake, brake.brakes_on_shaft),
        "speed_rpm": brake.speed_rpm,
        "load_torque_nm": brake.load_torque_nm,
        "brakes_on_shaft": brake.brakes_on_shaft,
        **{f"signals.{it}.scale": scales[it] for it in _SCALED_SIGNALS if it in scales},
    }
    return {"load": brake.load, **{key: float(value) for key, value in numbers.items()}}


def describe_changes(old: Settings, new: Settings) -> str:
    """Return the changes in words, such as "speed_rpm from 1450 to 960", or an empty text."""
    texts = {key: (_text(old[key]), _text(new[key])) for key in new if key in old}
    return "; ".join(
        f"{key} from {was} to {now}" for key, (was, now) in texts.items() if was != now
    )


def suggested_factor(brake: Brake, old: Settings, new: Settings) -> float | None:
    """Return a stop's energy with the new values over that with the old, if that can be told."""
    old = {**new, **old}
    on_shaft = int(old["brakes_on_shaft"])
    former = replace(
        brake,
        inertia_kgm2=float(old["inertia_kgm2"]) + _own_inertia_kgm2(brake, on_shaft),
        brakes_on_shaft=on_shaft,
    )
    speed_factor = 1.0
    if Signal.SPEED not in brake.signals:
        former = replace(
            former,
            speed_rpm=float(old["speed_rpm"]),
            load_torque_nm=float(old["load_torque_nm"]),
            load="gravity" if old["load"] == "gravity" else "friction",
        )
    elif any(old[key] != new[key] for key in new if "load" in key or "torque" in key):
        return None  # the load was estimated with each stop, within these values
    elif _SPEED_SCALE in new:
        speed_factor = float(new[_SPEED_SCALE]) / float(old[_SPEED_SCALE])
    if not 0 < former.nominal_energy_j < math.inf:
        return None
    return speed_factor * speed_factor * brake.nominal_energy_j / former.nominal_energy_j


def _own_inertia_kgm2(brake: Brake, brakes_on_shaft: int) -> float:
    return brakes_on_shaft * (brake.device.rotor_inertia_kgm2 or 0.0)


def _text(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:.6g}"
