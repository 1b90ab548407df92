"""This is the witness of the shaft for a brake that has a speed signal."""

import math
from itertools import pairwise

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.armature import Armature
from brakewatch_models.state.deceleration import DecelerationCheck
from brakewatch_models.state.phases import AT_REST_PHASES, Phase, Trigger
from brakewatch_models.state.reports import SLIP_REPORT_INTERVAL_S, Engagement, ForcedSlip, Onset
from brakewatch_models.state.shaft import ShaftWitness
from brakewatch_models.state.slip import SlipSum

_HARDEST_STOP = 2.5  # times the rated deceleration; a quicker fall to zero may be a false one
_SETTLING_S = 0.2  # a shaft that moves again this soon after it seemed to rest has not crept
_NOISE_STANDSTILLS = 2.0
_STOPPING = Phase.STOPPING


class SpeedWitness(ShaftWitness):
    """Follow a stop until its signal has settled, and measure forced slip."""

    def __init__(self, brake: Brake, armature: Armature, signals: Conditioner) -> None:
        super().__init__(brake, armature)
        self._signals = signals
        self._still_rpm = brake.still_rpm
        signals.deadband.add_limits(Signal.SPEED, -brake.still_rpm, brake.still_rpm)
        self._deceleration = DecelerationCheck(brake, signals)
        self._slip = SlipSum(measured=True)
        self._hardest_rpm_s = math.inf
        if brake.device.kind != "tooth_clutch":
            self._hardest_rpm_s = (
                _HARDEST_STOP * brake.speed_rpm / brake.braking_time_s(brake.speed_rpm)
            )
        self._gripped_s = -math.inf  # from when the signal shows the shaft under the full torque
        self._direction = 0.0  # of the stop; 0 until then
        self._rests_from_s: float | None = None  # when the zero that it reads can be believed
        self._last_s = self._last_rpm = 0.0  # the latest good reading of a forced slip
        self._forced_samples = 0

    def begin_stop(self, onset: Onset, samples: list[Sample]) -> bool:
        """Follow the stop if there is a speed from before its torque."""
        timing = self._signals.timing
        late_s = timing.speed_delay_bound_s + timing.speed_period_s - self._brake.poll_s
        self._gripped_s = onset.latest_s + self._brake.full_rise_s + late_s
        self._direction, self._rests_from_s = 0.0, None
        self._deceleration.restart(self._gripped_s)
        read = [
            it.speed_rpm for it in samples if it.speed_rpm is not None and it[0] <= onset.likely_s
        ]
        self.stop_rpm = max(read[-3:], key=abs, default=None)
        return self.stop_rpm is not None

    def end_stop(self, onset: Onset, samples: list[Sample], trigger: Trigger) -> Engagement:
        """Say where the brake opened, or where the shaft ceased to slow."""
        self.stop_rpm = None
        if trigger is Trigger.OPENED:
            edge_s = self._armature.edge_s
            return Engagement(
                onset, [it for it in samples if it.time_s < edge_s] or samples, edge_s
            )
        if trigger is Trigger.SHAFT_FAILS_TO_SLOW:
            until_s = self.forced_since_s
            return Engagement(onset, [it for it in samples if it[0] <= until_s] or samples, until_s)
        return Engagement(onset, samples, seen_to_end=self._rests_from_s is not None)

    def observe(self, phase: Phase, sample: Sample, step_s: float) -> Trigger | None:
        """Return whether the shaft has come to rest, has left it, or fails to slow."""
        time_s, speed_rpm = sample.time_s, sample.speed_rpm
        if speed_rpm is None:
            self.turning = None
            return Trigger.SHAFT_LOST if self._signals.is_lost(Signal.SPEED) else None
        was_unseen = self.turning is None
        self.turning = abs(speed_rpm) > self._still_rpm or self._moves_undriven(sample, phase)
        if phase in AT_REST_PHASES:
            return self._leave_rest(time_s, speed_rpm, step_s) if self.turning else None
        if phase is not _STOPPING:
            return self._follow_slip(phase, time_s, speed_rpm)
        if self.stop_rpm is None and was_unseen:
            # The brake was not seen to close, so nothing is booked while the shaft slows.
            self._deceleration.restart(max(time_s, self._gripped_s))
        elif self.stop_rpm is not None and not self._signals.timers.reached(self._gripped_s):
            self._has_rested(time_s, not self.turning)
            return None
        if self.turning and not self._direction and self.stop_rpm is not None:
            self._direction = math.copysign(1.0, speed_rpm)
        turned_back = speed_rpm * self._direction < 0
        if self._has_rested(time_s, turned_back or not self.turning):
            return Trigger.SHAFT_RESTS
        return self._check_slowing(is_counted=False) if self.turning else None

    def take_slip(self, ended_by: Trigger | None) -> list[ForcedSlip]:
        """Return the slip of the last second, or the rest of it once it has ended."""
        if ended_by is None:
            is_due = self._slip.duration_s >= SLIP_REPORT_INTERVAL_S and not self._may_be_open()
            return self._slip.take() if is_due else []
        # One reading proves no motion, and neither does noise around the standstill speed.
        is_noise = self._forced_samples < 2 or (
            self._last_s - self.forced_since_s < self._brake.thresholds.slip_delay_s
            and abs(self._slip.top_rpm) < _NOISE_STANDSTILLS * self._brake.standstill_rpm
        )
        if is_noise or (ended_by is Trigger.OPENED and self._may_be_open()):
            self._slip.drop()
        return self._slip.take()

    def forget(self) -> None:
        """Drop all that is known of the shaft."""
        super().forget()
        self._direction, self._rests_from_s = 0.0, None

    def _moves_undriven(self, sample: Sample, phase: Phase) -> bool:
        """Let `moving` show the slip that a drive's frequency cannot, once a stop must be over."""
        brake = self._brake
        return (
            brake.speed_from == "drive"
            and bool(sample.moving and self._armature.commanded_closed)
            and phase is not _STOPPING
            and abs(sample.speed_rpm or 0.0) <= brake.standstill_rpm
            and self._signals.timers.reached(self._gripped_s + self._longest_stop_s)
        )

    def _has_rested(self, time_s: float, stands: bool) -> bool:
        """Wait for a second reading of zero, and for several after a fall that is too quick."""
        if not stands:
            self._rests_from_s = None
            return False
        if self._rests_from_s is None:
            signals = self._signals
            period_s = max(signals.timing.speed_period_s, signals.gap_s)
            before_rpm = abs((signals.previous and signals.previous.speed_rpm) or 0.0)
            is_likely = before_rpm <= self._still_rpm + self._hardest_rpm_s * period_s
            held_s = signals.timing.speed_period_s - self._brake.poll_s
            readings = 0.5 if is_likely else 3.5
            self._rests_from_s = time_s + held_s + readings * signals.timing.speed_period_s
        if has_rested := self._signals.timers.reached(self._rests_from_s):
            self._direction = 0.0
        return has_rested

    def _check_slowing(self, *, is_counted: bool) -> Trigger | None:
        if not (readings := self._deceleration.failed_readings()):
            return None
        self.forced_since_s, self._forced_samples = readings[0].time_s, 2
        if not is_counted:
            self._last_s, self._last_rpm, _ = readings[-1]
            for (from_s, from_rpm, _), (until_s, until_rpm, _) in pairwise(readings):
                self._slip.add((from_rpm + until_rpm) / 2, until_s - from_s, until_s)
        return Trigger.SHAFT_FAILS_TO_SLOW

    def _leave_rest(self, time_s: float, speed_rpm: float, step_s: float) -> Trigger:
        gripped_s = max(self._gripped_s, (self._rests_from_s or -math.inf) + _SETTLING_S)
        self.forced_since_s, self._forced_samples, self._rests_from_s = time_s, 1, None
        self._last_s, self._last_rpm = time_s, speed_rpm
        self._deceleration.restart(time_s)
        self._slip.add(speed_rpm / 2, step_s, time_s)
        return Trigger.SHAFT_CREEPS if time_s - step_s > gripped_s else Trigger.SHAFT_DROPS

    def _follow_slip(self, phase: Phase, time_s: float, speed_rpm: float) -> Trigger | None:
        mean_rpm = math.copysign(self._last_rpm, speed_rpm) / 2 + speed_rpm / 2
        self._slip.add(mean_rpm, time_s - self._last_s, time_s)
        self._last_s, self._last_rpm = time_s, speed_rpm
        if self._has_rested(time_s, not self.turning):
            return Trigger.SHAFT_RESTS
        if not self.turning:
            return None
        self._forced_samples += 1
        if phase is Phase.DRAGGING or self._armature.command_s == time_s:
            # After dragging, the shaft gets its chance to slow once the command has dropped.
            self._deceleration.restart(time_s + self._signals.timing.speed_delay_bound_s)
        elif phase is Phase.RUNNING_DOWN:
            return self._check_slowing(is_counted=True)
        return None

    def _may_be_open(self) -> bool:
        """Allow for a brake without a switch, which can be open before its current says so."""
        armature = self._armature
        has_switch = self._brake.position_signal is Signal.SWITCH and armature.sensed is not None
        return (not has_switch or bool(armature.known.switch_overruled_by)) and (
            not armature.commanded_closed
            and armature.command_s <= self.forced_since_s
            and not armature.is_overdue
        )
