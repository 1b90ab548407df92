"""The makers' worked examples. They round along the way, and their J includes the device's."""

import pytest

from brakewatch_models import catalog, duty, sizing
from brakewatch_models.sizing import Job


def printed(figure):
    return pytest.approx(figure, rel=0.015)


def check(model, total_inertia_kgm2, *job, **options):
    device = catalog.find(model).device
    inertia_kgm2 = total_inertia_kgm2 - device.rotor_inertia_kgm2
    return sizing.check(device, device.torque_nm, Job(inertia_kgm2, *job, **options))


def test_hoist():
    result = check("BXL-12-10", 0.0283, 1800, 2.45, "gravity", relay_delay_s=0.025)
    up, down = result.lifting, result.worse
    assert (up.energy_j, down.energy_j) == printed((437, 595))
    assert (up.allowed_per_minute, down.allowed_per_minute) == printed((18.3, 13.4))
    assert result.life_cycles == printed(87_209)
    assert (down.braking_time_s, down.total_time_s, down.angle_deg) == printed((0.39, 0.445, 2700))


def test_hoist_torque():
    result = check("BXL-12-10", 0.028, 1800, 2.45, "gravity", safety_factor=3, stop_within_s=2)
    assert result.margins[0].needed == printed(15.3)
    assert result.fits


def test_ball_screw():
    result = check("BXH-06-10", 0.00256, 1800, 0.92)
    assert (result.worse.energy_j, result.worse.life_stops) == printed((37.1, 53_908))
    assert result.margins[0].needed == printed(1.84)


def test_sab():
    result = check("SAB-60", 0.58, 1450, 18, stop_within_s=2)
    assert (result.worse.energy_j, result.margins[0].needed) == printed((5140, 53))


def test_sab_permitted_work():
    assert duty.allowed_per_minute(catalog.find("SAB-60").device, 25_361) * 60 == printed(15)


def test_clutch():
    energy_j = check("101-10", 0.02148, 750, 4.58).worse.energy_j
    assert (energy_j, energy_j * 20 / 60) == printed((86.1, 28.7))


def test_a_stop_within_the_torques_rise():
    stop = check("111-12", 0.04179, 50, 8, relay_delay_s=0.05).worse
    assert (stop.energy_j, stop.braking_time_s, stop.angle_deg) == printed((0.48, 0.0294, 28.98))


def test_torque_of_a_motor_and_inertia_of_another_shaft():
    assert sizing.motor_torque_nm(1.5, 1450, 0.9) == printed(9550 * 1.5 / 1450 * 0.9)
    assert sizing.inertia_at_brake_kgm2(8, 100, 1000) == printed(0.08)


@pytest.mark.parametrize(
    ("options", "failing"),
    [
        ({"per_minute": 14}, "stops a minute"),
        ({"life_stops": 200_000}, "stops in its life"),
        ({"safety_factor": 7}, "torque"),
    ],
)
def test_each_margin_can_fail(options, failing):
    result = check("BXL-12-10", 0.0283, 1800, 2.45, "gravity", **options)
    assert [margin.name for margin in result.margins if margin.fails] == [failing]
    assert not result.fits


def test_a_holding_brake_does_not_fit_routine_stops():
    assert not check("BXH-06-10", 0.00256, 1800, 0.92, purpose="braking").fits


def test_a_power_on_brake_does_not_fit_a_hanging_load():
    assert check("111-12", 0.04179, 50, 8).fits
    assert "drop the load" in check("111-12", 0.04179, 50, 8, "gravity").objection


def job_on(model, *job, **options):
    device = catalog.find(model).device
    return sizing.check(device, device.torque_nm, Job(*job, **options))


@pytest.mark.parametrize(("model", "torque_nm"), [("101-16", 78.4), ("111-10", 19.6)])
def test_miki_pulley_takes_nothing_off_the_time_allowed(model, torque_nm):
    result = job_on(model, 0.2349, 150, 14.7, stop_within_s=0.15)
    assert result.margins[0].needed == printed(torque_nm)
    assert result.fits


def test_nikas_slipping_time_includes_half_the_rise():
    assert job_on("SAB-160", 0.028, 1800, 0).worse.braking_time_s == printed(0.076)


def test_nika_takes_half_the_rise_off_the_time_allowed():
    result = job_on("SAB-160", 0.028, 1800, 0, stop_within_s=0.14)
    assert result.margins[0].needed == printed(2 * 0.0306 * 1800 / (9.55 * 0.1))


@pytest.mark.parametrize(("limit_s", "fits"), [(0.22, True), (0.2, False)])
def test_a_total_time_covers_delays_and_braking(limit_s, fits):
    result = check("111-12", 0.04179, 1500, 8, relay_delay_s=0.05, total_within_s=limit_s)
    assert (result.worse.braking_time_s, result.margins[-1].needed) == printed((0.137, 0.214))
    assert result.fits == fits


@pytest.mark.parametrize("model", ["546-21-34", "BXL-12-10"])
def test_a_total_time_is_the_delays_where_nothing_slips(model):
    def fits(limit_s):
        job = {"engage_rpm": 0, "relay_delay_s": 0.05, "total_within_s": limit_s}
        return job_on(model, 0.01, 1400, 2, **job).fits

    assert (fits(0.06), fits(0.14)) == (False, True)


def test_the_load_helps_a_clutch_that_slows_it_and_hinders_one_that_speeds_it_up():
    slowing = check("121-08-10", 0.0026, 1500, 2, to_speed_rpm=200)
    speeding_up = check("121-08-10", 0.0026, 200, 2, to_speed_rpm=1500)
    assert slowing.worse.energy_j == printed(20.1)
    assert speeding_up.worse.energy_j == printed(20.1 * 12 / 8)
    assert slowing.margins[0].needed == 4  # it must still carry the load


def test_a_brake_for_standstill_fits_no_stop():
    assert "standstill only" in job_on("BXW-05-10S", 4.2, 3000, 0).objection
    assert job_on("BXW-05-10S", 4.2, 3000, 2, engage_rpm=0).fits


@pytest.mark.parametrize(
    ("teeth", "engage_rpm", "fits", "fails"),
    [
        (None, None, False, True),
        (None, 40, False, False),
        (None, 30, True, False),
        ("nf", 40, True, False),
        ("ns", 40, False, True),
        ("ns", 0, True, False),
    ],
)
def test_a_tooth_clutch_is_held_to_its_engaging_speed(teeth, engage_rpm, fits, fails):
    result = job_on("546-12-34", 0.01, 1400, 2, teeth=teeth, engage_rpm=engage_rpm)
    assert (result.fits, result.fails) == (fits, fails)


@pytest.mark.parametrize(
    ("model", "job", "options", "missing"),
    [
        ("BXH-16-10", (2, 1500, 0), {}, "allowable energy"),
        ("111-25", (20, 1500, 0), {}, "allowable energy"),
        ("111-12", (0.001, 6000, 0), {}, "top speed"),
        ("111-12", (0.01, 1500, 0), {"per_minute": 30}, "allowable power"),
        ("SAB-60", (0.1, 1500, 0), {"life_stops": 1e6}, "total energy"),
        ("BSZ-05", (0.001, 1500, 0), {"total_within_s": 1}, "switching time"),
    ],
)
def test_nothing_fits_whose_deciding_check_cannot_be_made(model, job, options, missing):
    result = job_on(model, *job, **options)
    assert (result.fits, result.fails, result.missing) == (False, False, (missing,))
