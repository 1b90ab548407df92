"""What the brake state reports to the stages after it. None of it is in joules."""

from typing import NamedTuple

from brakewatch_models.signals import Sample

SLIP_REPORT_INTERVAL_S = 1.0


class Onset(NamedTuple):
    """When torque began. Sampling only brackets it."""

    earliest_s: float
    likely_s: float
    latest_s: float
    cause_s: float  # the command or the loss of supply; the drive may have let go from then on
    uncommanded: bool


class Switching(NamedTuple):
    """One movement of the armature."""

    closed: bool
    time_s: float | None  # from the command, if that was measured
    resolution_s: float  # of that time: the longer of the two sample intervals
    uncommanded: bool = False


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
    """A finished engagement, with the samples from shortly before it until its end."""

    onset: Onset
    samples: list[Sample]
    to_rest: bool = True  # false where it was broken off at the last sample
    seen_to_end: bool = True  # false where the signals ended first


class ForcedSlip(NamedTuple):
    """A stretch in which the shaft was turned against the closed brake."""

    end_s: float
    duration_s: float
    angle_rad: float
    top_rpm: float  # signed
    measured: bool  # false where the speed is only the configured one


Report = Switching | Resumed | Commanded | Engagement | ForcedSlip
