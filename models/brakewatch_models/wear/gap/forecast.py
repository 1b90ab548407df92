"""Adds the air gap to a forecast, and shortens that where the gap's growth asks for it."""

from brakewatch_models.clock import Clock, iso_day
from brakewatch_models.status import Forecast
from brakewatch_models.wear.remaining import Remaining


def with_air_gap(
    forecast: Forecast, remaining: Remaining, clock: Clock, operations: int, stop_j: float
) -> Forecast:
    """Return the forecast with the gap's range and source, and the shorter of both countdowns.

    The brake has made this many `operations` in all, and one of its stops brings `stop_j`.
    """
    comparison, left_mm = remaining.comparison, remaining.left_mm
    if (gap := comparison.followed) is None:
        return forecast._replace(air_gap_note=comparison.note)
    if left_mm == 0:
        forecast = _due_by(forecast, clock.unix_s)
    elif (growth := gap.growth) is not None and left_mm is not None:
        growths_left = left_mm / growth.mm
        taken_s = max(0.0, clock.elapsed_s(growth.since_age_s))
        forecast = _due_by(forecast, clock.unix_s + growths_left * taken_s)
        if (taken_operations := operations - growth.since_operation) > 0:
            forecast = _due_within(forecast, int(growths_left * taken_operations), stop_j)
    return forecast._replace(
        air_gap_low_mm=gap.low_mm,
        air_gap_high_mm=gap.high_mm,
        air_gap_from=gap.source,
        air_gap_by_energy_mm=comparison.by_energy_mm,
        air_gap_by_timing_mm=comparison.by_timing_mm,
        air_gap_note=comparison.note,
        wear_unexplained=comparison.wear_unexplained,
    )


def _due_by(forecast: Forecast, unix_s: float) -> Forecast:
    dates = filter(None, (forecast.due_date, iso_day(unix_s)))
    return forecast._replace(due_date=min(dates, default=None))


def _due_within(forecast: Forecast, operations: int, stop_j: float) -> Forecast:
    """Promise no more stops than there are operations left."""
    if forecast.remaining_stops is None or forecast.remaining_stops <= operations:
        return forecast
    return forecast._replace(remaining_stops=operations, remaining_energy_j=operations * stop_j)
