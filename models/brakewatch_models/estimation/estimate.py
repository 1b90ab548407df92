"""This is what the estimator returns for an engagement."""

from typing import NamedTuple

from brakewatch_models.events import Booking
from brakewatch_models.saved import SavedStops, SpeedLag


class Torque(NamedTuple):
    """This is the brake's torque in one stop, as shares of the rated one."""

    speed_rpm: float
    mean: float
    deviation: float
    at_end: float  # at low speed
    end_deviation: float
    bias: float  # a further deviation, of an error that all of this brake's stops share
    may_be_helped: bool  # by a drive, so that the brake alone need not be able to repeat it


class Estimate(NamedTuple):
    """This is all that one engagement has shown."""

    booking: Booking
    learned: SavedStops
    lag: SpeedLag | None = None  # if the readings told anything of it
    torque: Torque | None = None
    # Whether the shaft slowed from when the brake should have gripped, and not from the command.
    shows_onset: bool | None = None
    implied_torque: float | None = None  # the share of the rated one, if the brake did it alone
