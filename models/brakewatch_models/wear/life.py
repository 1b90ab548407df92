"""One brake's totals, heat, service record and forecast."""

from brakewatch_models.brake import Brake
from brakewatch_models.clock import DAY_S, Clock, iso_day
from brakewatch_models.commands import Maintain
from brakewatch_models.events import Booking, Method, ServiceEntry, Tally, Work
from brakewatch_models.measurements.measurement import (
    HeldTorque,
    Measurement,
    PullIn,
    PullInInstruments,
    SensedGap,
)
from brakewatch_models.saved import Memory, Saved, SavedTest
from brakewatch_models.status import Forecast
from brakewatch_models.wear.entry_drafts import Tallies, draft_entry, energy_before_and_after_j
from brakewatch_models.wear.gap.forecast import with_air_gap
from brakewatch_models.wear.gap.measured_gap import MeasuredGap
from brakewatch_models.wear.heat import Heat
from brakewatch_models.wear.proof import last_proof
from brakewatch_models.wear.remaining import wear_model
from brakewatch_models.wear.service_record import Interval, read_fitted_brake
from brakewatch_models.wear.settings import Settings, describe_changes, suggested_factor
from brakewatch_models.wear.usage import Usage

_FORECAST_KEEPS_S = 60.0
_CHANGES_ENERGY = (Work.CORRECTED, Work.ACCEPTED, Work.UNDO)


class Life:
    """What the bookings and the service record add up to."""

    def __init__(self, brake: Brake, clock: Clock, saved: Saved, saved_at_s: float) -> None:
        self._brake = brake
        self._clock = clock
        self.lifetime = saved.lifetime
        self.margins = saved.margins
        self.record = saved.service_record
        self.last_stop = saved.last_stop
        self.usage = Usage(saved.memory.usage, self.lifetime.energy_j, brake.nominal_energy_j)
        self.heat = Heat(brake, saved.memory.heat, saved_at_s)
        if (stop := self.last_stop) is not None:
            stop_s = min(saved_at_s, saved_at_s - (saved.memory.unix_s - stop.unix_s))
            self.heat.assume_cause(stop.energy_j, stop_s, self.lifetime.energy_j)
        self.gap = MeasuredGap(brake, saved.memory.gap)
        self.brake_test = saved.memory.brake_test
        self._forecast: Forecast | None = None
        self._forecast_s = 0.0
        self._read_record()

    @property
    def typical_stop_j(self) -> float:
        """Return the mean energy of the recent stops, or the nominal one before the first."""
        return self.usage.recent.mean_stop_j

    @property
    def booked(self) -> Tally:
        """Return all that has been booked, before any correction."""
        return Tally(self.lifetime, self.margins)

    @property
    def days_without_gap_reading(self) -> float:
        """Return the time since the air gap was last measured or set."""
        return self._clock.elapsed_s(self._fitted_brake.gap_checked_age_s) / DAY_S

    @property
    def gap_interval(self) -> Interval:
        """Return what the record holds since the air gap was last set."""
        return self._fitted_brake.intervals[-1]

    def add(self, booking: Booking, ago_s: float) -> None:
        """Add a booking whose heat arose within the last `ago_s`."""
        if booking.stops and booking.operations == 1:
            self.last_stop = booking
        self.lifetime = self.lifetime.plus(booking.totals)
        self.margins = self.margins.plus(booking.margins)
        self.usage.add(booking, self._clock.age_s, self.lifetime.energy_j)
        self.heat.add(booking, self._clock.now_s, ago_s, self.lifetime.energy_j)
        self._follow_totals()

    def measure(self, measurement: Measurement) -> None:
        """Take a release time, the sensor's gap or a brake test."""
        age_s, gap_before = self._clock.age_s, self.gap.saved
        match measurement:
            case PullIn():
                self.gap.add_release(measurement, self.lifetime.operations, age_s)
            case PullInInstruments():
                self.gap.note_instruments(measurement)
            case SensedGap(gap_mm):
                self.gap.add_sensed(gap_mm, self.lifetime.operations, age_s)
            case HeldTorque(torque_nm):
                self.brake_test = SavedTest(age_s, self._clock.unix_s, round(torque_nm, 3))
                self.last_proof = last_proof(self.record, self.brake_test)
        if self.gap.saved is not gap_before:
            self._follow_gap()

    def draft(self, command: Maintain, user: str, tallies: Tallies) -> ServiceEntry:
        """Return the entry for a command, and change nothing. Raises InputError for a bad one."""
        device = self._brake.device
        return draft_entry(command, user, device, self.record, self._clock, self.booked, tallies)

    def draft_change(self, memory: Memory, new: Settings) -> ServiceEntry:
        """Return the entry for a change of configuration, with the correction that it suggests."""
        old = memory.settings
        clock, model, note = self._clock, self._brake.device.model, describe_changes(old, new)
        entry = ServiceEntry(
            len(self.record) + 1, clock.unix_s, Work.RECONFIGURED, "", note, self.lifetime,
            clock.age_s, model, margins=self.margins,
        )  # fmt: skip
        fitted_j = self._fitted_brake.fitted_at.totals.energy_j
        changes = (it for it in reversed(self.record) if it.work is Work.RECONFIGURED)
        last = next((it for it in changes if it.lifetime.energy_j > fitted_j), None)
        factor = suggested_factor(self._brake, old, new)
        if factor == 1 or self.lifetime.energy_j <= (last.lifetime.energy_j if last else fitted_j):
            return entry
        # The energy of such stops did not follow from the configured inertia.
        by_angle = self.last_stop is not None and self.last_stop.method is Method.DRIVE_ASSISTED
        return entry._replace(
            factor=None if by_angle or memory.stops.inertias_kgm2 else factor,
            from_unix_s=None if last is None else last.unix_s,
            to_unix_s=clock.unix_s,
        )

    def enter(self, entry: ServiceEntry) -> ServiceEntry:
        """Add a drafted entry to the service record, and return it with its effect."""
        before_j, after_j = energy_before_and_after_j(self.record, entry, self.booked)
        if entry.work in _CHANGES_ENERGY and before_j != after_j:
            entry = entry._replace(energy_before_j=before_j, energy_after_j=after_j)
        before, self.record = self._fitted_brake, (*self.record, entry)
        self._read_record()
        self.heat.recount(before.factor, self._fitted_brake.factor, self._clock.now_s)
        return entry

    def forecast(self) -> Forecast:
        """Return what is left until the next work, and when that will be due."""
        now_s = self._clock.now_s
        if self._forecast is None or now_s - self._forecast_s > _FORECAST_KEEPS_S:
            self._forecast, self._forecast_s = self._make_forecast(), now_s
        return self._forecast

    def _read_record(self) -> None:
        self._fitted_brake = read_fitted_brake(self.record)
        self.corrections = self._fitted_brake.corrections
        self._model = wear_model(self._brake.device, self._fitted_brake)
        self.gap.read_record(self.record)
        self.last_proof = last_proof(self.record, self.brake_test)
        self._follow_totals()

    def _follow_totals(self) -> None:
        self.fitted, (below_j, above_j), _ = self._fitted_brake.since_fitting(self.booked)
        self.usage.update_means(self.corrections)
        self.energy_low_j = max(0.0, self.fitted.energy_j - max(0.0, below_j))
        self.energy_high_j = self.fitted.energy_j + max(0.0, above_j)
        self._follow_gap()

    def _follow_gap(self) -> None:
        measured = self.gap.estimate(self.lifetime.operations)
        self.remaining = self._model.at(self.corrections.energy_j(self.lifetime.energy_j), measured)
        self._forecast = None

    def _make_forecast(self) -> Forecast:
        remaining, stop_j = self.remaining, self.typical_stop_j
        remaining_j = remaining.remaining_energy_j
        per_day_j = self.usage.energy_per_day_j(
            self._clock, self.corrections, self.lifetime.energy_j
        )
        due_date = None
        if remaining_j is not None and per_day_j is not None:
            due_date = iso_day(self._clock.unix_s + DAY_S * remaining_j / per_day_j)
        by_energy = Forecast(
            remaining.due_action,
            remaining.remaining_ratio,
            remaining_j,
            int(remaining_j / stop_j) if remaining_j is not None and stop_j > 1e-6 else None,
            due_date,
            per_day_j,
            remaining.air_gap_mm,
            remaining.rotor_mm,
            remaining.adjustments_left,
            remaining.needs_reading,
        )
        return with_air_gap(by_energy, remaining, self._clock, self.lifetime.operations, stop_j)
