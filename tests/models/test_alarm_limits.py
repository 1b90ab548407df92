"""Each alarm, just past its limit and just short of it."""

import math
import re

import pytest

from brakewatch_models import coverage
from brakewatch_models.alarms import ALARMS_BY_KEY, BRAKE_ALARMS, Alarm
from tests.models.rig import SAB_60, SERVO, Rig
from tests.support.brakes import USUAL, WITH_SPEED

# An overlap takes two supervisors: see tests/daemon/test_units.py.
SINGLE_BRAKE_ALARMS = set(BRAKE_ALARMS) - {Alarm.TORQUE_OVERLAP}
CASES = []
UNLOADED = {"load_torque_nm": 0}


def case(key, *, past, short, model="BXL-12-10", **keys):
    def register(script):
        CASES.append(pytest.param(key, script, past, short, model, keys, id=script.__name__))
        return script

    return register


@case("signal_lost", past=1.05, short=0.95)
def silence(rig, duration_s):
    rig.silence(duration_s)


@case("signal_lost", past=2.6, short=2.4, poll_s=0.5)
def five_slow_polls(rig, duration_s):
    rig.silence(duration_s)


@case("signal_lost", past=1.1, short=0.9)
def one_bad_signal(rig, duration_s):
    rig.hold(duration_s, coil_current=math.nan)
    rig.hold(1, coil_current=0)


@case("sensor_lost", past=1.1, short=0.9, signals=(*USUAL, "ambient"))
def dead_sensor(rig, duration_s):
    rig.hold(duration_s, ambient=None)
    rig.hold(1, ambient=20)


@case("fails_to_release", past=0.52, short=0.44)
def late_release(rig, delay_s):
    rig.cycle(0)  # until then the signals may be those of a slow gateway
    rig.run(delay_s=delay_s)


@case("fails_to_engage", past=0.40, short=0.32)
def late_engagement(rig, delay_s):
    rig.run(0)
    rig.stop(delay_s=delay_s)


@case("unexpected_engage", past=0.1, short=0.04)
def switch_drops(rig, duration_s):
    rig.run(0)
    rig.hold(duration_s, switch=False)
    rig.hold(1, switch=True)


@case("dragging", past=0.36, short=0.28)
def drive_starts_against_the_brake(rig, duration_s):
    rig.hold(duration_s, **rig.coil(on=True) | {"switch": False}, speed=200)
    rig.hold(1, switch=True)


@case("dragging", past=0.9, short=0.7, signals=(*USUAL, "moving"))
def run_contact_against_the_brake(rig, duration_s):
    rig.cycle(0)
    rig.hold(duration_s, **rig.coil(on=True) | {"switch": False}, moving=True)
    rig.hold(1, switch=True)


@case("slipping", past=0.36, short=0.28)
def creep(rig, duration_s):
    rig.hold(duration_s, speed=-25)
    rig.hold(1, speed=0)


@case("slipping", past=0.6, short=0.28)
def fails_to_slow(rig, duration_s):
    rig.cycle()
    rig.run()
    rig.switch_over(closed=True)
    rig.hold(duration_s)
    rig.ramp(0, 0.3)


@case("slipping", past=0.36, short=0.28, signals=(*USUAL, "moving"))
def creep_by_run_contact(rig, duration_s):
    rig.hold(duration_s, moving=True)
    rig.hold(1, moving=False)


@case("torque_low", past=(1, 0.66, 0.66), short=(1, 0.66, 0.76, 0.66), poll_s=0.01, **UNLOADED)
@case("torque_low", past=(0.6, 0.6), short=(0.68, 0.68), poll_s=0.01, **UNLOADED)
def weak_stops(rig, shares):
    for share in shares:
        rig.cycle(torque_share=share)


@case("switch_fault", past=1.0, short=0.0, signals=(*WITH_SPEED, "motor_torque"))
def switch_wire_breaks(rig, duration_s):
    rig.cycle()
    rig.hold(0.1, **rig.coil(on=True) | {"switch": False})
    rig.hold(duration_s, speed=1800, motor_torque=2.45)


@case("inertia_mismatch", past=5, short=4, poll_s=0.01, **UNLOADED)
def stops_quicker_than_the_brake_could(rig, stops):
    for _ in range(stops):
        rig.cycle(torque_share=2, delay_s=0.2)


@case("slow_release", past=0.11, short=0.10, poll_s=0.01)
def slower_release(rig, delay_s):
    for each_s in [0.07] * 5 + [delay_s] * 3:
        rig.run(0, delay_s=each_s)
        rig.stop()


@case("slow_engage", past=0.06, short=0.05, poll_s=0.01)
def slower_by_more_than_two_samples(rig, delay_s):
    for each_s in [0.03] * 5 + [delay_s] * 3:
        rig.run(0)
        rig.stop(delay_s=each_s)


@case("coil_open", past=(0.09, 0.56), short=(0.11, 2))
@case("coil_open", past=(0.0, 0.56), short=(0.0, 0.46))
@case("coil_current_low", past=(0.54, 0.56), short=(0.56, 2))
@case("coil_current_high", past=(1.36, 0.56), short=(1.34, 2))
def wrong_current(rig, share_and_time):
    rig.run(0)
    rig.hold(share_and_time[1], coil_current=1.46 * share_and_time[0])


@case("coil_stuck_on", past=0.31, short=0.29)
def leak(rig, share):
    rig.hold(1, coil_current=1.46 * share)


@case("coil_voltage", past=21.5, short=21.7, signals=(*USUAL, "coil_voltage"))
@case("coil_voltage", past=26.5, short=26.3, signals=(*USUAL, "coil_voltage"))
@case("coil_voltage", past=25.3, short=25.1, model="546-12-34", signals=("command", "coil_voltage"))
@case(
    "coil_voltage", past=7.8, short=7.6, model="BXR-050-10LE", signals=("command", "coil_voltage")
)
def wrong_voltage(rig, voltage_v):
    rig.hold(2, **rig.coil(on=True) | {"coil_voltage": voltage_v})


@case("coil_hot", past=157, short=153, signals=(*USUAL, "coil_voltage"))
def warm_coil(rig, temperature_c):
    rig.run(0)
    rig.hold(3, coil_current=24 / (16.2 * (1 + 0.00393 * (temperature_c - 20))))


@case("ambient", past=40.5, short=39.5, signals=("command", "ambient"))
@case("ambient", past=-10.5, short=-9.5, signals=("command", "ambient"))
@case("ambient", past=-0.5, short=0.5, model="BXL-08-10N-002", signals=("command", "ambient"))
def weather(rig, temperature_c):
    rig.hold(3, ambient=temperature_c)


@case("overspeed", past=-3620, short=-3600)
def fast_run(rig, speed_rpm):
    rig.run(speed_rpm)


@case("energized_too_long", past=485, short=475, model="112-05-11", poll_s=0.1)
def coil_on(rig, duration_s):
    rig.hold(duration_s, **rig.coil(on=True))
    rig.hold(200, **rig.coil(on=False))


@case("engage_speed_exceeded", past=32, short=28, model="546-12-34", teeth="ns", speed_rpm=500)
def teeth_meet(rig, speed_rpm):
    rig.hold(1, speed=speed_rpm)
    rig.switch_over(closed=True)
    rig.hold(1, speed=0)


# The maker allows 13.46 of these stops a minute.
@case("duty_high", past=5.5, short=5.64, signals=USUAL)
@case("duty_exceeded", past=4.4, short=4.5, signals=USUAL)
# The maker's graph allows this SAB-60 one of its 5,148 J stops every 24.2 s.
@case("duty_exceeded", past=23.8, short=24.6, model="SAB-60", signals=USUAL, poll_s=0.1, **SAB_60)
def steady_pattern(rig, every_s):
    for _ in range(35):
        rig.cycle(every_s=every_s)


# With this load, 3,470 rpm make the 1,500 J of E_bal, and 2,903 rpm 70% of it.
@case("stop_energy_exceeded", past=3510, short=3440, model="BXR-10-10-016", **SERVO)
@case("cooldown", past=2940, short=2880, model="BXR-10-10-016", **SERVO)
def emergency_stop(rig, speed_rpm):
    rig.cycle(speed_rpm)


@case("cooldown_violated", past=595, short=601, model="BXR-10-10-016", **SERVO)
def start_after_emergency_stop(rig, wait_s):
    rig.cycle()
    rig.idle(wait_s)
    rig.run()


@case("emergency_stops_frequent", past=59, short=61, model="BXR-10-10-016", **SERVO)
def two_emergency_stops(rig, every_s):
    rig.cycle(500, every_s)
    rig.cycle(500)


@case("life_low", past=72.1e6, short=71.9e6)
@case("life_exhausted", past=90e6, short=89.999e6)
@case("gap_adjust_soon", past=7.3e6, short=7.1e6, model="112-05-11")
@case("gap_adjust_due", past=9e6, short=8.999e6, model="112-05-11")
def worn(rig, energy_j):
    rig.maintain("used", energy_j=energy_j)


@case("life_low", past=0.6, short=0.55)
@case("gap_adjust_soon", past=0.7, short=0.65, model="SAB-60")
@case("gap_adjust_due", past=0.8, short=0.75, model="SAB-60")
def reading(rig, gap_mm):
    rig.maintain("measured", gap_mm=gap_mm)


@case("gap_adjust_soon", past=0.4, short=0.2, model="SAB-60", signals=(*WITH_SPEED, "wear_switch"))
@case("life_low", past=0.4, short=0.2, signals=(*WITH_SPEED, "wear_switch"))
def wear_switch_trips(rig, duration_s):
    rig.hold(duration_s, wear_switch=True)
    rig.hold(1, wear_switch=False)


@case("counter_implausible", past=101, short=100, signals=("command", "counter"))
def counted_in_an_outage(rig, operations):
    rig.silence(600)
    rig.hold(4, counter=operations)


@case("gap_check_due", past=180.1, short=179.9, model="SAB-60")
def no_reading(rig, days):
    rig.idle(50 * 86400)
    rig.maintain("measured", gap_mm=0.4)
    rig.idle(days * 86400)


@pytest.mark.parametrize(("key", "script", "past", "short", "model", "keys"), CASES)
def test_raised_past_the_limit_and_not_short_of_it(key, script, past, short, model, keys):
    faulty, sound = Rig(model, **keys), Rig(model, **keys)
    script(faulty, past)
    script(sound, short)

    assert faulty.raised.count(key) == 1
    assert key not in sound.raised
    alarm = ALARMS_BY_KEY[key]
    assert alarm in coverage.alarms_on(faulty.brake)
    (message,) = (state.message for state in faulty.status.alarms if state.alarm is alarm)
    assert message.endswith(alarm.value.remedy)
    assert re.search(r"\d|wear switch", message.removesuffix(alarm.value.remedy))


def test_every_alarm_of_a_brake_has_such_a_case():
    assert {each.values[0] for each in CASES} == {alarm.key for alarm in SINGLE_BRAKE_ALARMS}


def test_a_threshold_can_be_set_for_one_brake():
    rig = Rig(thresholds={"coil_low_ratio": 0.8})
    wrong_current(rig, (0.75, 1))
    assert rig.raised == ["coil_current_low"]


@pytest.mark.parametrize(("early_s", "raised"), [(0.003, ["coil_current_high"]), (0.008, [])])
def test_a_slightly_early_poll_does_not_put_an_alarm_off_until_the_next(early_s, raised):
    rig = Rig(poll_s=0.02)
    rig.run(0)
    rig.hold(0.5, coil_current=3.0)
    rig.time_s -= early_s
    rig.hold(0)
    assert rig.raised == raised


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("stale", [False, True])
def test_late_samples_do_not_make_a_brake_that_follows_look_stuck(closed, stale):
    rig = Rig(signals=WITH_SPEED)
    if closed:
        rig.run(0)
    rig.switch_over(closed=closed, delay_s=rig.brake.poll_s)
    rig.time_s += 0.8
    if stale:  # read at once, but taken late
        rig.hold(0, switch=closed)
    rig.hold(1, switch=not closed)
    assert rig.raised == []
    assert rig.status.state == ("engaged" if closed else "released")


def test_a_stuck_brake_is_found_though_every_sample_is_late():
    rig = Rig()
    for _ in range(4):
        rig.time_s += 0.4
        rig.hold(0, **rig.coil(on=True) | {"switch": False})
    assert rig.raised == ["fails_to_release"]
