"""What is left of the lining and of the air gap's interval."""

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.device import Device
from brakewatch_models.events import Booking, ServiceEntry, Work
from brakewatch_models.measurements.measurement import PullIn, SensedGap
from brakewatch_models.rules.needs import Need, Needs, lining, parameter
from brakewatch_models.rules.rule import AlarmRule, Notice, Stages
from brakewatch_models.saved import Memory
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.status import DueAction
from brakewatch_models.wear.service_record import Undone

_SWITCH_TRIPS_AFTER_S = 0.3
_SWITCH_RESETS_AFTER_S = 3.0
_WIDEST_BX_GAP_MM = 0.25  # the widest nominal gap that is published, for those that have none
_ALARMS = {
    DueAction.REPLACE: (Alarm.LIFE_LOW, Alarm.LIFE_EXHAUSTED),
    DueAction.ADJUST_GAP: (Alarm.GAP_ADJUST_SOON, Alarm.GAP_ADJUST_DUE),
}


class RemainingLifeRule(AlarmRule):
    """Warns before the next work and when it is due, from the forecast or the wear switch."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        has_switch = Signal.WEAR_SWITCH in self.brake.signals
        self._tripped = has_switch and memory.wear_switch_tripped
        self._tripped_while_closed = memory.wear_switch_tells_closed if has_switch else None
        self._differs_since_s: float | None = None
        self._check()

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that these need the maker's limit, though a wear switch can give the warning."""
        device, has_switch = brake.device, Signal.WEAR_SWITCH in brake.signals
        interval = device.total_energy_j or device.air_gap_max_mm
        if device.adjustable:
            warning = end = Need(
                device.rotor_min_mm, "the parameters rotor_new_mm and rotor_min_mm"
            )
        else:
            end = parameter(device.total_energy_j, "total_energy_j")
            warning = Need(end.met or has_switch or _new_gap_mm(device), end.what)
        keys = "total_energy_j or air_gap_max_mm"
        return {
            Alarm.LIFE_LOW: [lining(brake), warning],
            Alarm.LIFE_EXHAUSTED: [lining(brake), end],
            Alarm.GAP_ADJUST_SOON: [_adjustable(brake), parameter(interval or has_switch, keys)],
            Alarm.GAP_ADJUST_DUE: [_adjustable(brake), parameter(interval, keys)],
        }

    def evaluate(self, sample: Sample) -> None:
        """Debounce the wear switch. Some tell in only one position, so that one must reset it."""
        if (tripped := sample.wear_switch) is None:
            self._differs_since_s = None
            return
        closed = self.state.armature.closed
        if tripped:
            self._tripped_while_closed = closed
        if tripped == self._tripped or self._tripped_while_closed not in (None, closed):
            self._differs_since_s = None
            return
        if self._differs_since_s is None:
            self._differs_since_s = sample.time_s
        delay_s = _SWITCH_TRIPS_AFTER_S if tripped else _SWITCH_RESETS_AFTER_S
        if self.timers.reached(self._differs_since_s + delay_s):
            self._tripped, self._differs_since_s = bool(tripped), None
            self._check()

    def take(self, notice: Notice) -> None:
        """Check what is left after each booking and each entry of the service record."""
        if isinstance(notice, ServiceEntry) and notice.work in (Work.ADJUSTED, Work.REPLACED):
            self._tripped = False
        elif isinstance(notice, Undone):
            before = notice.memory_before(Work.ADJUSTED, Work.REPLACED)
            self._tripped |= before is not None and before.wear_switch_tripped
        if isinstance(notice, (Booking, ServiceEntry, Undone, PullIn, SensedGap)):
            self._check(after_entry=isinstance(notice, ServiceEntry | Undone))

    def save(self, memory: Memory) -> None:
        """Write the state of the wear switch."""
        memory.wear_switch_tripped = self._tripped
        memory.wear_switch_tells_closed = self._tripped_while_closed

    def _check(self, *, after_entry: bool = False) -> None:
        remaining, limit = self.life.remaining, self.brake.thresholds.life_low_ratio
        ratio = 1.0 if remaining.ratio_at_most is None else remaining.ratio_at_most
        standing = set() if after_entry else self.board.active
        for action, (soon, due) in _ALARMS.items():
            applies = action is remaining.due_action
            if applies and remaining.warns(limit, is_standing=soon in standing):
                self.raise_(soon, self._finding(ratio, limit))
            elif applies and self._tripped:
                self.raise_(soon, "The wear switch tripped.")
            elif applies and (wide_gap := self._wide_gap()):
                self.raise_(soon, wide_gap)
            else:
                self.board.clear(soon)
            if applies and remaining.is_due(is_standing=due in standing):
                self.raise_(due, self._finding(ratio, 0.0))
            else:
                self.board.clear(due)

    def _finding(self, ratio: float, limit: float) -> str:
        left, device = self.life.remaining, self.brake.device
        rated = f"the rated {(device.total_energy_j or 0.0) / 1e6:g} MJ"
        if left.due_action is DueAction.REPLACE and left.rotor_mm is not None:
            state = f"The rotor is {left.rotor_mm:.2f} mm; its limit is {device.rotor_min_mm:g} mm."
        elif left.air_gap_mm is not None and (max_mm := device.air_gap_max_mm) is not None:
            state = f"The air gap is {left.air_gap_mm:.2f} mm; its limit is {max_mm:g} mm."
        elif ratio:
            state = f"{min(0.99, 1 - ratio):.0%} of {rated} is used."
        else:
            state = f"All of {rated} is used."
        if not ratio:
            return state + left.measurement_in_words
        share = "Under 1%" if ratio < 0.01 else f"{ratio:.0%}"
        # A measured gap also warns by its range, and its warning outlasts a small fall.
        begins = f", and the warning begins at {limit:.0%}" if ratio <= limit else ""
        return f"{state} {share} is left{begins}.{left.measurement_in_words}"

    def _wide_gap(self) -> str:
        """Return a finding if a gap that the forecast does not follow was read as too wide."""
        device, readings = self.brake.device, self.life.gap_interval.readings
        if not readings or (device.adjustable and device.air_gap_mm and device.air_gap_max_mm):
            return ""
        gap_mm, ratio = readings[-1][1], self.brake.thresholds.wide_gap_ratio
        new_mm = device.air_gap_mm or self.life.gap_interval.start_mm or _new_gap_mm(device)
        limit_mm = device.air_gap_max_mm or round(ratio * (new_mm or readings[0][1]), 3)
        if gap_mm < limit_mm:
            return ""
        return f"The air gap was read as {gap_mm:g} mm; the warning begins at {limit_mm:g} mm."


class GapCheckRule(AlarmRule):
    """Asks for a reading of an adjustable air gap at regular intervals."""

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs an adjustable gap."""
        return {Alarm.GAP_CHECK_DUE: [_adjustable(brake)]}

    def review(self) -> None:
        """Hold the time since the last reading against its limit."""
        days, limit_days = self.life.days_without_gap_reading, self.brake.thresholds.gap_check_days
        if days < limit_days:
            self.board.clear(Alarm.GAP_CHECK_DUE)
        else:
            self.raise_(
                Alarm.GAP_CHECK_DUE,
                f"The gap has had no reading for {days:.0f} days; the limit is {limit_days:g}.",
            )


def _new_gap_mm(device: Device) -> float | None:
    return device.air_gap_mm or (_WIDEST_BX_GAP_MM if device.model.startswith("BX") else None)


def _adjustable(brake: Brake) -> Need:
    return Need(brake.device.adjustable, "its air gap is not adjustable", suppliable=False)
