"""Simulate one operation of a magnet without its shaft, quickly enough for a brake's whole life."""

import math
from collections.abc import Iterator
from random import Random

from brakewatch.simulator.condition import Condition
from brakewatch.simulator.magnet import Magnet, drop_out_s, pull_in_s
from brakewatch.simulator.sensors import CurrentTransducer
from brakewatch_models.brake import Brake
from brakewatch_models.signals import Sample, Signal

_JITTER_SHARE = 0.2  # of the poll
_AT_REST_S = (0.5, 1.0, 1.5)  # nothing changes any more, so a few polls stand for all


def poll_coil_cycle(
    brake: Brake, condition: Condition, start_s: float, random: Random
) -> Iterator[Sample]:
    """Yield the polls of a coil that is switched on, nearly settles, and is switched off."""
    poll_s, signals = brake.poll_s, brake.signals
    magnet = Magnet(brake, condition, on=False)
    transducer = CurrentTransducer(start_s, 0.0, condition.instruments, random)
    on_s = start_s + poll_s * random.uniform(2, 3)
    off_s = on_s + 0.3 + pull_in_s(brake) * random.uniform(5, 7)
    end_s = off_s + 3 * drop_out_s(brake) + 0.15 + 4 * condition.instruments.current_filter_s
    polls = range(math.ceil((end_s - start_s) / poll_s) + 1)
    polls_s = [start_s + poll_s * (poll + random.uniform(0, _JITTER_SHARE)) for poll in polls]
    time_s = start_s
    for polled_s in (*polls_s, *(polls_s[-1] + after_s for after_s in _AT_REST_S)):
        while time_s < polled_s:
            magnet.set_command(on_s <= time_s < off_s, time_s, condition)
            edges_s = (edge_s for edge_s in (on_s, off_s) if edge_s > time_s)
            until_s = min(polled_s, magnet.apply_supply(time_s, condition, supplied=True), *edges_s)
            before = magnet.current
            magnet.step(until_s - time_s, until_s)
            transducer.channel.feed(until_s, before, magnet.current)
            time_s = until_s
        bounces = time_s - magnet.moved_s < condition.bounce_s
        switch = random.random() < 0.5 if bounces else magnet.pulled_in
        voltage_v = magnet.voltage * magnet.rated_voltage_v
        yield Sample(
            time_s,
            coil_current_a=transducer.read(time_s, condition) * magnet.rated_current_a,
            command=on_s <= time_s < off_s,
            switch=switch if Signal.SWITCH in signals else None,
            coil_voltage_v=voltage_v if Signal.COIL_VOLTAGE in signals else None,
            air_gap_mm=magnet.open_gap_mm if Signal.AIR_GAP in signals else None,
        )
