"""Connect the command line to a running daemon: one line of JSON each way, on loopback.

The port and a secret stand in a file that only the data folder's owner can read. So the right to
use this channel is the right to the ledger itself, on Linux and Windows alike.
"""

import asyncio
import contextlib
import json
import secrets
import socket
from collections.abc import Awaitable, Callable
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import structlog

from brakewatch.errors import ServiceError
from brakewatch.files import overwrite, write_private
from brakewatch.listening import start_listening
from brakewatch_models import commands
from brakewatch_models.alarms import ALARMS_BY_KEY
from brakewatch_models.errors import InputError
from brakewatch_models.events import Work

Message = dict[str, Any]

_HOST = "127.0.0.1"
_REQUEST_WITHIN_S = 2.0
_ANSWER_WITHIN_S = 30.0
_RETRY_S = 5.0
_ADDRESS_BYTES = 128
_MAX_REQUEST_BYTES = 2**20  # a request may name every brake
_COMMANDS = {
    kind.__name__: kind
    for kind in (commands.Acknowledge, commands.Shelve, commands.Unshelve, commands.Maintain)
}

log = structlog.get_logger()


class NotListeningError(ServiceError):
    """No daemon took the connection. Nothing was sent, so it is safe to try again."""


def encode_command(command: commands.Command) -> Message:
    """Return a command as plain data that JSON can carry."""
    fields = asdict(command)
    if not isinstance(command, commands.Maintain):
        fields["alarm"] = command.alarm.key
    return {"kind": type(command).__name__, **fields}


def decode_command(message: Message) -> commands.Command:
    """Return the command that `encode_command` made this message from."""
    fields = dict(message)
    if "alarm" in fields:
        fields["alarm"] = ALARMS_BY_KEY[fields["alarm"]]
    else:
        fields["work"] = Work(fields["work"])
    command: commands.Command = _COMMANDS[fields.pop("kind")](**fields)
    return command


def ask(data_dir: Path, request: Message) -> Message:
    """Send one request to the folder's daemon, and return its answer.

    Raises the daemon's InputError or ServiceError, or NotListeningError if it cannot be reached.
    """
    try:
        address = json.loads(_address_file(data_dir).read_bytes())
        connection = socket.create_connection((_HOST, address["port"]), _ANSWER_WITHIN_S)
    except (FileNotFoundError, ConnectionError, ValueError):
        raise NotListeningError(f"A brakewatch holds {data_dir}, but does not answer.") from None
    try:
        with connection, connection.makefile("rb") as answers:
            connection.sendall(
                json.dumps({**request, "secret": address["secret"]}).encode() + b"\n"
            )
            answer: Message = json.loads(answers.readline())
    except (OSError, ValueError):
        raise ServiceError(
            "The daemon did not answer. See with `brakewatch status` whether it did the work."
        ) from None
    if "refused" in answer:
        raise InputError(*answer["refused"])
    if "failed" in answer:
        raise ServiceError(answer["failed"])
    return answer


async def serve(data_dir: Path, handle: Callable[[Message], Awaitable[Message]]) -> None:
    """Answer the command line's requests with `handle`, until cancelled."""
    secret, path = secrets.token_hex(32), _address_file(data_dir)
    server = await asyncio.start_server(
        partial(_answer, secret, handle), _HOST, 0, limit=_MAX_REQUEST_BYTES, start_serving=False
    )
    await start_listening(server)
    address = json.dumps({"port": server.sockets[0].getsockname()[1], "secret": secret})
    try:
        while True:
            try:
                await asyncio.to_thread(_publish_address, path, address)
            except OSError as error:
                log.error("the command line cannot reach this daemon", problem=error.strerror)
                await asyncio.sleep(_RETRY_S)
            else:
                await asyncio.Future()
    finally:
        server.close()
        forget_address(data_dir)


def forget_address(data_dir: Path) -> None:
    """Blank the file that tells where the daemon listens. Its space is kept for a full disk."""
    with contextlib.suppress(OSError):
        overwrite(_address_file(data_dir), b" " * _ADDRESS_BYTES)


def _publish_address(path: Path, address: str) -> None:
    content = address.encode().ljust(_ADDRESS_BYTES)
    try:
        write_private(path, content)
    except OSError:
        if not path.exists():
            raise
        overwrite(path, content)


async def _answer(
    secret: str,
    handle: Callable[[Message], Awaitable[Message]],
    reader: asyncio.StreamReader,
    writer: asyncio.StreamWriter,
) -> None:
    with contextlib.closing(writer), contextlib.suppress(OSError):
        try:
            request = json.loads(await asyncio.wait_for(reader.readline(), _REQUEST_WITHIN_S))
            if not secrets.compare_digest(request["secret"], secret):
                return
        except (ValueError, TypeError, KeyError, RecursionError):
            return
        try:
            answer = await handle(request)
        except InputError as error:
            answer = {"refused": error.problems}
        except ServiceError as error:
            answer = {"failed": str(error)}
        # In pieces and off the loop: encoding a large plant in one call would hold up the polls.
        text = await asyncio.to_thread(lambda: "".join(json.JSONEncoder().iterencode(answer)))
        writer.write(text.encode() + b"\n")
        await writer.drain()


def _address_file(data_dir: Path) -> Path:
    return data_dir / "control.json"
