"""Kills `brakewatch run` at random moments under load and corrections, and audits its books.

python -m tests.benchmarks.soak --kills 200 --seed 1
"""

import argparse
import sys
import tempfile
import time
from dataclasses import replace
from itertools import product
from pathlib import Path
from random import Random

from brakewatch.config.load import load
from brakewatch.config.table import Endpoint
from brakewatch.daemon import command_client
from brakewatch.ledger.history import History
from brakewatch.simulator.condition import healthy_condition
from brakewatch.simulator.configuration import PlcAddresses, configuration
from brakewatch.simulator.process import PlantProcess
from brakewatch.simulator.programme import Cycle
from brakewatch.simulator.rigs import HOIST, USUAL_SIGNALS, Rig
from brakewatch_models.commands import Maintain
from brakewatch_models.events import Work
from brakewatch_models.signals import Signal
from tests.benchmarks.soak_audit import Audit
from tests.support.daemon import DaemonProcess, daemon_process

ANY_PORT = Endpoint("127.0.0.1", 0)
# So that kills also fall on roll-ups and backups.
BUSY_LEDGER = "\n[ledger]\nkeep_stops = 100\nbackups = 2\nbackup_every_h = 0.001\n"
EARLY_KILL_SHARE = 0.15  # before the daemon is ready
OFFLINE_ENTRY_SHARE = 0.2  # of the times that the daemon is down
MEAN_LIFE_S, LONGEST_LIFE_S = 0.8, 5.0
LOOK_EVERY_S = 0.02
INSPECT_EVERY_KILLS = 5
SETTLE_S = 3.0  # longer than the daemon waits before it believes a counter
PATIENCE_S = 60.0


def soak_rigs(random):
    """Slow brakes miss few stops in a restart, so even without a counter one too many shows."""
    rigs = []
    for counter, speed, period_s in product((True, False), (True, False), (0.3, 0.3, 0.7, 3.0)):
        extras = {Signal.COUNTER: counter, Signal.SPEED: speed}
        signals = USUAL_SIGNALS | {signal for signal, has in extras.items() if has}
        cycles = tuple(
            Cycle(rpm, period_s * random.uniform(1, 1.5), period_s * random.uniform(1, 1.5), 0.2)
            for rpm in (1800, -1800) * 4
        )
        rigs.append(Rig(f"b{len(rigs):02}", HOIST.keys, signals, cycles, healthy_condition(random)))
    return rigs


class Soak:
    def __init__(self, config_path, plant, rigs, random):
        self.audit = Audit()
        self.counted = [rig.name for rig in rigs if Signal.COUNTER in rig.signals]
        self.entries = 0  # corrections and their undos
        self._config = load(config_path)
        self._standing = {}  # by brake, the number of its correction
        self._config_path = config_path
        self._data_dir = config_path.parent / "data"
        self._plant = plant
        self._random = random
        self._start_up_s = 0.0

    def begin(self):
        """A counter tells of missed stops only once the daemon has read it a first time."""
        start_s = time.monotonic()
        with daemon_process(self._config_path) as daemon:
            self._start_up_s = time.monotonic() - start_s
            self._watch(daemon, PATIENCE_S, until=lambda brakes: not _unread(brakes))
        self._plant.start()

    def start_and_kill(self, *, inspect):
        random, daemon = self._random, DaemonProcess(self._config_path)
        try:
            if random.random() < EARLY_KILL_SHARE:
                time.sleep(random.uniform(0.4, 1) * self._start_up_s)
            else:
                daemon.wait_until_ready()
                self._watch(daemon, min(random.expovariate(1 / MEAN_LIFE_S), LONGEST_LIFE_S))
                self._correct_or_undo()  # the kill follows its answer at once
            assert daemon.process.poll() is None, daemon.log
        finally:
            daemon.stop(kill=True)
        if random.random() < OFFLINE_ENTRY_SHARE:
            self._correct_or_undo()
        if inspect:
            self.audit.inspect_ledger(self._data_dir)

    def end(self):
        with daemon_process(self._config_path) as daemon:
            self._watch(daemon, PATIENCE_S, until=lambda _: self._plant.wind_down())
            truths = self._plant.truths()

            def is_complete(brakes):
                return all(brakes[n]["operations"] >= truths[n].operations for n in self.counted)

            self._watch(daemon, PATIENCE_S, until=is_complete)
            self._watch(daemon, SETTLE_S)
        self.audit.require_complete(self.counted, truths)
        self.audit.inspect_ledger(self._data_dir)
        return truths

    def _correct_or_undo(self):
        """Has the audit expect what the bookings say that a correction must remove."""
        random, audit = self._random, self.audit
        worn = [name for name, totals in audit.shown.items() if totals.energy_j]
        if not worn:
            return
        name, factor = random.choice(worn), random.choice([0, 0.5, 3])
        command = Maintain(Work.CORRECTED, factor=factor, note="soak")
        with History(self._data_dir) as history:
            stops = [it.booking for it in history.bookings(name, 10) if it.booking.energy_j]
        if name in self._standing:
            command = Maintain(Work.UNDO, entry=self._standing[name])
        elif stops:
            start_s = random.choice(stops).unix_s - 0.001
            command = replace(command, from_unix_s=start_s)
        command_client.execute(self._config, name, command, "soak")
        self.entries += 1
        if self._standing.pop(name, None):
            del audit.removed_j[name]
            return
        with History(self._data_dir) as history:
            entry, bookings = history.service_record(name)[-1], list(history.all_bookings(name))
            since_j = (
                history.saved(history.brake_id(name)).lifetime.energy_j - entry.lifetime.energy_j
            )
        period_j = entry.lifetime.energy_j
        if command.from_unix_s is not None:
            period_j = (
                sum(it.energy_j for it in bookings if it.unix_s > command.from_unix_s) - since_j
            )
        self._standing[name], audit.removed_j[name] = entry.number, (1 - factor) * period_j

    def _watch(self, daemon, duration_s, until=lambda _: False):
        end_s = time.monotonic() + duration_s
        while True:
            brakes = daemon.brakes()
            self.audit.look(brakes, self._plant.truths())
            if until(brakes) or time.monotonic() >= end_s:
                return
            time.sleep(self._random.uniform(0, 2 * LOOK_EVERY_S))


def _unread(brakes):
    return [name for name, brake in brakes.items() if brake["state"] == "unknown"]


def run_soak(folder, kills, seed, progress=lambda kill: None):
    """Gives the finished Soak, and the plant's truths."""
    random, config_path = Random(seed), folder / "brakewatch.toml"
    rigs = soak_rigs(random)
    with PlantProcess(rigs, PlcAddresses(ANY_PORT)) as plant:
        text = configuration(rigs, plant.addresses(), {"http": ANY_PORT}, data_dir="data")
        config_path.write_text(text + BUSY_LEDGER, encoding="utf-8")
        soak = Soak(config_path, plant, rigs, random)
        soak.begin()
        for kill in range(1, kills + 1):
            soak.start_and_kill(inspect=kill % INSPECT_EVERY_KILLS == 0)
            progress(kill)
        return soak, soak.end()


def _summary(label, names, shown, truths):
    def total(figures, key):
        return sum(getattr(figures[name], key) for name in names)

    return (
        f"{len(names)} brakes {label}: {total(shown, 'operations')} of"
        f" {total(truths, 'operations')} operations booked"
        f" ({total(shown, 'estimated_stops')} as estimated stops), and"
        f" {total(shown, 'energy_j') / total(truths, 'energy_j'):.1%} of the true energy"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--folder", type=Path, help="where the ledger is made, and then kept")
    options = parser.parse_args()
    start_s = time.monotonic()

    def progress(kill):
        if kill % 10 == 0:
            print(f"{kill} kills in {time.monotonic() - start_s:.0f} s", file=sys.stderr)

    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(tempfile.mkdtemp(dir=options.folder or temporary))
        soak, truths = run_soak(folder, options.kills, options.seed, progress)
    audit, uncounted = soak.audit, truths.keys() - soak.counted
    print(f"{options.kills} kills with seed {options.seed}; totals read {audit.looks} times")
    print(f"{soak.entries} corrections and undos")
    print(_summary("with a counter", soak.counted, audit.shown, truths))
    print(_summary("without one", uncounted, audit.shown, truths))
    print("\n".join(audit.breaches.values()) or "No total fell, none was too high; ledger sound.")
    return 1 if audit.breaches else 0


if __name__ == "__main__":
    sys.exit(main())
