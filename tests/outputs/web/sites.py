"""Two sites to test: the real daemon on a simulated plant, and the server on a given snapshot."""

import asyncio
from contextlib import asynccontextmanager, contextmanager, suppress
from types import SimpleNamespace

import aiohttp

from brakewatch import dates
from brakewatch.access.users import Role, UserStore
from brakewatch.config.http import HttpConfig
from brakewatch.config.table import Endpoint
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.feed import Feed
from brakewatch.outputs.web.server import serve
from brakewatch.simulator.configuration import PlcAddresses, configuration
from brakewatch.simulator.process import PlantProcess
from brakewatch.snapshot import Snapshot
from brakewatch_models.supervisor import Supervisor
from tests.support.brakes import make_brake
from tests.support.daemon import daemon_process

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
