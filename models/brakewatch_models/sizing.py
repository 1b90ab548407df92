"""Check by its maker's selection procedure whether a model suits a job, and by what margin.

NIKA counts half of the torque's rise as braking time, and Miki Pulley does not. Other makers'
models are checked in NIKA's way, which asks for more torque.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from brakewatch_models import catalog, duty, physics
from brakewatch_models.brake import Brake, Load, Switching, Teeth
from brakewatch_models.device import MIKI_PULLEY, Coil, Device

Purpose = Literal["braking", "holding"]

_SMALL_LOAD_SHARE = 0.25  # of the torque; the makers say only "small", and show it for a fifth
_ORDINARY_RPM = 1800  # of a four-pole motor at 60 Hz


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
    total_within_s: float | None = None  # for the delays plus the braking time
    engage_rpm: float | None = None  # the slip speed at which it closes, if not `speed_rpm`
    to_speed_rpm: float | None = None  # a clutch takes its load from `speed_rpm` to this speed
    teeth: Teeth | None = None

    @property
    def slip_rpm(self) -> float:
        """Return the difference in speed between the two sides when the device closes."""
        if self.engage_rpm is not None:
            return self.engage_rpm
        return abs(self.speed_rpm - (self.to_speed_rpm or 0.0))


class Margin(NamedTuple):
    """A margin compares what a job needs of one quantity with what is available."""

    name: str
    unit: str
    needed: float | None
    available: float | None  # None where no limit is known
    missing: str = ""  # the value for want of which this check leaves the result open
    note: str = ""  # why a check that could not be made does not leave it open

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
    worse: Stop | None  # None where the load overcomes the torque, or nothing slips
    lifting: Stop | None  # for a gravity load
    life_cycles: int | None  # up and down
    margins: tuple[Margin, ...]
    objection: str  # why it does not fit, if no margin says so

    @property
    def fits(self) -> bool:
        """Return whether it does not fail, and every deciding check could be made."""
        return not (self.fails or self.missing)

    @property
    def fails(self) -> bool:
        """Return whether there is an objection, or a margin fails."""
        return bool(self.objection) or any(margin.fails for margin in self.margins)

    @property
    def missing(self) -> tuple[str, ...]:
        """Return the values that a deciding check needs, and that are not known."""
        return tuple(margin.missing for margin in self.margins if margin.missing)


def motor_torque_nm(power_kw: float, speed_rpm: float, efficiency: float = 1.0) -> float:
    """Return the torque that a motor of this power gives on a shaft at this speed."""
    return 1000 * power_kw * efficiency / (speed_rpm * physics.RAD_S_PER_RPM)


def inertia_at_brake_kgm2(inertia_kgm2: float, its_rpm: float, brake_rpm: float) -> float:
    """Return an inertia that turns at `its_rpm` as the brake's shaft feels it through a gear."""
    return inertia_kgm2 * (its_rpm / brake_rpm) ** 2


def check(device: Device, torque_nm: float, job: Job) -> Sizing:
    """Return the stops and margins of a device that does this job with `torque_nm`."""
    brake = Brake(
        device.model,
        device,
        Coil(),
        torque_nm,
        job.inertia_kgm2 + (device.rotor_inertia_kgm2 or 0.0),
        job.speed_rpm,
        job.load_torque_nm,
        job.load,
        switching=job.switching,
        teeth=job.teeth,
    )
    has_lining = device.kind != "tooth_clutch"
    is_for_stops = has_lining and device.use != "holding"
    purpose = job.purpose or ("braking" if is_for_stops else "holding")
    objection = ""
    overcomes_load = torque_nm + brake.helping_torque_nm(-1) > 0
    if not overcomes_load:
        objection = "the load overcomes its torque"
    elif job.load == "gravity" and device.kind == "brake" and brake.closes_when_on:
        objection = "it would drop the load when its power fails"
    elif device.allows_no_stop and job.slip_rpm:
        objection = "it is rated for standstill only, and for no stop at speed"
    elif purpose == "braking" and not is_for_stops:
        objection = "it is made for holding, not for routine stops"
    margins = [
        Margin("torque", "N·m", _required_torque_nm(brake, job, purpose), torque_nm),
        _speed_margin(device, job),
    ]
    worse = lifting = life_cycles = None
    if not has_lining:
        margins.append(_engaging_margin(brake, job))
    elif overcomes_load and job.slip_rpm:
        worse = _stop(brake, job, _least_help_nm(brake, job))
        margins += _stop_margins(device, job, worse)
        if job.load == "gravity" and device.kind == "brake":
            lifting = _stop(brake, job, job.load_torque_nm)
            life_cycles = _count(device.total_energy_j, worse.energy_j + lifting.energy_j)
    if job.total_within_s and overcomes_load:
        total_s = worse.total_time_s if worse else _delay_s(brake, job)
        missing = "switching time" if total_s is None else ""
        margins.append(Margin("total time", "s", total_s, job.total_within_s, missing))
    return Sizing(device, purpose, worse, lifting, life_cycles, tuple(margins), objection)


def _least_help_nm(brake: Brake, job: Job) -> float:
    """Return the load torque in the worse direction. Friction helps a clutch to slow its load."""
    slows = job.to_speed_rpm is not None and job.to_speed_rpm < job.speed_rpm
    return job.load_torque_nm if slows and job.load == "friction" else brake.helping_torque_nm(-1)


def _required_torque_nm(brake: Brake, job: Job, purpose: Purpose) -> float:
    needs_nm = [job.motor_torque_nm or 0.0]
    if purpose == "holding" or brake.helping_torque_nm(-1) < 0:
        needs_nm.append(job.load_torque_nm)
    if job.stop_within_s:
        # Miki Pulley finds the torque before there is a model, and so from the load alone.
        inertia_kgm2, time_s = job.inertia_kgm2, job.stop_within_s
        if brake.device.maker != MIKI_PULLEY:
            # Less time than half the rise fails on its own margin.
            inertia_kgm2 = brake.inertia_kgm2
            time_s = max(time_s - brake.torque_rise_s / 2, time_s / 2)
        momentum = inertia_kgm2 * job.slip_rpm * physics.RAD_S_PER_RPM
        needs_nm.append(momentum / time_s - _least_help_nm(brake, job))
    return job.safety_factor * max(needs_nm)


def _delay_s(brake: Brake, job: Job) -> float | None:
    """Return the time from the command until torque begins, or None if it is unknown."""
    return None if brake.engage_s is None else job.relay_delay_s + brake.engage_s


def _stop(brake: Brake, job: Job, helping_nm: float) -> Stop:
    device, rpm, rise_s = brake.device, job.slip_rpm, brake.torque_rise_s
    energy_j = physics.stop_energy_j(brake.inertia_kgm2, rpm, brake.torque_nm, helping_nm)
    time_s = physics.braking_time_s(brake.inertia_kgm2, rpm, brake.torque_nm, helping_nm)
    momentum = brake.inertia_kgm2 * rpm * physics.RAD_S_PER_RPM
    rising_s = math.sqrt(2 * momentum * rise_s / (0.8 * brake.torque_nm))
    # `at_speed_s` is the time in which the full speed would turn the shaft as far.
    if device.maker != MIKI_PULLEY:
        time_s, at_speed_s = time_s + rise_s / 2, time_s / 2 + rise_s / 2
    elif time_s < rising_s <= rise_s and job.load_torque_nm <= _SMALL_LOAD_SHARE * brake.torque_nm:
        time_s, at_speed_s = rising_s, 2 * rising_s / 3
    else:
        at_speed_s = time_s / 2 + (rise_s if brake.closes_when_on else 0.0)
    delay_s = _delay_s(brake, job)
    return Stop(
        energy_j,
        time_s,
        None if delay_s is None else delay_s + time_s,
        None if delay_s is None else 6 * rpm * (delay_s + at_speed_s),
        0.0 if device.allows_no_stop else duty.allowed_per_minute(device, energy_j),
        _count(device.total_energy_j, energy_j),
    )


def _speed_margin(device: Device, job: Job) -> Margin:
    top_rpm = max(job.speed_rpm, job.to_speed_rpm or 0.0)
    margin = Margin("speed", "rpm", top_rpm, device.max_rpm)
    if device.max_rpm:
        return margin
    if top_rpm > _ORDINARY_RPM:
        return margin._replace(missing="top speed")
    return margin._replace(note=f"no top speed is known; up to {_ORDINARY_RPM:,} rpm is accepted")


def _engaging_margin(brake: Brake, job: Job) -> Margin:
    device = brake.device
    margin = Margin("engaging speed", "rpm", job.slip_rpm, brake.engage_limit_rpm)
    limits_rpm = (device.engage_rpm_nf, device.engage_rpm_ns, device.engage_rpm_saw)
    if job.slip_rpm and margin.available is None:
        return margin._replace(missing="engaging speed")
    suits_all_teeth = job.slip_rpm <= min(filter(None, limits_rpm), default=0.0)
    if job.teeth or suits_all_teeth or margin.fails:
        return margin
    return margin._replace(available=None, missing="tooth shape")


def _stop_margins(device: Device, job: Job, stop: Stop) -> Iterator[Margin]:
    yield _energy_margin(device, stop.energy_j)
    if job.per_minute:
        missing = "allowable power" if stop.allowed_per_minute is None else ""
        yield Margin("stops a minute", "", job.per_minute, stop.allowed_per_minute, missing)
    if job.life_stops:
        missing = "" if device.total_energy_j else "total energy"
        yield Margin("stops in its life", "", job.life_stops, stop.life_stops, missing)
    if job.stop_within_s:
        yield Margin("braking time", "s", stop.braking_time_s, job.stop_within_s)


def _energy_margin(device: Device, energy_j: float) -> Margin:
    """Accept an unknown limit only where a smaller model of the same type takes this energy."""
    margin = Margin("energy of one stop", "J", energy_j, device.stop_limit_j)
    if device.allows_no_stop:
        return margin._replace(available=0.0)
    if device.stop_limit_j or not energy_j:
        return margin
    for other in catalog.devices().values():
        if (
            _type(other) == _type(device)
            and (other.torque_nm or math.inf) <= (device.torque_nm or 0.0)
            and energy_j <= (other.stop_limit_j or 0.0)
        ):
            note = f"the smaller {other.model} takes {other.stop_limit_j:,.0f} J"
            return margin._replace(note=f"no limit is known, but {note}")
    return margin._replace(missing="allowable energy")


def _type(device: Device) -> tuple[object, ...]:
    return device.maker, device.kind, device.actuation, device.use, device.standstill_only


def _count(total_j: float | None, each_j: float) -> int | None:
    return int(total_j / each_j) if total_j and each_j > 1e-12 else None
