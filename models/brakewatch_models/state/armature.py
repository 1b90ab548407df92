"""Find whether the brake is closed. The micro-switch, the current and the command are weighed here.

The switch is believed first. Where there is none, or it is lost or stuck, the current stands in,
and without that the command and the catalogue's times. A switch that does not follow a command is
in doubt until the current's dip, the motor's torque or a stop shows who is right.
"""

import math

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.conditioning.current_dip import Dip
from brakewatch_models.saved import SavedWitnesses
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.current_witness import CurrentWitness, NoDip
from brakewatch_models.state.onset import Bracket, find_onset
from brakewatch_models.state.reports import Onset, Switching
from brakewatch_models.state.torque_witness import motor_feels_brake

_INQUIRY_EVERY_S = 0.1
_DIP_SEARCH_EVERY = 50  # pull-ins, for a brake whose switch makes the dip a spare witness
_CURRENT_FALL_FILTERS = 1.6  # until a filtered current passes the drop-out threshold


class Armature:
    """This is the position of one brake's armature, and how sure that is."""

    def __init__(self, brake: Brake, signals: Conditioner, known: SavedWitnesses) -> None:
        self._brake = brake
        self._signals = signals
        self._timers = signals.timers
        self._has_switch = Signal.SWITCH in brake.signals
        self.known = known
        self.current = CurrentWitness(brake, signals, known)
        off_s, on_s = map(brake.switching_limit_s, brake.allowed_times_s)
        self._limits_s = (off_s, on_s)  # by the command
        self._pull_ins = 0
        self.forget()

    def forget(self) -> None:
        """Drop what the samples showed, so that the one after a gap is a state and not an edge."""
        self.commanded_closed: bool | None = None
        self.closed: bool | None = None  # the best guess
        self.sensed: bool | None = None  # what a sensor that is not overruled says, if it is sure
        self.command_s = self.edge_s = -math.inf  # the first samples that showed each state
        self.limit_s = 0.0  # for the movement that the command asks for
        self.in_conflict = False  # only the switch says that this movement has failed
        self._command: Bracket | None = None  # None: its edge was not seen
        self._edge: Bracket | None = None  # None: only assumed
        self._close_command_ended_s = -math.inf
        self._pending_edge: Bracket | None = None  # it may yet be bounce
        self._assumed = False  # the position is not from its own sensor, which may yet disagree
        self._awaits_edge = self._awaits_dip = self._is_jammed = self._opened_by_hand = False
        self._inquiry_due_s = math.inf

    @property
    def is_overdue(self) -> bool:
        """Return whether the commanded movement should have shown by now."""
        signals = self._signals
        # A reading that came late may have been taken at any time since the one before it.
        late_s = max(signals.gap_s - self._brake.poll_s, signals.timing.renewal_bound_s)
        due_s = self.command_s + self.limit_s + late_s - self._brake.poll_s
        if self.closed != self.commanded_closed and signals.timing.renewal_s > self._brake.poll_s:
            # A gateway can hide a short command, and show only the movement that it made.
            due_s = max(due_s, self.edge_s + signals.timing.renewal_s + 2 * self._brake.poll_s)
        return self._timers.reached(due_s)

    def follow_command(self, sample: Sample, previous_s: float) -> bool:
        """Take the sample's command, and return whether it has changed."""
        commanded_closed = sample.command == self._brake.closes_when_on
        if commanded_closed == self.commanded_closed:
            return False
        is_edge = self.commanded_closed is not None
        if self.commanded_closed:
            self._close_command_ended_s = sample.time_s
        self.commanded_closed, self.command_s = commanded_closed, sample.time_s
        self.limit_s = self._limits_s[bool(sample.command)]
        self._command = self._bracket(previous_s, sample.time_s) if is_edge else None
        self._awaits_edge = self.closed != commanded_closed
        self._is_jammed = self._opened_by_hand = self.in_conflict = False
        self._inquiry_due_s = sample.time_s + 1.5 * self._likely_s()
        self._pull_ins += bool(sample.command)
        self._awaits_dip = is_edge and bool(sample.command) and self._wants_dip()
        self.current.note_command(sample)
        return is_edge

    def follow_position(self, sample: Sample, previous_s: float) -> Switching | None:
        """Take the sample's sensors, and return the armature's movement, if it has made one.

        The very first position is no movement, and neither is the correction of a guess.
        """
        known, switch = self.known, sample.switch
        if known.switch_stuck_at is not None and switch not in (None, known.switch_stuck_at):
            known.switch_stuck_at, known.switch_overruled_by = None, ""
        by_switch = switch is not None and known.switch_stuck_at is None
        # A switch that is unreadable may be back in a moment.
        may_return = (
            self._has_switch and switch is None and not self._signals.is_lost(Signal.SWITCH)
        )
        by_current = not (by_switch or may_return) and self.current.amperes(sample) is not None
        pulled_in = switch if by_switch else self.current.pulled_in(sample) if by_current else None
        reading = None if pulled_in is None else pulled_in == self._brake.closes_when_on
        movement = None
        if self.closed is None:
            self.closed = self.commanded_closed if reading is None else reading
            self.edge_s, self._assumed = sample.time_s, reading is None
            self._awaits_edge = self.closed != self.commanded_closed
        elif by_switch:
            movement = self._follow_sensor(reading, sample, previous_s) or self._inquire(sample)
        elif by_current:
            movement = self._follow_current(reading, sample, previous_s)
        else:
            movement = self._follow_catalogue_time(may_return or self._brake.has_known_current)
        if self._awaits_dip and movement is None and self.is_overdue:
            movement = self._follow_dip(by_switch)
        if known.switch_stuck_at is not None and not known.switch_overruled_by:
            self.sensed = known.switch_stuck_at == self._brake.closes_when_on
            self.in_conflict = True
        else:
            is_sure = self._pending_edge is None or self.closed == self.commanded_closed
            self.sensed = self.closed if (by_switch or by_current) and is_sure else None
        return movement

    def overrule_switch(self, evidence: str) -> None:
        """Ignore the switch until it moves again, because this evidence contradicts it."""
        known = self.known
        if known.switch_stuck_at is None:
            known.switch_stuck_at = self.closed == self._brake.closes_when_on
        known.switch_overruled_by, self.in_conflict = evidence, False
        self._timers.evaluate_next()

    def onset(self) -> Onset:
        """Return when torque began, for the latest engagement."""
        if self._opened_by_hand and self._edge is not None:
            return find_onset(self._brake, None, self._edge)._replace(by_hand=True)
        command = self._command if self.commanded_closed else None
        edge = self._edge if self.edge_s >= self.command_s else None
        if command is None and edge is None:
            edge = (self.edge_s, self.edge_s)
        since_s = self.edge_s - self._close_command_ended_s
        uncommanded = (
            not self.commanded_closed and since_s > self._limits_s[self._brake.closes_when_on]
        )
        return find_onset(self._brake, command, edge)._replace(uncommanded=uncommanded)

    def _follow_sensor(
        self, reading: bool | None, sample: Sample, previous_s: float
    ) -> Switching | None:
        """Count the edge that a command asked for at once; any other must outlast bounce."""
        if reading is None or reading == self.closed:
            self._pending_edge = None
            self._assumed = self._assumed and reading is None
            return None
        edge = self._pending_edge = self._pending_edge or self._bracket(previous_s, sample.time_s)
        commanded = self._awaits_edge and self._command is not None
        debounce_s = max(self._brake.thresholds.debounce_s, 1e-9)
        is_timely = commanded and edge[0] - self.command_s <= self.limit_s
        if not (is_timely or self._timers.reached(edge[1] + debounce_s)):
            return None
        was_a_wrong_guess = self._assumed and not (self.closed or self.commanded_closed)
        if self.closed and self.commanded_closed and not self._assumed:
            self._opened_by_hand = not self._coil_releases(sample)
        by_switch = sample.switch is not None and self.known.switch_stuck_at is None
        movement = self._move(edge[1], edge if by_switch else self._behind_filter(edge))
        self.known.switch_has_moved = self.known.switch_has_moved or by_switch
        if commanded and by_switch:
            movement = movement._replace(time_s=max(0.0, edge[1] - self.command_s))
        return None if was_a_wrong_guess else movement

    def _follow_current(
        self, reading: bool | None, sample: Sample, previous_s: float
    ) -> Switching | None:
        """Let the command time the movement, since a slow current can only confirm it later."""
        if self._is_jammed:
            return None
        if reading == self.commanded_closed or not (self._awaits_edge or self._assumed):
            return self._follow_sensor(reading, sample, previous_s)
        if self._awaits_edge:
            if self._command is None or not self.current.has_responded(sample):
                if not self._timers.reached(
                    self.command_s + self.limit_s + self.current.settling_s
                ):
                    self._timers.evaluate_next()
                return self._follow_sensor(reading, sample, previous_s)
            return self._follow_catalogue_time(may_be_sensed=False)
        if self._timers.reached(self.command_s + self.limit_s + self.current.settling_s):
            self._assumed = False
            if self._command is not None or reading is not None:
                self._take_back()
        return None

    def _follow_catalogue_time(self, may_be_sensed: bool) -> Switching | None:
        self._pending_edge = None
        if not self._awaits_edge or self._command is None:
            return None
        due_s = sum(self._command) / 2 + self._likely_s()
        has_waited = self.is_overdue if may_be_sensed else self._timers.reached(due_s)
        return self._assume_movement() if has_waited else None

    def _inquire(self, sample: Sample) -> Switching | None:
        """Ask the other witnesses about a movement that the switch has not shown."""
        if not self._awaits_edge or self._is_jammed or self._pending_edge is not None:
            return None
        is_due, is_overdue = self._timers.reached(self._inquiry_due_s), self.is_overdue
        is_driven = self.closed and abs(sample.speed_rpm or 0) > self._brake.still_rpm
        if is_due or is_overdue or is_driven or self.in_conflict:
            self.in_conflict = self.current.follows_command(sample)
        if not self.in_conflict:
            return None
        if is_due or (is_overdue and self.commanded_closed):
            self._inquiry_due_s = sample.time_s + _INQUIRY_EVERY_S
            self._timers.evaluate_next()
            feels_brake = None if self.commanded_closed else self._motor_feels_brake()
            # Until it is overdue, a switch may only be slow, unless the shaft needs an answer.
            pull_in = self._search_dip(sample) if is_overdue or is_driven else NoDip.UNCLEAR
            if isinstance(pull_in, Dip) and sample.time_s > pull_in.latest_s + _INQUIRY_EVERY_S:
                self.overrule_switch("the dip in the coil current")
            elif feels_brake is False and is_overdue:
                self.overrule_switch("the motor's torque")
            elif feels_brake or (is_overdue and pull_in is NoDip.ABSENT):
                self._is_jammed, self.in_conflict = True, False
            elif is_overdue and self.commanded_closed and self._command is not None:
                self.known.switch_stuck_at = sample.switch  # the stop may tell more
        return None if self.known.switch_stuck_at is None else self._assume_movement()

    def _follow_dip(self, by_switch: bool) -> Switching | None:
        """Time the pull-in by its dip, or find that there was none."""
        self._awaits_dip = False
        if self._awaits_edge or self._command is None:
            return None
        dip = self.current.find_pull_in(learn=True)
        if by_switch or dip is NoDip.UNCLEAR:
            return None
        if not isinstance(dip, Dip):
            self._is_jammed = True
            self._take_back()
            return None
        if self.known.switch_stuck_at is not None and not self.known.switch_overruled_by:
            self.overrule_switch("the dip in the coil current")
        time_s = max(0.0, dip.latest_s - self.command_s)
        resolution_s = max(dip.latest_s - dip.earliest_s, self._command[1] - self._command[0])
        return Switching(bool(self.closed), time_s, resolution_s, is_new=False)

    def _search_dip(self, sample: Sample) -> Dip | NoDip:
        is_recent = sample.time_s - self.command_s < self.limit_s + 1.0
        if not (sample.command and is_recent and self._command is not None):
            return NoDip.UNCLEAR
        return self.current.find_pull_in(learn=False)

    def _wants_dip(self) -> bool:
        is_spare = self._has_switch and self.known.switch_stuck_at is None
        is_due = not self.current.knows_its_dips or self._pull_ins % _DIP_SEARCH_EVERY == 0
        return self._brake.has_known_current and (is_due or not is_spare)

    def _motor_feels_brake(self) -> bool | None:
        has_torque = Signal.MOTOR_TORQUE in self._brake.signals
        return motor_feels_brake(self._brake, self._signals) if has_torque else None

    def _coil_releases(self, sample: Sample) -> bool:
        return self.current.pulled_in(sample) == (not self._brake.closes_when_on)

    def _likely_s(self) -> float:
        brake = self._brake
        return brake.likely_engage_s if self.commanded_closed else brake.likely_release_s

    def _bracket(self, previous_s: float, time_s: float) -> Bracket:
        """Return when an edge can have happened. A gateway or a slow reply may have held it."""
        signals = self._signals
        cached_s = time_s - signals.timing.renewal_s + self._brake.poll_s
        return min(previous_s - signals.previous_late_s, cached_s), time_s

    def _behind_filter(self, edge: Bracket) -> Bracket:
        """Widen the current's edge, which is near the armature's move but not at it."""
        timing, near_s = self._signals.timing, self._brake.likely_engage_s
        least_s = 0.7 * (timing.current_filter_s or 0.0)
        early_s = _CURRENT_FALL_FILTERS * timing.current_filter_bound_s + 2 * near_s
        return edge[0] - early_s, edge[1] - _CURRENT_FALL_FILTERS * least_s + 2 * near_s

    def _assume_movement(self) -> Switching:
        at_s = self.command_s if self._command is None else sum(self._command) / 2
        movement = self._move(max(self.command_s, at_s + self._likely_s()), None)
        self._assumed = True
        return movement

    def _take_back(self) -> None:
        """Return to the position before the command, since the assumed movement did not happen."""
        self.closed, self._assumed = not self.commanded_closed, False
        self._awaits_edge, self._command = True, None

    def _move(self, time_s: float, edge: Bracket | None) -> Switching:
        self.closed, self.edge_s, self._edge = not self.closed, time_s, edge
        self._pending_edge, self._assumed, self.in_conflict = None, False, False
        self._awaits_edge = self.closed != self.commanded_closed and time_s < self.command_s
        widths_s = (until_s - from_s for from_s, until_s in filter(None, (self._command, edge)))
        by_switch = self._has_switch and edge is not None
        resolution_s = max(widths_s, default=0.0) if by_switch else self._brake.poll_s
        return Switching(self.closed, None, resolution_s)
