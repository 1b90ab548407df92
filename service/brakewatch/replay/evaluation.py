"""Running a recording through a supervisor."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from brakewatch.dates import utc
from brakewatch.replay.caveats import caveats
from brakewatch.replay.findings import Findings
from brakewatch.replay.outline import Outline
from brakewatch.sources.recordings.recording import Recording
from brakewatch.sources.recordings.spelling import printable
from brakewatch.sources.recordings.table import Progress
from brakewatch_models.brake import Brake
from brakewatch_models.outbox import Change
from brakewatch_models.signals import Instant, Sample
from brakewatch_models.status import BrakeStatus
from brakewatch_models.supervisor import Supervisor


@dataclass(frozen=True)
class Evaluation:
    recording: Recording
    status: BrakeStatus  # at the end
    findings: Findings
    notes: list[str]
    outline: list[Sample]

    @property
    def life_at_this_rate_s(self) -> float | None:
        """Running time until the next work, if the brake goes on as it was seen to."""
        remaining_j, used_j = self.status.forecast.remaining_energy_j, self.status.fitted.energy_j
        seen_s = self.recording.duration_s - self.status.unsupervised_s
        if remaining_j is None or used_j <= 0 or seen_s <= 0:
            return None
        return max(0.0, remaining_j) * seen_s / used_j

    def date(self, at_s: float, separator: str = "T") -> str | None:
        """In the recording's zone, or with no zone if it names none. None if it has no dates."""
        if self.recording.start_s is None:
            return None
        zone, moment = self.recording.zone, utc(round(self.recording.start_s + at_s, 3))
        local = moment.astimezone(zone) if zone else moment.replace(tzinfo=None)
        return local.isoformat(separator, "milliseconds").replace("+00:00", "Z")


def evaluate(
    configured: Brake, recording: Recording, progress: Progress, outlined: bool = False
) -> Evaluation:
    # A recording holds no service record, so it cannot show that a gap reading is overdue.
    thresholds = replace(configured.thresholds, gap_check_days=math.inf)
    signals = frozenset(recording.columns)
    brake = replace(configured, signals=signals, poll_s=recording.period_s, thresholds=thresholds)
    findings = Findings(recording.start_s or 0.0, recording.duration_s)
    outline = Outline(brake, findings.slice_s)
    samples = recording.samples
    if outlined:
        samples = outline.watching(samples, may_have_gaps=not recording.on_change)
    status = _supervise(brake, samples, recording.on_change, findings, progress)
    if recording.start_s is None:
        status = status._replace(forecast=status.forecast._replace(due_date=None))
    notes = list(map(printable, recording.notes + caveats(brake, recording, findings)))
    return Evaluation(recording, status, findings, notes, outline.samples)


def _supervise(
    brake: Brake, samples: Iterator[Sample], held: bool, findings: Findings, progress: Progress
) -> BrakeStatus:
    news: list[Change] = []
    gap_s = math.inf if held else brake.lost_after_s
    look_s = 0.0

    def instant(time_s: float) -> Instant:
        return Instant(time_s, findings.start_unix_s + time_s)

    def look(supervisor: Supervisor, time_s: float) -> BrakeStatus:
        news.clear()
        for event in supervisor.take_events():
            findings.take(event)
        status = supervisor.status()
        findings.take_duty(time_s, status.duty_ratio)
        return status

    first = next(samples)
    last_s = first.time_s
    supervisor = Supervisor(brake, instant(last_s), on_change=news.append)
    observe = supervisor.observe
    observe(first)
    for sample in samples:
        if sample[0] - last_s > gap_s:
            # Live, a tick would have raised the alarm now, and not when the samples came back.
            supervisor.tick(instant(min(last_s + 1.001 * gap_s, sample[0])))
        last_s = sample[0]
        observe(sample, held)
        if news:
            look(supervisor, last_s)
        if last_s >= look_s:
            look(supervisor, last_s)
            look_s = last_s + findings.slice_s
            progress("Judging", last_s / max(findings.duration_s, 1e-3))
    supervisor.tick(instant(last_s))
    supervisor.finish()
    return look(supervisor, last_s)
