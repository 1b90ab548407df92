"""Define what the commands `demo` and `simulate` have in common."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Annotated

import typer


def _a_duration(seconds: float | None) -> float | None:
    if seconds is not None and not 0 <= seconds <= 1e8:
        raise typer.BadParameter("give a number of seconds, such as 60")
    return seconds


Seconds = Annotated[
    float | None,
    typer.Option(metavar="N", callback=_a_duration, help="End once the plant has run this long."),
]


@contextmanager
def until_interrupted() -> Iterator[None]:
    """Let Ctrl-C or SIGTERM end the block, with its cleaning up and without an error."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT))
    with suppress(KeyboardInterrupt):
        yield
