"""The plant's alarms on the command line, with the daemon and without it."""

from tests.outputs.web.sites import site_with_dead_plc
from tests.support.cli import brakewatch, brakewatch_json

AREAS = {"b10": "Quay", "b9": "Quay", "b1": "Yard"}


def test_the_alarms_of_a_dead_plc_are_listed_and_acknowledged_together(tmp_path):
    def run(*args):
        return brakewatch(*args, cwd=tmp_path)

    with site_with_dead_plc(tmp_path, AREAS) as site:
        for mistake in (["--all", "--area", "Quai"], ["--all", "--area", ""], ["--area", "Quay"]):
            assert run("ack", *mistake).returncode == 2
        done = run("ack", "--all", "--area", "Quay", "--alarm", "signal_lost", "--note", "[b]PLC")
        assert done.stdout == "Acknowledged 2 alarms: 2 signal_lost.\n"
        brakes = site.daemon.brakes()
        assert [name for name in AREAS if not brakes[name]["alarms"][0]["acknowledged"]] == ["b1"]
    listed = brakewatch_json("alarms", cwd=tmp_path)["alarms"]
    assert [alarm["brake"] for alarm in listed] == ["b1", "b9", "b10"]
    assert run("ack", "--all").stdout == "Acknowledged 1 alarm: 1 signal_lost.\n"
    assert "No alarms." in run("alarms", "--unacknowledged").stdout
    history = run("alarms", "--area", "Quay", "--from", "2020-01-01").stdout
    assert (history.count("[b]PLC"), history.count(" raised "), " b1 " in history) == (2, 2, False)
