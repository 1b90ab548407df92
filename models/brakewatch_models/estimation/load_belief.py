"""Find what the signals say of the load and of the direction, just before an engagement."""

from collections.abc import Sequence
from statistics import median

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.drive_torque import steady_torque
from brakewatch_models.estimation.load_inference import LoadBelief
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.reports import Onset

_SENSOR_ERROR_SHARE = 0.03
_LEAST_ERROR = 0.005  # of the rated torque
_LOAD_SIGNALS = frozenset({Signal.REVERSE, Signal.LOAD_TORQUE, Signal.MOTOR_TORQUE})


def load_belief(
    brake: Brake,
    inertia_kgm2: float,
    onset: Onset,
    samples: Sequence[Sample],
    forward_chance: float,
) -> tuple[LoadBelief, float]:
    """Return what is known of the load, and the chance that the shaft turned forward.

    `forward_chance` is what the speed's sign says, and is 0.5 without one.
    """
    rated_nm = brake.shaft_torque_nm
    size_nm, error_nm = brake.load_torque_nm, None
    if not brake.signals.isdisjoint(_LOAD_SIGNALS):
        until_s = onset.cause_s - 2 * onset.cause_error_s
        before = [one for one in samples if one.time_s <= until_s] or samples[:1]
        reverse = next((one.reverse for one in reversed(before) if one.reverse is not None), None)
        if reverse is not None and forward_chance:
            forward_chance = 0.0 if reverse else 1.0
        size_nm, error_nm = _measured(brake, inertia_kgm2, before, forward_chance) or (
            size_nm,
            None,
        )
    helps_chance = forward_chance if brake.load == "gravity" else 1.0
    error = None if error_nm is None else error_nm / rated_nm + _LEAST_ERROR
    helps_chance *= brake.device.kind == "brake"
    return LoadBelief(size_nm / rated_nm, error, helps_chance), forward_chance


def _measured(
    brake: Brake, inertia_kgm2: float, before: Sequence[Sample], forward_chance: float
) -> tuple[float, float] | None:
    """Return the size of the load and its error: by its own sensor, else by the motor's torque."""
    if cell_nm := [one.load_torque_nm for one in before if one.load_torque_nm is not None]:
        size_nm = abs(median(cell_nm))
        return size_nm, _SENSOR_ERROR_SHARE * size_nm
    if brake.device.kind != "brake" or (steady := steady_torque(before, inertia_kgm2)) is None:
        return None
    is_unsigned = steady.speed_rpm > 0 and forward_chance < 1
    if is_unsigned:  # the torque may have the true sign, or that of the signal
        size_nm, uncertainty_nm = abs(steady.motor_nm), abs(steady.accelerating_nm)
    else:
        size_nm = abs(steady.motor_nm - steady.accelerating_nm)
        uncertainty_nm = 0.3 * abs(steady.accelerating_nm)
    error_nm = _SENSOR_ERROR_SHARE * size_nm + uncertainty_nm
    tells_more = error_nm < 0.25 * max(brake.load_torque_nm, size_nm, 0.05 * brake.shaft_torque_nm)
    return (size_nm, error_nm) if tells_more else None
