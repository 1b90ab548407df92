"""Define the interface of every rule, and what a rule may look at.

A new alarm is its declaration in `alarms.py` and one subclass of `AlarmRule`, listed in `rule_set`.
A rule never says when it may be skipped. It takes its limits from `limit` and its times from
`timers`, and the deadband filter follows from those.
"""

import math
from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from brakewatch_models.alarm_board import AlarmBoard
from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.clock import Clock
from brakewatch_models.conditioning.conditioner import Conditioner
from brakewatch_models.estimation.estimate import Estimate
from brakewatch_models.events import Booking, ServiceEntry
from brakewatch_models.measurements.measurement import Measurement
from brakewatch_models.rules.delay_timer import AlarmLimit, DelayTimer
from brakewatch_models.rules.needs import Needs, why_off
from brakewatch_models.saved import Memory
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.state.machine import BrakeState
from brakewatch_models.state.reports import Report
from brakewatch_models.wear.bookkeeper import Bookkeeper
from brakewatch_models.wear.life import Life
from brakewatch_models.wear.service_record import Undone

Notice = Report | Measurement | Estimate | Booking | ServiceEntry | Undone


class Stages(NamedTuple):
    """These are the earlier stages, which rules only read, and the board that they write."""

    brake: Brake
    clock: Clock
    signals: Conditioner
    state: BrakeState
    books: Bookkeeper
    life: Life
    board: AlarmBoard


class AlarmRule(ABC):
    """A rule evaluates one alarm or family. It overrides the hooks that it needs."""

    needs_command: ClassVar[bool] = True  # else it also evaluates samples that lack the command

    def __init__(self, stages: Stages, memory: Memory) -> None:
        self.brake, self.clock, self.signals, self.state, self.books, self.life, self.board = stages
        self.timers = self.signals.timers
        self.alarms_on = self.alarms_on_for(self.brake)

    @staticmethod
    @abstractmethod
    def needs(brake: Brake) -> Needs:
        """Return this rule's alarms, each with the signals and parameters that it needs."""

    @classmethod
    def alarms_on_for(cls, brake: Brake) -> frozenset[Alarm]:
        """Return those of this rule's alarms whose needs the brake meets."""
        return frozenset(alarm for alarm, needs in cls.needs(brake).items() if not why_off(needs))

    def evaluate(self, sample: Sample) -> None:  # noqa: B027
        """Look at a valid sample, after all other stages have taken it."""

    def take(self, notice: Notice) -> None:  # noqa: B027
        """Look at a report of the brake state, an estimate, a booking or a service entry."""

    def review(self) -> None:  # noqa: B027
        """Look at what time alone changes. This is called about once a second, samples or not."""

    def save(self, memory: Memory) -> None:  # noqa: B027
        """Write what the rule must remember across a restart."""

    def raise_(self, alarm: Alarm, finding: str) -> None:
        """Raise the alarm if it is on. `finding` gives the measured value against the limit."""
        if alarm in self.alarms_on:
            self.board.raise_(alarm, finding)

    def delay(self, alarm: Alarm, delay_s: float) -> DelayTimer:
        """Return a timer that lets this alarm's symptom last before it is raised."""
        return DelayTimer(self.board, self.timers, alarm, delay_s)

    def limit(
        self,
        signal: Signal,
        low: float = -math.inf,
        high: float = math.inf,
        hysteresis: float = 0.0,
    ) -> AlarmLimit:
        """Return a limit on this signal. Once it is asked, its crossing is evaluated at once."""
        values = (low, high, low + hysteresis, high - hysteresis)
        return AlarmLimit(*values, self.signals.deadband.add_asked_limits(signal, *values))
