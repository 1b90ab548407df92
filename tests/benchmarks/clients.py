"""The daemon's everyday load: a SCADA's tags, Prometheus, an open page, and one full browse."""

import asyncio
import logging
import os
import time

import aiohttp
from asyncua import Client, ua

TAGS = ("State", "Health", "OkToStart", "FrictionEnergy", "Stops", "RemainingLife", "DutyRatio")
SCRAPE_S = 5.0
PAGE_S = 2.0
_PUBLISH_MS = 1000
_NODES_PER_REQUEST = 200


class _Tags:
    def __init__(self):
        self.changes = 0

    def datachange_notification(self, _node, _value, _data):
        self.changes += 1


async def visit(line, http, opcua, brakes):
    """Says when it has subscribed, browses when told to, and reports when told again."""
    logging.disable(logging.WARNING)
    if hasattr(os, "nice"):
        os.nice(10)  # a SCADA would not take its time from the PLCs
    tags = _Tags()
    async with (
        Client(f"opc.tcp://{opcua}", timeout=60, watchdog_intervall=30) as client,
        aiohttp.ClientSession(f"http://{http}", raise_for_status=True) as session,
        asyncio.TaskGroup() as tasks,
    ):
        index = await client.get_namespace_index("urn:brakewatch")
        nodes = [client.get_node(ua.NodeId(f"{b}.{tag}", index)) for b in brakes for tag in TAGS]
        subscription = await client.create_subscription(_PUBLISH_MS, tags)
        for batch in _batches(nodes):
            handles = await subscription.subscribe_data_change(batch, queuesize=1)
            assert all(isinstance(handle, int) for handle in handles), "a tag was refused"
        tasks.create_task(_fetch_for_ever(session, "/metrics", SCRAPE_S))
        tasks.create_task(_fetch_for_ever(session, "/?part=now", PAGE_S))
        line.send("subscribed")
        await line.receive()
        start_s = time.monotonic()
        browsed = await _browse_all(client)
        browsing_s = (start_s, time.monotonic())
        await line.receive()
        line.send({"tag_changes": tags.changes, "nodes_browsed": browsed, "browsing_s": browsing_s})


def _batches(items):
    return (items[at : at + _NODES_PER_REQUEST] for at in range(0, len(items), _NODES_PER_REQUEST))


async def _fetch_for_ever(session, path, interval_s):
    while True:
        next_s = time.monotonic() + interval_s
        async with session.get(path) as response:
            await response.read()
        await asyncio.sleep(next_s - time.monotonic())


async def _browse_all(client):
    seen = {client.nodes.objects.nodeid}
    level = list(seen)
    while level:
        found = set()
        for batch in _batches(level):
            found |= await _children(client, batch)
        level = list(found - seen)
        seen |= found
    return len(seen)


async def _children(client, node_ids):
    hierarchical = ua.NodeId(ua.ObjectIds.HierarchicalReferences)
    wanted = [
        ua.BrowseDescription(
            NodeId=node_id,
            BrowseDirection=ua.BrowseDirection.Forward,
            ReferenceTypeId=hierarchical,
            IncludeSubtypes=True,
            ResultMask=ua.BrowseResultMask.All,
        )
        for node_id in node_ids
    ]
    results = await client.uaclient.browse(ua.BrowseParameters(NodesToBrowse=wanted))
    children = set()
    while results:
        for result in results:
            result.StatusCode.check()
            children.update(reference.NodeId for reference in result.References)
        points = [result.ContinuationPoint for result in results if result.ContinuationPoint]
        results = points and await client.uaclient.browse_next(
            ua.BrowseNextParameters(ReleaseContinuationPoints=False, ContinuationPoints=points)
        )
    return children
