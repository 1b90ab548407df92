"""Let the parts of a clutch and brake unit see each other, though they are replayed in turn."""

import math
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager

from brakewatch.config.load import Config
from brakewatch.replay.evaluation import evaluate
from brakewatch.sources.recordings.recording import Recording
from brakewatch_models.state.grips import UnitGrips


def trace_units(
    plant: Config,
    chosen: Iterable[str],
    open_part: Callable[[str], AbstractContextManager[Recording]],
) -> dict[str, UnitGrips]:
    """Return when the other parts gripped, for each chosen brake that has some with columns."""
    units: dict[str, UnitGrips] = {}
    by_brake = {}
    for name in chosen:
        unit_name = plant.brakes[name].part_of
        for other, part in plant.brakes.items():
            if unit_name and part.part_of == unit_name and other != name and plant.columns[other]:
                by_brake[name] = unit = units.setdefault(unit_name, UnitGrips(kept_s=math.inf))
                if other not in unit.parts:
                    with open_part(other) as recording:
                        evaluate(
                            part,
                            plant.given_keys[other],
                            recording,
                            lambda task, share: None,
                            unit=unit,
                        )
    return by_brake
