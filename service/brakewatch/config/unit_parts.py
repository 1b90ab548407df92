"""Check that the parts of each clutch and brake unit can be held against each other."""

from collections import defaultdict
from collections.abc import Iterable

from brakewatch.config.problems import Problems
from brakewatch_models.brake import Brake

_MOST_PARTS = 8


def check_unit_parts(brakes: Iterable[Brake], problems: Problems) -> None:
    """Note each `part_of` under which no overlap can be found, or that has too many parts."""
    units = defaultdict(list)
    for brake in brakes:
        if brake.part_of:
            units[brake.part_of].append(brake)
    for unit, parts in units.items():
        key = f"brakes.{parts[-1].name}.part_of"
        if len(parts) > _MOST_PARTS:
            problems.add(
                key, f"a unit has {_MOST_PARTS} parts at most; give each unit its own name"
            )
        elif len(parts) == 1:
            problems.warn(key, f"{unit!r} has no other part. Give the same name to each of them")
        elif all(part.device.kind == "brake" for part in parts):
            problems.warn(key, f"{unit!r} has no clutch. For two brakes, set brakes_on_shaft")
