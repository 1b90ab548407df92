from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from brakewatch.typed_numbers import parse_number, parse_time, parse_work_values
from brakewatch_models.commands import WORK_VALUES
from brakewatch_models.errors import InputError


@pytest.mark.parametrize(
    ("text", "unit", "number"),
    [
        ("20 MJ", "J", 20e6),
        ("0,5mj", "J", 5e5),
        ("1.250 kJ", "J", 1250),
        ("20 000", "J", 20e3),
        ("20,000,000", "J", 20e6),
        ("2e7", "J", 20e6),
        ("450 µm", "mm", 0.45),
        ("0,450", "mm", 0.45),
        ("1.2 kNm", "N·m", 1200),
        ("50 %", "", 0.5),
    ],
)
def test_numbers_as_people_type_them(text, unit, number):
    assert parse_number(text, "x", unit) == number


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("20,000", "Write 20000 for thousands, or else 20[.]$"),
        ("20.000", "ambiguous"),
        ("20 mJ", "does not fit"),
        ("20 kWh", "Use J, kJ, MJ, GJ"),
        ("1e999", "not a number"),
        ("1,2.3", "not a number"),
    ],
)
def test_an_energy_that_is_in_doubt_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        parse_number(text, "--energy-j", "J")


def test_a_day_alone_is_whole_and_an_offset_wins_over_the_zone():
    start_s = datetime(2026, 3, 29, tzinfo=UTC).timestamp()
    assert parse_time("2026-03-29", "x", zone=UTC) == start_s
    assert parse_time("2026-03-29", "x", is_end=True, zone=UTC) == pytest.approx(
        start_s + 86400, abs=0.01
    )
    assert parse_time("2026-03-29T02:00+02:00", "x", zone=UTC) == start_s


@given(
    st.sampled_from(sorted({name for names in WORK_VALUES.values() for name in names})),
    st.text("0123456789.,-+eE :TZMJ%٣²\0"),
)
def test_any_text_gives_a_value_or_a_refusal_that_names_the_field(field, text):
    try:
        outcome = list(parse_work_values({field: text}, {}))
    except InputError as error:
        outcome = [str(error).partition(":")[0]]
    assert outcome == [field] * bool(text.strip())
