"""Runs the whole daemon, with default settings, on simulated brakes behind node-opcua's server."""

import asyncio
import json
import time
from contextlib import asynccontextmanager
from pathlib import Path
from typing import NamedTuple

from brakewatch.simulator.configuration import brake_tables
from brakewatch.simulator.machine import Machine
from brakewatch.simulator.rigs import Rig
from brakewatch_models.events import AlarmAction, AlarmEvent, Booking
from brakewatch_models.signals import FIELD_INDEX
from brakewatch_models.status import BrakeStatus
from tests.peers.node_opcua.runner import FOLDER
from tests.support.daemon import running_daemon
from tests.support.peers import missing, program
from tests.support.waiting import eventually

TICK_S = 0.004


class Played(NamedTuple):
    rig: Rig
    intervals_ms: tuple[int, int]  # of sampling and of publishing
    stamps_change: bool = True  # or else the sampling


class Outcome(NamedTuple):
    status: BrakeStatus  # at the end
    machine: Machine
    bookings: list[Booking]
    raised: set[str]


@asynccontextmanager
async def node_server(script, folder):
    """Yields the port, and a function that sends the script a line."""
    node, modules, pipe = program("node"), FOLDER / "node_modules", asyncio.subprocess.PIPE
    if not (modules / "node-opcua").is_dir():
        missing("node-opcua")
    process = await asyncio.create_subprocess_exec(
        node, Path(__file__).with_name(script), modules, folder, stdin=pipe, stdout=pipe
    )
    try:
        await process.stdout.readuntil(b"PORT ")
        port = int(await process.stdout.readline())
        yield port, lambda line: process.stdin.write(f"{line}\n".encode())
    finally:
        process.stdin.close()
        await process.communicate()


def _tracks(machine, played, duration_s):
    samples = [machine.sample(tick * TICK_S) for tick in range(round(duration_s / TICK_S))]
    assert machine.finished
    for signal in played.rig.signals:
        values = [sample[FIELD_INDEX[signal]] for sample in samples]
        yield {
            "name": f"{played.rig.name}.{signal}",
            "values": [value if isinstance(value, int) else round(value, 3) for value in values],
            "stampsChange": played.stamps_change,
        }


def _configuration(plant, port, more_tables):
    tables = ['[http]\nlisten = "127.0.0.1:0"', more_tables]
    for sampling, publishing in {played.intervals_ms for played in plant}:
        url = f"opc.tcp://127.0.0.1:{port}/{sampling}/{publishing}"
        tables.append(f'[sources.at_{sampling}_{publishing}]\nurl = "{url}"\nsecurity = "none"')
    for rig, (sampling, publishing), _ in plant:
        nodes = {signal: {"node": f"nsu=urn:plc;s={rig.name}.{signal}"} for signal in rig.signals}
        keys = {**rig.keys, "source": f"at_{sampling}_{publishing}"}
        tables.append(brake_tables(rig.name, keys, nodes))
    return "\n\n".join(tables)


def _outcome(status, machine, events):
    alarms = [event for event in events if isinstance(event, AlarmEvent)]
    raised = {event.state.alarm.key for event in alarms if event.action is AlarmAction.RAISED}
    return Outcome(status, machine, [it for it in events if isinstance(it, Booking)], raised)


async def play(plant, duration_s, folder, more_tables=""):
    """Returns the daemon's last snapshot, and each played brake's Outcome by its name."""
    machines, tracks = {}, []
    for seed, played in enumerate(plant):
        rig = played.rig
        machines[rig.name] = machine = Machine(rig.brake(), rig.cycles, rig.condition, seed=seed)
        tracks += _tracks(machine, played, duration_s)
    (folder / "tracks.json").write_text(json.dumps({"tickMs": 1000 * TICK_S, "tracks": tracks}))
    async with node_server("slow_plc.js", folder) as (port, send):
        config = folder / "brakewatch.toml"
        config.write_text(_configuration(plant, port, more_tables), encoding="utf-8")
        async with running_daemon(config) as daemon:
            with daemon.feed.subscribe() as reader:

                def read_after(time_s):
                    samples = [status.sample for status in daemon.feed.snapshot.brakes.values()]
                    return all(it.command is not None and it.time_s > time_s for it in samples)

                await eventually(lambda: read_after(0))
                await reader.next()  # a busy test machine may have connected too slowly
                send("play")
                end_s = time.monotonic() + duration_s
                await eventually(lambda: read_after(end_s), timeout_s=duration_s + 30)
                snapshot, _, events = await reader.next()
    return snapshot, {
        name: _outcome(snapshot.brakes[name], machine, [it for of, it in events if of == name])
        for name, machine in machines.items()
    }
