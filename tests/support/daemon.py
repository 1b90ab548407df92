"""The real daemon: in the test's own loop, or as `brakewatch run`."""

import asyncio
import json
import os
import subprocess
import threading
import urllib.request
from contextlib import asynccontextmanager, contextmanager

from brakewatch.config.load import load
from brakewatch.daemon.daemon import Daemon
from tests.support.cli import COMMAND

READY_WITHIN_S = 90


@asynccontextmanager
async def running_daemon(config_path, *, simulated=False):
    """Yields the Daemon once all of its outputs listen."""
    daemon, stop = Daemon(load(config_path), simulated=simulated), asyncio.Event()
    running = asyncio.create_task(daemon.run(stop))
    ready = asyncio.create_task(daemon.ready.wait())
    try:
        await asyncio.wait(
            [running, ready], timeout=READY_WITHIN_S, return_when=asyncio.FIRST_COMPLETED
        )
        if running.done():
            running.result()
        assert ready.done()
        yield daemon
    finally:
        ready.cancel()
        stop.set()
        await running


class DaemonProcess:
    def __init__(self, config_path, env=None, prefix=(), **popen):
        self.process = subprocess.Popen(
            [*prefix, *COMMAND, "run", "--config", str(config_path)],
            stderr=subprocess.PIPE,
            encoding="utf-8",
            env=os.environ | (env or {}),
            **popen,
        )
        self.log = []  # each line as a dict
        self.addresses = {}  # "host:port" by output
        self._ready_or_gone = threading.Event()
        self._reader = threading.Thread(target=self._read_log)
        self._reader.start()

    def wait_until_ready(self):
        self._ready_or_gone.wait(READY_WITHIN_S)
        assert self.logged("ready"), self.log

    def logged(self, event):
        return [line for line in self.log if line["event"] == event]

    def get(self, path):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://{self.addresses['http']}{path}", timeout=30) as response:
            return response.read().decode()

    def brakes(self):
        return json.loads(self.get("/api/v1/brakes"))["brakes"]

    def stop(self, *, kill=False):
        """Returns the exit code."""
        if kill:
            self.process.kill()
        else:
            self.process.terminate()
        try:
            return self.process.wait(30)
        finally:
            self.process.kill()
            self._reader.join()

    def _read_log(self):
        with self.process.stderr as lines:
            for text in lines:
                line = json.loads(text) if text.startswith("{") else {"event": text.rstrip()}
                self.log.append(line)
                if line["event"] == "listening":
                    self.addresses[line["output"]] = line["address"]
                elif line["event"] == "ready":
                    self._ready_or_gone.set()
        self._ready_or_gone.set()


@contextmanager
def daemon_process(config_path, **options):
    daemon = DaemonProcess(config_path, **options)
    try:
        daemon.wait_until_ready()
        yield daemon
    finally:
        daemon.stop()
