"""Define what the daemon gives an output.

An output is `async def serve(config, context) -> None`. It has a thread and an event loop of its
own, serves until cancelled, and raises `ServiceError` if it cannot start.
"""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from pathlib import Path

from brakewatch.access.users import User
from brakewatch.config.table import Endpoint
from brakewatch.outputs.feed import Feed
from brakewatch_models.commands import Command


@dataclass(frozen=True, slots=True)
class OutputContext:
    """An output reads the plant's state and submits commands through this context."""

    data_dir: Path
    feed: Feed
    # The one entry point for commands, from any loop. It returns once the feed shows the result,
    # and raises InputError, ForbiddenError or ServiceError with a message for the user.
    submit: Callable[[str, Command, User], Awaitable[None]]
    listening: Callable[[Endpoint], None]  # to be told the bound address, once it is served
