"""Run a recording through a supervisor."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from brakewatch.dates import utc
from brakewatch.replay.caveats import caveats
from brakewatch.replay.defaults import Defaults, assumed_defaults
from brakewatch.replay.excerpts import Excerpts
from brakewatch.replay.findings import Findings
from brakewatch.replay.gap_readings import GapReading, PendingReadings
from brakewatch.replay.outline import Outline
from brakewatch.sources.recordings.recording import Recording
from brakewatch.sources.recordings.spelling import printable
from brakewatch.sources.recordings.table import Progress
from brakewatch_models.brake import Brake
from brakewatch_models.outbox import Change
from brakewatch_models.signals import Instant, Sample
from brakewatch_models.state.grips import UnitGrips
from brakewatch_models.status import BrakeStatus
from brakewatch_models.supervisor import Supervisor


@dataclass(frozen=True)
class Evaluation:
    """An evaluation holds all that the replay of one brake's recording found."""

    recording: Recording
    status: BrakeStatus  # at the end
    findings: Findings
    assumed: Defaults
    notes: list[str]
    outline: list[Sample]

    @property
    def life_at_this_rate_s(self) -> float | None:
        """Return the running time until the next work at the recorded rate of wear, if known."""
        remaining_j, used_j = self.status.forecast.remaining_energy_j, self.status.fitted.energy_j
        seen_s = self.recording.duration_s - self.status.unsupervised_s
        if remaining_j is None or used_j <= 0 or seen_s <= 0:
            return None
        return max(0.0, remaining_j) * seen_s / used_j

    def date(self, at_s: float, separator: str = "T") -> str | None:
        """Return the ISO 8601 date of a moment, or None if the recording has no dates.

        It is in the recording's zone, or has no zone if the recording names none.
        """
        if self.recording.start_s is None:
            return None
        zone, moment = self.recording.zone, utc(round(self.recording.start_s + at_s, 3))
        local = moment.astimezone(zone) if zone else moment.replace(tzinfo=None)
        return local.isoformat(separator, "milliseconds").replace("+00:00", "Z")


def evaluate(
    configured: Brake,
    given_keys: Collection[str],
    recording: Recording,
    progress: Progress,
    outlined: bool = False,
    gap_readings: Sequence[GapReading] = (),
    unit: UnitGrips | None = None,
) -> Evaluation:
    """Run the recording through a new supervisor, and return what that found.

    The brake takes its signals and its sample period from the recording. `given_keys` are those
    of its table in the configuration. With `outlined`, a few samples are kept for a plot.
    `unit` shows when the other parts of its unit gripped.
    """
    # A recording holds no service record, so it cannot show that a gap reading is overdue.
    thresholds = replace(configured.thresholds, gap_check_days=math.inf)
    signals = frozenset(recording.columns)
    brake = replace(configured, signals=signals, poll_s=recording.period_s, thresholds=thresholds)
    if unit is None:
        brake = replace(brake, part_of="")
    else:
        unit = replace(unit, origin_s=recording.origin_s)
    findings = Findings(recording.start_s or 0.0, recording.duration_s)
    outline = Outline(brake, findings.slice_s)
    excerpts = Excerpts(brake)
    samples = excerpts.watching(recording.samples)
    if outlined:
        samples = outline.watching(samples, may_have_gaps=not recording.on_change)
    pending = PendingReadings(gap_readings, recording.duration_s)
    status = _supervise(brake, samples, recording.on_change, pending, findings, progress, unit)
    if recording.start_s is None:
        status = status._replace(forecast=status.forecast._replace(due_date=None))
    found = caveats(status, recording, findings, excerpts.readings())
    if gap_readings and status.forecast.air_gap_note:
        found.append(status.forecast.air_gap_note)
    notes = list(map(printable, recording.notes + found))
    assumed = assumed_defaults(brake, given_keys)
    return Evaluation(recording, status, findings, assumed, notes, outline.samples)


def _supervise(
    brake: Brake,
    samples: Iterator[Sample],
    held: bool,
    pending: PendingReadings,
    findings: Findings,
    progress: Progress,
    unit: UnitGrips | None,
) -> BrakeStatus:
    changes: list[Change] = []
    collect_at_s = 0.0

    def instant(time_s: float) -> Instant:
        return Instant(time_s, findings.start_unix_s + time_s)

    def collect(supervisor: Supervisor, time_s: float, with_duty: bool = True) -> None:
        changes.clear()
        bookings = findings.booking_count
        for event in supervisor.take_events():
            findings.take(event)
        if with_duty or findings.booking_count > bookings:
            findings.take_duty(time_s, supervisor.status().duty_ratio)

    first = next(samples)
    last_s = first.time_s
    supervisor = Supervisor(brake, instant(last_s), on_change=changes.append, unit=unit)
    supervisor.observe(first)
    while (sample := supervisor.skip_idle(samples, collect_at_s)) is not None:
        if not held and sample[0] > (lost_s := supervisor.samples_lost_at_s()):
            # Live, a tick would have raised the alarm now, and not when the samples came back.
            supervisor.tick(instant(min(lost_s + brake.lost_after_s / 1000, sample[0])))
        last_s = sample[0]
        supervisor.observe(sample, held)
        if changes:
            collect(supervisor, last_s, with_duty=False)
        if last_s >= collect_at_s:
            pending.enter(supervisor, last_s, instant(last_s))
            collect(supervisor, last_s)
            collect_at_s = min(last_s + findings.slice_s, pending.next_s)
            progress("Evaluating", last_s / max(findings.duration_s, 1e-3))
    last_s = max(last_s, supervisor.status().sample.time_s)  # the last rows may have been idle
    supervisor.tick(instant(last_s))
    supervisor.finish()
    pending.enter(supervisor, math.inf, instant(last_s))
    collect(supervisor, last_s)
    return supervisor.status()
