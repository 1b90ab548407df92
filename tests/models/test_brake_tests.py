"""Brake tests, in which the drive pushes against the closed brake."""

import pytest

from brakewatch_models.status import Proof, ProofSource
from tests.models.rig import Rig
from tests.support.brakes import USUAL, WITH_SPEED

LOAD_NM = 2.45  # of the makers' hoist, whose brake is rated at 16 N·m


def hoist(signals=WITH_SPEED, **keys):
    rig = Rig(signals=(*signals, "motor_torque"), **keys)
    rig.cycle()
    rig.hold(2)
    return rig


def push(rig, torque_nm, duration_s=2.0, **signals):
    for step in range(1, 11):
        rig.hold(0.04, motor_torque=torque_nm * step / 10)
    rig.hold(duration_s, **signals)
    rig.hold(2, motor_torque=0, speed=0)


@pytest.mark.parametrize(
    ("motor_nm", "keys", "held_nm"),
    [
        (-14, {}, 14),
        (14, {}, 14 - LOAD_NM),
        (-14, {"load": "friction"}, 14 - LOAD_NM),
        (-28, {"brakes_on_shaft": 2}, 14),
        (-14, {"signals": (*USUAL, "moving")}, 14),
        (-30, {}, 30),
    ],
)
def test_the_least_torque_that_was_held_is_kept_and_is_neither_fault_nor_wear(
    motor_nm, keys, held_nm
):
    rig = hoist(**keys)
    before, raised = rig.status.lifetime, rig.raised
    push(rig, motor_nm)
    rig.restart()
    proof = rig.status.last_proof
    assert (proof.torque_nm, proof.source) == (pytest.approx(held_nm), ProofSource.MOTOR_TORQUE)
    assert proof.unix_s == pytest.approx(rig.now.unix_s, abs=10)
    assert (rig.status.lifetime, rig.raised) == (before, raised)


def test_a_load_cell_tells_what_the_load_adds():
    rig = hoist((*WITH_SPEED, "load_torque"))
    push(rig, -10, load_torque=2.0)
    assert rig.status.last_proof.torque_nm == 12


def test_a_spike_does_not_count_as_held():
    rig = hoist()
    for torque_nm, duration_s in ((-10, 1), (-20, 0.1), (-10, 1), (0, 2)):
        rig.hold(duration_s, motor_torque=torque_nm)
    assert rig.status.last_proof.torque_nm == 10


@pytest.mark.parametrize(
    ("torque_nm", "duration_s", "speed_rpm"),
    [(-14, 2, -60), (-14, 2, -6), (-14, 0.1, 0), (LOAD_NM, 2, 0)],
    ids=["slips", "creeps", "too brief", "takes up the load"],
)
def test_these_prove_nothing(torque_nm, duration_s, speed_rpm):
    rig = hoist()
    push(rig, torque_nm, duration_s, speed=speed_rpm)
    assert rig.status.last_proof == Proof()


def test_the_start_of_a_run_is_no_test():
    rig = hoist()
    rig.hold(1, motor_torque=10)
    rig.cycle()
    rig.hold(2)
    rig.hold(2, motor_torque=0)
    assert rig.status.last_proof == Proof()


def test_a_drive_without_an_encoder_cannot_show_that_the_shaft_stood():
    rig = hoist(speed_from="drive")
    push(rig, -14)
    assert rig.status.last_proof == Proof()


def test_the_newest_test_of_the_fitted_brake_counts_whoever_made_it():
    rig = hoist()
    push(rig, -14)
    rig.maintain("tested", torque_nm=15)
    assert rig.status.last_proof[1:] == (15, ProofSource.SERVICE_RECORD)
    push(rig, -13)
    assert rig.status.last_proof.torque_nm == 13
    rig.maintain("replaced")
    assert rig.status.last_proof == Proof()
    rig.maintain("undo")
    assert rig.status.last_proof.torque_nm == 13
