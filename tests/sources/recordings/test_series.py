"""Rows of several machines are not merged, and a pause in a cyclic log stays a pause."""

import pytest

TIMES_S = [n / 10 for n in range(30)]


def long_table(column, cell_of, sources=("a", "b")):
    rows = (
        f"{time_s},{tag},{int(source == 'a')},{cell_of(source, n)}"
        for n, time_s in enumerate(TIMES_S)
        for source in sources
        for tag in ("command", "speed")
    )
    return "\n".join([f"time_s,tag,value,{column}", *rows])


def wide_table(column, cells):
    rows = (f"{time_s},{cell},{int(cell in ('a', '1'))}" for time_s, cell in cells)
    return "\n".join([f"time_s,{column},command", *rows])


@pytest.mark.parametrize(
    ("content", "column", "first"),
    [
        (long_table("host", lambda source, _: source), "host", "a"),
        (long_table("model", lambda source, _: source), "model", "a"),
        (long_table("unit", lambda source, _: f"lift_{source}"), "unit", "lift_a"),
        (long_table("no", lambda source, _: "ab".index(source) + 1), "no", "1"),
        (
            wide_table("lift", [(t + (c == "b") / 30, c) for t in TIMES_S for c in "ab"]),
            "lift",
            "a",
        ),
        (wide_table("lift", [(t, c) for c in "ab" for t in TIMES_S]), "lift", "a"),
        (wide_table("Machine ID", [(t, c) for t in TIMES_S for c in "12"]), "Machine ID", "1"),
        *(
            (wide_table(name, [(t + (c == "2") / 30, c) for t in TIMES_S for c in "12"]), name, "1")
            for name in ("id", "Unit", "Brake No.")
        ),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_machines_side_by_side_are_named_and_one_is_picked(read, refusal, content, column, first):
    assert f'--where "{column}={first}"' in refusal(content)
    samples = read(content, where=((column, first),)).samples
    assert [sample.command for sample in samples] == [True] * 30


@pytest.mark.parametrize(
    "content",
    [
        long_table("id", lambda _, n: n, "a"),
        long_table("comment", lambda _, n: "ab"[n % 2], "a"),
        long_table("host", lambda *_: "plc", "a"),
        wide_table("step", [(t, ("up", "down")[n // 5 % 2]) for n, t in enumerate(TIMES_S)]),
        wide_table("id", [(t, n) for n, t in enumerate(TIMES_S)]),
    ],
    ids=["row numbers", "comments", "one host", "steps", "numbered rows"],
)
def test_other_columns_do_not_part_a_machine(read, content):
    recording = read(content)
    assert (len(recording.samples), recording.notes) == (30, [])


def test_series_can_be_joined(read):
    assert "were joined" in read(long_table("order", lambda _, n: "xy"[n // 15], "a")).notes[0]
    in_turns = long_table("origin", lambda _, n: "xy"[n % 2], "a")
    assert len(read(in_turns, where=(("origin", "*"),)).samples) == 30


def test_a_measurement_with_one_field_is_the_tag(read):
    rows = (f",0,{t},7,value,{tag}" for tag in ("command", "speed") for t in TIMES_S)
    recording = read("\n".join([",table,time_s,_value,_field,_measurement", *rows]))
    assert {sample.speed_rpm for sample in recording.samples} == {7}


def test_tags_that_are_written_cyclically_show_an_outage(read):
    times_s = [*TIMES_S, *(60 + time_s for time_s in TIMES_S)]
    rows = [f"{time_s},{tag},0" for time_s in times_s for tag in ("command", "speed")]
    recording = read("\n".join(["time_s,tag,value", *rows]))
    assert not recording.on_change
    assert recording.longest_step[0] == pytest.approx(57.1)


def test_a_tag_with_a_deadband_beside_a_cyclic_one_holds(read):
    rows = [f"{n / 10},command,0" for n in range(100)] + [f"{t},speed,{t}" for t in TIMES_S]
    assert read("\n".join(["time_s,tag,value", *rows])).on_change


@pytest.mark.parametrize(
    ("rows", "on_change"),
    [
        pytest.param([(n / 10 + 60 * (n > 9), 1 + n % 2 * 2) for n in range(30)], False, id="life"),
        pytest.param([(n / 10 + 60 * (n > 9), 2 * n + 1) for n in range(30)], False, id="count"),
        pytest.param([(1.4**n, 1 + n % 2 * 2) for n in range(30)], True, id="other bits"),
        pytest.param([(5 * n + 600 * (n > 9), n % 2) for n in range(30)], True, id="steady work"),
    ],
)
def test_a_word_that_changes_in_every_row(read, rows, on_change):
    content = "\n".join(["time_s,Word", *(f"{time_s},{word}" for time_s, word in rows)])
    assert read(content, "command=Word,bit=0").on_change is on_change
