"""Defines a brake's [brakes.NAME.columns] table."""

from pydantic import model_validator

from brakewatch.config.scaling import Scaling


class Column(Scaling):
    """This says which column of a recording holds a signal, and how it is scaled."""

    column: str  # empty leaves the signal out, though a column has its name

    @model_validator(mode="before")
    @classmethod
    def _from_a_bare_name(cls, given: object) -> object:
        return {"column": given} if isinstance(given, str) else given
