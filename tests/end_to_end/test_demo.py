import json
import os
import re
import signal
import subprocess
import sys
import urllib.request
from contextlib import contextmanager, suppress

import psutil
import pytest

from brakewatch.access.users import UserStore
from tests.support.cli import COMMAND, brakewatch
from tests.support.waiting import eventually

STAGED = {"cooldown", "duty_high", "duty_exceeded"}
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")


class Demo:
    def __init__(self, folder, options, env):
        self.temporary = folder / "temporary"
        self.temporary.mkdir()
        self._output = folder / "output.txt"
        with self._output.open("wb") as output:
            self.process = subprocess.Popen(
                [*COMMAND, "demo", "--any-ports", *map(str, options)],
                stdout=output,
                stderr=subprocess.STDOUT,
                env=os.environ | {"TMPDIR": str(self.temporary), "PYTHONUTF8": "1"} | env,
                start_new_session=True,
            )

    @property
    def output(self):
        return self._output.read_text("utf-8", "replace")

    async def printed(self, pattern):
        def search():
            assert self.process.poll() is None, self.output
            return re.search(pattern, self.output)

        return await eventually(search, 90)

    async def ends_cleanly(self, end):
        children = psutil.Process(self.process.pid).children()
        end()
        assert self.process.wait(60) == 0, self.output
        assert "Traceback" not in self.output
        assert not list(self.temporary.iterdir())
        await eventually(lambda: not any(map(is_alive, children)))


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@contextmanager
def demo_process(folder, *options, **env):
    demo = Demo(folder, options, env)
    try:
        yield demo
    finally:
        demo.process.kill()
        demo.process.wait()


def fetch_plant(page):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(f"{page}api/v1/brakes", timeout=30) as response:
        return json.load(response)


async def test_a_newcomer_sees_stops_falling_life_a_cooldown_and_a_duty_alarm(tmp_path):
    real_ledger = tmp_path / "real"
    with demo_process(tmp_path, BRAKEWATCH_DATA_DIR=str(real_ledger)) as demo:
        page = (await demo.printed(r"Page +(http://\S+)"))[1]
        user, password = (await demo.printed(r"Sign in as +(\w+), password (\w+)")).groups()
        before = fetch_plant(page)
        for news in ("crane: stop booked", "servo: cooldown raised", "conveyor: duty_high raised"):
            await demo.printed(news)
        after = fetch_plant(page)
        (folder,) = demo.temporary.iterdir()
        status = brakewatch("status", "--config", folder / "demo.toml")
        assert UserStore(folder).authenticate(user, password)
        # A terminal's Ctrl-C goes to the whole group.
        await demo.ends_cleanly(lambda: os.killpg(demo.process.pid, signal.SIGINT))

    assert after["simulated"]
    assert "crane: The release time shows" in status.stdout
    assert after["brakes"].keys() == {"hoist", "crane", "servo", "conveyor"}
    for name, brake in after["brakes"].items():
        assert brake["stops"] > before["brakes"][name]["stops"] > 0
        assert brake["due_date"]
        if name == "crane":  # it drags, and one more release does not move its measured gap
            assert (brake["air_gap_from"], brake["wear_unexplained"]) == ("timing", True)
            assert brake["air_gap_by_energy_mm"] > before["brakes"][name]["air_gap_by_energy_mm"]
        else:
            assert brake["remaining_ratio"] < before["brakes"][name]["remaining_ratio"]
    # A busy computer may truly lose a signal for a second.
    assert set(re.findall(r": ([a-z_]+) raised", demo.output)) <= STAGED | {"signal_lost"}
    assert '"event":' not in demo.output
    assert not real_ledger.exists()


async def test_sigterm_during_the_start_leaves_nothing_behind(tmp_path):
    with demo_process(tmp_path) as demo:
        await eventually(lambda: list(demo.temporary.glob("*/ledger.sqlite")))
        await demo.ends_cleanly(demo.process.terminate)


async def test_the_plant_does_not_outlive_a_killed_demo(tmp_path):
    with demo_process(tmp_path) as demo:
        await eventually(lambda: list(demo.temporary.glob("*/ledger.sqlite")))
        children = psutil.Process(demo.process.pid).children()
    assert children
    await eventually(lambda: not any(map(is_alive, children)), 60)


def test_a_folder_with_other_data_is_refused(tmp_path):
    (tmp_path / "ledger.sqlite").write_text("real wear")
    result = brakewatch("demo", "--data-dir", tmp_path)
    assert result.returncode == 2
    assert "--data-dir" in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["ledger.sqlite"]
