"""The commands as a user runs them, with no daemon."""

import csv
import io
import json

import pytest

from brakewatch.config.ledger import LedgerConfig
from brakewatch.ledger.ledger import Ledger
from tests.ledger.bookings import batch_of, random_bookings
from tests.support.cli import brakewatch, brakewatch_json
from tests.support.site import brake_table, write_config

HOIST_JOB = ("--inertia", "0,028", "--speed", 1800, "--load-torque", 2.45, "--load", "gravity")


def rows(text, delimiter=","):
    assert text.startswith("\ufeff")
    return list(csv.DictReader(io.StringIO(text[1:], newline=""), delimiter=delimiter))


def test_init_writes_a_file_that_check_accepts_and_never_overwrites(tmp_path):
    assert brakewatch("init", cwd=tmp_path).returncode == 0
    assert brakewatch("init", cwd=tmp_path).returncode == 2
    checked = brakewatch("check", cwd=tmp_path)
    assert checked.returncode == 0
    assert "off: ambient: needs the signal ambient" in checked.stdout
    hoist = brakewatch_json("status", cwd=tmp_path)["brakes"]["hoist"]
    assert (hoist["state"], hoist["ok_to_start"], hoist["due_date"]) == ("unknown", None, None)
    assert [path.name for path in tmp_path.iterdir()] == ["brakewatch.toml"]


@pytest.mark.parametrize(
    ("args", "reason"),
    [
        (["run", "--config", "none.toml"], "no such file"),
        (["maintain", "crane", "measured", "--gap-mm", "5"], "Did you mean 0.5"),
        (["maintain", "crane", "used", "--energy-j", "200,000"], "ambiguous"),
        (["maintain", "crain", "replaced"], "Did you mean crane"),
        (["ack", "crane", "draging"], "Did you mean dragging"),
        (["shelve", "crane", "dragging", "--for", "8"], "such as 30m"),
        (["export", "stop"], "Did you mean stops"),
        (["backup"], "no ledger yet"),
        (["catalog", "SAB-61"], "SAB-60"),
        (["size", "--inertia", "nan", "--speed", "1"], "not a number"),
        (["size", "--model", "BXL-06-10", *HOIST_JOB], "overcomes"),
    ],
)
def test_bad_input_is_exit_2_with_the_reason(tmp_path, args, reason):
    write_config(tmp_path, brake_table("crane", model="SAB-60"))
    result = brakewatch(*args, cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, "")
    assert reason in result.stderr


def test_the_service_record_and_its_export(tmp_path):
    name, note = "[bold]=Süd", '=HYPERLINK("x");=1+1\n-2 mm'
    write_config(tmp_path, brake_table(name, model="SAB-60"))
    brakewatch("maintain", name, "used", "--energy-j", "2e5", cwd=tmp_path)
    told = brakewatch(
        "maintain", name, "measured", "--gap-mm", "0,75", "--note", note, cwd=tmp_path
    )
    assert f"{name} gap_adjust_soon" in told.stdout
    brakewatch("maintain", name, "undo", cwd=tmp_path)
    after = brakewatch_json("maintain", name, "measured", "--gap-mm", "0,5", cwd=tmp_path)
    assert after["brakes"][name]["remaining_energy_j"] == pytest.approx(300e3)

    assert brakewatch("export", "--decimal-comma", cwd=tmp_path).returncode == 0
    record, alarms = (
        rows((tmp_path / "export" / f"{sheet}.csv").read_bytes().decode(), ";")
        for sheet in ("maintenance", "alarms")
    )
    assert [(row["work"], row["gap_mm"], row["undone_by"]) for row in record] == [
        ("used", "", ""),
        ("measured", "0,75", "3"),
        ("undo", "", ""),
        ("measured", "0,5", ""),
    ]
    assert record[1]["note"] == "'=HYPERLINK(\"x\");'=1+1\n'-2 mm"
    assert [(row["brake"], row["action"]) for row in alarms] == [
        (name, "raised"),
        (name, "cleared"),
    ]


def test_exported_stops_add_up_also_after_a_roll_up_a_backup_and_a_restore(tmp_path):
    write_config(tmp_path)
    (tmp_path / "data").mkdir()
    ledger, bookings = Ledger(tmp_path / "data"), random_bookings(500, days=5)
    ledger.open()
    ledger.commit(batch_of(bookings))
    ledger.roll_up(1, LedgerConfig(keep_stops=100), 0)
    ledger.close()
    unmounted = brakewatch("backup", "usb/", cwd=tmp_path)
    assert (unmounted.returncode, "usb: no such folder" in unmounted.stderr) == (2, True)
    assert not (tmp_path / "usb").exists()
    assert brakewatch("backup", cwd=tmp_path).returncode == 0
    (tmp_path / "data" / "ledger.sqlite").write_text("damaged")
    refused = brakewatch("run", cwd=tmp_path)
    assert (refused.returncode, "brakewatch restore" in refused.stderr) == (1, True)
    assert brakewatch("restore", cwd=tmp_path).returncode == 0

    stops = rows(brakewatch("export", "stops", cwd=tmp_path).stdout)
    assert {row["method"] for row in stops} == {"daily_total", "measured"}
    assert sum(int(row["stops"]) for row in stops) == 500
    total_j = sum(booking.energy_j for booking in bookings)
    assert sum(float(row["energy_j"]) for row in stops) == pytest.approx(total_j)


def test_catalog():
    assert brakewatch("catalog").stdout.count("\n") > 141
    assert "air_gap_max_mm" in brakewatch("catalog", "SAB", "-", "60").stdout
    assert brakewatch_json("catalog", "BXL-12-12G")["total_energy_j"] == 90e6


def test_size_checks_one_model_or_lists_those_that_fit():
    one = brakewatch_json("size", "--model", "BXL-12-10", *HOIST_JOB)
    figures = [
        one[key] for key in ("energy_j", "braking_time_s", "allowed_per_minute", "life_stops")
    ]
    assert figures == pytest.approx([595, 0.39, 13.4, 90e6 / 595], rel=0.015)

    job = (*HOIST_JOB, "--purpose", "braking", "--stop-within", 2, "--safety-factor", 3)
    fitting = json.loads(brakewatch("size", *job, "--json").stdout)["models"]
    assert fitting[0]["model"] == "BXL-12-10"
    assert "BXL-16-10" in brakewatch("size", *job).stdout
