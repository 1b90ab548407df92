import json

import pytest
import typer
from typer.testing import CliRunner

from brakewatch.cli.replay import replay as command


@pytest.fixture(scope="session")
def replay():
    """The command's standard output. It runs in this process, so an InputError comes through."""
    app = typer.Typer()
    app.command()(command)

    def replay(recording, config, *options):
        arguments = [recording, "--config", config, *options]
        result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.stdout

    return replay


@pytest.fixture(scope="session")
def evaluated(replay):
    """The JSON document of the brake b1."""
    return lambda *arguments: json.loads(replay(*arguments, "--json"))["brakes"]["b1"]
