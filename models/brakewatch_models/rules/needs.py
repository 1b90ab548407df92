"""Define what an alarm can need of a brake, in the words that `check` prints."""

from typing import NamedTuple

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.signals import Signal


class Need(NamedTuple):
    """A need is one condition for an alarm to be on."""

    met: object
    what: str
    suppliable: bool = True  # False where it is the nature of the device


Needs = dict[Alarm, list[Need]]


def why_off(needs: list[Need]) -> str:
    """Return what is missing, or an empty text if nothing is."""
    unmet = [need for need in needs if not need.met]
    for need in unmet:
        if not need.suppliable:
            return need.what
    joint = "; " if len(unmet) > 2 else " and "
    return f"needs {joint.join(need.what for need in unmet)}" if unmet else ""


def signal(brake: Brake, *any_of: Signal) -> Need:
    """Return the need for one of these signals."""
    return Need(brake.signals.intersection(any_of), f"the signal {' or '.join(any_of)}")


def parameter(value: object, key: str) -> Need:
    """Return the need for a value that the catalogue or this configuration key gives."""
    return Need(value, f"the parameter {key}")


def position(brake: Brake) -> Need:
    """Return the need for a sensor of the armature's position."""
    return Need(
        brake.position_signal is not Signal.COMMAND,
        "the signal switch, or coil_current with the parameter current_a",
    )


def lining(brake: Brake) -> Need:
    """Return the need for a friction lining."""
    has_lining = brake.device.kind != "tooth_clutch"
    return Need(has_lining, "a tooth clutch has no lining", suppliable=False)
