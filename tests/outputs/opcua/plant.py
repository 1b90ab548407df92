"""Real supervisors on a clock of their own, behind a real feed and a real server."""

import asyncio
import time
from contextlib import asynccontextmanager, suppress

from brakewatch.access.rights import require_right
from brakewatch.config.opcua_server import OpcUaServerConfig
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.feed import Feed
from brakewatch.outputs.opcua.server import serve
from brakewatch.snapshot import Snapshot
from brakewatch_models.signals import Instant, Sample
from brakewatch_models.supervisor import Supervisor

STEP_S = 0.02


class Plant:
    def __init__(self, *brakes):
        self.now = Instant(1000.0, time.time())
        self.supervisors = {}
        self.signals = {}
        self.service_alarms = ()
        self.stalled = False
        self.commands = []
        self.feed = Feed(self._snapshot())
        for brake in brakes:
            self.add(brake)
        self.run(1.0)

    def add(self, brake):
        self.supervisors[brake.name] = Supervisor(brake, self.now)
        self.set(brake.name, on=False)
        self.publish()

    def remove(self, name):
        del self.supervisors[name], self.signals[name]
        self.publish()

    def set(self, name, on, switch=None, current_share=1.0):
        rated_a = self.supervisors[name].brake.coil.rated_current_a
        self.signals[name] = {
            "command": on,
            "switch": on if switch is None else switch,
            "coil_current_a": rated_a * current_share if on else 0.0,
        }

    def cut_off(self, name):
        self.signals[name] = None
        self.run(2.0)

    def run(self, seconds):
        for _ in range(round(seconds / STEP_S)):
            self.now = Instant(self.now.monotonic_s + STEP_S, self.now.unix_s + STEP_S)
            for name, supervisor in self.supervisors.items():
                if self.signals[name] is not None:
                    supervisor.observe(Sample(self.now.monotonic_s, **self.signals[name]))
        for supervisor in self.supervisors.values():
            supervisor.tick(self.now)
        self.publish()

    def stop_once(self, name):
        self.set(name, on=True)
        self.run(10.0)
        self.set(name, on=False)
        self.run(2.0)

    def weaken_coil(self, name):
        """Raises coil_current_low, which ends with its cause."""
        self.set(name, on=True, current_share=0.4)
        self.run(5.0)

    def jam(self, name):
        """Raises fails_to_release, which latches."""
        self.set(name, on=True, switch=False)
        self.run(2.0)

    def execute(self, name, command, user="console"):
        self.supervisors[name].execute(command, user, self.now)
        self.commands.append((name, command, user))
        self.publish()

    def status(self, name):
        return self.feed.snapshot.brakes[name]

    def publish(self, events=()):
        happened = [
            (name, event)
            for name, supervisor in self.supervisors.items()
            for event in supervisor.take_events()
        ]
        self.feed.publish(self._snapshot(), list(self.supervisors), [*happened, *events])

    async def submit(self, name, command, user):
        require_right(user, command)
        self.execute(name, command, user.name)

    async def beat(self):
        while True:
            await asyncio.sleep(0.1)
            if not self.stalled:
                self.publish()

    def _snapshot(self):
        brakes = {name: supervisor.status() for name, supervisor in self.supervisors.items()}
        age_s = 60.0 if self.stalled else 0.0
        return Snapshot(
            time.monotonic() - age_s, self.now.unix_s, brakes, {}, {}, self.service_alarms, True
        )


@asynccontextmanager
async def serving(plant, data_dir, **keys):
    """Gives the server's address on loopback."""
    bound = asyncio.get_running_loop().create_future()
    config = OpcUaServerConfig(**{"listen": "127.0.0.1:0", **keys})
    context = OutputContext(data_dir, plant.feed, plant.submit, bound.set_result)
    tasks = [asyncio.create_task(serve(config, context)), asyncio.create_task(plant.beat())]
    try:
        await asyncio.wait([bound, tasks[0]], return_when=asyncio.FIRST_COMPLETED)
        if not bound.done():
            await tasks[0]
        yield f"opc.tcp://127.0.0.1:{bound.result().port}"
    finally:
        for task in reversed(tasks):
            task.cancel()
            with suppress(asyncio.CancelledError):
                await task
