"""Check whether the PLC's counter has made a step that a person must accept or reject."""

from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.rules.needs import Needs, signal
from brakewatch_models.rules.rule import AlarmRule
from brakewatch_models.signals import Signal


class CounterRule(AlarmRule):
    """Keep the alarm active for as long as a step of the counter is held back."""

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs the counter."""
        return {Alarm.COUNTER_IMPLAUSIBLE: [signal(brake, Signal.COUNTER)]}

    def review(self) -> None:
        """Follow what the counter check holds."""
        if (held := self.books.counter.held) is None:
            self.board.clear(Alarm.COUNTER_IMPLAUSIBLE)
        else:
            self.raise_(Alarm.COUNTER_IMPLAUSIBLE, held.finding)
