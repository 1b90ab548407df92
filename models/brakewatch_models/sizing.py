"""Check by the makers' selection procedure whether a model suits a job, and by what margin."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from brakewatch_models import duty, physics
from brakewatch_models.brake import Brake, Load, Switching
from brakewatch_models.device import Coil, Device

Purpose = Literal["braking", "holding"]

_SMALL_LOAD_SHARE = 0.25  # of the torque; the makers say only "small", and show it for a fifth


@dataclass(frozen=True, slots=True)
class Job:
    """A job describes the load to be stopped or held, and what is demanded of the brake."""

    inertia_kgm2: float  # at the device's shaft, without its own
    speed_rpm: float
    load_torque_nm: float
    load: Load = "friction"
    purpose: Purpose | None = None  # None: whatever the model is made for
    safety_factor: float = 2.0
    stop_within_s: float | None = None
    per_minute: float | None = None
    life_stops: float | None = None
    motor_torque_nm: float | None = None
    relay_delay_s: float = 0.0
    switching: Switching = "dc"


class Margin(NamedTuple):
    """A margin compares what a job needs of one quantity with what is available."""

    name: str
    unit: str
    needed: float | None
    available: float | None  # None where the maker publishes no limit

    @property
    def ratio(self) -> float | None:
        """Return available over needed, which fits from 1 on, or None if either is lacking."""
        if not self.needed or self.available is None:
            return None
        return self.available / self.needed

    @property
    def fails(self) -> bool:
        """Return whether less is available than is needed. An unknown margin does not fail."""
        return self.ratio is not None and self.ratio < 1 - 1e-9


class Stop(NamedTuple):
    """A stop holds the calculated energy, times and angle, and the rate and life they allow."""

    energy_j: float
    braking_time_s: float
    total_time_s: float | None
    angle_deg: float | None  # ±15%
    allowed_per_minute: float | None
    life_stops: int | None  # until replacement or readjustment


class Sizing(NamedTuple):
    """A sizing is the result of checking one model against one job."""

    device: Device
    purpose: Purpose
    worse: Stop | None  # None where the load overcomes the torque, and for a tooth clutch
    lifting: Stop | None  # for a gravity load
    life_cycles: int | None  # up and down
    margins: tuple[Margin, ...]
    objection: str  # why it does not fit, if no margin says so

    @property
    def fits(self) -> bool:
        """Return whether there is no objection, and no margin fails."""
        return not self.objection and not any(margin.fails for margin in self.margins)


def motor_torque_nm(power_kw: float, speed_rpm: float, efficiency: float = 1.0) -> float:
    """Return the torque that a motor of this power gives on a shaft at this speed."""
    return 1000 * power_kw * efficiency / (speed_rpm * physics.RAD_S_PER_RPM)


def inertia_at_brake_kgm2(inertia_kgm2: float, its_rpm: float, brake_rpm: float) -> float:
    """Return an inertia that turns at `its_rpm` as the brake's shaft feels it through a gear."""
    return inertia_kgm2 * (its_rpm / brake_rpm) ** 2


def check(device: Device, torque_nm: float, job: Job) -> Sizing:
    """Return the stops and margins of a device that does this job with `torque_nm`."""
    inertia_kgm2 = job.inertia_kgm2 + (device.rotor_inertia_kgm2 or 0.0)
    brake = Brake(
        device.model,
        device,
        Coil(),
        torque_nm,
        inertia_kgm2,
        job.speed_rpm,
        job.load_torque_nm,
        job.load,
        switching=job.switching,
    )
    slips = device.kind != "tooth_clutch"
    purpose = job.purpose or ("holding" if device.use == "holding" or not slips else "braking")
    objection, worse, lifting, life_cycles = "", None, None, None
    if torque_nm + brake.helping_torque_nm(-1) <= 0:
        objection = "the load overcomes its torque"
    elif job.load == "gravity" and device.kind == "brake" and brake.closes_when_on:
        objection = "it would drop the load when its power fails"
    elif purpose == "braking" and (device.use == "holding" or not slips):
        objection = "it is made for holding, not for routine stops"
    if slips and torque_nm + brake.helping_torque_nm(-1) > 0:
        worse = _stop(brake, -job.speed_rpm, job.relay_delay_s)
        if job.load == "gravity" and device.kind == "brake":
            lifting = _stop(brake, job.speed_rpm, job.relay_delay_s)
            life_cycles = _count(device.total_energy_j, worse.energy_j + lifting.energy_j)
    margins = [
        Margin("torque", "N·m", _required_torque_nm(brake, job, purpose), torque_nm),
        Margin("speed", "rpm", job.speed_rpm, device.max_rpm),
    ]
    if worse is not None:
        margins.append(Margin("energy of one stop", "J", worse.energy_j, device.stop_limit_j))
        wishes = (
            Margin("stops a minute", "", job.per_minute, worse.allowed_per_minute),
            Margin("stops in its life", "", job.life_stops, worse.life_stops),
        )
        margins += [margin for margin in wishes if margin.needed]
        if job.stop_within_s:
            margins.append(Margin("braking time", "s", worse.braking_time_s, job.stop_within_s))
    return Sizing(device, purpose, worse, lifting, life_cycles, tuple(margins), objection)


def _required_torque_nm(brake: Brake, job: Job, purpose: Purpose) -> float:
    helping_nm = brake.helping_torque_nm(-1)
    needs_nm = [job.motor_torque_nm or 0.0]
    if purpose == "holding" or helping_nm < 0:
        needs_nm.append(job.load_torque_nm)
    if job.stop_within_s:
        # While it rises the torque is half there. Less time than that fails on its own margin.
        time_s = max(job.stop_within_s - brake.torque_rise_s / 2, job.stop_within_s / 2)
        needs_nm.append(
            brake.inertia_kgm2 * job.speed_rpm * physics.RAD_S_PER_RPM / time_s - helping_nm
        )
    return job.safety_factor * max(needs_nm)


def _stop(brake: Brake, speed_rpm: float, relay_delay_s: float) -> Stop:
    device, rpm, rise_s = brake.device, abs(speed_rpm), brake.torque_rise_s
    energy_j, time_s = brake.stop_energy_j(speed_rpm), brake.braking_time_s(speed_rpm)
    at_speed_s = time_s / 2 + (rise_s if brake.closes_when_on else 0.0)
    momentum = brake.inertia_kgm2 * rpm * physics.RAD_S_PER_RPM
    rising_s = math.sqrt(2 * momentum * rise_s / (0.8 * brake.torque_nm))
    if time_s < rising_s <= rise_s and brake.load_torque_nm <= _SMALL_LOAD_SHARE * brake.torque_nm:
        time_s, at_speed_s = rising_s, 2 * rising_s / 3
    delay_s = None if brake.engage_s is None else relay_delay_s + brake.engage_s
    return Stop(
        energy_j,
        time_s,
        None if delay_s is None else delay_s + time_s,
        None if delay_s is None else 6 * rpm * (delay_s + at_speed_s),
        duty.allowed_per_minute(device, energy_j),
        _count(device.total_energy_j, energy_j),
    )


def _count(total_j: float | None, each_j: float) -> int | None:
    return int(total_j / each_j) if total_j and each_j > 1e-12 else None
