"""Find the defaults on which a replay's result rests, since the configuration leaves them out."""

from collections.abc import Collection

from brakewatch_models.brake import Brake
from brakewatch_models.estimation.nominal import expects_stops
from brakewatch_models.signals import Signal

Defaults = dict[str, str | float | bool]


def assumed_defaults(brake: Brake, given_keys: Collection[str]) -> Defaults:
    """Return the value of each key that was not given, and that matters with these signals."""
    has_speed = Signal.SPEED in brake.signals
    sees_load = not brake.signals.isdisjoint({Signal.LOAD_TORQUE, Signal.MOTOR_TORQUE})
    has_lining = brake.device.kind != "tooth_clutch"
    matters: dict[str, tuple[str | float | bool, bool]] = {
        "load_torque_nm": (brake.load_torque_nm, has_lining),
        "load": (brake.load, sees_load or brake.load_torque_nm > 0),
        "switching": (brake.switching, True),
        "speed_from": (brake.speed_from, has_speed),
        "stops_at_speed": (expects_stops(brake), not (has_speed or Signal.MOVING in brake.signals)),
        "brakes_on_shaft": (brake.brakes_on_shaft, has_lining),
    }
    return {
        key: value for key, (value, it_does) in matters.items() if it_does and key not in given_keys
    }
