"""`check` and `status` for a plant with many brakes."""

import re

import pytest
from typer.testing import CliRunner

from brakewatch.cli.main import app
from tests.support.site import brake_table, write_config


@pytest.fixture
def plant(tmp_path):
    tables = (
        brake_table(
            f"b{number}",
            number,
            "BXL-16-10" if number == 7 else "BXL-12-10",
            f'area = "{"yard" if number % 2 else "hall"}"',
        )
        for number in range(40, 0, -1)
    )
    config = ["--config", str(write_config(tmp_path, *tables))]
    return lambda *args: CliRunner().invoke(app, [*args, *config], catch_exceptions=False).stdout


def test_check_summarises_and_gives_details_on_request(plant):
    summary = plant("check")
    assert summary.count("\n") < 40
    assert "BXL-12-10 (b1, b2, b3 and 36 more)" in summary
    assert "BXL-16-10 (b7)" in summary
    assert "ambient: needs the signal ambient (all brakes)" in summary
    assert re.findall(r"^b\d+: .*", plant("check", "--brake", "b7"), re.M) == ["b7: BXL-16-10"]


def test_status_sorts_as_people_do_and_finds_the_work_that_is_due(plant):
    plant("maintain", "b11", "used", "--energy-j", "9e7")
    rows = re.findall(r"^ *(hall|yard) +b(\d+) ", plant("status"), re.M)
    in_order = [*range(2, 41, 2), *range(1, 40, 2)]
    assert [int(number) for _, number in rows] == in_order
    due = plant("status", "--area", "yard", "--due-soon")
    assert re.findall(r"yard +(b\d+) .*0% of life +Replace now", due) == ["b11"]
    assert "Work is due within 30 days on 1 of 20 brakes. For 19, no date is known yet." in due
