"""Draw the charts of one brake's history."""

from collections.abc import Sequence
from datetime import UTC, datetime

from markupsafe import Markup

from brakewatch import wording
from brakewatch.ledger.records import Day
from brakewatch.outputs.charts.figures import time_chart
from brakewatch.outputs.charts.plot import Limit, Mark, Point, Series
from brakewatch.outputs.web.wear_band import remaining_ranges
from brakewatch_models.brake import Brake
from brakewatch_models.events import Booking, ServiceEntry, Work
from brakewatch_models.signals import Signal
from brakewatch_models.status import BrakeStatus, Forecast
from brakewatch_models.wear.service_record import standing_entries

_DAY_S = 86400.0
_MOST_DOTS = 60  # more would run into each other
_FEWEST_DAYS = 3  # fewer make no trend


def wear_charts(
    status: BrakeStatus, days: Sequence[Day], record: Sequence[ServiceEntry]
) -> list[Markup]:
    """Return the charts of remaining life and air gap, with range, work done and forecast."""
    forecast, device, now_s = status.forecast, status.brake.device, status.unix_s
    entries = standing_entries(record)
    ends_s = [min(day.start_unix_s + _DAY_S, now_s) for day in days]
    left = [(s, _scaled(day.remaining_ratio, 100)) for s, day in zip(ends_s, days, strict=True)]
    left.append((now_s, _scaled(forecast.remaining_ratio, 100)))
    ranges = list(zip([*ends_s, now_s], remaining_ranges(status, days, record), strict=False))
    least = [(s, _scaled(low, 100)) for s, (low, _) in ranges]
    most = [(s, _scaled(high, 100)) for s, (_, high) in ranges]
    marks = [
        Mark(entry.work.capitalize(), entry.work_unix_s)
        for entry in entries
        if entry.work in (Work.ADJUSTED, Work.REPLACED, Work.USED, Work.CORRECTED)
    ]
    first_s = min([now_s - _DAY_S, *ends_s[:1], *(entry.work_unix_s for entry in entries)])
    ahead = _forecast_line(status, now_s - first_s)
    span_s = (first_s, ahead[-1][0] if ahead else now_s)
    warning = 100 * status.brake.thresholds.life_low_ratio
    charts = [
        time_chart(
            f"{wording.remaining_name(forecast).capitalize()} left, %",
            [
                Series("So far", left, "steps"),
                Series("Range", most, "band", least),
                Series("Now", left[-1:], "dots"),
                Series("Forecast", ahead, "dashed"),
            ],
            limits=[Limit(f"Warning at {wording.figure(warning)}%", warning)],
            marks=marks,
            span_s=span_s,
            include=(0, 100),
            height_px=180,
        ),
        time_chart(
            "Air gap, mm",
            _gap_series(status.brake, [*ends_s, now_s], [*days, forecast], entries),
            limits=_limits("Limit", device.air_gap_max_mm, "mm"),
            marks=marks,
            span_s=(first_s, now_s),
            include=[device.air_gap_mm or 0.0],
            height_px=180,
        ),
    ]
    return [chart for chart in charts if chart]


def daily_charts(brake: Brake, days: Sequence[Day]) -> list[Markup]:
    """Return charts of energy, torque and switching times by day, or none for too few days."""
    if len(days) < _FEWEST_DAYS:
        return []
    times_s = [day.start_unix_s + _DAY_S / 2 for day in days]
    return _trends(brake, "each day", times_s, [day.totals.energy_j for day in days], days)


def recent_charts(brake: Brake, bookings: Sequence[Booking]) -> list[Markup]:
    """Return charts of energy, torque and switching times by booking, or none for under two."""
    if len(bookings) < 2:
        return []
    times_s = [booking.unix_s for booking in bookings]
    energies_j = [booking.energy_j for booking in bookings]
    return _trends(brake, "each operation", times_s, energies_j, bookings)


def _gap_series(
    brake: Brake,
    times_s: Sequence[float],
    rows: Sequence[Day | Forecast],
    entries: Sequence[ServiceEntry],
) -> list[Series]:
    """Return the air gap by each method, with the published gap's range and the readings."""
    dated = list(zip(times_s, rows, strict=True))

    def points(field: str) -> list[Point]:
        return [(time_s, getattr(row, field)) for time_s, row in dated]

    if Signal.AIR_GAP in brake.signals:
        lines = [Series("Sensor", points("air_gap_mm"), "line")]
    else:
        # The first release stored only the gap from energy, as `air_gap_mm`.
        by_energy = [
            (s, row.air_gap_mm if row.air_gap_low_mm is None else row.air_gap_by_energy_mm)
            for s, row in dated
        ]
        lines = [
            Series("From release time", points("air_gap_by_timing_mm"), "line"),
            Series("From energy", by_energy, "dashed"),
        ]
    edges = [(s, row.air_gap_low_mm, row.air_gap_high_mm) for s, row in dated]
    upper = [(s, None if low is None else high) for s, low, high in edges]
    lower = [(s, None if high is None else low) for s, low, high in edges]
    readings = sorted((it.work_unix_s, it.gap_mm) for it in entries if it.gap_mm is not None)
    return [*lines, Series("Range", upper, "band", lower), Series("Feeler gauge", readings, "dots")]


def _trends(
    brake: Brake,
    each: str,
    times_s: Sequence[float],
    energies_j: Sequence[float],
    rows: Sequence[Day | Booking],
) -> list[Markup]:
    def series(label: str, field: str, scale: float = 1.0, *, second: bool = False) -> Series:
        values = (_scaled(getattr(row, field), scale) for row in rows)
        points = [point for point in zip(times_s, values, strict=True) if point[1] is not None]
        if len(points) > _MOST_DOTS:
            return Series(label, points, "faint" if second else "line")
        return Series(label, points, "squares" if second else "dots")

    low_nm = brake.torque_nm * brake.thresholds.torque_low_ratio
    charts = [
        time_chart(
            f"Friction energy of {each}, J",
            [Series("Energy", list(zip(times_s, energies_j, strict=True)), "stems")],
            height_px=110,
        ),
        time_chart(
            f"Measured torque, N·m (rated {wording.figure(brake.torque_nm)})",
            [series("Torque", "torque_nm")],
            limits=_limits("Too low below", low_nm, "N·m"),
            include=(0, brake.torque_nm),
            height_px=110,
        ),
        time_chart(
            "Switching time, ms",
            [
                series("Release", "release_time_s", 1000),
                series("Engage", "engage_time_s", 1000, second=True),
            ],
            height_px=110,
        ),
    ]
    return [chart for chart in charts if chart]


def _forecast_line(status: BrakeStatus, history_s: float) -> list[Point]:
    """Return the line to the due date, cut short where it would squeeze out the history."""
    forecast, now_s = status.forecast, status.unix_s
    if forecast.due_date is None or not forecast.remaining_ratio:
        return []
    noon = datetime.fromisoformat(forecast.due_date[:10]).replace(hour=12, tzinfo=UTC)
    until_due_s = noon.timestamp() - now_s
    if until_due_s <= 0:
        return []
    shown_s = min(until_due_s, max(3 * history_s, 365 * _DAY_S))
    left = 100 * forecast.remaining_ratio
    return [(now_s, left), (now_s + shown_s, left * (1 - shown_s / until_due_s))]


def _limits(name: str, value: float | None, unit: str) -> list[Limit]:
    return [] if value is None else [Limit(f"{name} {wording.figure(value, unit)}", value)]


def _scaled(value: float | None, scale: float) -> float | None:
    return None if value is None else value * scale
