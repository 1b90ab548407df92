"""Simulated stops through a real subscription into a real supervisor."""

import asyncio
import time

import pytest

from brakewatch import dates
from brakewatch.access.certificates import own_identity
from brakewatch.access.trust import Peer, TrustStore
from brakewatch.config.modbus_source import ModbusSignal, ModbusSourceConfig
from brakewatch.simulator.machine import Machine
from brakewatch.simulator.modbus_plc import serve_modbus
from brakewatch.simulator.opcua_plc import SCAN_S, serve_opcua
from brakewatch.simulator.programme import Cycle
from brakewatch.simulator.registers import signal_tables
from brakewatch.sources.merger import Merger
from brakewatch.sources.modbus.source import ModbusSource
from brakewatch.sources.source import Tap
from brakewatch_models.alarms import Alarm
from brakewatch_models.events import AlarmAction, AlarmEvent
from brakewatch_models.signals import Sample, Signal
from brakewatch_models.supervisor import Supervisor
from tests.sources.opcua.rig import wiring
from tests.support.brakes import make_brake

WIRED = (Signal.COMMAND, Signal.SWITCH, Signal.COIL_CURRENT, Signal.SPEED)
LIFT, LOWER = (Cycle(rpm, rest_s=0.2, run_s=0.2, ramp_s=0.2) for rpm in (1800, -1500))


class Hoist:
    """A supervised machine. Its twin does the same for the Modbus server, which reads it itself."""

    def __init__(self):
        self.brake = make_brake(signals=WIRED)
        self.supervisor = Supervisor(self.brake, dates.now(), grace_s=60)
        self.lost_after_s = self.brake.lost_after_s
        self.twin = []
        self.true_stops, self.true_energy_j = 0, 0.0
        self.latest = Sample(0.0)
        self._load(())

    def _load(self, cycles):
        start_s = time.monotonic()
        self.machine, *self.twin[:] = (Machine(self.brake, cycles, start_s=start_s) for _ in "ab")

    def observe(self, sample):
        self.latest = sample
        self.supervisor.observe(sample)

    async def connect(self, plc):
        async def scan():
            """Makes up for the scans that a loaded test machine was too late for."""
            while self.machine.time_s + SCAN_S <= time.monotonic():
                await plc.write("b1", self.machine.sample(self.machine.time_s + SCAN_S))

        plc.scan = scan
        await plc.write("b1", self.machine.sample(self.machine.time_s))

    async def work(self, rig, *cycles):
        def seen_until(time_s):
            self.supervisor.tick(dates.now())
            return self.latest.time_s > time_s and None not in self.latest[1:5]

        now_s = time.monotonic()
        await rig.until(lambda: seen_until(now_s))
        self._load(cycles)
        await rig.until(lambda: seen_until(0) and self.machine.finished)
        now_s = time.monotonic()
        await rig.until(lambda: seen_until(now_s + 0.5))
        self.true_stops += self.machine.truth.stops
        self.true_energy_j += self.machine.truth.energy_j

    def check(self, stops):
        """Returns the alarms that were raised."""
        booked = self.supervisor.status().lifetime
        assert (booked.stops, self.true_stops, booked.estimated_stops) == (stops, stops, 0)
        assert booked.energy_j == pytest.approx(self.true_energy_j, rel=0.05)
        events = [event for event in self.supervisor.take_events() if isinstance(event, AlarmEvent)]
        return {event.state.alarm for event in events if event.action is AlarmAction.RAISED}


@pytest.fixture
def hoist():
    return Hoist()


async def test_an_encrypted_run_and_a_restart_with_other_namespace_indexes(rig, hoist, tmp_path):
    identity = own_identity(tmp_path / "plc")
    TrustStore(rig.data_dir, Peer.PLC).accept(identity.certificate)
    await rig.start_plc({"b1": WIRED}, hoist.connect, identity=identity)
    rig.start_source([Tap("b1", wiring("b1", WIRED), hoist.observe)], security="sign_and_encrypt")
    await hoist.work(rig, LIFT)
    assert hoist.check(stops=1) == set()
    await rig.stop_plc()
    await rig.start_plc({"b1": WIRED}, hoist.connect, identity=identity, namespace_shift=2)
    await hoist.work(rig, LOWER)
    assert hoist.check(stops=2) <= {Alarm.SIGNAL_LOST}
    assert hoist.supervisor.status().ok_to_start


async def test_a_wrong_plc_clock_that_is_set_during_a_stop(rig, hoist):
    def observe(sample):
        if not sample.switch and 500 < abs(sample.speed_rpm or 0) < 1000:
            plc.clock_error_s = 7200
        hoist.observe(sample)

    plc = await rig.start_plc({"b1": WIRED}, hoist.connect)
    plc.clock_error_s = -4e8
    rig.start_source([Tap("b1", wiring("b1", WIRED), observe)])
    await hoist.work(rig, LOWER, LIFT)
    assert plc.clock_error_s == 7200
    assert hoist.check(stops=2) == set()


@pytest.mark.parametrize("over_opcua", [{Signal.COMMAND}, {Signal.SWITCH, Signal.SPEED}])
async def test_a_brake_that_mixes_modbus_and_a_slow_opc_ua_server(rig, hoist, over_opcua):
    parts = [frozenset(over_opcua), frozenset(WIRED) - over_opcua]
    merger = Merger(parts, hoist)
    plc = await rig.start_plc({"b1": WIRED}, hoist.connect)
    plc.granted = {"RequestedPublishingInterval": 100}
    rig.start_source([Tap("b1", wiring("b1", parts[0]), merger.inlet(0))])
    async with serve_modbus(hoist.twin, "127.0.0.1", 0, time.monotonic) as port:
        modbus = ModbusSource("plc2", ModbusSourceConfig(url=f"modbus+tcp://127.0.0.1:{port}"))
        tables = signal_tables(WIRED, 0)
        signals = {signal: ModbusSignal(**tables[signal], unit=1) for signal in parts[1]}
        modbus.set_taps([Tap("b1", signals, merger.inlet(1))])
        await rig.until(lambda: rig.source.status().up)
        polling = asyncio.create_task(modbus.run())
        try:
            await hoist.work(rig, LOWER)
        finally:
            polling.cancel()
            await asyncio.wait([polling])
    assert hoist.check(stops=1) == set()


async def test_the_simulator_serves_its_machines_as_they_run(rig):
    started_s = time.monotonic()
    machine = Machine(make_brake(signals=WIRED), [Cycle(1800, rest_s=0, run_s=600)])
    async with serve_opcua([machine], "127.0.0.1", 0, lambda: time.monotonic() - started_s) as port:
        rig.cable.port = port
        rig.start_source([rig.tap(signals=wiring("b1", WIRED))])
        await rig.sees(command=True, switch=True, speed_rpm=1800)
        await rig.stop_source()
