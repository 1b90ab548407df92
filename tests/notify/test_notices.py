"""Which alarms a receiver is told of, and when. Time is simulated."""

import time
from copy import deepcopy
from datetime import UTC, datetime

import pytest

from brakewatch.config.notify import NotifyConfig
from brakewatch.notify.digest import Digest
from brakewatch.notify.messages import alarm_message
from brakewatch.notify.notices import Notices
from brakewatch.snapshot import Snapshot, SourceStatus
from brakewatch_models.alarms import Alarm
from brakewatch_models.events import AlarmState
from brakewatch_models.signals import Instant
from brakewatch_models.supervisor import Supervisor
from tests.support.brakes import make_brake

START_UNIX_S = 1.8e9


class Plant:
    """Brakes b0 to b5 on one PLC, of which b0 is in the yard."""

    def __init__(self, **keys):
        self.table = NotifyConfig(**keys)
        self.notices = Notices(None)
        self.now_s = 0.0
        self.is_up = True
        self.alarms = {}
        self._statuses = {
            name: Supervisor(
                make_brake(name=name, area="yard" * (name == "b0")), Instant(0, START_UNIX_S), None
            ).status()
            for name in (f"b{number}" for number in range(6))
        }

    def raise_(self, brake, alarm, **more):
        raised = AlarmState(alarm, True, False, raised_unix_s=START_UNIX_S + self.now_s)
        self.alarms[brake, alarm] = raised._replace(**more)

    def change(self, brake, alarm, **fields):
        self.alarms[brake, alarm] = self.alarms[brake, alarm]._replace(**fields)

    def snapshot(self):
        brakes = {
            name: status._replace(alarms=[v for k, v in self.alarms.items() if k[0] == name])
            for name, status in self._statuses.items()
        }
        return Snapshot(
            self.now_s,
            START_UNIX_S + self.now_s,
            brakes,
            {},
            {"plc": SourceStatus(self.is_up)},
            brake_sources=dict.fromkeys(brakes, ("plc",)),
        )

    def run(self, duration_s=10, step_s=1, *, delivers=True):
        """Returns the messages of that time."""
        messages = []
        for _ in range(duration_s // step_s):
            self.now_s += step_s
            self.notices.observe(self.table, snapshot := self.snapshot(), [])
            if delivers and (due := deepcopy(self.notices.next_due(self.now_s))):
                messages.append(alarm_message(due, snapshot, "http://edge"))
                self.notices.mark_told(due, snapshot.unix_s)
        return messages

    def titles(self, *args):
        return [message.title for message in self.run(*args)]


def test_classes_and_areas_choose_and_one_brakes_alarms_share_a_message():
    plant = Plant(areas=["yard"])
    for brake in ("b0", "b1"):
        for alarm in (Alarm.LIFE_LOW, Alarm.COIL_OPEN, Alarm.DUTY_HIGH):
            plant.raise_(brake, alarm)
    assert plant.titles() == ["Failure: b0: Coil circuit open, and 1 more alarm"]
    plant.change("b0", Alarm.COIL_OPEN, acknowledged=True)
    assert plant.titles(7200, 60) == []


def test_one_alarm_on_many_brakes_is_one_message():
    plant = Plant()
    for number in range(6):
        plant.raise_(f"b{number}", Alarm.GAP_CHECK_DUE)
    assert plant.titles() == ["Maintenance required: 6 brakes: Air gap reading due"]


@pytest.mark.parametrize("ends_while_shelved", [False, True])
@pytest.mark.parametrize("waited_before", [False, True])
def test_a_shelved_alarm_is_told_only_if_it_outlasts_the_shelving(
    waited_before, ends_while_shelved
):
    plant = Plant()
    plant.raise_("b0", Alarm.DRAGGING)
    plant.run(10 * waited_before, delivers=False)
    plant.change("b0", Alarm.DRAGGING, shelved_until_unix_s=START_UNIX_S + 99)
    assert plant.run() == []
    plant.change("b0", Alarm.DRAGGING, active=not ends_while_shelved)
    assert plant.run() == []
    plant.change("b0", Alarm.DRAGGING, shelved_until_unix_s=None)
    assert len(plant.run()) == (not ends_while_shelved)


def test_an_alarm_that_ends_during_an_outage_of_the_receiver_is_still_told():
    plant = Plant()
    plant.raise_("b0", Alarm.SLIPPING)
    plant.run(delivers=False)
    plant.alarms.clear()
    (message,) = plant.run()
    assert "It has ended since." in message.body


def test_only_a_new_receiver_is_spared_the_alarms_that_ended_before_it_looked():
    plant = Plant()
    plant.raise_("b0", Alarm.SLIPPING, active=False)
    assert plant.run() == []
    plant.notices = Notices(deepcopy(list(plant.notices)))
    plant.raise_("b1", Alarm.SLIPPING, active=False)
    assert plant.titles() == ["Failure: b1: Slipping"]


def test_an_alarm_that_keeps_coming_back_is_told_three_times_an_hour_and_then_counted():
    plant, messages = Plant(), []
    for _ in range(20):
        plant.raise_("b0", Alarm.UNEXPECTED_ENGAGE)
        messages += plant.run()
    assert len(messages) == 3
    (summary,) = plant.run(7200, 60)
    assert "raised 17 times" in summary.body


def test_by_default_a_plc_is_told_of_once_it_has_been_dead_for_five_minutes():
    plant = Plant()
    plant.is_up = False
    for number in range(6):
        plant.raise_(f"b{number}", Alarm.SIGNAL_LOST)
    assert plant.titles(290, 10) == []
    assert plant.titles(3600, 10) == ["Check function: 6 brakes: Signal lost from plc"]


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="sets the time zone")
@pytest.mark.parametrize("first_day", [(2027, 3, 26), (2027, 10, 29)], ids=["spring", "autumn"])
def test_there_is_one_digest_a_day_when_daylight_saving_skips_or_repeats_its_time(first_day):
    plant = Plant(digest="02:30")
    start_s = datetime(*first_day, 12, tzinfo=UTC).timestamp()
    digest, snapshot, count = Digest(start_s + 3e8), plant.snapshot(), 0  # from a wrong clock
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
            time.tzset()
            for step in range(4 * 144):
                digest.close_if_due(plant.table, snapshot._replace(unix_s=start_s + 600 * step), "")
                count, digest.waiting = count + bool(digest.waiting), None
    finally:
        time.tzset()
    assert count == 4
