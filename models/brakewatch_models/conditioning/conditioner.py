"""Take each raw sample: validate it, keep it, and say whether it needs evaluation."""

import math
from collections.abc import Iterator

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.deadband import DeadbandFilter
from brakewatch_models.conditioning.heartbeat import Heartbeat
from brakewatch_models.conditioning.history import KEPT_S, SampleHistory
from brakewatch_models.conditioning.scan_buffer import ScanRow
from brakewatch_models.conditioning.timers import Timers
from brakewatch_models.conditioning.timing import Timing
from brakewatch_models.conditioning.validation import Validator
from brakewatch_models.saved import SavedTiming
from brakewatch_models.signals import FIELD_INDEX, Sample, Signal

_STEADY_RATE_S = 1.0
_STUDY_AFTER_S = 1.5
_STUDY_EVERY_EDGES, _STUDIED_EDGES = 100, range(1, 5)


class Conditioner:
    """This is all that the later stages know of the signals. No raw value gets past it."""

    def __init__(self, brake: Brake, saved: SavedTiming, start_s: float, grace_s: float) -> None:
        self.timers = Timers()
        self.history = SampleHistory()
        self.deadband = DeadbandFilter(brake, self.timers)
        self.timing = Timing(brake, saved)
        self.deadband.set_zero(Signal.COIL_CURRENT, self.timing.current_zero_a)
        self.previous: Sample | None = None  # the sample before the latest evaluated one
        self._edges = 0
        self._study_due_s = math.inf
        self.lost_after_s = brake.lost_after_s
        self.gap_s = 0.0  # between the latest evaluated sample and the one before it
        self.previous_late_s = 0.0  # that one came this late, so it may have been read sooner
        # For how long each signal had no good reading up to that sample, if that is too long.
        self.outages_s: dict[Signal, float] = {}
        self.bad: dict[Signal, float] = {}  # when each signal that is now bad was last good
        self.command_read_s = start_s  # before that sample
        self._poll_s = brake.poll_s
        self._validator = Validator(brake)
        self.deadband.add_limits(Signal.SPEED, *self._validator.jump_limits_rpm)
        self._heartbeat = Heartbeat(brake) if Signal.HEARTBEAT in brake.signals else None
        self._indexes = {name: FIELD_INDEX[name] for name in Signal if name in brake.signals}
        self._absent = len(Signal) - len(self._indexes)
        self._start_s = start_s
        self._first_sample_due_s = start_s + max(grace_s, brake.lost_after_s)
        self._longest_skip_s = min(_STEADY_RATE_S, brake.lost_after_s)

    def accept(self, sample: Sample, steady: bool) -> Sample | None:
        """Keep the sample, and return its valid form if it must be evaluated.

        `steady` vouches that nothing was missed since the last one, however long ago that was.
        """
        time_s, history = sample[0], self.history
        if self.deadband.row is not None:
            self.catch_up()
        if not history.latest_s <= time_s < math.inf:
            return None
        if self._heartbeat is not None and self._heartbeat.is_stale(time_s, sample.heartbeat):
            return None  # as if it had not come
        if self.deadband.is_idle(sample):
            history.append(sample)
            return None
        if (last := history.latest) is not None:
            if steady and time_s - last[0] > self.lost_after_s:
                history.append(last := last._replace(time_s=time_s - self._poll_s))
            if last.command is not None:
                self.command_read_s = last[0]
            self.gap_s = time_s - last[0]
            late_s = 0.0 if steady else last[0] - history.earlier_s - self.timing.renewal_s
            is_late = self._poll_s / 2 < late_s < self.lost_after_s
            self.previous_late_s = late_s if is_late else 0.0
        self.previous = last
        self.timers.restart(time_s, self._longest_skip_s)
        sample = self._validator.validate(sample, last)
        if self.bad or self.outages_s or sample.count(None) != self._absent:
            self._follow_outages(sample)
        history.append(sample)
        if (last is not None and sample.command != last.command) or self._study_due_s < math.inf:
            self._study_timing(sample)
        return sample

    def skip_idle(self, samples: Iterator[Sample], until_s: float) -> Sample | None:
        """Keep the idle samples before this time, and return the next other one, if any."""
        if self._heartbeat is not None or self.deadband.row is not None:
            return next(samples, None)
        is_idle, latest_s, idle = self.deadband.is_idle, self.history.latest_s, []
        try:
            for sample in samples:
                if not (latest_s <= (latest_s := sample[0]) < until_s and is_idle(sample)):
                    return sample
                idle.append(sample)
            return None
        finally:
            self.history.extend(idle)

    def attach(self, row: ScanRow) -> None:
        """Let this scan buffer skip idle samples, in place of any other."""
        if self._heartbeat is not None:
            return  # only each sample by itself shows whether it is stale
        self.catch_up()
        self.deadband.share_with(row)
        self.timers.evaluate_next()

    def catch_up(self) -> float:
        """Take the samples that a scan buffer has skipped, and return the time of the newest."""
        history, row = self.history, self.deadband.row
        if row is not None and row.buffer.latest_s > history.latest_s:
            history.take_skipped(row)
        return history.latest_s

    def note_silence(self) -> None:
        """Bring `command_read_s` up to the newest sample, since no other has followed it."""
        if (last := self.history.latest) is not None and last.command is not None:
            self.command_read_s = last.time_s

    def is_lost(self, signal: Signal) -> bool:
        """Return whether the signal is bad now, and has been for too long."""
        return signal in self.bad and signal in self.outages_s

    def silent_for_s(self, now_s: float) -> float | None:
        """Return for how long no sample has come, if that is too long."""
        if self.history.latest is None:
            return now_s - self._start_s if now_s > self._first_sample_due_s else None
        silent_s = now_s - self.history.latest_s
        return silent_s if silent_s > self.lost_after_s else None

    def _study_timing(self, sample: Sample) -> None:
        """Study the samples at an edge of the command and after it: while learning, and rarely."""
        is_due = self.timers.reached(self._study_due_s)
        if is_due:
            self._study_due_s = math.inf
        if self.previous is not None and sample.command != self.previous.command:
            self._edges += 1
            if self.timing.is_learning or self._edges % _STUDY_EVERY_EDGES in _STUDIED_EDGES:
                is_due, self._study_due_s = True, sample.time_s + _STUDY_AFTER_S
                self.timers.reached(self._study_due_s)
        if is_due:
            samples = self.history.between(sample.time_s - KEPT_S)
            self.timing.study(samples)
            self.deadband.set_zero(Signal.COIL_CURRENT, self.timing.current_zero_a)

    def _follow_outages(self, sample: Sample) -> None:
        last = self.history.latest
        good_s = last.time_s if last else self._first_sample_due_s - self.lost_after_s
        before, self.bad = self.bad, {}
        for signal, index in self._indexes.items():
            if sample[index] is None:
                self.bad[signal] = before.get(signal, good_s)
        self.outages_s = {
            signal: sample.time_s - since_s
            for signal, since_s in (before | self.bad).items()
            if self.timers.reached(math.nextafter(since_s + self.lost_after_s, math.inf))
        }
        if before.keys() - self.bad.keys():
            self.timers.evaluate_next()  # an outage that has just ended counts only once
