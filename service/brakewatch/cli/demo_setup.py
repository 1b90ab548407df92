"""Prepare the demo's folder, plant, configuration, history and user."""

import os
import secrets
import socket
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from brakewatch.access.users import Role, UserStore
from brakewatch.cli.demo_history import write_history
from brakewatch.config.load import Config, load
from brakewatch.config.table import Endpoint
from brakewatch.ledger.lock import lock
from brakewatch.simulator.configuration import USUAL_OUTPUTS, PlcAddresses, configuration
from brakewatch.simulator.process import PlantProcess
from brakewatch.simulator.rigs import PLANT
from brakewatch_models.errors import InputError

USER = "demo"
_CONFIG_NAME = "demo.toml"
_ANY_PORT = Endpoint("127.0.0.1", 0)
_NOT_YET_KNOWN = _ANY_PORT._replace(port=1)


class Demo(NamedTuple):
    """A prepared demo has a configuration, a listening plant and the demo user's password."""

    config: Config
    plant: PlantProcess
    password: str


@contextmanager
def prepared_demo(data_dir: Path | None, *, any_ports: bool) -> Iterator[Demo]:
    """Yield a demo that is ready to run, and stop its plant afterwards.

    Without `data_dir` it uses a temporary folder. Raises InputError if `data_dir` holds anything
    other than a demo.
    """
    _forget_overrides()
    with (
        _folder(data_dir) as folder,
        PlantProcess(PLANT, PlcAddresses(_ANY_PORT, _ANY_PORT)) as plant,
    ):
        with lock(folder):
            # The history is written while the plant starts.
            unknown = PlcAddresses(_NOT_YET_KNOWN, _NOT_YET_KNOWN)
            write_history(_configure(folder, unknown, any_ports=True), PLANT)
            password = secrets.token_hex(6)
            UserStore(folder).add(USER, Role.MAINTENANCE, password)
            config = _configure(folder, plant.addresses(), any_ports=any_ports)
        yield Demo(config, plant, password)


def _forget_overrides() -> None:
    """Drop environment overrides that could lead the demo to a real ledger or a real PLC."""
    kept = tuple(f"BRAKEWATCH_{output.upper()}__" for output in USUAL_OUTPUTS)
    for name in list(os.environ):
        if name.upper().startswith("BRAKEWATCH_") and not name.upper().startswith(kept):
            del os.environ[name]


@contextmanager
def _folder(chosen: Path | None) -> Iterator[Path]:
    if chosen is None:
        with tempfile.TemporaryDirectory(prefix="brakewatch-demo-") as temporary:
            yield Path(temporary)
        return
    is_unused = not chosen.exists() or (chosen.is_dir() and not any(chosen.iterdir()))
    if not (is_unused or (chosen / _CONFIG_NAME).is_file()):
        raise InputError(
            f"--data-dir: {chosen} holds something other than a demo, and simulated wear must"
            " never mix with real wear. Name a new or empty folder."
        )
    chosen.mkdir(parents=True, exist_ok=True)
    (chosen / _CONFIG_NAME).touch()
    yield chosen


def _configure(folder: Path, plcs: PlcAddresses, *, any_ports: bool) -> Config:
    outputs = {
        name: _ANY_PORT if any_ports or not _is_free(usual) else usual
        for name, usual in USUAL_OUTPUTS.items()
    }
    path = folder / _CONFIG_NAME
    path.write_text(configuration(PLANT, plcs, outputs, data_dir="."), encoding="utf-8")
    return load(path)


def _is_free(endpoint: Endpoint) -> bool:
    try:
        socket.create_server(endpoint).close()
    except OSError:
        return False
    return True
