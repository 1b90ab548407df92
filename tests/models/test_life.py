from datetime import date, timedelta

import pytest

from brakewatch.dates import utc
from brakewatch_models.errors import InputError
from brakewatch_models.status import DueAction
from tests.models.rig import SAB_60, Rig
from tests.support.brakes import USUAL

DAY_S = 86400


def sab(**keys):
    """Each stop books 10 kJ."""
    load = {"inertia_kgm2": 0.86677, "load_torque_nm": 0, "rotor_inertia_kgm2": 0.000665}
    return Rig("SAB-60", signals=("command",), poll_s=0.1, **SAB_60 | load | keys)


def wear(rig, stops):
    for _ in range(stops):
        rig.cycle()
        rig.idle(3600)


def test_the_air_gap_example():
    rig = sab()
    rig.maintain("replaced")
    assert rig.status.forecast.adjustments_left == 9
    wear(rig, 20)
    assert rig.status.forecast.remaining_ratio is None
    assert rig.status.forecast.needs_reading

    rig.maintain("measured", gap_mm=0.5)
    forecast = rig.status.forecast
    assert forecast.remaining_energy_j == pytest.approx(300e3, rel=1e-4)
    assert (forecast.remaining_ratio, forecast.air_gap_mm, forecast.rotor_mm) == (0.6, 0.5, 11.8)
    assert (forecast.due_action, forecast.adjustments_left) == (DueAction.ADJUST_GAP, 9)
    wear(rig, 10)
    assert rig.status.forecast.air_gap_mm == pytest.approx(0.6)


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_energy_used_before_the_daemon_teaches_too(order):
    rig = sab()
    for work, figures in [("used", {"energy_j": 200e3}), ("measured", {"gap_mm": 0.5})][order]:
        rig.maintain(work, **figures)
    assert rig.status.forecast.remaining_energy_j == pytest.approx(300e3)
    assert rig.status.fitted.energy_j == 0


def test_the_first_reading_of_a_brake_found_in_service_teaches_no_rate():
    rig = sab()
    wear(rig, 2)
    rig.maintain("measured", gap_mm=0.6)
    assert rig.status.forecast.remaining_energy_j is None
    wear(rig, 5)
    rig.maintain("measured", gap_mm=0.65)
    assert rig.status.forecast.remaining_energy_j == pytest.approx(150e3, rel=1e-4)


def test_small_growth_teaches_nothing_and_a_configured_energy_serves_meanwhile():
    rig = sab(total_energy_j=1e6)
    rig.maintain("replaced")
    wear(rig, 10)
    assert rig.status.forecast.remaining_ratio == pytest.approx(0.9, rel=1e-4)
    rig.maintain("measured", gap_mm=0.34)
    assert rig.status.forecast.remaining_energy_j == pytest.approx(0.46 * 2e6)


def test_intervals_are_pooled():
    rig = sab()
    rig.maintain("replaced")
    for stops, gap_mm in ((10, 0.5), (30, 0.5)):
        wear(rig, stops)
        rig.maintain("measured", gap_mm=gap_mm)
        rig.maintain("adjusted")
    forecast = rig.status.forecast
    assert forecast.remaining_energy_j == pytest.approx(500e3, rel=1e-4)
    assert forecast.rotor_mm == pytest.approx(11.6)


def test_after_nine_adjustments_the_rotor_is_next():
    rig = sab()
    for left in range(9, 0, -1):
        assert rig.status.forecast.adjustments_left == left
        rig.maintain("measured", gap_mm=0.8)
        assert rig.active == {"gap_adjust_soon", "gap_adjust_due"}
        rig.maintain("adjusted")
    assert rig.status.forecast.due_action is DueAction.REPLACE
    rig.maintain("measured", gap_mm=0.8)
    assert rig.active == {"life_low", "life_exhausted"}


def test_an_adjustment_long_after_the_only_reading_counts_as_due():
    rig = sab()
    rig.maintain("measured", gap_mm=0.35)
    wear(rig, 3)
    rig.maintain("adjusted")
    assert rig.status.forecast.rotor_mm == 11.5


def test_a_measured_rotor_overrules_the_estimate():
    rig = sab()
    rig.maintain("measured", gap_mm=0.4, rotor_mm=7.9)
    assert (rig.status.forecast.rotor_mm, rig.status.forecast.adjustments_left) == (7.9, 1)


def test_the_due_date_follows_the_last_thirty_days():
    rig = Rig(signals=("command",), poll_s=0.1, total_energy_j=600e3)
    rig.cycle()
    assert rig.status.forecast.due_date is None
    for stops in [10] * 20 + [2] * 35:
        for _ in range(stops):
            rig.cycle()
            rig.idle(DAY_S / stops)
    forecast = rig.status.forecast
    assert forecast.remaining_stops == int(600e3 / rig.brake.nominal_energy_j) - 271
    expected = utc(rig.now.unix_s).date() + timedelta(days=forecast.remaining_stops / 2)
    assert abs(date.fromisoformat(forecast.due_date) - expected) < timedelta(days=10)

    rig.unix_offset_s += 400 * DAY_S
    rig.idle(100)
    assert rig.status.forecast.energy_per_day_j == pytest.approx(forecast.energy_per_day_j, 0.01)


def test_an_unknown_total_energy_is_no_forecast():
    forecast = Rig("BXH-08-10").status.forecast
    assert (forecast.remaining_ratio, forecast.remaining_stops) == (None, None)


def test_replacing_starts_anew_and_undo_brings_it_all_back():
    rig = Rig(signals=USUAL)
    rig.maintain("used", energy_j=80e6)
    rig.cycle()
    before = rig.status
    rig.maintain("replaced")
    assert (rig.status.fitted.stops, rig.status.forecast.remaining_ratio) == (0, 1)
    assert (rig.status.lifetime, rig.active) == (before.lifetime, set())

    rig.maintain("undo")
    assert (rig.status.fitted, rig.status.forecast) == (before.fitted, before.forecast)
    assert rig.active == {"life_low"}
    rig.maintain("undo")
    assert rig.status.fitted == before.fitted
    assert rig.status.forecast.remaining_ratio > 0.999
    assert [entry.undoes for entry in rig.supervisor.save().service_record] == [None, None, 2, 1]


def test_an_adjustment_renews_the_interval_but_not_the_totals():
    rig = Rig("112-05-11", signals=("command",), inertia_kgm2=0.004)
    rig.cycle()
    rig.maintain("used", energy_j=9e6)
    rig.maintain("adjusted")
    assert (rig.status.forecast.remaining_ratio, rig.status.fitted.stops) == (1, 1)


@pytest.mark.parametrize(
    ("model", "work", "figures", "reason"),
    [
        ("SAB-60", "measured", {"gap_mm": 5}, "Did you mean 0.5"),
        ("SAB-60", "measured", {"gap_mm": 0.05}, "not plausible"),
        ("SAB-60", "measured", {"gap_mm": float("nan")}, "not plausible"),
        ("SAB-60", "measured", {}, "--gap-mm"),
        ("SAB-60", "measured", {"gap_mm": 0.5, "rotor_mm": 70}, "rotor"),
        ("SAB-60", "adjusted", {"gap_mm": 0.8}, "not below the limit"),
        ("SAB-60", "undo", {}, "no entry"),
        ("BXL-12-10", "adjusted", {}, "set at the factory"),
        ("BXL-12-10", "used", {"energy_j": -1}, "not plausible"),
        ("BXL-12-10", "used", {"energy_j": 1e12}, "not plausible"),
        ("BXL-12-10", "replaced", {"energy_j": 5}, "takes no"),
        ("546-12-34", "used", {"energy_j": 5}, "no lining"),
    ],
)
def test_an_implausible_entry_is_refused_and_leaves_no_trace(model, work, figures, reason):
    rig = Rig(model)
    with pytest.raises(InputError, match=reason):
        rig.maintain(work, **figures)
    assert rig.supervisor.save().service_record == ()


def test_a_gap_does_not_shrink_by_itself():
    rig = sab()
    rig.maintain("measured", gap_mm=0.7)
    with pytest.raises(InputError, match="adjusted"):
        rig.maintain("measured", gap_mm=0.3)
