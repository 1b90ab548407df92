"""A verdict in words. The terminal's summary and the HTML report both show these."""

from typing import NamedTuple

from brakewatch import wording
from brakewatch.replay.evaluation import Evaluation
from brakewatch.replay.findings import Episode
from brakewatch_models import coverage
from brakewatch_models.events import Booking
from brakewatch_models.signals import Signal
from brakewatch_models.status import DueAction

BOOKING_HEADINGS = ("Time", "Energy", "Speed", "Torque", "Braking time", "Obtained from")


class Fact(NamedTuple):
    label: str
    value: str
    detail: str = ""


def recording_line(verdict: Evaluation) -> str:
    recording = verdict.recording
    start = verdict.date(0, " ")
    period = wording.duration(recording.period_s)
    pace = f"on change, scanned about every {period}" if recording.on_change else f"every {period}"
    span = wording.duration(recording.duration_s) + (f" from {start}" if start else "")
    return f"{wording.count(recording.rows, 'row')} ({recording.layout}) over {span}, {pace}."


def columns_line(verdict: Evaluation) -> str:
    columns = verdict.recording.columns
    signals = sorted(columns, key=lambda signal: signal is not Signal.COMMAND)
    return "Signals: " + ", ".join(
        signal if columns[signal].column == signal else f"{signal} = {columns[signal].column}"
        for signal in signals
    )


def facts(verdict: Evaluation) -> list[Fact]:
    status, findings = verdict.status, verdict.findings
    totals, limit_j = status.fitted, status.brake.device.stop_limit_j
    stops = f"in {wording.count(totals.operations, 'operation')}"
    stops += f", {totals.estimated_stops:,} estimated" if totals.estimated_stops else ""
    hardest = ""
    if findings.hardest_stops:
        hardest_j = findings.hardest_stops[0][0].energy_j
        hardest = f"hardest stop {wording.energy(hardest_j)}"
        hardest += f", of {wording.energy(limit_j)} allowed" if limit_j else ""
    duty = Fact("Peak duty", wording.UNKNOWN, "the maker gives no limit")
    if findings.peak_duty:
        ratio, at_s = findings.peak_duty
        peak = f", at {when(verdict, at_s)}" if ratio else ""
        duty = Fact("Peak duty", wording.percent(ratio), f"of the maker's limit{peak}")
    return [
        Fact("Stops", wording.count(totals.stops), stops),
        Fact("Friction energy", wording.energy(totals.energy_j), hardest),
        duty,
        _life(verdict),
    ]


def when(verdict: Evaluation, at_s: float) -> str:
    """The recording's own clock, without the date where that is the start's."""
    date, start = verdict.date(at_s, " "), verdict.date(0, " ")
    if date is None or start is None:
        return f"{at_s:,.2f} s"
    end = verdict.date(verdict.recording.duration_s, " ") or ""
    return date[11:22] if start[:10] == end[:10] else date[:22]


def lasted(episode: Episode) -> str:
    if episode.cleared_s is None:
        return "to the end"
    return wording.duration(episode.cleared_s - episode.raised_s)


def booking_cells(verdict: Evaluation, booking: Booking) -> tuple[str, ...]:
    cells = (
        when(verdict, verdict.findings.at_s(booking)),
        wording.energy(booking.energy_j),
        wording.figure(booking.speed_rpm, "rpm"),
        wording.figure(booking.torque_nm, "N·m"),
        wording.duration(booking.braking_time_s),
        wording.METHODS[booking.method],
    )
    return tuple("–" if cell == wording.UNKNOWN else cell for cell in cells)


def unchecked(verdict: Evaluation) -> dict[str, list[str]]:
    """The alarms that another signal would have let us check, by what they need."""
    alarms: dict[str, list[str]] = {}
    for rule in coverage.rules(verdict.status.brake):
        if rule.why_off.startswith("needs the signal"):
            alarms.setdefault(rule.why_off, []).append(rule.alarm.key)
    return alarms


def _life(verdict: Evaluation) -> Fact:
    forecast, life_s = verdict.status.forecast, verdict.life_at_this_rate_s
    label = "Life at this rate"
    if forecast.remaining_energy_j is None:
        why = "it takes air gap readings, or total_energy_j"
        return Fact(label, wording.UNKNOWN, why if forecast.needs_reading else "none is published")
    if life_s is None:
        return Fact(label, wording.UNKNOWN, "no wear was seen")
    hours = life_s / 3600
    value = wording.figure(float(f"{hours:.2g}"), "h") if hours >= 1 else wording.duration(life_s)
    stops = (
        f", or {wording.count(forecast.remaining_stops, 'stop')}"
        if forecast.remaining_stops
        else ""
    )
    work = (
        "its gap is adjusted" if forecast.due_action is DueAction.ADJUST_GAP else "it is replaced"
    )
    return Fact(label, value, f"of such running{stops} until {work}, if it began as new")
