"""Whether the brake is closed: by the switch, else the current, else the command and the times."""

import math

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.reports import Onset

_RELAY_S = 0.02  # what a contactor may add to the catalogue's times
_UNPUBLISHED_DELAY_S = 0.1


class Armature:
    """The witness of the armature's position."""

    def __init__(self, brake: Brake, signals: Conditioner) -> None:
        self._brake = brake
        self._signals = signals
        self._by_switch = brake.position_signal is Signal.SWITCH
        self._by_current = brake.position_signal is Signal.COIL_CURRENT
        limits, coil = brake.thresholds, brake.coil
        self._in_a = limits.pulled_in_ratio * (coil.rated_current_a or 0.0)
        self._held_a = limits.pulled_in_ratio * (coil.expected_current_a or 0.0)
        self._out_a = limits.dropped_out_ratio * (coil.expected_current_a or 0.0)
        signals.deadband.add_limits(Signal.COIL_CURRENT, self._out_a, self._held_a, self._in_a)
        self.engage_limit_s = brake.switching_limit_s(brake.engage_s)
        self.release_limit_s = brake.switching_limit_s(brake.release_s)
        self.forget()

    def forget(self) -> None:
        """Drop all that is known, so that the sample after a gap shows a state and not an edge."""
        self.commanded_closed: bool | None = None
        self.closed: bool | None = None
        self.sensed = False  # the position comes from a sensor that is readable now
        self.command_s = self.edge_s = -math.inf  # the first samples that showed each state
        self.switching_time_s: float | None = None  # of the latest edge, if it was measured
        self.resolution_s = 0.0  # of that time: the longer of the two sample intervals
        self._before_command_s: float | None = None  # None: the command's edge was not seen
        self._before_edge_s = -math.inf
        self._close_command_ended_s = -math.inf
        self._pending_edge: tuple[float, float] | None = None  # it may yet be bounce
        self._assumed = False  # the position is not from its own sensor, which may yet disagree
        self._awaits_edge = False
        self._current_stands_in = False

    @property
    def has_pending_edge(self) -> bool:
        """Return whether the sensor shows a movement that may yet be bounce."""
        return self._pending_edge is not None

    def follow_command(self, sample: Sample, previous_s: float) -> bool:
        """Take the sample's command, and return whether it has changed."""
        commanded_closed = sample.command == self._brake.closes_when_on
        if commanded_closed == self.commanded_closed:
            return False
        is_edge = self.commanded_closed is not None
        if self.commanded_closed:
            self._close_command_ended_s = sample.time_s
        self.commanded_closed = commanded_closed
        self.command_s = sample.time_s
        self._before_command_s = previous_s if is_edge else None
        self._awaits_edge = is_edge and self.closed != commanded_closed
        return is_edge

    def follow_position(self, sample: Sample, previous_s: float) -> bool:
        """Take the sample's sensors, and return whether the armature has moved.

        The very first position is no movement, and neither is the correction of a guess.
        """
        closed = self._sense(sample)
        if self.closed is None:
            self.closed = self.commanded_closed if closed is None else closed
            self.edge_s = sample.time_s
            self._assumed = closed is None
            return False
        if not (self.sensed or self._current_stands_in):
            return self._follow_catalogue_time()
        if closed is None or closed == self.closed:
            self._pending_edge = None
            self._assumed = self._assumed and not (self.sensed and closed is not None)
            return False
        return self._weigh_edge(sample.time_s, previous_s)

    def onset(self) -> Onset:
        """Return when torque began, for the engagement that `follow_position` has just found."""
        brake = self._brake
        delay_s = brake.engage_s or brake.device.drop_out_s or 0.0
        before_s, after_s = self._before_edge_s, self.edge_s
        if self.commanded_closed and self._before_command_s is not None:
            earliest_s, commanded_by_s = self._before_command_s, self.command_s
            cause_s = (earliest_s + commanded_by_s) / 2
        else:
            earliest_s, commanded_by_s = before_s - delay_s, after_s
            cause_s = (before_s + after_s) / 2 - delay_s
        uncommanded = (
            not self.commanded_closed
            and after_s - self._close_command_ended_s > self.engage_limit_s
        )
        if self.sensed and self._by_switch:
            # Between slow samples, the command and the catalogue narrow the switch's bracket.
            from_s = max(before_s, earliest_s + delay_s / 2)
            until_s = min(after_s, commanded_by_s + 1.5 * delay_s + _RELAY_S)
            likely_s = (from_s + until_s) / 2 if from_s < until_s else (before_s + after_s) / 2
            cause_s = min(max(likely_s - delay_s - _RELAY_S / 2, earliest_s), commanded_by_s)
            return Onset(before_s, likely_s, after_s, cause_s, uncommanded)
        # The current passes its threshold near the armature's move, but not at it.
        likely_s = max(cause_s + delay_s + _RELAY_S / 2, before_s - delay_s - brake.torque_rise_s)
        latest_s = max(commanded_by_s + (delay_s or _UNPUBLISHED_DELAY_S) + _RELAY_S, likely_s)
        return Onset(earliest_s, likely_s, latest_s, cause_s, uncommanded)

    def _sense(self, sample: Sample) -> bool | None:
        """Return whether the sensor says closed: None without a reading, or between thresholds."""
        pulled_in = None
        current_a = sample.coil_current_a
        if self._by_switch:
            pulled_in = sample.switch
            self.sensed = pulled_in is not None
            self._current_stands_in = (
                not self.sensed
                and self._signals.is_lost(Signal.SWITCH)
                and self._brake.has_known_current
                and current_a is not None
            )
        elif self._by_current:
            self.sensed = current_a is not None
        if current_a is not None and (self._by_current or self._current_stands_in):
            pulled_in = self._pulled_in_at(current_a, sample)
        return None if pulled_in is None else pulled_in == self._brake.closes_when_on

    def _pulled_in_at(self, current_a: float, sample: Sample) -> bool | None:
        if current_a < self._out_a:
            return False
        if current_a > self._in_a:
            return True
        # A short boost can fall between two samples.
        boost_s = self._brake.coil.boost_s or 0.0
        boost_is_over = self._signals.timers.reached(self.command_s + boost_s + 1e-9)
        return True if sample.command and boost_is_over and current_a > self._held_a else None

    def _weigh_edge(self, time_s: float, previous_s: float) -> bool:
        """Count the edge that a command asked for at once; any other must outlast bounce."""
        limit_s = self.release_limit_s if self.closed else self.engage_limit_s
        if self._pending_edge is None:
            self._pending_edge = (previous_s, time_s)
        before_s, first_s = self._pending_edge
        commanded = self._awaits_edge and self.closed != self.commanded_closed
        timely = commanded and first_s - self.command_s <= limit_s
        debounce_s = max(self._brake.thresholds.debounce_s, 1e-9)
        if not (timely or self._signals.timers.reached(first_s + debounce_s)):
            return False
        was_a_wrong_guess = (
            self._assumed and self.sensed and not (self.closed or self.commanded_closed)
        )
        self._move(before_s, first_s)
        self._assumed = not self.sensed
        if commanded and self._by_switch and self.sensed:
            self.switching_time_s = max(0.0, first_s - self.command_s)
        return not was_a_wrong_guess

    def _follow_catalogue_time(self) -> bool:
        self._pending_edge = None
        if not self._awaits_edge or self._before_command_s is None:
            return False
        delay_s = self._brake.engage_s if self.commanded_closed else self._brake.release_s
        due_s = (self._before_command_s + self.command_s) / 2 + (delay_s or 0.0)
        limit_s = self.engage_limit_s if self.commanded_closed else self.release_limit_s
        has_sensor = self._by_switch or self._by_current  # which may be back in a moment
        if not self._signals.timers.reached(self.command_s + limit_s if has_sensor else due_s):
            return False
        self._move(due_s, due_s)
        self._assumed = True
        return True

    def _move(self, before_s: float, after_s: float) -> None:
        self.closed = not self.closed
        self._before_edge_s, self.edge_s = before_s, after_s
        self._pending_edge = None
        self.switching_time_s = None
        command_step_s = self.command_s - (self._before_command_s or self.command_s)
        self.resolution_s = max(after_s - before_s, command_step_s)
        self._awaits_edge = self.closed != self.commanded_closed and after_s < self.command_s
