import math
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from brakewatch import entry_wording, wording
from brakewatch_models.alarms import Health
from brakewatch_models.events import Method, ServiceEntry, Totals, Work
from brakewatch_models.status import DueAction, Forecast

NEW_YEAR_2026_S = 1_767_225_600


@pytest.mark.parametrize(
    ("word", "value", "text"),
    [
        (wording.energy, 0, "0 J"),
        (wording.energy, 0.4812, "0.481 J"),
        (wording.energy, 595.3, "595 J"),
        (wording.energy, 999.6, "1 kJ"),
        (wording.energy, 25_361, "25.4 kJ"),
        (wording.energy, 9e7, "90 MJ"),
        (wording.energy, 4.2e12, "4,200 GJ"),
        (wording.figure, 1800, "1,800"),
        (wording.figure, -0.0, "0"),
        (wording.figure, -1e-30, "0"),
        (wording.figure, 0.000123456, "0.000123"),
        (wording.percent, 0, "0%"),
        (wording.percent, 1e-6, "<0.1%"),
        (wording.percent, 0.0049, "0.4%"),
        (wording.percent, 0.2, "20%"),
        (wording.percent, 0.99999, "99.9%"),
        (wording.percent, 1, "100%"),
        (wording.percent, 1.0001, "100.1%"),
        (wording.duration, 0, "0 s"),
        (wording.duration, 0.045, "45 ms"),
        (wording.duration, 0.387, "387 ms"),
        (wording.duration, 2.5, "2.5 s"),
        (wording.duration, 59.7, "1 min"),
        (wording.duration, 200, "3 min 20 s"),
        (wording.duration, 3599.9, "1 h"),
        (wording.duration, 86_399, "1 d"),
        (wording.duration, 12 * 86_400 + 4 * 3600, "12 d 4 h"),
        (wording.duration, 400 * 86_400, "400 d"),
        (wording.duration, 3652.5 * 86_400, "10 years"),
        (wording.millimetres, 0.5, "0.50 mm"),
        (wording.count, 87_209, "87,209"),
    ],
)
def test_figures(word, value, text):
    assert word(value) == text


@pytest.mark.parametrize(
    "word",
    [
        wording.energy,
        wording.figure,
        wording.percent,
        wording.duration,
        wording.millimetres,
        wording.count,
        wording.local_date,
        wording.local_time,
    ],
)
def test_what_is_not_known_never_reads_as_zero(word):
    assert word(None) == "unknown"


@given(st.floats(1e-6, 1e15))
def test_a_figure_reads_back_within_its_digits(value):
    assert math.isclose(float(wording.figure(value).replace(",", "")), value, rel_tol=0.005)


@given(st.floats(0, 2))
def test_only_a_limit_reads_as_that_limit(ratio):
    text = wording.percent(ratio)
    assert (text in ("0%", "0.0%")) == (ratio == 0)
    assert (text in ("100%", "100.0%")) == (ratio == 1)


def test_nouns_follow_their_number():
    assert [wording.count(n, "stop") for n in (0, 1, 2)] == ["0 stops", "1 stop", "2 stops"]


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the time zone cannot be set here")
def test_times_are_local_and_follow_daylight_saving(monkeypatch):
    winter_s, summer_s = 1_767_310_200, 1_782_948_600  # 23:30 UTC on 1 January and 1 July 2026
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        texts = [(wording.local_time(s), wording.time_zone(s)) for s in (winter_s, summer_s)]
    time.tzset()
    assert texts == [("2026-01-02 00:30:00", "UTC+01:00"), ("2026-07-02 01:30:00", "UTC+02:00")]


@pytest.mark.parametrize(
    ("forecast", "text"),
    [
        (Forecast(), "unknown"),
        (Forecast(DueAction.REPLACE, 0.5), "Replace, date unknown"),
        (Forecast(DueAction.REPLACE, 0.5, due_date="2031-04-02"), "Replace in 4 to 6 years"),
        (Forecast(DueAction.ADJUST_GAP, 0.0, due_date="2026-01-01"), "Adjust air gap now"),
        (Forecast(DueAction.ADJUST_GAP, needs_reading=True), "Measure air gap"),
    ],
)
def test_next_action(forecast, text):
    assert wording.next_action(forecast, NEW_YEAR_2026_S) == text


@pytest.mark.parametrize(
    ("due_date", "text"),
    [
        ("2025-12-01", "within a day"),
        ("2026-01-02", "within a day"),
        ("2026-01-03", "in 1 to 2 days"),
        ("2026-01-11", "in 8 to 12 days"),
        ("2026-01-29", "in 3 to 5 weeks"),
        ("2026-03-17", "in Mar to Apr 2026"),
        ("2027-01-01", "in Oct 2026 to Mar 2027"),
        ("2029-01-01", "in 2 to 4 years"),
        ("2091-08-31", "in more than 10 years"),
        ("9999-12-31", "in more than 10 years"),
    ],
)
def test_a_due_date_is_as_vague_as_it_is_far(due_date, text):
    assert wording.due(due_date, NEW_YEAR_2026_S) == text


def test_stops_left_are_rounded_down():
    texts = [wording.stops_left(stops) for stops in (0, 1, 99, 158, 119_970)]
    assert texts[0] == "0 stops"
    assert texts[1:] == ["about 1 stop", "about 99 stops", "about 150 stops", "about 110,000 stops"]


def test_names_sort_by_their_numbers():
    names = ["2", "10", "hoist", "Hoist1", "hoist02", "hoist2", "hoist10", "hoist10a", "winch²"]
    assert sorted(set(names), key=wording.natural_order) == names


@pytest.mark.parametrize(
    ("work", "figures", "text"),
    [
        (Work.MEASURED, {"gap_mm": 0.45}, "Measured: air gap 0.45 mm"),
        (
            Work.ADJUSTED,
            {"gap_mm": 0.3, "rotor_mm": 11},
            "Adjusted: air gap 0.30 mm, rotor 11.00 mm",
        ),
        (Work.REPLACED, {}, "Replaced"),
        (Work.USED, {"energy_j": 2e6}, "Already used: 2 MJ"),
        (Work.UNDO, {"undoes": 3}, "Undid entry 3"),
        (Work.CONFIRMED, {}, "Confirmed as the same brake, now SAB-60"),
    ],
)
def test_service_entries(work, figures, text):
    entry = ServiceEntry(4, 0.0, work, "tech", "", Totals(), 0.0, "SAB-60", **figures)
    assert entry_wording.describe(entry) == text


def test_every_kind_has_its_words():
    assert set(wording.HEALTH) == set(Health)
    assert set(wording.METHODS) == set(Method)
    assert set(wording.DUE_ACTIONS) == set(DueAction)
