"""Collect the metrics of the daemon and its sources."""

import platform
from collections.abc import Iterator, Mapping
from importlib.metadata import version

from prometheus_client import Metric, ProcessCollector
from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    InfoMetricFamily,
)
from prometheus_client.registry import Collector

from brakewatch.snapshot import Snapshot, SourceStatus
from brakewatch_models.alarms import Alarm

LATENESS_BOUNDS_MS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)

_BUILD = {"version": version("brakewatch"), "python": platform.python_version()}


class ServiceCollector(Collector):
    """This collector gives prometheus-client the daemon's own metrics from one snapshot."""

    def __init__(self, snapshot: Snapshot, fresh: bool) -> None:
        self._snapshot = snapshot
        self._fresh = fresh

    def collect(self) -> Iterator[Metric]:
        """Yield the metric families, leaving out the sources' if the snapshot is stale."""
        yield InfoMetricFamily("brakewatch_build", "The versions that are running.", _BUILD)
        yield GaugeMetricFamily(
            "brakewatch_supervising", "1 while the daemon does its work.", self._fresh
        )
        yield GaugeMetricFamily(
            "brakewatch_simulated", "1 for the demo's simulated plant.", self._snapshot.simulated
        )
        yield _alarm_declarations()
        if self._fresh:
            yield from _source_health(self._snapshot.sources)
            yield from _source_lateness(self._snapshot.sources)
        yield from ProcessCollector(registry=None).collect()


def _alarm_declarations() -> Metric:
    family = InfoMetricFamily(
        "brakewatch_alarm",
        "Each alarm's NE 107 class, title and remedy.",
        labels=["alarm", "class", "title", "remedy"],
    )
    for alarm in Alarm:
        declared = alarm.value
        family.add_metric([alarm.key, declared.health.letter, declared.title, declared.remedy], {})
    return family


def _source_health(sources: Mapping[str, SourceStatus]) -> Iterator[Metric]:
    labels = ["source"]
    up = GaugeMetricFamily(
        "brakewatch_source_up", "1 while good readings arrive from the source.", labels=labels
    )
    unit_up = GaugeMetricFamily(
        "brakewatch_unit_up", "1 while this Modbus unit answers.", labels=[*labels, "unit"]
    )
    scans = CounterMetricFamily("brakewatch_scans", "Scans made.", labels=labels)
    late = CounterMetricFamily(
        "brakewatch_scans_late", "Scans skipped for lack of time.", labels=labels
    )
    errors = CounterMetricFamily(
        "brakewatch_source_errors", "Failed connections and requests.", labels=labels
    )
    for name, source in sources.items():
        up.add_metric([name], source.up)
        scans.add_metric([name], source.scans)
        late.add_metric([name], source.scans_late)
        errors.add_metric([name], source.errors)
        for unit, answers in source.units_up.items():
            unit_up.add_metric([name, str(unit)], answers)
    yield from (up, unit_up, scans, late, errors)


def _source_lateness(sources: Mapping[str, SourceStatus]) -> Iterator[Metric]:
    spread = HistogramMetricFamily(
        "brakewatch_scan_lateness_seconds",
        "How long after their due time scans began.",
        labels=["source"],
    )
    worst = GaugeMetricFamily(
        "brakewatch_scan_lateness_max_seconds",
        "The longest that a scan began after its due time.",
        labels=["source"],
    )
    for name, source in sources.items():
        counts = source.lateness_counts
        if not any(counts):
            continue
        buckets = [
            (str(bound_ms / 1000), sum(counts[:bound_ms]))
            for bound_ms in LATENESS_BOUNDS_MS
            if bound_ms < len(counts)
        ]
        # Sources count scans by the millisecond, so the sum of the delays is not known.
        spread.add_metric([name], [*buckets, ("+Inf", sum(counts))], sum_value=None)
        spread.add_sample(f"{spread.name}_count", {"source": name}, sum(counts))
        worst.add_metric([name], source.worst_lateness_s)
    yield from (spread, worst)
