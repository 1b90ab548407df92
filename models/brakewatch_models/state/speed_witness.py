"""The witness of the shaft for a brake that has a speed signal."""

import math

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.armature import Armature
from brakewatch_models.state.deceleration import DecelerationCheck
from brakewatch_models.state.phases import AT_REST_PHASES, Phase, Trigger
from brakewatch_models.state.reports import SLIP_REPORT_INTERVAL_S, Engagement, ForcedSlip, Onset
from brakewatch_models.state.shaft import ShaftWitness
from brakewatch_models.state.slip import SlipSum

FULL_RISE = 1.25  # makers give the time to 80% of the torque
_STILL_SAMPLES = 2  # one reading of zero may be a fault of the signal


class SpeedWitness(ShaftWitness):
    """Follows a stop to its end, and measures forced slip."""

    def __init__(self, brake: Brake, armature: Armature, signals: Conditioner) -> None:
        super().__init__(brake, armature)
        self._signals = signals
        self._standstill_rpm = brake.standstill_rpm
        signals.deadband.add_limits(Signal.SPEED, -brake.standstill_rpm, brake.standstill_rpm)
        self._deceleration = DecelerationCheck(brake)
        self._slip = SlipSum(measured=True)
        self._onset = Onset(0.0, 0.0, 0.0, 0.0, uncommanded=False)
        self._direction = 0.0  # of the stop; 0 until torque has surely begun
        self._last_s = self._last_rpm = 0.0  # the latest good reading
        self._still_samples = self._forced_samples = 0

    def begin_stop(self, onset: Onset, samples: list[Sample]) -> bool:
        """Follow the stop if there is a speed from before its torque."""
        read = [sample for sample in samples if sample.speed_rpm is not None]
        if not read or read[0].time_s > onset.latest_s:
            return False
        self._onset = onset
        self._last_s, self._last_rpm = read[-1].time_s, read[-1].speed_rpm or 0.0
        self._direction, self._still_samples = 0.0, 0
        self._note_speed_at_onset(read)
        self._deceleration.restart(onset.latest_s + FULL_RISE * self._brake.torque_rise_s)
        return True

    def end_stop(self, onset: Onset, samples: list[Sample], trigger: Trigger) -> Engagement:
        """Cut the samples off where the brake opened, or where the shaft ceased to slow."""
        self.stop_rpm, stands = None, self._still_samples > 0
        if trigger is Trigger.OPENED:
            kept = [sample for sample in samples if sample.time_s < self._armature.edge_s]
            return Engagement(onset, kept or samples, to_rest=stands)
        if trigger is Trigger.SHAFT_FAILS_TO_SLOW:
            kept = [sample for sample in samples if sample.time_s <= self.forced_since_s]
            return Engagement(onset, kept or samples, to_rest=False)
        return Engagement(onset, samples, seen_to_end=stands)

    def observe(self, phase: Phase, sample: Sample, step_s: float) -> Trigger | None:
        """Return whether the shaft has come to rest, has left it, or fails to slow."""
        time_s, speed_rpm = sample.time_s, sample.speed_rpm
        if speed_rpm is None:
            self.turning = None
            return Trigger.SHAFT_LOST if self._signals.is_lost(Signal.SPEED) else None
        self.turning = abs(speed_rpm) > self._standstill_rpm
        trigger: Trigger | None
        if phase in AT_REST_PHASES:
            trigger = self._leave_rest(time_s, speed_rpm, step_s) if self.turning else None
        elif phase is not Phase.STOPPING:
            trigger = self._follow_slip(phase, time_s, speed_rpm)
        elif self.stop_rpm is not None:
            trigger = self._follow_stop(time_s, speed_rpm)
        else:  # the brake was not seen to close, so nothing is booked while the shaft slows
            trigger = (
                self._check_slowing(time_s, speed_rpm) if self.turning else Trigger.SHAFT_RESTS
            )
        self._last_s, self._last_rpm = time_s, speed_rpm
        return trigger

    def take_slip(self, ended_by: Trigger | None) -> list[ForcedSlip]:
        """Return the slip of the last second, or the rest of it once it has ended."""
        if ended_by is None:
            is_due = self._slip.duration_s >= SLIP_REPORT_INTERVAL_S and not self._may_be_open()
            return self._slip.take() if is_due else []
        # One reading proves no motion.
        if self._forced_samples < 2 or (ended_by is Trigger.OPENED and self._may_be_open()):
            self._slip.drop()
        return self._slip.take()

    def forget(self) -> None:
        """Drop all that is known, and begin the next deceleration check at once."""
        super().forget()
        self._deceleration.restart(-math.inf)

    def _note_speed_at_onset(self, read: list[Sample]) -> None:
        onset = self._onset
        unbraked_s = min(
            (max(onset.earliest_s, onset.cause_s) + onset.likely_s) / 2, onset.likely_s
        )
        anchor = next((sample for sample in reversed(read) if sample.time_s <= unbraked_s), read[0])
        self.stop_rpm = speed_rpm = anchor.speed_rpm or 0.0
        if read[-1].time_s >= onset.latest_s:
            self._direction = math.copysign(1.0, speed_rpm)
            self._still_samples = _STILL_SAMPLES if abs(speed_rpm) <= self._standstill_rpm else 0

    def _follow_stop(self, time_s: float, speed_rpm: float) -> Trigger | None:
        if time_s < self._onset.latest_s:
            return None
        if not self._direction:
            recent = self._signals.history.between(self._onset.cause_s - self._brake.lost_after_s)
            self._note_speed_at_onset([one for one in recent if one.speed_rpm is not None])
        if self._still_samples < _STILL_SAMPLES:
            stands = speed_rpm * self._direction <= self._standstill_rpm
            self._still_samples = self._still_samples + 1 if stands else 0
        if self._still_samples >= _STILL_SAMPLES:
            return Trigger.SHAFT_RESTS
        return None if self._still_samples else self._check_slowing(time_s, speed_rpm)

    def _check_slowing(self, time_s: float, speed_rpm: float) -> Trigger | None:
        check = self._deceleration
        if not check.fails(time_s, speed_rpm):
            return None
        self.forced_since_s, self._forced_samples, self._still_samples = check.since_s, 2, 0
        mean_rpm = math.copysign(check.since_rpm, speed_rpm) / 2 + speed_rpm / 2
        self._slip.add(mean_rpm, time_s - check.since_s, time_s)
        return Trigger.SHAFT_FAILS_TO_SLOW

    def _leave_rest(self, time_s: float, speed_rpm: float, step_s: float) -> Trigger:
        onset_s = max(self._onset.latest_s, self._armature.edge_s)
        gripped_s = onset_s + FULL_RISE * self._brake.torque_rise_s
        self.forced_since_s, self._forced_samples, self._still_samples = time_s, 1, 0
        self._deceleration.restart(max(time_s, gripped_s))
        self._slip.add(speed_rpm / 2, step_s, time_s)
        return Trigger.SHAFT_CREEPS if time_s - step_s > gripped_s else Trigger.SHAFT_DROPS

    def _follow_slip(self, phase: Phase, time_s: float, speed_rpm: float) -> Trigger | None:
        mean_rpm = math.copysign(self._last_rpm, speed_rpm) / 2 + speed_rpm / 2
        self._slip.add(mean_rpm, time_s - self._last_s, time_s)
        if not self.turning:
            self._still_samples += 1
            return Trigger.SHAFT_RESTS if self._still_samples >= _STILL_SAMPLES else None
        self._still_samples = 0
        self._forced_samples += 1
        if phase is Phase.DRAGGING or self._armature.command_s == time_s:
            # After dragging, the shaft gets its chance to slow once the command has dropped.
            self._deceleration.restart(time_s)
        elif phase is Phase.RUNNING_DOWN and self._deceleration.fails(time_s, speed_rpm):
            self.forced_since_s = self._deceleration.since_s
            return Trigger.SHAFT_FAILS_TO_SLOW
        return None

    def _may_be_open(self) -> bool:
        """Allow for a brake without a switch, which can be open before its current says so."""
        armature = self._armature
        return (self._brake.position_signal is not Signal.SWITCH or not armature.sensed) and (
            not armature.commanded_closed
            and armature.command_s <= self.forced_since_s
            and self._last_s - armature.command_s <= armature.release_limit_s
        )
