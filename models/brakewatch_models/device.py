"""Hold a maker's parameters for one brake or clutch. None means that it is not known."""

from dataclasses import dataclass, replace
from typing import Literal

Kind = Literal["brake", "clutch", "tooth_clutch"]
Actuation = Literal["spring", "power_on"]
Use = Literal["braking", "holding", "both"]
EnergyEnd = Literal["life", "air_gap"]
InsulationClass = Literal["A", "E", "B", "F", "H"]

INSULATION_LIMIT_C = {"A": 105.0, "E": 120.0, "B": 130.0, "F": 155.0, "H": 180.0}
SHAFT_MOUNTED_POWER_SHARE = 0.8  # Miki Pulley's rule
MIKI_PULLEY = "Miki Pulley"


@dataclass(frozen=True, slots=True)
class Device:
    """A device holds the catalogue's ratings, times and wear limits for one model."""

    model: str = "custom"
    maker: str | None = None
    kind: Kind = "brake"
    actuation: Actuation = "spring"
    use: Use | None = None
    torque_nm: float | None = None
    max_rpm: float | None = None
    rotor_inertia_kgm2: float | None = None
    allowable_energy_j: float | None = None
    allowable_power_w: float | None = None
    transition_per_h: float | None = None
    total_energy_j: float | None = None
    total_energy_ends: EnergyEnd | None = None
    pull_in_s: float | None = None
    drop_out_s: float | None = None
    drop_out_ac_s: float | None = None
    torque_rise_s: float | None = None
    torque_rise_ac_s: float | None = None
    max_energized_share: float | None = None
    insulation_class: InsulationClass | None = None
    air_gap_mm: float | None = None
    air_gap_max_mm: float | None = None
    rotor_new_mm: float | None = None
    rotor_min_mm: float | None = None
    notch_nm: float | None = None
    micro_switch: bool | None = None
    engage_rpm_nf: float | None = None
    engage_rpm_ns: float | None = None
    engage_rpm_saw: float | None = None
    standstill_only: bool | None = None
    hand_lever: bool | None = None

    @property
    def stop_limit_j(self) -> float | None:
        """Return the energy allowed for one stop, E_bal, or None if it is unknown.

        A minute of the allowable power serves where no energy is published.
        """
        if self.allowable_energy_j is None and self.allowable_power_w is not None:
            return 60 * self.allowable_power_w
        return self.allowable_energy_j

    @property
    def allows_no_stop(self) -> bool:
        """Return whether it is rated for standstill only, with no energy given for a stop."""
        return bool(self.standstill_only) and self.stop_limit_j is None

    @property
    def adjustable(self) -> bool:
        """Return whether the rated total energy ends in an air gap adjustment, not a new brake."""
        return self.total_energy_ends == "air_gap"

    def mounted_on_shaft(self) -> "Device":
        """Return this power-on type as it is rated on a shaft, where no wall takes its heat."""
        power_w = self.allowable_power_w
        return replace(self, allowable_power_w=power_w and SHAFT_MOUNTED_POWER_SHARE * power_w)


@dataclass(frozen=True, slots=True)
class Coil:
    """A coil is one winding at 20 °C. After a boost, its supply drops to the holding values."""

    voltage_v: float | None = None
    power_w: float | None = None
    current_a: float | None = None
    resistance_ohm: float | None = None
    boost_s: float | None = None
    hold_voltage_v: float | None = None
    hold_current_a: float | None = None

    @property
    def rated_current_a(self) -> float | None:
        """Return the published current, or else the one that Ohm's law or the power gives."""
        if self.current_a is not None or self.voltage_v is None:
            return self.current_a
        if self.resistance_ohm is not None:
            return self.voltage_v / self.resistance_ohm
        return None if self.power_w is None else self.power_w / self.voltage_v

    @property
    def cold_resistance_ohm(self) -> float | None:
        """Return the published resistance at 20 °C, or else voltage over rated current."""
        if self.resistance_ohm is None and self.voltage_v and self.rated_current_a:
            return self.voltage_v / self.rated_current_a
        return self.resistance_ohm

    @property
    def expected_voltage_v(self) -> float | None:
        """Return the voltage of a coil that is on, once any boost is over."""
        return self.hold_voltage_v or self.voltage_v

    @property
    def expected_current_a(self) -> float | None:
        """Return the current of a cold coil that is on, once any boost is over."""
        if self.hold_current_a is not None:
            return self.hold_current_a
        if self.hold_voltage_v and self.cold_resistance_ohm:
            return self.hold_voltage_v / self.cold_resistance_ohm
        return self.rated_current_a
