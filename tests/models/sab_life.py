"""Simulated SABs through their whole life. Run this module for the figures of docs/air-gap.md."""

import argparse
import math
from collections import Counter
from dataclasses import dataclass, field
from random import Random
from statistics import fmean, median, quantiles
from typing import NamedTuple

from brakewatch_models.status import DueAction
from tests.models.sab_plant import DAY_S, Plant, sab
from tests.support.brakes import USUAL

MODELS = ("SAB-60", "SAB-20", "SAB-100", "SAB-40", "SAB-160", "SAB-10", "SAB-400")
POLLS_S = (0.02, 0.05, 0.01)
INTERVAL_S = 120 * DAY_S
WARNINGS = {"gap_adjust_soon", "life_low"}
TOLERANCE_MM = 0.08


class Observation(NamedTuple):
    """What was published after one operation, against the truth."""

    error_mm: float
    timing_error_mm: float | None
    is_in_range: bool
    readings: int


@dataclass
class Outcome:
    parks: bool
    observations: list = field(default_factory=list)  # from the second reading on
    reserves_mm: list = field(default_factory=list)  # at each interval's warning; None: unwarned
    raised: set = field(default_factory=set)
    last_action: DueAction | None = None
    rotor_reserve_mm: float = 0.0


def plant_of(seed, *, parks):
    """Go through the sizes and the polls. The smaller sizes have no switch, and time the dip."""
    model, poll_s = MODELS[seed % len(MODELS)], POLLS_S[seed % len(POLLS_S)]
    device = sab(model).device
    signals = USUAL if device.micro_switch else ("command", "coil_current")
    if poll_s > device.pull_in_s / (2 if device.micro_switch else 4):
        poll_s = 0.01 if model == "SAB-10" else 0.02  # any slower, and no figure is published
    return Plant(sab(model, signals, poll_s, parks=parks), seed, supply_drift=0.015)


class Lining:
    """Wears with the true energy, but faster while it runs in, while hot, and while it drags."""

    def __init__(self, plant, operations, random):
        device = plant.brake.device
        self._plant, self._random = plant, random
        self._usual_mm = (device.air_gap_max_mm - device.air_gap_mm) / operations
        self._running_in = random.uniform(0.5, 2)
        self._operations = operations
        self._drags_from = random.uniform(0.5, 4) * operations
        self._hot_until = self.count = 0
        self.worn_mm = 0.0

    def operate(self):
        random, plant = self._random, self._plant
        if random.random() < 1 / self._operations:
            self._hot_until = self.count + random.uniform(0.05, 0.2) * self._operations
        plant.operate(INTERVAL_S / self._operations, hot=self.count < self._hot_until)
        energy_share = (random.uniform(0.7, 1.0) / 0.85) ** 2  # the speed varies, unseen
        if 0 < self.count - self._drags_from < 0.15 * self._operations:
            energy_share += 3
        running_in = 1 + self._running_in * math.exp(-self.worn_mm / 0.1)
        worn_mm = self._usual_mm * energy_share * running_in * math.exp((plant.coil_c - 60) / 60)
        plant.gap_mm += worn_mm
        self.worn_mm += worn_mm
        self.count += 1


def live(seed, intervals=math.inf, rotor_intervals=None):
    """Run a brake that is found in service, until its rotor is worn out.

    The gap is read at the start, and once more at 35 to 50% of its way to the limit. From then on a
    technician comes only three days after a warning, reads the gap, and adjusts it if it is past
    70%. One machine in three parks, so that its wear is all from dragging and nothing is booked.
    With `rotor_intervals`, the rotor is found so thin that it lasts only that many.
    """
    random = Random(f"life {seed}")
    outcome = Outcome(parks=seed % 9 in (1, 5, 6))
    plant = plant_of(seed, parks=outcome.parks)
    device = plant.brake.device
    span_mm = device.air_gap_max_mm - device.air_gap_mm
    lining = Lining(plant, round(500 * 3 ** random.random()), random)
    second_at_mm = device.air_gap_mm + random.uniform(0.35, 0.5) * span_mm
    rotor_mm = device.rotor_new_mm
    if rotor_intervals:
        rotor_mm = device.rotor_min_mm + rotor_intervals * span_mm
    plant.measure(rotor_mm=rotor_mm)
    readings, visit_s, warned_mm = 1, math.inf, None
    while len(outcome.reserves_mm) < intervals:
        lining.operate()
        if readings == 1 and plant.gap_mm > second_at_mm:
            readings += bool(plant.measure())
        if readings > 1:
            outcome.observations.append(_observe(plant, readings))
        rotor_reserve_mm = rotor_mm - lining.worn_mm - device.rotor_min_mm
        reserve_mm = min(device.air_gap_max_mm - plant.gap_mm, rotor_reserve_mm)
        if not plant.active & WARNINGS:
            warned_mm = None
        elif warned_mm is None:
            warned_mm = reserve_mm
        if warned_mm is not None and visit_s == math.inf:
            visit_s = plant.time_s + 3 * DAY_S
        if plant.time_s < visit_s and reserve_mm > 0:
            continue
        readings, visit_s = readings + 1, math.inf
        is_wide = plant.measure() > device.air_gap_mm + 0.7 * span_mm
        outcome.last_action = plant.forecast.due_action
        is_worn_out = outcome.last_action is DueAction.REPLACE and plant.active & WARNINGS
        if is_wide or is_worn_out or reserve_mm <= 0:
            outcome.reserves_mm.append(warned_mm)
            outcome.rotor_reserve_mm = rotor_reserve_mm
            if is_worn_out or rotor_reserve_mm <= 0:
                break
            plant.adjust()
    outcome.raised = set(plant.raised)
    return outcome


def live_without_wear(seed, days=180):
    """Return the alarms of a parking brake that wears only until its second reading, or never."""
    random, plant = Random(f"no wear {seed}"), plant_of(seed, parks=True)
    device, operations = plant.brake.device, round(500 * 3 ** random.random())
    lining = Lining(plant, operations, random)
    second_at_mm = random.uniform(0.35, 0.5) * (device.air_gap_max_mm - device.air_gap_mm)
    plant.measure()
    while seed % 4 and lining.worn_mm < second_at_mm:
        lining.operate()
    plant.measure()
    end_s = plant.time_s + days * DAY_S
    while plant.time_s < end_s:
        plant.operate(INTERVAL_S / operations, hot=plant.time_s / DAY_S % 60 > 50)
    return set(plant.raised) - {"gap_check_due"}


def _observe(plant, readings):
    forecast, gap_mm = plant.forecast, plant.gap_mm
    if forecast.air_gap_mm is None:
        return Observation(math.inf, None, False, readings)
    timing_mm = forecast.air_gap_by_timing_mm
    return Observation(
        forecast.air_gap_mm - gap_mm,
        timing_mm and timing_mm - gap_mm,
        forecast.air_gap_low_mm <= gap_mm <= (forecast.air_gap_high_mm or math.inf),
        readings,
    )


def share_within(errors_mm):
    return fmean(error_mm is not None and abs(error_mm) <= TOLERANCE_MM for error_mm in errors_mm)


def report(outcomes):
    every = [it for outcome in outcomes for it in outcome.observations]
    two = [it for it in every if it.readings == 2]
    for name, part in (("whole life", every), ("with two readings only", two)):
        errors_mm = [abs(it.error_mm) for it in part]
        print(
            f"{name}: {share_within(errors_mm):.1%} within {TOLERANCE_MM} mm"
            f" (timing alone {share_within(it.timing_error_mm for it in part):.1%}),"
            f" median {median(errors_mm):.3f} mm, 90% {quantiles(errors_mm, n=10)[-1]:.3f} mm,"
            f" in range {fmean(it.is_in_range for it in part):.1%}"
        )
    reserves_mm = [mm for outcome in outcomes for mm in outcome.reserves_mm]
    warned_mm = [mm for mm in reserves_mm if mm is not None and mm > 0]
    print(
        f"{len(warned_mm)} of {len(reserves_mm)} adjustments and replacements warned of in time,"
        f" with {min(warned_mm):.3f} mm to spare at least, median {median(warned_mm):.3f}"
    )
    worst = min(share_within(it.error_mm for it in outcome.observations) for outcome in outcomes)
    print(f"{len(every)} operations; the worst brake was within {TOLERANCE_MM} mm in {worst:.1%}")
    print("brakes by alarm:", dict(Counter(key for it in outcomes for key in sorted(it.raised))))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--brakes", type=int, default=21)
    parser.add_argument("--first-seed", type=int, default=6000, help="tune only on those below")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.brakes)
    report([live(seed) for seed in seeds])
    warned = sum(bool(live_without_wear(seed)) for seed in seeds)
    print(f"{warned} of {len(seeds)} brakes without wear raised an alarm")
