"""Set up a log that is readable on a terminal, is JSON otherwise, and never delays a poll."""

import atexit
import contextlib
import logging
import queue
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

import structlog
from structlog.typing import EventDict, Processor, WrappedLogger

_MAX_WAITING_LINES = 10_000
_MAX_REMEMBERED_FAULTS = 5000
_FIRST_QUIET_S = 60.0
_LONGEST_QUIET_S = 3600.0


@dataclass(slots=True)
class _FoldedLine:
    logged_s: float
    quiet_s: float = _FIRST_QUIET_S
    repeats: int = 0


class FoldRepeats:
    """This log processor passes a repeated warning or error ever more rarely, with a count."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._faults: dict[str, _FoldedLine] = {}

    def __call__(self, _logger: WrappedLogger, level: str, event: EventDict) -> EventDict:
        """Return the event to log. Raises DropEvent for a repeat that comes too soon."""
        if level in ("debug", "info"):
            return event
        key, now_s = repr(event), self._clock()
        fault = self._faults.get(key)
        if fault is None:
            if len(self._faults) >= _MAX_REMEMBERED_FAULTS:
                self._faults.clear()
            self._faults[key] = _FoldedLine(now_s)
            return event
        fault.repeats += 1
        if now_s - fault.logged_s < fault.quiet_s:
            raise structlog.DropEvent
        self._faults[key] = _FoldedLine(now_s, min(2 * fault.quiet_s, _LONGEST_QUIET_S))
        return {**event, "repeats": fault.repeats}


class _Lines:
    """This logger writes on its own thread, and drops lines rather than wait for a reader."""

    def __init__(self) -> None:
        self._waiting: queue.Queue[str | None] = queue.Queue(_MAX_WAITING_LINES)
        self._thread = threading.Thread(target=self._write, name="log", daemon=True)
        self._thread.start()
        atexit.register(self._close)

    def msg(self, line: str | None) -> None:
        with contextlib.suppress(queue.Full):
            self._waiting.put_nowait(line)

    debug = info = warning = error = critical = msg

    def _write(self) -> None:
        while (line := self._waiting.get()) is not None:
            with contextlib.suppress(OSError, ValueError):
                sys.stderr.write(line + "\n")
                sys.stderr.flush()

    def _close(self) -> None:
        self.msg(None)
        self._thread.join(timeout=2)


class _Libraries(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        level = logging.ERROR if record.levelno >= logging.ERROR else logging.WARNING
        structlog.get_logger().log(
            level, record.getMessage()[:500], library=record.name, exc_info=record.exc_info
        )


def configure(level: int = logging.INFO, *, as_text: bool = False) -> None:
    """Send the log of brakewatch and its libraries to standard error, from `level` upwards.

    With `as_text`, it is readable in a pipe or a file too.
    """
    renderer: Processor = structlog.processors.JSONRenderer()
    stamp = structlog.processors.TimeStamper(fmt="iso")
    if as_text or sys.stderr.isatty():
        # The rich traceback would show local variables, and with them passwords.
        renderer = structlog.dev.ConsoleRenderer(
            colors=sys.stderr.isatty() and sys.platform != "win32",
            sort_keys=False,
            exception_formatter=structlog.dev.plain_traceback,
        )
        stamp = structlog.processors.TimeStamper(fmt="%H:%M:%S", utc=False)
    lines = _Lines()
    structlog.configure(
        processors=[
            structlog.processors.format_exc_info,
            FoldRepeats(),
            structlog.processors.add_log_level,
            stamp,
            renderer,
        ],
        wrapper_class=structlog.make_filtering_bound_logger(level),
        logger_factory=lambda *_names: lines,
    )
    logging.basicConfig(handlers=[_Libraries()], level=max(level, logging.WARNING), force=True)
    # The sources report the faults of these two themselves, once and in the plant's terms.
    for library in ("pymodbus", "asyncua"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
