"""Prints the manual's figures for fleets: python -m tests.models.accuracy [MACHINES [SEED]]."""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import fmean, median

from tests.models.field_fleet import FAULTS
from tests.models.field_outcome import faulty_result, healthy_result, ninth_decile

MACHINES = 1000


def print_row(*cells):
    print(f"| {' | '.join(map(str, cells))} |")


def print_healthy(name, results):
    errors = [abs(one.error) for one in results]
    shares = (
        median(errors),
        ninth_decile(errors),
        median(one.half_width for one in results),
        fmean(one.range_holds for one in results),
    )
    alarmed = sum(bool(one.false_alarms) for one in results)
    print_row(name, len(results), *(f"{share:.1%}" for share in shares), alarmed)


def main(machines=MACHINES, first_seed=0):
    def seeds(count, skipped=0):
        return range(first_seed + skipped, first_seed + skipped + count)

    with ProcessPoolExecutor() as pool:
        results = list(pool.map(healthy_result, seeds(machines), chunksize=10))
        print_row("Speed", "Machines", "Median error", "9 in 10", "Half-width", "Holds", "Alarmed")
        for kind in sorted({one.speed_kind for one in results}):
            print_healthy(kind, [one for one in results if one.speed_kind == kind])
        more = seeds(machines // 5, machines)
        harsh = list(pool.map(partial(healthy_result, harsh=True), more, chunksize=10))
        print_healthy("shaft, harsh", [one for one in harsh if one.speed_kind == "shaft"])
        print_healthy("all, harsh", harsh)
        print_row("Fault", "Machines", "Missed", "Median delay", "9 in 10", "Longest")
        for fault in FAULTS:
            faulty = list(pool.map(partial(faulty_result, fault=fault), seeds(machines // 10)))
            late_s = [one.late_s for one in faulty if one.late_s is not None]
            times = (f"{it:.1f} s" for it in (median(late_s), ninth_decile(late_s), max(late_s)))
            print_row(fault, len(faulty), len(faulty) - len(late_s), *times)
            results += faulty
    for one in results + harsh:
        if one.false_alarms or one.is_missed:
            print(one)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
