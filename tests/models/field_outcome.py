"""What a supervisor makes of a simulated field run, held against the run's truth."""

import math
from statistics import quantiles
from typing import NamedTuple

from brakewatch_models.events import AlarmAction, AlarmEvent, Booking
from brakewatch_models.signals import Instant, Signal
from brakewatch_models.supervisor import Supervisor
from tests.models.field_fleet import faulty_run, healthy_run

# A random load may well be too much for a small brake; that is no fault of the brake.
OVERLOAD = {"duty_high", "duty_exceeded", "cooldown", "cooldown_violated", "stop_energy_exceeded"}
START = Instant(0.0, 1.8e9)
LEAST_ENERGY_J = 1.0


class Outcome(NamedTuple):
    run: object
    status: object
    bookings: list
    raised: dict  # for each alarm, the time and the message of its first raising

    @property
    def has_shaft_speed(self):
        brake = self.run.brake
        return Signal.SPEED in brake.signals and brake.speed_from == "shaft"

    @property
    def error(self):
        """The share by which the energy is off. A machine that only parks has next to none."""
        true_j = self.run.truth.energy_j
        return (self.status.fitted.energy_j - true_j) / max(true_j, self._least_j)

    @property
    def half_width(self):
        width_j = self.status.energy_high_j - self.status.energy_low_j
        return width_j / 2 / max(self.run.truth.energy_j, self._least_j)

    @property
    def range_holds(self):
        true_j, status = self.run.truth.energy_j, self.status
        return (
            status.energy_low_j - LEAST_ENERGY_J <= true_j <= status.energy_high_j + LEAST_ENERGY_J
        )

    @property
    def false_alarms(self):
        """Those of a healthy run, or those that came before the fault."""
        until_s = math.inf if self.run.fault_s is None else self.run.begins_s
        return {
            key: (at_s, message)
            for key, (at_s, message) in self.raised.items()
            if key not in OVERLOAD and at_s < until_s
        }

    @property
    def late_s(self):
        """How long after the fault could first be seen its alarm came, or None if it did not."""
        times_s = [self.raised[key][0] for key in self.run.expected_alarms & self.raised.keys()]
        return min(times_s) - self.run.fault_s if times_s else None

    @property
    def _least_j(self):
        return max(LEAST_ENERGY_J, 0.05 * self.run.brake.nominal_energy_j)


def supervise(run):
    supervisor = Supervisor(run.brake, START)
    for sample in run.samples:
        supervisor.observe(sample)
    supervisor.finish()
    events, raised = supervisor.take_events(), {}
    for event in events:
        if isinstance(event, AlarmEvent) and event.action is AlarmAction.RAISED:
            first = (event.state.changed_unix_s - START.unix_s, event.state.message)
            raised.setdefault(event.state.alarm.key, first)
    bookings = [event for event in events if isinstance(event, Booking)]
    return Outcome(run, supervisor.status(), bookings, raised)


class Result(NamedTuple):
    """An outcome without its samples."""

    name: str
    speed_kind: str
    error: float
    half_width: float
    range_holds: bool
    false_alarms: dict
    late_s: float | None
    is_missed: bool


def healthy_result(seed, *, harsh=False):
    return _result(f"{'harsh' if harsh else 'healthy'} {seed}", healthy_run(seed, harsh=harsh))


def faulty_result(seed, fault):
    return _result(f"{fault} {seed}", faulty_run(seed, fault))


def ninth_decile(values):
    return quantiles(values, n=10, method="inclusive")[-1]


def _result(name, run):
    outcome = supervise(run)
    kind = run.brake.speed_from if Signal.SPEED in run.brake.signals else "none"
    figures = (outcome.error, outcome.half_width, outcome.range_holds, outcome.false_alarms)
    is_missed = run.fault_s is not None and outcome.late_s is None
    return Result(name, kind, *figures, outcome.late_s, is_missed)
