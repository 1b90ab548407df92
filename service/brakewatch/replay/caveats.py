"""Tell the user what a recording is too coarse, too patchy or too odd to show."""

from collections.abc import Iterator

from brakewatch import wording
from brakewatch.replay.findings import Findings
from brakewatch.sources.recordings.recording import Recording
from brakewatch.sources.recordings.spelling import quoted
from brakewatch.sources.signal_hints import Readings, signal_hints
from brakewatch_models.brake import Brake
from brakewatch_models.conditioning.validation import valid_ranges
from brakewatch_models.events import Method
from brakewatch_models.signals import Signal
from brakewatch_models.status import BrakeStatus, SignalTiming

_HOUR_S = 3600


def caveats(
    status: BrakeStatus, recording: Recording, findings: Findings, excerpts: Readings
) -> list[str]:
    """Return notes on odd signals and readings, pauses, coarse sampling and assumptions made."""
    brake = status.brake
    return [
        *(f"{signal}: {hint}" for signal, hint in signal_hints(brake, excerpts).items()),
        *_refused_readings(brake, recording),
        *_pauses(brake, recording),
        *_coarseness(status, findings),
        *_assumptions(brake, findings),
    ]


def _refused_readings(brake: Brake, recording: Recording) -> Iterator[str]:
    for signal, (low, high) in valid_ranges(brake).items():
        seen = recording.ranges.get(signal, ())
        if absurd := [value for value in seen if not low <= value <= high]:
            name = recording.columns[signal].column
            yield (
                f"{quoted(name)} reaches {absurd[-1]:.6g}, but this brake's {signal} can only be"
                f" from {low:.4g} to {high:.5g}. Such readings count as a lost signal. If the"
                f' column has another unit, pass --map "{signal}={name},scale=FACTOR".'
            )


def _pauses(brake: Brake, recording: Recording) -> Iterator[str]:
    step_s, line = recording.longest_step
    if recording.on_change or step_s <= brake.lost_after_s:
        return
    hint = "If rows are written only when a value changes, pass --on-change."
    if recording.zone is None and 0 <= step_s - _HOUR_S <= brake.lost_after_s:
        hint = "If the clocks went forward for summer, name the zone: --timezone Europe/Berlin."
    yield (
        f"The rows pause for up to {wording.duration(step_s)}, before line {line}, which counts"
        f" as a lost signal. {hint}"
    )


def _coarseness(status: BrakeStatus, findings: Findings) -> Iterator[str]:
    brake, speed = status.brake, status.signal_timing.get(Signal.SPEED, SignalTiming())
    pace = f"A sample every {wording.duration(brake.poll_s)} is too coarse"
    stop_s = brake.braking_time_s(brake.speed_rpm)
    has_lining = brake.device.kind != "tooth_clutch"
    if has_lining and Signal.SPEED in brake.signals and brake.poll_s > stop_s / 2:
        yield (
            f"{pace} to follow a stop of about {wording.duration(stop_s)}: the energies are rough,"
            " and stops may be missed."
        )
    elif unmeasured := findings.stops_by_method[Method.RATED_TORQUE]:
        renewed_s = max(brake.poll_s, speed.update_period_s or 0)
        lag = f", behind a filter of {wording.duration(speed.filter_s)}" if speed.filter_s else ""
        yield (
            f"The speed does not show the torque of {wording.count(unmeasured, 'stop')}: it is"
            f" renewed every {wording.duration(renewed_s)}{lag}. There the energy rests on the"
            " torque of earlier stops or the rated one, and has a wider range."
        )
    switching_s = max(filter(None, (brake.engage_s, brake.release_s)), default=None)
    if (
        brake.position_signal is not Signal.COMMAND
        and switching_s
        and brake.poll_s > switching_s / 2
    ):
        yield f"{pace} to measure switching times, of up to {wording.duration(switching_s)} here."


def _assumptions(brake: Brake, findings: Findings) -> Iterator[str]:
    if findings.stops_by_method[Method.CONFIGURED_SPEED]:
        is_unsure = brake.load == "gravity" and Signal.REVERSE not in brake.signals
        yield (
            f"Without a speed signal, each stop was taken to be from {brake.speed_rpm:g} rpm"
            f"{', in the worse direction' if is_unsure else ''}."
        )
    if unseen := findings.stops_by_method[Method.LAST_KNOWN_SPEED]:
        yield (
            f"The speed does not show the course of {wording.count(unseen, 'stop')}. There the"
            " energy was estimated from the last known speed."
        )
    if shared := findings.stops_by_method[Method.DRIVE_ASSISTED]:
        yield (
            f"The drive seems to have braked too in {wording.count(shared, 'stop')}, so the brake's"
            " share was estimated from its rated torque. If it did not, check inertia_kgm2."
        )
    if not findings.booking_count:
        yield (
            "The brake was never seen to engage. Check that command is the right column, and"
            " true while the coil is on."
        )
