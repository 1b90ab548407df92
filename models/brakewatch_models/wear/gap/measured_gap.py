"""Keeps what the release times and the sensor have shown of one brake's air gap."""

from collections.abc import Sequence
from dataclasses import replace

from brakewatch_models.brake import Brake
from brakewatch_models.events import ServiceEntry
from brakewatch_models.measurements.measurement import PullIn, PullInInstruments
from brakewatch_models.saved import SavedGap, SavedSensor, TimedRelease
from brakewatch_models.signals import Signal
from brakewatch_models.wear.gap import release_log
from brakewatch_models.wear.gap.by_sensor import gap_by_sensor, with_reading
from brakewatch_models.wear.gap.by_timing import TimedGap, calibrating_gaps, gap_by_timing
from brakewatch_models.wear.gap.estimate import Measured
from brakewatch_models.wear.gap.known_gaps import KnownGaps, read_known_gaps

# Of the release time. A dip needs several readings before it.
_SLOWEST_POLL_SHARES = {Signal.SWITCH: 0.5, Signal.COIL_CURRENT: 0.25}
_UNTIMED_OPERATIONS = 200  # after these, the last estimate is only a lower bound
_PROVING_GROUPS = 3  # in a row; among the hundreds in a year, one or two are long by chance
_PROVING_MARGINS = 1.2  # two standard deviations: a dragging brake cannot wait for more groups
_VOLTAGE_SHARES = (0.5, 1.5)  # beyond these a reading is not of the coil's voltage

_NEEDS_CURRENT = (
    "The release time gives no air gap without `coil_current`, which shows the coil's temperature."
)
_FILTERED = (
    "The release time gives no air gap, because the current's filter blurs the dip."
    " Wire the micro-switch, or turn the filter off."
)
_TOO_SLOW = (
    "The release time gives no air gap, because the signals are renewed too slowly:"
    " it needs {:.0f} ms or less."
)
_UNTIMED = (
    "No release could be timed lately. Check the micro-switch and the current, and that the coil"
    " stays on long enough to settle."
)
_SENSOR_SILENT = "The air gap sensor shows no plausible gap."


class MeasuredGap:
    """The gap by sensor and by timing, as the service record calibrates it."""

    def __init__(self, brake: Brake, saved: SavedGap) -> None:
        device = brake.device
        self._brake = brake
        self._can_be_timed = (
            bool(device.adjustable and device.air_gap_mm and device.air_gap_max_mm)
            and not brake.closes_when_on
        )
        # Times from a switch and from the dip do not compare.
        if saved.timed_by != brake.position_signal and brake.has_known_current:
            saved = SavedGap(brake.position_signal.value, sensor=saved.sensor)
        if Signal.AIR_GAP not in brake.signals:
            saved = replace(saved, sensor=SavedSensor())
        self.saved = saved
        self._known = KnownGaps()
        self._timed: dict[int, TimedGap] = {}  # by the number of groups that have come since
        self._sensor_is_read = False  # in this run

    @property
    def current_slope(self) -> float:
        """Return the exponent with which the release time follows the settled current."""
        return self._by_timing().current_slope

    def read_record(self, record: Sequence[ServiceEntry]) -> None:
        """Take the service record, at the start and after each new entry."""
        self._known = read_known_gaps(record, self._brake.device.air_gap_mm or 0.0)
        self._timed = {}

    def note_instruments(self, instruments: PullInInstruments) -> None:
        """Stop or resume the logging of releases, as the signals allow."""
        hindrance = _FILTERED if instruments.dip_is_filtered else ""
        if instruments.renewal_s > self._slowest_poll_s + 1e-9:
            hindrance = self._too_slow_note
        if self._can_be_timed:
            self.saved = replace(self.saved, hindrance=hindrance)

    def add_release(self, release: PullIn, operation: int, age_s: float) -> None:
        """Log a release, which comes after this many operations."""
        saved = self.saved
        is_usable = release.is_comparable and release.resolution_s <= 3 * self._slowest_poll_s
        if not (self._can_be_timed and is_usable) or saved.hindrance or release.current_a is None:
            return
        known, pending = self._known, saved.pending
        if pending and known.interval_of(pending[0].operation) != known.interval_of(operation):
            self._close_group(age_s)
        voltage_share = (release.voltage_v or 0.0) / (self._brake.coil.expected_voltage_v or 1.0)
        if not _VOLTAGE_SHARES[0] < voltage_share < _VOLTAGE_SHARES[1]:
            voltage_share = saved.voltage_share
        values = (release.time_s, release.resolution_s, release.current_a, voltage_share)
        timed = TimedRelease(operation, *(round(value, 4) for value in values))
        pending = (*self.saved.pending, timed)
        self.saved = replace(self.saved, pending=pending, voltage_share=timed.voltage_share)
        if release_log.is_complete(pending):
            self._close_group(age_s)

    def add_sensed(self, gap_mm: float | None, operation: int, age_s: float) -> None:
        """Take the gap that the sensor now shows, or None if it has ceased to show one."""
        sensor = with_reading(self.saved.sensor, gap_mm, age_s, operation)
        self.saved = replace(self.saved, sensor=sensor)
        self._sensor_is_read = gap_mm is not None

    def estimate(self, operations: int) -> Measured:
        """Return the measured gap after this many operations, and a note on what is lacking."""
        sensor = self.saved.sensor
        is_outdated = not self._sensor_is_read and sensor.age_s < self._known.set_age_s
        sensed = None if is_outdated else gap_by_sensor(sensor)
        if sensed is not None and not sensor.is_lost:
            return Measured(sensed)
        timed, note = self._timing_estimate(operations)
        larger = max(filter(None, (timed, sensed)), key=lambda it: it.mm, default=None)
        return Measured(larger, _SENSOR_SILENT if sensor.is_lost else note)

    def _timing_estimate(self, operations: int) -> Measured:
        brake, saved = self._brake, self.saved
        if not self._can_be_timed:
            return Measured()
        if not brake.has_known_current:
            return Measured(note=_NEEDS_CURRENT)
        if brake.poll_s > self._slowest_poll_s + 1e-9:
            return Measured(note=self._too_slow_note)
        estimate, note, *_ = self._by_timing()
        estimate = estimate and estimate._replace(may_be_scatter=not self._has_proved_wear())
        timed = [self._known.fitted_operation, *(it.last_operation for it in saved.groups[-1:])]
        timed += [release.operation for release in saved.pending[-1:]]
        if operations - max(timed) > _UNTIMED_OPERATIONS:
            estimate, note = estimate and estimate._replace(high_mm=None), _UNTIMED
        return Measured(estimate, saved.hindrance or note)

    @property
    def _slowest_poll_s(self) -> float:
        brake = self._brake
        return _SLOWEST_POLL_SHARES.get(brake.position_signal, 0.0) * brake.likely_release_s

    @property
    def _too_slow_note(self) -> str:
        return _TOO_SLOW.format(int(1000 * self._slowest_poll_s + 1e-6))

    def _by_timing(self, groups_ago: int = 0) -> TimedGap:
        if groups_ago not in self._timed:
            groups = self.saved.groups[: -groups_ago or None]
            self._timed[groups_ago] = gap_by_timing(self._brake, groups, self._known)
        return self._timed[groups_ago]

    def _has_proved_wear(self) -> bool:
        return self._by_timing().rise_margins > _PROVING_MARGINS or all(
            self._by_timing(ago).rise_margins > 1 for ago in range(_PROVING_GROUPS)
        )

    def _close_group(self, age_s: float) -> None:
        groups, known = self.saved.groups, self._known
        if (group := release_log.group_of(self.saved.pending, age_s)) is not None:
            groups = (*groups, group)
            marks = [gap.operation for gap in calibrating_gaps(known, groups)]
            groups = release_log.thinned(groups, marks, known.settings)
            self._timed = {
                ago + 1: timed for ago, timed in self._timed.items() if ago + 1 < _PROVING_GROUPS
            }
        self.saved = replace(self.saved, groups=groups, pending=())
