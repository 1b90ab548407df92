"""The model of a stop, and what is learned of the speed signal through it."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from brakewatch.ledger.memory import pack_memory, unpack_memory
from brakewatch.simulator.condition import Condition, Instruments
from brakewatch.simulator.machine import Machine, poll
from brakewatch.simulator.programme import Cycle
from brakewatch_models.estimation.shaft_model import PARAMETERS, Motion
from brakewatch_models.signals import Instant, Signal
from brakewatch_models.supervisor import Supervisor
from tests.support.brakes import WITH_SPEED, make_brake

STEP_S = 1e-4


def random_motion(seed):
    uniform = Random(seed).uniform
    speeds = [uniform(500, 3000), uniform(-20, 20), uniform(-300, 300)]
    torques = [uniform(-800, 800), uniform(3000, 6000), uniform(0, 400)]
    times_s = [0.0, uniform(0.02, 0.1), uniform(0.01, 0.08), uniform(0.02, 0.5), uniform(0, 0.1)]
    return Motion([*speeds, *torques, *times_s], start_s=-0.3, braking_s=0.5)


@pytest.mark.parametrize("seed", range(5))
def test_the_closed_form_is_the_speed_behind_a_filter(seed):
    motion = random_motion(seed)
    times_s = np.arange(motion.start_s, 1.5, STEP_S)
    filtered_rpm = [motion.x[0] + motion.x[1]]
    for time_s in times_s[:-1]:
        error_rpm = motion.speed_rpm(time_s) - filtered_rpm[-1]
        filtered_rpm.append(filtered_rpm[-1] + error_rpm * STEP_S / motion.filter_s)
    assert motion.readings(times_s)[PARAMETERS] == pytest.approx(filtered_rpm, abs=1)


@pytest.mark.parametrize("seed", range(5))
def test_the_derivatives_are_those_of_the_readings(seed):
    motion, times_s = random_motion(seed), np.linspace(-0.3, 1.5, 50)
    for parameter, derivatives in enumerate(motion.readings(times_s)[:PARAMETERS]):
        step = 1e-6 * np.eye(PARAMETERS)[parameter] * max(1, abs(motion.x[parameter]))
        above, below = (
            motion.with_parameters(motion.x + sign * step).readings(times_s)[PARAMETERS]
            for sign in (1, -1)
        )
        slopes = (above - below) / (2 * step[parameter])
        assert derivatives == pytest.approx(slopes, abs=1e-3 * abs(slopes).max())


def test_what_was_learned_of_the_signals_is_kept_across_a_restart():
    brake = make_brake(signals=WITH_SPEED)
    instruments = Instruments(speed_filter_s=0.3, speed_update_s=0.1, current_filter_s=0.2)
    cycles = [Cycle(brake.speed_rpm, rest_s=3)] * 6
    supervisor = Supervisor(brake, Instant(0.0, 1.8e9))
    for sample in poll(Machine(brake, cycles, Condition(instruments=instruments)), brake.poll_s):
        supervisor.observe(sample)
    saved = supervisor.save()
    saved = replace(saved, memory=unpack_memory(pack_memory(saved.memory)))

    timing = Supervisor(brake, Instant(0.0, 1.9e9), saved).status().signal_timing
    assert timing == supervisor.status().signal_timing
    assert timing[Signal.SPEED].filter_s == pytest.approx(0.3, abs=0.04)
    assert timing[Signal.SPEED].update_period_s == pytest.approx(0.1, abs=0.02)
    assert timing[Signal.COIL_CURRENT].filter_s == pytest.approx(0.2, abs=0.04)
