"""Provide `brakewatch demo`, in which the real daemon polls a simulated plant."""

from pathlib import Path
from typing import Annotated

import typer

from brakewatch.cli.demo_options import Seconds, until_interrupted
from brakewatch.cli.printing import console


def demo(
    data_dir: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Keep the demo's ledger here, for the next demo."),
    ] = None,
    any_ports: Annotated[
        bool, typer.Option("--any-ports", help="Leave the usual ports free for others.")
    ] = False,
    seconds: Seconds = None,
) -> None:
    """Watch the real daemon supervise a simulated plant, with nothing to set up."""
    with until_interrupted():
        import asyncio
        import logging

        from brakewatch import logs
        from brakewatch.cli.demo_setup import prepared_demo
        from brakewatch.cli.demo_show import show

        logs.configure(logging.WARNING, as_text=True)
        console(stderr=True).print("Starting a simulated plant, and making up its history...")
        with prepared_demo(data_dir, any_ports=any_ports) as prepared:
            asyncio.run(show(prepared, seconds))
