"""Define the [http] table."""

import re
from typing import Literal, Self

from pydantic import field_validator, model_validator

from brakewatch.config.table import Endpoint, Listen, OutputConfig, RelativePath

_HOST_NAME = re.compile(r"[\w-]+(\.[\w-]+)*", re.ASCII)


class HttpConfig(OutputConfig):
    """This configures the server of the page, the JSON API and /metrics."""

    listen: Listen = Endpoint("127.0.0.1", 9842)
    readers: Literal["local", "anyone", "users"] = "local"  # who reads without signing in
    host_names: tuple[str, ...] = ()  # besides addresses, localhost and this PC's own name
    tls_certificate: RelativePath | None = None
    tls_key: RelativePath | None = None

    @field_validator("host_names")
    @classmethod
    def _bare_names(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        if not all(_HOST_NAME.fullmatch(name) for name in names):
            raise ValueError('write names with no scheme or port, such as ["edge1.plant.example"]')
        return tuple(name.lower() for name in names)

    @model_validator(mode="after")
    def _both_halves_of_tls(self) -> Self:
        if (self.tls_certificate is None) != (self.tls_key is None):
            raise ValueError("give both tls_certificate and tls_key, or neither")
        return self
