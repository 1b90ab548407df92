"""Give the demo a history, by running the daemon's own supervisors over simulated months."""

from collections.abc import Sequence
from contextlib import closing

from brakewatch import dates
from brakewatch.config.load import Config
from brakewatch.daemon.plant import Plant
from brakewatch.ledger.batch import Batch
from brakewatch.ledger.ledger import Ledger
from brakewatch.simulator import history
from brakewatch.simulator.rigs import Rig
from brakewatch_models.commands import Acknowledge
from brakewatch_models.signals import Instant

_USER = "simulator"


def write_history(config: Config, rigs: Sequence[Rig]) -> None:
    """Fill an empty ledger with the rigs' simulated history.

    A ledger that knows any brake is left alone. The caller must hold the data folder's lock.
    """
    now = dates.now()

    def at(monotonic_s: float) -> Instant:
        return Instant(monotonic_s, now.unix_s + monotonic_s - now.monotonic_s)

    with closing(Ledger(config.data_dir)) as ledger:
        contents = ledger.open()
        if contents.brakes:
            return
        start = at(now.monotonic_s - history.DAYS * history.DAY_S)
        plant, everything = Plant(contents, start), Batch()
        plant.adopt(config, plant.match(config), start)
        for rig in rigs:
            for day in history.days(rig, now.monotonic_s):
                _supervise(plant, rig.name, day, at(day.end_s))
                _collect(plant, everything)
                for work in day.work:
                    plant.execute(rig.name, work, _USER, at(day.end_s))
                _collect(plant, everything)
        ledger.commit(everything)


def _supervise(plant: Plant, name: str, day: history.SimulatedDay, end: Instant) -> None:
    supervisor = plant.supervisors[name]
    for first, *rest in day.runs:
        supervisor.observe(first, steady=True)
        for sample in rest:
            supervisor.observe(sample)
        last = rest[-1] if rest else first
        # Without this sample, a cooldown would be seen to end only hours later.
        if cooldown_s := supervisor.status().cooldown_remaining_s:
            supervisor.observe(last._replace(time_s=last.time_s + cooldown_s + 1), steady=True)
    supervisor.observe(last._replace(time_s=end.monotonic_s), steady=True)
    plant.tick(name, end, save=True)
    for state in supervisor.status().alarms:
        if not state.acknowledged:
            plant.execute(name, Acknowledge(state.alarm, "Simulated"), _USER, end)


def _collect(plant: Plant, everything: Batch) -> None:
    """Move the plant's changes into `everything`, with the waveforms that `append` would drop."""
    batch = plant.take_changes().batch
    everything.identities |= batch.identities
    everything.saved |= batch.saved
    everything.entries += batch.entries
