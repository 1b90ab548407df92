"""Turn tracks into the samples that a poll of the PLC would have given."""

import heapq
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from operator import itemgetter
from typing import Any

import numpy as np

from brakewatch.config.replay import Column
from brakewatch.sources.recordings.numbers import EMPTY
from brakewatch.sources.recordings.survey import Survey
from brakewatch.sources.recordings.tracks import Block
from brakewatch_models.signals import BOOLEAN_SIGNALS, FIELD_INDEX, SIGNAL_TABLE, Sample, Signal

# A stop is evaluated by these, so the slowest of them sets the pace.
# A direction holds for a whole trip, so it may be logged rarely.
QUICK_SIGNALS = frozenset(
    signal for signal, row in SIGNAL_TABLE.items() if row.fast and row.essential
) - {Signal.REVERSE}
SAME_SCAN_S = 0.005
_EXACT_UP_TO_S = 1e6  # a date's large number leaves noise in a duration, which is rounded off
_DENSE_S = 3.0
_MINUTE_S = 60.0  # often enough for the ten minutes that the slowest rule looks back
_STALE_AFTER_STEPS = 5
_FLAGS = itemgetter(*(FIELD_INDEX[signal] for signal in BOOLEAN_SIGNALS))


def track_samples(
    found: Survey, columns: Mapping[Signal, Column], origin_s: float, held: bool
) -> Iterator[Sample]:
    """Return one track's rows as scaled samples, with the times counted from `origin_s`."""
    return chain.from_iterable(_blocks_as_samples(found, columns, origin_s, held))


def _blocks_as_samples(
    found: Survey, columns: Mapping[Signal, Column], origin_s: float, held: bool
) -> Iterator[Iterable[Sample]]:
    signals = found.track.signals
    blocks = found.track.blocks()
    holding = [at for at in range(len(signals)) if held or found.is_sparse(at)]
    if holding := [at for at in holding if found.values[at].empty]:
        blocks = _filled(blocks, holding)
    for block in _last_of_each_time(blocks) if found.repeats else blocks:
        fields: list[Iterable[Any]] = [repeat(None)] * len(Sample._fields)
        times_s = block.times - origin_s
        fields[0] = (times_s.round(6) if abs(origin_s) > _EXACT_UP_TO_S else times_s).tolist()
        for signal, raws in zip(signals, block.values, strict=True):
            fields[FIELD_INDEX[signal]] = columns[signal].convert_all(signal, raws)
        yield map(tuple.__new__, repeat(Sample), zip(*fields, strict=False))


def _filled(blocks: Iterator[Block], holding: list[int]) -> Iterator[Block]:
    last = dict.fromkeys(holding, EMPTY)
    for block in blocks:
        values = block.values.copy()
        for at in holding:
            column = np.append(last[at], values[at])
            last_filled = np.maximum.accumulate(np.arange(len(column)) * (column != EMPTY))
            values[at] = column[last_filled[1:]]
            last[at] = values[at][-1]
        yield block._replace(values=values)


def _last_of_each_time(blocks: Iterator[Block]) -> Iterator[Block]:
    block = next(blocks)
    for following in chain(blocks, [None]):
        later = np.append(block.times[1:], following.times[0] if following else math.inf)
        yield block.picked(block.times != later)
        block = following or block


def merged(
    surveys: Sequence[Survey],
    streams: Sequence[Iterator[Sample]],
    pace: int,
    period_s: float,
    held: bool,
) -> Iterator[Sample]:
    """Yield a sample at each reading of the track `pace`, with the others' latest values.

    Sampling at every track's times would show a slower speed as steps, and so as a brake that
    fails to slow the shaft.
    """
    places = [[FIELD_INDEX[signal] for signal in found.track.signals] for found in surveys]
    lasts_s = [
        math.inf if held else _STALE_AFTER_STEPS * max(found.usual_step_s or math.inf, period_s)
        for found in surveys
    ]
    fields: list[Any] = list(Sample(0))
    expiries_s = [math.inf] * len(surveys)
    streams = [
        stream if QUICK_SIGNALS.intersection(found.track.signals) else _known_from_the_start(stream)
        for found, stream in zip(surveys, streams, strict=True)
    ]
    waiting = set(range(len(surveys)))
    due_s = -math.inf  # until then, the next reading of `pace` may still come
    unsent_s = None
    for time_s, scan in _scans(streams, min(SAME_SCAN_S, period_s / 4)):
        if held and unsent_s is not None and time_s >= due_s:
            yield Sample(unsent_s, *fields[1:])
        for track, sample in scan.items():
            for place in places[track]:
                fields[place] = sample[place]
            expiries_s[track] = time_s + lasts_s[track]
        for track, expiry_s in enumerate(expiries_s):
            if expiry_s < time_s:
                for place in places[track]:
                    fields[place] = None
        if waiting := waiting - scan.keys():
            continue
        unsent_s = time_s
        if pace in scan or time_s >= due_s:
            sent_s, unsent_s = scan[pace].time_s if pace in scan else time_s, None
            due_s = sent_s + period_s * (0.5 if held and pace not in scan else 1.5)
            yield Sample(sent_s, *fields[1:])
    if held and unsent_s is not None:
        yield Sample(unsent_s, *fields[1:])


def _known_from_the_start(stream: Iterator[Sample]) -> Iterator[Sample]:
    """Return the stream with its first value repeated at time 0.

    A slow signal such as the ambient temperature may be logged first some time in.
    """
    first = next(stream)
    return chain([first._replace(time_s=0.0)] if first.time_s > 0 else [], [first], stream)


def _scans(
    streams: Sequence[Iterator[Sample]], window_s: float
) -> Iterator[tuple[float, dict[int, Sample]]]:
    """Yield the readings that were taken together, though their stamps may differ a little."""
    numbered = [zip(stream, repeat(track)) for track, stream in enumerate(streams)]
    scan: dict[int, Sample] = {}
    start_s = 0.0
    for sample, track in heapq.merge(*numbered, key=lambda reading: reading[0][0]):
        if scan and (track in scan or sample.time_s > start_s + window_s):
            yield start_s, scan
            scan = {}
        if not scan:
            start_s = sample.time_s
        scan[track] = sample
    yield start_s, scan


def with_held_values(samples: Iterator[Sample], period_s: float) -> Iterator[Sample]:
    """Repeat each sample until the next: at every poll after an edge, then ever more rarely.

    The last repeat is one poll before the next sample, which so keeps its time resolution.
    """
    last = next(samples)
    yield last
    dense_until_s = _DENSE_S
    for sample in samples:
        time_s, values = last.time_s, last[1:]
        final_s = sample.time_s - period_s
        while time_s < final_s - period_s / 2:
            quiet_s = time_s - max(last.time_s, dense_until_s)
            time_s += max(period_s, min(quiet_s / 2, _MINUTE_S), quiet_s / 10)
            time_s = final_s if time_s > final_s - period_s / 2 else time_s
            yield Sample(time_s, *values)
        if _FLAGS(sample) != _FLAGS(last) or sample.count(None) != last.count(None):
            dense_until_s = sample.time_s + _DENSE_S
        yield sample
        last = sample
