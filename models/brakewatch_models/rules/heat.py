"""Check the makers' thermal limits: the duty rate, the energy of one stop, and cooling after it."""

import math

from brakewatch_models import duty
from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.events import Booking, ServiceEntry, Work
from brakewatch_models.rules.needs import Need, Needs, lining, parameter
from brakewatch_models.rules.rule import AlarmRule, Notice
from brakewatch_models.state.reports import Commanded
from brakewatch_models.wear.heat import EMERGENCY_SPACING_S, Recount
from brakewatch_models.wear.service_record import Undone

# The ratio sags between stops. These margins keep a steady pattern from toggling its alarms.
_EXCEEDED_CLEARS_AT = 0.8
_HIGH_CLEARS_AT_SHARE = 0.6
_ROUNDING = 1e-9
_BOOKED_WITHIN_S = 5.0
_DUTY_ALARMS = frozenset({Alarm.DUTY_HIGH, Alarm.DUTY_EXCEEDED})


class DutyRule(AlarmRule):
    """Compare the stored heat with the maker's duty rate."""

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that these need one of the makers' two ways to state a rate."""
        keys = "allowable_power_w, or transition_per_h with allowable_energy_j"
        needs = [lining(brake), parameter(duty.duty_limit_j(brake.device), keys)]
        return dict.fromkeys(_DUTY_ALARMS, needs)

    def take(self, notice: Notice) -> None:
        """Check the duty after each booking, which is when it peaks, and after a recount."""
        is_recount = isinstance(notice, ServiceEntry) and self.life.heat.recounted is not None
        if not (is_recount or isinstance(notice, Booking)):
            return
        ratio = self.life.heat.duty_ratio(self.clock.now_s) or 0.0
        high = self.brake.thresholds.duty_high_ratio
        for alarm, limit in ((Alarm.DUTY_HIGH, high), (Alarm.DUTY_EXCEEDED, 1.0)):
            if ratio > limit + _ROUNDING:
                self.raise_(
                    alarm,
                    f"The duty is {ratio:,.0%} of the maker's rate; the limit is {limit:.0%}.",
                )
            elif is_recount:
                self.board.clear(alarm)

    def review(self) -> None:
        """End the alarms once the brake has cooled enough."""
        if self.board.active.isdisjoint(_DUTY_ALARMS):
            return
        ratio = self.life.heat.duty_ratio(self.clock.now_s) or 0.0
        if ratio < _EXCEEDED_CLEARS_AT:
            self.board.clear(Alarm.DUTY_EXCEEDED)
        if ratio < _HIGH_CLEARS_AT_SHARE * self.brake.thresholds.duty_high_ratio:
            self.board.clear(Alarm.DUTY_HIGH)


class CooldownRule(AlarmRule):
    """Compare each stop with E_bal, and check that no start comes during a cooldown."""

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that these need the energy that one stop may take."""
        needs = [lining(brake), parameter(brake.device.stop_limit_j, "allowable_energy_j")]
        alarms = (Alarm.STOP_ENERGY_EXCEEDED, Alarm.COOLDOWN, Alarm.COOLDOWN_VIOLATED)
        return dict.fromkeys(alarms, needs)

    def take(self, notice: Notice) -> None:
        """Check a booking's energy, or a start. A clutch starts its load by closing."""
        recount = self.life.heat.recounted
        if isinstance(notice, Booking):
            self._check_stop()
        elif isinstance(notice, ServiceEntry) and recount is not None:
            self._follow_recount(recount, was_mistake=notice.work is not Work.REPLACED)
        elif isinstance(notice, Undone) and recount is not None:
            self._reinstate(notice.entry)
        elif (
            isinstance(notice, Commanded)
            and notice.closed == (self.brake.device.kind != "brake")
            and (remaining_s := self.life.heat.cooldown_remaining_s(self.timers.now_s))
        ):
            self.raise_(
                Alarm.COOLDOWN_VIOLATED,
                f"It was started with {math.ceil(remaining_s)} s of its cooldown left.",
            )

    def review(self) -> None:
        """End the cooldown when its time is over."""
        heat = self.life.heat
        if Alarm.COOLDOWN in self.board.active and not heat.cooldown_remaining_s(self.clock.now_s):
            self.board.clear(Alarm.COOLDOWN)

    def _follow_recount(self, recount: Recount, *, was_mistake: bool) -> None:
        """Begin a cooldown that the stops now need, and end the alarms that they no longer earn."""
        if remaining_s := self.life.heat.cooldown_remaining_s(self.clock.now_s):
            self.raise_(Alarm.COOLDOWN, f"It must cool for {math.ceil(remaining_s)} s more.")
        if not was_mistake:
            return
        since_s = self._raised_s(Alarm.STOP_ENERGY_EXCEEDED) - _BOOKED_WITHIN_S
        heaviest_j = max((j for at_s, j in recount.stops_j if at_s >= since_s), default=math.inf)
        if heaviest_j <= (self.brake.device.stop_limit_j or math.inf):
            self.board.clear(Alarm.STOP_ENERGY_EXCEEDED)
        if recount.cool_at_s <= self._raised_s(Alarm.COOLDOWN_VIOLATED):
            self.board.clear(Alarm.COOLDOWN_VIOLATED)

    def _reinstate(self, entry: ServiceEntry) -> None:
        if entry.work is Work.CORRECTED and entry.memory_before is not None:
            for alarm in (Alarm.STOP_ENERGY_EXCEEDED, Alarm.COOLDOWN_VIOLATED):
                self.board.reinstate(alarm, entry.memory_before.alarms)

    def _raised_s(self, alarm: Alarm) -> float:
        raised_unix_s = self.board.state(alarm).raised_unix_s or 0.0
        return self.clock.now_s - (self.clock.unix_s - raised_unix_s)

    def _check_stop(self) -> None:
        heat, limit_j = self.life.heat, self.brake.device.stop_limit_j or math.inf
        energy_j, wait_s, _ = heat.latest
        if wait_s is None:
            return
        decimals = 0 if energy_j >= 100 else 1
        finding = (
            f"One stop took {energy_j:,.{decimals}f} J, {energy_j / limit_j:,.0%} of {limit_j:g} J"
        )
        if energy_j > limit_j:
            self.raise_(Alarm.STOP_ENERGY_EXCEEDED, f"{finding}.")
        if heat.cooldown_remaining_s(self.clock.now_s):
            self.raise_(
                Alarm.COOLDOWN,
                f"{finding}; from {self.brake.thresholds.cooldown_ratio:.0%} on it must cool,"
                f" here for {math.ceil(wait_s)} s.",
            )


class EmergencyStopRule(AlarmRule):
    """Check that a holding brake makes one stop a minute at most."""

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs a holding brake."""
        holds = Need(brake.device.use == "holding", "only for holding brakes", suppliable=False)
        return {Alarm.EMERGENCY_STOPS_FREQUENT: [holds]}

    def take(self, notice: Notice) -> None:
        """Check the time since the stop before this booking."""
        spacing_s = self.life.heat.latest.spacing_s
        if isinstance(notice, Booking) and spacing_s < EMERGENCY_SPACING_S:
            self.raise_(
                Alarm.EMERGENCY_STOPS_FREQUENT,
                f"Two stops came {spacing_s:.0f} s apart; the least is {EMERGENCY_SPACING_S:g} s.",
            )
