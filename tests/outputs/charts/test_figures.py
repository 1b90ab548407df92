import math
import re
from itertools import pairwise
from xml.etree import ElementTree

from hypothesis import given
from hypothesis import strategies as st

from brakewatch.outputs.charts.axes import date_axis, elapsed_axis, value_axis
from brakewatch.outputs.charts.figures import time_chart, waveform_chart
from brakewatch.outputs.charts.plot import Limit, Mark, Series
from brakewatch_models.events import Waveform
from brakewatch_models.signals import Sample

VALUES = st.floats(-1e12, 1e12)


def paths(chart):
    return [path.get("d") for path in ElementTree.fromstring(chart).findall("svg/svg/path")]


def corners(path):
    return [(float(x), float(y)) for x, y in re.findall(r"[ML](\S+) (-?\d+)", path)]


def test_points_lie_where_the_axes_say():
    chart = time_chart("Duty", [Series("", [(0, 0), (5, 100), (10, 25)])], dates=False)
    assert corners(*paths(chart)) == [(0, 1000), (500, 0), (1000, 750)]
    assert {"0", "100", "0 s", "10 s"} <= set(ElementTree.fromstring(chart).itertext())


def test_every_label_stays_text():
    label = '<script>"&'
    series = [Series(label, [(0, 1), (9, 2)])] * 2
    chart = time_chart(label, series, limits=[Limit(label, 1)], marks=[Mark(label, 4)])
    figure = ElementTree.fromstring(chart)
    assert not list(figure.iter("script"))
    assert "".join(figure.itertext()).count(label) == 6
    assert figure.find("svg").get("aria-label").startswith(label)


def test_an_unknown_value_breaks_the_line_and_is_not_drawn_as_zero():
    points = [(0, 4), (1, 4), (2, None), (3, math.nan), (4, 4), (5, 4)]
    (path,) = paths(time_chart("", [Series("", points)]))
    assert path.count("M") == 2
    assert {y for _, y in corners(path)} == {0}


def test_with_nothing_known_there_is_no_chart():
    assert time_chart("Torque", [Series("", [(0, None)]), Series("", [])]) == ""
    assert waveform_chart(Waveform(0, ())) == ""


def test_a_long_series_is_thinned_and_keeps_its_one_peak():
    points = [(second, 100 if second == 31_337 else 0) for second in range(50_000)]
    chart = time_chart("", [Series("", points)], dates=False)
    assert len(chart) < 20_000
    assert (626.8, 0) in corners(*paths(chart))


def test_crowded_marks_keep_the_latest_label():
    marks = [Mark("first", 98), Mark("second", 99), Mark("outside", 200)]
    figure = ElementTree.fromstring(time_chart("", [Series("", [(0, 1), (100, 1)])], marks=marks))
    assert {text.text for text in figure.iter("text")} & {"first", "second", "outside"} == {
        "second"
    }
    assert {title.text for title in figure.iter("title")} == {"first", "second"}


def test_a_waveform_has_a_plot_for_each_signal_that_was_read():
    samples = (Sample(99.5, None, 1800, True, True), Sample(100.5, None, 0, False, False))
    figure = ElementTree.fromstring(waveform_chart(Waveform(100, samples)))
    assert [plot.get("aria-label") for plot in figure.findall("svg")] == [
        "Speed, rpm: between 0 and 1,800",
        "Command: between 0 and 1",
        "Switch: between 0 and 1",
    ]
    assert figure.find("svg/line[@class='mark']").get("x1") == "50.00%"


@given(VALUES, VALUES)
def test_a_value_axis_covers_its_values_with_a_few_distinct_labels(one, other):
    axis = value_axis(min(one, other), max(one, other))
    assert -0.011 <= axis.share(one) <= 1.011
    assert 2 <= len({tick.label for tick in axis.ticks}) == len(axis.ticks) <= 6


@given(st.sampled_from([date_axis, elapsed_axis]), st.floats(0, 4e9), st.floats(-3, 9.5))
def test_a_time_axis_has_a_few_ticks_in_order_for_any_span(make, start_s, decades):
    axis = make(start_s, start_s + 10**decades)
    shares = [axis.share(tick.value) for tick in axis.ticks]
    assert 1 <= len(shares) <= 7
    assert all(one < other for one, other in pairwise([-0.01, *shares, 1.01]))
