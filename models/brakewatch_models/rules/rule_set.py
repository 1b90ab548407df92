"""List all rules, and run those that are on for one brake."""

from brakewatch_models.rules.coil import CoilCurrentRule, CoilHeatRule, CoilVoltageRule
from brakewatch_models.rules.conditions import (
    AmbientRule,
    EngageSpeedRule,
    OnTimeRule,
    OverspeedRule,
)
from brakewatch_models.rules.counter import CounterRule
from brakewatch_models.rules.heat import CooldownRule, DutyRule, EmergencyStopRule
from brakewatch_models.rules.life import GapCheckRule, RemainingLifeRule
from brakewatch_models.rules.motion import DraggingRule, PositionRule, SlippingRule, SwitchRule
from brakewatch_models.rules.overlap import OverlapRule
from brakewatch_models.rules.rule import AlarmRule, Notice, Stages
from brakewatch_models.rules.signal_loss import SignalLossRule
from brakewatch_models.rules.standstill import StandstillOnlyRule
from brakewatch_models.rules.torque import InertiaRule, TorqueRule
from brakewatch_models.rules.trends import SwitchingTimeRule
from brakewatch_models.saved import Memory
from brakewatch_models.signals import Sample

RULES: tuple[type[AlarmRule], ...] = (
    SignalLossRule,
    SwitchRule,
    PositionRule,
    DraggingRule,
    SlippingRule,
    CoilCurrentRule,
    CoilVoltageRule,
    CoilHeatRule,
    OverspeedRule,
    AmbientRule,
    OnTimeRule,
    RemainingLifeRule,
    GapCheckRule,
    CooldownRule,
    StandstillOnlyRule,  # after CooldownRule, since it takes over one of its alarms
    EmergencyStopRule,
    DutyRule,
    TorqueRule,
    InertiaRule,
    SwitchingTimeRule,
    EngageSpeedRule,
    CounterRule,
    OverlapRule,
)


class RuleSet:
    """Make the rules that are on for a brake, and call the hooks that each overrides."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        rules = [rule(stages, memory) for rule in RULES if rule.alarms_on_for(stages.brake)]
        stages.board.keep_only({alarm for rule in rules for alarm in rule.alarms_on})

        def having(hook: str) -> list[AlarmRule]:
            return [it for it in rules if getattr(type(it), hook) is not getattr(AlarmRule, hook)]

        self._evaluate = [rule.evaluate for rule in having("evaluate")]
        self._evaluate_blind = [rule.evaluate for rule in rules if not rule.needs_command]
        self._take = [rule.take for rule in having("take")]
        self._review = [rule.review for rule in having("review")]
        self._save = [rule.save for rule in having("save")]

    def evaluate(self, sample: Sample) -> None:
        """Show the rules a valid sample."""
        for evaluate in self._evaluate_blind if sample.command is None else self._evaluate:
            evaluate(sample)

    def take(self, notice: Notice) -> None:
        """Show the rules a report, a booking or a service entry."""
        for take in self._take:
            take(notice)

    def review(self) -> None:
        """Let the rules see that time has passed."""
        for review in self._review:
            review()

    def save(self, memory: Memory) -> None:
        """Write what the rules must remember."""
        for save in self._save:
            save(memory)
