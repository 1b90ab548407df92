"""Provide `brakewatch notify test`."""

import socket
from typing import Annotated

import typer

from brakewatch.cli.options import DEFAULT_CONFIG, ConfigFile
from brakewatch.errors import ServiceError, require_known
from brakewatch_models.errors import InputError

app = typer.Typer(no_args_is_help=True, help="Try the receivers of notifications.")


@app.command("test")
def send_test(
    name: Annotated[str | None, typer.Argument(help="One receiver. Default: all.")] = None,
    config: ConfigFile = DEFAULT_CONFIG,
) -> None:
    """Send a test message to each receiver, and say whether it was accepted."""
    from dataclasses import replace

    from brakewatch.config.load import load
    from brakewatch.notify.messages import Notification, page_url
    from brakewatch.notify.receivers import receivers_of

    loaded = load(config, needs_sources=False)
    if not loaded.notify:
        raise InputError(f"{config} has no receiver. Add a table [notify.NAME] with a url.")
    if name is not None:
        require_known("receiver", name, loaded.notify)
        loaded = replace(loaded, notify={name: loaded.notify[name]})
    host, failed = socket.gethostname(), []
    for each, (table, sender) in receivers_of(loaded).items():
        page = table.page_url or page_url(loaded.http, loaded.http.listen)
        body = f"This is only a test.\n\n{each} gets {table.summary}.\n\n{page}/"
        try:
            sender.send(Notification(f"Test message from brakewatch on {host}", body))
        except ServiceError as error:
            print(f"{each} ({sender.service_name}): failed: {error}.")
            failed.append(each)
        else:
            print(f"{each} ({sender.service_name}): sent.")
    if failed:
        raise ServiceError(f"Not delivered to {', '.join(failed)}. Check the url and the network.")
