"""What the supervisors have found is handed over once, and an alarm first."""

import time
from unittest.mock import patch

import pytest

from brakewatch.config.load import load
from brakewatch.daemon.plant import Plant
from brakewatch.ledger.ledger import LedgerContents
from brakewatch_models.events import AlarmEvent, Booking, StopWaveform
from brakewatch_models.signals import Instant, Sample
from tests.support.site import STOP_J, brake_table, write_config


def at(time_s):
    return Instant(time_s, 1.8e9 + time_s)


@pytest.fixture
def plant(tmp_path):
    """Both brakes have just stopped."""
    config = load(write_config(tmp_path, brake_table("a"), brake_table("b", 1)))
    plant = Plant(LedgerContents({}, None, 0), at(0))
    plant.adopt(config, plant.match(config), at(0))
    with patch.object(time, "monotonic", return_value=0.0):
        assert plant.take_changes(only_urgent=True).statuses.keys() == {"a", "b"}
    for supervisor in plant.supervisors.values():
        for step in range(60):
            supervisor.observe(Sample(step / 50, command=step < 50, counter=int(step >= 50)))
    return plant


def kinds(changes):
    return sorted((name, type(event).__name__) for name, event in changes.events)


def test_an_alarm_goes_ahead_with_its_own_brakes_wear_and_the_rest_follows(plant):
    plant.tick("a", at(10))
    ahead = plant.take_changes(only_urgent=True)
    assert {("a", AlarmEvent.__name__), ("a", Booking.__name__)} <= set(kinds(ahead))
    assert {name for name, _ in ahead.events} == ahead.statuses.keys() == {"a"}
    rest = plant.take_changes()
    assert kinds(rest) == [("b", Booking.__name__)]
    for changes in (ahead, rest):
        (saved,) = changes.batch.saved.values()
        assert saved.lifetime.energy_j == pytest.approx(STOP_J, rel=1e-4)
    assert not plant.take_changes().batch


def test_a_waveform_that_follows_its_booking_is_written_without_another_save(plant):
    plant.take_changes()
    plant.supervisors["a"].tick(at(2))
    changes = plant.take_changes()
    assert kinds(changes) == [("a", StopWaveform.__name__)]
    assert (len(changes.batch.entries), changes.batch.saved) == (1, {})


def test_a_tick_shows_no_wear_ahead_of_its_commit(plant):
    with patch.object(time, "monotonic", return_value=0.0):
        plant.tick("a", at(1.2))
        assert not plant.take_changes(only_urgent=True).statuses
        assert plant.take_changes().statuses["a"].lifetime.stops == 1
        plant.tick("a", at(1.3))
        changes = plant.take_changes()
    assert changes.statuses["a"].unix_s == pytest.approx(at(1.3).unix_s, abs=0.01)
    assert not changes.batch.saved
