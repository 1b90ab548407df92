"""Simulated hoists on one bus, read by the real source into real supervisors."""

from itertools import pairwise
from time import monotonic, time

import pytest

from brakewatch.simulator.machine import Machine
from brakewatch.simulator.programme import Cycle
from brakewatch.simulator.registers import encode, signal_tables
from brakewatch.sources.modbus.link import Link
from brakewatch.sources.source import Tap
from brakewatch_models.alarms import Alarm
from brakewatch_models.events import AlarmEvent
from brakewatch_models.signals import Instant
from brakewatch_models.supervisor import Supervisor
from tests.sources.modbus.rig import wires
from tests.support.brakes import make_brake
from tests.support.waiting import eventually

CYCLES = [Cycle(rpm, rest_s=0.4, run_s=0.3, ramp_s=0.2) for rpm in (1800, -1800)]


class Hoist:
    def __init__(self, unit):
        brake = make_brake(name=f"hoist{unit}")
        self.machine = Machine(brake, CYCLES, start_s=monotonic())
        self.supervisor = Supervisor(brake, Instant(monotonic(), time()))
        self.times_s = []
        tables = signal_tables(brake.signals, 0)
        signals = wires(**{signal: table | {"unit": unit} for signal, table in tables.items()})
        self.tap = Tap(brake.name, signals, self.observe)

    def observe(self, sample):
        self.times_s.append(sample.time_s)
        self.supervisor.observe(sample)


@pytest.mark.parametrize(
    ("link", "gateway_timeout_s"), [("serial", None), ("rtutcp", None), ("tcp", 0.2)]
)
async def test_with_one_of_three_units_dead_the_others_have_every_stop_booked(
    plc, run, gateway_timeout_s
):
    hoists = {unit: Hoist(unit) for unit in (1, 2, 3)}
    plc.gateway_timeout_s = gateway_timeout_s
    plc.before_read = lambda unit: plc.put(
        0, *encode(hoists[unit].machine.sample(monotonic())), unit=unit
    )
    source = run({}, poll_ms=20).source
    source.set_taps([hoist.tap for hoist in hoists.values()])
    await eventually(lambda: hoists[3].times_s)
    plc.silent_units = {2}

    for hoist in (hoists[1], hoists[3]):
        await eventually(lambda hoist=hoist: hoist.machine.finished)
        await eventually(lambda hoist=hoist: hoist.supervisor.status().fitted.stops >= len(CYCLES))
        booked, truth = hoist.supervisor.status().fitted, hoist.machine.truth
        assert booked.stops == truth.stops
        assert booked.energy_j == pytest.approx(truth.energy_j, rel=0.25)
        assert max(two - one for one, two in pairwise(hoist.times_s)) < 1
        events = hoist.supervisor.take_events()
        alarms = {event.state.alarm for event in events if isinstance(event, AlarmEvent)}
        assert Alarm.SIGNAL_LOST not in alarms
    status = source.status()
    assert (status.up, status.units_up) == (True, {1: True, 2: False, 3: True})
    assert status.problem.startswith("unit 2: ")
    assert status.errors < 12, "probes are rare"

    plc.silent_units = set()
    await eventually(lambda: source.status().units_up[2] and not source.status().problem)


@pytest.mark.parametrize("link", ["rtutcp"])
async def test_many_units_dying_at_once_cost_one_full_time_out(plc, run, monkeypatch):
    units, timeouts_s, read = range(1, 7), [], Link.read

    async def noting_read(link, request, timeout_s):
        if request.unit in plc.silent_units:
            timeouts_s.append(timeout_s)
        return await read(link, request, timeout_s)

    monkeypatch.setattr(Link, "read", noting_read)
    for unit in units:
        plc.put(0, unit, unit=unit)
    brakes = {unit: wires(speed={"address": "holding:0", "unit": unit}) for unit in units}
    rig = run(brakes, timeout_ms=2000)
    await rig.more(6)
    # Between two scans, so that they all die in the same one.
    plc.before_read = lambda unit: unit == 6 and plc.silent_units.update((1, 2, 3, 4))
    await eventually(lambda: rig.source.status().errors > 8)
    await rig.more(6)
    assert (timeouts_s[0], timeouts_s.count(2.0)) == (2.0, 1)


async def test_a_device_that_hangs_up_on_one_unit_still_gives_the_others(plc, run):
    plc.put(0, 3, unit=3)
    plc.hangs_up_on = lambda request: request.unit == 2
    rig = run({unit: wires(speed={"address": "holding:0", "unit": unit}) for unit in (2, 3)})
    assert (await rig.more(3, 20)).speed_rpm == 3
    await eventually(lambda: rig.source.status().problem == "unit 2: the connection was closed")
