"""A brake that is rated for standstill only must never stop a turning shaft."""

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.events import Booking
from brakewatch_models.rules.needs import Needs
from brakewatch_models.rules.rule import AlarmRule, Notice

_CREEP_STANDSTILLS = 2.0  # an axis may still be settling at this many times its standstill speed


class StandstillOnlyRule(AlarmRule):
    """Raise `stop_energy_exceeded` for any stop of a brake that may take no energy."""

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return the alarm only for such a brake. For all others it is `CooldownRule`'s."""
        return {Alarm.STOP_ENERGY_EXCEEDED: []} if brake.device.allows_no_stop else {}

    def take(self, notice: Notice) -> None:
        """Check a booked stop, unless it is only a guess at what happened during an outage."""
        if not (isinstance(notice, Booking) and notice.stops):
            return
        speed_rpm = abs(notice.speed_rpm or 0.0)
        is_guess = notice.estimated and not notice.energy_low_j
        if speed_rpm > _CREEP_STANDSTILLS * self.brake.standstill_rpm and not is_guess:
            self.raise_(
                Alarm.STOP_ENERGY_EXCEEDED,
                f"A stop from {speed_rpm:.0f} rpm took {notice.energy_j:.1f} J, but this brake is"
                " rated for standstill only.",
            )
