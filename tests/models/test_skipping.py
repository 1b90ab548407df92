"""Skipping idle samples changes nothing: not an event, its time, its waveform or a status."""

import math
import sys
from dataclasses import replace
from functools import cache
from itertools import zip_longest
from random import Random
from unittest.mock import patch

import pytest

from brakewatch_models.alarms import BRAKE_ALARMS
from brakewatch_models.commands import Acknowledge, Shelve
from brakewatch_models.events import AlarmAction, AlarmEvent, AlarmWaveform, StopWaveform
from brakewatch_models.rules.rule_set import RuleSet
from brakewatch_models.signals import BOOLEAN_SIGNALS, SIGNAL_TABLE, Instant, Sample, Signal
from brakewatch_models.supervisor import Supervisor
from tests.models import rig
from tests.models.fleet import run_healthy
from tests.models.playback import (
    Call,
    Direct,
    OverModbus,
    Reload,
    Run,
    Scan,
    play,
    play_in_full,
    requests_of,
)
from tests.models.test_alarm_limits import CASES, SINGLE_BRAKE_ALARMS
from tests.support.brakes import WITH_SPEED, make_brake

MODELS = ("BXL-12-10", "SAB-60", "BXR-10-10-016", "112-05-11", "546-12-34", "BXR-050-10LE")
SEEDS = range(48)
EXTRAS = ("ambient", "wear_switch", "reverse", "motor_torque", "load_torque", "heartbeat")
ABSURD = (math.nan, math.inf, -math.inf, sys.float_info.max, 3.4028235e38, 0x7FFF, -0x8000, 0xFFFF)
LONGEST_DISTURBED_STEPS = 3000


def scripted(case):
    """Return the run of a script that takes one alarm just past its limit, and then rests."""
    _, script, past, _, model, keys = case.values
    steps, starts = [], []

    class Recorder(Supervisor):
        def __init__(self, brake, now):
            super().__init__(brake, now)
            starts.append(now)

        def observe(self, sample, steady=False):
            steps.append(Call("observe", (sample, True)) if steady else Scan((sample,)))
            super().observe(sample, steady)

        def tick(self, *arguments):
            steps.append(Call("tick", arguments))
            super().tick(*arguments)

        def execute(self, *arguments):
            steps.append(Call("execute", arguments))
            super().execute(*arguments)

    with patch.object(rig, "Supervisor", Recorder):
        bench = rig.Rig(model, **keys)
    script(bench, past)
    bench.hold(1.5)
    bench.hold(3, **bench.coil(on=False), speed=0, moving=False, ambient=20)
    return Run(bench.brake, starts[0], steps)


def simulated(seed):
    """Return the run of a healthy simulated machine, with some of the rarer signals added."""
    random = Random(seed)
    healthy = run_healthy(MODELS[seed % len(MODELS)], seed, cycles=5)
    brake = healthy.supervisor.brake
    extras = {Signal(name) for name in EXTRAS if random.random() < 0.4}
    beat_s, steps, last_rpm = random.choice((0.001, 0.5)), [], 0.0
    for sample in healthy.samples:
        speed_rpm = sample.speed_rpm or 0.0
        load_nm = brake.load_torque_nm * random.gauss(1, 0.01)
        inertia_nm = brake.inertia_kgm2 * (speed_rpm - last_rpm) * math.tau / 60 / brake.poll_s
        added = {
            Signal.AMBIENT: random.gauss(20, 0.1),
            Signal.WEAR_SWITCH: False,
            Signal.REVERSE: speed_rpm < -brake.standstill_rpm,
            Signal.MOTOR_TORQUE: (load_nm + inertia_nm) * (sample.command != brake.closes_when_on),
            Signal.LOAD_TORQUE: load_nm,
            Signal.HEARTBEAT: sample.time_s // beat_s % 1000,
        }
        steps.append(Scan((with_readings(sample, {it: added[it] for it in extras}),)))
        last_rpm = speed_rpm
    return Run(replace(brake, signals=brake.signals | extras), Instant(0.0, 1.8e9), steps)


def with_readings(sample, readings):
    return sample._replace(**{SIGNAL_TABLE[name].field: it for name, it in readings.items()})


def spoil(brake, samples, random):
    """Return the samples with a few stretches in which a signal is wrong in some way."""
    samples = list(samples)
    spans = {
        Signal.COIL_CURRENT: brake.coil.expected_current_a or 1,
        Signal.COIL_VOLTAGE: brake.coil.expected_voltage_v or 24,
        Signal.SPEED: random.choice((3 * brake.standstill_rpm, 3 * brake.speed_rpm)),
        Signal.AMBIENT: 40,
    }
    for _ in range(random.randint(1, 6)):
        signal = random.choice(sorted(brake.signals))
        field, first = SIGNAL_TABLE[signal].field, random.randrange(len(samples))
        count = math.ceil(10 ** random.uniform(-2, 0.8) / brake.poll_s)
        way = random.choice(("lost", "stuck", "absurd", "drifts", "drifts", "jumps", "paused"))
        held, absurd = samples[first], random.choice(ABSURD)
        change = random.uniform(-1, 1) * spans.get(signal, 3)
        for at, sample in enumerate(samples[first : first + count]):
            value = getattr(sample, field)
            if way == "paused":
                samples[first + at] = held._replace(time_s=sample.time_s)
                continue
            if way == "stuck":
                value = getattr(held, field)
            elif way == "lost" or value is None:
                value = None
            elif signal in BOOLEAN_SIGNALS:
                value = random.random() < 0.5 if way == "absurd" else not value
            elif way == "absurd":
                # A source passes on no infinite heartbeat, which would be one that stands.
                value = math.nan if signal is Signal.HEARTBEAT else absurd
            else:
                value += change * (at / count if way == "drifts" else 1)
            samples[first + at] = sample._replace(**{field: value})
    return samples


def disturbed(run, random):
    """Return the run for three brakes, two of them spoilt, with all that a daemon does besides."""
    samples = [step.samples[0] for step in run.steps if isinstance(step, Scan)]
    lag = random.randrange(1, 30)
    lagging = zip(samples, samples[:1] * lag + samples, strict=False)
    later = [old._replace(time_s=new.time_s) for new, old in lagging]
    scans = zip(samples, *(spoil(run.brake, it, random) for it in (samples, later)), strict=True)
    requests, steps = requests_of(run.brake), []
    tick_s, outage_ends_s, failed = random.choice((0, 0, math.inf)), 0, frozenset()

    def happens(every_s):
        return random.random() < run.brake.poll_s / every_s

    for step in run.steps:
        if not isinstance(step, Scan):
            steps.append(step)
            continue
        scan = next(scans)
        time_s = scan[0].time_s
        if time_s > outage_ends_s:
            failed = frozenset()
            if happens(15):
                outage_ends_s = time_s + 10 ** random.uniform(-2, 0.5)
                failed = frozenset(random.choice([*requests, run.brake.signals]))
        if failed != run.brake.signals:
            steps.append(
                Scan(tuple(with_readings(it, dict.fromkeys(failed)) for it in scan), failed)
            )
        # The clock may be ahead of the next samples, as with a source that holds them back.
        now_s = time_s + random.choice((0.001, 0.001, 0.15))
        now = Instant(now_s, run.start.unix_s + now_s - run.start.monotonic_s)
        if time_s >= tick_s:
            tick_s = time_s + random.uniform(0.9, 1.1)
            steps.append(Call("tick", (now,)))
        if happens(6):
            steps += [Call("execute", (Acknowledge(it), "tester", now)) for it in BRAKE_ALARMS]
        if happens(6):
            shelve = Shelve(random.choice(BRAKE_ALARMS[:6]), random.uniform(1, 3))
            steps.append(Call("execute", (shelve, "tester", now)))
        if happens(4):
            steps.append(Reload())
        if happens(4):
            steps.append(Call("status"))
    return run._replace(steps=steps)


def compare(run):
    """Assert that both skipping paths give what the full path gives, and return its events."""
    full = play_in_full(run)
    for path in (Direct, OverModbus):
        for expected, got in zip_longest(full, play(run, path)):
            assert got == expected, path.__name__
    return [result for _, _, result in full]


@cache
def compare_script(number):
    """Return the alarms that were raised with a waveform, and so have been compared."""
    run = scripted(CASES[number])
    events = compare(run)
    if len(run.steps) < LONGEST_DISTURBED_STEPS:
        events += compare(disturbed(run, Random(number)))
    alarms = (event for event in events if isinstance(event, AlarmEvent))
    raised = {event.state.alarm for event in alarms if event.action is AlarmAction.RAISED}
    return raised & {event.alarm for event in events if isinstance(event, AlarmWaveform)}


@pytest.mark.parametrize("number", range(len(CASES)), ids=[case.id for case in CASES])
def test_an_alarm_just_past_its_limit_is_the_same_on_every_path(number):
    assert CASES[number].values[0] in {alarm.key for alarm in compare_script(number)}


def test_every_alarm_of_a_brake_has_been_compared():
    compared = set().union(*map(compare_script, range(len(CASES))))
    assert compared == SINGLE_BRAKE_ALARMS


@pytest.mark.parametrize("seed", SEEDS)
def test_a_disturbed_machine_is_the_same_on_every_path(seed):
    compare(disturbed(simulated(seed), Random(seed)))


def test_an_operation_counted_in_an_outage_is_the_same_on_every_path():
    brake = make_brake(signals=("command", "counter"))
    before = [Sample(n / 50, command=False, counter=0) for n in range(40)]
    after = [Sample(n / 50, command=False, counter=1) for n in range(3500, 3700)]
    results = compare(Run(brake, Instant(0.0, 1.8e9), [Scan((it,)) for it in before + after]))
    assert results[-1].lifetime.operations == 1


@pytest.mark.parametrize("path", [Direct, OverModbus])
def test_most_samples_of_a_healthy_run_are_skipped(path):
    healthy = run_healthy("BXL-12-10", 1, signals=WITH_SPEED, cycles=4)
    brake, samples = healthy.supervisor.brake, healthy.samples
    run = Run(brake, Instant(0.0, 1.8e9), [Scan((sample,)) for sample in samples])
    with (
        patch.object(RuleSet, "evaluate", autospec=True, side_effect=RuleSet.evaluate) as evaluate,
        patch.object(Supervisor, "observe", autospec=True, side_effect=Supervisor.observe) as made,
    ):
        play_in_full(run)
        assert evaluate.call_count == len(samples)
        evaluate.reset_mock()
        made.reset_mock()
        results = play(run, path)
    assert any(isinstance(result, StopWaveform) for _, _, result in results)
    assert evaluate.call_count < len(samples) / 2
    assert made.call_count == (len(samples) if path is Direct else evaluate.call_count)
