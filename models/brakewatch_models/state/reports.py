"""Define what the brake state reports to the stages after it. None of it is in joules."""

from enum import Enum, auto
from typing import NamedTuple

from brakewatch_models.signals import Sample

SLIP_REPORT_INTERVAL_S = 1.0


class Onset(NamedTuple):
    """This says when torque began. Sampling only brackets it."""

    cause_s: float  # the command or the loss of supply; the drive may have let go from then on
    likely_s: float
    latest_s: float
    cause_error_s: float  # the standard deviations of the first two, and their covariance
    error_s: float
    shared_variance: float
    uncommanded: bool = False
    by_hand: bool = False  # someone has let go of the hand release


class SwitchConflict(Enum):
    """This says which movement before an engagement the micro-switch did not show."""

    OPENING = auto()
    CLOSING = auto()


class Switching(NamedTuple):
    """This is one movement of the armature."""

    closed: bool
    time_s: float | None  # from the command, if that was measured
    resolution_s: float  # of that time: the longer of the two sample intervals
    uncommanded: bool = False
    is_new: bool = True  # false where this only gives the time of one that was reported


class Resumed(NamedTuple):
    """The command is being read, for the first time or after a gap."""

    sample: Sample
    closed: bool
    commanded_closed: bool


class Commanded(NamedTuple):
    """The command has changed."""

    closed: bool
    was_closed: bool  # the armature, at that moment


class Engagement(NamedTuple):
    """This is a finished engagement, with the samples from shortly before it until its end."""

    onset: Onset
    samples: list[Sample]
    broken_off_s: float | None = None  # when the brake opened, or the shaft ceased to slow
    seen_to_end: bool = True  # false where the signals ended first
    conflict: SwitchConflict | None = None
    is_opposed: bool = False  # another part of its unit gripped, so it shows no torque


class Run(NamedTuple):
    """A run holds the samples from a release on, which may show the run-up."""

    samples: list[Sample]


class ForcedSlip(NamedTuple):
    """This is a stretch in which the shaft was turned against the closed brake."""

    end_s: float
    duration_s: float
    angle_rad: float
    top_rpm: float  # signed
    measured: bool  # false where the speed is only the configured one
    driven: bool = True  # false where the brake has lost its grip
    provisional: bool = False  # the brake may have been open


class Overlap(NamedTuple):
    """This is a stretch in which this part of a unit gripped together with another."""

    other: str
    other_torque_nm: float
    end_s: float
    duration_s: float
    speed_rpm: float | None  # this part's mean slip, if that was measured
    closed_last: bool
    is_changeover: bool  # it began with a command to close, and this is its first stretch
    reported_share: float  # of that slip, which is reported as `ForcedSlip` too


Report = Switching | Resumed | Commanded | Run | Engagement | ForcedSlip | Overlap
