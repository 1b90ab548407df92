"""Describe how one specimen differs from the catalogue: its wear, faults and sensors."""

from dataclasses import dataclass
from random import Random


@dataclass(frozen=True, slots=True)
class Condition:
    """A condition holds one specimen's tolerances, faults and sensor noise.

    The defaults are a healthy, cold brake. Shares are of the catalogue's value.
    """

    torque_share: float = 1.0
    delay_share: float = 1.0
    supply_share: float = 1.0
    coil_c: float = 20.0
    ambient_c: float = 22.0
    relay_delay_s: float = 0.01
    pulls_in_at_share: float = 0.6  # of the rated current
    drops_out_at_share: float = 0.2  # of the holding current

    coil_open: bool = False
    coil_stuck_on: bool = False
    armature_stuck: bool = False
    worn: bool = False  # trips the wear switch

    ripple_share: float = 0.02
    current_noise_share: float = 0.002
    speed_noise_rpm: float = 0.7
    bounce_s: float = 0.004
    counts_commands: bool = False  # PLCs count either the command's edge or the switch's


def healthy_condition(random: Random) -> Condition:
    """Return a random specimen that a technician would leave in service."""
    return Condition(
        torque_share=random.uniform(0.85, 1.3),
        delay_share=random.uniform(0.7, 1.2),
        supply_share=random.uniform(0.97, 1.03),
        coil_c=random.uniform(15, 105),
        ambient_c=random.uniform(10, 35),
        relay_delay_s=random.uniform(0.001, 0.025),
        pulls_in_at_share=random.uniform(0.5, 0.62),
        drops_out_at_share=random.uniform(0.15, 0.3),
        ripple_share=random.uniform(0, 0.08),
        current_noise_share=random.uniform(0, 0.005),
        speed_noise_rpm=random.uniform(0, 1.5),
        bounce_s=random.uniform(0, 0.012),
        counts_commands=random.random() < 0.5,
    )
