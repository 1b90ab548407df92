"""Define the limits that are ours and not a maker's. Each can be set for each brake."""

from dataclasses import dataclass, field, fields
from typing import Any


def _limit(default: float | None, low: float, high: float, meaning: str) -> Any:
    return field(default=default, metadata={"range": (low, high), "meaning": meaning})


@dataclass(frozen=True, slots=True)
class Thresholds:
    """Thresholds are the limits and delays of one brake's rules."""

    signal_lost_s: float = _limit(1.0, 0.1, 3600, "Time without a good sample; five polls at least")
    debounce_s: float = _limit(0.05, 0, 2, "How long an uncommanded movement must last")
    standstill_rpm: float | None = _limit(
        None, 0.01, 1000, "Slower is standstill. Default: 1% of `speed_rpm`, 10 rpm at least"
    )
    pulled_in_ratio: float = _limit(0.6, 0.05, 1, "By current: in above this share of the rated")
    dropped_out_ratio: float = _limit(0.2, 0.01, 1, "By current: out below this share of holding")
    switching_factor: float = _limit(3.0, 1, 100, "Catalogue times allowed to switch and settle")
    switching_margin_s: float = _limit(0.25, 0, 60, "Added to switch; also the least settling time")
    slip_delay_s: float = _limit(0.3, 0.02, 60, "How long dragging or slipping must last")
    drive_braking_ratio: float = _limit(1.5, 1, 100, "More torque than this means the drive helps")
    torque_low_ratio: float = _limit(0.7, 0.05, 1.5, "Share of the rated torque that is too low")
    slow_switching_ratio: float = _limit(1.5, 1.05, 100, "Switching time against that at service")
    coil_delay_s: float = _limit(0.5, 0.02, 600, "How long a wrong current or voltage must last")
    coil_open_ratio: float = _limit(0.1, 0.01, 1, "Share of the expected current: open circuit")
    coil_low_ratio: float = _limit(0.55, 0.01, 1, "Share of the expected current: too low")
    coil_high_ratio: float = _limit(1.35, 1, 9, "Share of the expected current: too high")
    coil_stuck_ratio: float = _limit(0.3, 0.01, 1, "Share of the expected current while off")
    voltage_low_ratio: float = _limit(0.9, 0.1, 1, "Share of the expected voltage: too low")
    voltage_high_ratio: float | None = _limit(
        None, 1, 3, "Likewise too high. Default: 1.1, and 1.05 for a tooth clutch"
    )
    temperature_delay_s: float = _limit(2.0, 0.02, 3600, "How long a temperature must be out")
    ambient_min_c: float | None = _limit(
        None, -60, 100, "Default: -10, and 0 for BXL-N and tooth clutches"
    )
    ambient_max_c: float = _limit(40.0, -60, 150, "Highest ambient temperature")
    overspeed_delay_s: float = _limit(0.1, 0.01, 60, "How long overspeed must last")
    duty_high_ratio: float = _limit(0.8, 0.05, 1, "`duty_ratio` for the warning")
    cooldown_ratio: float = _limit(0.7, 0.05, 1, "Share of E_bal that starts a cooldown")
    life_low_ratio: float = _limit(0.2, 0.01, 0.95, "`remaining_ratio` for the warning")
    gap_check_days: float = _limit(
        180.0, 1, 3650, "Longest time without a gap reading. Default with a hand lever: 90"
    )
    overlap_s: float = _limit(0.02, 0.001, 10, "How long two parts of a unit may grip at once")
    wide_gap_ratio: float = _limit(3.0, 1.1, 6, "Reading against a new gap, if no limit is known")


THRESHOLD_RANGES: dict[str, tuple[float, float]] = {
    threshold.name: threshold.metadata["range"] for threshold in fields(Thresholds)
}
