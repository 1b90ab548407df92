"""The dip in the coil current, on simulated records of a magnet that is integrated from its flux.

`python -m tests.models.test_current_dip` prints the rates of a large sample, by poll.
"""

import math
import random
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest

from brakewatch_models.conditioning.current_dip import DipSearch, deepest_sag_share, find_dip

POLLS_S = (0.001, 0.005, 0.01, 0.02, 0.05, 0.1)
FLAWS = ("none", "noise", "ripple", "spike", "zeros", "held", "scan", "late", "boost", "filter")


class Magnet(NamedTuple):
    times_s: np.ndarray
    currents: np.ndarray  # 1 when settled
    arrival_s: float | None
    record_s: float


@cache
def magnet(seed, jammed):
    """Return one release. The gap goes from 1 to 0, and the flux is 1 at the open gap's limit."""
    rng = random.Random(seed)
    tau_s = rng.uniform(0.04, 0.25)
    iron = rng.uniform(0.5, 0.8)  # the closed magnet's share of the reluctance
    pull_flux = rng.uniform(0.4, 0.7)
    saturation, eddy = rng.choice((0, 0.15)), rng.choice((0, 0.05))
    travel_s = tau_s * rng.uniform(0.05, 0.15)
    record_s = 0.25 - 3 * tau_s * math.log(1 - pull_flux)
    times_s = np.arange(0, record_s, tau_s / 400)
    flux, gap, speed, arrival_s, currents = 0.0, 1.0, 0.0, None, []
    for time_s in times_s.tolist():
        current = flux * (iron + (1 - iron) * gap) + saturation * flux**7
        current += eddy * (1 - current)
        currents.append(current)
        flux += (1 - current) / 400
        if not jammed and arrival_s is None and flux > pull_flux:
            speed += 8 * ((flux / pull_flux) ** 2 - 1) / travel_s**2 * tau_s / 400
            gap = max(0.0, gap - speed * tau_s / 400)
            arrival_s = time_s if gap == 0 else None
    return Magnet(times_s, np.array(currents), arrival_s, record_s)


def record(seed, poll_s, flaw, jammed):
    """Return the times and currents that a poll reads, and when the armature arrived."""
    rng = np.random.default_rng(seed)
    coil = magnet(seed % 40, jammed)
    times = np.arange(-1, coil.record_s / poll_s - 1) + rng.uniform(0.1, 0.9)
    times = (times + rng.uniform(-1, 1, len(times)) * rng.choice((0, 0.02, 0.1))) * poll_s
    read_at = times.copy()
    if flaw in ("held", "scan"):
        period_s = poll_s * (rng.uniform(1, 6) if flaw == "held" else rng.uniform(0.1, 1))
        read_at -= (times + rng.uniform(0, period_s)) % period_s
    if flaw == "late":
        read_at -= poll_s * 0.8 * rng.random(len(times)) ** 4
    curve = coil.currents
    if flaw == "filter":
        weights = np.exp(-coil.times_s / rng.uniform(0.05, 0.3))
        lag = 1 - weights[1]
        curve = np.convolve(curve, lag * weights)[: len(curve)]
    amps = np.interp(read_at, coil.times_s, curve, left=0)
    if flaw == "ripple":
        hertz = rng.choice((50, 60, 100, 120)) * rng.uniform(0.97, 1.03)
        amps *= 1 + rng.uniform(0, 0.08) * np.sin(math.tau * (hertz * read_at + rng.random()))
    _, update = np.unique(read_at.round(7), return_inverse=True)
    sigma = rng.uniform(0.005, 0.03) if flaw == "noise" else 0.003
    amps += rng.normal(0, sigma, len(times))[update]
    at = rng.integers(1, len(times))
    if flaw == "spike":
        amps[at] += rng.choice((-1, 1)) * rng.choice((0.05, 0.1, 0.2, 1)) * rng.uniform(0.5, 1.5)
    if flaw == "zeros":
        amps[at : at + rng.integers(1, 4)] = 0
    if flaw == "boost":
        amps[-rng.integers(1, 4) :] *= 0.5
    amps = (amps * rng.uniform(0.55, 1.35)).round(3)
    return times.tolist(), amps.tolist(), coil.arrival_s


def false_dips(poll_s, flaw, seeds):
    """Count the jammed releases that show a dip, in the whole record or in a part of it."""
    count = 0
    for seed in seeds:
        times, amps, _ = record(seed, poll_s, flaw, jammed=True)
        ends = len(times), random.Random(seed).randrange(len(times))
        count += any(find_dip(times[:end], amps[:end], 1.0).dip for end in ends)
    return count


def found_and_timed(poll_s, flaw, seeds):
    """Count the releases that show a dip, and those of them whose bracket holds the arrival."""
    found = timed = 0
    for seed in seeds:
        times, amps, arrival_s = record(seed, poll_s, flaw, jammed=False)
        if dip := find_dip(times, amps, 1.0).dip:
            found += 1
            timed += dip.earliest_s - 0.002 <= arrival_s <= dip.latest_s + 0.002
    return found, timed


@pytest.mark.parametrize("flaw", FLAWS)
def test_a_jammed_armature_shows_no_dip(flaw):
    assert [false_dips(poll_s, flaw, range(60)) for poll_s in POLLS_S[1:]] == [0] * 5


@pytest.mark.parametrize(("poll_s", "least"), [(0.001, 95), (0.005, 95), (0.01, 90), (0.02, 65)])
def test_the_dip_is_found_and_brackets_the_arrival(poll_s, least):
    found, timed = found_and_timed(poll_s, "none", range(100))
    assert found >= least
    assert timed >= 0.95 * found


def rise(times, steps=(), tau_s=0.1):
    """Return an exponential rise that drops by each depth at its time, and goes on from there."""
    return [
        1 - math.exp(-t / tau_s) - sum(d * math.exp((at - t) / tau_s) for at, d in steps if t > at)
        for t in times
    ]


def test_a_rise_that_only_stalls_is_a_dip():
    times = [i * 0.02 for i in range(30)]
    amps = rise(times, [(0.07, 0.1)])
    assert amps == sorted(amps)
    dip = find_dip(times, amps, 1.0).dip
    assert (dip.earliest_s, dip.latest_s) == pytest.approx((0.06, 0.08))


def test_a_pull_in_in_two_steps_is_timed_by_the_last():
    times = [i * 0.005 for i in range(120)]
    dip = find_dip(times, rise(times, [(0.052, 0.2), (0.122, 0.15)]), 1.0).dip
    assert dip.earliest_s < 0.122 < dip.latest_s
    assert dip.depth_share == pytest.approx(0.15, abs=0.02)


def test_a_sag_of_the_supply_is_no_dip_but_a_late_pull_in_is():
    times = [i * 0.01 for i in range(100)]
    assert find_dip(times, rise(times, [(0.505, 0.12)]), 1.0).dip is None
    assert find_dip(times, rise(times, [(0.505, 0.3)]), 1.0).dip.earliest_s == pytest.approx(0.5)


def test_a_clean_record_tells_how_deep_a_dip_it_would_have_shown():
    times = [i * 0.01 for i in range(70)]
    dip, visible = find_dip(times, rise(times), 1.0)
    assert dip is None
    assert visible < 0.15
    for at_s in np.arange(0.045, 0.16, 0.007):
        assert find_dip(times, rise(times, [(at_s, visible)]), 1.0).dip


@pytest.mark.parametrize("poll_s", [0.001, 0.005, 0.01])
def test_a_rise_sags_by_about_the_depth_of_its_dip_and_a_smooth_one_not_at_all(poll_s):
    times = list(np.arange(0, 0.7, poll_s))
    assert deepest_sag_share(times, rise(times), 1.0) == pytest.approx(0, abs=1e-9)
    for depth in (0.06, 0.1, 0.25):
        sag = deepest_sag_share(times, rise(times, [(0.0655, depth)]), 1.0)
        assert 2 / 3 * depth < sag < 1.1 * depth


@pytest.mark.parametrize(("poll_s", "flaw"), [(0.1, "none"), (0.05, "held"), (0.01, "filter")])
def test_a_coarse_held_or_smoothed_record_proves_nothing(poll_s, flaw):
    for seed in range(40):
        times, amps, _ = record(seed, poll_s, flaw, jammed=True)
        assert find_dip(times, amps, 1.0).smallest_visible_share == math.inf


def test_a_short_flat_or_absurd_record_proves_nothing():
    times = [i * 0.005 for i in range(20)]
    nothing = DipSearch(None, math.inf)
    assert find_dip([], [], 1.0) == nothing
    assert find_dip(times, rise(times), 1.0) == nothing
    assert find_dip(times, rise(times), 0.0) == nothing
    assert find_dip([0.0] * 20, rise(times), 1.0) == nothing
    for value in (0.0, 1.0, math.nan, math.inf):
        assert find_dip(times, [value] * 20, 1.0) == nothing


if __name__ == "__main__":
    print("Of 1,000 simulated releases: found / timed right / false dips when jammed")
    print(" " * 7 + "".join(f"{poll_s * 1000:12.0f} ms" for poll_s in POLLS_S))
    for flaw in FLAWS:
        seeds = range(1000, 2000)
        cells = [(*found_and_timed(p, flaw, seeds), false_dips(p, flaw, seeds)) for p in POLLS_S]
        print(f"{flaw:7}" + "".join("/".join(map(str, cell)).rjust(15) for cell in cells))
