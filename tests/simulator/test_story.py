"""What the demo's supervisors make of its plant and its past, in simulated time."""

from collections import defaultdict
from itertools import cycle

import pytest

from brakewatch.cli.demo_history import write_history
from brakewatch.config.load import load
from brakewatch.config.table import Endpoint
from brakewatch.ledger.history import History
from brakewatch.simulator.configuration import PlcAddresses, configuration
from brakewatch.simulator.history import DAY_S, DAYS
from brakewatch.simulator.machine import Machine, poll
from brakewatch.simulator.rigs import CRANE, PLANT
from brakewatch_models.events import AlarmAction, AlarmEvent, Work
from brakewatch_models.signals import Instant, Signal
from brakewatch_models.supervisor import Supervisor

STAGED = {"servo": {"cooldown"}, "conveyor": {"duty_high", "duty_exceeded"}}


def ten_minutes_of(rig):
    """Whole cycles, so that the last stop's speed signal can settle."""
    planned_s = 0
    for one in cycle(rig.cycles):
        if planned_s > 600:
            return
        planned_s += one.rest_s + one.ramp_s + one.run_s
        yield one


@pytest.mark.parametrize("rig", PLANT, ids=lambda rig: rig.name)
def test_the_staged_alarms_come_within_a_minute_and_no_other_in_ten(rig):
    machine = Machine(rig.brake(), ten_minutes_of(rig), rig.condition)
    supervisor = Supervisor(machine.brake, Instant(0, 1.8e9))
    for sample in poll(machine, 0.02, aftermath_s=4):
        supervisor.observe(sample)
    raised_s = defaultdict(list)
    for event in supervisor.take_events():
        if isinstance(event, AlarmEvent) and event.action is AlarmAction.RAISED:
            raised_s[event.state.alarm.key].append(event.state.changed_unix_s - 1.8e9)
    assert raised_s.keys() == STAGED.get(rig.name, set())
    assert all(times_s[0] < 40 and len(times_s) > 1 for times_s in raised_s.values())
    supervisor.finish()
    booked = supervisor.status().fitted
    assert booked.stops == machine.truth.stops > 0
    # Without a speed, what the load does while the armature drops goes unseen.
    tolerance = 0.06 if Signal.SPEED in rig.signals else 0.1
    assert booked.energy_j == pytest.approx(machine.truth.energy_j, rel=tolerance)


def test_the_history_is_whole_labelled_and_written_once(tmp_path):
    path, plcs = tmp_path / "demo.toml", PlcAddresses(Endpoint("127.0.0.1", 1))
    path.write_text(configuration(PLANT, plcs, {}, data_dir="."))
    for _ in range(2):
        write_history(load(path), PLANT)
    with History(tmp_path) as history:
        for name, (_, saved) in history.brakes().items():
            first, *_, last = history.days(name)
            assert (last.start_unix_s - first.start_unix_s) / DAY_S == pytest.approx(DAYS, abs=2)
            assert saved.lifetime.stops > 0 == saved.lifetime.estimated_stops
            assert saved.memory.unsupervised_s < 1
            assert not saved.memory.alarms
            assert all(entry.note.startswith("Simulated") for entry in saved.service_record)
        assert history.brakes()["crane"].saved.lifetime.stops == 6 * DAYS
        work = [entry.work for entry in history.service_record("crane")]
        last_day = history.days("crane")[-1]
    live_gap_mm = CRANE.condition.air_gap_share * CRANE.brake().device.air_gap_mm
    assert last_day.air_gap_mm == last_day.air_gap_by_timing_mm
    assert last_day.air_gap_by_energy_mm < last_day.air_gap_low_mm < live_gap_mm
    assert live_gap_mm < last_day.air_gap_high_mm
    assert work.count(Work.ADJUSTED) == 1
    assert work.count(Work.MEASURED) >= 5
