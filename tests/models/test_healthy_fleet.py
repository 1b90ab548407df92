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


def test_stops_of_ten_samples_are_in_their_range_and_a_brakes_are_within_three_percent():
    """A clutch's load rests until it grips, so its size shows only as a range."""
    errors, in_range = [], []
    for model in WITH_LINING[::2]:
        run = run_healthy(model, seed=2, signals=WITH_SPEED, cycles=3, endings=[Ending.BRAKE])
        brake, status, true_j = (
            run.machine.brake,
            run.supervisor.status(),
            run.machine.truth.energy_j,
        )
        if brake.braking_time_s(brake.speed_rpm) >= 10 * brake.poll_s:
            in_range.append(status.energy_low_j <= true_j <= status.energy_high_j)
            if brake.device.kind == "brake":
                errors.append(abs(status.fitted.energy_j / true_j - 1))
    assert len(errors) > 10
    assert sum(in_range) >= 0.9 * len(in_range)
    assert ninth_decile(errors) < 0.03
    assert max(errors) < 0.1
