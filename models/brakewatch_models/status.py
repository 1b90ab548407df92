"""Describe what is known of a brake at one moment. None means unknown.

Parts that did not change stay the same objects, so that an output can skip them with `is`.
"""

from collections.abc import Mapping
from enum import StrEnum
from types import MappingProxyType
from typing import NamedTuple

from brakewatch_models.alarms import Health
from brakewatch_models.brake import Brake
from brakewatch_models.clock import iso_day
from brakewatch_models.events import AlarmState, Booking, Totals
from brakewatch_models.signals import Sample, Signal


class State(StrEnum):
    """A brake's published state is released, engaged or, without a usable signal, unknown."""

    UNKNOWN = "unknown"
    RELEASED = "released"
    ENGAGED = "engaged"


class DueAction(StrEnum):
    """This is the work that a brake will need next."""

    REPLACE = "replace"
    ADJUST_GAP = "adjust_gap"


class GapSource(StrEnum):
    """This is where the published air gap comes from."""

    READING = "reading"
    ENERGY = "energy"
    TIMING = "timing"
    SENSOR = "sensor"


class Forecast(NamedTuple):
    """A forecast says how much wear is left until `due_action`, and when that will be."""

    due_action: DueAction | None = None
    remaining_ratio: float | None = None
    remaining_energy_j: float | None = None
    remaining_stops: int | None = None
    due_date: str | None = None  # ISO 8601, UTC
    energy_per_day_j: float | None = None
    air_gap_mm: float | None = None
    rotor_mm: float | None = None
    adjustments_left: int | None = None
    needs_reading: bool = False  # a gap reading would make the forecast known
    air_gap_low_mm: float | None = None  # the range of `air_gap_mm`
    air_gap_high_mm: float | None = None
    air_gap_from: GapSource | None = None
    air_gap_by_energy_mm: float | None = None  # `air_gap_mm` is the larger of these two
    air_gap_by_timing_mm: float | None = None
    air_gap_note: str | None = None  # why timing gives no gap, or how the estimates disagree
    wear_unexplained: bool | None = None  # the gap has grown more than the booked energy explains


class ProofSource(StrEnum):
    """A brake test was seen in the motor's torque, or recorded by a person."""

    MOTOR_TORQUE = "motor_torque"
    SERVICE_RECORD = "service_record"


class Proof(NamedTuple):
    """A proof is the last brake test that the fitted brake held. Without one, all is None."""

    unix_s: float | None = None
    torque_nm: float | None = None
    source: ProofSource | None = None

    @property
    def date(self) -> str | None:
        """Return the day of the test, in ISO 8601 and UTC."""
        return None if self.unix_s is None else iso_day(self.unix_s)


class SignalTiming(NamedTuple):
    """This says how late one signal is. None has not been learned yet, or does not apply."""

    filter_s: float | None = None  # the time constant
    delay_s: float | None = None
    update_period_s: float | None = None  # the poll, if every sample brings a new value
    zero_offset: float | None = None  # in the signal's unit
    given: tuple[str, ...] = ()  # those of the above that the configuration states


class BrakeStatus(NamedTuple):
    """A status is an immutable snapshot of one brake: its state, totals, forecast and alarms."""

    brake: Brake
    unix_s: float
    state: State
    health: Health
    ok_to_start: bool | None  # None: nothing blocks a start, but nothing has been read either
    fitted: Totals  # since this brake was fitted
    lifetime: Totals  # across replacements; never falls
    forecast: Forecast
    duty_ratio: float | None
    stops_per_minute: float | None
    allowed_per_minute: float | None
    cooldown_remaining_s: float
    unsupervised_s: float  # time without signal, the daemon's own downtime included
    alarms: tuple[AlarmState, ...]  # those that are active, unacknowledged or shelved
    sample: Sample  # the latest; a lost signal is None
    sample_unix_s: float | None
    last_stop: Booking | None
    energy_low_j: float | None = None  # the range of `fitted.energy_j`
    energy_high_j: float | None = None
    signal_timing: Mapping[Signal, SignalTiming] = MappingProxyType({})
    identified_inertia_kgm2: float | None = None  # from `motor_torque`, with the brake's own
    last_proof: Proof = Proof()
    held_operations: int = 0  # that the PLC counted, and a person must accept or reject
