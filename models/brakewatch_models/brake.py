"""Describe one installed brake: its device, its load, its signals and its limits."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from brakewatch_models import physics
from brakewatch_models.device import Coil, Device
from brakewatch_models.signals import Signal
from brakewatch_models.thresholds import Thresholds

Load = Literal["friction", "gravity"]
Switching = Literal["dc", "ac"]
SpeedFrom = Literal["shaft", "drive"]
Teeth = Literal["nf", "ns", "saw"]

_AC_SIDE_FACTOR = 6.0  # the makers' rule for switching on the AC side
_FULL_RISE = 1.25  # makers give the time to 80% of the torque
_LIKELY_TIME_S, _GENEROUS_TIME_S, _GENEROUS_AC_TIME_S = 0.04, 0.4, 0.2  # where none is published
_DRIVE_CREEP_SHARE = 0.12  # of `speed_rpm`: a drive runs at 2 to 3 Hz against the closed brake


@dataclass(frozen=True)
class Brake:
    """A brake holds one installation's configuration, and the values that follow from it."""

    name: str
    device: Device
    coil: Coil
    torque_nm: float  # T: the device's, less any notches
    inertia_kgm2: float  # J: the load's plus the device's own
    speed_rpm: float
    load_torque_nm: float = 0.0
    load: Load = "friction"
    signals: frozenset[Signal] = frozenset({Signal.COMMAND})
    poll_s: float = 0.02
    switching: Switching = "dc"
    teeth: Teeth | None = None
    stops_at_speed: bool | None = None
    cooldown_s: float | None = None
    thresholds: Thresholds = field(default_factory=Thresholds)
    description: str = ""
    counter_place: str = ""  # where `counter` is read, to tell it from a counter read before
    speed_from: SpeedFrom = "shaft"  # "drive" is an output frequency, which no encoder backs
    brakes_on_shaft: int = 1  # like brakes that share each stop
    # The instruments' lags. None is learned.
    speed_filter_s: float | None = None
    speed_delay_s: float | None = None
    current_filter_s: float | None = None
    delivery_delay_s: float = 0.0  # how far the newest sample of a sound source can trail
    area: str = ""  # the part of the plant that it belongs to; empty for none
    part_of: str = ""  # the clutch and brake unit that it belongs to; empty for none

    @cached_property
    def shaft_torque_nm(self) -> float:
        """Return the rated torque of all the brakes on the shaft."""
        return self.brakes_on_shaft * self.torque_nm

    @cached_property
    def closes_when_on(self) -> bool:
        """Return whether the coil closes it, as with a clutch, and not a spring."""
        return self.device.actuation == "power_on"

    @cached_property
    def standstill_rpm(self) -> float:
        """Return the speed below which the shaft counts as at rest."""
        return self.thresholds.standstill_rpm or max(10.0, 0.01 * self.speed_rpm)

    @cached_property
    def lost_after_s(self) -> float:
        """Return for how long a signal may be bad or silent before it counts as lost."""
        return max(self.thresholds.signal_lost_s, 5 * self.poll_s, 2 * self.delivery_delay_s)

    @cached_property
    def drop_out_s(self) -> float | None:
        """Return the catalogue's time for the armature to drop out, as this brake is switched."""
        return self.device.drop_out_ac_s if self.switching == "ac" else self.device.drop_out_s

    @cached_property
    def engage_s(self) -> float | None:
        """Return the catalogue's time from the command until torque begins."""
        return self.device.pull_in_s if self.closes_when_on else self.drop_out_s

    @cached_property
    def release_s(self) -> float | None:
        """Return the catalogue's time from the command until the brake is open."""
        return self.drop_out_s if self.closes_when_on else self.device.pull_in_s

    @cached_property
    def torque_rise_s(self) -> float:
        """Return the time to 80% of the torque; 0 where none is published, as it is very short."""
        ac_side_s = self.device.torque_rise_ac_s if self.switching == "ac" else None
        return ac_side_s or self.device.torque_rise_s or 0.0

    @cached_property
    def still_rpm(self) -> float:
        """Return the highest reading of the speed signal that does not show a turning shaft."""
        creep_rpm = _DRIVE_CREEP_SHARE * self.speed_rpm if self.speed_from == "drive" else 0.0
        return max(self.standstill_rpm, creep_rpm)

    @cached_property
    def likely_drop_out_s(self) -> float:
        """Return the drop-out time, or the best guess where none is published."""
        dc_side_s = self.device.drop_out_s or _LIKELY_TIME_S
        return self.drop_out_s or dc_side_s * (_AC_SIDE_FACTOR if self.switching == "ac" else 1)

    @cached_property
    def likely_engage_s(self) -> float:
        """Return the time from the command until torque begins, or the best guess."""
        return (self.engage_s or _LIKELY_TIME_S) if self.closes_when_on else self.likely_drop_out_s

    @cached_property
    def likely_release_s(self) -> float:
        """Return the time from the command until the brake is open, or the best guess."""
        return self.likely_drop_out_s if self.closes_when_on else self.release_s or _LIKELY_TIME_S

    @cached_property
    def allowed_times_s(self) -> tuple[float, float]:
        """Return the drop-out and pull-in times for rules: generous where none is published."""
        drop_out_s = self.drop_out_s
        if drop_out_s is None:
            least_s = _GENEROUS_AC_TIME_S if self.device.drop_out_s else _GENEROUS_TIME_S
            drop_out_s = max(self.likely_drop_out_s, least_s)
        return drop_out_s, self.device.pull_in_s or _GENEROUS_TIME_S

    @cached_property
    def full_rise_s(self) -> float:
        """Return the time from the onset of torque until all of it acts."""
        return _FULL_RISE * self.torque_rise_s

    @cached_property
    def rise_is_published(self) -> bool:
        """Return whether the maker gives the torque's rise for this way of switching."""
        device = self.device
        return bool(device.torque_rise_ac_s if self.switching == "ac" else device.torque_rise_s)

    @cached_property
    def position_signal(self) -> Signal:
        """Return the best witness of the armature's position that this brake has."""
        if Signal.SWITCH in self.signals:
            return Signal.SWITCH
        return Signal.COIL_CURRENT if self.has_known_current else Signal.COMMAND

    @cached_property
    def has_known_current(self) -> bool:
        """Return whether the coil current is read, and its rated value is known."""
        return Signal.COIL_CURRENT in self.signals and bool(self.coil.rated_current_a)

    @cached_property
    def sees_slip(self) -> bool:
        """Return whether a signal shows slip. Behind a closed clutch, `moving` does not."""
        by_contact = Signal.MOVING in self.signals and self.device.kind == "brake"
        return by_contact or Signal.SPEED in self.signals

    @cached_property
    def engage_limit_rpm(self) -> float | None:
        """Return a tooth clutch's engaging speed: the highest, if the teeth are not named."""
        device = self.device
        limits = {
            "nf": device.engage_rpm_nf,
            "ns": device.engage_rpm_ns,
            "saw": device.engage_rpm_saw,
        }
        if self.teeth is not None:
            return limits[self.teeth]
        return max((limit for limit in limits.values() if limit), default=None)

    def switching_limit_s(self, catalogue_s: float | None) -> float:
        """Return how long a movement with this catalogue time may take."""
        factor, margin_s = self.thresholds.switching_factor, self.thresholds.switching_margin_s
        return factor * (catalogue_s or 0.0) + margin_s

    def helping_torque_nm(self, speed_rpm: float) -> float:
        """Return the load torque, negative where it hinders: lowering, or behind a clutch."""
        hinders = self.device.kind != "brake" or (self.load == "gravity" and speed_rpm < 0)
        return -self.load_torque_nm if hinders else self.load_torque_nm

    def stop_energy_j(self, speed_rpm: float) -> float:
        """Return this brake's share of a stop from this signed speed, by the makers' formula."""
        if self.device.kind == "tooth_clutch":
            return 0.0
        helping_nm = self.helping_torque_nm(speed_rpm)
        all_j = physics.stop_energy_j(
            self.inertia_kgm2, speed_rpm, self.shaft_torque_nm, helping_nm
        )
        return all_j / self.brakes_on_shaft

    def braking_time_s(self, speed_rpm: float) -> float:
        """Return how long the rated torque takes to stop the load from this signed speed."""
        helping_nm = self.helping_torque_nm(speed_rpm)
        return physics.braking_time_s(
            self.inertia_kgm2, speed_rpm, self.shaft_torque_nm, helping_nm
        )

    @cached_property
    def nominal_energy_j(self) -> float:
        """Return the energy of a stop from the configured speed, in the worse direction."""
        return self.stop_energy_j(-self.speed_rpm)
