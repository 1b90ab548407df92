"""Slow sampling through a timeline into a supervisor, in virtual time and at many phases."""

from random import Random

import pytest

from brakewatch.simulator.condition import Condition
from brakewatch.simulator.machine import Machine, poll
from brakewatch.simulator.programme import Cycle
from brakewatch.sources.merger import Merger
from brakewatch.sources.opcua.timeline import Timeline
from brakewatch_models.events import AlarmEvent
from brakewatch_models.signals import FIELD_INDEX, Instant, Signal
from brakewatch_models.supervisor import Supervisor
from tests.support.brakes import make_brake

SCAN_S = 0.01
STEPPED = Condition(speed_noise_rpm=0, current_noise_share=0, ripple_share=0)


def supervise(brake, cycles, condition, sampling_s, stamps_change, random):
    """The PLC is up to 30 ms late with each sampling, as a busy one is."""
    machine, supervisor = Machine(brake, cycles, condition), Supervisor(brake, Instant(0, 1.8e9))
    supervisor.follow_pace(sampling_s, 3 * sampling_s)
    timeline = Timeline(brake.signals, supervisor.observe, sampling_s)
    fields = [FIELD_INDEX[signal] for signal in brake.signals]
    values, stamps_s, due_s, end_s = {}, {}, random.uniform(0, sampling_s), float("inf")
    while (time_s := machine.time_s + SCAN_S) < end_s:
        sample = machine.sample(time_s)
        for index in fields:
            if values.get(index) != (value := round(sample[index], 3)):
                values[index], stamps_s[index] = value, time_s
        if time_s >= due_s:
            for index in fields:
                timeline.change(stamps_s[index] if stamps_change else time_s, index, values[index])
            timeline.release(time_s)
            due_s = (
                time_s + sampling_s - SCAN_S / 2 + (random.random() < 0.2) * random.uniform(0, 0.03)
            )
        if machine.finished:
            end_s = min(end_s, time_s + 1 + 7 * sampling_s)
    return supervisor, machine.truth


@pytest.mark.parametrize("stamps_change", [True, False])
@pytest.mark.parametrize(("sampling_s", "tolerance"), [(0.1, 0.05), (0.5, 0.15), (1.0, 0.15)])
def test_a_healthy_brake_at_any_phase_of_the_sampling(sampling_s, tolerance, stamps_change):
    for seed in range(2):
        random = Random(seed)
        cycles = [Cycle(rpm, 3 + random.random(), 2 + random.random()) for rpm in (1800, -1800) * 2]
        condition = STEPPED if seed % 2 else Condition()
        supervisor, truth = supervise(
            make_brake(), cycles, condition, sampling_s, stamps_change, random
        )
        status = supervisor.status()
        assert not [event for event in supervisor.take_events() if isinstance(event, AlarmEvent)]
        assert status.lifetime.stops == truth.stops
        assert status.lifetime.estimated_stops == (truth.stops if sampling_s > 0.1 else 0)
        assert status.lifetime.energy_j == pytest.approx(truth.energy_j, rel=tolerance)


def test_a_new_pace_keeps_wear_and_alarms_and_moves_the_limit_for_signal_loss():
    open_coil = Condition(coil_open=True)
    supervisor, _ = supervise(make_brake(), [Cycle(1800)], open_coil, 0.02, False, Random(0))
    before = supervisor.status()
    assert before.lifetime.energy_j > 0
    assert "coil_open" in {state.alarm.key for state in before.alarms}
    supervisor.follow_pace(1.0, 4.2)
    supervisor.observe(before.sample._replace(time_s=(last_s := before.sample.time_s + 1)))
    for silent_s, is_lost in [(8.3, False), (8.5, True)]:
        supervisor.tick(Instant(last_s + silent_s, 1.8e9 + last_s + silent_s))
        new = {it.alarm for it in supervisor.status().alarms} ^ {it.alarm for it in before.alarms}
        assert {alarm.key for alarm in new} == ({"signal_lost"} if is_lost else set())
    assert supervisor.status().lifetime == before.lifetime


@pytest.mark.parametrize("slow", [{Signal.COMMAND, Signal.SWITCH}, {Signal.SPEED}])
@pytest.mark.parametrize("phase", range(0, 50, 17))
def test_a_healthy_brake_between_a_slow_plc_and_a_quick_poll(slow, phase):
    brake = make_brake()
    machine = Machine(brake, [Cycle(1800, 3.0, 2.3), Cycle(-1800, 3.0, 2.3)])
    supervisor = Supervisor(brake, Instant(0, 1.8e9))
    merger = Merger([frozenset(slow), brake.signals - slow], supervisor)
    merger.pace_inlet(0)(1.0, 3.0)
    for number, sample in enumerate(poll(machine, 0.02, aftermath_s=6)):
        merger.inlet(1)(sample)
        if number % 50 == phase:
            merger.inlet(0)(sample)
    booked = supervisor.status().lifetime
    assert not [event for event in supervisor.take_events() if isinstance(event, AlarmEvent)]
    assert booked.stops == 2
    assert booked.energy_j == pytest.approx(machine.truth.energy_j, rel=0.15)
