"""Declare every published value of a brake once, for JSON, metrics, OPC UA and the manual."""

from collections.abc import Callable
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any

from brakewatch.wording import LEARNED_TIMING
from brakewatch_models.signals import SIGNAL_TABLE, Signal
from brakewatch_models.status import BrakeStatus, SignalTiming


@dataclass(frozen=True, slots=True)
class Value:
    """This declares one published value: where a status holds it, and its name in each output."""

    path: str  # from a BrakeStatus
    key: str  # in JSON
    node: str  # in OPC UA
    type: type
    unit: str
    description: str
    metric: str = ""  # without the prefix; a name that ends in _total is a counter
    metric_scale: float = 1.0  # from `unit` to the metric's base unit
    read: Callable[[BrakeStatus], Any] = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "read", attrgetter(self.path))


# fmt: off
VALUES = (
    Value("state", "state", "State", str, "",
          "Released, engaged or unknown."),
    Value("health", "health", "Health", int, "",
          "NE 107: 0 normal, 1 failure, 2 check function, 3 out of specification, 4 maintenance.",
          "health"),
    Value("ok_to_start", "ok_to_start", "OkToStart", bool, "",
          "No active alarm advises against a start.", "ok_to_start"),
    Value("fitted.operations", "operations", "Operations", int, "",
          "Engagements since this brake was fitted."),
    Value("fitted.stops", "stops", "Stops", int, "",
          "Engagements at speed since this brake was fitted."),
    Value("fitted.estimated_stops", "estimated_stops", "EstimatedStops", int, "",
          "Those of the stops that were not seen, and were booked as estimates."),
    Value("fitted.energy_j", "energy_j", "FrictionEnergy", float, "J",
          "Friction energy booked since this brake was fitted.", "fitted_energy_joules"),
    Value("energy_low_j", "energy_low_j", "FrictionEnergyLow", float, "J",
          "The low end of the range of the energy since this brake was fitted.",
          "fitted_energy_low_joules"),
    Value("energy_high_j", "energy_high_j", "FrictionEnergyHigh", float, "J",
          "The high end of the range of the energy since this brake was fitted.",
          "fitted_energy_high_joules"),
    Value("lifetime.operations", "lifetime_operations", "LifetimeOperations", int, "",
          "Engagements across all replacements.", "operations_total"),
    Value("lifetime.stops", "lifetime_stops", "LifetimeStops", int, "",
          "Engagements at speed across all replacements.", "stops_total"),
    Value("lifetime.estimated_stops", "lifetime_estimated_stops", "LifetimeEstimatedStops", int, "",
          "Estimated stops across all replacements.", "estimated_stops_total"),
    Value("lifetime.energy_j", "lifetime_energy_j", "LifetimeFrictionEnergy", float, "J",
          "Friction energy across all replacements.", "friction_energy_joules_total"),
    Value("forecast.due_action", "due_action", "DueAction", str, "",
          "The next work: replace or adjust_gap."),
    Value("forecast.remaining_ratio", "remaining_ratio", "RemainingLife", float, "",
          "The share that is left until the next work, from 1 to 0.", "remaining_life_ratio"),
    Value("forecast.remaining_energy_j", "remaining_energy_j", "RemainingEnergy", float, "J",
          "Friction energy left until the next work.", "remaining_energy_joules"),
    Value("forecast.remaining_stops", "remaining_stops", "RemainingStops", int, "",
          "Stops of the recent mean energy left until the next work.", "remaining_stops"),
    Value("forecast.due_date", "due_date", "DueDate", str, "",
          "The day of the next work, at the rate of the last 30 days."),
    Value("forecast.energy_per_day_j", "energy_per_day_j", "EnergyPerDay", float, "J",
          "Friction energy a day over the last 30 days."),
    Value("forecast.air_gap_mm", "air_gap_mm", "AirGap", float, "mm",
          "The estimated air gap.", "air_gap_meters", 1e-3),
    Value("forecast.air_gap_low_mm", "air_gap_low_mm", "AirGapLow", float, "mm",
          "The low end of the range of the air gap.", "air_gap_low_meters", 1e-3),
    Value("forecast.air_gap_high_mm", "air_gap_high_mm", "AirGapHigh", float, "mm",
          "The high end of the range of the air gap.", "air_gap_high_meters", 1e-3),
    Value("forecast.air_gap_from", "air_gap_from", "AirGapFrom", str, "",
          "Where the air gap comes from: reading, energy, timing or sensor."),
    Value("forecast.air_gap_by_energy_mm", "air_gap_by_energy_mm", "AirGapByEnergy", float, "mm",
          "The air gap that the booked energy gives.", "air_gap_by_energy_meters", 1e-3),
    Value("forecast.air_gap_by_timing_mm", "air_gap_by_timing_mm", "AirGapByTiming", float, "mm",
          "The air gap that the release time gives.", "air_gap_by_timing_meters", 1e-3),
    Value("forecast.air_gap_note", "air_gap_note", "AirGapNote", str, "",
          "Why the release time gives no air gap, or how it disagrees with the energy."),
    Value("forecast.wear_unexplained", "wear_unexplained", "WearUnexplained", bool, "",
          "The air gap has grown more than the booked energy explains.", "wear_unexplained"),
    Value("forecast.rotor_mm", "rotor_mm", "RotorThickness", float, "mm",
          "The estimated thickness of the rotor.", "rotor_thickness_meters", 1e-3),
    Value("forecast.adjustments_left", "adjustments_left", "AdjustmentsLeft", int, "",
          "Air gap adjustments left before the rotor is worn out.", "adjustments_left"),
    Value("forecast.needs_reading", "needs_reading", "NeedsReading", bool, "",
          "The forecast is unknown until another gap reading is recorded."),
    Value("duty_ratio", "duty_ratio", "DutyRatio", float, "",
          "Thermal duty, where 1 is the maker's limit.", "duty_ratio"),
    Value("stops_per_minute", "stops_per_minute", "StopsPerMinute", float, "1/min",
          "The actual rate of stops.", "stop_rate_hertz", 1 / 60),
    Value("allowed_per_minute", "allowed_per_minute", "AllowedPerMinute", float, "1/min",
          "The rate that the maker allows for stops like the recent ones.",
          "allowed_stop_rate_hertz", 1 / 60),
    Value("cooldown_remaining_s", "cooldown_remaining_s", "CooldownRemaining", float, "s",
          "Time until the brake has cooled.", "cooldown_remaining_seconds"),
    Value("unsupervised_s", "unsupervised_s", "UnsupervisedTime", float, "s",
          "Time without signal, the daemon's downtime included.", "unsupervised_seconds_total"),
    Value("identified_inertia_kgm2", "identified_inertia_kgm2", "IdentifiedInertia", float, "kg·m²",
          "The inertia that the motor's torque shows in run-ups, with the brake's own."),
    Value("last_proof.torque_nm", "last_proof_torque_nm", "LastProofTorque", float, "N·m",
          "The torque that the brake held in its last test.", "last_proof_torque_newton_meters"),
    Value("last_proof.date", "last_proof_date", "LastProofDate", str, "",
          "The day of the last brake test."),
    Value("last_proof.source", "last_proof_from", "LastProofFrom", str, "",
          "Where the last brake test comes from: motor_torque or service_record."),
    Value("held_operations", "held_operations", "HeldOperations", int, "",
          "Operations that the PLC counted, and that wait to be accepted or rejected.",
          "held_operations"),
)
# fmt: on


def signal_timings(status: BrakeStatus) -> dict[Signal, SignalTiming]:
    """Return the timing of each of a brake's signals that has one, or that will have one."""
    return {
        signal: status.signal_timing.get(signal, SignalTiming())
        for signal in SIGNAL_TABLE
        if signal in status.brake.signals
        and (signal in status.signal_timing or signal in LEARNED_TIMING)
    }
