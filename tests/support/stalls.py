"""A pytest plugin that tells a failed test from a machine that stood still.

Some tests run a simulated brake in real time. If a virtual machine's host withholds its cores
meanwhile, the product rightly reports `signal_lost`, and the test has shown nothing. Where that
explains every failure, pytest ends with a status of its own, and `make test` repeats them once.
"""

import threading
import time

import pytest

LEAST_STALL_S = 0.4
STALLED_STATUS = 75  # EX_TEMPFAIL; the Makefile knows it too
_SECTION = "The machine stood still"


class StallWatch:
    def __init__(self):
        self._module, self._longest_s, self._awake_s = None, 0.0, time.monotonic()
        self._failures = []
        threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self):
        while True:
            time.sleep(LEAST_STALL_S / 4)
            self._note_awake()

    def _note_awake(self):
        before_s, self._awake_s = self._awake_s, time.monotonic()
        self._longest_s = max(self._longest_s, self._awake_s - before_s)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self, item):
        if item.path != self._module:  # a module's tests may share one run of a machine
            self._module, self._longest_s, self._awake_s = item.path, 0.0, time.monotonic()

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self):
        report = yield
        self._note_awake()
        if report.failed and self._longest_s > LEAST_STALL_S:
            report.sections.append((_SECTION, f"for {self._longest_s:.1f} s, in this module"))
        return report

    def pytest_runtest_logreport(self, report):
        if report.failed:
            self._failures.append(_SECTION in dict(report.sections))

    def pytest_collectreport(self, report):
        if report.failed:
            self._failures.append(False)

    def pytest_sessionfinish(self, session, exitstatus):
        if exitstatus == pytest.ExitCode.TESTS_FAILED and self._failures and all(self._failures):
            session.exitstatus = STALLED_STATUS


def pytest_configure(config):
    config.pluginmanager.register(StallWatch())
