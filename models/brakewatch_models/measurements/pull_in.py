"""Pair each pull-in time with the settled coil current, which shows temperature and supply."""

import math
from collections.abc import Sequence
from statistics import fmean, median

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.measurements.measurement import Meter, PullIn, PullInInstruments
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.machine import BrakeState
from brakewatch_models.state.reports import Commanded, Report, Resumed, Switching

# In pull-in times after the command: the current is within about 3% of its end, and within 0.1%.
_NEARLY_SETTLED, _SETTLED = 4.0, 11.0
_SETTLING_FILTERS = 4.0
_AVERAGED_S = 0.6
_RIPPLE_SHARE = 0.15
_CURRENT_KEEPS_S = 300.0  # a coil's temperature changes little in this time
_FLUX_DECAY = 3.0  # drop-out times, after which no flux is left that would shorten a pull-in
_HARMLESS_FILTER = 0.1  # of the pull-in time


class PullInMeter(Meter):
    """Report a timed pull-in once the current has settled, or the coil is switched off."""

    def __init__(self, brake: Brake, signals: Conditioner, state: BrakeState) -> None:
        super().__init__(brake, signals, state)
        self._waiting: PullIn | None = None
        self._instruments: PullInInstruments | None = None
        self._on_s = self._off_s = self._settled_s = -math.inf
        self._settled: tuple[float | None, float | None] = (None, None)  # current and voltage

    @staticmethod
    def applies_to(brake: Brake) -> bool:
        """Return whether a switch or the current can time the pull-in."""
        return brake.position_signal is not Signal.COMMAND

    def observe(
        self, sample: Sample, reports: Sequence[Report]
    ) -> PullIn | PullInInstruments | None:
        """Take a sample, and return the pull-in that has waited for it, or news of the signals."""
        finished: PullIn | PullInInstruments | None = None
        for report in reports:
            match report:
                case Resumed():
                    self._waiting, self._off_s = None, sample.time_s
                case Commanded() if sample.command:
                    finished = self._changed_instruments()
                case Commanded():
                    finished = self._finish(self._signals.command_read_s)
                    self._off_s = sample.time_s
                case Switching(closed, float(time_s)) if closed == self._brake.closes_when_on:
                    self._on_s = self._state.armature.command_s
                    self._waiting = self._begin(time_s, report)
        if self._waiting is not None and (
            not self._brake.has_known_current
            or self._timers.reached(self._settles_at_s(_SETTLED, self._waiting) + _AVERAGED_S)
        ):
            return self._finish(sample.time_s)
        return finished

    def _changed_instruments(self) -> PullInInstruments | None:
        brake, timing, before = self._brake, self._signals.timing, self._instruments
        is_filtered = (timing.current_filter_s or 0.0) > _HARMLESS_FILTER * brake.allowed_times_s[1]
        is_by_dip = brake.position_signal is Signal.COIL_CURRENT
        self._instruments = PullInInstruments(timing.renewal_s, is_by_dip and is_filtered)
        return None if self._instruments == before else self._instruments

    def _begin(self, time_s: float, movement: Switching) -> PullIn:
        # A switch and a dip mark different moments, so one cannot stand in for the other.
        witness = Signal.SWITCH if movement.is_new else Signal.COIL_CURRENT
        has_no_flux = self._on_s - self._off_s > _FLUX_DECAY * self._brake.likely_drop_out_s
        is_known = movement.is_new or self._signals.timing.current_filter_s is not None
        is_comparable = witness is self._brake.position_signal and has_no_flux and is_known
        return PullIn(time_s, movement.resolution_s, is_comparable)

    def _settles_at_s(self, pull_in_times: float, pull_in: PullIn) -> float:
        brake, timing = self._brake, self._signals.timing
        coil_s = pull_in_times * (brake.device.pull_in_s or pull_in.time_s)
        filter_s = _SETTLING_FILTERS * (timing.current_filter_s or 0.0)
        return (
            self._on_s + (brake.coil.boost_s or 0.0) + math.hypot(coil_s, filter_s) + filter_s / 4
        )

    def _finish(self, until_s: float) -> PullIn | None:
        pull_in, self._waiting = self._waiting, None
        if pull_in is None or not self._brake.has_known_current:
            return pull_in
        from_s = max(self._settles_at_s(_NEARLY_SETTLED, pull_in), until_s - _AVERAGED_S)
        samples = self._signals.history.between(from_s, until_s)
        current_a = _level([self._state.armature.current.amperes(it) for it in samples])
        if current_a is not None and self._is_plausible(current_a):
            self._settled = (current_a, _level([it.coil_voltage_v for it in samples]))
            self._settled_s = until_s
        if until_s - self._settled_s > _CURRENT_KEEPS_S:
            return pull_in
        return pull_in._replace(current_a=self._settled[0], voltage_v=self._settled[1])

    def _is_plausible(self, current_a: float) -> bool:
        """Refuse a current that is a fault of the coil or the transducer, not a temperature."""
        limits, expected_a = self._brake.thresholds, self._brake.coil.expected_current_a or 0.0
        return limits.coil_low_ratio * expected_a < current_a < limits.coil_high_ratio * expected_a


def _level(readings: list[float | None]) -> float | None:
    """Return the mean of the readings without spikes, or None if there is no positive one."""
    read = [reading for reading in readings if reading is not None]
    if not read or (middle := median(read)) <= 0:
        return None
    return fmean([it for it in read if abs(it - middle) <= _RIPPLE_SHARE * middle] or [middle])
