"""Check that the armature follows its command, and the shaft the armature."""

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.rules.delay_timer import BAD, GOOD, NEITHER
from brakewatch_models.rules.needs import Need, Needs, position, signal
from brakewatch_models.rules.rule import AlarmRule, Notice, Stages
from brakewatch_models.saved import Memory
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.phases import Phase
from brakewatch_models.state.reports import Switching

# Looking up an enum's member is slow, and these are needed at every sample.
_SWITCH_FAULT = Alarm.SWITCH_FAULT
_SLIPPING = Phase.SLIPPING


class PositionRule(AlarmRule):
    """Raise an alarm when the brake does not move as commanded, or closes with no command."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        self._release = self.delay(Alarm.FAILS_TO_RELEASE, 0.0)
        self._engage = self.delay(Alarm.FAILS_TO_ENGAGE, 0.0)

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that these need only a position sensor, and no published time."""
        alarms = (Alarm.FAILS_TO_RELEASE, Alarm.FAILS_TO_ENGAGE, Alarm.UNEXPECTED_ENGAGE)
        return {alarm: [position(brake)] for alarm in alarms}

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
        """Compare the time since the command with its limit."""
        armature, step_s = self.state.armature, self.state.step_s
        closing, overruled = armature.commanded_closed, armature.known.switch_overruled_by
        if armature.sensed is None and not overruled:
            return
        timer, other = (self._engage, self._release) if closing else (self._release, self._engage)
        other.trips(NEITHER, step_s)
        if armature.sensed is None:
            timer.trips(NEITHER, step_s)
        elif armature.sensed == closing:
            timer.trips(GOOD, step_s)
        elif armature.is_overdue and timer.trips(BAD, step_s):
            self.raise_(
                Alarm.FAILS_TO_ENGAGE if closing else Alarm.FAILS_TO_RELEASE, self._finding(sample)
            )

    def _finding(self, sample: Sample) -> str:
        armature, known = self.state.armature, self.state.armature.known
        sensor = Signal.COIL_CURRENT if known.switch_overruled_by else self.brake.position_signal
        finding = (
            f"By its {sensor} it is not {'closed' if armature.commanded_closed else 'open'}"
            f" {sample.time_s - armature.command_s:.2f} s after the command;"
            f" the limit is {armature.limit_s:.2f} s."
        )
        if sensor is Signal.SWITCH and not known.switch_has_moved:
            finding += " This switch has never moved: if it shows wear, wire it as `wear_switch`."
        return finding


class SwitchRule(AlarmRule):
    """Raise `switch_fault` while the other signals overrule the micro-switch."""

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs the switch, and a second witness."""
        other = Need(
            brake.has_known_current or (Signal.SPEED in brake.signals),
            "the signal speed, or coil_current with the parameter current_a",
        )
        return {Alarm.SWITCH_FAULT: [signal(brake, Signal.SWITCH), other]}

    def evaluate(self, sample: Sample) -> None:
        """Raise the alarm with its evidence, and end it when the switch moves again."""
        known = self.state.armature.known
        if bool(known.switch_overruled_by) == (_SWITCH_FAULT in self.board.active):
            return
        if known.switch_overruled_by:
            reading = "pulled in" if known.switch_stuck_at else "dropped out"
            self.raise_(
                _SWITCH_FAULT,
                f"The switch stays at {int(bool(known.switch_stuck_at))} ({reading}), but"
                f" {known.switch_overruled_by} shows that the brake works.",
            )
        else:
            self.board.clear(_SWITCH_FAULT)


class DraggingRule(AlarmRule):
    """Raise `dragging` when the shaft turns against a brake that should be open."""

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
        if armature.sensed is None and not armature.known.switch_overruled_by:
            return
        if armature.commanded_closed:
            verdict = NEITHER
        elif not armature.closed:
            verdict = GOOD
        elif shaft.turning is None:
            return
        else:
            # While it releases, only a switch and a speed can show a start against the lining.
            is_seen = self._starts_are_seen and not armature.known.switch_overruled_by
            is_driven = shaft.turning and self.state.phase is Phase.DRAGGING
            verdict = BAD if is_driven and (is_seen or armature.is_overdue) else NEITHER
        if self._timer.trips(verdict, self.state.step_s):
            self.raise_(Alarm.DRAGGING, _turning_finding(self.brake, sample, "open"))


class SlippingRule(AlarmRule):
    """Raise `slipping` when the closed brake does not hold or slow the shaft."""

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
        if isinstance(notice, Switching) and notice.closed and notice.is_new:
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


def _motion(brake: Brake) -> Need:
    is_brake = brake.device.kind == "brake"
    return Need(brake.sees_slip, "the signal speed or moving" if is_brake else "the signal speed")


def _turning_finding(brake: Brake, sample: Sample, commanded: str) -> str:
    speed = ""
    if sample.speed_rpm is not None:
        speed = f" at {sample.speed_rpm:.0f} rpm (standstill is {brake.still_rpm:g} rpm)"
    return (
        f"Commanded {commanded}, the shaft has turned against the closed brake{speed}"
        f" for over {brake.thresholds.slip_delay_s:g} s."
    )
