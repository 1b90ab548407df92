import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.stalls import STALLED_STATUS

STALL = "ctypes.PyDLL(None).usleep(600_000)"  # which keeps every thread from running


@pytest.mark.skipif(sys.platform == "win32", reason="it calls the C library")
@pytest.mark.parametrize(
    ("bodies", "status"),
    [
        ([STALL], 0),
        ([f"{STALL}; assert False", "pass"], STALLED_STATUS),
        ([f"{STALL}; assert False", "stalls.LEAST_STALL_S = 60; assert False"], 1),
    ],
)
def test_only_a_run_whose_every_failure_met_a_stall_asks_for_another(tmp_path, bodies, status):
    for at, body in enumerate(bodies):
        text = f"import ctypes\nfrom tests.support import stalls\ndef test_it(): {body}\n"
        (tmp_path / f"test_{at}.py").write_text(text)
    command = [sys.executable, "-m", "pytest", "-p", "tests.support.stalls", str(tmp_path)]
    ran = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, check=False)
    assert ran.returncode == status, ran.stdout
