"""Simulated healthy brakes across the whole catalogue."""

import pytest

from brakewatch.simulator.programme import Ending
from brakewatch_models import catalog
from brakewatch_models.events import AlarmEvent
from tests.models.field_outcome import OVERLOAD, ninth_decile
from tests.models.fleet import run_healthy
from tests.support.brakes import WITH_SPEED

MODELS = list(catalog.devices())
WITH_LINING = [model for model in MODELS if catalog.devices()[model].kind != "tooth_clutch"]


@pytest.mark.parametrize("model", MODELS)
def test_no_fault_alarm_and_every_operation_once(model):
    run = run_healthy(model, seed=1, cycles=12)
    alarms = {e.state.alarm.key: e.state.message for e in run.events if isinstance(e, AlarmEvent)}
    assert {key: message for key, message in alarms.items() if key not in OVERLOAD} == {}
    assert run.supervisor.status().fitted.operations == run.machine.truth.operations


def test_a_stop_of_ten_samples_is_within_three_percent_of_the_truth_nine_times_in_ten():
    errors = []
    for model in WITH_LINING[::2]:
        run = run_healthy(model, seed=2, signals=WITH_SPEED, cycles=3, endings=[Ending.BRAKE])
        brake = run.machine.brake
        if brake.braking_time_s(brake.speed_rpm) >= 10 * brake.poll_s:
            booked_j = run.supervisor.status().fitted.energy_j
            errors.append(abs(booked_j / run.machine.truth.energy_j - 1))
    assert len(errors) > 15
    assert ninth_decile(errors) < 0.03
    assert max(errors) < 0.1
