"""Format values as text for people. What is not known reads "unknown", never zero."""

import math
import re
from collections.abc import Sequence
from contextvars import ContextVar
from datetime import date, datetime, timedelta, tzinfo

from brakewatch.dates import utc
from brakewatch_models.alarms import Health
from brakewatch_models.device import Device
from brakewatch_models.events import AlarmAction, Method
from brakewatch_models.signals import SIGNAL_TABLE, Sample, Signal, SignalRow
from brakewatch_models.status import (
    DueAction,
    Forecast,
    GapSource,
    Proof,
    ProofSource,
    SignalTiming,
)

UNKNOWN = "unknown"
NOT_LEARNED = "not learned yet"
DUE_SOON_DAYS = 30

# The zone in which times are shown. None is this PC's; the page sets the browser's.
ZONE: ContextVar[tzinfo | None] = ContextVar("zone", default=None)

# A due date assumes the use of the last 30 days, so it is shown with this share to either side.
_DUE_SPREAD = 0.2
_YEAR_DAYS = 365.25

HEALTH = {
    Health.NORMAL: "Normal",
    Health.FAILURE: "Failure",
    Health.CHECK_FUNCTION: "Check function",
    Health.OUT_OF_SPECIFICATION: "Out of specification",
    Health.MAINTENANCE_REQUIRED: "Maintenance required",
}
DUE_ACTIONS = {DueAction.REPLACE: "Replace", DueAction.ADJUST_GAP: "Adjust air gap"}
ALARM_ACTIONS = {action: action.value for action in AlarmAction} | {
    AlarmAction.CLEARED: "ended",
    AlarmAction.LATCHED: "symptom gone, waits to be acknowledged",
    AlarmAction.COMMENTED: "note added",
}
GAP_SOURCES = {
    GapSource.READING: "feeler gauge",
    GapSource.ENERGY: "booked energy",
    GapSource.TIMING: "release time",
    GapSource.SENSOR: "sensor",
}
METHODS = {
    Method.MEASURED: "measured speed and torque",
    Method.RATED_TORQUE: "measured speed, rated torque",
    Method.DRIVE_ASSISTED: "rated torque times angle, as the drive braked too",
    Method.CONFIGURED_SPEED: "configured speed, rated torque",
    Method.NO_SLIP: "engaged without slip",
    Method.FORCED_SLIP: "shaft turned against the closed brake",
    Method.LAST_KNOWN_SPEED: "estimated from the last known speed",
    Method.COUNTER: "estimated from the PLC's counter",
}
TIMING_HEADINGS = ("Signal", "Filter", "Delay", "Updated every", "Zero offset")
# What is learned of a signal, beside its update period.
LEARNED_TIMING = {
    Signal.SPEED: ("filter_s", "delay_s"),
    Signal.COIL_CURRENT: ("filter_s", "zero_offset"),
}


def figure(value: float | None, unit: str = "", digits: int = 3) -> str:
    """Format a number and its unit to `digits` significant digits, such as "0.125 A".

    There is no exponent and no trailing zero, and every digit before the point is kept.
    """
    if value is None or not math.isfinite(value):
        return UNKNOWN
    magnitude = math.floor(math.log10(abs(value))) if value else 0
    decimals = min(max(digits - 1 - magnitude, 0), 9)
    text = f"{value:z,.{decimals}f}"
    if decimals:
        text = text.rstrip("0").rstrip(".")
    return f"{text} {unit}".rstrip()


def reading(row: SignalRow, sample: Sample) -> str:
    """Format one signal of a sample with its unit, or as "on" or "off"."""
    value = getattr(sample, row.field)
    if value is None:
        return UNKNOWN
    if row.type == "boolean":
        return "on" if value else "off"
    return figure(round(value, row.decimals), row.unit)


def count(number: int | None, noun: str = "") -> str:
    """Format a count with its noun in the singular or plural: "1 stop", "1,200 stops"."""
    if number is None:
        return UNKNOWN
    return f"{number:,} {noun}{'s' if noun and number != 1 else ''}".rstrip()


def energy(energy_j: float | None) -> str:
    """Format an energy in J, kJ, MJ or GJ, whichever suits its size."""
    if energy_j is None:
        return UNKNOWN
    unit, size_j = _energy_unit(energy_j)
    return figure(energy_j / size_j, unit)


def energy_range(low_j: float | None, high_j: float | None) -> str:
    """Format a range, such as "1.1 to 1.4 MJ". It is empty if unknown or too narrow to show."""
    if low_j is None or high_j is None or energy(low_j) == energy(high_j):
        return ""
    _, size_j = _energy_unit(high_j)
    low = energy(low_j) if 0 < low_j < 0.1 * size_j else figure(low_j / size_j)
    return f"{low} to {energy(high_j)}"


def energy_with_range(energy_j: float, low_j: float | None, high_j: float | None) -> str:
    """Format an energy with its range if it has one, such as "1.2 MJ (1.1 to 1.4 MJ)"."""
    span = energy_range(low_j, high_j)
    return f"{energy(energy_j)} ({span})" if span else energy(energy_j)


def _energy_unit(energy_j: float) -> tuple[str, float]:
    for unit, size_j in (("GJ", 1e9), ("MJ", 1e6), ("kJ", 1e3)):
        if abs(energy_j) >= 0.9995 * size_j:
            return unit, size_j
    return "J", 1.0


def millimetres(length_mm: float | None) -> str:
    """Format a length with two decimals, such as "0.45 mm"."""
    return UNKNOWN if length_mm is None else f"{length_mm:.2f} mm"


def percent(ratio: float | None) -> str:
    """Format a ratio as a percentage, never rounding to 0% or 100%, since both are limits."""
    if ratio is None or not math.isfinite(ratio):
        return UNKNOWN
    if 0 < ratio < 0.001:
        return "<0.1%"
    if 0 < ratio < 0.01 or 0.99 < ratio < 1:
        return f"{math.floor(ratio * 1000) / 10:.1f}%"
    if 1 < ratio < 1.01:
        return f"{math.ceil(ratio * 1000) / 10:.1f}%"
    return f"{ratio:z,.0%}"


def duration(duration_s: float | None) -> str:
    """Format a duration in units that suit it: "45 ms", "2.5 s", "3 min 20 s" or "12 d 4 h"."""
    if duration_s is None or not math.isfinite(duration_s):
        return UNKNOWN
    if 0 < duration_s < 0.9995:
        return figure(duration_s * 1000, "ms", digits=2)
    if duration_s < 59.5:
        return figure(duration_s, "s", digits=3 if duration_s < 10 else 2)
    for large, small, small_s, per_large, limit in (
        ("min", "s", 1, 60, 60),
        ("h", "min", 60, 60, 24),
        ("d", "h", 3600, 24, 100),
    ):
        whole, rest = divmod(round(duration_s / small_s), per_large)
        if whole < limit:
            return f"{whole} {large} {rest} {small}" if rest else f"{whole} {large}"
    days = duration_s / 86400
    return f"{days:.0f} d" if days < 730 else figure(days / 365.25, "years", digits=2)


def timing_cells(signal: Signal, timing: SignalTiming) -> tuple[str, ...]:
    """Format a signal's timing in the order of `TIMING_HEADINGS`, with a dash if none applies."""
    row, applies = SIGNAL_TABLE[signal], ("update_period_s", *LEARNED_TIMING.get(signal, ()))

    def cell(field: str) -> str:
        if (value := getattr(timing, field)) is None:
            return NOT_LEARNED if field in applies else "–"
        if field == "zero_offset":
            return figure(round(value, row.decimals), row.unit)
        return duration(round(value, 3)) + " (given)" * (field in timing.given)

    return row.label, *map(cell, ("filter_s", "delay_s", "update_period_s", "zero_offset"))


def local(unix_s: float) -> datetime:
    """Return a Unix time in `ZONE`, or in UTC for a year that the zone's rules do not reach."""
    try:
        return utc(unix_s).astimezone(ZONE.get())
    except (OSError, OverflowError):
        return utc(unix_s)


def local_date(unix_s: float | None) -> str:
    """Format a Unix time as a local date, such as "2031-04-02"."""
    return UNKNOWN if unix_s is None else local(unix_s).strftime("%Y-%m-%d")


def local_time(unix_s: float | None) -> str:
    """Format a Unix time as a local date and time, such as "2031-04-02 14:05:00"."""
    return UNKNOWN if unix_s is None else local(unix_s).strftime("%Y-%m-%d %H:%M:%S")


def time_zone(unix_s: float) -> str:
    """Return the local offset from UTC at the given time, such as "UTC+01:00"."""
    offset = local(unix_s).strftime("%z")
    return "UTC" if offset == "+0000" else f"UTC{offset[:3]}:{offset[3:5]}"


def some_names(names: Sequence[str], most: int) -> str:
    """List the first few of some names, and count the rest: "a, b and 7 more"."""
    rest = len(names) - most
    return ", ".join(names[:most]) + (f" and {rest:,} more" if rest > 0 else "")


def natural_order(name: str) -> tuple[list[str | int], str]:
    """Return a key that sorts names as people do: hoist2 before hoist10, whatever the case."""
    parts = re.split(r"([0-9]{1,18})", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def days_until(due_date: str, now_unix_s: float) -> int:
    """Return the days from today to a forecast's due date, which is a day in UTC."""
    return (date.fromisoformat(due_date[:10]) - utc(now_unix_s).date()).days


def is_due_soon(forecast: Forecast, now_unix_s: float) -> bool:
    """Return whether the next work is due now, or within `DUE_SOON_DAYS`."""
    if forecast.remaining_ratio == 0:
        return True
    due_date = forecast.due_date
    return due_date is not None and days_until(due_date, now_unix_s) <= DUE_SOON_DAYS


def due(due_date: str, now_unix_s: float) -> str:
    """Say when work is due, no more exactly than that is known.

    Examples are "in 4 to 6 days", "in Mar to May 2031" and "in more than 10 years".
    """
    days = days_until(due_date, now_unix_s)
    early, late = days * (1 - _DUE_SPREAD), days * (1 + _DUE_SPREAD)
    if days <= 1:
        return "within a day"
    if days > 10 * _YEAR_DAYS:
        return "in more than 10 years"
    if 60 < days <= 2 * _YEAR_DAYS:
        first, last = (utc(now_unix_s) + timedelta(days=each) for each in (early, late))
        if first.year != last.year:
            return f"in {first:%b %Y} to {last:%b %Y}"
        if first.month == last.month:
            return f"in {last:%b %Y}"
        return f"in {first:%b} to {last:%b %Y}"
    unit, size = (
        ("days", 1.0) if days < 18 else ("weeks", 7) if days <= 60 else ("years", _YEAR_DAYS)
    )
    least = math.floor(early / size)  # rounded down, so that nobody plans too late
    return f"in {least} to {max(least + 1, round(late / size))} {unit}"


def next_action(forecast: Forecast, now_unix_s: float) -> str:
    """Describe the next work, such as "Replace in 3 to 5 years" or "Adjust air gap now"."""
    if forecast.due_action is None:
        return "Measure air gap" if forecast.needs_reading else UNKNOWN
    action = DUE_ACTIONS[forecast.due_action]
    if forecast.remaining_ratio is not None and forecast.remaining_ratio <= 0:
        return f"{action} now"
    if forecast.due_date is not None:
        return f"{action} {due(forecast.due_date, now_unix_s)}"
    return "Measure air gap" if forecast.needs_reading else f"{action}, date {UNKNOWN}"


def stops_left(stops: int | None) -> str:
    """Format a forecast of stops, rounded down to two digits, such as "about 110,000 stops"."""
    if stops is None:
        return UNKNOWN
    step = 10 ** max(0, len(str(stops)) - 2)
    return f"{'about ' if stops else ''}{count(stops // step * step, 'stop')}"


def remaining_name(forecast: Forecast) -> str:
    """Name what `remaining_ratio` is a share of: the time between adjustments, or the life."""
    return "gap interval" if forecast.due_action is DueAction.ADJUST_GAP else "life"


def gap_range(forecast: Forecast) -> str:
    """Format the air gap's range, such as "(0.41 to 0.52 mm)". It is empty if there is none."""
    low_mm, high_mm = forecast.air_gap_low_mm, forecast.air_gap_high_mm
    if low_mm is None or millimetres(low_mm) == millimetres(high_mm):
        return ""
    return "(or more)" if high_mm is None else f"({low_mm:.2f} to {millimetres(high_mm)})"


def rotor_life(forecast: Forecast, device: Device) -> str:
    """Format the share of the rotor's wear allowance that is left, across all adjustments."""
    new_mm, least_mm = device.rotor_new_mm, device.rotor_min_mm
    if forecast.rotor_mm is None or new_mm is None or least_mm is None or new_mm <= least_mm:
        return UNKNOWN
    return percent(min(1.0, max(0.0, (forecast.rotor_mm - least_mm) / (new_mm - least_mm))))


def proof(last: Proof) -> str:
    """Describe the last brake test, such as "Held 60 N·m on 2031-04-02, recorded by hand"."""
    if last.unix_s is None:
        return "None on record"
    held = f"{figure(last.torque_nm, 'N·m')} on {local_date(last.unix_s)}"
    if last.source is ProofSource.MOTOR_TORQUE:
        return f"Held at least {held}, against the motor"
    return f"Held {held}, from the service record"
