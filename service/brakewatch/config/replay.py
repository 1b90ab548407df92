"""Define a brake's [brakes.NAME.columns] table."""

import numpy as np
from numpy.typing import NDArray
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

    def convert_all(self, signal: Signal, raws: NDArray[np.float64]) -> list[float | bool | None]:
        """Return the reading of each raw value, as `convert` does, but quickly."""
        if not self._is_one_bit(signal) and self.are_all_readings(signal, raws):
            return list((raws * self.scale + self.offset).tolist())
        distinct, places = np.unique(raws, return_inverse=True)
        readings = np.array([self.convert(signal, raw) for raw in distinct.tolist()], object)
        return list(readings[places].tolist())

    def are_all_readings(self, signal: Signal, raws: NDArray[np.float64]) -> bool:
        """Return True if a quick test proves that every raw value is a number of good quality."""
        ends = (float(raws.min()), float(raws.max())) if len(raws) else ()
        has_good_ends = all(self.convert(signal, raw) is not None for raw in ends)
        return has_good_ends and not np.isin(raws, list(FAULT_CODES)).any()
