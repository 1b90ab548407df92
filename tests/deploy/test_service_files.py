import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from brakewatch.config.http import HttpConfig
from brakewatch.config.load import load
from tests.deploy.files import DEPLOY, DOCS, PROMETHEUS, ROOT, anchors, complaints, read_yaml
from tests.support.cli import brakewatch

UNIT = (DEPLOY / "systemd" / "brakewatch.service").read_text(encoding="utf-8")
CONTAINER = DEPLOY / "container"
DOCKERFILE = (CONTAINER / "Dockerfile").read_text(encoding="utf-8")
SERVICES = read_yaml(CONTAINER / "compose.yml")["services"]
STATE_FOLDER = "/var/lib/" + re.search(r"^StateDirectory=(.+)", UNIT, re.MULTILINE)[1]


@pytest.fixture
def unit(tmp_path):
    """The unit, with the program where it is installed here."""
    path = tmp_path / "brakewatch.service"
    path.write_text(UNIT.replace("/opt/brakewatch/bin", str(Path(sys.executable).parent)))
    return path


def test_systemd_accepts_the_unit(unit):
    # Without this option, a misspelt key is only a warning.
    assert not complaints("systemd-analyze", "verify", "--recursive-errors=no", unit)


def test_systemd_rates_the_unit_as_hardened(unit):
    assert not complaints("systemd-analyze", "security", "--offline=true", "--threshold=20", unit)


@pytest.mark.parametrize(
    ("uptime_s", "service", "set_after", "waits"),
    [(5, "yes", 3, 3), (5, "yes", 999, 55), (5, "no", 999, 0), (600, "yes", 999, 0)],
    ids=["time server", "server never answers", "no time service", "restart after boot"],
)
def test_the_start_waits_for_the_time_but_not_for_long(
    tmp_path, uptime_s, service, set_after, waits
):
    assert "\nAfter=time-sync.target\n" in UNIT
    *_, script = shlex.split(re.search(r"^ExecStartPre=-(.+)", UNIT, re.MULTILINE)[1])
    stand_ins = f"""
        waited=0; echo {uptime_s}.25 9.50 > uptime
        sleep() {{ waited=$((waited + $1)); echo $(({uptime_s} + waited)).25 9.50 > uptime; }}
        timedatectl() {{
            echo NTP={service}
            [ $waited -ge {set_after} ] && echo NTPSynchronized=yes || echo NTPSynchronized=no
        }}
    """
    script = f"{stand_ins}{script.replace('/proc/uptime', 'uptime')}; echo $waited"
    assert int(subprocess.check_output(["sh", "-c", script], cwd=tmp_path)) == waits


def run_as_the_unit_does(key, folder):
    command = shlex.split(re.search(rf"^{key}=(.+)", UNIT, re.MULTILINE)[1])
    return brakewatch(*command[1:], cwd=folder)


def test_a_bad_configuration_gives_the_exit_that_stops_restarts(tmp_path):
    (tmp_path / "brakewatch.toml").write_text("data_dirr = 1")
    result = run_as_the_unit_does("ExecStart", tmp_path)
    assert "data_dirr" in result.stderr
    assert f"\nRestartPreventExitStatus={result.returncode}\n" in UNIT


def test_a_reload_that_reaches_no_daemon_fails(tmp_path):
    (tmp_path / "brakewatch.toml").write_text('data_dir = "."')
    result = run_as_the_unit_does("ExecReload", tmp_path)
    assert result.returncode == 1
    assert "No daemon" in result.stderr


def test_the_example_plant_loads_and_keeps_its_data_where_it_may():
    config = load(DEPLOY / "plant.toml")
    assert config.data_dir == Path(STATE_FOLDER)
    assert set(config.wiring) == {"hoist", "axis", "crane"}


def test_the_manuals_edit_moves_the_starters_data_there_too(tmp_path):
    path = tmp_path / "brakewatch.toml"
    assert brakewatch("init", "--config", path).returncode == 0
    manual = (DOCS / "install.md").read_text(encoding="utf-8")
    script = re.search(r"sudo sed -i '(.+)' brakewatch.toml", manual)[1]
    assert not complaints("sed", "-i", script, path)
    assert load(path).data_dir == Path(STATE_FOLDER)


def test_the_images_environment_is_understood(tmp_path, monkeypatch):
    path = tmp_path / "brakewatch.toml"
    assert brakewatch("init", "--config", path).returncode == 0
    for name, value in re.findall(r"(BRAKEWATCH_\w+)=(\S+)", DOCKERFILE):
        monkeypatch.setenv(name, value)
    config = load(path)
    assert f"ledger:{config.data_dir}" in SERVICES["brakewatch"]["volumes"]
    assert not config.http.listen.is_loopback
    (daemon,) = read_yaml(CONTAINER / "daemons.yml")
    assert daemon["targets"] == [f"brakewatch:{config.http.listen.port}"]


def test_prometheus_looks_for_the_daemon_at_its_default_address():
    (daemon,) = read_yaml(PROMETHEUS / "daemons.yml")
    assert daemon["targets"] == [str(HttpConfig().listen)]


def test_the_build_context_holds_all_that_the_wheel_needs():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    needed = {"pyproject.toml", project["project"]["readme"], "deploy/constraints.txt"}
    ignore = (CONTAINER / "Dockerfile.dockerignore").read_text(encoding="utf-8")
    admitted = set(re.findall(r"^!(.+)", ignore, re.MULTILINE))
    assert admitted == needed | {package.partition("/")[0] for package in packages}
    assert [name for name in admitted if not (ROOT / name).exists()] == []


def test_the_containers_start_closed():
    assert int(re.findall(r"^USER (.+)", DOCKERFILE, re.MULTILINE)[-1]) != 0
    password = SERVICES["grafana"]["environment"]["GF_SECURITY_ADMIN_PASSWORD"]
    assert re.fullmatch(r"\$\{\w+:\?.+\}", password)
    ports = [port for service in SERVICES.values() for port in service["ports"]]
    assert {port.partition(":")[0] for port in ports} == {"127.0.0.1"}


def test_compose_mounts_only_shipped_files_and_the_users_configuration():
    mounts = [mount.partition(":")[0] for one in SERVICES.values() for mount in one["volumes"]]
    paths = {mount for mount in mounts if mount.startswith(".")} - {"./config"}
    assert paths
    assert [path for path in paths if not (CONTAINER / path).exists()] == []


def test_comments_and_pages_point_at_real_headings():
    pages = [DOCS / "install.md", DOCS / "monitoring.md"]
    for path in [*pages, CONTAINER / "compose.yml", *PROMETHEUS.glob("*.yml")]:
        text = path.read_text(encoding="utf-8")
        for page, anchor in re.findall(r"(?:\]\(|See docs/)([\w-]+\.md)?#([\w-]+)", text):
            assert anchor in anchors(page or path.name), path
