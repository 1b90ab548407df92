"""The data is found whatever stands above, below or beside it, and so is its time."""

from datetime import UTC, datetime

import pytest

from brakewatch.sources.recordings import text
from brakewatch.sources.recordings.options import TimeUnit

ROWS = [f"{n / 100},{int(n < 6)},{100 * n}" for n in range(12)]
NAMES = "time_s,command,speed"
EXPECTED = [(n / 100, n < 6, 100 * n) for n in range(12)]
MOMENT_S = datetime(2026, 3, 17, 9, 41, 7, tzinfo=UTC).timestamp()


def seen(recording):
    return [(round(s.time_s, 4), s.command, s.speed_rpm) for s in recording.samples]


def beside(lefts, rights):
    lefts, rights = (cells + [","] * (len(ROWS) + 1 - len(cells)) for cells in (lefts, rights))
    return [f"{left},,{right}" for left, right in zip(lefts, rights, strict=True)]


@pytest.mark.parametrize(
    "lines",
    [
        pytest.param([*(f"Pn{n},{n}" for n in range(300)), NAMES, *ROWS], id="many settings"),
        pytest.param(["Plant,Hall,Line,Crane,Shift,Time", NAMES, *ROWS], id="wider title"),
        pytest.param([NAMES, "LREAL,BOOL,INT16", "s,1,rpm", *ROWS], id="types and units"),
        pytest.param([NAMES, "Sequence,Flag,Turns,0,1e-2", *ROWS], id="unknown units"),
        pytest.param([NAMES, "Gain,1,200", "Offset,0,0", *ROWS], id="settings under names"),
        pytest.param([NAMES, *ROWS, "", "Min,0,0", "Max,1,1100"], id="totals"),
        pytest.param([NAMES, *ROWS, "No.,Name,Value,Unit,Time", "1,Gain", "2,Tn"], id="a table"),
        pytest.param([NAMES, *ROWS, "12 rows exported"], id="a sentence"),
        pytest.param([NAMES, *ROWS, *(f"Pn{n},{n}" for n in range(900))], id="long footer"),
        pytest.param([NAMES, *ROWS[:2], NAMES, *ROWS[2:]], id="joined files"),
        pytest.param(beside(["Rate,100", "Date,2026-03-17"], [NAMES, *ROWS]), id="left"),
        pytest.param(beside([NAMES, *ROWS], ["Rate,100", "Operator,A"]), id="right"),
        pytest.param([NAMES, *ROWS[:3], ROWS[3] + ",,Max,1100", *ROWS[4:]], id="a formula"),
        pytest.param([row.replace(",", " ") for row in (f"# {NAMES}", *ROWS)], id="in a comment"),
        pytest.param(
            ["# time [s] command speed (rpm)", *(row.replace(",", " ") for row in ROWS)],
            id="units between spaces",
        ),
        pytest.param(
            [row.replace(",", " ") for row in (f"# {NAMES}", *(f"7,{row}" for row in ROWS))],
            id="a column named #",
        ),
    ],
)
def test_the_same_data_in_other_surroundings(read, lines):
    assert seen(read("\n".join(lines))) == EXPECTED


def test_a_footer_across_two_blocks_is_noted_with_its_line(read, monkeypatch):
    monkeypatch.setattr(text, "_BLOCK_CHARS", 40)
    recording = read("\n".join([NAMES, *ROWS, *(f"Setting,{n}" for n in range(4))]))
    assert seen(recording) == EXPECTED
    assert "line 14" in recording.notes[0]


@pytest.mark.parametrize("ending", [["0.12,0"], ["Max,1,1100", "0.12,0,0"], ["0.12,0,fast"]])
def test_a_broken_end_is_no_footer(refusal, ending):
    assert "line 14" in refusal("\n".join([NAMES, *ROWS, *ending]))


def test_columns_without_names_go_by_number(read):
    maps = "command=Column 2", "speed=Column 3"
    recording = read("\n".join(ROWS), *maps, time_column="Column 1", time_unit=TimeUnit.S)
    assert seen(recording) == EXPECTED


def test_an_oscilloscope_names_each_channel_beside_it(read):
    def channel(name, unit, values):
        settings = ["Record Length,12,Points", f"Source,{name},", f"Vertical Units,{unit},"]
        settings += ["Horizontal Units,ms,", *[",,"] * 8]
        return [f"{settings[n]},{10 * n},{value}" for n, value in enumerate(values)]

    first = channel("CH1", "V", [24 * (n < 6) for n in range(12)])
    second = channel("CH2", "mA", range(0, 1200, 100))
    content = "\n".join(map(",,".join, zip(first, second, strict=True)))
    samples = read(content, "command=CH1,above=12", "coil_current=CH2").samples
    assert [(s.time_s, s.command) for s in samples[5:7]] == [(0.05, True), (0.06, False)]
    assert samples[5].coil_current_a == 0.5


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Index,Offset [ms]", lambda n: f"{n},{20 * n}"),
        ("X,Y\nSecond,Volt", lambda n: f"{n / 50},{n}"),
        ("Time,RawTime", lambda n: f"09:41:{n // 50:02},{1773740467 * 10**9 + 2 * 10**7 * n}"),
        ("Time,Offset_ms", lambda n: f"09:41,{20 * n}"),
        ("Time,Ticks", lambda n: f"09:41:{n // 50:02},{5000 + 20000 * n}"),
        ("Time,PlcTime_ms", lambda n: f"09:41:{n // 50:02},{5000 + 20 * n}"),
        ("Runtime_s,Time", lambda n: f"{3 * n},09:41:{n / 50:06.3f}"),
        ("Time", lambda n: f"09:41:{n // 50:02};{n % 50 * 20:03}"),
    ],
)
def test_the_finest_time_is_taken(read, header, row):
    names, _, units = header.partition("\n")
    recording = read("\n".join([f"{names},command", units, *(f"{row(n)},0" for n in range(200))]))
    assert (recording.rows, recording.period_s) == (200, 0.02)


@pytest.mark.parametrize("name", ["Index", "Timer_s"])
def test_a_count_that_is_no_time_does_not_replace_a_coarse_clock(refusal, name):
    rows = (f"09:41:{n // 50:02},{n},{n % 2}" for n in range(200))
    assert "milliseconds" in refusal("\n".join([f"Time,{name},command", *rows]))


@pytest.mark.parametrize(
    ("header", "hours"),
    [
        ("TIME (UTC+09:00)", 9),
        ("Time UTC-05:00", -5),
        ("Timestamp [GMT+5:30]", 5.5),
        ("Time (+0100)", 1),
        ("Time (Europe/Berlin)", 1),
        ("Time zone;UTC-3\nTime", -3),
        ("Time zone;America/New_York\nTime", -4),
    ],
)
def test_a_zone_in_the_header(read, header, hours):
    recording = read(f"{header};command\n2026-03-17 09:41:07;0\n2026-03-17 09:41:08;0\n")
    assert recording.start_s == MOMENT_S - 3600 * hours
    assert datetime.fromtimestamp(recording.start_s, recording.zone).hour == 9


@pytest.mark.parametrize(
    ("start", "start_s"),
    [
        ("17.03.2026 09:41:07 250 UTC", MOMENT_S + 0.25),
        ("3/17/2026 9:41:07 AM", MOMENT_S),
        ("24.10.0049 10:10:51 348 UTC", None),
        ("03/04/2026 09:41:07", None),
    ],
)
def test_a_start_in_the_name_of_the_time_dates_it_if_it_is_certain(read, start, start_s):
    recording = read(f"Sample,X(us) [{start}],command\n0,0,1\n1,500,1\n2,1000,1\n")
    assert (recording.start_s, recording.period_s) == (start_s, 0.0005)


@pytest.mark.parametrize(
    ("header", "command"),
    [
        ("time_s,A,C", "A"),
        ("Machine,Hoist\nTime [s],A,rpm", "A"),
        ("time_s,Release,Speed\nTS,V,rpm", "Release"),
    ],
)
def test_names_that_look_like_units(read, header, command):
    rows = (f"{n / 10},{int(n < 5)},1800" for n in range(10))
    samples = read("\n".join([header, *rows]), f"command={command}").samples
    assert [sample.command for sample in samples] == [True] * 5 + [False] * 5


def test_a_space_in_a_name_is_noted_until_it_is_quoted(read):
    rows = [row.replace(",", " 1.4 ", 1).replace(",", " ") for row in ROWS]
    assert "6 names" in read("\n".join(["time_s Coil amps command Motor rpm", *rows])).notes[0]
    quoted = "\n".join(['time_s "Coil amps" command "Motor rpm"', *rows])
    assert seen(read(quoted, "speed=Motor rpm")) == EXPECTED
