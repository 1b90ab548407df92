"""Draw one plot as SVG.

Text is placed by percentages and lines are stretched, so a plot fills any width while its text
keeps its size. Nothing has a style attribute, which a strict content policy would refuse.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from markupsafe import Markup, escape

from brakewatch.outputs.charts.axes import Axis

COLUMNS = 400  # more points than this are thinned to each column's extremes
_TOP_PX = 22
_LABELS_PX = 22
_MARK_LABEL_SHARE = 0.2  # of the width; closer marks keep their line and lose their label

Point = tuple[float, float | None]  # None breaks the line: nothing is known there


class Series(NamedTuple):
    """A series is a labelled sequence of points, drawn in one style."""

    label: str
    points: Sequence[Point]  # in order of time
    style: Literal["line", "faint", "dashed", "steps", "dots", "squares", "stems", "band"] = "line"
    lower: Sequence[Point] = ()  # a band's other edge, which is known wherever `points` is


class Limit(NamedTuple):
    """A limit is drawn as a labelled horizontal line."""

    label: str
    value: float


class Mark(NamedTuple):
    """A mark is drawn as a labelled vertical line at one time."""

    label: str
    time_s: float


def plot(
    description: str,
    x: Axis,
    y: Axis,
    series: Sequence[Series],
    *,
    height_px: int,
    limits: Sequence[Limit] = (),
    marks: Sequence[Mark] = (),
    heading: str = "",
    label_x: bool = True,
) -> Markup:
    """Return the SVG of the series on these axes. `description` is for screen readers."""
    bottom_px = _TOP_PX + height_px

    def level(value: float, kind: str) -> tuple[str, str]:
        at = f"{bottom_px - y.share(value) * height_px:.1f}"
        return f'<line class="{kind}" x2="100%" y1="{at}" y2="{at}"/>', at

    parts = []
    for tick in y.ticks:
        line, at = level(tick.value, "grid")
        parts.append(f'{line}<text x="-7" y="{at}" dy="4" text-anchor="end">{tick.label}</text>')
    for tick in x.ticks:
        at = f"{x.share(tick.value):.2%}"
        parts.append(f'<line class="grid" x1="{at}" x2="{at}" y1="{_TOP_PX}" y2="{bottom_px}"/>')
        if label_x:
            anchor = "end" if x.share(tick.value) > 0.96 else "middle"
            parts.append(
                f'<text x="{at}" y="{bottom_px + 17}" text-anchor="{anchor}">{tick.label}</text>'
            )
    parts.extend(_marks(marks, x, bottom_px))
    first = next((value or 0 for _, value in series[0].points if known(value)), y.low)
    for limit in limits:
        line, at = level(limit.value, "limit")
        # Away from where the series starts, and from the labels above and below the plot.
        share = y.share(limit.value)
        shift_px = 13 if share > 0.9 or (share > 0.12 and first > limit.value) else -4
        label = escape(limit.label)
        parts.append(f'{line}<text class="over" x="5" y="{at}" dy="{shift_px}">{label}</text>')
    parts.append(
        f'<svg y="{_TOP_PX}" height="{height_px}" viewBox="0 0 1000 1000"'
        ' preserveAspectRatio="none" overflow="visible">'
    )
    parts.extend(f'<path class="{one.style}" d="{_path(one, x, y)}"/>' for one in series)
    parts.append("</svg>")
    if heading:
        parts.append(f'<text class="heading" y="{_TOP_PX - 8}">{escape(heading)}</text>')
    total_px = bottom_px + (_LABELS_PX if label_x else 6)
    return Markup(
        f'<svg class="plot" role="img" aria-label="{escape(description)}" height="{total_px}">'
        f"{''.join(parts)}</svg>"
    )


def key(series: Series) -> Markup:
    """Return a legend entry: a sample of the series' stroke, and its label."""
    shapes = {"dots": "M11 6h0", "squares": "M11 6h0", "stems": "M11 0v12", "band": "M1 1h20v10H1z"}
    shape = shapes.get(series.style, "M1 6h20")
    return Markup(
        '<span><svg width="22" height="12" aria-hidden="true"><path class="{}" d="{}"/></svg>'
        " {}</span>"
    ).format(series.style, shape, series.label)


def known(value: float | None) -> bool:
    """Return whether a value can be drawn, which None, NaN and infinity cannot."""
    return value is not None and math.isfinite(value)


def _marks(marks: Sequence[Mark], x: Axis, bottom_px: int) -> Iterator[str]:
    """Yield the marks' SVG from right to left, so that the latest keep their labels."""
    labelled = drawn = math.inf
    for mark in sorted(marks, key=lambda mark: -mark.time_s):
        share = x.share(mark.time_s)
        if not 0 <= share <= 1 or drawn - share < 1 / COLUMNS:
            continue
        drawn, at, label = share, f"{share:.2%}", escape(mark.label)
        yield (
            f'<line class="mark" x1="{at}" x2="{at}" y1="{_TOP_PX - 3}" y2="{bottom_px}">'
            + (f"<title>{label}</title></line>" if label else "</line>")
        )
        if label and labelled - share >= _MARK_LABEL_SHARE:
            labelled = share
            anchor = "end" if share > 0.94 else "start" if share < 0.04 else "middle"
            yield f'<text x="{at}" y="{_TOP_PX - 7}" text-anchor="{anchor}">{label}</text>'


def _path(series: Series, x: Axis, y: Axis) -> str:
    if series.style == "band":
        return "".join(map(_band, _runs(series.points, x, y), _runs(series.lower, x, y)))
    commands = []
    for run in _runs(series.points, x, y):
        if series.style in ("dots", "squares"):
            commands += [f"M{left:.1f} {top:.0f}h0" for left, top in run]
        elif series.style == "stems":
            commands += [
                f"M{left:.1f} {top:.0f}V{1000 * (1 - y.share(0)):.0f}" for left, top in run
            ]
        else:
            onward = "H{:.1f}V{:.0f}" if series.style == "steps" else "L{:.1f} {:.0f}"
            commands.append("M{:.1f} {:.0f}h0".format(*run[0]))
            commands += [onward.format(*point) for point in run[1:]]
    return "".join(commands)


def _band(upper: list[tuple[float, float]], lower: list[tuple[float, float]]) -> str:
    """Return a closed outline that goes in steps along the upper edge and back along the lower."""
    start = "M{:.1f} {:.0f}".format(*upper[0])
    onward = "".join(f"H{left:.1f}V{top:.0f}" for left, top in upper[1:])
    back = "".join(f"V{top:.0f}H{left:.1f}" for left, top in reversed(lower))
    return f"{start}{onward}{back}z"


def _runs(points: Sequence[Point], x: Axis, y: Axis) -> Iterator[list[tuple[float, float]]]:
    """Yield each unbroken stretch in the plot's own units, thinned so that no peak is lost."""
    for is_known, stretch in groupby(points, lambda point: known(point[1])):
        if not is_known:
            continue
        placed = [(1000 * x.share(at), 1000 * (1 - y.share(value or 0))) for at, value in stretch]
        if len(points) <= COLUMNS:
            yield placed
            continue
        thinned = []
        for _, grouped in groupby(placed, lambda point: int(point[0] * COLUMNS / 1000)):
            column = list(grouped)
            by_height = sorted(range(len(column)), key=[top for _, top in column].__getitem__)
            thinned += [column[n] for n in sorted({by_height[0], by_height[-1], len(column) - 1})]
        yield thinned
