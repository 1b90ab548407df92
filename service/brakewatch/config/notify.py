"""Define the [notify.NAME] table."""

import re
from datetime import time
from typing import Literal

from pydantic import SecretStr, field_validator

from brakewatch.config.table import Table

MAX_RECEIVERS = 32

_TIME_OF_DAY = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9])(:00)?")
_PAGE_URL = re.compile(r"https?://[^\s/?#@]+(/[^\s?#]*)?")


class NotifyConfig(Table):
    """This configures one receiver of notifications."""

    # Optional here, since commands such as `status` run without the daemon's environment.
    url: SecretStr | None = None
    classes: tuple[Literal["F", "C", "S", "M"], ...] = ("F", "M")
    areas: tuple[str, ...] = ()  # none means the whole plant
    digest: time | None = None  # by this PC's clock
    page_url: str | None = None  # for links; by default it follows from [http]

    @property
    def summary(self) -> str:
        """Return what this receiver gets, in words."""
        parts = [f"alarms of class {', '.join(self.classes)}"] * bool(self.classes)
        if self.digest is not None:
            parts.append(f"a digest at {self.digest:%H:%M}")
        return f"{' and '.join(parts) or 'nothing'} for {', '.join(self.areas) or 'all brakes'}"

    @field_validator("classes", "areas", mode="before")
    @classmethod
    def _split_text(cls, value: object) -> object:
        """Take "F, M" for a list, since an environment variable can only hold text."""
        if isinstance(value, str):
            return [item.strip() for item in value.split(",") if item.strip()]
        return value

    @field_validator("digest", mode="before")
    @classmethod
    def _time_of_day(cls, value: object) -> time:
        if not (found := _TIME_OF_DAY.fullmatch(str(value).strip())):
            raise ValueError('write a local time in hours and minutes, such as "06:30"')
        return time(int(found[1]), int(found[2]))

    @field_validator("page_url")
    @classmethod
    def _web_address(cls, url: str) -> str:
        if not _PAGE_URL.fullmatch(url):
            raise ValueError('write the address of the page, such as "https://edge1.example:9842"')
        return url.rstrip("/")
