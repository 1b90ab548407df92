"""A PLC's counter or a PC's date that is wrong must not become wear or downtime."""

import pytest

from brakewatch_models.errors import InputError
from brakewatch_models.supervisor import Supervisor
from tests.models.rig import Rig
from tests.models.test_corrections import last_entry, sab, wear

HOUR_S, DAY_S = 3600, 86400
YEAR_S = 365 * DAY_S
START = 200_000


def counted(operations=3, every_s=600, **keys):
    """Returns a rig whose counter has followed this history."""
    rig = Rig(**{"signals": ("command", "counter"), "poll_s": 0.1} | keys)
    rig.supervisor = Supervisor(rig.brake, rig.now)
    rig.hold(1, counter=START)
    for count in range(1, operations + 1):
        wear(rig, 1, every_s=0)
        rig.hold(0.1, counter=START + count)
        rig.idle(every_s)
    return rig


def outage(rig, duration_s, counter):
    rig.restart(after_s=duration_s, rebooted=True)
    rig.hold(4, counter=counter)


def test_a_step_back_books_nothing_and_waits_for_a_person():
    rig = counted()
    outage(rig, 12 * HOUR_S, START)
    (alarm,) = rig.status.alarms
    assert "from 200,003 to 200,000" in alarm.message
    assert (rig.status.lifetime.operations, rig.status.ok_to_start) == (3, True)
    with pytest.raises(InputError, match="--operations"):
        rig.maintain("accepted")
    rig.maintain("rejected")
    rig.hold(4, counter=START + 2)
    assert (rig.status.lifetime.operations, rig.active) == (5, set())


@pytest.mark.parametrize(
    ("every_s", "missed", "is_booked"),
    [(1, 2000, True), (1, 200_000, False), (HOUR_S, 60, True), (HOUR_S, 2000, False)],
)
def test_what_is_plausible_follows_from_the_brakes_own_history(every_s, missed, is_booked):
    rig = counted(6, every_s)
    outage(rig, 12 * HOUR_S, START + 6 + missed)
    status = rig.status
    expected = (missed, 0, set()) if is_booked else (0, missed, {"counter_implausible"})
    assert (status.lifetime.operations - 6, status.held_operations, rig.active) == expected


def test_a_count_after_a_boot_with_the_old_time_is_held_until_it_is_accepted():
    rig = counted()
    before = rig.status
    stop_j = before.fitted.energy_j / 3
    rig.restart(after_s=12 * HOUR_S, clock_set_by_s=30 - 12 * HOUR_S, rebooted=True)
    rig.hold(4, counter=START + 2003)
    outage(rig, 60, START + 2003)
    rig.ack("counter_implausible")
    assert (rig.status.fitted, rig.active) == (before.fitted, {"counter_implausible"})
    assert rig.status.energy_high_j == pytest.approx(before.energy_high_j + 2000 * stop_j)

    rig.maintain("accepted")
    accepted = rig.status
    assert accepted.fitted == pytest.approx((2003, 2003, 2000, 2003 * stop_j))
    assert (rig.active, last_entry(rig).held_operations) == (set(), 2000)

    rig.maintain("undo")
    assert rig.status.fitted == pytest.approx(before.fitted)
    assert (rig.status.lifetime, rig.status.held_operations) == (accepted.lifetime, 2000)
    assert rig.active == {"counter_implausible"}

    rig.maintain("accepted", operations=1500)
    rig.maintain("undo")
    assert rig.status.held_operations == 2000


@pytest.mark.parametrize("wrong", [0, 17, START - 5000, 4_000_000])
def test_a_counter_that_is_wrong_for_a_moment_leaves_nothing_behind(wrong):
    rig = counted()
    rig.hold(0.1, counter=wrong)
    rig.hold(4, counter=START + 3)
    assert (rig.status.lifetime.operations, rig.status.held_operations, rig.active) == (3, 0, set())


def test_operations_missed_one_at_a_time_add_up():
    rig = counted(0, signals=("command", "counter", "moving"))
    for count in range(1, 5):
        rig.cycle(1800 if count == 1 else 0)
        rig.hold(1, counter=START + count)
    seen = rig.status.fitted
    assert seen[:2] == (4, 1)
    for count in range(5, 13):
        outage(rig, 60, START + count)
    assert rig.status.fitted == pytest.approx((12, 3, 2, 3 * seen.energy_j))


@pytest.mark.parametrize("put_right", ["by a restart", "while running"])
@pytest.mark.parametrize("wrong_by_s", [10 * YEAR_S, YEAR_S, 40 * DAY_S, -YEAR_S, -50 * YEAR_S])
def test_one_start_with_a_wrong_date_leaves_no_trace(wrong_by_s, put_right):
    rigs = {0: sab(), wrong_by_s: sab()}
    for error_s, rig in rigs.items():
        rig.maintain("replaced")
        wear(rig, 4, every_s=DAY_S)
        rig.maintain("measured", gap_mm=0.4)
        rig.restart(after_s=60, clock_set_by_s=error_s, rebooted=True)
        wear(rig, 1)
        if put_right == "by a restart":
            rig.restart(after_s=60, clock_set_by_s=-error_s, rebooted=True)
        else:
            rig.unix_offset_s -= error_s
        rig.hold(1)
        rig.idle(120)
    right, wrong = (rig.status for rig in rigs.values())
    assert wrong.unsupervised_s == pytest.approx(right.unsupervised_s, abs=120)
    assert wrong.forecast.energy_per_day_j == pytest.approx(
        right.forecast.energy_per_day_j, rel=1e-3
    )
    assert wrong.forecast.due_date == right.forecast.due_date is not None
    assert not rigs[wrong_by_s].active


def test_a_true_long_downtime_counts_and_a_leap_of_ten_years_never_does():
    rig = sab()
    rig.restart(after_s=200 * DAY_S, rebooted=True)
    rig.restart(after_s=30, clock_set_by_s=10 * YEAR_S, rebooted=True)
    assert rig.status.unsupervised_s == pytest.approx(200 * DAY_S, abs=60)
    assert rig.active == {"gap_check_due"}
