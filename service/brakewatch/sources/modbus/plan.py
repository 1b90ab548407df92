"""Turn the wanted addresses into few requests, with no I/O and no clock."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from brakewatch.config.modbus_source import BIT_TABLES, ModbusSignal

BITS_PER_REGISTER = 16


class Span(NamedTuple):
    """A span is a run of adjacent addresses of one unit: those of a signal, or of a request."""

    unit: int
    table: str
    start: int
    end: int  # the first address that is not included

    def __str__(self) -> str:
        last = f"-{self.end - 1}" if self.length > 1 else ""
        return f"unit {self.unit} {self.table}:{self.start}{last}"

    @property
    def length(self) -> int:
        """Return the number of registers or bits."""
        return self.end - self.start

    @property
    def reply_bytes(self) -> int:
        """Return how many bytes of data the reply to a read of this span holds."""
        return (self.length + 7) // 8 if self.table in BIT_TABLES else 2 * self.length

    def covers(self, other: "Span") -> bool:
        """Return whether the other span lies wholly in this one, in the same unit and table."""
        return self.start <= other.start and other.end <= self.end and self[:2] == other[:2]


def span_of(wire: ModbusSignal, default_unit: int) -> Span:
    """Return the addresses that a signal occupies, in `default_unit` if it names no unit."""
    unit = default_unit if wire.unit is None else wire.unit
    return Span(unit, wire.table, wire.start, wire.start + wire.width)


def plan_requests(
    wanted: Iterable[Span],
    max_registers: int,
    max_gap: int,
    refused: Collection[Span] = (),
    owners: Mapping[Span, object] | None = None,
) -> dict[Span, Span]:
    """Return the request that reads each wanted span, in the order of sending.

    No request covers a read that the unit has refused. A span that does so itself gets none.
    Where a request is full, neighbours of one owner move on to the next together.
    """
    plan: dict[Span, Span] = {}
    for (unit, table), spans in groupby(sorted(set(wanted)), key=lambda span: span[:2]):
        avoided = [read for read in refused if read[:2] == (unit, table)]
        avoided.sort(key=lambda read: (read.length, read))
        readable = [span for span in spans if not any(map(span.covers, avoided))]
        factor = BITS_PER_REGISTER if table in BIT_TABLES else 1
        for neighbours in _merge(readable, max_registers * factor, max_gap * factor, owners or {}):
            for part in _split(neighbours, avoided):
                plan.update(dict.fromkeys(part, _hull(part)))
    return plan


def _hull(spans: Sequence[Span]) -> Span:
    return spans[0]._replace(end=max(span.end for span in spans))


def _merge(
    spans: Sequence[Span], max_length: int, max_gap: int, owners: Mapping[Span, object]
) -> list[list[Span]]:
    runs: list[list[Span]] = []
    end = 0
    for span in spans:
        if runs and span.start - end <= max_gap and span.end - runs[-1][0].start <= max_length:
            runs[-1].append(span)
            end = max(end, span.end)
        else:
            is_full = runs and span.start - end <= max_gap
            runs.append(
                [*(_take_same_owner(runs[-1], span, max_length, owners) if is_full else ()), span]
            )
            end = max(member.end for member in runs[-1])
    return runs


def _take_same_owner(
    run: list[Span], span: Span, max_length: int, owners: Mapping[Span, object]
) -> list[Span]:
    """Remove and return the spans at the run's end that have this span's owner, if all fit."""
    owner, keep = owners.get(span), len(run)
    while keep and owner is not None and owners.get(run[keep - 1]) == owner:
        keep -= 1
    if not keep or keep == len(run) or span.end - run[keep].start > max_length:
        return []
    taken, run[keep:] = run[keep:], []
    return taken


def _split(spans: Sequence[Span], avoided: Sequence[Span]) -> Iterator[Sequence[Span]]:
    """Yield the spans in parts, none of which covers a refused read.

    Each cut goes through the middle of the shortest refused read, so that refusals bisect to the
    hole.
    """
    inside = list(filter(_hull(spans).covers, avoided))
    if not inside:
        yield spans
        return
    starts = [span.start for span in spans]
    middle = (bisect_left(starts, inside[0].start) + bisect_left(starts, inside[0].end)) // 2
    cut = min(max(middle, 1), len(spans) - 1)
    yield from _split(spans[:cut], inside)
    yield from _split(spans[cut:], inside)
