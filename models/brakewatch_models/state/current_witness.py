"""Find what the coil current says of the armature: by its level, by its trend, and by its dip."""

import math
from enum import Enum, auto

from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.conditioning.current_dip import Dip, deepest_sag_share, find_dip
from brakewatch_models.saved import SavedWitnesses
from brakewatch_models.signals import Sample, Signal

_RESPONSE_SHARE = 0.12  # of the expected current
_SETTLING_FILTERS = 4.0
_KEPT_DIPS = 6
_DIPS_TO_TRUST = 3
_DEPTH_AFTER_ADJUSTMENT = 0.4
_QUICKEST_ADJUSTMENT_S = 120.0
# Of the shallowest dip that this brake has shown: the readings must be about fine enough for it,
# and a true dip sags by over two thirds of it.
_FINE_ENOUGH, _SMOOTH_ENOUGH = 2.5, 0.4


class NoDip(Enum):
    """This says why a pull-in showed no dip."""

    UNCLEAR = auto()
    ABSENT = auto()  # this brake always shows one, and the readings would have shown it


class CurrentWitness:
    """Read the current, less the transducer's zero. Without a known current it says nothing."""

    def __init__(self, brake: Brake, signals: Conditioner, known: SavedWitnesses) -> None:
        self._brake = brake
        self._signals = signals
        self._known = known
        limits, coil = brake.thresholds, brake.coil
        self._expected_a = coil.expected_current_a or 0.0
        self._in_a = limits.pulled_in_ratio * (coil.rated_current_a or 0.0)
        self._held_a = limits.pulled_in_ratio * self._expected_a
        self._out_a = limits.dropped_out_ratio * self._expected_a
        levels_a = (self._out_a, self._held_a, self._in_a)
        self._ask_levels = signals.deadband.add_asked_limits(Signal.COIL_CURRENT, *levels_a)
        self._dip_s = -math.inf  # the command of the latest pull-in that showed one
        self._command_s = -math.inf
        self._at_command_a = self._at_command_s = 0.0

    @property
    def settling_s(self) -> float:
        """Return how much longer than the coil the transducer may need to settle."""
        timing = self._signals.timing
        return _SETTLING_FILTERS * timing.current_filter_bound_s + timing.renewal_s

    def amperes(self, sample: Sample) -> float | None:
        """Return the true current, or None if it is not read."""
        if sample.coil_current_a is None or not self._brake.has_known_current:
            return None
        return sample.coil_current_a - self._signals.timing.current_zero_a

    def note_command(self, sample: Sample) -> None:
        """Remember the current from which the response to a new command begins."""
        before = self._signals.previous or sample
        self._command_s, self._at_command_s = sample.time_s, before.time_s
        self._at_command_a = self.amperes(before) or 0.0

    def pulled_in(self, sample: Sample) -> bool | None:
        """Return what the level says: None without a reading, or between the two thresholds."""
        if (current_a := self.amperes(sample)) is None:
            return None
        self._ask_levels()
        if current_a < self._out_a:
            return False
        if current_a > self._in_a:
            return True
        # A short boost can fall between two samples.
        boost_s = self._brake.coil.boost_s or 0.0
        boost_is_over = self._signals.timers.reached(self._command_s + boost_s + 1e-9)
        return True if sample.command and boost_is_over and current_a > self._held_a else None

    def has_responded(self, sample: Sample) -> bool:
        """Return whether the current is on its way to what the latest command asks for."""
        step_a = (self.amperes(sample) or 0.0) - self._at_command_a
        return (step_a if sample.command else -step_a) > _RESPONSE_SHARE * self._expected_a

    def follows_command(self, sample: Sample) -> bool:
        """Return whether nothing in the current speaks against the coil doing as it is told."""
        if self.amperes(sample) is None or self.pulled_in(sample) == sample.command:
            return True
        is_settled = self._signals.timers.reached(self._command_s + self.settling_s)
        return not is_settled and self.has_responded(sample)

    @property
    def knows_its_dips(self) -> bool:
        """Return whether enough pull-ins were searched to say if this brake shows dips."""
        return len(self._known.dip_depths) >= _DIPS_TO_TRUST

    def find_pull_in(self, *, learn: bool) -> Dip | NoDip:
        """Search the current since the latest command, which must have switched the coil on."""
        if not self._brake.has_known_current or self._at_command_a > self._out_a:
            return NoDip.UNCLEAR  # the armature may not have dropped out at all
        coil = self._brake.coil
        until_s = self._at_command_s + (coil.boost_s or math.inf)
        samples = self._signals.history.between(math.nextafter(self._at_command_s, 0), until_s)
        read = [(it.time_s, amps) for it in samples if (amps := self.amperes(it)) is not None]
        record = ([it[0] for it in read], [it[1] for it in read], coil.rated_current_a or 0.0)
        dip, visible = find_dip(*record)
        least = self._least_depth_share()
        if dip is not None:
            self._dip_s = self._command_s
        elif visible < _FINE_ENOUGH * least and deepest_sag_share(*record) < _SMOOTH_ENOUGH * least:
            return NoDip.ABSENT
        if learn:
            depth = round(dip.depth_share, 3) if dip else 0.0
            self._known.dip_depths = (*self._known.dip_depths, depth)[-_KEPT_DIPS:]
        return dip or NoDip.UNCLEAR

    def _least_depth_share(self) -> float:
        """Return the depth of dip that this pull-in must have, or 0 if it may have none."""
        if not self.knows_its_dips:
            return 0.0
        idle_s, least = self._command_s - self._dip_s, min(self._known.dip_depths)
        if self._brake.device.adjustable and idle_s > _QUICKEST_ADJUSTMENT_S:
            return _DEPTH_AFTER_ADJUSTMENT * least  # the dip grows with the air gap
        return least
