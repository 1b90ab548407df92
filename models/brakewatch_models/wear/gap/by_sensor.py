"""The air gap from a sensor, and its growth."""

from dataclasses import replace

from brakewatch_models.saved import SavedSensor, SensedHigh
from brakewatch_models.status import GapSource
from brakewatch_models.wear.gap.estimate import BLADE_MM, RECENT_S, GapEstimate, Growth

_STEP_MM = 0.01  # of the published value
_KEPT_STEPS = 40
_RESET_MM = 2 * BLADE_MM  # a gap that shrinks by this much was set again


def with_reading(
    saved: SavedSensor, gap_mm: float | None, age_s: float, operation: int
) -> SavedSensor:
    """Return the sensor's state after it has shown this gap, or has ceased to show one."""
    if gap_mm is None:
        return replace(saved, is_lost=True)
    highs = saved.highs
    if not highs or gap_mm <= highs[-1].gap_mm - _RESET_MM:
        highs = (SensedHigh(age_s, gap_mm, operation),)
    elif gap_mm > highs[-1].gap_mm + 1.5 * _STEP_MM:
        highs = (*highs, SensedHigh(age_s, gap_mm, operation))[-_KEPT_STEPS:]
    return SavedSensor(gap_mm, age_s, False, highs)


def gap_by_sensor(saved: SavedSensor) -> GapEstimate | None:
    """Return the gap that the sensor last showed. Once it is lost, the gap may have grown."""
    if (gap_mm := saved.gap_mm) is None:
        return None
    growths = [
        Growth(gap_mm - mm, age_s, operation)
        for age_s, mm, operation in saved.highs
        if gap_mm - mm >= BLADE_MM
    ]
    old = [growth for growth in growths if growth.since_age_s <= saved.age_s - RECENT_S]
    return GapEstimate(
        gap_mm,
        round(gap_mm - _STEP_MM, 3),
        None if saved.is_lost else round(gap_mm + _STEP_MM, 3),
        GapSource.SENSOR,
        old[-1] if old else next(iter(growths), None),
    )
