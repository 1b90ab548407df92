"""Follow the shaft of a brake that has no speed: by the `moving` contact, or not at all."""

import math

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.signals import Sample
from brakewatch_models.state.armature import Armature
from brakewatch_models.state.phases import AT_REST_PHASES, Phase, Trigger
from brakewatch_models.state.reports import (
    SLIP_REPORT_INTERVAL_S,
    Engagement,
    ForcedSlip,
    Onset,
)
from brakewatch_models.state.slip import SlipSum


class ShaftWitness:
    """Say what the shaft does under the closed brake. With no signal for that, it rests."""

    def __init__(self, brake: Brake, armature: Armature) -> None:
        self._brake = brake
        self._armature = armature
        self._longest_stop_s = brake.switching_limit_s(
            brake.braking_time_s(-brake.speed_rpm) + brake.full_rise_s + brake.likely_engage_s
        )
        self.turning: bool | None = None  # None without a reading, and while the brake is open
        self.forced_since_s = 0.0  # when the shaft left standstill, or ceased to slow
        self.stop_rpm: float | None = None  # at the onset of a stop that is still being followed

    def begin_stop(self, onset: Onset, samples: list[Sample]) -> bool:
        """Take an engagement, and return whether it can be followed until the shaft rests."""
        return False

    def end_stop(self, onset: Onset, samples: list[Sample], trigger: Trigger) -> Engagement:
        """Return the engagement that this trigger has ended."""
        return Engagement(onset, samples)

    def observe(self, phase: Phase, sample: Sample, step_s: float) -> Trigger | None:
        """Take a sample of the closed brake, and return what it shows, if anything."""
        return Trigger.SHAFT_RESTS if phase is Phase.STOPPING else None

    def take_slip(self, ended_by: Trigger | None) -> list[ForcedSlip]:
        """Return the forced slip that is due to be reported, or all of it once it has ended."""
        return []

    def forget(self) -> None:
        """Drop all that is known, because the brake has opened or the signals have ended."""
        self.turning = None


class ContactWitness(ShaftWitness):
    """This is the witness for a brake that has only `moving`, which knows no speed."""

    def __init__(self, brake: Brake, armature: Armature, signals: Conditioner) -> None:
        super().__init__(brake, armature)
        self._signals = signals
        self._slip = SlipSum(measured=False)

    def observe(self, phase: Phase, sample: Sample, step_s: float) -> Trigger | None:
        """Give a shaft that was turning the time of a long stop before it counts as forced."""
        armature, time_s = self._armature, sample.time_s
        if not self.turning:
            self.forced_since_s = time_s
        self.turning = sample.moving
        if not sample.moving:
            return None if sample.moving is None else Trigger.SHAFT_RESTS
        trigger = Trigger.SHAFT_CREEPS if phase in AT_REST_PHASES else Trigger.SHAFT_FAILS_TO_SLOW
        slowing_since_s = -math.inf
        if phase is Phase.STOPPING:
            slowing_since_s = armature.edge_s
        if armature.commanded_closed and self.forced_since_s < armature.command_s:
            slowing_since_s = max(slowing_since_s, armature.command_s)
        late_s = self._signals.timing.renewal_bound_s
        if not self._signals.timers.reached(slowing_since_s + self._longest_stop_s + late_s):
            return None
        if not armature.commanded_closed and armature.is_overdue:
            # A motor that drives through the brake runs near its speed. A creep's is unknown.
            self._slip.add(self._brake.speed_rpm, step_s, time_s)
        return trigger

    def take_slip(self, ended_by: Trigger | None) -> list[ForcedSlip]:
        """Return the dragging of the last second, or the rest of it once it has ended."""
        is_due = ended_by is not None or self._slip.duration_s >= SLIP_REPORT_INTERVAL_S
        return self._slip.take() if is_due else []
