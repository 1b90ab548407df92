"""Assemble the `brakewatch` command from its subcommands, and turn errors into exit codes."""

import io
import sys
from collections.abc import Callable
from importlib.metadata import version
from typing import Annotated

import typer

from brakewatch.cli import (
    alarm_actions,
    alarm_list,
    backup,
    catalog,
    check,
    demo,
    export,
    inertia,
    init,
    maintain,
    nodeset,
    notify,
    replay,
    run,
    simulate,
    size,
    status,
    trust,
    user,
)
from brakewatch.errors import ServiceError
from brakewatch_models.errors import InputError

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
)


def _add(panel: str, *commands: Callable[..., None]) -> None:
    for command in commands:
        app.command(rich_help_panel=panel)(command)


_add("Try it", demo.demo, simulate.simulate, replay.replay)
_add("Run it", init.init, check.check, run.run, run.reload, status.status)
_add(
    "Work on a brake",
    alarm_list.alarms,
    alarm_actions.ack,
    alarm_actions.shelve,
    alarm_actions.unshelve,
    maintain.maintain,
)
_add("The ledger", export.export, backup.backup, backup.restore)
_add("Engineering", catalog.catalog, inertia.inertia, size.size, nodeset.nodeset)
app.add_typer(notify.app, name="notify", rich_help_panel="Run it")
app.add_typer(user.app, name="user", rich_help_panel="Access")
app.add_typer(trust.app, name="trust", rich_help_panel="Access")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"brakewatch {version('brakewatch')}")
        raise typer.Exit


@app.callback()
def _brakewatch(
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Supervise the wear, duty and faults of industrial brakes. Start with `brakewatch demo`."""


def main() -> None:
    """Run the command line. Exit with 2 for bad input, and with 1 for a failure of the service."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a Windows code page lacks some of our signs
    try:
        app(prog_name="brakewatch")
    except InputError as error:
        for problem in error.problems:
            print(f"error: {problem}", file=sys.stderr)
        sys.exit(2)
    except (ServiceError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(1)
