"""Collect cyclic garbage so rarely that it costs almost no polls.

A collection stops all threads while it walks the samples of every brake. Those make no cycles, and
the outputs make few.
"""

import asyncio
import gc
import time

_LEAST_NEW_OBJECTS = 5000  # fewer are not worth a collection
_MOST_NEW_OBJECTS = 250_000  # then Python collects by itself
_FIRST_WAIT_S, _LEAST_WAIT_S = 120.0, 10.0
_PAUSED_SHARE = 0.0005  # of all time


async def collect_garbage(ready: asyncio.Event) -> None:
    """Collect until cancelled, and the less often the longer that takes."""
    gc.set_threshold(_MOST_NEW_OBJECTS)
    await ready.wait()
    gc.freeze()  # what start-up made stays, and need not be walked again
    wait_s = _FIRST_WAIT_S
    while True:
        await asyncio.sleep(wait_s)
        if gc.get_count()[0] > _LEAST_NEW_OBJECTS:
            start_s = time.thread_time()
            gc.collect()
            wait_s = max(_LEAST_WAIT_S, (time.thread_time() - start_s) / _PAUSED_SHARE)
