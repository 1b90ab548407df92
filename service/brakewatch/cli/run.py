"""Provide `brakewatch run` and `brakewatch reload`."""

from brakewatch.cli.options import DEFAULT_CONFIG, ConfigFile
from brakewatch.errors import ServiceError


def run(config: ConfigFile = DEFAULT_CONFIG) -> None:
    """Run the daemon until Ctrl-C or SIGTERM. SIGHUP reloads the configuration."""
    import asyncio

    from brakewatch import logs
    from brakewatch.config.load import load
    from brakewatch.daemon.daemon import Daemon
    from brakewatch.daemon.process import run_as_process

    logs.configure()
    asyncio.run(run_as_process(Daemon(load(config)), asyncio.Event()))


def reload(config: ConfigFile = DEFAULT_CONFIG) -> None:
    """Have the running daemon read its configuration again. A bad file changes nothing."""
    from brakewatch.config.load import load_data_dir
    from brakewatch.daemon import control
    from brakewatch.ledger.lock import InUseError, lock

    data_dir = load_data_dir(config)
    try:
        with lock(data_dir):
            raise ServiceError(f"No daemon is running on {data_dir}. Start one: brakewatch run")
    except InUseError:
        document = control.ask(data_dir, {"reload": True})
    for warning in document.get("warnings", ()):  # a daemon from before an upgrade sends none
        print(f"warning: {warning}")
    print(f"Reloaded. Brakes supervised: {len(document['brakes'])}.")
