"""Check the coil's current, voltage and temperature once it has settled."""

import math

from brakewatch_models import physics
from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.device import INSULATION_LIMIT_C
from brakewatch_models.rules.delay_timer import BAD, GOOD, NEITHER, AlarmLimit
from brakewatch_models.rules.needs import Need, Needs, parameter, signal
from brakewatch_models.rules.rule import AlarmRule, Stages
from brakewatch_models.saved import Memory
from brakewatch_models.signals import Sample, Signal

_CURRENT_HYSTERESIS = 0.03
_VOLTAGE_HYSTERESIS = 0.01
_TEMPERATURE_HYSTERESIS_K = 5.0
_TEMPERATURE_EVERY_S = 0.1


class _CoilRule(AlarmRule):
    """A coil rule waits for the coil to settle after each command."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        brake, limits = self.brake, self.brake.thresholds
        off_s, on_s = (
            max(limits.switching_factor * switching_s, limits.switching_margin_s)
            for switching_s in brake.allowed_times_s
        )
        self._settling_s = (off_s, on_s + (brake.coil.boost_s or 0.0))
        self._expected_a = brake.coil.expected_current_a or math.nan
        self._settled_command_s = math.nan

    def _has_settled(self, sample: Sample) -> bool:
        """Wait for the coil, and for the transducer if that can matter."""
        armature = self.state.armature
        settled_s = armature.command_s + self._settling_s[bool(sample.command)]
        if not self.timers.reached(settled_s + self.signals.timing.renewal_s - self.brake.poll_s):
            return False
        if self._settled_command_s != armature.command_s and (
            self.timers.reached(settled_s + armature.current.settling_s)
            or self._has_arrived(sample)
        ):
            self._settled_command_s = armature.command_s
        return self._settled_command_s == armature.command_s

    def _has_arrived(self, sample: Sample) -> bool:
        """Return whether the transducer's lag cannot matter to this rule any more."""
        return True


class CoilCurrentRule(_CoilRule):
    """Compare the current with the expected one, with the command on and with it off."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        limits, expected_a = self.brake.thresholds, self._expected_a
        current, margin_a = Signal.COIL_CURRENT, _CURRENT_HYSTERESIS * expected_a
        self._open_a = self.limit(current, low=limits.coil_open_ratio * expected_a)
        self._low_a = self.limit(current, limits.coil_low_ratio * expected_a, math.inf, margin_a)
        self._high_a = self.limit(current, -math.inf, limits.coil_high_ratio * expected_a, margin_a)
        self._off_a = self.limit(current, -math.inf, limits.coil_stuck_ratio * expected_a, margin_a)
        self._open = self.delay(Alarm.COIL_OPEN, limits.coil_delay_s)
        self._low = self.delay(Alarm.COIL_CURRENT_LOW, limits.coil_delay_s)
        self._high = self.delay(Alarm.COIL_CURRENT_HIGH, limits.coil_delay_s)
        self._stuck = self.delay(Alarm.COIL_STUCK_ON, limits.coil_delay_s)

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that these need the current and its expected value."""
        current = _current_needs(brake)
        return {
            Alarm.COIL_OPEN: current,
            Alarm.COIL_CURRENT_LOW: current,
            Alarm.COIL_CURRENT_HIGH: current,
            Alarm.COIL_STUCK_ON: current,
        }

    def evaluate(self, sample: Sample) -> None:
        """Check the settled current. The opposite command shows no symptom, and proves nothing."""
        current_a, step_s = self.state.armature.current.amperes(sample), self.state.step_s
        for timer in (self._stuck,) if sample.command else (self._open, self._low, self._high):
            timer.trips(NEITHER, step_s)
        if current_a is None or not self._has_settled(sample):
            return
        if not sample.command:
            if self._stuck.trips(self._off_a.verdict(current_a), step_s):
                bound = "most with the command off"
                self._raise(Alarm.COIL_STUCK_ON, current_a, bound, self._off_a.high)
            return
        circuit = self._open_a.verdict(current_a)
        if self._open.trips(circuit, step_s):
            self._raise(Alarm.COIL_OPEN, current_a, "least", self._open_a.low)
        if self._low.trips(NEITHER if circuit is BAD else self._low_a.verdict(current_a), step_s):
            self._raise(Alarm.COIL_CURRENT_LOW, current_a, "least", self._low_a.low)
        if self._high.trips(self._high_a.verdict(current_a), step_s):
            self._raise(Alarm.COIL_CURRENT_HIGH, current_a, "most", self._high_a.high)

    def _has_arrived(self, sample: Sample) -> bool:
        """Return whether the current is where it should be, or is not even on its way there."""
        current = self.state.armature.current
        current_a = current.amperes(sample) or 0.0
        limits = (self._low_a, self._high_a) if sample.command else (self._off_a,)
        if all(limit.verdict(current_a) is GOOD for limit in limits):
            return True
        self.timers.evaluate_next()
        return not current.has_responded(sample)

    def _raise(self, alarm: Alarm, current_a: float, bound: str, limit_a: float) -> None:
        expected_a = self._expected_a
        self.raise_(
            alarm,
            f"The coil draws {current_a:.3f} A, {current_a / expected_a:.0%} of the expected"
            f" {expected_a:.3f} A; the {bound} is {limit_a / expected_a:.0%}.",
        )


class CoilVoltageRule(_CoilRule):
    """Compare the voltage of the energized coil with the maker's range."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        brake, limits = self.brake, self.brake.thresholds
        expected_v = brake.coil.expected_voltage_v or math.nan
        high = limits.voltage_high_ratio or (1.05 if brake.device.kind == "tooth_clutch" else 1.1)
        self._range_v = self.limit(
            Signal.COIL_VOLTAGE,
            limits.voltage_low_ratio * expected_v,
            high * expected_v,
            _VOLTAGE_HYSTERESIS * expected_v,
        )
        self._timer = self.delay(Alarm.COIL_VOLTAGE, limits.coil_delay_s)

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs the voltage and its rated value."""
        rated = parameter(brake.coil.voltage_v, "voltage_v")
        return {Alarm.COIL_VOLTAGE: [signal(brake, Signal.COIL_VOLTAGE), rated]}

    def evaluate(self, sample: Sample) -> None:
        """Check the settled voltage."""
        voltage_v, step_s, range_v = sample.coil_voltage_v, self.state.step_s, self._range_v
        if not sample.command:
            self._timer.trips(NEITHER, step_s)
        elif (
            voltage_v is not None
            and self._has_settled(sample)
            and self._timer.trips(range_v.verdict(voltage_v), step_s)
        ):
            self.raise_(
                Alarm.COIL_VOLTAGE,
                f"The coil has {voltage_v:.1f} V;"
                f" its range is {range_v.low:.1f} to {range_v.high:.1f} V.",
            )


class CoilHeatRule(_CoilRule):
    """Compare the temperature from the coil's resistance with its insulation class."""

    def __init__(self, stages: Stages, memory: Memory) -> None:
        super().__init__(stages, memory)
        most_c = INSULATION_LIMIT_C[self.brake.device.insulation_class or ""]
        self._range_c = AlarmLimit(-math.inf, most_c, -math.inf, most_c - _TEMPERATURE_HYSTERESIS_K)
        self._timer = self.delay(Alarm.COIL_HOT, self.brake.thresholds.temperature_delay_s)
        self._checked_s = -math.inf

    @staticmethod
    def needs(brake: Brake) -> Needs:
        """Return that it needs current and voltage, the cold resistance and the class."""
        return {
            Alarm.COIL_HOT: [
                *_current_needs(brake),
                signal(brake, Signal.COIL_VOLTAGE),
                parameter(brake.coil.cold_resistance_ohm, "resistance_ohm"),
                parameter(brake.device.insulation_class, "insulation_class"),
            ]
        }

    def evaluate(self, sample: Sample) -> None:
        """Check the temperature at a steady rate, since no limit on one signal bounds a ratio."""
        current_a, voltage_v, step_s = (
            self.state.armature.current.amperes(sample),
            sample.coil_voltage_v,
            self.state.step_s,
        )
        if not sample.command:
            self._timer.trips(NEITHER, step_s)
            return
        if current_a is None or voltage_v is None or not self._has_settled(sample):
            return
        if self.timers.reached(self._checked_s + _TEMPERATURE_EVERY_S):
            step_s = min(sample.time_s - self._checked_s, _TEMPERATURE_EVERY_S + step_s)
            self._checked_s = sample.time_s
            self.timers.evaluate_next()
            self._check(voltage_v, current_a, step_s)

    def _has_arrived(self, sample: Sample) -> bool:
        return False  # a current that still rises looks like a hot coil

    def _check(self, voltage_v: float, current_a: float, step_s: float) -> None:
        brake = self.brake
        if current_a < brake.thresholds.coil_open_ratio * self._expected_a:
            self._timer.trips(NEITHER, step_s)  # an open circuit has no resistance to go by
            return
        cold_ohm = brake.coil.cold_resistance_ohm or math.nan
        temperature_c = physics.coil_temperature_c(voltage_v / current_a, cold_ohm)
        if self._timer.trips(self._range_c.verdict(temperature_c), step_s):
            self.raise_(
                Alarm.COIL_HOT,
                f"By its resistance the coil is at {temperature_c:.0f} °C;"
                f" class {brake.device.insulation_class} allows {self._range_c.high:.0f} °C.",
            )


def _current_needs(brake: Brake) -> list[Need]:
    expected = parameter(brake.coil.expected_current_a, "current_a")
    return [signal(brake, Signal.COIL_CURRENT), expected]
