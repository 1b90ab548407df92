"""Put an evaluation into the words that the terminal's summary and the HTML report share."""

import json
from typing import NamedTuple

from brakewatch import wording
from brakewatch.outputs.values import signal_timings
from brakewatch.replay.evaluation import Evaluation
from brakewatch.replay.findings import Episode
from brakewatch_models import coverage
from brakewatch_models.brake import Brake
from brakewatch_models.events import Booking
from brakewatch_models.signals import Signal
from brakewatch_models.status import DueAction, GapSource

BOOKING_HEADINGS = ("Time", "Energy", "Range", "Speed", "Torque", "Braking", "Obtained from")
_GAP_SOURCES = {
    GapSource.READING: "the last reading",
    GapSource.ENERGY: "the friction energy",
    GapSource.TIMING: "the release times",
    GapSource.SENSOR: "the sensor",
}


class Fact(NamedTuple):
    """A fact is one headline result, with a label and perhaps a remark."""

    label: str
    value: str
    detail: str = ""


def recording_line(evaluation: Evaluation) -> str:
    """Return a sentence on the recording's size, layout, duration and sample period."""
    recording = evaluation.recording
    start = evaluation.date(0, " ")
    period = wording.duration(recording.period_s)
    pace = f"on change, scanned about every {period}" if recording.on_change else f"every {period}"
    span = wording.duration(recording.duration_s) + (f" from {start}" if start else "")
    return f"{wording.count(recording.rows, 'row')} ({recording.layout}) over {span}, {pace}."


def columns_line(evaluation: Evaluation) -> str:
    """Return a line that says which column was read for each signal."""
    columns = evaluation.recording.columns
    signals = sorted(columns, key=lambda signal: signal is not Signal.COMMAND)
    return "Signals: " + ", ".join(
        signal if columns[signal].column == signal else f"{signal} = {columns[signal].column}"
        for signal in signals
    )


def assumed_line(evaluation: Evaluation) -> str:
    """Return a line with the defaults that were used, as one would write them, or an empty text."""
    keys = ", ".join(f"{key} = {json.dumps(value)}" for key, value in evaluation.assumed.items())
    return keys and f"Assumed, as the configuration does not say: {keys}"


def facts(evaluation: Evaluation) -> list[Fact]:
    """Return the headline results: stops, friction energy, peak duty and life at this rate."""
    status, findings = evaluation.status, evaluation.findings
    totals, limit_j = status.fitted, status.brake.device.stop_limit_j
    stops = f"in {wording.count(totals.operations, 'operation')}"
    stops += f", {totals.estimated_stops:,} estimated" if totals.estimated_stops else ""
    hardest = ""
    if findings.hardest_stops:
        hardest_j = findings.hardest_stops[0][0].energy_j
        hardest = f"hardest stop {wording.energy(hardest_j)}"
        hardest += f", of {wording.energy(limit_j)} allowed" if limit_j else ""
    span = wording.energy_range(status.energy_low_j, status.energy_high_j)
    remarks = " ".join(filter(None, (span and f"({span})", hardest)))
    duty = Fact("Peak duty", wording.UNKNOWN, _why_unknown(status.brake, "allowable_power_w"))
    if findings.peak_duty:
        ratio, at_s = findings.peak_duty
        peak = f", at {when(evaluation, at_s)}" if ratio else ""
        duty = Fact("Peak duty", wording.percent(ratio), f"of the maker's limit{peak}")
    return [
        Fact("Stops", wording.count(totals.stops), stops),
        Fact("Friction energy", wording.energy(totals.energy_j), remarks),
        duty,
        _life(evaluation),
        *_air_gap(evaluation),
        *_inertia(evaluation),
        *_brake_test(evaluation),
    ]


def timing_rows(evaluation: Evaluation) -> list[tuple[str, ...]]:
    """Return a table row for each signal's timing, in the order of `wording.TIMING_HEADINGS`."""
    return [wording.timing_cells(*each) for each in signal_timings(evaluation.status).items()]


def when(evaluation: Evaluation, at_s: float) -> str:
    """Return a moment by the recording's own clock, or in seconds if it has no dates.

    The date is left out if the recording begins and ends on the same day.
    """
    date, start = evaluation.date(at_s, " "), evaluation.date(0, " ")
    if date is None or start is None:
        return f"{at_s:,.2f} s"
    end = evaluation.date(evaluation.recording.duration_s, " ") or ""
    return date[11:22] if start[:10] == end[:10] else date[:22]


def lasted(episode: Episode) -> str:
    """Return in words how long the alarm was active."""
    if episode.cleared_s is None:
        return "to the end"
    return wording.duration(episode.cleared_s - episode.raised_s)


def booking_cells(evaluation: Evaluation, booking: Booking) -> tuple[str, ...]:
    """Return a booking as the cells of a table row, in the order of `BOOKING_HEADINGS`."""
    cells = (
        when(evaluation, evaluation.findings.at_s(booking)),
        wording.energy(booking.energy_j),
        wording.energy_range(booking.energy_low_j, booking.energy_high_j) or wording.UNKNOWN,
        wording.figure(booking.speed_rpm, "rpm"),
        wording.figure(booking.torque_nm, "N·m"),
        wording.duration(booking.braking_time_s),
        wording.METHODS[booking.method],
    )
    return tuple("–" if cell == wording.UNKNOWN else cell for cell in cells)


def unchecked(evaluation: Evaluation) -> dict[str, list[str]]:
    """Return the alarms that could not be checked, grouped by the signal that they need."""
    alarms: dict[str, list[str]] = {}
    for rule in coverage.rules(evaluation.status.brake):
        if rule.why_off.startswith("needs the signal"):
            alarms.setdefault(rule.why_off, []).append(rule.alarm.key)
    return alarms


def _why_unknown(brake: Brake, key: str) -> str:
    if brake.device.kind == "tooth_clutch":
        return "a tooth clutch has no lining"
    return f"it takes {key}, from the data sheet"


def _air_gap(evaluation: Evaluation) -> list[Fact]:
    forecast, limit_mm = evaluation.status.forecast, evaluation.status.brake.device.air_gap_max_mm
    if forecast.air_gap_mm is None:
        return []
    low_mm, high_mm = forecast.air_gap_low_mm, forecast.air_gap_high_mm
    remarks = [
        f"({low_mm:.2f} to {wording.millimetres(high_mm)})" if low_mm and high_mm else "",
        "at the end",
        f"from {_GAP_SOURCES[forecast.air_gap_from]}" if forecast.air_gap_from else "",
    ]
    detail = " ".join(filter(None, remarks))
    detail += f"; the limit is {wording.millimetres(limit_mm)}" if limit_mm else ""
    return [Fact("Air gap", wording.millimetres(forecast.air_gap_mm), detail)]


def _brake_test(evaluation: Evaluation) -> list[Fact]:
    proof = evaluation.status.last_proof
    if proof.unix_s is None:
        return []
    at = when(evaluation, proof.unix_s - evaluation.findings.start_unix_s)
    return [Fact("Last brake test", wording.figure(proof.torque_nm, "N·m"), f"held at {at}")]


def _inertia(evaluation: Evaluation) -> list[Fact]:
    status = evaluation.status
    if Signal.MOTOR_TORQUE not in status.brake.signals:
        return []
    configured = f"{wording.figure(status.brake.inertia_kgm2, 'kg·m²')} is configured"
    identified = wording.figure(status.identified_inertia_kgm2, "kg·m²")
    return [Fact("Identified inertia", identified, f"{configured}, with the brake's own")]


def _life(evaluation: Evaluation) -> Fact:
    forecast, life_s = evaluation.status.forecast, evaluation.life_at_this_rate_s
    label = "Life at this rate"
    if forecast.remaining_energy_j is None:
        why = _why_unknown(evaluation.status.brake, "total_energy_j")
        if forecast.needs_reading:
            why = "it takes total_energy_j, or gap readings (--reading) that show 0.05 mm of wear"
        if forecast.remaining_ratio is not None:
            left = wording.percent(forecast.remaining_ratio)
            why = f"{left} of the {wording.remaining_name(forecast)} is left"
        return Fact(label, wording.UNKNOWN, why)
    if life_s is None:
        return Fact(label, wording.UNKNOWN, "no wear was seen")
    hours = life_s / 3600
    value = wording.figure(float(f"{hours:.2g}"), "h") if hours >= 1 else wording.duration(life_s)
    stops = (
        f", or {wording.stops_left(forecast.remaining_stops)}" if forecast.remaining_stops else ""
    )
    work = (
        "its gap is adjusted" if forecast.due_action is DueAction.ADJUST_GAP else "it is replaced"
    )
    began = "" if forecast.air_gap_from else ", if it began as new"
    return Fact(label, value, f"of such running{stops} until {work}{began}")
