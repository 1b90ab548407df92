import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brakewatch_models.events import Booking, Method, StopWaveform, Totals
from brakewatch_models.signals import Instant, Sample, Signal
from brakewatch_models.supervisor import Supervisor
from tests.models.rig import SAB_60, SERVO, Rig
from tests.support.brakes import USUAL, WITH_SPEED, make_brake

DOWN_J, UP_J = 594.5, 436.6  # the makers' hoist
HOLDING = {"model": "BXR-10-10-016", **SERVO}
# A script holds the speed until the brake closes. That is what a shaft with no load does.
UNLOADED = {"load_torque_nm": 0}
WHOLE_J = 503.4
COUNTED = (*USUAL, "counter")


def test_a_measured_stop_has_all_its_figures():
    rig = Rig(poll_s=0.01, **UNLOADED)
    rig.cycle(-1800)
    (stop,) = rig.bookings
    assert stop.method is Method.MEASURED
    assert stop.energy_j == pytest.approx(WHOLE_J, rel=0.015)
    assert stop.speed_rpm == pytest.approx(-1800, rel=0.01)
    assert stop.torque_nm == pytest.approx(16, rel=0.02)
    assert stop.braking_time_s == pytest.approx(0.334, rel=0.05)
    assert stop.angle_deg == pytest.approx(6 * 1800 * 0.334 / 2, rel=0.08)
    assert (stop.release_time_s, stop.engage_time_s) == pytest.approx((0.07, 0.03))
    assert stop.resolution_s == pytest.approx(0.01)


@pytest.mark.parametrize("signals", [USUAL, WITH_SPEED])
def test_a_stop_keeps_the_signals_before_and_after_it(signals):
    rig = Rig(signals=signals)
    rig.cycle(every_s=4)
    ((unix_s, (origin_s, samples)),) = (e for e in rig.events if isinstance(e, StopWaveform))
    assert unix_s == rig.bookings[0].unix_s
    assert samples[0].time_s + 0.25 < origin_s < samples[-1].time_s - 0.25
    assert (samples[0].switch, samples[-1].switch) == (True, False)


@pytest.mark.parametrize(("speed_rpm", "stops"), [(17, 0), (60, 1)])
def test_an_engagement_at_standstill_is_no_stop(speed_rpm, stops):
    rig = Rig(load_torque_nm=0)
    rig.cycle(speed_rpm)
    assert rig.status.fitted[:2] == (1, stops)
    assert (rig.status.fitted.energy_j > 0) == bool(stops)


@pytest.mark.parametrize("signals", [("command",), ("command", "coil_current"), USUAL])
def test_without_speed_a_stop_is_from_the_configured_one_in_the_worse_direction(signals):
    rig = Rig(signals=signals)
    rig.cycle()
    assert rig.status.fitted == pytest.approx((1, 1, 0, DOWN_J), rel=0.001)


@pytest.mark.parametrize(
    ("keys", "speed_rpm", "stops"),
    [
        (HOLDING | {"signals": USUAL}, 3000, 0),
        (HOLDING | {"signals": USUAL, "stops_at_speed": True}, 3000, 1),
        (HOLDING | {"signals": (*USUAL, "moving")}, 3000, 1),
        (HOLDING | {"signals": (*USUAL, "moving")}, 0, 0),
        ({"signals": USUAL, "stops_at_speed": False}, 1800, 0),
        ({"signals": (*USUAL, "moving")}, 0, 0),
        ({"model": "101-10", "signals": ("command",)}, 750, 1),
        ({"model": "546-12-34", "signals": ("command",)}, 20, 0),
    ],
)
def test_which_engagements_count_as_stops_without_speed(keys, speed_rpm, stops):
    rig = Rig(**keys)
    rig.cycle(speed_rpm)
    assert rig.status.fitted[:2] == (1, stops)


@pytest.mark.parametrize(("keys", "stops"), [({}, 1), (HOLDING, 0)])
def test_a_run_contact_that_drops_with_the_command(keys, stops):
    rig = Rig(signals=(*USUAL, "moving"), **keys)
    rig.run()
    rig.hold(1, **rig.coil(on=False), moving=False)
    assert rig.status.fitted[:2] == (1, stops)


def test_switch_bounce_is_one_operation():
    rig = Rig(signals=USUAL, poll_s=0.01)
    rig.run()
    rig.switch_over(closed=True)
    for pulled_in in (False, True, False, True, True, False):
        rig.hold(0, switch=pulled_in)
    rig.hold(1)
    assert (rig.status.fitted.operations, rig.raised) == (1, [])


def test_forced_slip_is_booked_as_it_accrues():
    rig = Rig()
    rig.hold(3.5, command=True, speed=600)
    watts = 16 * 600 * math.tau / 60
    assert rig.status.fitted.energy_j == pytest.approx(3 * watts, rel=0.02)
    rig.hold(1, speed=0)
    assert rig.status.fitted == pytest.approx((0, 0, 0, 3.5 * watts), rel=0.01)


def test_a_shaft_that_runs_down_after_dragging_is_not_slipping():
    rig = Rig(**SAB_60, model="SAB-60")
    rig.hold(2, command=True, speed=1450)
    rig.hold(0, command=False)
    rig.ramp(0, 1.2)
    assert "dragging" in rig.raised
    assert "slipping" not in rig.raised


def test_a_stop_that_is_broken_off_books_its_part():
    rig = Rig(poll_s=0.01, inertia_kgm2=0.28, **UNLOADED)
    rig.run(-1800)
    rig.switch_over(closed=True)
    rig.ramp(-900, rig.brake.braking_time_s(-900))
    rig.hold(1, **rig.coil(on=True))
    assert rig.status.fitted.energy_j == pytest.approx(0.75 * rig.brake.nominal_energy_j, rel=0.02)


def test_a_speed_that_the_plc_updates_slowly_still_gives_the_energy():
    rig = Rig(poll_s=0.01, inertia_kgm2=0.1, **UNLOADED)
    rig.run(-1800)
    rig.switch_over(closed=True)
    for step in range(15):
        rig.hold(0.1, speed=min(0, -1800 + 1800 * step * 0.1 / rig.brake.braking_time_s(-1800)))
    assert rig.status.fitted.energy_j == pytest.approx(rig.brake.nominal_energy_j, rel=0.03)
    assert rig.raised == []


@pytest.mark.parametrize("wild", [math.nan, math.inf, 32767, -1e30, 0, 3500])
def test_one_wild_speed_changes_nothing(wild):
    rig = Rig(poll_s=0.01, **UNLOADED)
    rig.run()
    rig.switch_over(closed=True)
    rig.ramp(900, 0.14)
    rig.hold(0, speed=wild)
    rig.values[Signal.SPEED] = 840
    rig.ramp(0, 0.14)
    rig.hold(0.5)
    rig.hold(0, speed=wild)
    rig.hold(1, speed=0)
    assert rig.status.fitted == pytest.approx((1, 1, 0, WHOLE_J), rel=0.02)
    assert rig.raised == []


def test_with_the_speed_lost_a_stop_is_an_estimate():
    rig = Rig()
    rig.run()
    rig.hold(3, speed=None)
    rig.hold(1, **rig.coil(on=False))
    assert rig.status.fitted == pytest.approx((1, 1, 1, DOWN_J), rel=0.001)


@pytest.mark.parametrize("gap_s", [0.3, 0.65, 0.95])
@pytest.mark.parametrize("signals", [WITH_SPEED, (*USUAL, "moving")])
def test_a_stop_between_two_late_samples_is_booked(signals, gap_s):
    rig = Rig(signals=signals, load_torque_nm=0)
    rig.run()
    rig.time_s += gap_s
    rig.hold(1, **rig.coil(on=False), speed=0, moving=False)
    assert rig.status.fitted.energy_j == pytest.approx(rig.brake.nominal_energy_j)


@pytest.mark.parametrize("drops_at", ["the command", "the switch"])
def test_a_speed_that_drops_to_zero_with_the_drive_gives_an_estimate(drops_at):
    rig = Rig()
    rig.run(-1800)
    rig.values[Signal.SPEED] *= drops_at == "the switch"
    rig.switch_over(closed=True)
    rig.hold(1, speed=0)
    assert rig.status.fitted == pytest.approx((1, 1, 1, DOWN_J), rel=0.001)


@pytest.mark.parametrize("speed_rpm", [1800, -1800])
def test_a_late_speed_signal_still_gives_the_energy(speed_rpm):
    rig = Rig(poll_s=0.01, **UNLOADED)
    rig.run(speed_rpm)
    rig.switch_over(closed=True)
    rig.hold(0.15)
    rig.ramp(0, rig.brake.braking_time_s(speed_rpm))
    rig.hold(1)
    assert rig.status.fitted.energy_j == pytest.approx(rig.brake.stop_energy_j(speed_rpm), rel=0.02)


@pytest.mark.parametrize("lag_s", [0.04, 0.1])
def test_a_late_speed_signal_does_not_turn_parking_into_stops(lag_s):
    rig = Rig(**HOLDING, poll_s=0.01)
    for _ in range(3):
        rig.run()
        rig.ramp(3000 * lag_s, 1 - lag_s)
        rig.values |= {Signal(name): value for name, value in rig.coil(on=False).items()}
        rig.ramp(0, lag_s)
        rig.hold(1)
    assert (rig.status.fitted[:2], rig.raised) == ((3, 0), [])


def test_with_the_switch_lost_the_current_shows_a_loss_of_power():
    rig = Rig(**HOLDING, signals=USUAL)
    rig.run()
    rig.hold(2, switch=None)
    rig.hold(0.3, coil_current=0)
    assert rig.status.fitted.stops == 1
    assert "unexpected_engage" in rig.raised


def test_a_switch_that_is_unreadable_for_a_moment_books_no_stop_twice():
    rig = Rig(signals=USUAL)
    rig.run()
    rig.hold(0.06, command=False, switch=None)
    rig.hold(0.1, switch=True)
    rig.hold(1, **rig.coil(on=False))
    assert rig.status.fitted.stops == 1


def test_a_clutch_that_drives_its_load_is_not_slipping():
    rig = Rig("101-10", signals=("command", "moving"))
    rig.hold(30, command=True, moving=True)
    assert (rig.status.fitted.stops, rig.raised) == (1, [])


def outage(rig):
    rig.silence(20)


def restart(rig):
    rig.restart(after_s=20)


def crash(rig):
    rig.restart(after_s=20, cleanly=False)


@pytest.fixture(params=[outage, restart, crash])
def interrupt(request):
    return request.param


def test_a_brake_found_closed_made_a_stop_from_its_last_speed(interrupt):
    rig = Rig()
    rig.run(900)
    interrupt(rig)
    rig.hold(1, **rig.coil(on=False), speed=0)
    interrupt(rig)
    rig.hold(1)
    assert rig.status.fitted == pytest.approx((1, 1, 1, UP_J / 4), rel=0.001)
    assert rig.status.unsupervised_s == pytest.approx(40, abs=0.2)


@pytest.mark.parametrize("found", [{"speed": 0}, {"speed": 1800, "command": True, "switch": True}])
def test_a_stop_cut_short_by_the_interruption_is_booked_once(interrupt, found):
    rig = Rig(signals=(*WITH_SPEED, "counter"), **UNLOADED)
    rig.run()
    rig.switch_over(closed=True)
    rig.values[Signal.COUNTER] = 1
    rig.ramp(1200, 0.1)
    interrupt(rig)
    rig.hold(10, **found)
    assert rig.status.fitted == pytest.approx((1, 1, 1, WHOLE_J), rel=0.03)


def test_the_tail_of_a_stop_after_a_restart_is_not_booked_again():
    rig = Rig(inertia_kgm2=0.28)
    rig.run()
    rig.restart()
    rig.values |= {Signal(name): value for name, value in rig.coil(on=False).items()}
    rig.ramp(0, rig.brake.braking_time_s(1800))
    rig.hold(1)
    assert rig.status.fitted.energy_j == pytest.approx(rig.brake.stop_energy_j(1800))
    assert "slipping" not in rig.raised


@pytest.mark.parametrize("was_open", [False, True])
def test_the_counter_tells_of_stops_that_were_missed(interrupt, was_open):
    rig = Rig(signals=COUNTED)
    if was_open:
        rig.run()
    interrupt(rig)
    rig.hold(1, **rig.coil(on=False), counter=5)
    interrupt(rig)
    rig.hold(10)
    assert rig.status.fitted == pytest.approx((5, 5, 5, 5 * DOWN_J), rel=0.001)


def test_missed_operations_take_the_recent_mean():
    rig = Rig(signals=(*WITH_SPEED, "counter"))
    for count, speed_rpm in enumerate((900, 0), start=1):
        rig.cycle(speed_rpm)
        rig.hold(1, counter=count)
    seen_j = rig.status.fitted.energy_j
    rig.silence(100)
    rig.hold(5, counter=12)
    assert rig.status.fitted == pytest.approx((12, 6, 5, 6 * seen_j))


@pytest.mark.parametrize(
    ("before", "after", "missed"),
    [
        (65534, 2, 4),
        (32767, -32766, 3),
        (32766, 1, 3),
        (2**32 - 1, 1, 2),
        (5000, 0, 0),
        (5000, 2, 2),
        (10, 60000, 0),
        (247, 0, 0),
        (255, 0, 1),
    ],
)
def test_a_counter_may_wrap_be_reset_or_be_set(before, after, missed):
    rig = Rig(signals=COUNTED)
    rig.supervisor = Supervisor(rig.brake, rig.now)
    rig.hold(5, counter=before)
    rig.silence(20)
    rig.hold(5, counter=after)
    assert rig.status.fitted.operations == missed


@pytest.mark.parametrize("counts_at", ["command", "standstill", "the next release"])
def test_a_counter_that_agrees_adds_nothing(counts_at):
    rig = Rig(signals=COUNTED)
    for count in range(1, 9):
        rig.run()
        rig.values[Signal.COUNTER] = count - (counts_at != "command")
        rig.stop()
        rig.hold(8, counter=count - (counts_at == "the next release"))
        rig.values[Signal.COUNTER] = count
    rig.hold(10)
    assert rig.status.fitted[:3] == (8, 8, 0)


def test_an_engagement_that_the_plc_did_not_count_hides_no_missed_one():
    rig = Rig(signals=COUNTED)
    for count in (0, 1):
        rig.cycle()
        rig.hold(5, counter=count)
    rig.silence(20)
    rig.hold(5, counter=4)
    assert rig.status.fitted[:3] == (5, 5, 3)


def test_a_counter_that_reads_zero_while_the_plc_starts_invents_nothing():
    rig = Rig(signals=COUNTED)
    rig.supervisor = Supervisor(rig.brake, rig.now)
    rig.hold(1, counter=500)
    rig.hold(1, counter=0)
    rig.restart(after_s=600)
    rig.hold(5, counter=502)
    assert rig.status.fitted.operations == 2


def test_a_counted_engagement_that_comes_late_is_booked_once():
    rig = Rig(signals=COUNTED)
    rig.run()
    rig.values[Signal.COUNTER] = 1
    rig.stop(delay_s=4)
    rig.hold(5)
    assert rig.status.fitted[:2] == (1, 1)


def test_counted_stops_survive_a_clock_that_was_set_back():
    rig = Rig(signals=COUNTED)
    rig.restart(after_s=3600, clock_set_by_s=-1e8, rebooted=True)
    rig.hold(5, counter=100)
    assert rig.status.fitted.stops == 100


READINGS = st.one_of(st.none(), st.floats(), st.floats(-4000, 4000), st.sampled_from([0, 1.4, 900]))
FLAGS = st.sampled_from([None, True, True, False, False])
STEPS = st.tuples(
    st.sampled_from([0, 0.001, 0.02, 0.02, 0.1, 0.4, 3, -1]),
    st.tuples(READINGS, READINGS, FLAGS, FLAGS, FLAGS, FLAGS, READINGS, READINGS, READINGS),
    st.integers(1, 12),
)


@settings(max_examples=400)
@given(
    st.sampled_from(["BXL-12-10", "SAB-60", "BXR-050-10LE", "112-05-11", "101-10", "546-12-34"]),
    st.sets(st.sampled_from(Signal)),
    st.lists(STEPS, max_size=60),
)
def test_whatever_the_signals_the_books_stay_finite_and_add_up(model, signals, steps):
    brake = make_brake(model, signals={"command", *signals})
    supervisor, time_s = Supervisor(brake, Instant(0, 1.8e9)), 0.0
    for step_s, values, repeats in steps:
        for _ in range(repeats):
            time_s += step_s
            supervisor.observe(Sample(time_s, *values))
    supervisor.finish()
    totals = Totals()
    for event in supervisor.take_events():
        if isinstance(event, Booking):
            assert event.energy_j >= 0
            assert all(math.isfinite(figure) for figure in event if isinstance(figure, float))
            totals = totals.plus(event.totals)
    assert totals == supervisor.status().lifetime
