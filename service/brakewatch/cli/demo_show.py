"""Run the demo's daemon, and show what it publishes."""

import asyncio
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.text import Text

from brakewatch import wording
from brakewatch.cli.demo_setup import USER, Demo
from brakewatch.cli.plant_table import plant_table
from brakewatch.cli.printing import console
from brakewatch.daemon.daemon import Daemon
from brakewatch.daemon.process import run_as_process
from brakewatch.outputs.documents import plant_document
from brakewatch.simulator.history import DAYS
from brakewatch_models.events import AlarmAction, AlarmEvent, Booking, Event

_LIVE_REFRESH_S = 0.5
_PIPE_REFRESH_S = 5.0
_RECENT_EVENTS = 4


async def show(demo: Demo, seconds: float | None) -> None:
    """Run the daemon and draw its status, for `seconds` or else until it is stopped."""
    daemon, stop = Daemon(demo.config, simulated=True), asyncio.Event()
    showing = asyncio.create_task(_show(demo, daemon, seconds))
    showing.add_done_callback(lambda _: stop.set())
    try:
        await run_as_process(daemon, stop)
    finally:
        showing.cancel()
        await asyncio.wait([showing])
    if not showing.cancelled():
        showing.result()


async def _show(demo: Demo, daemon: Daemon, seconds: float | None) -> None:
    await daemon.ready.wait()
    terminal, loop = console(), asyncio.get_running_loop()
    terminal.print(_greeting(demo, daemon), soft_wrap=True)
    refresh_s = _LIVE_REFRESH_S if terminal.is_terminal else _PIPE_REFRESH_S
    recent: deque[str] = deque(maxlen=_RECENT_EVENTS if terminal.is_terminal else None)
    with daemon.feed.subscribe() as updates, _screen(terminal) as draw:
        while not all(source.up for source in (await updates.next()).snapshot.sources.values()):
            pass
        await asyncio.to_thread(demo.plant.start)
        end_s = loop.time() + (float("inf") if seconds is None else seconds)
        while True:
            update, left_s = await updates.next(), end_s - loop.time()
            if not terminal.is_terminal:
                recent.clear()
            recent.extend(filter(None, (_event_line(*named) for named in update.events)))
            table = plant_table(plant_document(update.snapshot))
            await asyncio.to_thread(draw, Group(table, *map(Text, recent), ""))
            if left_s <= 0:
                return
            await asyncio.sleep(min(refresh_s, left_s))


@contextmanager
def _screen(terminal: Console) -> Iterator[Callable[[RenderableType], None]]:
    if terminal.is_terminal:
        with Live(console=terminal, auto_refresh=False) as live:
            yield lambda picture: live.update(picture, refresh=True)
    else:
        yield terminal.print


def _greeting(demo: Demo, daemon: Daemon) -> str:
    scheme = "https" if demo.config.http.tls_certificate else "http"
    endpoints = daemon.endpoints
    # The page comes last, so that the table pushes it off a small screen last.
    return (
        f"The plant and its {DAYS} days of history are simulated. The daemon is the real one.\n"
        "The servo will make an emergency stop, and the conveyor is worked too hard.\n"
        "Ctrl-C ends the demo.\n\n"
        f"  Commands      brakewatch status --config {demo.config.path}\n"
        f"  Status block  modbus+tcp://{endpoints['modbus_server']}\n"
        f"  OPC UA        opc.tcp://{endpoints['opcua']}\n"
        f"  Page          {scheme}://{endpoints['http']}/\n"
        f"  Sign in as    {USER}, password {demo.password}"
    )


def _event_line(brake: str, event: Event) -> str | None:
    match event:
        case Booking(stops=stops) if stops:
            unix_s, what = event.unix_s, f"stop booked, {wording.energy(event.energy_j)}"
        case AlarmEvent(AlarmAction.RAISED | AlarmAction.CLEARED as action, state):
            unix_s, what = state.changed_unix_s, f"{state.alarm.key} {action}"
        case _:
            return None
    return f"{wording.local_time(unix_s)}  {brake}: {what}"
