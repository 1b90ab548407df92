"""The whole daemon behind slow PLCs. All brakes run at the same time, to keep this short."""

import asyncio
from dataclasses import replace
from itertools import product

import pytest

from brakewatch.simulator.condition import Instruments
from brakewatch.simulator.configuration import brake_tables
from brakewatch.simulator.programme import Cycle, Ending
from brakewatch.simulator.rigs import CRANE, HOIST, USUAL_SIGNALS
from brakewatch_models.signals import Signal
from tests.sources.opcua.rig import BRAKE_TABLE
from tests.sources.opcua.slow_plant import Played, play

# By the sampling and publishing intervals, in ms.
ENERGY_TOLERANCES = {
    (20, 500): 0.05,
    (100, 500): 0.05,
    (500, 100): 0.15,
    (1000, 200): 0.15,
    (1000, 1000): 0.15,
}
STAMPS = ("change", "sampling")
DURATION_S = 15.5
# Their stops are half a second out of step, since the phase against the sampling matters.
HOISTS = {
    f"hoist_{sampling}_{publishing}_{stamps}_{phase}": Played(
        HOIST._replace(
            cycles=(Cycle(1800, 0.2 + phase / 2, run_s=2.2), Cycle(-1800, 3.5, run_s=2.2))
        ),
        (sampling, publishing),
        stamps == "change",
    )
    for (sampling, publishing), stamps, phase in product(ENERGY_TOLERANCES, STAMPS, range(2))
}
JOG = Cycle(0, rest_s=0.3, run_s=0.025, ramp_s=0.0)  # with this brake, a command of 150 ms
SMALL = {"model": "BXW-02-10H", "voltage_v": 24, "inertia_kgm2": 2e-5, "speed_rpm": 1450}
JOGGED = {
    f"jogged_{stamps}": Played(
        HOIST._replace(keys=SMALL, signals=USUAL_SIGNALS, cycles=(JOG,) * 10),
        (20, 500),
        stamps == "change",
    )
    for stamps in STAMPS
}
LOADED = HOIST._replace(
    keys={**HOIST.keys, "load_torque_nm": 5.0},
    cycles=tuple(
        Cycle(rpm, rest_s=1.0, run_s=1.2, ramp_s=0.8, load_share=share)
        for rpm, share in [(1800, 0.3), (-1800, 0.9), (1800, 0.9), (-1800, 0.3)]
    ),
)


def loaded(*signals, **condition):
    rig = LOADED._replace(signals=LOADED.signals | set(map(Signal, signals)))
    return Played(rig._replace(condition=replace(rig.condition, **condition)), (20, 100))


def faulty(intervals_ms, **condition):
    cycles = (Cycle(1800, run_s=6.0, ending=Ending.PARK),)
    rig = HOIST._replace(signals=USUAL_SIGNALS, cycles=cycles)
    return Played(rig._replace(condition=replace(rig.condition, **condition)), intervals_ms)


OTHERS = {
    "motor_torque": loaded("motor_torque", inertia_share=1.5),
    "load_torque": loaded("load_torque"),
    "reverse": loaded("reverse", instruments=Instruments(unsigned_speed=True)),
    "heartbeat": loaded("heartbeat"),
    "air_gap": Played(
        CRANE._replace(signals=USUAL_SIGNALS | {Signal.AIR_GAP}, cycles=()), (20, 100)
    ),
    "volts": loaded("coil_voltage"),
    "paused": loaded("heartbeat", instruments=Instruments(pauses=((2.0, 6.5),))),
    "slow_heartbeat": Played(
        HOIST._replace(signals=USUAL_SIGNALS | {Signal.HEARTBEAT}), (1000, 1000)
    ),
    "jammed": faulty((1000, 1000), armature_stuck=True),
    "open_coil": faulty((1000, 200), coil_open=True),
}
PARTS = f"""{BRAKE_TABLE}source = "at_20_100"
signals.command = {{ node = "nsu=urn:plc;s=matrix", index = [1, 0], bit = 0 }}
signals.counter = {{ node = "nsu=urn:plc;s=matrix", index = [1, 2] }}
signals.ambient = {{ node = "nsu=urn:plc;s=ranges", index = 1, member = "High" }}
signals.coil_voltage = {{ node = "nsu=urn:plc;s=axis", member = "Coils[1].Volts" }}
"""
# A second brake on the nodes of one of the others, whose command is the voltage at the coil.
LEVELS = brake_tables(
    "above",
    {**LOADED.keys, "source": "at_20_100"},
    {
        Signal.COMMAND: {"node": "nsu=urn:plc;s=volts.coil_voltage", "above": 12},
        Signal.SPEED: {"node": "nsu=urn:plc;s=volts.speed"},
    },
)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    named = (HOISTS | JOGGED | OTHERS).items()
    plant = [played._replace(rig=played.rig._replace(name=name)) for name, played in named]
    return asyncio.run(play(plant, DURATION_S, tmp_path_factory.mktemp("slow"), PARTS + LEVELS))


@pytest.fixture
def outcomes(run):
    return run[1]


def check_healthy(outcome, tolerance):
    booked, truth = outcome.status.lifetime, outcome.machine.truth
    assert (outcome.raised, booked.stops) == (set(), truth.stops)
    assert booked.energy_j == pytest.approx(truth.energy_j, rel=tolerance)


@pytest.mark.parametrize("name", HOISTS)
def test_a_healthy_brake_has_every_stop_booked_and_no_alarm(outcomes, name):
    sampling_ms, _ = intervals_ms = HOISTS[name].intervals_ms
    assert outcomes[name].status.brake.poll_s == sampling_ms / 1000
    check_healthy(outcomes[name], ENERGY_TOLERANCES[intervals_ms])


def test_stops_between_two_samples_are_marked_and_get_a_wide_range(outcomes):
    for name, played in HOISTS.items():
        status, machine, bookings, _ = outcomes[name]
        half_width = (status.energy_high_j - status.energy_low_j) / 2 / machine.truth.energy_j
        if played.intervals_ms[0] >= 500:
            assert all(booking.estimated for booking in bookings), name
            assert status.energy_low_j < machine.truth.energy_j < status.energy_high_j, name
            assert half_width > 0.1, name
        elif played.intervals_ms[0] == 20:
            assert not any(booking.estimated for booking in bookings), name
            assert half_width < 0.1, name


def test_a_slow_plc_is_no_problem_of_its_source(run):
    assert {(it.up, it.errors, it.problem) for it in run[0].sources.values()} == {(True, 0, "")}


@pytest.mark.parametrize("name", JOGGED)
def test_each_of_ten_short_releases_counts(outcomes, name):
    assert outcomes[name].status.lifetime.operations == 10
    assert not {"fails_to_release", "fails_to_engage", "signal_lost"} & outcomes[name].raised


def test_true_faults_are_raised_however_slow_the_plc(outcomes):
    assert "fails_to_release" in outcomes["jammed"].raised
    assert "coil_open" in outcomes["open_coil"].raised


def test_the_motor_torque_shows_the_true_inertia(outcomes):
    status, machine, _, raised = outcomes["motor_torque"]
    true_kgm2 = 1.5 * status.brake.inertia_kgm2
    assert status.identified_inertia_kgm2 == pytest.approx(true_kgm2, rel=0.1)
    assert raised == {"inertia_mismatch"}
    assert status.last_stop.energy_j == pytest.approx(machine.engagements[-1].energy_j, rel=0.1)


def test_the_load_torque_gives_each_stop_its_own_load(outcomes):
    _, machine, bookings, _ = outcomes["load_torque"]
    true_nm = [abs(engagement.load_torque_nm) for engagement in machine.engagements]
    assert [booking.load_torque_nm for booking in bookings] == pytest.approx(true_nm, abs=0.3)
    check_healthy(outcomes["load_torque"], 0.05)


def test_reverse_gives_an_unsigned_speed_its_sign(outcomes):
    assert [it.speed_rpm > 0 for it in outcomes["reverse"].bookings] == [True, False, True, False]
    check_healthy(outcomes["reverse"], 0.1)


def test_only_a_heartbeat_that_stands_is_a_lost_signal(outcomes):
    check_healthy(outcomes["heartbeat"], 0.1)
    assert outcomes["slow_heartbeat"].raised == set()
    assert outcomes["paused"].raised == {"signal_lost"}


def test_a_sensor_gives_the_air_gap(outcomes):
    status, _, _, raised = outcomes["air_gap"]
    true_mm = CRANE.condition.air_gap_share * status.brake.device.air_gap_mm
    assert status.forecast.air_gap_mm == pytest.approx(true_mm, abs=0.01)
    assert (status.forecast.air_gap_from, raised) == ("sensor", set())


def test_a_level_is_a_command_with_above(run, outcomes):
    status, truth = run[0].brakes["above"], outcomes["volts"].machine.truth
    assert (status.lifetime.stops, status.ok_to_start) == (truth.stops, True)
    assert status.lifetime.energy_j == pytest.approx(truth.energy_j, rel=0.15)  # with no switch


def test_elements_and_members_are_read_from_an_independent_stack(run):
    sample = run[0].brakes["b1"].sample
    assert (sample.command, sample.counter, sample.ambient_c) == (False, 6, 21.5)
    assert sample.coil_voltage_v == 0.25
