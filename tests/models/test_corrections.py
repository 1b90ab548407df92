"""Corrections, dated work and undo, as a supervisor carries them out."""

from dataclasses import replace

import pytest

from brakewatch_models.errors import InputError
from brakewatch_models.events import Work
from tests.models.rig import SAB_60, Rig
from tests.support.brakes import USUAL, make_brake

DAY_S = 86400
BLIND = {"signals": ("command",), "poll_s": 0.1}


def sab():
    """Each stop books 10 kJ."""
    load = {"inertia_kgm2": 0.86677, "load_torque_nm": 0, "rotor_inertia_kgm2": 0.000665}
    return Rig("SAB-60", **BLIND, **SAB_60 | load)


def wear(rig, stops, every_s=3600):
    for _ in range(stops):
        rig.switch_over(closed=False)
        rig.hold(0.5)
        rig.switch_over(closed=True)
        rig.hold(1)
        rig.idle(every_s)


def correct(rig, factor, start=None, end=None):
    rig.maintain("corrected", factor=factor, from_unix_s=start, to_unix_s=end, note="wrong")


def last_entry(rig):
    return rig.supervisor.save().service_record[-1]


def wear_figures(status):
    return status.fitted, status.energy_low_j, status.energy_high_j, status.forecast


@pytest.mark.parametrize("model", ["BXL-12-10", "SAB-60"])
@pytest.mark.parametrize("right_stops", [0, 3, 30])
def test_a_corrected_typo_leaves_the_brake_as_if_it_had_never_been_made(model, right_stops):
    keys = BLIND | {"total_energy_j": 5e6, "rotor_inertia_kgm2": 1e-9, "load_torque_nm": 0}
    wrong, right = (Rig(model, inertia_kgm2=kgm2, **keys) for kgm2 in (30, 0.003))
    for rig in (wrong, right):
        rig.idle(7200)
        wear(rig, 12, every_s=1)
        rig.brake = right.brake
        rig.restart(after_s=1)
        rig.hold(0.5)
        wear(rig, right_stops, every_s=1)
    assert {"cooldown", "cooldown_violated", "stop_energy_exceeded"} < wrong.active
    before, change = wrong.status, last_entry(wrong)
    assert (change.work, change.note) == (Work.RECONFIGURED, "inertia_kgm2 from 30 to 0.003")

    correct(wrong, change.factor, end=change.to_unix_s)
    found, expected = wrong.status, right.status
    assert (wrong.active, found.ok_to_start, found.lifetime) == (set(), True, before.lifetime)
    for key in ("energy_low_j", "energy_high_j", "allowed_per_minute", "cooldown_remaining_s"):
        assert getattr(found, key) == pytest.approx(getattr(expected, key), rel=1e-3), key
    assert found.fitted == pytest.approx(expected.fitted, rel=1e-6)
    assert found.duty_ratio == pytest.approx(expected.duty_ratio, rel=0.3)
    for key in ("remaining_energy_j", "remaining_stops", "energy_per_day_j"):
        assert getattr(found.forecast, key) == pytest.approx(
            getattr(expected.forecast, key), rel=1e-2
        )
    entry = last_entry(wrong)
    assert (entry.energy_before_j, entry.energy_after_j) == (
        before.fitted.energy_j,
        found.fitted.energy_j,
    )

    wrong.maintain("undo")
    assert wear_figures(wrong.status)[:3] == wear_figures(before)[:3]
    per_day_j = pytest.approx(before.forecast.energy_per_day_j, rel=1e-3)
    assert wrong.status.forecast == before.forecast._replace(energy_per_day_j=per_day_j)
    assert wrong.active == {state.alarm.key for state in before.alarms if state.active}
    assert wrong.status.cooldown_remaining_s == pytest.approx(before.cooldown_remaining_s)


def test_a_correction_ends_no_alarm_that_came_from_another_period():
    rig = Rig(inertia_kgm2=3, **BLIND)
    wear(rig, 1, every_s=1)
    between_s, cooling_s = rig.now.unix_s, rig.status.cooldown_remaining_s
    wear(rig, 1, every_s=1)
    correct(rig, 0, start=between_s)
    assert {"stop_energy_exceeded", "cooldown", "cooldown_violated"} <= rig.active
    elapsed_s = rig.now.unix_s - between_s
    assert rig.status.cooldown_remaining_s == pytest.approx(cooling_s - elapsed_s)


def test_a_larger_factor_can_raise_alarms():
    rig = Rig(**BLIND)
    wear(rig, 1, every_s=1)
    correct(rig, 1e6)
    assert {"life_exhausted", "duty_exceeded", "cooldown"} <= rig.active
    rig.maintain("undo")
    assert not rig.active


def test_factors_multiply_where_periods_overlap_and_any_one_can_be_undone():
    rig, times_s = sab(), []
    for _ in range(4):
        times_s.append(rig.now.unix_s)
        wear(rig, 1)
    correct(rig, 0.5, end=times_s[3])
    correct(rig, 0.1, start=times_s[2])
    wear(rig, 1)
    assert rig.status.fitted.energy_j == pytest.approx(5e3 + 5e3 + 500 + 1e3 + 10e3, rel=1e-4)
    rig.maintain("undo", entry=1)
    assert rig.status.fitted.energy_j == pytest.approx(10e3 + 10e3 + 1e3 + 1e3 + 10e3, rel=1e-4)


def test_a_correction_changes_the_learned_wear_rate_and_leaves_earlier_use():
    rig = sab()
    rig.maintain("used", energy_j=100e3)
    wear(rig, 10)
    rig.maintain("measured", gap_mm=0.5)
    correct(rig, 0.5)
    forecast = rig.status.forecast  # 150 kJ wore 0.2 mm, and 0.3 mm are left
    assert (forecast.air_gap_mm, forecast.remaining_energy_j) == pytest.approx(
        (0.5, 225e3), rel=1e-4
    )


def test_by_default_a_correction_leaves_the_former_brake_alone():
    rig = sab()
    wear(rig, 2)
    rig.maintain("replaced")
    wear(rig, 1)
    correct(rig, 0)
    assert wear_figures(rig.status)[:3] == ((1, 1, 0, 0.0), 0.0, 0.0)
    rig.maintain("undo", entry=1)
    assert rig.status.fitted.energy_j == pytest.approx(20e3, rel=1e-4)


def test_work_entered_late_counts_as_if_it_had_been_entered_on_its_day():
    prompt, late, entries = sab(), sab(), []
    for work, gap_mm in [
        ("replaced", None),
        ("measured", 0.5),
        ("adjusted", 0.35),
        ("measured", 0.4),
    ]:
        for rig in (prompt, late):
            wear(rig, 3, every_s=DAY_S)
        prompt.maintain(work, gap_mm=gap_mm)
        entries.append((work, gap_mm, late.now.unix_s))
    for rig in (prompt, late):
        wear(rig, 1, every_s=181 * DAY_S)
    for index in (3, 0, 2, 1):
        work, gap_mm, unix_s = entries[index]
        late.maintain(work, gap_mm=gap_mm, date_unix_s=unix_s)
    assert wear_figures(late.status) == wear_figures(prompt.status)
    assert late.active == prompt.active == {"gap_check_due"}


def test_entries_of_one_date_keep_their_order():
    rig = sab()
    wear(rig, 1, every_s=DAY_S)
    date_s = rig.now.unix_s - 100
    rig.maintain("measured", gap_mm=0.8, date_unix_s=date_s)
    rig.unix_offset_s += 2  # the clock is put right in between
    rig.maintain("adjusted", date_unix_s=date_s)
    assert rig.status.forecast.air_gap_mm == 0.3


def test_an_inspection_or_a_rotor_reading_is_no_gap_reading():
    rig = sab()
    wear(rig, 1, every_s=181 * DAY_S)
    rig.maintain("inspected")
    rig.maintain("measured", rotor_mm=9.0)
    assert (rig.active, rig.status.forecast.rotor_mm) == ({"gap_check_due"}, 9.0)
    rig.maintain("measured", rotor_mm=6.9)
    assert ("life_exhausted" in rig.active, rig.status.ok_to_start) == (True, False)


def test_a_rotor_reading_is_paired_with_the_gap_of_its_time():
    rig = sab()
    rig.maintain("replaced")
    wear(rig, 10)
    rig.maintain("measured", gap_mm=0.4)
    wear(rig, 10)
    rig.maintain("measured", rotor_mm=10.0)
    wear(rig, 10)
    assert rig.status.forecast.rotor_mm == pytest.approx(9.9)


def test_undoing_a_replacement_brings_back_the_cooldown_and_the_heat():
    undone, untouched = (Rig(inertia_kgm2=3, **BLIND) for _ in range(2))
    for rig in (undone, untouched):
        wear(rig, 1, every_s=1)
    undone.maintain("replaced")
    assert (undone.status.cooldown_remaining_s, undone.status.duty_ratio) == (0, 0)
    for rig in (undone, untouched):
        rig.restart(after_s=10)
    undone.maintain("undo")
    for key in ("cooldown_remaining_s", "duty_ratio"):
        assert getattr(undone.status, key) == pytest.approx(getattr(untouched.status, key))
    assert undone.active == untouched.active


@pytest.mark.parametrize("order", [(1, 2), (2, 1)])
def test_undoing_brings_back_the_switching_time_baseline(order):
    rig = Rig(signals=USUAL)

    def operate(delay_s):
        for _ in range(6):
            rig.run(delay_s=delay_s)
            rig.stop()
            rig.idle(60)

    operate(0.1)
    operate(0.24)
    assert rig.active == {"slow_release"}
    rig.maintain("replaced")
    rig.maintain("replaced")
    rig.maintain("undo", entry=order[0])
    assert not rig.active
    rig.restart()
    rig.maintain("undo", entry=order[1])
    operate(0.24)
    assert rig.active == {"slow_release"}


@pytest.mark.parametrize(
    ("model", "healthy_mm", "wide_mm"), [("BXL-12-10", 0.4, 1.0), ("BXH-08-10", 0.3, 0.75)]
)
def test_a_wide_gap_on_a_brake_without_a_published_limit_warns(model, healthy_mm, wide_mm):
    rig = Rig(model, **BLIND)
    rig.maintain("measured", gap_mm=healthy_mm)
    assert not rig.active
    rig.maintain("measured", gap_mm=wide_mm)
    (alarm,) = rig.status.alarms
    assert alarm.message.startswith(f"When raised: The air gap was read as {wide_mm:g} mm")
    assert (alarm.alarm.key, rig.status.ok_to_start) == ("life_low", True)
    rig.maintain("replaced")
    assert not rig.active


def test_a_worn_out_brake_and_an_own_model_are_spoken_of_plainly():
    rig = Rig(total_energy_j=2e6, **BLIND)
    rig.maintain("used", energy_j=2e6)
    assert all("All of the rated 2 MJ is used. " in it.message for it in rig.status.alarms)
    rig.brake = replace(rig.brake, device=replace(rig.brake.device, model="custom"))
    rig.restart()
    with pytest.raises(InputError, match="This brake has no adjustable air gap"):
        rig.maintain("adjusted")


def test_only_a_change_that_affects_the_energy_suggests_a_correction():
    rig = Rig()
    rig.cycle()
    for keys, note in [
        ({"description": "new"}, None),
        ({"speed_rpm": 900}, "speed_rpm from 1800 to 900"),
    ]:
        rig.brake = make_brake(**keys)
        rig.restart()
        record = rig.supervisor.save().service_record
        assert [(it.note, it.to_unix_s) for it in record] == ([(note, None)] if note else [])


@pytest.mark.parametrize(
    ("work", "values", "reason"),
    [
        ("corrected", {"note": "x"}, "--factor"),
        ("corrected", {"factor": 0.5}, "needs a note"),
        ("corrected", {"factor": -1, "note": "x"}, "cannot be used"),
        ("corrected", {"factor": float("nan"), "note": "x"}, "cannot be used"),
        ("corrected", {"factor": 0, "note": "x", "to_unix_s": 1e9}, "no wear"),
        ("corrected", {"factor": 0, "note": "x", "from_unix_s": 2e9, "to_unix_s": 1e9}, "Swap"),
        ("inspected", {"date_unix_s": 2e9}, "future"),
        ("tested", {"torque_nm": 6000}, "at the brake's shaft"),
        ("accepted", {}, "No step"),
        ("reconfigured", {}, "Only brakewatch"),
        ("undo", {"entry": 1}, "undone already"),
        ("undo", {"entry": 2}, "Record entry 1 again"),
        ("undo", {"entry": 3}, "no entry 3"),
    ],
)
def test_a_bad_entry_is_refused_and_changes_nothing(work, values, reason):
    rig = sab()
    wear(rig, 1)
    rig.maintain("inspected")
    rig.maintain("undo")
    before = rig.supervisor.save()
    with pytest.raises(InputError, match=reason):
        rig.maintain(work, **values)
    assert rig.supervisor.save() == before
