"""Find whether the stops show the torque that the brake should have, and the configured inertia."""

import math
from statistics import median

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.estimation.estimate import Estimate, Torque
from brakewatch_models.estimation.load_inference import friction_share
from brakewatch_models.events import Method, ServiceEntry, Work
from brakewatch_models.rules.needs import Need, Needs, lining, signal
from brakewatch_models.rules.rule import AlarmRule, Notice, Stages
from brakewatch_models.saved import Memory, SavedReference
from brakewatch_models.signals import Signal
from brakewatch_models.wear.service_record import Undone

_STOPS_IN_A_ROW = 2
_HYSTERESIS = 0.03
_REFERENCE_STOPS = 10
_FALL_AT_END = 0.92  # the last part of a stop is still faster than the speed of the rating
_RUNNING_IN_SHARE = 0.75  # the makers allow new power-on types 60 to 70% of their torque
_STRONG_SHARE = 1.15  # of the rating; a reference above it counts only as far as it is sure
_MISMATCH_SHARE, _MATCH_SHARE = 0.25, 0.2
_RUN_UPS_TO_AGREE = 2
_IMPOSSIBLE_IN_A_ROW = 5
_CREDIT_STOPS = 50  # one stop with a possible torque outweighs this many in which a drive may help


class TorqueRule(AlarmRule):
    """Hold the torque against the rating at low speed, and against the brake's first stops."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        self._weak_stops = memory.weak_stops  # in a row; negative for good ones in a row
        self._reference = (
            memory.torque_reference if self.books.learned.baseline else SavedReference()
        )

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs a lining and the speed of the shaft itself."""
        return {Alarm.TORQUE_LOW: [lining(brake), signal(brake, Signal.SPEED), _shaft(brake)]}

    def take(self, notice: Notice) -> None:
        """Check a stop's torque, and begin again with a new brake."""
        if isinstance(notice, Estimate) and notice.torque is not None:
            self._check(notice.torque)
        elif isinstance(notice, ServiceEntry) and notice.work is Work.REPLACED:
            self._weak_stops, self._reference = 0, SavedReference()
            self.board.clear(Alarm.TORQUE_LOW)
        elif isinstance(notice, Undone) and (before := notice.memory_before(Work.REPLACED)):
            if before.stops.configured == self.books.learned.configured:
                self._weak_stops, self._reference = before.weak_stops, before.torque_reference
            self.board.reinstate(Alarm.TORQUE_LOW, before.alarms)

    def save(self, memory: Memory) -> None:
        """Write the reference, and how many weak or good stops came in a row."""
        memory.weak_stops, memory.torque_reference = self._weak_stops, self._reference

    def _check(self, torque: Torque) -> None:
        brake, limit = self.brake, self.brake.thresholds.torque_low_ratio
        ratio, measure = min(self._of_rating(torque), self._of_reference(torque))
        if ratio < limit:
            self._weak_stops = max(self._weak_stops, 0) + 1
        elif ratio >= limit + _HYSTERESIS:
            self._weak_stops = min(self._weak_stops, 0) - 1
            self._add_to_reference(torque)
        if self._weak_stops >= _STOPS_IN_A_ROW:
            self.raise_(
                Alarm.TORQUE_LOW,
                f"The torque was {max(0.0, torque.mean) * brake.torque_nm:.3g} N·m from"
                f" {torque.speed_rpm:.0f} rpm, which is at most {max(0.0, ratio):.0%} of {measure};"
                f" the least is {limit:.0%}.",
            )
        elif self._weak_stops <= -_STOPS_IN_A_ROW:
            self.board.clear(Alarm.TORQUE_LOW)

    def _of_rating(self, torque: Torque) -> tuple[float, str]:
        """Return the share of the rating, with all doubt in the brake's favour."""
        at_low_speed = max(
            torque.mean + math.hypot(torque.deviation, torque.bias),
            torque.at_end + math.hypot(torque.end_deviation, torque.bias),
        )
        allowed = max(_FALL_AT_END, friction_share(torque.speed_rpm))
        if self.brake.closes_when_on and self._reference.stops < _REFERENCE_STOPS:
            allowed *= _RUNNING_IN_SHARE
        return at_low_speed / allowed, f"the rated {self.brake.torque_nm:g} N·m"

    def _of_reference(self, torque: Torque) -> tuple[float, str]:
        reference = self._reference
        if not reference.stops:
            return math.inf, ""
        usual = min(reference.torque, max(reference.torque - reference.deviation, _STRONG_SHARE))
        usual *= friction_share(torque.speed_rpm)
        other_speed = 0.03 * abs(math.log((torque.speed_rpm + 150) / (reference.speed_rpm + 150)))
        ratio = torque.mean / usual + 0.5 * torque.deviation + other_speed
        return ratio, f"its usual {usual * self.brake.torque_nm:.3g} N·m at that speed"

    def _add_to_reference(self, torque: Torque) -> None:
        """Follow the baseline while it becomes known, but not into a real loss of torque."""
        reference, baseline = self._reference, self.books.learned.baseline
        if baseline is None or torque.may_be_helped or reference.stops >= _REFERENCE_STOPS:
            return
        if baseline.torque > reference.torque - 2 * reference.deviation - 0.05:
            self._reference = SavedReference(
                baseline.torque, baseline.deviation, baseline.speed_rpm, reference.stops + 1
            )


class InertiaRule(AlarmRule):
    """Hold the configured inertia against the run-ups, or else against the stops."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        self._impossible_stops = memory.impossible_stops if self.books.learned.stops else 0

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs a lining and the speed."""
        return {Alarm.INERTIA_MISMATCH: [lining(brake), signal(brake, Signal.SPEED)]}

    def take(self, notice: Notice) -> None:
        """Check the inertia after each engagement."""
        if not isinstance(notice, Estimate):
            return
        if (implied := notice.implied_torque) is not None:
            is_impossible = implied > self.brake.thresholds.drive_braking_ratio
            self._impossible_stops = self._impossible_stops + 1 if is_impossible else -_CREDIT_STOPS
        elif notice.booking.method is Method.DRIVE_ASSISTED:
            self._impossible_stops = min(self._impossible_stops, 0)
        inertias_kgm2, given_kgm2 = notice.learned.inertias_kgm2, self.brake.inertia_kgm2
        if len(inertias_kgm2) >= _RUN_UPS_TO_AGREE:
            self._check_identified(inertias_kgm2, given_kgm2)
        elif implied is not None and self._impossible_stops >= _IMPOSSIBLE_IN_A_ROW:
            self.raise_(
                Alarm.INERTIA_MISMATCH,
                f"With {given_kgm2:.3g} kg·m², {self._impossible_stops} stops in a row imply too"
                f" much torque, the last {implied:.1f} times the rated. The true inertia may be"
                f" near {given_kgm2 / implied:.2g} kg·m². If the drive brakes in every stop, wire"
                " `motor_torque` or give `speed_delay_s`.",
            )
        elif implied is not None and self._impossible_stops == -_CREDIT_STOPS:
            self.board.clear(Alarm.INERTIA_MISMATCH)

    def save(self, memory: Memory) -> None:
        """Write how many stops in a row implied an impossible torque."""
        memory.impossible_stops = self._impossible_stops

    def _check_identified(self, inertias_kgm2: tuple[float, ...], given_kgm2: float) -> None:
        found_kgm2 = median(inertias_kgm2)
        errors = [abs(one / given_kgm2 - 1) for one in (*inertias_kgm2[-2:], found_kgm2)]
        if min(errors) > _MISMATCH_SHARE:
            self.raise_(
                Alarm.INERTIA_MISMATCH,
                f"The run-ups show {found_kgm2:.3g} kg·m², which is now used;"
                f" {given_kgm2:.3g} kg·m² is configured, with the brake's own.",
            )
        elif errors[-1] < _MATCH_SHARE:
            self.board.clear(Alarm.INERTIA_MISMATCH)


def _shaft(brake: Brake) -> Need:
    return Need(brake.speed_from == "shaft", "a drive's frequency shows no stop", suppliable=False)
