"""Simulated healthy brakes across the whole catalogue."""

import struct
from random import Random

import pytest

from brakewatch.config.modbus_source import ModbusSignal
from brakewatch.simulator.programme import Ending
from brakewatch.sources.modbus.brake_group import BrakeGroup, Reply
from brakewatch.sources.modbus.plan import span_of
from brakewatch.sources.source import Tap
from brakewatch_models import catalog
from brakewatch_models.events import AlarmEvent, Booking
from brakewatch_models.signals import FIELD_INDEX, Instant
from brakewatch_models.supervisor import Supervisor
from tests.models.fleet import run_healthy
from tests.support.brakes import WITH_SPEED

MODELS = list(catalog.devices())
WITH_LINING = [model for model in MODELS if catalog.devices()[model].kind != "tooth_clutch"]
# A random load may well be too much for a small brake; that is no fault of the brake.
OVERLOAD = {"duty_high", "duty_exceeded", "cooldown", "cooldown_violated", "stop_energy_exceeded"}


@pytest.mark.parametrize("model", MODELS)
def test_no_fault_alarm_and_every_operation_once(model):
    run = run_healthy(model, seed=1, cycles=12)
    alarms = {e.state.alarm.key: e.state.message for e in run.events if isinstance(e, AlarmEvent)}
    assert {key: message for key, message in alarms.items() if key not in OVERLOAD} == {}
    assert run.supervisor.status().fitted.operations == run.machine.truth.operations


def test_a_stop_of_ten_samples_is_within_three_percent_of_the_truth():
    judged = 0
    for model in WITH_LINING[::2]:
        run = run_healthy(model, seed=2, signals=WITH_SPEED, cycles=3, endings=[Ending.BRAKE])
        brake = run.machine.brake
        if brake.braking_time_s(brake.speed_rpm) >= 10 * brake.poll_s:
            judged += 1
            booked_j = run.supervisor.status().fitted.energy_j
            assert booked_j == pytest.approx(run.machine.truth.energy_j, rel=0.03), model
    assert judged > 15


def deliver_as_modbus(supervisor, samples):
    """Each signal has a request of its own, which fails where the sample has None."""
    wires = {
        signal: ModbusSignal(address=f"holding:{4 * FIELD_INDEX[signal]}", type="float64")
        for signal in supervisor.brake.signals
    }
    routes = {signal: span_of(wire, 1) for signal, wire in wires.items()}
    for index, sample in enumerate(samples):
        if index % 500 == 0:  # as after a reload
            batch = BrakeGroup([Tap("", wires, supervisor.observe, supervisor.join)], routes)
        values = {request: sample[FIELD_INDEX[signal]] for signal, request in routes.items()}
        batch.deliver(
            {
                request: Reply(sample.time_s, struct.pack(">d", value))
                for request, value in values.items()
                if value is not None
            }
        )


@pytest.mark.parametrize("model", MODELS[::3])
def test_the_quick_path_changes_no_verdict(model):
    random, run = Random(model), run_healthy(model, seed=3)
    brake, samples = run.machine.brake, run.samples
    for _ in range(6):  # stretches with one signal stuck or lost
        start, field = random.randrange(len(samples)), random.choice(samples[0]._fields[1:5])
        stuck = {field: random.choice([None, getattr(random.choice(samples), field)])}
        stretch = slice(start, start + round(random.uniform(0.1, 2) / brake.poll_s))
        samples[stretch] = [sample._replace(**stuck) for sample in samples[stretch]]

    gap = random.randrange(len(samples))
    del samples[gap : gap + round(random.uniform(0.5, 2) / brake.poll_s)]

    def verdicts(samples, *, banked=False):
        supervisor = Supervisor(brake, Instant(0, 1.8e9))
        if banked:
            deliver_as_modbus(supervisor, samples)
        else:
            for sample in samples:
                supervisor.observe(sample)
        events = supervisor.take_events()
        alarms = [(e.action, e.state.alarm) for e in events if isinstance(e, AlarmEvent)]
        return (
            [event for event in events if isinstance(event, Booking)],
            [alarm for alarm in alarms if alarm[1].key not in OVERLOAD],
        )

    # A signal that the brake does not have, changing all the time, forces the full path.
    restless = [sample._replace(ambient_c=float(i)) for i, sample in enumerate(samples)]
    assert verdicts(samples) == verdicts(restless) == verdicts(samples, banked=True)
