"""Look up the makers' data by the order codes that users type."""

from brakewatch_models.catalog.order_codes import Match, find
from brakewatch_models.catalog.tables import coils, devices

__all__ = ["Match", "coils", "devices", "find"]
