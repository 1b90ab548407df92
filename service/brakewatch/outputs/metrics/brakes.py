"""Write the metrics of the brakes.

A large plant has 20,000 of these samples, and prometheus-client would validate and escape the
labels of each at every scrape, on the poll loop's core. So their lines are written here.
"""

from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple

from brakewatch.outputs.values import VALUES
from brakewatch.snapshot import SERVICE, Snapshot
from brakewatch_models.alarms import Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.coverage import alarms_on
from brakewatch_models.events import AlarmState
from brakewatch_models.status import BrakeStatus, State

_CACHED_BRAKES = 4096
_ENGAGED = {State.RELEASED: 0, State.ENGAGED: 1}
_LABEL_ESCAPES = str.maketrans({"\\": r"\\", '"': r"\"", "\n": r"\n"})


class _BrakeMetric(NamedTuple):
    metric: str
    description: str
    read: Callable[[BrakeStatus], float | None]
    scale: float = 1.0


class _Owner(NamedTuple):
    """An owner is a brake or the service, with what stays the same from scrape to scrape."""

    label: str
    possible_alarms: frozenset[Alarm]
    info_labels: str = ""


def _due_unix_s(status: BrakeStatus) -> float | None:
    day = status.forecast.due_date
    return None if day is None else datetime.fromisoformat(day).replace(tzinfo=UTC).timestamp()


def _of_last_stop(field: str) -> Callable[[BrakeStatus], float | None]:
    return lambda status: getattr(status.last_stop, field) if status.last_stop else None


def _air_gap_limit_mm(status: BrakeStatus) -> float | None:
    device = status.brake.device
    return device.air_gap_max_mm if device.adjustable else None


# fmt: off
_BRAKE_METRICS = (
    *(_BrakeMetric(value.metric, value.description, value.read, value.metric_scale)
      for value in VALUES if value.metric),
    _BrakeMetric("engaged", "1 engaged, 0 released.",
                 lambda status: _ENGAGED.get(status.state)),
    _BrakeMetric("due_timestamp_seconds", "The start, in UTC, of the day of the next work.",
                 _due_unix_s),
    _BrakeMetric("air_gap_limit_meters", "The air gap at which an adjustment is due.",
                 _air_gap_limit_mm, 1e-3),
    _BrakeMetric("rated_torque_newton_meters", "The torque that the brake should give.",
                 lambda status: status.brake.torque_nm),
    _BrakeMetric("last_stop_timestamp_seconds", "When the last stop was made.",
                 _of_last_stop("unix_s")),
    _BrakeMetric("last_stop_energy_joules", "The friction energy of the last stop.",
                 _of_last_stop("energy_j")),
    _BrakeMetric("last_stop_energy_low_joules", "The low end of the last stop's range.",
                 _of_last_stop("energy_low_j")),
    _BrakeMetric("last_stop_energy_high_joules", "The high end of the last stop's range.",
                 _of_last_stop("energy_high_j")),
    _BrakeMetric("last_stop_torque_newton_meters", "The torque measured in the last stop.",
                 _of_last_stop("torque_nm")),
    _BrakeMetric("last_stop_braking_seconds", "The braking time of the last stop.",
                 _of_last_stop("braking_time_s")),
    _BrakeMetric("last_stop_engage_seconds", "From the command until engaged, at the last stop.",
                 _of_last_stop("engage_time_s")),
    _BrakeMetric("last_stop_release_seconds",
                 "From the command until released, before the last stop.",
                 _of_last_stop("release_time_s")),
    _BrakeMetric("last_proof_timestamp_seconds", "When the last brake test was made.",
                 lambda status: status.last_proof.unix_s),
)
# A word of the forecast is a label: the metric, the label, the forecast's field and the help.
_FORECAST_INFOS = (
    ("due_action_info", "action", "due_action", "The next work: replace or adjust_gap."),
    ("air_gap_from_info", "from", "air_gap_from", "Where the air gap comes from."),
)
# fmt: on


def nameplate_text(snapshot: Snapshot) -> str:
    """Return the `brake_info` metric, which says what each configured brake is."""
    owners = (_owner(status.brake) for status in snapshot.brakes.values())
    lines = (f"brakewatch_brake_info{{{owner.info_labels}}} 1\n" for owner in owners)
    return _family("brake_info", "What each configured brake is.", lines)


def current_text(snapshot: Snapshot) -> str:
    """Return the metrics that change: each brake's values, and the state of every alarm."""
    brakes = [(_owner(status.brake), status) for status in snapshot.brakes.values()]
    alarms = [(owner, status.alarms) for owner, status in brakes]
    alarms.append((_SERVICE_OWNER, snapshot.service_alarms))
    sources = [
        f"brakewatch_brake_source_info{{{_labels(brake=name, source=names[0])}}} 1\n"
        for name, names in snapshot.brake_sources.items()
        if names
    ]
    wiring = _family("brake_source_info", "The source of each brake's command.", sources)
    return "".join((wiring, *_value_families(brakes), *_alarm_families(alarms)))


def _value_families(brakes: list[tuple[_Owner, BrakeStatus]]) -> Iterator[str]:
    for metric, description, read, scale in _BRAKE_METRICS:
        lines = [
            f"brakewatch_{metric}{{{owner.label}}} {value * scale}\n"
            for owner, status in brakes
            if (value := read(status)) is not None
        ]
        yield _family(metric, description, lines)
    for metric, label, field, description in _FORECAST_INFOS:
        lines = [
            f'brakewatch_{metric}{{{label}="{word}",{owner.label}}} 1\n'
            for owner, status in brakes
            if (word := getattr(status.forecast, field)) is not None
        ]
        yield _family(metric, description, lines)


def _alarm_families(owners: list[tuple[_Owner, tuple[AlarmState, ...]]]) -> Iterator[str]:
    active, shelved, unacknowledged = [], [], []
    for owner, states in owners:
        active.append(_active_lines(owner, tuple(state.alarm for state in states if state.active)))
        for state in states:
            if state.shelved_until_unix_s is not None:
                shelved.append(_alarm_line("alarm_shelved", owner, state.alarm, 1))
            if not state.acknowledged:
                unacknowledged.append(_alarm_line("alarm_unacknowledged", owner, state.alarm, 1))
    yield _family("alarm_active", "1 while the alarm is active, shelved or not.", active)
    yield _family("alarm_shelved", "Present while the alarm is shelved.", shelved)
    yield _family(
        "alarm_unacknowledged", "Present while the alarm waits to be acknowledged.", unacknowledged
    )


@lru_cache(_CACHED_BRAKES)
def _active_lines(owner: _Owner, active: tuple[Alarm, ...]) -> str:
    # An alarm may still stand from before its rule was switched off.
    alarms = [alarm for alarm in Alarm if alarm in owner.possible_alarms or alarm in active]
    return "".join(
        _alarm_line("alarm_active", owner, alarm, int(alarm in active)) for alarm in alarms
    )


def _alarm_line(metric: str, owner: _Owner, alarm: Alarm, value: int) -> str:
    return f'brakewatch_{metric}{{alarm="{alarm.key}",{owner.label}}} {value}\n'


@lru_cache(_CACHED_BRAKES)
def _owner(brake: Brake) -> _Owner:
    device = brake.device
    info_labels = _labels(
        brake=brake.name,
        description=brake.description,
        kind=device.kind,
        maker=device.maker or "",
        model=device.model,
    )
    return _Owner(_labels(brake=brake.name), alarms_on(brake), info_labels)


def _labels(**labels: str) -> str:
    return ",".join(f'{name}="{text.translate(_LABEL_ESCAPES)}"' for name, text in labels.items())


def _family(metric: str, description: str, lines: Iterable[str]) -> str:
    name, kind = f"brakewatch_{metric}", "counter" if metric.endswith("_total") else "gauge"
    return "".join((f"# HELP {name} {description}\n# TYPE {name} {kind}\n", *lines))


_SERVICE_OWNER = _Owner(_labels(brake=SERVICE), frozenset({Alarm.STORAGE_FAILED}))
