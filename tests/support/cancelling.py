"""Cancels a server at each await point of its start, and looks for sockets left open."""

import asyncio
import gc
import warnings
from itertools import count

from tests.support.waiting import eventually


def leaks_when_cancelled(serve, has_started):
    """Returns the ResourceWarnings from cancelling `serve()` in its first wait, its second, ...

    It ends with the first run that gets as far as `has_started()`.
    """
    gc.collect()
    with warnings.catch_warnings(record=True) as leaks:
        warnings.simplefilter("always", ResourceWarning)
        for waits in count():
            # A loop each: a leaked socket stays referenced for as long as its loop is open.
            if asyncio.run(_run(_CancelledAfter(serve(), waits), has_started)):
                break
        gc.collect()
    return [str(leak.message) for leak in leaks]


async def _run(server, has_started):
    task = asyncio.ensure_future(server)
    await eventually(lambda: task.done() or has_started())
    started = bool(has_started())
    task.cancel()
    await asyncio.wait([task])
    assert task.cancelled(), task.exception()
    return started


class _CancelledAfter:
    def __init__(self, coroutine, waits):
        self._coroutine, self._waits_left = coroutine, waits

    def __await__(self):
        return self

    def __iter__(self):
        return self

    def __next__(self):
        awaited = self._coroutine.send(None)
        if self._waits_left == 0:
            asyncio.current_task().cancel()
        self._waits_left -= 1
        return awaited

    def throw(self, *error):
        return self._coroutine.throw(*error)
