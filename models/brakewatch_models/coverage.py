"""Say which alarms are on for a brake, and what would switch on the others."""

from typing import NamedTuple

from brakewatch_models.alarms import BRAKE_ALARMS, Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.rules.needs import why_off
from brakewatch_models.rules.rule_set import RULES


class Rule(NamedTuple):
    """This says whether one alarm is on for a brake, and why not."""

    alarm: Alarm
    why_off: str  # empty while it is on

    @property
    def on(self) -> bool:
        """Return whether the brake has all that the alarm needs."""
        return not self.why_off


def rules(brake: Brake) -> tuple[Rule, ...]:
    """Return every alarm that a brake can have, and why it is off for this one, if it is."""
    needs = {alarm: own for rule in RULES for alarm, own in rule.needs(brake).items()}
    return tuple(Rule(alarm, why_off(needs[alarm])) for alarm in BRAKE_ALARMS)


def alarms_on(brake: Brake) -> frozenset[Alarm]:
    """Return the alarms that this brake can raise."""
    return frozenset(rule.alarm for rule in rules(brake) if rule.on)
