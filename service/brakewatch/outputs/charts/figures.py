"""Draw whole charts with their captions: values over time, and the signals around one moment."""

from collections.abc import Sequence
from importlib.resources import files

from markupsafe import Markup

from brakewatch import wording
from brakewatch.outputs.charts.axes import Axis, Tick, date_axis, elapsed_axis, value_axis
from brakewatch.outputs.charts.plot import Limit, Mark, Series, key, known, plot
from brakewatch_models.events import Waveform
from brakewatch_models.signals import BOOLEAN_SIGNALS, FIELD_INDEX, SIGNAL_TABLE, Signal

STYLESHEET = Markup(files(__package__).joinpath("charts.css").read_text(encoding="utf-8"))

# The signals that change during a stop: the speed first, and those that are on or off last.
_SIGNAL_HEADINGS = {
    signal: f"{row.label}, {row.unit}" if row.unit else row.label
    for signal, row in sorted(
        SIGNAL_TABLE.items(), key=lambda item: (item[0] is not Signal.SPEED, item[1].type)
    )
    if row.fast or signal is Signal.COIL_VOLTAGE
}
_ON_OFF = Axis(0, 1, (Tick(0, "off"), Tick(1, "on")))


def time_chart(
    title: str,
    series: Sequence[Series],
    *,
    limits: Sequence[Limit] = (),
    marks: Sequence[Mark] = (),
    dates: bool = True,
    span_s: tuple[float, float] | None = None,
    include: Sequence[float] = (0.0,),
    height_px: int = 150,
) -> Markup:
    """Return a chart of values over time, or empty markup if no value is known.

    The title should carry the unit. Times are Unix times, or elapsed seconds without `dates`. The
    vertical axis also covers the values in `include`, and the horizontal one `span_s`.
    """
    series = [one for one in series if any(known(value) for _, value in one.points)]
    if not series:
        return Markup()
    times_s = [time_s for one in series for time_s, _ in one.points] + list(span_s or ())
    values = _values(series)
    covered = [*values, *include, *(limit.value for limit in limits)]
    x = (date_axis if dates else elapsed_axis)(min(times_s), max(times_s))
    y = value_axis(min(covered), max(covered))
    drawing = plot(
        _summary(title, values), x, y, series, height_px=height_px, limits=limits, marks=marks
    )
    legend = Markup().join(key(one) for one in series if len(series) > 1)
    return _figure(title, legend, drawing)


def waveform_chart(waveform: Waveform, title: str = "") -> Markup:
    """Return a chart with a plot for each signal read, timed from the waveform's origin."""
    samples = waveform.samples
    times_s = [sample.time_s - waveform.origin_s for sample in samples]
    traces = {
        signal: list(zip(times_s, (sample[FIELD_INDEX[signal]] for sample in samples), strict=True))
        for signal in _SIGNAL_HEADINGS
        if any(known(sample[FIELD_INDEX[signal]]) for sample in samples)
    }
    if not traces:
        return Markup()
    x = elapsed_axis(min(times_s), max(times_s))
    drawings = []
    for number, (signal, points) in enumerate(traces.items(), start=1):
        heading, boolean = _SIGNAL_HEADINGS[signal], signal in BOOLEAN_SIGNALS
        series = [Series(heading, points, "steps" if boolean else "line")]
        values = _values(series)
        drawings.append(
            plot(
                _summary(heading, values),
                x,
                _ON_OFF if boolean else value_axis(min(0, *values), max(0, *values), steps=2),
                series,
                height_px=18 if boolean else 104 if signal is Signal.SPEED else 56,
                marks=[Mark("", 0.0)],
                heading=heading,
                label_x=number == len(traces),
            )
        )
    return _figure(title, Markup(), Markup().join(drawings))


def _values(series: Sequence[Series]) -> list[float]:
    return [
        float(value or 0)
        for one in series
        for _, value in (*one.points, *one.lower)
        if known(value)
    ]


def _summary(title: str, values: Sequence[float]) -> str:
    return f"{title}: between {wording.figure(min(values))} and {wording.figure(max(values))}"


def _figure(title: str, legend: Markup, drawing: Markup) -> Markup:
    caption = Markup("<figcaption><b>{}</b>{}</figcaption>").format(title, legend) if title else ""
    return Markup('<figure class="chart">{}{}</figure>').format(caption, drawing)
