"""Define the [ledger] table."""

from pydantic import Field

from brakewatch.config.table import Table

LEAST_KEPT_STOPS = 100


class LedgerConfig(Table):
    """This sets how much detail the ledger keeps, and how it is backed up."""

    keep_days: float = Field(400, ge=1, le=36_500)
    keep_stops: int = Field(10_000, ge=LEAST_KEPT_STOPS, le=10_000_000)
    backups: int = Field(7, ge=0, le=1000)
    backup_every_h: float = Field(24, gt=0, le=8760)
