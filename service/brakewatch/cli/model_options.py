"""Give `catalog` and `size` the user's own models."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from brakewatch.cli.options import DEFAULT_CONFIG
from brakewatch.cli.printing import console
from brakewatch_models.catalog import Product
from brakewatch_models.errors import InputError

ModelsFile = Annotated[
    Path | None,
    typer.Option("--config", "-c", metavar="FILE", help="A configuration with your own models."),
]


def own_models(config: Path | None) -> Mapping[str, Product]:
    """Return the models of this file, or else those of the default file if there is one."""
    if config is None and not DEFAULT_CONFIG.is_file():
        return {}
    from brakewatch.config.load import load_models

    try:
        return load_models(config or DEFAULT_CONFIG)
    except InputError as error:
        if config is not None:
            raise
        # The catalogue stays usable while the file is being written.
        console(stderr=True).print(f"note: your own models are left out: {error.problems[0]}")
        return {}
