"""The daemon collects reference cycles itself, since it keeps Python from doing so."""

import asyncio
import gc
import weakref

from brakewatch.daemon import garbage
from tests.support.waiting import eventually


class Cycle:
    def __init__(self):
        self.itself = self


async def test_cycles_are_freed_long_before_python_would_collect(monkeypatch):
    monkeypatch.setattr(garbage, "_FIRST_WAIT_S", 0.05)
    thresholds, ready = gc.get_threshold(), asyncio.Event()
    ready.set()
    collecting = asyncio.create_task(garbage.collect_garbage(ready))
    try:
        await asyncio.sleep(0)
        cycles = [weakref.ref(Cycle()) for _ in range(20_000)]
        assert all(cycle() is not None for cycle in cycles)
        await eventually(lambda: not any(cycle() for cycle in cycles))
    finally:
        collecting.cancel()
        await asyncio.wait([collecting])
        gc.unfreeze()
        gc.set_threshold(*thresholds)
