"""Run the daemon as a process, with signals, systemd, and Python tuned for punctual polls."""

import asyncio
import contextlib
import os
import signal
import socket
import sys
import time

from brakewatch.daemon.daemon import Daemon
from brakewatch.daemon.garbage import collect_garbage
from brakewatch.errors import ServiceError
from brakewatch_models.errors import InputError

# The poll loop gives up the interpreter at each socket call, and must wait this long to get it
# back from a busy output. The default of 5 ms would add up to whole scans.
_THREAD_SWITCH_S = 0.0002
_WATCHDOG_EVERY_S = 1.0


async def run_as_process(daemon: Daemon, stop: asyncio.Event) -> None:
    """Run the daemon until SIGTERM, Ctrl-C or `stop`, and reload it on SIGHUP."""
    sys.setswitchinterval(_THREAD_SWITCH_S)
    loop, hangup = asyncio.get_running_loop(), asyncio.Event()
    events = {"SIGINT": stop, "SIGTERM": stop, "SIGBREAK": stop, "SIGHUP": hangup}
    for name, event in events.items():
        if (number := getattr(signal, name, None)) is None:
            continue
        try:
            loop.add_signal_handler(number, event.set)
        except NotImplementedError:  # Windows
            signal.signal(number, lambda *_, event=event: loop.call_soon_threadsafe(event.set))
    side_tasks = asyncio.gather(
        _reload_on(hangup, daemon), _report_to_systemd(daemon, stop), collect_garbage(daemon.ready)
    )
    try:
        await daemon.run(stop)
    finally:
        side_tasks.cancel()
        with contextlib.suppress(asyncio.CancelledError):
            await side_tasks


async def _reload_on(hangup: asyncio.Event, daemon: Daemon) -> None:
    await daemon.ready.wait()
    while await hangup.wait():
        hangup.clear()
        with contextlib.suppress(InputError, ServiceError):  # the daemon has logged why
            await daemon.reload()


async def _report_to_systemd(daemon: Daemon, stop: asyncio.Event) -> None:
    await daemon.ready.wait()
    _notify("READY=1")
    while not stop.is_set():
        if daemon.feed.snapshot.is_fresh(time.monotonic()):
            _notify("WATCHDOG=1")
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(stop.wait(), _WATCHDOG_EVERY_S)
    _notify("STOPPING=1")


def _notify(state: str) -> None:
    address = os.environ.get("NOTIFY_SOCKET")
    if address and sys.platform == "linux":
        with (
            contextlib.suppress(OSError),
            socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sender,
        ):
            sender.setblocking(False)
            sender.sendto(state.encode(), "\0" + address[1:] if address[0] == "@" else address)
