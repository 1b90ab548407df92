"""Start the OPC UA server, and keep its clients in step with the feed."""

import asyncio

import structlog

from brakewatch.access.certificates import own_identity
from brakewatch.access.trust import Peer, TrustStore
from brakewatch.access.users import UserStore
from brakewatch.config.opcua_server import OpcUaServerConfig
from brakewatch.config.table import Endpoint
from brakewatch.errors import ServiceError
from brakewatch.listening import start_listening
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.feed import Feed
from brakewatch.outputs.opcua.conditions import Conditions
from brakewatch.outputs.opcua.services.authentication import Authenticator
from brakewatch.outputs.opcua.services.calls import Calls
from brakewatch.outputs.opcua.services.connections import Connections
from brakewatch.outputs.opcua.services.dispatcher import Dispatcher
from brakewatch.outputs.opcua.services.request import Pace
from brakewatch.outputs.opcua.services.sessions import Sessions
from brakewatch.outputs.opcua.services.subscription import until_next_beat_s
from brakewatch.outputs.opcua.services.watchers import Watchers
from brakewatch.outputs.opcua.space.address_space import AddressSpace
from brakewatch.snapshot import SERVICE

log = structlog.get_logger()

_CLOCK_S = 0.5
_SWEEP_S = 2.0


async def serve(config: OpcUaServerConfig, context: OutputContext) -> None:
    """Serve OPC UA until cancelled. Raises ServiceError if the port or the key is unusable."""
    identity = await asyncio.to_thread(own_identity, context.data_dir)
    space = await asyncio.to_thread(AddressSpace, context.feed, identity.application_uri)
    authenticator = Authenticator(
        identity,
        TrustStore(context.data_dir, Peer.CLIENT),
        UserStore(context.data_dir),
        allow_unencrypted=config.allow_insecure or config.listen.is_loopback,
    )
    conditions = Conditions()
    watchers = Watchers(space)
    sessions = Sessions(watchers)
    dispatcher = Dispatcher(
        space, sessions, authenticator, Calls(space, conditions, authenticator, context.submit)
    )
    connections = Connections(dispatcher, sessions, authenticator)
    listener = await _listen(config.listen, connections)
    try:
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(_follow(context.feed, space, conditions, watchers))
            tasks.create_task(_keep_time(space, watchers))
            tasks.create_task(_sweep(connections))
            context.listening(config.listen._replace(port=listener.sockets[0].getsockname()[1]))
    finally:
        listener.close()
        await connections.close()


async def _listen(endpoint: Endpoint, connections: Connections) -> asyncio.Server:
    try:
        server = await asyncio.start_server(connections.accept, *endpoint, start_serving=False)
        return await start_listening(server)
    except (OSError, UnicodeError) as error:
        raise ServiceError(
            f"The OPC UA server cannot listen on {endpoint}: {error}."
            " Stop what uses that port, or change opcua.listen."
        ) from None


async def _follow(
    feed: Feed, space: AddressSpace, conditions: Conditions, watchers: Watchers
) -> None:
    names: set[str] = set()
    with feed.subscribe() as reader:
        while True:
            update = await reader.next()
            brakes = update.snapshot.brakes
            if len(names) != len(brakes) or not update.changed <= names:
                update.changed.update(names ^ brakes.keys())
                for name in filter(space.is_hidden, brakes.keys() - names):
                    log.warning("brake's name is the OPC UA id of another's node", brake=name)
                names = set(brakes)
            for event in conditions.follow(update):
                watchers.emit(event)
            pace = Pace()
            for owner in (SERVICE, *update.changed):
                watchers.sample_all_of(owner)
                await pace.rest_if_due()
            await asyncio.sleep(until_next_beat_s())


async def _keep_time(space: AddressSpace, watchers: Watchers) -> None:
    """Sample what changes without an update: the clock, and all values when freshness changes."""
    was_fresh = True
    while True:
        await asyncio.sleep(_CLOCK_S)
        fresh = space.is_fresh()
        pace = Pace()
        for owner in [None] if fresh == was_fresh else watchers.owners():
            watchers.sample_all_of(owner)
            await pace.rest_if_due()
        was_fresh = fresh


async def _sweep(connections: Connections) -> None:
    while True:
        await asyncio.sleep(_SWEEP_S)
        await connections.sweep()
