"""Provide `brakewatch init`."""

from importlib.resources import files

from brakewatch.cli.options import DEFAULT_CONFIG, ConfigFile
from brakewatch_models.errors import InputError


def init(config: ConfigFile = DEFAULT_CONFIG) -> None:
    """Write a commented starting configuration."""
    starter = files("brakewatch.config").joinpath("starter.toml").read_text(encoding="utf-8")
    if config.exists():
        raise InputError(f"{config} exists, and was left as it is. Name another with --config.")
    config.parent.mkdir(parents=True, exist_ok=True)
    config.write_text(starter, encoding="utf-8")
    print(f"Wrote {config}. Edit it, then run: brakewatch check --connect")
