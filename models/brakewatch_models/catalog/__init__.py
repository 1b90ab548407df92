"""Look up the makers' data by the order codes that users type."""

from brakewatch_models.catalog.order_codes import Match, find, read
from brakewatch_models.catalog.product import Part, Product, singles
from brakewatch_models.catalog.tables import coils, devices
from brakewatch_models.catalog.units import series_contents, units

__all__ = [
    "Match",
    "Part",
    "Product",
    "coils",
    "devices",
    "find",
    "read",
    "series_contents",
    "singles",
    "units",
]
