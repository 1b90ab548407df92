"""Learn how late each signal is: its filter, its delay and its update period."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean, median, median_low
from typing import NamedTuple

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.speed_readings import is_held, without_dropouts
from brakewatch_models.saved import SavedTiming, SpeedLag
from brakewatch_models.signals import SIGNAL_TABLE, Sample, Signal
from brakewatch_models.status import SignalTiming

# Until a signal has shown its own timing, it may be as slow as ordinary instruments can be.
UNKNOWN_LAG = SpeedLag(0.1, 0.03, 0.3**2, 0.05**2, 0.0)
SLOWEST_FILTER_S = 0.6
SLOWEST_UPDATE_S = 0.55
_SLOWEST_CURRENT_FILTER_S = 0.35
_GIVEN_VARIANCE = 0.005**2
_LEARNED_DEVIATION_S = 0.03
_MOST_ZERO_SHARE = 0.15  # of the rated current, for which the transducer is sized
_LEAK_SHARE = 0.25  # of the holding current; more than that may be a real leak
_ZERO_STEP_SHARE = 0.02
_KEPT_PERIODS = 7
_LEAST_BEATS = 3
_LATE_POLL_SHARE = 1.5  # of the poll; a shorter time may be one late poll


class SpeedInstrument(NamedTuple):
    """This says what the estimator must know of the speed signal."""

    lag: SpeedLag
    period_s: float
    is_signed: bool
    cache_s: float  # for how long a gateway holds all values, which hides their true age


class Timing:
    """Keep the timing of one brake's signals. Values that are configured are not learned."""

    def __init__(self, brake: Brake, saved: SavedTiming) -> None:
        self._brake = brake
        self._expected_a = brake.coil.expected_current_a or math.inf
        rated_a = brake.coil.rated_current_a or math.inf
        self._most_zero_a = min(_MOST_ZERO_SHARE * rated_a, _LEAK_SHARE * self._expected_a)
        self.saved = saved
        self._follow_saved()

    @property
    def speed_instrument(self) -> SpeedInstrument:
        """Return the present knowledge of the speed signal."""
        cache_s, is_signed = self.renewal_s - self._brake.poll_s, self.saved.speed_is_signed
        return SpeedInstrument(self.speed_lag, self.speed_period_s, is_signed, cache_s)

    @property
    def is_learning(self) -> bool:
        """Return whether a study of the samples around a command could still tell something."""
        saved, brake = self.saved, self._brake
        return (
            self.renewal_bound_s > brake.poll_s
            or (Signal.SPEED in brake.signals and len(saved.speed_periods_s) < _KEPT_PERIODS)
            or (brake.has_known_current and None in (self.current_filter_s, saved.current_zero_a))
        )

    def study(self, samples: Sequence[Sample]) -> None:
        """Learn all that these samples show."""
        self.learn_renewal(samples)
        self.learn_speed(samples)
        if self._brake.has_known_current:
            self.learn_current(samples)

    def learn_speed_lag(self, lag: SpeedLag) -> None:
        """Take the filter and the delay that the fit of a stop has found."""
        self._keep(replace(self.saved, speed_lag=lag))

    def learn_speed(self, samples: Sequence[Sample]) -> None:
        """Learn the update period of the speed, and whether it has a sign."""
        brake, saved = self._brake, self.saved
        speeds = [(one[0], rpm, 0.0) for one in samples if (rpm := one.speed_rpm) is not None]
        read = without_dropouts(speeds, brake.standstill_rpm)
        if not saved.speed_is_signed and sum(it[1] < -brake.standstill_rpm for it in read) > 1:
            saved = replace(saved, speed_is_signed=True)
        period_s = _update_period_s(read, brake.standstill_rpm / 2, brake.poll_s)
        periods_s = saved.speed_periods_s
        if period_s is None and not periods_s and _change_share(read) > 0.55:
            period_s = brake.poll_s  # its noise is new at most samples
        is_settled = len(periods_s) == _KEPT_PERIODS
        if period_s is not None and not (
            is_settled and abs(period_s / self.speed_period_s - 1) < 0.1
        ):
            periods_s = (*periods_s, round(period_s, 4))[-_KEPT_PERIODS:]
            saved = replace(saved, speed_periods_s=periods_s)
        self._keep(saved)

    def learn_renewal(self, samples: Sequence[Sample]) -> None:
        """Learn whether all values change only at a steady beat, as behind a gateway's cache."""
        poll_s = self._brake.poll_s
        # A single false zero of the speed is no renewal.
        speeds = [None, *(sample.speed_rpm for sample in samples), None]
        around = zip(samples, speeds, speeds[2:], strict=False)
        kept = [it for it, before, after in around if it.speed_rpm != 0 or not (before and after)]
        changes_s = [now[0] for before, now in pairwise(kept) if before[1:] != now[1:]]
        steps_s = sorted(now_s - then_s for then_s, now_s in pairwise(changes_s))
        beats_s = [step_s for step_s in steps_s if step_s < steps_s[0] + _LATE_POLL_SHARE * poll_s]
        if (
            len(beats_s) >= max(_LEAST_BEATS, len(steps_s) / 2)
            and steps_s[0] > _LATE_POLL_SHARE * poll_s
        ):
            self._keep(replace(self.saved, renewal_s=round(fmean(beats_s), 3)))
        elif steps_s and steps_s[0] < (self.saved.renewal_s or SLOWEST_UPDATE_S) / 2:
            self._keep(replace(self.saved, renewal_s=poll_s))

    def learn_current(self, samples: Sequence[Sample]) -> None:
        """Learn the transducer's zero and its filter from a stretch that ends with the coil off."""
        off = []
        for sample in reversed(samples[:-1]):  # the last may be a new command's
            if sample.command is not False:
                break
            if sample.coil_current_a is not None:
                off.append((sample.time_s, sample.coil_current_a))
        off.reverse()
        if len(off) < 3:
            return
        saved = self.saved
        if len(off) < len(samples) - 1 and (filter_s := self._decay_s(off)) is not None:
            saved = replace(saved, current_filter_s=round(filter_s, 3))
        first_a, last_a = (median(it[1] for it in part) for part in (off[:3], off[-9:]))
        has_decayed = off[-1][0] - off[0][0] > 5 * self.current_filter_bound_s + 0.5
        step_a = _ZERO_STEP_SHARE * self._expected_a
        if (has_decayed or abs(first_a - last_a) < step_a / 2) and (
            abs(last_a) <= self._most_zero_a
            and (saved.current_zero_a is None or abs(last_a - saved.current_zero_a) > step_a)
        ):
            saved = replace(saved, current_zero_a=round(last_a, 4))
        self._keep(saved)

    def _decay_s(self, off: list[tuple[float, float]]) -> float | None:
        """Return the time constant of the fall, less what the coil itself needs."""
        fall = [(time_s, current_a - self.current_zero_a) for time_s, current_a in off]
        if (top_a := fall[0][1]) < 0.3 * self._expected_a:
            return 0.0 if fall[-1][1] < 0.1 * self._expected_a else None
        high = next((it for it in fall if it[1] < 0.75 * top_a), None)
        low = next((it for it in fall if it[1] < 0.3 * top_a), None)
        if high is None or low is None:
            return None
        if low == high or low[1] <= 0:
            return 0.0
        apparent_s = (low[0] - high[0]) / math.log(high[1] / low[1])
        return apparent_s if apparent_s > (self._brake.likely_drop_out_s or 0.0) else 0.0

    def _keep(self, saved: SavedTiming) -> None:
        if saved is not self.saved:
            self.saved = saved
            self._follow_saved()

    def _follow_saved(self) -> None:
        brake, saved, poll_s = self._brake, self.saved, self._brake.poll_s
        self.speed_lag = lag = with_given(brake, saved.speed_lag or UNKNOWN_LAG)
        renewal_s = saved.renewal_s or poll_s
        self.renewal_s = renewal_s if renewal_s > _LATE_POLL_SHARE * poll_s else poll_s
        self.speed_period_s = self.renewal_s
        if saved.speed_periods_s:
            usual_s = median_low(saved.speed_periods_s)
            near_s = [it for it in saved.speed_periods_s if abs(it - usual_s) < 1.2 * poll_s]
            period_s = fmean(near_s)  # one window can be off by a whole poll
            self.speed_period_s = period_s if is_held(period_s, poll_s) else poll_s
        # The bounds are for rules, which must not take a late signal for a fault.
        unknown_s = max(SLOWEST_UPDATE_S, poll_s)
        self.renewal_bound_s = unknown_s if saved.renewal_s is None else self.renewal_s
        self.speed_period_bound_s = self.speed_period_s
        if not saved.speed_periods_s:
            self.speed_period_bound_s = max(SLOWEST_UPDATE_S, self.renewal_s)
        self.speed_delay_bound_s = max(0.0, lag.delay_s + 2.5 * math.sqrt(lag.delay_variance))
        self.speed_filter_bound_s = max(SLOWEST_FILTER_S, 1.2 * lag.filter_s)
        self.current_filter_s: float | None = brake.current_filter_s
        if self.current_filter_s is None:
            self.current_filter_s = saved.current_filter_s
        self.current_filter_bound_s = _SLOWEST_CURRENT_FILTER_S
        if self.current_filter_s is not None:
            self.current_filter_bound_s = 1.2 * self.current_filter_s + 0.03
        self.current_zero_a = saved.current_zero_a or 0.0
        self._published: dict[Signal, SignalTiming] | None = None

    def published(self) -> dict[Signal, SignalTiming]:
        """Return the timing of each signal that times a stop, for the outputs."""
        if self._published is None:
            renewal = SignalTiming(update_period_s=self.saved.renewal_s and self.renewal_s)
            own = {Signal.SPEED: self._speed(), Signal.COIL_CURRENT: self._current(renewal)}
            self._published = {
                name: own.get(name, renewal)
                for name, row in SIGNAL_TABLE.items()
                if row.fast and name in self._brake.signals
            }
        return self._published

    def _speed(self) -> SignalTiming:
        brake, lag = self._brake, self.speed_lag
        given = {"filter_s": brake.speed_filter_s, "delay_s": brake.speed_delay_s}
        filter_s = max(0.0, lag.filter_s)
        return SignalTiming(
            _if_known(filter_s, lag.filter_variance),
            _if_known(max(0.0, lag.delay_s + lag.filter_s - filter_s), lag.delay_variance),
            round(self.speed_period_s, 3) if self.saved.speed_periods_s else None,
            given=tuple(name for name, value in given.items() if value is not None),
        )

    def _current(self, renewal: SignalTiming) -> SignalTiming:
        return renewal._replace(
            filter_s=self.current_filter_s,
            zero_offset=self.saved.current_zero_a,
            given=() if self._brake.current_filter_s is None else ("filter_s",),
        )


def with_given(brake: Brake, lag: SpeedLag) -> SpeedLag:
    """Return the lag with the values that the configuration gives in place of the learned ones."""
    if (filter_s := brake.speed_filter_s) is not None:
        lag = replace(lag, filter_s=filter_s, filter_variance=_GIVEN_VARIANCE, covariance=0.0)
    if (delay_s := brake.speed_delay_s) is not None:
        lag = replace(lag, delay_s=delay_s, delay_variance=_GIVEN_VARIANCE, covariance=0.0)
    return lag


def _if_known(value_s: float, variance: float) -> float | None:
    return round(value_s, 3) if variance < (_LEARNED_DEVIATION_S + 0.1 * value_s) ** 2 else None


def _change_share(read: Sequence[tuple[float, ...]]) -> float:
    return sum(a[1] != b[1] for a, b in pairwise(read)) / max(len(read), 10)


def _update_period_s(
    read: Sequence[tuple[float, ...]], least_step: float, poll_s: float
) -> float | None:
    """Return the usual time between two clear steps in one direction, if there were any."""
    periods_s = []
    last_value, last_s, last_step, last_at = None, 0.0, 0.0, 0
    for at, (time_s, value, _) in enumerate(read):
        if value != last_value:
            step = 0.0 if last_value is None else value - last_value
            if step * last_step > 0 and abs(step) > least_step < abs(last_step):
                # A poll that is a little late has not held a value.
                is_next_poll = at == last_at + 1 and time_s - last_s < _LATE_POLL_SHARE * poll_s
                periods_s.append(poll_s if is_next_poll else time_s - last_s)
            last_value, last_s, last_step, last_at = value, time_s, step, at
    if not periods_s:
        return None
    usual_s = median(periods_s)  # the mean is finer than the poll, but a pause must not enter it
    return fmean(period_s for period_s in periods_s if period_s < 2.5 * usual_s + 1e-9) or None
