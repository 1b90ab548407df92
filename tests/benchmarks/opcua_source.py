"""Measures the CPU time of the OPC UA source against a bare asyncua subscription to the same items.

python -m tests.benchmarks.opcua_source
python -m tests.benchmarks.opcua_source --brakes 5 --profile source
"""

import argparse
import asyncio
import cProfile
import logging
import pstats
import statistics
import tempfile
import time
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path

import psutil
import structlog
from asyncua import Client, ua

from brakewatch import dates
from brakewatch.config.opcua_source import OpcUaSignal, OpcUaSourceConfig
from brakewatch.simulator.configuration import brake_tables
from brakewatch.simulator.opcua_plc import NAMESPACE, node_id
from brakewatch.sources.opcua.source import OpcUaSource
from brakewatch.sources.source import Tap
from brakewatch_models.supervisor import Supervisor
from tests.benchmarks.child import child
from tests.benchmarks.cores import MEASURED, OTHERS, running_on
from tests.benchmarks.playback import BRAKES_PER_PLC, CYCLE_S, RIG, Schedule, brake_name, record
from tests.benchmarks.plcs import HOST, serve_plcs
from tests.support.daemon import daemon_process
from tests.support.waiting import eventually

POLL_MS = 20
QUEUE_SIZE = 150  # as the source asks for
_SETTLING_S = 1.0


class _Ignoring:
    def datachange_notification(self, _node, _value, _data):
        """Does nothing with the change."""


@asynccontextmanager
async def bare(url, names, _folder):
    """Like the three below, it yields a function that reads its CPU time."""
    async with Client(url, timeout=30, watchdog_intervall=10) as client:
        index = await client.get_namespace_index(NAMESPACE)
        ids = [ua.NodeId(f"{name}.{signal}", index) for name in names for signal in RIG.signals]
        subscription = await client.create_subscription(POLL_MS, _Ignoring())
        await subscription.subscribe_data_change(
            list(map(client.get_node, ids)), queuesize=QUEUE_SIZE, sampling_interval=POLL_MS
        )
        yield time.process_time


@asynccontextmanager
async def source(url, names, folder, receivers=None):
    """Its whole samples are thrown away."""
    running = OpcUaSource("plc", OpcUaSourceConfig(url=url, security="none"), folder)
    running.set_taps(
        [
            Tap(name, {it: OpcUaSignal(node=node_id(name, it)) for it in RIG.signals}, receiver)
            for name, receiver in zip(names, receivers or [id] * len(names), strict=True)
        ]
    )
    task = asyncio.create_task(running.run())
    try:
        await eventually(lambda: running.status().up)
        yield time.process_time
    finally:
        task.cancel()
        await asyncio.wait([task])
    assert not running.status().errors


def supervised(url, names, folder):
    """Each brake's samples go to its supervisor, which fits and books every stop."""
    brake = RIG.brake()
    return source(url, names, folder, [Supervisor(brake, dates.now()).observe for _ in names])


@asynccontextmanager
async def daemon(url, names, folder):
    """It also keeps the ledger and serves HTTP, though to nobody."""
    tables = [f'[http]\nlisten = "{HOST}:0"\n[sources.plc]\nurl = "{url}"\nsecurity = "none"']
    for name in names:
        signals = {signal: {"node": node_id(name, signal)} for signal in RIG.signals}
        tables.append(brake_tables(name, {**RIG.keys, "source": "plc"}, signals))
    (config := folder / "brakewatch.toml").write_text("\n\n".join(tables), encoding="utf-8")
    with daemon_process(config) as running:
        await eventually(lambda: running.logged("source up"))
        process = psutil.Process(running.process.pid)
        yield lambda: sum(process.cpu_times()[:2])


READERS = {reader.__name__: reader for reader in (bare, source, supervised, daemon)}


async def _cpu_share(reader, url, names, seconds, profile):
    async with AsyncExitStack() as stack:
        stack.enter_context(running_on(MEASURED))
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        cpu_s = await stack.enter_async_context(reader(url, names, folder))
        await asyncio.sleep(_SETTLING_S)
        if profile:
            stack.enter_context(profile)
        cpu_before_s, start_s = cpu_s(), time.monotonic()
        await asyncio.sleep(seconds)
        return (cpu_s() - cpu_before_s) / (time.monotonic() - start_s)


async def measure(brakes, readers, seconds, rounds, profile=None):
    """Returns each reader's share of a core in each round. They take turns at one PLC."""
    names, shares = list(map(brake_name, range(brakes))), {name: [] for name in readers}
    with running_on(OTHERS), child(serve_plcs, record(), brakes, POLL_MS / 1000) as plc:
        (port,) = (await plc.receive()).opcua
        plc.send(Schedule(brakes, loops=10**6, start_s=time.monotonic() - CYCLE_S))
        await plc.receive()
        for name in [*readers] * rounds:
            url = f"opc.tcp://{HOST}:{port}"
            shares[name].append(await _cpu_share(READERS[name], url, names, seconds, profile))
    return shares


def _options():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--brakes", type=int, nargs="+", default=[5, 50], help="sizes")
    parser.add_argument("--seconds", type=float, default=8, help="for each reader in each round")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--profile", choices=list(READERS)[:-1], help="profile only this reader")
    options = parser.parse_args()
    if min(options.seconds, options.rounds, *options.brakes) <= 0:
        parser.error("sizes and times must be above 0")
    if max(options.brakes) > BRAKES_PER_PLC:
        parser.error(f"the simulated PLC serves {BRAKES_PER_PLC} brakes at most")
    return options


def main():
    options = _options()
    logging.disable(logging.WARNING)
    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(logging.WARNING))
    if options.profile:
        profile = cProfile.Profile(time.process_time)
        asyncio.run(measure(options.brakes[0], [options.profile], options.seconds, 1, profile))
        pstats.Stats(profile).strip_dirs().sort_stats("tottime").print_stats(30)
        return
    print("| Brakes | Reader | CPU, of one core | Against bare: median (least to most) |")
    print("|---|---|---|---|")
    for brakes in options.brakes:
        shares = asyncio.run(measure(brakes, READERS, options.seconds, options.rounds))
        for name, own in shares.items():
            ratios = [share / base for share, base in zip(own, shares["bare"], strict=True)]
            print(
                f"| {brakes} | {name} | {statistics.median(own):.1%} |"
                f" {statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f}) |"
            )


if __name__ == "__main__":
    main()
