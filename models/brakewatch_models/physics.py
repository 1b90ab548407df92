"""Compute the makers' formulas. `helping_nm` is the load torque, negative if it hinders a stop."""

import math

RAD_S_PER_RPM = 2 * math.pi / 60
COPPER_PER_K = 0.00393


def kinetic_energy_j(inertia_kgm2: float, speed_rpm: float) -> float:
    """Return the energy of an inertia that turns at this speed, J·ω²/2."""
    return 0.5 * inertia_kgm2 * (speed_rpm * RAD_S_PER_RPM) ** 2


def stop_energy_j(
    inertia_kgm2: float, speed_rpm: float, torque_nm: float, helping_nm: float
) -> float:
    """Return a stop's friction energy, J·n²/182 · T/(T ± T_l), with the unrounded constant."""
    return kinetic_energy_j(inertia_kgm2, speed_rpm) * torque_nm / (torque_nm + helping_nm)


def braking_time_s(
    inertia_kgm2: float, speed_rpm: float, torque_nm: float, helping_nm: float
) -> float:
    """Return the time from this speed to standstill at constant torque, J·ω/(T ± T_l)."""
    return inertia_kgm2 * abs(speed_rpm) * RAD_S_PER_RPM / (torque_nm + helping_nm)


def slip_energy_j(torque_nm: float, speed_rpm: float, duration_s: float) -> float:
    """Return the friction energy of slipping at a constant torque and speed for this long."""
    return torque_nm * abs(speed_rpm) * RAD_S_PER_RPM * duration_s


def coil_temperature_c(resistance_ohm: float, cold_resistance_ohm: float) -> float:
    """Return a copper winding's temperature from its resistance now and at 20 °C."""
    return 20 + (resistance_ohm / cold_resistance_ohm - 1) / COPPER_PER_K
