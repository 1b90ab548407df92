"""The plant's alarms on the command line, with the daemon and without it."""

import json
import time
from datetime import datetime

import pytest
from typer.testing import CliRunner

from brakewatch.cli.main import app
from brakewatch_models.errors import InputError
from tests.outputs.web.sites import site_with_dead_plc

AREAS = {"b10": "Quay", "b9": "Quay", "b1": "Yard"}


def test_the_alarms_of_a_dead_plc_are_listed_and_acknowledged_together(tmp_path):
    def run(*args):
        config = ("--config", str(tmp_path / "brakewatch.toml"))
        result = CliRunner().invoke(app, [*args, *config], catch_exceptions=False)
        assert result.exit_code == 0
        return result.stdout

    with site_with_dead_plc(tmp_path, AREAS) as site:
        for mistake, reason in (
            (["--all", "--area", "Quai"], "Did you mean Quay"),
            (["--all", "--area", ""], "not empty"),
            (["--area", "Quay"], "add --all"),
        ):
            with pytest.raises(InputError, match=reason):
                run("ack", *mistake)
        done = run("ack", "--all", "--area", "Quay", "--alarm", "signal_lost", "--note", "[b]PLC")
        assert done == "Acknowledged 2 alarms: 2 signal_lost.\n"
        brakes = site.daemon.brakes()
        assert [name for name in AREAS if not brakes[name]["alarms"][0]["acknowledged"]] == ["b1"]
    listed = json.loads(run("alarms", "--json"))["alarms"]
    assert [alarm["brake"] for alarm in listed] == ["b1", "b9", "b10"]
    shelved = run("shelve", "b9", "signal_lost", "--for", "2h").removeprefix("Shelved until ")
    until = datetime.strptime(shelved, "%Y-%m-%d %H:%M:%S.\n").astimezone()
    assert until.timestamp() - time.time() == pytest.approx(2 * 3600, abs=60)
    assert run("ack", "--all") == "Acknowledged 1 alarm: 1 signal_lost.\n"
    assert "No alarms." in run("alarms", "--unacknowledged")
    history = run("alarms", "--area", "Quay", "--from", "2020-01-01")
    assert (history.count("[b]PLC"), history.count("signal_lost")) == (2, 5)
