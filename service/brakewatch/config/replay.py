"""Defines a brake's [brakes.NAME.columns] table."""

import math
from collections.abc import Iterable, Sequence

from pydantic import model_validator

from brakewatch.config.scaling import FAULT_CODES, Scaling
from brakewatch_models.signals import Signal


class Column(Scaling):
    """This says which column of a recording holds a signal, and how it is scaled."""

    column: str  # empty leaves the signal out, though a column has its name

    @model_validator(mode="before")
    @classmethod
    def _from_a_bare_name(cls, given: object) -> object:
        return {"column": given} if isinstance(given, str) else given

    def convert_all(self, signal: Signal, raws: Sequence[float]) -> Iterable[float | bool | None]:
        """Return the reading of each raw value, as `convert` does, but quickly."""
        is_plain = (self.scale, self.offset) == (1, 0) and not self._is_one_bit(signal)
        if is_plain and raws and math.isfinite(sum(raws)) and FAULT_CODES.keys().isdisjoint(raws):
            ends = min(raws), max(raws)
            if not any(self.bad_quality(signal, raw) for raw in ends):
                return raws
        return map({raw: self.convert(signal, raw) for raw in set(raws)}.get, raws)
