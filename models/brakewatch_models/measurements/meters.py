"""This is the list of all meters."""

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.measurements.brake_test import BrakeTestMeter
from brakewatch_models.measurements.gap_sensor import GapSensorMeter
from brakewatch_models.measurements.measurement import Meter
from brakewatch_models.measurements.pull_in import PullInMeter
from brakewatch_models.state.machine import BrakeState

_METERS: tuple[type[Meter], ...] = (PullInMeter, GapSensorMeter, BrakeTestMeter)


def meters_for(brake: Brake, signals: Conditioner, state: BrakeState) -> list[Meter]:
    """Return the meters whose signals this brake has."""
    return [meter(brake, signals, state) for meter in _METERS if meter.applies_to(brake)]
