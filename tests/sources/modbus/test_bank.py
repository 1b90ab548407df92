"""The quick path passes over steady samples, and over no others."""

import math
from random import Random

from hypothesis import given
from hypothesis import strategies as st

from brakewatch.sources.modbus.brake_group import Reply
from brakewatch.sources.modbus.decoder import raw_range
from brakewatch.sources.modbus.schedule import Schedule
from brakewatch.sources.source import Tap
from brakewatch_models.detection.lane import KEPT_S, Steady
from brakewatch_models.signals import Signal
from tests.sources.modbus.rig import wires
from tests.sources.modbus.test_decoding import CONFIG, random_wire

WIDE = (-1e300, 1e300)


class Plant:
    def __init__(self, brakes):
        self.memory = {"holding": bytearray(90), "coil": bytearray(6)}
        self.lanes, self._delivered = {}, {}
        taps = [
            Tap(
                str(n),
                signals,
                lambda sample, n=n: self._delivered.update({n: sample}),
                lambda lane, n=n: self.lanes.update({n: lane}),
            )
            for n, signals in enumerate(brakes)
        ]
        self._schedule = Schedule(CONFIG, taps, ())

    def scan(self, time_s, failing=()):
        """Gives the samples that were delivered, by brake."""
        replies = {}
        self._delivered.clear()
        for request, batches in self._schedule.completed_by.items():
            if request.table not in failing:
                replies[request] = Reply(time_s, self._data(request))
            for batch in batches:
                batch.deliver(replies)
        return dict(self._delivered)

    def _data(self, request):
        if request.table == "coil":
            coils = int.from_bytes(self.memory["coil"], "little") >> request.start
            return coils.to_bytes(6, "little")[: request.reply_bytes]
        return bytes(self.memory["holding"][2 * request.start : 2 * request.end])


def around(value):
    if value is None or not math.isfinite(value):
        return WIDE
    return value - 5 - abs(value) / 100, value + 5 + abs(value) / 100


@given(st.integers())
def test_any_flipped_bit_that_leaves_the_steady_readings_is_delivered(seed):
    random = Random(seed)
    signals = random.sample(list(Signal), random.randint(1, 4))
    plant = Plant([{it: random_wire(random, it) for it in signals} for _ in range(12)])
    plant.scan(0.0)
    for step in range(1, 30):
        before = {n: lane.latest() for n, lane in plant.lanes.items()}
        ranges = {n: (around(sample[1]), around(sample[2])) for n, sample in before.items()}
        for n, lane in plant.lanes.items():
            lane.hold(Steady(math.inf, *ranges[n]))
        table = plant.memory[random.choice(["holding", "holding", "coil"])]
        table[random.randrange(len(table))] ^= 1 << random.randrange(8)
        delivered = plant.scan(step / 50)
        for n, lane in plant.lanes.items():
            sample = lane.latest()
            paired = zip(sample[1:3], ranges[n], strict=True)
            within = all(it is None or low <= it <= high for it, (low, high) in paired)
            assert n in delivered or (within and sample[3:] == before[n][3:])


def two_brakes():
    def brake(n):
        return wires(
            command={"address": "holding:0", "bit": n},
            switch={"address": f"coil:{n}"},
            speed={"address": f"holding:{1 + n}", "type": "int16", "scale": -0.1},
        )

    plant = Plant([brake(0), brake(1)])
    assert plant.scan(0.0).keys() == {0, 1}
    for lane in plant.lanes.values():
        lane.deliver_after_gaps(1.0)
        lane.hold(Steady(math.inf, speed_rpm=(-10, 2)))
    return plant


def test_a_brake_is_spared_noise_and_its_neighbours_changes():
    plant = two_brakes()
    plant.memory["holding"][:4] = bytes.fromhex("8000 0063")  # a heartbeat bit, and -9.9 rpm
    assert plant.scan(0.02) == {}
    plant.memory["holding"][1] = 0b10
    assert plant.scan(0.04).keys() == {1}
    plant.memory["holding"][3] = 101
    assert plant.scan(0.06).keys() == {0}
    kept = plant.lanes[0].samples_after(0.0, but={0.04})
    assert sorted((it.time_s, round(it.speed_rpm, 1)) for it in kept) == [
        (0.02, -9.9),
        (0.06, -10.1),
    ]


def test_a_deadline_a_gap_and_a_failed_request_are_delivered():
    plant = two_brakes()
    plant.lanes[1].hold(Steady(0.5, speed_rpm=(-10, 2)))
    assert plant.scan(0.49) == {}
    assert plant.scan(0.5).keys() == {1}
    plant.lanes[1].hold(Steady(math.inf, speed_rpm=(-10, 2)))
    assert plant.scan(1.6).keys() == {0, 1}
    assert [it.switch for it in plant.scan(1.62, failing=["coil"]).values()] == [None, None]
    assert [it.switch for it in plant.scan(1.64).values()] == [False, False]
    assert plant.scan(1.66) == {}


def test_only_the_last_seconds_are_kept():
    plant = two_brakes()
    for step in range(1, 100):
        plant.scan(step / 4)
    assert len(plant.lanes[0].samples_after(-math.inf, but=())) == 4 * KEPT_S + 1


@given(
    st.sampled_from([1.0, 0.1, -0.1, 0.001, 3000 / 27648]),
    st.sampled_from([0.0, 4.0, -1500.0]),
    st.integers(-32768, 32767),
)
def test_a_raw_range_never_takes_in_a_reading_just_beyond_it(scale, offset, raw):
    reading, linear = raw * scale + offset, (scale, offset, True)
    above, below = math.nextafter(reading, math.inf), math.nextafter(reading, -math.inf)
    for readings in ((above, 1e5), (-1e5, below), (math.inf, -math.inf)):
        low, high = raw_range(linear, readings)
        assert not low <= raw <= high
    low, high = raw_range(linear, (reading - 1e-4, reading + 1e-4))
    assert low <= raw <= high
