"""Define what the tables of every kind of live source have in common."""

from collections.abc import Mapping
from typing import Self

from pydantic import Field

from brakewatch.config.brake_table import BrakeTable
from brakewatch.config.scaling import Scaling
from brakewatch.config.table import Table


class SourceConfig(Table):
    """This is a [sources.NAME] table. Each kind of source adds its own keys."""

    url: str
    poll_ms: float = Field(20, ge=1, le=60_000)

    @classmethod
    def clashes(cls, sources: Mapping[str, "SourceConfig"]) -> list[str]:
        """Return a fault, as 'key: fix', for each source of this kind that collides with one."""
        return []


class Wire(Scaling):
    """This is an entry of a brake's [signals] table. Each kind of source adds its own address."""

    source: str | None = None

    @property
    def place(self) -> str:
        """Return where the signal is on its source. The ledger recognises a renamed brake by it."""
        raise NotImplementedError

    def on_source(self, name: str, source: SourceConfig, brake: BrakeTable) -> Self:
        """Return a copy that names its source, and has what it inherits from the other tables."""
        return self.model_copy(update={"source": name})

    def misfits_on(self, source: SourceConfig) -> dict[str, str]:
        """Return the fix for each key, own or inherited, whose value this source cannot use."""
        return {}
