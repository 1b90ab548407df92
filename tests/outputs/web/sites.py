"""Sites to test: the real daemon on a simulated or a dead PLC, and the server on a snapshot."""

import asyncio
import socket
import time
from contextlib import asynccontextmanager, closing, contextmanager, suppress
from types import SimpleNamespace

import aiohttp

from brakewatch import dates
from brakewatch.access.users import Role, UserStore
from brakewatch.config.http import HttpConfig
from brakewatch.config.table import Endpoint
from brakewatch.ledger.ledger import Ledger
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.feed import Feed
from brakewatch.outputs.web.server import serve
from brakewatch.simulator.configuration import PlcAddresses, configuration
from brakewatch.simulator.process import PlantProcess
from brakewatch.snapshot import Snapshot
from brakewatch_models.supervisor import Supervisor
from tests.ledger.bookings import batch_of
from tests.support.brakes import make_brake
from tests.support.daemon import daemon_process
from tests.support.site import brake_table, write_config

PASSWORD = "feeler gauge ä"
ANY_PORT = Endpoint("127.0.0.1", 0)


def add_users(data_dir):
    """Each is named after its role."""
    data_dir.mkdir(exist_ok=True)
    for role in Role:
        UserStore(data_dir).add(role.value, role, PASSWORD)


@contextmanager
def real_site(folder, rigs):
    add_users(folder / "data")
    path = folder / "brakewatch.toml"
    with PlantProcess(rigs, PlcAddresses(ANY_PORT)) as plant:
        text = configuration(rigs, plant.addresses(), {"http": ANY_PORT}, data_dir="data")
        # A loaded machine must not raise alarms of its own.
        patient = "[brakes.{}.thresholds]\nsignal_lost_s = 30\n"
        path.write_text(text + "".join(patient.format(rig.name) for rig in rigs), encoding="utf-8")
        with daemon_process(path) as daemon:
            plant.start()
            url = f"http://{daemon.addresses['http']}"
            yield SimpleNamespace(url=url, daemon=daemon, config_path=path)


@contextmanager
def site_with_dead_plc(folder, areas):
    """Yields once each brake of `areas` has signal_lost, and its ledger can be read."""
    add_users(folder / "data")
    with socket.socket() as never_listens:
        never_listens.bind(ANY_PORT)
        tables = [
            brake_table(name, word, keys=f'area = "{area}"').replace("lost_s = 3", "lost_s = 1")
            for word, (name, area) in enumerate(areas.items())
        ]
        url = f"modbus+tcp://127.0.0.1:{never_listens.getsockname()[1]}"
        path = write_config(folder, *tables, url=url)
        with daemon_process(path) as daemon:
            deadline_s = time.monotonic() + 60
            while not all(brake["alarms"] for brake in daemon.brakes().values()):
                assert time.monotonic() < deadline_s
                time.sleep(0.1)
            yield SimpleNamespace(url=f"http://{daemon.addresses['http']}", daemon=daemon)


def write_ledger(data_dir, events):
    """The events belong to the brake `hoist`."""
    data_dir.mkdir(exist_ok=True)
    with closing(Ledger(data_dir)) as ledger:
        ledger.open()
        ledger.commit(batch_of(events))


def status(name="b1", **changes):
    return Supervisor(make_brake(name=name), dates.now()).status()._replace(**changes)


def snapshot(*statuses, age_s=-3600, **changes):
    """By default it stays fresh for as long as any test takes."""
    now = dates.now()
    brakes = {one.brake.name: one for one in statuses}
    return Snapshot(now.monotonic_s - age_s, now.unix_s, brakes, {}, {})._replace(**changes)


@asynccontextmanager
async def served(data_dir, shown, **keys):
    """Yields a client, the feed, and the list of commands that were submitted to the daemon."""
    feed, submitted = Feed(shown), []
    listening = asyncio.get_running_loop().create_future()

    async def submit(brake, command, user):
        submitted.append((brake, command, user.name))
        await asyncio.sleep(0.01)

    config = HttpConfig(**{"listen": ANY_PORT} | keys)
    context = OutputContext(data_dir, feed, submit, listening.set_result)
    server = asyncio.create_task(serve(config, context))
    await asyncio.wait([server, listening], return_when=asyncio.FIRST_COMPLETED)
    if server.done():
        server.result()
    endpoint = listening.result()
    url = f"{'https' if config.tls_key else 'http'}://{endpoint}"
    try:
        async with aiohttp.ClientSession(url, cookie_jar=aiohttp.CookieJar(unsafe=True)) as client:
            yield SimpleNamespace(client=client, feed=feed, submitted=submitted, endpoint=endpoint)
    finally:
        server.cancel()
        with suppress(asyncio.CancelledError):
            await server
