"""Start a TCP server in a way that can be cancelled at any point."""

import asyncio


async def start_listening(server: asyncio.Server) -> asyncio.Server:
    """Start a server that was made with `start_serving=False`, and return it.

    Starting waits for one turn of the loop. If asyncio does that itself and is cancelled just
    then, nobody holds the server, and its port stays taken. Here the server is closed instead.
    """
    try:
        await server.start_serving()
    except BaseException:
        server.close()
        raise
    return server
