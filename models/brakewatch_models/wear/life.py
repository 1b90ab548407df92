"""One brake's totals, heat, service record and forecast."""

from datetime import date, timedelta

from brakewatch_models.brake import Brake
from brakewatch_models.clock import Clock
from brakewatch_models.commands import Maintain
from brakewatch_models.events import Booking, ServiceEntry, Work
from brakewatch_models.measurements.measurement import HeldTorque, Measurement, PullIn, SensedGap
from brakewatch_models.saved import Saved, SavedHeat, SavedTest
from brakewatch_models.status import Forecast
from brakewatch_models.wear.entry_checks import check_entry, entry_to_undo
from brakewatch_models.wear.gap.forecast import with_air_gap
from brakewatch_models.wear.gap.measured_gap import MeasuredGap
from brakewatch_models.wear.heat import Heat
from brakewatch_models.wear.proof import last_proof
from brakewatch_models.wear.remaining import wear_model
from brakewatch_models.wear.service_record import read_fitted_brake
from brakewatch_models.wear.usage import DAY_S, Usage

_EPOCH = date(1970, 1, 1)
_LAST_DAY = (date.max - _EPOCH).days
_FORECAST_KEEPS_S = 60.0


class Life:
    """What the bookings and the service record add up to."""

    def __init__(self, brake: Brake, clock: Clock, saved: Saved, saved_at_s: float) -> None:
        self._brake = brake
        self._clock = clock
        self.lifetime = saved.lifetime
        self.margins = saved.margins
        self.record = saved.service_record
        self.last_stop = saved.last_stop
        self.usage = Usage(saved.memory.usage)
        self.heat = Heat(brake, saved.memory.heat, saved_at_s)
        self.gap = MeasuredGap(brake, saved.memory.gap)
        self.brake_test = saved.memory.brake_test
        self._forecast: Forecast | None = None
        self._forecast_s = 0.0
        self._read_record()

    @property
    def typical_stop_j(self) -> float:
        """Return the mean energy of the recent stops, or the nominal one before the first."""
        recent = self.usage.recent
        return recent.mean_stop_j if recent.stops else self._brake.nominal_energy_j

    @property
    def days_without_gap_reading(self) -> float:
        """Return the time since the air gap was last measured or set."""
        return (self._clock.age_s - self._fitted_brake.gap_checked_age_s) / DAY_S

    def add(self, booking: Booking, ago_s: float) -> None:
        """Add a booking whose heat arose within the last `ago_s`."""
        if booking.stops and booking.operations == 1:
            self.last_stop = booking
        self.lifetime = self.lifetime.plus(booking.totals)
        self.margins = self.margins.plus(booking.margins)
        self.usage.add(booking, self._clock.age_s)
        self.heat.add(booking, self._clock.now_s, ago_s)
        self._follow_totals()

    def measure(self, measurement: Measurement) -> None:
        """Take a release time, the sensor's gap or a brake test."""
        age_s = self._clock.age_s
        match measurement:
            case PullIn():
                self.gap.add_release(measurement, self.lifetime.operations, age_s)
            case SensedGap(gap_mm):
                self.gap.add_sensed(gap_mm, age_s)
            case HeldTorque(torque_nm):
                self.brake_test = SavedTest(age_s, self._clock.unix_s, round(torque_nm, 3))
                self.last_proof = last_proof(self.record, self.brake_test)
        self._follow_totals()

    def maintain(self, command: Maintain, user: str, recorded_model: str | None) -> ServiceEntry:
        """Add an entry to the service record and return it. Raises InputError for a bad one."""
        device = self._brake.device
        check_entry(command, device, self._fitted_brake)
        model, former_model = command.model or device.model, recorded_model or device.model
        entry = ServiceEntry(
            len(self.record) + 1,
            self._clock.unix_s,
            command.work,
            user,
            command.note,
            self.lifetime,
            self._clock.age_s,
            model,
            command.gap_mm,
            command.rotor_mm,
            command.energy_j,
            entry_to_undo(self.record).number if command.work is Work.UNDO else None,
            None if former_model == model else former_model,
            self.margins,
        )
        self.record = (*self.record, entry)
        if command.work is Work.REPLACED:
            self.heat = Heat(self._brake, SavedHeat(), self._clock.now_s)
        self._read_record()
        return entry

    def forecast(self) -> Forecast:
        """Return what is left until the next work, and when that will be due."""
        now_s = self._clock.now_s
        if self._forecast is None or now_s - self._forecast_s > _FORECAST_KEEPS_S:
            self._forecast = with_air_gap(self._make_forecast(), self.remaining, self._clock)
            self._forecast_s = now_s
        return self._forecast

    def _read_record(self) -> None:
        self._fitted_brake = read_fitted_brake(self.record)
        self._model = wear_model(self._brake.device, self._fitted_brake)
        self.gap.read_record(self.record)
        self.last_proof = last_proof(self.record, self.brake_test)
        self._follow_totals()

    def _follow_totals(self) -> None:
        self.fitted = self.lifetime.since(self._fitted_brake.fitted_at)
        below_j, above_j = self.margins.since(self._fitted_brake.margins_at_fitting)
        self.energy_low_j = max(0.0, self.fitted.energy_j - max(0.0, below_j))
        self.energy_high_j = self.fitted.energy_j + max(0.0, above_j)
        measured = self.gap.estimate(self.lifetime.operations)
        self.remaining = self._model.at(self.lifetime.energy_j, measured)
        self._forecast = None

    def _make_forecast(self) -> Forecast:
        remaining, stop_j = self.remaining, self.typical_stop_j
        remaining_j = remaining.remaining_energy_j
        per_day_j = self.usage.energy_per_day_j(self._clock.age_s)
        due_date = None
        if remaining_j is not None and per_day_j is not None:
            day = self._clock.unix_s / DAY_S + remaining_j / per_day_j
            due_date = (_EPOCH + timedelta(days=day)).isoformat() if day < _LAST_DAY else None
        return Forecast(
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
