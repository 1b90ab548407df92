from datetime import UTC, datetime
from itertools import pairwise

import pytest

from brakewatch.sources.recordings.options import TimeUnit


def seen(recording):
    return [(round(sample.time_s, 3), sample.speed_rpm) for sample in recording.samples]


def speed_at(recording, time_s):
    return [sample for sample in recording.samples if sample.time_s <= time_s][-1].speed_rpm


@pytest.mark.parametrize(("unset", "second"), [("1/01/1970", 5), ("1/01/2012", 6)])
def test_siemens_records_before_the_clock_was_set_are_kept(read, unset, second):
    recording = read(
        "Record,Date,UTC Time,command,speed\n"
        f"1,{unset},0:00:05,0,10\n2,{unset},0:00:0{second},0,NaN\n"
        "3,3/17/2026,9:41:07,0,30\n4,3/17/2026,9:41:08,0,+INF\n//END\n"
    )
    assert seen(recording) == [(0, 10), (1, None), (2, 30), (3, None)]
    assert recording.start_s == datetime(2026, 3, 17, 9, 41, 5, tzinfo=UTC).timestamp()
    assert "line 4" in recording.notes[0]


def test_siemens_numbers_order_rows_within_a_second(read):
    rows = "".join(f"{n},2026-03-17,09:41:0{n // 4},0,{n}\n" for n in (5, 6, 7, 0, 1, 2, 3, 4))
    recording = read("SeqNo,Date,Time,command,speed\n" + rows, interval_s=0.25)
    assert seen(recording) == [(n / 4, n) for n in range(8)]


def test_siemens_logs_that_were_joined_are_refused(refusal):
    rows = "".join(f"{n % 3},2026-03-17,09:41:0{n},0\n" for n in range(6))
    assert "comes twice" in refusal("SeqNo,Date,Time,command\n" + rows)


def wincc(rows):
    lines = (f"{tag};-;{v};{ok};{46098e6 + time_s / 0.0864:.4f}\n" for time_s, tag, v, ok in rows)
    return "VarName;TimeString;VarValue;Validity;Time_ms\n" + "".join(lines)


def test_wincc_validity_markers_and_true_as_minus_one(read):
    rows = [(n, *row) for n in range(3) for row in (("command", -1, 1), ("speed", 5, 1 + n % 2))]
    recording = read(wincc(rows) + "$RT_COUNT$;7;;;\n")
    assert seen(recording) == [(0, 5), (1, None), (2, 5)]
    assert all(sample.command for sample in recording.samples)
    assert not recording.on_change


def test_wincc_bits_that_are_logged_on_change_hold(read):
    rows = [(n / 10, "speed", n, 1) for n in range(100)] + [
        (0, "command", 0, 1),
        (8, "command", 1, 1),
    ]
    recording = read(wincc(sorted(rows)))
    assert [sample.command for sample in recording.samples] == [False] * 80 + [True] * 20


@pytest.mark.parametrize("separator", "\t;,: ")
def test_twincat_channels_of_different_rates(read, separator):
    rows = [
        ["Name", "speed", "Name", "Brake cmd"],
        ["SampleTime[ms]", "20", "SampleTime[ms]", "10"],
    ]
    for n in range(7):
        rows.append([*([f"{20 * n}", f"{n}.5"] if n < 4 else [" ", " "]), f"{10 * n}", f"{n // 4}"])
    recording = read("\n".join(map(separator.join, rows)) + "\nEOF", "command=Brake cmd")
    assert seen(recording) == [(0, 0.5), (0.02, 1.5), (0.04, 2.5), (0.06, 3.5)]
    assert [sample.command for sample in recording.samples] == [False, False, True, True]
    assert recording.start_s is None


def test_twincat_units_scales_and_full_time_stamps(read):
    recording = read(
        "Name;command;coil_current\nSampleTime[ms];1000;1000\nScaleFactor;1;2\n"
        "Unit;(None);mA (Current)\n\n134182140670000000;0;1500\n134182140680000000;0;1500\n"
    )
    assert [sample[:2] for sample in recording.samples] == [(0, 1.5), (pytest.approx(1), 1.5)]
    assert recording.start_s == pytest.approx(1773740467, abs=1e-3, rel=0)
    assert "scale" in recording.notes[0]


def test_twincat_with_commas_for_both_jobs_is_refused(refusal):
    assert "tabs" in refusal("Name,command,Name,speed\n0,5,0,0,5,12\n")


def test_codesys_time_units(read, refusal):
    content = (
        "[key]; [value]\nFlags; {}\n0.Variable; command\n0.Data; \n; 0; 0\n; 500; 0\n; 1000; 0"
    )
    assert read(content.format(33)).period_s == 0.0005
    assert read(content.format(16)).period_s == 0.5
    assert "--time-unit" in refusal(content.format(1))
    assert read(content.format(1), time_unit=TimeUnit.MS).period_s == 0.5


def test_a_channel_that_ends_early_is_lost_and_not_held(read):
    content = "[key]; [value]\nFlags; 16\n0.Variable; speed\n0.Data;\n; 0; 7\n; 20; 7\n"
    content += "1.Variable; command\n1.Data;\n" + "".join(f"; {20 * n}; 0\n" for n in range(100))
    recording = read(content)
    assert recording.samples[-1].time_s > 1.9
    assert speed_at(recording, 0.5) is None


@pytest.mark.parametrize(
    ("good", "bad"),
    [
        ("Good", "Bad_CommFailure"),
        ("GOOD (Non-specific)", "Uncertain"),
        ("192", "0"),
        ("216", "64"),
        ("0", "2147483648"),
        ("0x00000000", "0x80340000"),
        ("true", "false"),
    ],
)
def test_historian_qualities(read, good, bad):
    recording = read(
        f"TagName,DateTime,Value,Quality\ncommand,2026-03-17 10:00:00,0,{good}\n"
        f"speed,2026-03-17 10:00:00,7,{good}\nspeed,2026-03-17 10:00:10,gone,{bad}\n"
        f"Recipe,2026-03-17 10:00:15,Batch 7,{good}\nspeed,2026-03-17 10:00:20,8,{good}\n"
    )
    assert [speed_at(recording, time_s) for time_s in (9, 10, 19, 20)] == [7, None, None, 8]


def test_a_quiet_month_takes_few_samples_and_keeps_the_edges_sharp(read):
    recording = read(
        "time_s,tag,value\n0,command,0\n0,switch,0\n9,ambient,21\n"
        "2592000,command,1\n2592000.05,switch,1\n2592010,command,1\n"
    )
    steps_s = {b.time_s: b.time_s - a.time_s for a, b in pairwise(recording.samples)}
    assert len(steps_s) < 1000
    assert max(step for at, step in steps_s.items() if 2592000 <= at < 2592003) < 0.076
    assert recording.samples[0].ambient_c == 21


def test_a_late_first_value_is_noted(read):
    recording = read("time_s,tag,value\n0,command,0\n5,switch,0\n9,command,1\n")
    assert recording.samples[0].time_s == 5
    assert "first 5.0 s" in recording.notes[0]


def test_a_wide_table_that_is_filled_on_change(read):
    rows = "".join(
        f"{10 * n},{'' if n % 4 else n // 4 % 2},{n if n % 2 == 0 else ''}\n" for n in range(13)
    )
    recording = read("time_s,command,speed\n" + rows)
    assert recording.on_change
    assert all(None not in sample[2:4] for sample in recording.samples)


def test_a_slow_column_holds_but_an_outage_does_not(read):
    rows = "".join(f"{n},0,{'' if 2 < n < 18 else 5},{'' if n % 5 else 21}\n" for n in range(20))
    recording = read("time_s,command,speed,ambient\n" + rows)
    assert {sample.ambient_c for sample in recording.samples} == {21}
    assert speed_at(recording, 10) is None


@pytest.mark.parametrize(
    ("names", "command", "speed"),
    [
        ("Brake cmd Amps Rpm", "Brake cmd", "Rpm"),
        ("Release Coil amps Motor rpm", "Release", "Motor rpm"),
        ('Release "Coil amps" Rpm', "Release", "Rpm"),
    ],
)
def test_twincat_names_with_spaces_where_spaces_separate(read, names, command, speed):
    content = f"Name {names}\nSampleTime[ms] 10 10 10\n\n0 1 1.5 900\n10 0 1.5 800\n"
    samples = read(content, f"command={command}", f"speed={speed},scale=1").samples
    assert [sample[2:4] for sample in samples] == [(900, True), (800, False)]


def test_twincat_a_name_whose_column_is_uncertain_is_refused(refusal):
    content = "Name Brake cmd Rpm Amps\nSampleTime[ms] 10 10 10\n\n0 1 900 1\n10 0 800 1\n"
    assert "export with tabs" in refusal(content, "command=Brake cmd", "speed=Rpm")
