"""The air gap from the release time or a sensor, on a magnet that is simulated from its flux."""

import copy
from dataclasses import replace
from datetime import date
from statistics import fmean, median

import pytest

from brakewatch.dates import utc
from brakewatch.ledger.memory import pack_memory, unpack_memory
from brakewatch_models.commands import Maintain
from brakewatch_models.events import Tally, Work
from brakewatch_models.saved import SavedGap
from brakewatch_models.status import DueAction, GapSource
from brakewatch_models.supervisor import Supervisor
from brakewatch_models.wear.gap.comparison import Comparison
from brakewatch_models.wear.gap.release_log import MOST_GROUPS
from brakewatch_models.wear.remaining import Remaining
from tests.models import sab_life
from tests.models.rig import SAB_60, Rig
from tests.models.sab_plant import DAY_S, Plant, sab
from tests.support.brakes import USUAL

NO_SWITCH = ("command", "coil_current")


def wear(plant, to_mm, operations):
    step_mm = (to_mm - plant.gap_mm) / operations
    for _ in range(operations):
        plant.gap_mm += step_mm
        plant.operate(DAY_S / 8)


def calibrate(plant, operations=100):
    plant.maintain("measured", gap_mm=0.3)
    wear(plant, 0.5, operations)
    plant.maintain("measured", gap_mm=0.5)
    return plant


def restart(plant, brake=None):
    saved = plant.supervisor.save()
    saved.memory = unpack_memory(pack_memory(saved.memory))
    plant.brake = brake or plant.brake
    plant.supervisor = Supervisor(plant.brake, plant.now, saved)


@pytest.fixture(scope="module")
def calibrated():
    return calibrate(Plant(sab(parks=True)), 150)


@pytest.fixture
def parking(calibrated):
    """A brake that books no energy, and has just had its second reading."""
    plant = copy.copy(calibrated)
    plant.random, plant.raised = copy.deepcopy(calibrated.random), []
    restart(plant)
    return plant


def test_wear_without_energy_is_measured_dated_and_warned_of_but_never_blocks(parking):
    wear(parking, 0.65, 120)
    forecast = parking.forecast
    assert (forecast.air_gap_from, forecast.air_gap_by_energy_mm) == (GapSource.TIMING, 0.5)
    assert forecast.air_gap_mm == pytest.approx(0.65, abs=0.08)
    assert forecast.air_gap_low_mm < 0.65 < forecast.air_gap_high_mm
    assert (forecast.needs_reading, forecast.remaining_energy_j) == (False, None)
    days_left = (date.fromisoformat(forecast.due_date) - utc(parking.now.unix_s).date()).days
    assert days_left == pytest.approx(15, abs=8)

    wear(parking, 0.78, 100)
    assert parking.raised.count("gap_adjust_soon") == 1
    assert parking.forecast.wear_unexplained
    assert "dragging" in parking.forecast.air_gap_note
    parking.condition = replace(parking.condition, relay_delay_s=0.08)
    wear(parking, 0.78, 30)
    assert parking.forecast.remaining_ratio == 0
    assert "gap_adjust_due" not in parking.raised
    assert parking.supervisor.status().ok_to_start

    parking.maintain("measured", gap_mm=0.8)
    assert "gap_adjust_due" in parking.active


def test_the_calibration_outlasts_an_adjustment_and_undo_takes_either_back(parking):
    before = parking.forecast
    parking.maintain("adjusted")
    assert (parking.forecast.air_gap_mm, parking.forecast.air_gap_by_timing_mm) == (0.3, None)
    parking.maintain("undo")
    assert parking.forecast == before

    parking.adjust()
    wear(parking, 0.6, 150)
    assert parking.forecast.air_gap_mm == pytest.approx(0.6, abs=0.08)
    parking.maintain("replaced")
    wear(parking, 0.6, 20)
    assert parking.forecast.air_gap_by_timing_mm is None
    parking.maintain("undo")
    assert parking.forecast.air_gap_mm == pytest.approx(0.6, abs=0.08)


def test_a_restart_loses_nothing_and_the_log_stays_small(parking):
    wear(parking, 0.6, 203)
    before = parking.forecast
    restart(parking)
    assert parking.forecast == before
    memory = parking.supervisor.save().memory
    assert len(memory.gap.groups) == MOST_GROUPS
    assert len(pack_memory(memory)) - len(pack_memory(replace(memory, gap=SavedGap()))) < 3500


def test_an_adjustment_that_is_recorded_later_with_its_date_counts_from_then(parking):
    parking.operate()
    then_unix_s, tally = parking.now.unix_s, Tally(parking.supervisor.status().lifetime)
    parking.gap_mm = 0.3
    wear(parking, 0.4, 80)
    work = Maintain(Work.ADJUSTED, date_unix_s=then_unix_s)
    parking.supervisor.execute(work, "tester", parking.now, tallies={then_unix_s: tally})
    assert parking.forecast.air_gap_from is GapSource.TIMING
    assert parking.forecast.air_gap_mm == pytest.approx(0.4, abs=0.08)


def test_an_adjustment_that_nobody_recorded_is_pointed_out(parking):
    parking.gap_mm = 0.3
    wear(parking, 0.3, 80)
    forecast = parking.forecast
    assert (forecast.air_gap_mm, forecast.air_gap_from) == (0.5, GapSource.READING)
    assert "Record the adjustment" in forecast.air_gap_note


def test_one_wrong_reading_among_several_does_not_spoil_the_calibration(parking):
    wear(parking, 0.55, 60)
    parking.maintain("measured", gap_mm=0.55)
    wear(parking, 0.55, 30)
    parking.maintain("measured", gap_mm=0.75)
    parking.adjust()
    wear(parking, 0.55, 120)
    assert parking.forecast.air_gap_by_timing_mm == pytest.approx(0.55, abs=0.08)


def test_times_from_the_switch_are_not_held_against_those_from_the_dip(parking):
    restart(parking, replace(parking.brake, signals=sab(signals=NO_SWITCH).signals))
    wear(parking, 0.5, 20)
    assert parking.forecast.air_gap_by_timing_mm is None


def test_the_forecast_follows_the_energy_where_that_is_larger():
    plant = calibrate(Plant(sab()))
    wear(plant, 0.5, 90)
    forecast = plant.forecast
    assert forecast.air_gap_from is GapSource.ENERGY
    assert forecast.air_gap_mm == forecast.air_gap_by_energy_mm == pytest.approx(0.68)
    assert forecast.air_gap_low_mm < 0.5
    assert forecast.wear_unexplained is False
    assert "booked energy gives 0.68 mm" in forecast.air_gap_note


def test_the_stops_left_agree_with_the_due_date_where_the_gap_outruns_the_energy():
    plant = calibrate(Plant(sab()), 200)
    plant.adjust()
    wear(plant, 0.7, 120)  # 30 more operations would reach the limit; by the energy, 100
    forecast = plant.forecast
    assert (forecast.air_gap_from, forecast.wear_unexplained) == (GapSource.TIMING, True)
    assert forecast.remaining_stops == pytest.approx(30, abs=25)
    days_left = (date.fromisoformat(forecast.due_date) - utc(plant.now.unix_s).date()).days
    assert forecast.remaining_stops / 8 == pytest.approx(days_left, abs=1.5)
    assert forecast.remaining_energy_j / forecast.energy_per_day_j == pytest.approx(
        days_left, abs=2
    )


@pytest.mark.parametrize("signals", [NO_SWITCH, (*USUAL, "coil_voltage")])
def test_other_signals_serve_too(signals):
    plant = calibrate(Plant(sab(signals=signals, parks=True), seed=1))
    wear(plant, 0.65, 80)
    assert plant.forecast.air_gap_by_timing_mm == pytest.approx(0.65, abs=0.08)


@pytest.mark.parametrize(
    ("brake", "filter_s", "reason"),
    [
        (sab(poll_s=0.1, parks=True), 0.0, "75 ms or less"),
        (sab(signals=NO_SWITCH, poll_s=0.05, parks=True), 0.0, "37 ms or less"),
        (sab(signals=("command", "switch"), parks=True), 0.0, "without `coil_current`"),
        (sab(signals=NO_SWITCH, parks=True), 0.1, "filter"),
    ],
)
def test_instruments_that_cannot_time_the_gap_give_a_reason_and_no_figure(brake, filter_s, reason):
    plant = calibrate(Plant(brake, current_filter_s=filter_s), 40)
    wear(plant, 0.7, 40)
    forecast = plant.forecast
    assert (forecast.air_gap_by_timing_mm, forecast.remaining_ratio) == (None, None)
    assert (forecast.air_gap_mm, forecast.air_gap_from) == (0.5, GapSource.READING)
    assert reason in forecast.air_gap_note


@pytest.mark.parametrize(
    ("readings_mm", "reason"),
    [((0.3,), "two gap readings"), ((0.3, 0.35), "0.1 mm"), ((0.3, 0.5), "has not grown")],
)
def test_readings_that_calibrate_nothing_give_a_reason_and_no_figure(readings_mm, reason):
    rig = Rig("SAB-60", signals=USUAL, stops_at_speed=False, **SAB_60)
    for gap_mm in readings_mm:
        rig.maintain("measured", gap_mm=gap_mm)
        for _ in range(15):
            rig.cycle()
    assert rig.status.forecast.air_gap_by_timing_mm is None
    assert reason in rig.status.forecast.air_gap_note


@pytest.mark.parametrize(
    ("left", "at_worst", "warns"),
    [(0.19, 0.15, True), (0.28, 0.15, False), (0.28, 0.05, True), (0.4, 0.0, False)],
)
def test_a_wide_range_brings_the_warning_forward_but_never_warns_alone(left, at_worst, warns):
    remaining = Remaining(ratio_at_most=left, timed_ratio_at_least=at_worst, is_measured=True)
    assert remaining.warns(0.2, is_standing=False) is warns


@pytest.mark.parametrize(
    ("left", "left_by_record", "warns"),
    [(0.25, 0.5, False), (0.05, 0.5, False), (0.0, 0.5, True), (0.25, 0.4, True)],
)
def test_timing_that_may_be_scatter_warns_only_near_the_limit(left, left_by_record, warns):
    remaining = Remaining(
        ratio_at_most=left,
        blocking_ratio=left_by_record,
        timed_ratio_at_least=0.0,
        is_measured=True,
        may_be_scatter=True,
    )
    assert remaining.warns(0.2, is_standing=False) is warns


@pytest.mark.parametrize(("at_worst", "stands"), [(0.25, True), (None, True), (0.35, False)])
def test_a_warning_from_timing_stands_until_the_whole_range_is_smaller(at_worst, stands):
    remaining = Remaining(
        ratio_at_most=0.5,
        comparison=Comparison(by_timing_mm=0.55),
        timed_ratio_at_least=at_worst,
        is_measured=True,
    )
    assert remaining.warns(0.2, is_standing=True) is stands
    assert not remaining.warns(0.2, is_standing=False)


def test_a_reading_ends_a_warning_from_timing(parking):
    wear(parking, 0.78, 150)
    assert "gap_adjust_soon" in parking.active
    parking.gap_mm = 0.55
    wear(parking, 0.55, 5)
    assert "gap_adjust_soon" in parking.active
    wear(parking, 0.55, 30)
    parking.maintain("measured", gap_mm=0.55)
    assert "gap_adjust_soon" not in parking.active


def test_a_hot_coil_is_not_a_slow_release_but_a_slow_armature_is():
    plant = Plant(sab(poll_s=0.005, parks=True))
    plant.condition = replace(plant.condition, pulls_in_at_share=0.765, relay_delay_s=0.001)
    for coil_c in [20] * 8 + [85] * 8:
        plant.operate(60, coil_c=coil_c)
    assert median(plant.release_times_s[8:]) > 1.5 * median(plant.release_times_s[:8])
    assert plant.raised == []
    plant.condition = replace(plant.condition, delay_share=1.7 * plant.condition.delay_share)
    for _ in range(5):
        plant.operate(60, coil_c=20)
    assert "slow_release" in plant.raised


def test_simulated_sabs_are_measured_and_warned_of_until_their_rotors_are_worn_out():
    outcomes = [sab_life.live(seed, rotor_intervals=1.8) for seed in (0, 10, 16)]
    observations = [it for outcome in outcomes for it in outcome.observations]
    assert sab_life.share_within(it.timing_error_mm for it in observations) >= 0.9
    assert fmean(it.is_in_range for it in observations) >= 0.9
    for outcome in outcomes:
        assert len(outcome.reserves_mm) >= 2
        assert all(reserve_mm and reserve_mm > 0 for reserve_mm in outcome.reserves_mm)
        assert outcome.last_action is DueAction.REPLACE


@pytest.mark.parametrize("seed", [7, 1015])  # the second has a coarse poll and a falling supply
def test_a_simulated_sab_that_has_ceased_to_wear_is_not_warned_of(seed):
    assert sab_life.live_without_wear(seed, days=90) == set()


def sensed(model="SAB-60", **keys):
    rig = Rig(model, signals=(*USUAL, "air_gap"), **SAB_60 | keys if "SAB" in model else keys)
    rig.hold(6, air_gap=0.45)
    return rig


def test_a_sensor_needs_no_readings_and_takes_the_place_of_the_energy():
    rig = sensed(total_energy_j=20e3)
    for _ in range(3):
        rig.run()
        rig.hold(6, air_gap=0.0)
        rig.hold(0, air_gap=0.45)
        rig.stop()
    forecast = rig.status.forecast
    assert (forecast.air_gap_mm, forecast.air_gap_from) == (0.45, GapSource.SENSOR)
    assert (forecast.remaining_ratio, forecast.needs_reading, rig.raised) == (0.7, False, [])
    rig.restart()
    assert rig.status.forecast.air_gap_mm == 0.45


def test_a_sensor_dates_the_adjustment_warns_once_and_blocks_at_the_limit():
    rig = sensed()
    rig.idle(10 * DAY_S)
    rig.hold(6, air_gap=0.55)
    due = date.fromisoformat(rig.status.forecast.due_date)
    assert (due - utc(rig.now.unix_s).date()).days == 25
    rig.hold(1, air_gap=2.0)  # a spike
    for gap_mm in (0.55, 0.71, 0.69, 0.71, 0.8, 0.79, 0.8):
        rig.hold(6, air_gap=gap_mm)
    assert rig.raised == ["gap_adjust_soon", "gap_adjust_due"]
    rig.hold(6, air_gap=0.3)
    rig.maintain("adjusted")
    assert (rig.active, rig.status.forecast.air_gap_from) == (set(), GapSource.SENSOR)


@pytest.mark.parametrize(("reading", "alarms"), [(None, {"sensor_lost"}), (0.0, set())])
def test_a_sensor_that_fails_leaves_its_warning_standing(reading, alarms):
    rig = sensed()
    rig.hold(6, air_gap=0.75)
    rig.hold(6, air_gap=reading)
    forecast = rig.status.forecast
    assert (forecast.air_gap_mm, forecast.air_gap_high_mm) == (0.75, None)
    assert "no plausible gap" in forecast.air_gap_note
    assert rig.active == {"gap_adjust_soon", *alarms}
    rig.maintain("adjusted")
    assert (rig.status.forecast.air_gap_mm, rig.active) == (0.3, alarms)


def test_a_reading_far_above_the_sensor_is_believed():
    rig = sensed()
    rig.maintain("measured", gap_mm=0.8)
    assert "gap_adjust_due" in rig.active
    assert "sensor's zero" in rig.status.forecast.air_gap_note


def test_a_sensor_on_a_brake_without_a_published_limit_only_shows_the_gap():
    forecast = sensed("BXL-12-10").status.forecast
    assert (forecast.air_gap_mm, forecast.remaining_ratio) == (0.45, 1)
