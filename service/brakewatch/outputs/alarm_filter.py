"""Select alarms across the plant, in the same way for the page, the API and the command line."""

from collections.abc import Mapping
from typing import NamedTuple

from brakewatch.errors import require_known
from brakewatch.snapshot import SERVICE
from brakewatch_models.alarms import ALARMS_BY_KEY, Alarm, Health
from brakewatch_models.errors import InputError

CLASSES = {health.letter: health for health in Health if health is not Health.NORMAL}


class AlarmFilter(NamedTuple):
    """A filter selects brakes by area or name, and alarms by name or class. Empty selects all."""

    area: str = ""
    brake: str = ""
    alarm: str = ""
    letter: str = ""  # of the NE 107 class

    def brakes(self, areas: Mapping[str, str]) -> list[str]:
        """Return the selected brakes, given each brake's area. The service is in no area.

        Raises InputError for an area or a brake that does not exist.
        """
        known_areas = sorted(set(areas.values()) - {""})
        if self.area and not known_areas:
            raise InputError("No brake has an area. Give the brakes an area in the configuration.")
        if self.area:
            require_known("area", self.area, known_areas)
        if self.brake:
            require_known("brake", self.brake, areas)
        return [
            name
            for name, area in {**areas, SERVICE: ""}.items()
            if self.area in ("", area) and self.brake in ("", name)
        ]

    def alarms(self) -> set[Alarm]:
        """Return the selected alarms. Raises InputError for an unknown alarm or class."""
        letter = self.letter.upper()
        if letter and letter not in CLASSES:
            raise InputError(f"There is no class {self.letter[:40]!r}. Use F, C, S or M.")
        named = [find_alarm(self.alarm)] if self.alarm else list(Alarm)
        return {alarm for alarm in named if letter in ("", alarm.value.health.letter)}


def find_alarm(key: str) -> Alarm:
    """Return the alarm of this name. Raises InputError, with a hint, if there is none."""
    require_known("alarm", key, ALARMS_BY_KEY)
    return ALARMS_BY_KEY[key]
