"""Work out how much more or less may be left of a brake than its booked wear says."""

from collections.abc import Sequence
from functools import cache

from brakewatch.ledger.batch import DAY_S
from brakewatch.ledger.records import Day
from brakewatch_models.events import Margins, ServiceEntry, Tally, Work
from brakewatch_models.status import BrakeStatus, Forecast
from brakewatch_models.wear.corrections import Corrections
from brakewatch_models.wear.service_record import standing_entries

RatioRange = tuple[float, float] | tuple[None, None]


def remaining_ranges(
    status: BrakeStatus, days: Sequence[Day], record: Sequence[ServiceEntry]
) -> list[RatioRange]:
    """Return the least and the most remaining ratio at the end of each day, and lastly now.

    The range widens with each booking, and closes at each entry that tells what is really left.
    The list is empty if no booking has a range, or if energy cannot be turned into wear.
    Where the forecast follows the air gap, the range is that of the gap instead.
    """
    forecast, device = status.forecast, status.brake.device
    if device.adjustable and device.air_gap_mm and device.air_gap_max_mm and forecast.air_gap_mm:
        span_mm = device.air_gap_max_mm - device.air_gap_mm
        rows: list[Day | Forecast] = [*days, forecast]
        return [_around_gap(row, span_mm) for row in rows]
    whole_j = device.total_energy_j
    if forecast.remaining_ratio and forecast.remaining_energy_j:
        whole_j = forecast.remaining_energy_j / forecast.remaining_ratio
    if not whole_j or not any(any(day.margins) for day in days):
        return []
    resets = [
        entry
        for entry in reversed(standing_entries(record))
        if entry.work in (Work.REPLACED, Work.ADJUSTED)
    ]
    corrections_of = cache(lambda entries: Corrections(record[:entries]))

    def widened(start: Margins, end: Margins, entries: int) -> Margins:
        """Return how far the margins grew, with the corrections among the first entries."""
        first, last = (corrections_of(entries).tally(Tally(margins=it)) for it in (start, end))
        return last.margins.since(first.margins)

    ranges, entries = [], 0
    operations, margins, at_reset = 0, Margins(), Margins()
    for day in days:
        operations, margins = operations + day.totals.operations, margins.plus(day.margins)
        # A day's ratio is that of its last booking, so work done after it does not count yet.
        while resets and resets[-1].lifetime.operations < operations:
            at_reset = resets.pop().margins
        while entries < len(record) and record[entries].unix_s < day.start_unix_s + DAY_S:
            entries += 1
        ranges.append(_around(day.remaining_ratio, widened(at_reset, margins, entries), whole_j))
    at_reset = resets[0].margins if resets else at_reset
    return [
        *ranges,
        _around(forecast.remaining_ratio, widened(at_reset, margins, len(record)), whole_j),
    ]


def _around_gap(row: Day | Forecast, span_mm: float) -> RatioRange:
    ratio, gap_mm = row.remaining_ratio, row.air_gap_mm
    low_mm, high_mm = row.air_gap_low_mm, row.air_gap_high_mm
    if not ratio or gap_mm is None or low_mm is None or high_mm is None:
        return None, None
    least, most = ratio - (high_mm - gap_mm) / span_mm, ratio + (gap_mm - low_mm) / span_mm
    return max(0.0, least), min(1.0, most)


def _around(ratio: float | None, margins: Margins, whole_j: float) -> RatioRange:
    # At 0 the ratio no longer tells how far beyond its limit the brake is.
    if not ratio:
        return None, None
    return max(0.0, ratio - margins.above_j / whole_j), min(1.0, ratio + margins.below_j / whole_j)
