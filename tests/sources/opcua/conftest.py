import asyncio
import pickle
from collections import UserDict
from itertools import pairwise

import pytest
from asyncua.server.internal_server import InternalServer

from brakewatch.sources.opcua import monitors, source
from tests.sources.opcua.rig import Cable, Rig

_standard_nodes = {}


class _ThawedOnUse(UserDict):
    def __getitem__(self, key):
        if isinstance(self.data[key], bytes):
            self.data[key] = pickle.loads(self.data[key])
        return self.data[key]


@pytest.fixture
def quick_servers(monkeypatch):
    """Building the standard address space takes seconds, so servers get copies of the first."""
    build = InternalServer.load_standard_address_space

    async def copy(self, shelf_file=None):
        if not _standard_nodes:
            await build(self)
            _standard_nodes.update({key: pickle.dumps(n) for key, n in self.aspace._nodes.items()})
        self.aspace._nodes = _ThawedOnUse()
        self.aspace._nodes.data = dict(_standard_nodes)

    monkeypatch.setattr(InternalServer, "load_standard_address_space", copy)


@pytest.fixture
async def rig(tmp_path, quick_servers, monkeypatch):
    monkeypatch.setattr(source, "_RETRY_REFUSED_S", 0.1)
    monkeypatch.setattr(monitors, "_RETRY_S", 0.3)
    async with Cable() as cable:
        rig = Rig(cable, tmp_path / "data")
        yield rig
        await rig.stop_source()
        await rig.stop_plc()
    ours = [task for task in asyncio.all_tasks() if "sources/opcua/s" in repr(task.get_coro())]
    assert not ours
    for samples in rig.samples.values():
        assert all(one.time_s < two.time_s for one, two in pairwise(samples))
