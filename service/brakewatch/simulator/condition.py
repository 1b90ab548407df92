"""Describe how one specimen differs from the catalogue: its wear, faults and sensors."""

from dataclasses import dataclass
from random import Random


@dataclass(frozen=True, slots=True)
class Instruments:
    """Instruments stand between a machine and whoever polls it. The defaults are ideal ones."""

    # These three shape the motor's torque too, which comes from the same drive.
    speed_filter_s: float = 0.0  # a first-order time constant
    speed_delay_s: float = 0.0
    speed_update_s: float = 0.0  # the PLC holds each reading for this long
    speed_step_rpm: float = 0.0
    unsigned_speed: bool = False
    false_zero_chance: float = 0.0  # for each sample of the speed; never two in a row
    lowest_frequency_share: float = 0.05  # of `speed_rpm`, for a drive without an encoder

    current_filter_s: float = 0.0
    current_offset_share: float = 0.0  # of the rated current

    heartbeat_s: float = 0.1  # between two counts
    gateway_s: float = 0.0  # all values are renewed only this often
    pauses: tuple[tuple[float, float], ...] = ()  # all values stand from one time to the other


@dataclass(frozen=True, slots=True)
class Condition:
    """A condition holds one specimen's tolerances, faults and sensor noise.

    The defaults are a healthy, cold brake. Shares are of the catalogue's value.
    """

    torque_share: float = 1.0
    torque_fall: float = 0.0  # with slip speed: from 0, none, to 1, a quarter at 1,500 rpm
    torque_scatter_share: float = 0.0  # the standard deviation from stop to stop
    inertia_share: float = 1.0  # of the configured inertia
    air_gap_share: float = 1.0  # of the nominal gap
    gap_reluctance_share: float = 0.45  # the nominal gap's reluctance, over the closed magnet's
    delay_share: float = 1.0
    supply_share: float = 1.0
    coil_c: float = 20.0
    ambient_c: float = 22.0
    relay_delay_s: float = 0.01
    pulls_in_at_share: float = 0.6  # of the rated current, at the nominal gap
    drops_out_at_share: float = 0.2  # of the holding current

    coil_open: bool = False
    coil_stuck_on: bool = False
    armature_stuck: bool = False
    hand_released: bool = False  # a lever holds the armature in
    switch_stuck_at: bool | None = None  # False is also a broken wire
    worn: bool = False  # trips the wear switch

    ripple_share: float = 0.02
    current_noise_share: float = 0.002
    speed_noise_rpm: float = 0.7
    torque_noise_share: float = 0.005  # of the rated torque, on motor torque and load cell
    bounce_s: float = 0.004
    counts_commands: bool = False  # PLCs count either the command's edge or the switch's
    instruments: Instruments = Instruments()  # these cannot be replaced during a run


def healthy_condition(random: Random) -> Condition:
    """Return a random specimen that a technician would leave in service, on ideal instruments."""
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
