"""The README's quick start, with the real commands and the simulator as the plant."""

import subprocess
import tomllib
from contextlib import contextmanager

from tests.support.cli import COMMAND, brakewatch
from tests.support.daemon import daemon_process

ANY_PORT = "127.0.0.1:0"


@contextmanager
def simulator(config_path):
    """Run `brakewatch simulate`, and yield the URL of its Modbus PLC."""
    options = ("--modbus", ANY_PORT, "--opcua", ANY_PORT, "--write-config", str(config_path))
    with subprocess.Popen([*COMMAND, "simulate", *options], stderr=subprocess.PIPE) as process:
        try:
            assert b"is running" in process.stderr.readline()
            yield tomllib.loads(config_path.read_text(encoding="utf-8"))["sources"]["plc1"]["url"]
        finally:
            process.terminate()


def test_a_new_user_gets_from_init_to_a_running_daemon(tmp_path):
    with simulator(tmp_path / "simulated.toml") as url:
        env = {"BRAKEWATCH_SOURCES__PLC1__URL": url, "BRAKEWATCH_HTTP__LISTEN": ANY_PORT}

        def run(*args, stdin=None):
            result = brakewatch(*args, cwd=tmp_path, env=env, stdin=stdin)
            assert (result.returncode, result.stderr.strip()) == (0, "")
            return result.stdout

        run("init")
        report = run("check", "--connect", "--seconds", "0.5")
        assert "holding:2" in report
        assert "warning:" not in report
        assert "Already used: 20 MJ." in run("maintain", "hoist", "used", "--energy-j", "20 MJ")
        run("user", "add", "NAME", "--role", "operator", stdin="a long password")
        with daemon_process(tmp_path / "brakewatch.toml", env=env) as daemon:
            assert 0.77 < daemon.brakes()["hoist"]["remaining_ratio"] < 0.78  # of 90 MJ
        # The simulator's own file also has an OPC UA source, whose log must stay out of the report.
        both = run("check", "--connect", "--seconds", "1", "--config", "simulated.toml")
        assert "s=servo.speed" in both
