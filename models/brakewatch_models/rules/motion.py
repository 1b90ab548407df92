"""Whether the armature follows its command, and the shaft the armature."""

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.rules.delay_timer import BAD, GOOD, NEITHER
from brakewatch_models.rules.needs import Need, Needs, parameter, position
from brakewatch_models.rules.rule import AlarmRule, Notice, Stages
from brakewatch_models.saved import Memory
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.armature import Armature
from brakewatch_models.state.phases import Phase
from brakewatch_models.state.reports import Switching

_PUNCTUAL_POLLS = 2
_SLIPPING = Phase.SLIPPING


class PositionRule(AlarmRule):
    """Raises an alarm when the brake does not move as commanded, or closes with no command."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        self._release = self.delay(Alarm.FAILS_TO_RELEASE, 0.0)
        self._engage = self.delay(Alarm.FAILS_TO_ENGAGE, 0.0)

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that these need a position sensor, and the two failures a catalogue time."""
        keys = ["pull_in_s", "drop_out_ac_s" if brake.switching == "ac" else "drop_out_s"]
        to_release, to_engage = reversed(keys) if brake.closes_when_on else keys
        return {
            Alarm.FAILS_TO_RELEASE: [position(brake), parameter(brake.release_s, to_release)],
            Alarm.FAILS_TO_ENGAGE: [position(brake), parameter(brake.engage_s, to_engage)],
            Alarm.UNEXPECTED_ENGAGE: [position(brake)],
        }

    def take(self, notice: Notice) -> None:
        """Raise `unexpected_engage` when the brake closes while it is commanded open."""
        if isinstance(notice, Switching) and notice.uncommanded:
            self.raise_(
                Alarm.UNEXPECTED_ENGAGE,
                f"It closed, by its {self.brake.position_signal}, after"
                f" {self.timers.now_s - self.state.armature.command_s:.1f} s of being commanded"
                " open.",
            )

    def evaluate(self, sample: Sample) -> None:
        """Hold the time since the command against its limit."""
        armature, step_s = self.state.armature, self.state.step_s
        if not _is_certain(armature):
            return
        if armature.commanded_closed:
            timer, other, limit_s = self._engage, self._release, armature.engage_limit_s
        else:
            timer, other, limit_s = self._release, self._engage, armature.release_limit_s
        other.trips(NEITHER, step_s)
        if armature.closed == armature.commanded_closed:
            timer.trips(GOOD, step_s)
            return
        # A reading that came late may have been taken at any time since the one before it.
        lateness_s = max(0.0, step_s - _PUNCTUAL_POLLS * self.brake.poll_s)
        overdue = self.timers.reached(armature.command_s + limit_s + lateness_s)
        if overdue and timer.trips(BAD, step_s):
            closing = armature.commanded_closed
            self.raise_(
                Alarm.FAILS_TO_ENGAGE if closing else Alarm.FAILS_TO_RELEASE,
                f"By its {self.brake.position_signal} it is not {'closed' if closing else 'open'}"
                f" {sample.time_s - armature.command_s:.2f} s after the command;"
                f" the limit is {limit_s:.2f} s.",
            )


class DraggingRule(AlarmRule):
    """Raises `dragging` when the shaft turns against a brake that should be open."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        self._timer = self.delay(Alarm.DRAGGING, self.brake.thresholds.slip_delay_s)
        self._starts_are_seen = {Signal.SWITCH, Signal.SPEED} <= self.brake.signals

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs a position sensor and a signal of motion."""
        return {Alarm.DRAGGING: [position(brake), _motion(brake)]}

    def evaluate(self, sample: Sample) -> None:
        """Count the time in which the shaft turns, unless the brake is still releasing."""
        armature, shaft = self.state.armature, self.state.shaft
        if not _is_certain(armature):
            return
        if armature.commanded_closed:
            verdict = NEITHER
        elif not armature.closed:
            verdict = GOOD
        elif shaft.turning is None:
            return
        else:
            # While it releases, only a switch and a speed can show a start against the lining,
            # and a shaft that still slows from the stop before is none.
            releasing = not self.timers.reached(armature.command_s + armature.release_limit_s)
            excused = releasing and (not self._starts_are_seen or shaft.stop_rpm is not None)
            verdict = BAD if shaft.turning and not excused else NEITHER
        if self._timer.trips(verdict, self.state.step_s):
            self.raise_(Alarm.DRAGGING, _turning_finding(self.brake, sample, "open"))


class SlippingRule(AlarmRule):
    """Raises `slipping` when the closed brake does not hold or slow the shaft."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        self._timer = self.delay(Alarm.SLIPPING, 0.0)  # the delay counts from the shaft's motion
        self._engaged_since_slip = False

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs a signal of motion."""
        return {Alarm.SLIPPING: [_motion(brake)]}

    def take(self, notice: Notice) -> None:
        """Note a new engagement, which may prove that the brake holds again."""
        if isinstance(notice, Switching) and notice.closed:
            self._engaged_since_slip = True

    def evaluate(self, sample: Sample) -> None:
        """Raise the alarm once the slip has lasted, and end it when a new engagement holds."""
        state, delay_s = self.state, self.brake.thresholds.slip_delay_s
        armature, shaft = state.armature, state.shaft
        if not (armature.commanded_closed and armature.closed):
            verdict = NEITHER
        elif shaft.turning is None:
            return
        elif state.phase is _SLIPPING and self.timers.reached(shaft.forced_since_s + delay_s):
            if not shaft.turning:
                return  # one reading of zero may be a fault of the signal
            verdict, self._engaged_since_slip = BAD, False
        else:
            # Standing still proves nothing of a brake whose load has slipped to the floor.
            verdict = GOOD if self._engaged_since_slip and not shaft.turning else NEITHER
        if self._timer.trips(verdict, state.step_s):
            self.raise_(Alarm.SLIPPING, _turning_finding(self.brake, sample, "closed"))


def _is_certain(armature: Armature) -> bool:
    obeys = armature.closed == armature.commanded_closed
    return armature.sensed and (obeys or not armature.has_pending_edge)


def _motion(brake: Brake) -> Need:
    is_brake = brake.device.kind == "brake"
    return Need(brake.sees_slip, "the signal speed or moving" if is_brake else "the signal speed")


def _turning_finding(brake: Brake, sample: Sample, commanded: str) -> str:
    speed = ""
    if sample.speed_rpm is not None:
        speed = f" at {sample.speed_rpm:.0f} rpm (standstill is {brake.standstill_rpm:g} rpm)"
    return (
        f"Commanded {commanded}, the shaft has turned against the closed brake{speed}"
        f" for over {brake.thresholds.slip_delay_s:g} s."
    )
