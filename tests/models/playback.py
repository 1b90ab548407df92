"""One run of a few brakes, played to supervisors in each of the ways that samples can take."""

import math
import struct
from typing import NamedTuple
from unittest.mock import patch

from brakewatch.config.modbus_source import ModbusSignal
from brakewatch.sources.modbus.brake_group import BrakeGroup, Reply
from brakewatch.sources.modbus.plan import Span
from brakewatch.sources.source import Tap
from brakewatch_models.conditioning.deadband import DeadbandFilter
from brakewatch_models.errors import InputError
from brakewatch_models.signals import BOOLEAN_SIGNALS, FIELD_INDEX, Instant, Signal
from brakewatch_models.supervisor import Supervisor


class Scan(NamedTuple):
    """One sample for each brake, all of the same time."""

    samples: tuple
    failed: frozenset = frozenset()  # the signals of a request that got no reply


class Call(NamedTuple):
    """A call of the same method on each supervisor."""

    method: str
    arguments: tuple = ()


class Reload(NamedTuple):
    """The source makes its groups anew."""


class Run(NamedTuple):
    brake: object
    start: Instant
    steps: list

    @property
    def brakes(self):
        return len(next(step for step in self.steps if isinstance(step, Scan)).samples)


def requests_of(brake):
    """Return the signals of each request: the true-or-false ones, then the others."""
    own = [signal for signal in Signal if signal in brake.signals]
    parts = ([it for it in own if (it in BOOLEAN_SIGNALS) == kind] for kind in (True, False))
    return [part for part in parts if part]


class Direct:
    """Calls `observe` with each sample."""

    def __init__(self, supervisors):
        self.supervisors = supervisors

    def reload(self):
        """There is no group to make."""

    def scan(self, scan):
        for supervisor, sample in zip(self.supervisors, scan.samples, strict=True):
            supervisor.observe(sample)


class OverModbus:
    """Packs each scan into replies, as 64-bit floats so that no reading is rounded."""

    def __init__(self, supervisors):
        self.requests, routes, wires = {}, {}, [{} for _ in supervisors]
        for number, signals in enumerate(requests_of(supervisors[0].brake)):
            address = start = 1000 * number
            for wire in wires:
                for signal in signals:
                    wire[signal] = ModbusSignal(address=f"holding:{address}", type="float64")
                    address += 4
            self.requests[request := Span(1, "holding", start, address)] = signals
            routes |= dict.fromkeys(signals, request)
        self.routes = routes
        self.taps = [Tap(f"b{at}", wires[at], it.inlet) for at, it in enumerate(supervisors)]
        self.group = BrakeGroup(self.taps, routes)

    def reload(self):
        self.group.hand_over({tap.brake: tap for tap in self.taps})
        self.group = BrakeGroup(self.taps, self.routes)

    def scan(self, scan):
        replies = {}
        for request, signals in self.requests.items():
            if signals[0] not in scan.failed:
                values = [sample[FIELD_INDEX[it]] for sample in scan.samples for it in signals]
                raw = [math.nan if value is None else value for value in values]
                replies[request] = Reply(scan.samples[0].time_s, struct.pack(f">{len(raw)}d", *raw))
        self.group.deliver(replies)


def play(run, path):
    """Return all that came out, each with the number of its step and of its brake."""
    supervisors = [Supervisor(run.brake, run.start) for _ in range(run.brakes)]
    source, results = path(supervisors), []
    for number, step in enumerate([*run.steps, Call("status"), Call("finish"), Call("status")]):
        if isinstance(step, Scan):
            source.scan(step)
        elif isinstance(step, Reload):
            source.reload()
        for at, supervisor in enumerate(supervisors):
            if isinstance(step, Call):
                try:
                    results.append((number, at, getattr(supervisor, step.method)(*step.arguments)))
                except InputError as error:
                    results.append((number, at, str(error)))
            for event in supervisor.take_events():
                results.append((number, at, event))
    return results


def play_in_full(run):
    """Return what comes out when no sample is skipped."""
    with patch.object(DeadbandFilter, "is_idle", lambda *_: False):
        return play(run, Direct)
