"""Find values of a brake that are valid but probably wrong, and name the likely cause."""

from collections.abc import Iterator

from brakewatch import wording
from brakewatch.config.brake_table import BrakeTable
from brakewatch_models.brake import Brake

Finding = tuple[str, str]  # a key of the brake's table, and the warning

_LONGEST_STOP_S = 60.0
_FEWEST_STOPS_IN_A_LIFE = 10
_LEAST_LOAD_OVER_ROTOR = 0.01
_MOST_LOAD_OVER_TORQUE = 0.9
_HIGHEST_MAINS_HZ = 60
_MOTOR_BRAKE_RPM = 1000
_MOST_COIL_POWER_W = 3000.0
_LEAST_COIL_POWER_W = 0.2

# Above these, no friction brake's data sheet has the value: the limit, its unit, the likely unit.
_CEILINGS = {
    **dict.fromkeys(
        ("pull_in_s", "drop_out_s", "drop_out_ac_s", "torque_rise_s", "torque_rise_ac_s"),
        (4.0, "s", "ms"),
    ),
    "air_gap_mm": (10.0, "mm", "µm"),
    "air_gap_max_mm": (20.0, "mm", "µm"),
}


def implausible_values(brake: Brake, table: BrakeTable) -> Iterator[Finding]:
    """Yield a finding for each value in the table that the brake can hardly have."""
    yield from _speed(brake)
    if brake.device.kind != "tooth_clutch":
        # A wrong load torque also spoils the stop's figures.
        yield from list(_load(brake)) or _stop(brake, table)
    yield from _coil(brake, table)
    for key, (ceiling, unit, likely_unit) in _CEILINGS.items():
        if (value := getattr(table, key)) is not None and value > ceiling:
            yield key, f"{value:g} {unit} is very large. If it is in {likely_unit}, divide by 1,000"


def _speed(brake: Brake) -> Iterator[Finding]:
    speed_rpm, max_rpm = brake.speed_rpm, brake.device.max_rpm
    is_motor_brake = brake.device.kind == "brake" and (max_rpm or 0) >= _MOTOR_BRAKE_RPM
    if max_rpm and speed_rpm > max_rpm:
        finding = f"is above the maker's limit of {max_rpm:g} rpm. Is it another shaft's speed?"
    elif speed_rpm <= brake.standstill_rpm:
        finding = (
            f"counts as standstill (thresholds.standstill_rpm is {brake.standstill_rpm:g}), so no"
            " stop would be seen. Is it in m/s, or the speed behind a gearbox?"
        )
    elif is_motor_brake and speed_rpm <= _HIGHEST_MAINS_HZ:
        finding = "is very slow for this brake. Is it in Hz, or the speed behind a gearbox?"
    else:
        return
    yield "speed_rpm", f"{speed_rpm:g} rpm {finding} Give the speed at the brake's own shaft"


def _stop(brake: Brake, table: BrakeTable) -> Iterator[Finding]:
    """Yield at most one finding, since a wrong inertia spoils every figure of a stop."""
    device, energy_j = brake.device, brake.nominal_energy_j
    given_kgm2, rotor_kgm2 = table.inertia_kgm2 or 0.0, device.rotor_inertia_kgm2 or 0.0
    time_s = brake.braking_time_s(-brake.speed_rpm)
    stop = f"one stop from {brake.speed_rpm:g} rpm takes {wording.energy(energy_j)}"
    is_too_long = time_s > _LONGEST_STOP_S
    if device.stop_limit_j and (excess := energy_j / device.stop_limit_j) > 1:
        finding = (
            f"{stop}, {wording.figure(excess)} times the brake's limit of"
            f" {wording.energy(device.stop_limit_j)}."
        )
        if table.allowable_energy_j and excess > 50 and not is_too_long:
            yield "allowable_energy_j", f"{finding} If the limit is in kJ, multiply by 1,000"
        else:
            yield "inertia_kgm2", f"{finding} {_cause_of_large_inertia(given_kgm2, excess)}"
    elif is_too_long:
        cause = _cause_of_large_inertia(given_kgm2, time_s / 2)  # few stops take over 2 s
        yield "inertia_kgm2", f"{stop} and lasts {wording.duration(time_s)}. {cause}"
    elif device.total_energy_j and device.total_energy_j < _FEWEST_STOPS_IN_A_LIFE * energy_j:
        yield (
            "total_energy_j" if table.total_energy_j else "inertia_kgm2",
            f"{stop}, and the brake's total energy is only {wording.energy(device.total_energy_j)}."
            " Give total_energy_j in J (1 MJ is 1e6 J), and inertia_kgm2 in kg·m²",
        )
    elif 0 < given_kgm2 < _LEAST_LOAD_OVER_ROTOR * rotor_kgm2:
        yield (
            "inertia_kgm2",
            f"{given_kgm2:g} kg·m² is under 1% of the inertia of the brake's own rotor, so almost"
            " no wear would be booked. Is the motor's inertia missing, or was a unit converted"
            " twice? `brakewatch inertia` calculates the value",
        )


def _cause_of_large_inertia(given_kgm2: float, excess: float) -> str:
    if excess > 30:
        return (
            f"If {given_kgm2:g} is in kg·cm², write {given_kgm2 / 1e4:g}. If it is the inertia"
            " behind a gearbox, divide it by the square of the gear ratio"
        )
    return (
        "If the value is a GD², divide it by 4. If it is the inertia behind a gearbox, divide it"
        " by the square of the gear ratio. If it is right, check the brake with `brakewatch size`"
    )


def _load(brake: Brake) -> Iterator[Finding]:
    hindering_share = -brake.helping_torque_nm(-brake.speed_rpm) / brake.shaft_torque_nm
    if hindering_share > _MOST_LOAD_OVER_TORQUE:
        finding = f"is {wording.percent(hindering_share)} of the rated torque: there is no reserve"
    elif brake.load_torque_nm > 5 * brake.shaft_torque_nm:
        finding = "is over five times the rated torque, so little wear would be booked"
    else:
        return
    yield (
        "load_torque_nm",
        f"{brake.load_torque_nm:g} N·m {finding}. If it is the torque behind a gearbox, divide it"
        " by the gear ratio",
    )


def _coil(brake: Brake, table: BrakeTable) -> Iterator[Finding]:
    coil = brake.coil
    if not (coil.voltage_v and coil.rated_current_a):
        return
    power_w = coil.voltage_v * coil.rated_current_a
    finding = f"the coil would take {wording.figure(power_w, 'W')} at {coil.voltage_v:g} V."
    if table.current_a and power_w > _MOST_COIL_POWER_W:
        yield "current_a", f"{finding} If the current is in mA, divide by 1,000"
    elif table.resistance_ohm and power_w > _MOST_COIL_POWER_W:
        yield "resistance_ohm", f"{finding} If the resistance is in kΩ, multiply by 1,000"
    elif table.power_w and power_w < _LEAST_COIL_POWER_W:
        yield "power_w", f"{finding} If the power is in kW, multiply by 1,000"
