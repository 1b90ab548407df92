"""Adds the air gap to a forecast, and brings the due date forward where its growth asks for it."""

from brakewatch_models.clock import Clock, iso_day
from brakewatch_models.status import Forecast
from brakewatch_models.wear.remaining import Remaining


def with_air_gap(forecast: Forecast, remaining: Remaining, clock: Clock) -> Forecast:
    """Return the forecast with the gap's range, its source, and the earlier of both due dates."""
    comparison, dates = remaining.comparison, [forecast.due_date]
    if (gap := comparison.followed) is None:
        return forecast._replace(air_gap_note=comparison.note)
    if remaining.left_mm == 0:
        dates.append(iso_day(clock.unix_s))
    elif gap.growth is not None and remaining.left_mm is not None:
        taken_s = max(0.0, clock.elapsed_s(gap.growth.since_age_s))
        dates.append(iso_day(clock.unix_s + taken_s * remaining.left_mm / gap.growth.mm))
    return forecast._replace(
        due_date=min(filter(None, dates), default=None),
        air_gap_low_mm=gap.low_mm,
        air_gap_high_mm=gap.high_mm,
        air_gap_from=gap.source,
        air_gap_by_energy_mm=comparison.by_energy_mm,
        air_gap_by_timing_mm=comparison.by_timing_mm,
        air_gap_note=comparison.note,
        wear_unexplained=comparison.wear_unexplained,
    )
