"""One run of the complete daemon against played-back PLCs, and its figures."""

import asyncio
import math
import statistics
import time
from contextlib import asynccontextmanager
from itertools import pairwise
from typing import NamedTuple

import aiohttp
import psutil

from brakewatch.simulator.configuration import brake_tables
from brakewatch.simulator.opcua_plc import node_id
from brakewatch.simulator.registers import signal_tables
from tests.benchmarks.arrivals import ALARM, Arrivals
from tests.benchmarks.baseline import Baseline, measure_baseline
from tests.benchmarks.child import child
from tests.benchmarks.clients import visit
from tests.benchmarks.cores import MEASURED, OTHERS, running_on
from tests.benchmarks.gauges import cpu_share, read_process, read_scans
from tests.benchmarks.playback import LOOP_S, RIG, Schedule, brake_name
from tests.benchmarks.plcs import HOST, REGISTERS_PER_BRAKE, brakes_by_plc, serve_plcs
from tests.support.daemon import DaemonProcess
from tests.support.waiting import eventually

_OUTPUTS = ("http", "opcua", "modbus_server")
_LEAD_S = 2.0  # for the watchers to connect
_LONGEST_BASELINE_S = 10.0
_LATEST_BROWSE_S = 60.0  # so that in a long run it does not bend the memory's slope


class Trial(NamedTuple):
    brakes: int
    poll_ms: float
    seconds: float
    source: str
    working_every: int = 1

    @property
    def loops(self):
        return math.ceil(self.seconds / LOOP_S)


async def run_trial(trial, recording, folder):
    poll_s, config_path = trial.poll_ms / 1000, folder / "brakewatch.toml"
    opcua_cycle_s = poll_s if trial.source == "opcua" else None
    with running_on(OTHERS), child(serve_plcs, recording, trial.brakes, opcua_cycle_s) as plcs:
        ports = await plcs.receive()
        baseline_s = min(trial.seconds, _LONGEST_BASELINE_S)
        before = await measure_baseline(ports.modbus, trial.brakes, poll_s, baseline_s)
        config_path.write_text(_configuration(trial, ports), encoding="utf-8")
        with running_on(MEASURED):
            start_s, daemon = time.monotonic(), DaemonProcess(config_path)
        try:
            await eventually(lambda: "opcua" in daemon.addresses or daemon.process.poll(), 120)
            opcua_up_s = time.monotonic() - start_s
            daemon.wait_until_ready()
            await eventually(lambda: all(b["state"] != "unknown" for b in daemon.brakes().values()))
            figures, polls = await _measure(trial, recording, plcs, daemon)
        finally:
            daemon.stop()
        after = await measure_baseline(ports.modbus, trial.brakes, poll_s, baseline_s)
    baseline = Baseline._make(map(statistics.fmean, zip(before, after, strict=True)))
    first_poll_s = min(at_s for at_s in polls.firsts_s if at_s > start_s)
    scans_due = len(ports.modbus) * trial.loops * LOOP_S / poll_s
    return {
        **trial._asdict(),
        **figures,
        "plc_scan_share": None if ports.opcua else polls.measured_scans / scans_due,
        "baseline_cpu_share": baseline.cpu_share,
        "baseline_scan_share": baseline.scan_share,
        "cpu_ratio": figures["cpu_share"] / baseline.cpu_share,
        "first_poll_s": first_poll_s - start_s,
        "opcua_up_s": opcua_up_s,
    }


def _configuration(trial, ports):
    tables = [f'[{output}]\nlisten = "{HOST}:0"' for output in _OUTPUTS]
    for plc, own in enumerate(brakes_by_plc(trial.brakes)):
        link = f'url = "modbus+tcp://{HOST}:{ports.modbus[plc]}"'
        if ports.opcua:
            link = f'url = "opc.tcp://{HOST}:{ports.opcua[plc]}"\nsecurity = "none"'
        tables.append(f"[sources.plc{plc}]\n{link}\npoll_ms = {trial.poll_ms}")
        for brake in own:
            name = brake_name(brake)
            signals = signal_tables(RIG.signals, REGISTERS_PER_BRAKE * own.index(brake))
            if ports.opcua:
                signals = {signal: {"node": node_id(name, signal)} for signal in signals}
            tables.append(brake_tables(name, {**RIG.keys, "source": f"plc{plc}"}, signals))
    return "\n\n".join(tables)


async def _measure(trial, recording, plcs, daemon):
    """Gives the figures, and the PLCs' Polls."""
    http, opcua, status_block = (daemon.addresses[output] for output in _OUTPUTS)
    names = [brake_name(brake) for brake in range(trial.brakes)]
    with child(visit, http, opcua, names) as clients:
        await clients.receive()
        first_s = time.monotonic() + _LEAD_S
        schedule = Schedule(trial.brakes, trial.loops + 1, first_s, trial.working_every)
        plcs.send(schedule)
        await plcs.receive()
        start_s, end_s = schedule.measured_s
        arrivals = Arrivals(schedule)
        async with (
            aiohttp.ClientSession(f"http://{http}", raise_for_status=True) as session,
            _running(arrivals.watch_opcua(opcua), arrivals.watch_status_block(status_block)),
        ):
            await asyncio.sleep(start_s - time.monotonic())
            browse_in_s = min((end_s - start_s) / 2, _LATEST_BROWSE_S)
            asyncio.get_running_loop().call_later(browse_in_s, clients.send, "browse")
            readings, figures = await _full_load(daemon, plcs, end_s)
            async with _running(arrivals.watch_api(session), arrivals.watch_metrics(session)):
                await asyncio.sleep(schedule.end_s + 1 - time.monotonic())
        clients.send("report")
        figures |= await clients.receive()
    figures |= _resources(readings, *figures.pop("browsing_s"))
    windows = dict.fromkeys(("opcua", "status_block"), (start_s, end_s))
    windows |= dict.fromkeys(("api", "metrics"), (end_s + 0.5, schedule.end_s))
    for output, window in windows.items():
        figures[f"{output}_alarm_s"] = sorted(arrivals.latencies_s(output, *window))
    plcs.send(schedule)
    return figures | _bookkeeping(
        daemon.brakes().values(), recording, schedule
    ), await plcs.receive()


@asynccontextmanager
async def _running(*coroutines):
    async with asyncio.TaskGroup() as group:
        tasks = [group.create_task(coroutine) for coroutine in coroutines]
        yield
        for task in tasks:
            task.cancel()


async def _full_load(daemon, plcs, end_s):
    async def scans_now():
        return read_scans(await asyncio.to_thread(daemon.get, "/metrics"))

    process, plc_process = psutil.Process(daemon.process.pid), psutil.Process(plcs.pid)
    scans_before = await scans_now()
    readings, plcs_before = [read_process(process)], read_process(plc_process)
    while (left_s := end_s - time.monotonic()) > 0:
        await asyncio.sleep(min(1.0, left_s))
        readings.append(read_process(process))
    plc_cpu_share = cpu_share([(plcs_before, read_process(plc_process))])
    scans = (await scans_now()).since(scans_before)
    return readings, {
        "plc_cpu_share": plc_cpu_share,
        "scan_share": scans.made / max(1, scans.made + scans.skipped),
        "p99_lateness_s": scans.lateness_bound_s(0.99),
        "worst_lateness_s": scans.worst_lateness_s,
    }


def _resources(readings, browse_start_s, browse_end_s):
    usual, browsing = [], []
    for first, last in pairwise(readings):
        overlaps = first.time_s < browse_end_s and browse_start_s < last.time_s
        (browsing if overlaps else usual).append((first, last))
    stolen_s = [last.stolen_s - first.stolen_s for first, last in pairwise(readings)]
    later = readings[len(readings) // 2 :]
    slope = statistics.linear_regression([r.time_s for r in later], [r.memory_mb for r in later])
    return {
        "cpu_share": cpu_share(usual),
        "browsing_cpu_share": cpu_share(browsing),
        "stolen_share": sum(stolen_s) / (readings[-1].time_s - readings[0].time_s),
        "worst_stolen_s": max(stolen_s),
        "browse_s": browse_end_s - browse_start_s,
        "memory_start_mb": readings[0].memory_mb,
        "memory_end_mb": readings[-1].memory_mb,
        "memory_mb_per_min": slope.slope * 60,
    }


def _bookkeeping(brakes, recording, schedule):
    loops = len(schedule.working) * schedule.loops
    alarms = {alarm["name"] for brake in brakes for alarm in brake["alarms"]}
    return {
        "stops_made": loops * recording.stops,
        "stops_booked": sum(brake["stops"] for brake in brakes),
        "stops_estimated": sum(brake["estimated_stops"] for brake in brakes),
        "energy_error": sum(b["energy_j"] for b in brakes) / (loops * recording.energy_j) - 1,
        "false_alarms": sorted(alarms - {ALARM.key}),
    }
