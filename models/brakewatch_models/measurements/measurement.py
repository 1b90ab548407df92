"""Define what the meters report, and what every meter is."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.signals import Sample
from brakewatch_models.state.machine import BrakeState
from brakewatch_models.state.reports import Report


class PullIn(NamedTuple):
    """This is one timed pull-in of the armature, with what the coil then settled at."""

    time_s: float  # from the command
    resolution_s: float
    is_comparable: bool  # it was timed by the usual signal, and began with no flux left
    current_a: float | None = None  # None where it is not read, or the coil was on too briefly
    voltage_v: float | None = None


class PullInInstruments(NamedTuple):
    """What is known of the signals that time a pull-in has changed."""

    renewal_s: float  # how often they bring new values
    dip_is_filtered: bool  # only the dip can time it, and a filter delays that or hides it


class SensedGap(NamedTuple):
    """The gap that the sensor shows has changed. None: it has ceased to show one."""

    gap_mm: float | None


class HeldTorque(NamedTuple):
    """The closed brake has held at least this torque against the drive."""

    torque_nm: float


Measurement = PullIn | PullInInstruments | SensedGap | HeldTorque


class Meter(ABC):
    """Measure one thing from the samples. It is made only for a brake that has its signals."""

    def __init__(self, brake: Brake, signals: Conditioner, state: BrakeState) -> None:
        self._brake = brake
        self._signals = signals
        self._timers = signals.timers
        self._state = state

    @staticmethod
    @abstractmethod
    def applies_to(brake: Brake) -> bool:
        """Return whether this brake has the signals that the meter needs."""

    @abstractmethod
    def observe(self, sample: Sample, reports: Sequence[Report]) -> Measurement | None:
        """Take a sample and the state's reports of it, and return a finished measurement."""
